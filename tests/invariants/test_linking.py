import numpy as np
import pytest
from hypothesis import given

import yarnball_sage as yb
from tests import naive
from tests.samples import BORROMEAN, HOPF, SQUARE, balls


def chain(count, axes):
    """Rings along a line, each linked to the next by +1."""
    flat = np.array([(0, -1, 0), (3, -1, 0), (3, 1, 0), (0, 1, 0)])
    upright = np.array([(0, 0, -1), (0, 0, 1), (3, 0, 1), (3, 0, -1)])[::-1]
    rings = [
        ((upright if i % 2 else flat)[:: 1 if i % 4 < 2 else -1] + (2 * i, 0, 0))[:, axes]
        for i in range(count)
    ]
    return yb.GridLink(rings)


def test_small_links():
    assert yb.GridLink(HOPF).linking_number() == 1
    apart = yb.GridLink([HOPF[0], np.array(HOPF[1]) + (5, 0, 0)]).linking_number()
    assert (apart, type(apart)) == (0, int)
    assert yb.GridLink([SQUARE]).linking_matrix().tolist() == [[0]]
    assert not yb.GridLink(BORROMEAN).linking_matrix().any()


@given(balls((2, 4), (4, 7)))
def test_every_route_agrees_with_the_geometry(ball):
    expected = naive.linking_matrix(naive.diagram(ball.components))
    for algorithm in ("grid", "diagram", "snappy"):
        assert ball.linking_matrix(algorithm=algorithm).tolist() == expected
    assert (
        ball.linking_number(1, 0) == ball.linking_number(0, 1, algorithm="dyadic") == expected[0][1]
    )
    assert ball.linking_number() == np.sum(expected) // 2
    sparse = yb.GridLink([*ball.components, np.array(SQUARE) + 10**9])
    assert sparse.linking_matrix()[:-1, :-1].tolist() == expected
    assert sparse.linking_number(0, 1) == expected[0][1]


def test_many_components():
    ball = yb.random_yarn_ball(12, 40, seed=2)
    expected = naive.linking_matrix(naive.diagram(ball.components))
    assert np.any(expected)
    assert ball.linking_matrix().tolist() == expected
    assert ball.linking_matrix(algorithm="diagram").tolist() == expected
    assert [[ball.linking_number(i, j) for j in range(i)] for i in range(40)] == [
        row[:i] for i, row in enumerate(expected)
    ]


@pytest.mark.parametrize(("side", "count", "factor"), [(76, 300, 1), (44, 3, 5)])
def test_a_sweep_that_is_cut_into_tasks(side, count, factor):
    ball = yb.random_yarn_ball(side, count, seed=3)
    expected = ball.linking_matrix(algorithm="diagram")
    stretched = yb.GridLink([factor * np.vstack([part, part[0]]) for part in ball.components])
    assert expected.any()
    assert (stretched.linking_matrix() == expected).all()


def test_all_pairs_linked():
    assert yb.torus_link(60, 60).linking_number() == 60 * 59 // 2


@pytest.mark.parametrize("axes", [[0, 1, 2], [2, 0, 1], [1, 2, 0]])
def test_a_long_chain(axes):
    short = chain(5, axes)
    expected = naive.linking_matrix(naive.diagram(short.components))
    graph = chain(3000, axes).linking_graph()
    assert list(graph) == list(range(3000))
    assert list(graph.edges(data="lk")) == [
        (i, i + 1, expected[i % 4][i % 4 + 1]) for i in range(2999)
    ]
    assert (
        list(chain(1200, axes).linking_graph(algorithm="diagram").edges) == list(graph.edges)[:1199]
    )


def test_a_tall_column():
    tall = [(0, 0, 0), (2, 0, 0), (2, 0, 50_000), (0, 0, 50_000)]
    ring = [(1, -1, 5), (3, -1, 5), (3, 1, 5), (1, 1, 5)]
    assert yb.GridLink([tall, ring]).linking_number() == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0,), "both"),
        ((1, 1), "two different"),
        ((0, 2), "no component 2"),
        ((-1, 0), "no component"),
        ((0.0, 1), "integer"),
    ],
)
def test_bad_pairs(arguments, message):
    with pytest.raises(yb.YarnballError, match=message):
        yb.GridLink(HOPF).linking_number(*arguments)
