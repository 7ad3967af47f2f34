"""The type 3 invariant v3, in O(n^1.5).

Polyak and Viro's formula v3 = <O1 U2 O3 U1 O2 U3> + ½<O1 O2 U1 O3 U2 U3> (unbased) has eight
based words. Call an arrow *rising* if it is met at its under end first, and *falling* otherwise.
Counts that hold one arrow fixed and multiply the numbers of other arrows in two given positions
to it take O(n log n) in all. On planar diagrams such products give all of the formula except one
word on the rising arrows alone, two arrows side by side inside a third, which
:mod:`..counting.triples` counts. The identity is in ``_products``;
``tests/invariants/test_v3_identity.py`` proves it.
"""

from __future__ import annotations

import numpy as np

from ..counting.fenwick import accumulate, add, sum_before, wide
from ..counting.triples import Chords, nested_pairs, nested_pairs_seconds
from ..diagram.arrows import Arrows
from ..support import work
from ..support.jit import Array, helper, i32, i64, kernel


def diagram_v3(arrows: Arrows, force: bool = False) -> int:
    """v3 of a knot diagram."""
    n = arrows.crossing_count
    if n < 3:
        return 0
    rising = int(
        np.count_nonzero((arrows.partner > np.arange(2 * n, dtype=np.int32)) > arrows.over)
    )
    # Turning the diagram over keeps the knot and the signs, and swaps rising with falling.
    turned, rising = 2 * rising > n, min(rising, n - rising)
    work.permit(f"v3 of {n:,} crossings", nested_pairs_seconds(rising), force)
    chords = Chords(np.empty(rising, np.int8), *np.empty((2, rising), np.int32))
    return _quadrupled_products(arrows, turned, chords) // 4 + nested_pairs(chords)


def _quadrupled_products(arrows: Arrows, turned: bool, chords: Chords) -> int:
    n = arrows.crossing_count
    tree, opening = np.zeros(n + 1, np.int64), np.empty((n, 3), np.int64)
    return wide(*_walk(arrows, turned, tree, np.empty(2 * n, np.int32), opening, chords))


@helper
def _products(sign: int, rising: bool, around: int, inside: int, sides: tuple[int, ...]) -> int:
    """Four times one arrow's share of v3, from the signed numbers of the other arrows.

    Those lie before it, after it, around it or inside it, or they enter its span from the left or
    leave it to the right. A name ending in ``_f`` counts falling arrows, any other rising ones.
    """
    before, after, enter, leave, enter_f, leave_f = sides
    if not rising:
        return -2 * sign * (enter * leave + around * (enter + leave))
    return 2 * leave_f + sign * (
        4 * before * (enter_f - leave_f)
        + 4 * after * (inside - around)
        + enter_f * enter_f
        + leave_f * (enter + enter_f + 3 * leave + 4 * around)
    )


@helper
def _falling(packed: int) -> int:
    return (packed - i32(packed)) >> 32


@kernel
def _walk(
    arrows: Arrows, turned: bool, tree: Array, number: Array, opening: Array, chords: Chords
) -> tuple[int, int]:
    """Sum the products, and list the rising arrows in ``chords``.

    Every count holds the rising arrows in its low 32 bits and the falling ones in its high bits,
    so one Fenwick tree serves both. It holds the closed arrows by the order in which they opened.
    """
    partner, over, sign, _ = arrows
    total = 0
    for end in range(len(partner)):
        total += sign[end] * ((partner[end] > end) & (over[end] == turned))
    high = low = opened = closed = count = chords_opened = chords_closed = 0
    for end in range(len(partner)):
        opens = partner[end] > end
        rising = (over[end] == turned) == opens
        weight = sign[end] * (1 if rising else 1 << 32)
        if opens:
            number[partner[end]] = count
            opening[count, 0], opening[count, 1], opening[count, 2] = opened, closed, chords_opened
            opened, count, chords_opened = opened + weight, count + 1, chords_opened + rising
            continue
        arrow = number[end]
        opened_earlier, before, chord = opening[arrow, 0], opening[arrow, 1], opening[arrow, 2]
        inside = closed - sum_before(tree, arrow)
        enter, leave = closed - before - inside, opened - opened_earlier - weight - inside
        around = opened_earlier - before - enter
        after = total - i32(opened)
        sides = (
            i64(i32(before)),
            after,
            i64(i32(enter)),
            i64(i32(leave)),
            _falling(enter),
            _falling(leave),
        )
        high, low = accumulate(
            high, low, _products(sign[end], rising, i32(around), i32(inside), sides)
        )
        add(tree, arrow, weight)
        closed += weight
        if rising:
            chords.sign[chord], chords.next_after[chord] = sign[end], chords_opened
            chords.closing[chord] = chords_closed
            chords_closed += 1
    return high, low
