"""The compiled search that :mod:`.subdiagrams` describes.

A cut ``a`` lies just before end ``a``. The kind of an arrow is 1 if its first end is the over end,
plus 2 if it is negative and signs are told apart.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..diagram.arrows import Arrows
from ..support.jit import Array, helper, i64, kernel, u64

KINDS = 4


class Trie(NamedTuple):
    """Words in an open hash table, which is never more than half full.

    The words that differ only in the kind of their last arrow share a key: word ``w`` has the key
    ``keys[w // KINDS]``.
    """

    keys: Array
    counts: Array
    wanted: Array
    """Whether the search should enter each word."""
    room: Array
    """How many more keys may be added, in its one entry."""
    gaps: int
    """More than the number of any gap."""


class Chords(NamedTuple):
    """The arrows in the order of their first ends."""

    first: Array
    second: Array
    kind: Array
    weight: Array
    at: Array
    """The arrow of each end."""


class Search(NamedTuple):
    """The state of a search. Level ``j`` tries each arrow after ``j`` fixed ones."""

    chords: Chords
    degree: int
    circles: int
    inside: Array
    """N between the ends of each arrow, by kind."""
    rows: Array
    """N from a cut to every other, by kind: for the end of each circle, then each fixed arrow."""
    cuts: Array
    """For each level, the cuts in order, each with its row or -1."""
    stack: Array
    """For each level: the next arrow to try, the word so far, and its weight."""
    level: Array
    steps: Array
    """How many arrows each level has tried."""
    between: Array
    """Room for N between every two cuts."""


def search_bytes(crossings: int, circles: int, degree: int) -> int:
    """The size of a search's tables."""
    if degree == 1:
        return 0
    return 32 * crossings * (circles + degree) + 16 * (2 * degree + circles) ** 2


def new_search(arrows: Arrows, degree: int, signed: bool) -> Search:
    ends, circles = len(arrows.partner), arrows.component_count
    first = np.flatnonzero(arrows.partner > np.arange(ends, dtype=np.int32)).astype(np.int32)
    second, sign = arrows.partner[first].astype(np.int32), arrows.sign[first]
    at = np.empty(ends, np.int32)
    at[first] = at[second] = np.arange(len(first), dtype=np.int32)
    kind = arrows.over[first] + np.int8(2) * ((sign < 0) & signed)
    chords = Chords(first, second, kind, np.ones_like(sign) if signed else sign, at)
    tabled, gaps = degree > 1, 2 * degree + circles
    search = Search(
        chords,
        degree,
        circles,
        inside=np.empty((tabled * len(first), KINDS), np.int32),
        rows=np.empty((tabled * (circles + degree - 2), ends + 1, KINDS), np.int32),
        cuts=np.zeros((degree + 1, gaps, 2), np.int64),
        stack=np.zeros((degree + 1, 3), np.int64),
        level=np.zeros(1, np.int64),
        steps=np.zeros(degree, np.int64),
        between=np.zeros((tabled * gaps, gaps, KINDS), np.int32),
    )
    search.stack[0] = 0, -1, 1
    search.cuts[0, :circles] = np.stack(
        [arrows.offsets[1:], np.arange(circles, dtype=np.int64)], axis=1
    )
    if tabled:
        _sweep_inside(chords, np.zeros((len(first) + 1, KINDS), np.int32), search.inside)
        for c in range(circles):
            _fill_row(chords, int(arrows.offsets[c + 1]), search.rows[c])
    return search


@kernel
def _sweep_inside(chords: Chords, tree: Array, inside: Array) -> None:
    """When an arrow closes, those inside it are the closed ones that opened after it.

    The Fenwick tree holds the kinds side by side, and the arrows from the last to the first.
    """
    first, second, kind, weight, at = chords
    for end in range(len(at)):
        x = at[end]
        if second[x] == end:
            i, a, b, c, d = len(first) - 1 - x, 0, 0, 0, 0
            while i > 0:
                a, b, c, d = a + tree[i, 0], b + tree[i, 1], c + tree[i, 2], d + tree[i, 3]
                i &= i - 1
            inside[x, 0], inside[x, 1], inside[x, 2], inside[x, 3] = a, b, c, d
            i, k, amount = len(first) - x, kind[x], weight[x]
            while i < len(tree):
                tree[i, k] += amount
                i += i & -i


@kernel
def _fill_row(chords: Chords, cut: int, row: Array) -> None:
    first, second, kind, weight, at = chords
    for k in range(KINDS):
        row[cut, k] = 0
    for end in range(cut, len(at)):
        x = at[end]
        gain = weight[x] * ((second[x] == end) & (first[x] >= cut))
        for k in range(KINDS):
            row[end + 1, k] = row[end, k] + gain * (kind[x] == k)
    for end in range(cut - 1, -1, -1):
        x = at[end]
        gain = weight[x] * ((first[x] == end) & (second[x] < cut))
        for k in range(KINDS):
            row[end, k] = row[end + 1, k] + gain * (kind[x] == k)


@helper
def _key(gaps: int, parent: int, first: int, second: int) -> int:
    return ((parent + 1) * gaps + first) * gaps + second


@helper
def _slot(keys: Array, key: int) -> int:
    """Where the key is, or else the free slot where it belongs."""
    slot = i64((u64(key) * u64(0x9E3779B97F4A7C15)) >> u64(32)) & (len(keys) - 1)
    while (keys[slot] != key) & (keys[slot] >= 0):
        slot = (slot + 1) & (len(keys) - 1)
    return slot


@kernel
def add_word(trie: Trie, parent: int, first: int, second: int, kind: int) -> int:
    """Ask for the word ``parent`` with one more arrow between two gaps, and return its number."""
    key = _key(trie.gaps, parent, first, second)
    slot = _slot(trie.keys, key)
    trie.keys[slot], trie.wanted[KINDS * slot + kind] = key, True
    return KINDS * slot + kind


@kernel
def resume(search: Search, trie: Trie, budget: int) -> bool:
    """Try up to ``budget`` more arrows, and say whether the search is over."""
    chords, degree, circles, inside, rows, cuts, stack, saved_level, steps, between = search
    keys, counts, wanted, room, gaps = trie
    first, second, kind, weight, _ = chords
    level = saved_level[0]
    while level >= 0 and budget > 0:
        x = stack[level, 0]
        if x == len(first):
            level -= 1
            continue
        stack[level, 0] += 1
        steps[level] += 1
        budget -= 1

        # Find the word that x makes with the fixed arrows.
        size, a, b = circles + 2 * level, 0, 0
        for i in range(size):
            a += cuts[level, i, 0] <= first[x]
            b += cuts[level, i, 0] <= second[x]
        key = _key(gaps, stack[level, 1], a, b)
        slot = _slot(keys, key)
        if keys[slot] < 0 and room[0] > 0:
            keys[slot], room[0] = key, room[0] - 1
        word, product = KINDS * slot + kind[x], stack[level, 2] * weight[x]
        if keys[slot] < 0 or not wanted[word]:
            continue
        counts[word] += product
        if degree == 1:
            continue

        # Cut at its ends, and fix it unless only one arrow is left to choose.
        up = level + 1
        for i in range(size):
            moved = i + (i >= a) + (i >= b)
            cuts[up, moved, 0], cuts[up, moved, 1] = cuts[level, i, 0], cuts[level, i, 1]
        cuts[up, a, 0], cuts[up, a, 1] = first[x] + 1, -1
        cuts[up, b + 1, 0], cuts[up, b + 1, 1] = second[x] + 1, -1
        if level + 2 < degree:
            cuts[up, b + 1, 1] = circles + level
            _fill_row(chords, second[x] + 1, rows[circles + level])
            stack[up, 0], stack[up, 1], stack[up, 2] = x + 1, word, product
            level = up
            continue

        # Count the last arrow by inclusion and exclusion. It starts after x does, at cut a.
        for i in range(size, a - 1, -1):
            for j in range(i + 1, size + 2):
                near, far = (i, j) if cuts[up, i, 1] >= 0 else (j, i)
                row, cut = cuts[up, near, 1], cuts[up, far, 0]
                for k in range(KINDS):
                    between[i, j, k] = rows[row, cut, k] if row >= 0 else inside[x, k]
                key = _key(gaps, word, i + 1, j)
                slot = _slot(keys, key)
                if keys[slot] < 0 and room[0] == 0:
                    continue
                found = 0
                for k in range(KINDS):
                    count = between[i, j, k] - between[i + 1, j, k]
                    count -= between[i, j - 1, k] - between[i + 1, j - 1, k]
                    counts[KINDS * slot + k] += product * count
                    found |= count
                if keys[slot] < 0 and found:
                    keys[slot], room[0] = key, room[0] - 1
    saved_level[0] = level
    return bool(level < 0)
