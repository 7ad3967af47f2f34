"""A proof that the count in ``invariants/v3.py`` equals Polyak and Viro's formula.

Both are sums over sets of at most three arrows, so each is fixed by its values on the 172 Gauss
diagrams below, planar or not. Their difference is shown to be a linear combination of counts
that are known to vanish on every planar diagram.

An arrow is (left end, right end, whether it is met at its over end first, sign).
"""

from fractions import Fraction
from itertools import combinations, permutations, product
from math import prod

import numpy as np

from yarnball_sage.counting import triples
from yarnball_sage.diagram.arrows import from_visits
from yarnball_sage.invariants import v3


def matchings(points):
    if not points:
        yield []
    for other in points[1:]:
        for rest in matchings([p for p in points[1:] if p != other]):
            yield [(points[0], other), *rest]


# A term on three arrows is always weighted by the product of their signs, so one choice does.
DIAGRAMS = [
    tuple((*chord, way, sign) for chord, way, sign in zip(chords, ways, signs, strict=True))
    for n in (1, 2, 3)
    for chords in matchings(list(range(2 * n)))
    for ways in product((0, 1), repeat=n)
    for signs in (product((1, -1), repeat=n) if n < 3 else [(1, 1, 1)])
]


def visits(diagram):
    ends = [(a[k], i, a[2] != k, a[3]) for i, a in enumerate(diagram) for k in (0, 1)]
    return [end[1:] for end in sorted(ends)]


def count(diagram, word, based):
    """The signed number of the diagram's subsets that spell the word."""
    total = 0
    for subset in combinations(diagram, len(word.split()) // 2):
        ends, spellings = visits(subset), set()
        for turn in range(1 if based else len(ends)):
            names = {}
            turned = ends[turn:] + ends[:turn]
            spellings.add(
                " ".join(f"{'UO'[o]}{names.setdefault(i, len(names) + 1)}" for i, o, _ in turned)
            )
        total += (word in spellings) * prod(arrow[3] for arrow in subset)
    return total


def four_times_polyak_viro(d):
    return 4 * count(d, "O1 U2 O3 U1 O2 U3", False) + 2 * count(d, "O1 O2 U1 O3 U2 U3", False)


def four_times_ours(diagram):
    arrows = from_visits([visits(diagram)])
    rising = sum(not arrow[2] for arrow in diagram)
    chords = triples.Chords(np.empty(rising, np.int8), *np.empty((2, rising), np.int32))
    return v3._quadrupled_products(arrows, False, chords) + 4 * triples.nested_pairs(chords)


def position(c, e):
    """Where e's ends lie against c's, and e's direction."""
    return (e[0] > c[0]) + (e[0] > c[1]), (e[1] > c[0]) + (e[1] > c[1]), e[2]


def outward(c, e):
    """+1 if e passes over outside c's span and under inside it, -1 the other way, else 0."""
    return {(0, 1, 1): 1, (0, 1, 0): -1, (1, 2, 0): 1, (1, 2, 1): -1}.get(position(c, e), 0)


def index(d, c):
    return sum(e[3] * outward(c, e) for e in d if e != c)


def vanishing_counts():
    # v2 and v3 do not change when a diagram is turned over, nor v3 when the knot is reversed.
    yield lambda d: count(d, "O1 U2 U1 O2", True) - count(d, "U1 O2 O1 U2", True)
    yield (
        lambda d: (
            four_times_polyak_viro(d)
            - four_times_polyak_viro([(a, b, 1 - t, w) for a, b, t, w in d])
        )
    )
    yield (
        lambda d: (
            four_times_polyak_viro(d)
            - four_times_polyak_viro([(-b, -a, 1 - t, w) for a, b, t, w in d])
        )
    )
    # Smoothing one crossing, or two whose arrows do not cross, leaves a link. In it the crossings
    # of one component over another and those under it have the same sum, their linking number.
    for way in (0, 1):
        for power in (0, 1):
            yield lambda d, t=way, k=power: sum(c[3] ** k * index(d, c) for c in d if c[2] == t)
        for place in [(a, b, t) for a in range(3) for b in range(a, 3) for t in (0, 1)]:
            yield lambda d, t=way, p=place: sum(
                c[3] * e[3] * index(d, c)
                for c, e in permutations(d, 2)
                if c[2] == t and position(c, e) == p
            )
            if place[:2] in ((1, 1), (2, 2)):
                yield lambda d, t=way, p=place: sum(
                    c[3] * e[3] * f[3] * outward(c, f) * abs(outward(e, f))
                    for c, e, f in permutations(d, 3)
                    if c[2] == t and position(c, e) == p
                )


def after_crossing_changes(vanishing, way):
    """A planar diagram stays planar when a crossing is changed, so this count vanishes too."""

    def changed(d, c):
        return [(e[0], e[1], 1 - e[2], -e[3]) if e == c else e for e in d]

    return lambda d: sum(vanishing(changed(d, c)) - vanishing(d) for c in d if c[2] == way)


def remainder(vector, basis):
    for pivot, row in basis:
        if factor := vector[pivot]:
            vector = [x - factor * y for x, y in zip(vector, row, strict=True)]
    return vector


def test_the_difference_vanishes_on_planar_diagrams():
    counts = list(vanishing_counts())
    counts += [after_crossing_changes(vanishing, way) for vanishing in counts for way in (0, 1)]
    basis = []
    for vanishing in counts:
        row = remainder([Fraction(vanishing(d)) for d in DIAGRAMS], basis)
        if any(row):
            pivot = next(i for i, x in enumerate(row) if x)
            basis.append((pivot, [x / row[pivot] for x in row]))
    assert any(remainder([four_times_polyak_viro(d) for d in DIAGRAMS], basis))
    assert not any(
        remainder([four_times_ours(d) - four_times_polyak_viro(d) for d in DIAGRAMS], basis)
    )
