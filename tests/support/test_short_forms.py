"""Kernels mean what they would mean to plain Numba, and to Python."""

import numba
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from yarnball_sage.support.jit import kernel


def loops(start, stop, seen):
    count = 0
    for i in range(stop):
        for j in range(start, i):
            seen[count], count = 100 * i + j, count + 1
    for i in range(stop, start, -2):
        seen[count], count = i, count + 1
    for i in range(np.uint32(abs(start)), np.uint32(abs(stop))):
        seen[count], count = i, count + 1
    seen[-1] = count


def extremes(a, b, c, found):
    found[0], found[1], found[2] = min(a, b), max(a, b), min(c, b, a)
    found[3], found[4] = max(a, 3), max(a, b, c)


_loops, _extremes, _numbas_extremes = kernel(loops), kernel(extremes), numba.njit(extremes)


@given(st.integers(-9, 9), st.integers(-9, 9))
def test_ranges(start, stop):
    expected, found = np.zeros((2, 200), np.int64)
    loops(start, stop, expected), _loops(start, stop, found)
    assert found.tolist() == expected.tolist()


@given(st.floats(), st.floats(), st.floats())
def test_extremes_of_floats(a, b, c):
    expected, found = np.zeros((2, 5))
    extremes(a, b, c, expected), _extremes(a, b, c, found)
    assert repr(found.tolist()) == repr(expected.tolist())


@given(st.integers(0, 2**32 - 1), st.integers(-(2**31), 2**31 - 1), st.integers(0, 255))
def test_extremes_of_mixed_integers(a, b, c):
    expected, found = np.zeros((2, 5), np.int64)
    arguments = np.uint32(a), np.int32(b), np.uint8(c)
    _numbas_extremes(*arguments, expected), _extremes(*arguments, found)
    assert found.tolist() == expected.tolist()
    assert found[:2].tolist() == sorted((a, b))
