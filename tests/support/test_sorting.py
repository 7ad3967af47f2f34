import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from yarnball_sage.support.sorting import sorted_by_bits


@given(st.integers(0, 63), st.integers(0, 63), st.sampled_from([0, 1, 4096, 4097, 9000]))
def test_words_come_in_the_order_of_the_chosen_bits(one, other, count):
    low, high = sorted((one, other))
    words = np.random.default_rng(count).integers(0, 1 << high, count, np.int64)
    found = sorted_by_bits(words.copy(), low, high)
    assert (found >> low).tolist() == sorted((words >> low).tolist())
    assert sorted(found.tolist()) == sorted(words.tolist())
