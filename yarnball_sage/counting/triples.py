"""Counting two chords side by side inside a third, in O(n^1.5).

The word is ``c a a b b c``: c opens before a, a closes before b opens, and b closes before c. The
three conditions form a cycle, so no single sweep counts it. Instead the chords are cut into blocks
of B, by where they open, and for each block one sweep over b counts the triples whose c is in it:

- if a opens after the block, the choices of a and of c are independent, and their counts multiply;
- if a is in the block too, the pairs (c, a) are kept in a vector by where c closes, and a adds one
  row of a B × B table to it as the sweep passes a's end.

A block costs n + B². The B² part runs in 16-bit vector lanes, so B is a few times √n.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..support import work
from ..support.jit import Array, i16, kernel, u16, u32

_LARGEST_BLOCK = 2048
"""Beyond this the table falls out of the cache."""


class Chords(NamedTuple):
    """Signed chords on a line, in the order in which they open."""

    sign: Array
    closing: Array
    """How many chords close before this one does."""
    next_after: Array
    """The first chord to open after this one has closed."""


def _block_size(count: int) -> int:
    # A block's sum is below B n², which must fit 64 bits.
    return max(1, min(2 * math.isqrt(count), _LARGEST_BLOCK, count, 2**62 // (count**2 + 1)))


def nested_pairs_seconds(count: int) -> float:
    """The estimated time of :func:`nested_pairs` on one core."""
    block = _block_size(count)
    return count / block * (count * (5e-10 if count < 10**6 else 1.2e-9) + block**2 * 6e-11)


def nested_pairs(chords: Chords) -> int:
    """The sum, over all triples that form the word, of the product of their signs."""
    count = len(chords.sign)
    if count < 3:
        return 0
    size = _block_size(count)

    def count_blocks(blocks: tuple[int, int]) -> int:
        begin, end = blocks[0] * size, min(blocks[1] * size, count)
        closes = np.zeros(count + 1, np.int32)
        _note_closings(chords, end, count, closes)
        scratch = np.empty(count, np.uint16), np.empty((size + 1, size + 1), np.int16)
        total = 0
        for first in reversed(range(begin, end, size)):
            order = np.argsort(chords.closing[first : first + size])
            total += _count_block(
                chords, first, order, closes, *scratch, np.zeros(size + 1, np.int32)
            )
            _note_closings(chords, first, first + len(order), closes)
        return total

    tasks = work.slices(-(-count // size), nested_pairs_seconds(count))
    return sum(work.run("v3", count_blocks, tasks))


@kernel
def _note_closings(chords: Chords, begin: int, end: int, closes: Array) -> None:
    for a in range(begin, end):
        closes[u32(chords.next_after[a])] += chords.sign[a]


@kernel
def _count_block(
    chords: Chords,
    first: int,
    order: Array,
    closes: Array,
    place: Array,
    table: Array,
    pairs: Array,
) -> int:
    """The triples whose outer chord is in the block that starts at ``first``.

    ``order`` sorts the block by closing, and ``closes[b]`` sums the chords of later blocks that
    close just before b opens. Column j stands for the block's chords from the j-th to close on.
    """
    sign, closing, next_after = chords
    size = len(order)
    done = 0
    for j in range(size):
        stretch = place[done : closing[first + order[j]]]
        for k in range(len(stretch)):
            stretch[k] = j
        done += len(stretch)
        pairs[order[j]] = j  # Borrowed for the inverse of the order.
    stretch = place[done:]
    for k in range(len(stretch)):
        stretch[k] = size
    for j in range(size + 1):
        table[0, j] = 0
    for c in range(size):  # Row a sums the chords that open before a.
        old, new, column, weight = table[c], table[c + 1], u16(pairs[c]), i16(sign[first + c])
        for j in range(size + 1):
            new[j] = old[j] + weight * (u16(j) <= column)
        pairs[c] = 0
    whole_block = table[size]
    total = later_closed = 0
    b = first
    for j in range(size):
        a = first + order[j]
        signs, closings, closed = sign[b : next_after[a]], closing[b:], closes[b:]
        for k in range(len(signs)):
            later_closed += closed[k]
            outside = place[u32(closings[k])]
            total += signs[k] * (later_closed * whole_block[outside] + pairs[outside])
        b = next_after[a]
        row, open_pairs, weight = table[a - first, j + 1 :], pairs[j + 1 :], i16(sign[a])
        for k in range(size - j):
            open_pairs[k] += i16(weight * row[k])
    return total
