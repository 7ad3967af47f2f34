"""``knot_spectrum``: the types of a chain's random closures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..curves.closures import Closer
from ..curves.curves import Curves
from ..support import work
from ..support.arguments import integer
from ..support.jit import Array
from .naming import Namer, one_curve, ring_diagram

CLOSURES = 200


class Share(NamedTuple):
    name: str | None
    share: float
    way: Array | None
    """The first closure that gave it."""


def _ways(count: int, seed: int | None) -> Iterator[Array]:
    dice = np.random.default_rng(seed)
    for _ in range(count):
        vectors = dice.normal(size=(2, 3))
        yield vectors / np.sqrt((vectors * vectors).sum(axis=1, keepdims=True))


def shares(curve: Curves, closures: int = CLOSURES, seed: int | None = 0) -> list[Share]:
    """The types of one curve, the commonest first."""
    points = curve.components[0]
    namer = Namer(points)
    if curve.closed[0]:
        return [Share(namer.name(ring_diagram(curve)), 1.0, None)]
    found: dict[str | None, tuple[int, Array]] = {}
    for way in work.progress(_ways(closures, seed), "closures", closures):
        name = namer.name(namer.diagram(0, len(points), way))
        count, first = found.get(name, (0, way))
        found[name] = count + 1, first
    ranked = sorted(found.items(), key=lambda item: -item[1][0])
    return [Share(name, count / closures, way) for name, (count, way) in ranked]


def commonest_closure(curves: Curves) -> tuple[Curves, float]:
    """A chain closed in a way that gives its commonest type, and that type's share."""
    points = one_curve(curves, None, "a random closure").components[0]
    _, share, way = shares(curves)[0]
    assert way is not None
    return curves._with([Closer(points).closed(0, len(points), way)]), share


def knot_spectrum(
    chain: Any, closures: int = CLOSURES, seed: int | None = 0
) -> dict[str | None, float]:
    """The share of each knot type among random closures of an open chain, the commonest first.

    Each end leaves in a random direction of its own, and they join far away. Names are those of
    :func:`identify`, and closures with no proved name count under ``None``. ``chain`` is an (n, 3)
    array, ``Curves`` with one component, a file or an MDAnalysis ``AtomGroup``. A closed curve has
    only its own type.

    >>> import numpy as np
    >>> t = np.linspace(-2.2, 2.2, 60)
    >>> overhand = np.c_[t**3 - 3 * t, t**4 - 4 * t**2, t**5 - 10 * t]
    >>> next(iter(yb.knot_spectrum(overhand)))
    '3_1*'
    """
    closures = integer(closures, "closures", 1)
    seed = None if seed is None else integer(seed, "seed", 0)
    curve = one_curve(chain, False, "knot_spectrum")
    return {name: share for name, share, _ in shares(curve, closures, seed)}
