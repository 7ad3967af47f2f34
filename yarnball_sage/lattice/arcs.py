"""Links in two layers: arc presentations (the "grid diagrams" of the tables) and torus links."""

from __future__ import annotations

import numpy as np

from ..support.errors import InputError
from ..support.jit import Array, kernel
from .bundle import compact_torus
from .polygons import Polygons, check_length
from .validation import self_avoiding


def from_arcs(heads: Array, tails: Array) -> Polygons:
    """The link of an arc presentation, with the verticals passing over.

    Column ``x`` holds a vertical arc from row ``tails[x]`` to row ``heads[x]``. Both are
    permutations of the rows, and differ in every column. Components come in the order of their
    first columns.
    """
    size = len(heads)
    column_of_tail = np.argsort(tails)
    following = column_of_tail[heads]
    length = (
        int(np.abs(heads - tails).sum() + np.abs(following - np.arange(size, dtype=np.int64)).sum())
        + 2 * size
    )
    check_length(length)
    steps = np.empty(length, np.uint8)
    offsets, starts = np.zeros(size + 1, np.int64), np.zeros((size, 3), np.int64)
    count = _draw(heads, tails, following, steps, offsets, starts)
    return self_avoiding(Polygons(steps, offsets[: count + 1].copy(), starts[:count].copy()))


def torus(p: int, q: int, compact: bool = False) -> Polygons:
    """T(p, q), with parallel components, right-handed when p and q have the same sign."""
    if p == 0 or q == 0:
        raise InputError(f"T({p}, {q}) is not defined here; p and q must not be zero")
    if compact:
        link = compact_torus(*sorted((abs(p), abs(q))))
        return link if p * q > 0 else link.mirrored().at_origin()
    size = abs(p) + abs(q)
    check_length(4 * abs(p * q) + 2 * size)
    rows = np.arange(size, dtype=np.int64)
    link = from_arcs((rows + abs(p)) % size, rows)
    return link if p * q < 0 else link.mirrored().at_origin()


@kernel
def _draw(
    heads: Array, tails: Array, following: Array, steps: Array, offsets: Array, starts: Array
) -> int:
    """Walk each cycle of ``following``, marking the columns done with -1."""
    count = e = 0
    for first in range(len(heads)):
        if following[first] < 0:
            continue
        starts[count, 0], starts[count, 1], starts[count, 2] = first, tails[first], 1
        x = first
        while following[x] >= 0:
            rise, run = heads[x] - tails[x], following[x] - x
            for step, length in (
                (2 + (rise < 0), abs(rise)),
                (5, 1),
                (0 + (run < 0), abs(run)),
                (4, 1),
            ):
                for _ in range(length):
                    steps[e] = step
                    e += 1
            following[x] = -1
            x += run
        count += 1
        offsets[count] = e
    return count
