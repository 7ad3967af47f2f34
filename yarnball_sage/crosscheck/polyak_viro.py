"""v3 by Polyak and Viro's formula as they give it, which shares no code with our own count.

The order of three arrows' ends is fixed by their orders two at a time. So the triples that form a
word are the triangles of three relations, and a product of matrices counts them.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import product

import numpy as np

from ..diagram.arrows import Arrows
from ..support.jit import Array

_WORDS = (("O1 U2 O3 U1 O2 U3", 2, Fraction(1)), ("O1 O2 U1 O3 U2 U3", 6, Fraction(1, 2)))
"""Each word, the base points after which it repeats itself, and its weight."""


def polyak_viro_v3(arrows: Arrows) -> Fraction:
    """In n² memory and n³ time. Single precision is exact here, since no sum exceeds n."""
    over = np.flatnonzero(arrows.over)
    ends, signs = np.array([over, arrows.partner[over]], np.int32), arrows.sign[over]
    total = Fraction(0)
    for word, bases, weight in _WORDS:
        for base in range(bases):
            places = [[(word.split().index(e + k) - base) % 6 for e in "OU"] for k in "123"]
            total += weight * _triples(ends, signs, places)
    return total


def _triples(ends: Array, signs: Array, places: list[list[int]]) -> int:
    """The signed triples whose over and under ends come in the order of these places."""
    chosen = [np.flatnonzero((ends[0] < ends[1]) == (over < under)) for over, under in places]

    def related(a: int, b: int) -> Array:
        found = np.ones((len(chosen[a]), len(chosen[b])), bool)
        for i, j in product(range(2), repeat=2):
            order = np.less if places[a][i] < places[b][j] else np.greater
            found &= order.outer(ends[i, chosen[a]], ends[j, chosen[b]])
        return found * signs[chosen[a], None].astype(np.float32)

    paths = related(0, 1) @ related(1, 2)
    return int((paths * related(2, 0).T).astype(np.int64).sum())
