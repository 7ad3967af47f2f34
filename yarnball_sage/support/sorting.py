"""Sorting packed integers in linear time, on any processor.

NumPy's sort takes from 6 to over 100 ns a word, by its version and the vector instructions at hand.
"""

from __future__ import annotations

import numpy as np

from .jit import Array, kernel, u64

_DIGIT_BITS = 11
_FEWEST = 4096
"""Up to this many words, counting the digits costs more than comparing."""


def sorted_by_bits(words: Array, low: int, high: int) -> Array:
    """Non-negative int64 ``words`` below ``1 << high``, in order of their bits from ``low`` up.

    Words that agree in those bits come in no promised order. ``words`` is overwritten.
    """
    if len(words) <= _FEWEST:
        words.sort()
        return words
    spare, passes = np.empty_like(words), -((low - high) // _DIGIT_BITS)
    for left in range(passes, 0, -1):
        bits = (high - low) // left
        _distribute(words, low, np.zeros(1 << bits, np.int64), spare)
        words, spare, low = spare, words, low + bits
    return words


@kernel
def _distribute(words: Array, shift: int, slots: Array, result: Array) -> None:
    """A stable counting sort on the digit that starts at bit ``shift``."""
    mask, total = len(slots) - 1, 0
    for i in range(len(words)):
        slots[u64(words[i] >> shift & mask)] += 1
    for digit in range(len(slots)):
        slots[digit], total = total, total + slots[digit]
    for i in range(len(words)):
        place = u64(words[i] >> shift & mask)
        result[u64(slots[place])] = words[i]
        slots[place] += 1
