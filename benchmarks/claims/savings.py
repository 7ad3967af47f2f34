"""The paper's "savings in 3D" questions: hyperbolic volume and genus against V."""

from __future__ import annotations

import functools
import math

import snappy

import yarnball_sage as yb
from yarnball_sage.adapters.snappy_links import to_spherogram
from yarnball_sage.diagram.arrows import Arrows
from yarnball_sage.diagram.moves import reduced
from yarnball_sage.diagram.planar import orbits
from yarnball_sage.diagram.summands import factors
from yarnball_sage.dispatch.forms import Forms

from .fits import SEEDS, Series, Study

VOLUME_SIDES = (14, 16, 18, 20)
GENUS_SIDES = (14, 16, 18, 20, 24, 28)
FLOER_CROSSINGS = 24
PRIME = 2**31 - 1


@functools.cache
def prime_diagrams(side: int, seed: int) -> list[Arrows]:
    """The summands that show in our smallest diagram of the ball."""
    whole = Forms.of(yb.random_yarn_ball(side, seed=seed)).small_diagram()
    return [part for summand, _ in factors(whole) for part, _ in factors(reduced(summand))]


@functools.cache
def volume(side: int, seed: int) -> tuple[float, int]:
    """The sum of SnapPy's volumes, and the number of summands with no hyperbolic solution."""
    total, unsolved = 0.0, 0
    for knot in prime_diagrams(side, seed):
        manifold = to_spherogram(knot).exterior()
        for _ in range(3):
            if manifold.solution_type(enum=True) in (1, 2):
                break
            manifold.randomize()
        size = float(manifold.volume())
        # A torus knot has volume 0. A degenerate solution of positive volume is a satellite or a
        # hidden sum, whose hyperbolic pieces it approximates.
        unsolved += manifold.solution_type(enum=True) not in (1, 2) and size > 1
        total += size if size > 1 else 0
    return total, unsolved


def seifert_genus(knot: Arrows) -> int:
    """The genus of the surface from Seifert's algorithm, which is an upper bound."""
    smoothed = knot.following()[knot.partner]
    return (knot.crossing_count - orbits(smoothed, smoothed)[0] + 1) // 2


def alexander_genus(knot: Arrows) -> int:
    """Half the span of the Alexander polynomial modulo a prime, which is a lower bound."""
    pari, n = snappy.pari, knot.crossing_count
    arcs = (~knot.over).cumsum() % n  # The arc that leaves each end.
    at_one, slope = [0] * n**2, [0] * n**2  # The Alexander matrix is at_one + (t - 1) slope.
    for row, end in enumerate((~knot.over).nonzero()[0].tolist()):
        before, after = (row * n + int(arcs[e]) for e in (end - 1, end))
        raised, plain = (before, after) if knot.sign[end] > 0 else (after, before)
        at_one[raised] += 1
        at_one[plain] -= 1
        slope[raised] += 1
        slope[row * n + int(arcs[knot.partner[end]])] -= 1
    a, b = (
        pari.matrix(n - 1, n - 1, [m[i * n + j] for i in range(1, n) for j in range(1, n)])
        * pari(1).Mod(PRIME)
        for m in (at_one, slope)
    )
    polynomial = (-a.matsolve(b)).charpoly().polrecip().subst("x", pari("x - 1"))
    return math.ceil(int(polynomial.poldegree() - polynomial.valuation("x")) / 2)


@functools.cache
def genus(side: int, seed: int) -> tuple[int, int]:
    """Bounds on the genus, which adds over summands. Knot Floer homology settles the small ones."""
    low = high = 0
    for knot in prime_diagrams(side, seed):
        if knot.crossing_count <= FLOER_CROSSINGS:
            exact = to_spherogram(knot).knot_floer_homology()["seifert_genus"]
            low, high = low + exact, high + exact
        else:
            low, high = low + alexander_genus(knot), high + seifert_genus(knot)
    return low, high


def measure(study: Study) -> None:
    snappy.pari.allocatemem(2**28, 2**32, silent=True)
    smallest = Series.of(
        "our smallest diagram",
        GENUS_SIDES,
        lambda *ball: sum(k.crossing_count for k in prime_diagrams(*ball)),
    )
    volumes = Series.of("sum over summands", VOLUME_SIDES, lambda *ball: volume(*ball)[0])
    lower = Series.of("lower bound", GENUS_SIDES, lambda *ball: genus(*ball)[0])
    upper = Series.of("upper bound", GENUS_SIDES, lambda *ball: genus(*ball)[1])
    study.plot(
        "savings.png",
        [
            ("crossings", "crossings", [smallest]),
            ("hyperbolic volume", "volume", [volumes]),
            ("genus", "genus", [lower, upper]),
        ],
    )
    unsolved = sum(volume(side, seed)[1] for side in VOLUME_SIDES for seed in SEEDS)
    study.say(f"summands of positive volume for which SnapPy's solution is degenerate: {unsolved}")
    for name, series in (
        ("volume", volumes),
        ("genus, lower bound", lower),
        ("genus, upper bound", upper),
    ):
        ratios = ", ".join(f"{x:.4f}" for x in series.values.mean(axis=0) / series.volumes)
        study.say(f"{name} / V at sides {series.sides}: {ratios}")
