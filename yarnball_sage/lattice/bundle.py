"""Torus links as a bundle of parallel strands, which fills a fixed share of its box.

The p strands follow an unknotted loop of writhe 1 without twisting, and so make one full turn:
T(p, p). Along one straight stretch they stand at every other site of a cycle through the bundle's
cross-section, and move round it together. Each place that they move on adds 1 to q.
"""

from __future__ import annotations

import math

import numpy as np

from ..support.jit import Array
from .polygons import LETTERS, UNIT, Polygons, check_length, through_corners
from .shrink import without_empty_planes

_LOOP = UNIT[[LETTERS.index(letter) for letter in "UEEEEUWSWDDWNW"]]


def _cycle(side: int) -> Array:
    """The sites of a square with an even side, in an anticlockwise cycle."""
    rows = [(x, y) for y in range(side) for x in range(1, side)[:: -1 if y % 2 else 1]]
    return np.array([*rows, *((0, y) for y in reversed(range(side)))], np.int64)


def _round_the_loop(offsets: Array, scale: int, rise: int) -> Array:
    """The corners of the strand at each offset from the loop, whose first edge is longer."""
    centres = scale * _LOOP.cumsum(axis=0, dtype=np.int64)
    centres[:, 2] += rise * (centres[:, 2] > 0)
    corners = []
    for centre, arriving, leaving in zip(centres, _LOOP, np.roll(_LOOP, -1, axis=0), strict=True):
        inward = (offsets @ leaving)[:, None]
        corners.append(centre + offsets - inward * arriving)
        offsets = offsets - inward * (arriving + leaving)
    return np.stack(corners, axis=1)


def compact_torus(p: int, q: int) -> Polygons:
    """T(p, q) for 1 <= p <= q, right-handed."""
    side = 2 * math.isqrt((p - 1) // 2) + 2
    layers, scale = 2 * (q - p), side + 2
    check_length(p * (len(_LOOP) * scale + 4 * layers) + 4 * side * layers)
    cycle = _cycle(side) - side // 2
    flat = np.column_stack([cycle, np.zeros(len(cycle), np.int64)])
    turns = _round_the_loop(flat[: 2 * p : 2], scale, layers)
    # A strand climbs a layer before each move. Past the last strand's place, a move is longer.
    places = 2 * np.arange(p, dtype=np.int64)[:, None] + np.arange(layers + 1, dtype=np.int64)
    places = places % (2 * p) + len(cycle) * (places // (2 * p))
    strands = []
    for i, row in enumerate(places):
        moves = np.diff(row) + 1
        layer = np.repeat(np.arange(layers, dtype=np.int64), moves)
        path = flat[(np.arange(len(layer), dtype=np.int64) - layer + row[0]) % len(cycle)]
        path[:, 2] = layer + scale // 2
        strands.append(np.concatenate([path, turns[(i + q) % p]]))
    count = math.gcd(p, q)
    orbits = [[strands[(c + k * q) % p] for k in range(p // count)] for c in range(count)]
    return without_empty_planes(through_corners(list(map(np.concatenate, orbits)))).at_origin()
