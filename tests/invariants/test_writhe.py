import csv
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yarnball_sage as yb
from tests import naive
from tests.curves.reference import gaussian_ring
from tests.samples import SHARED, balls, needs_shared


def gauss_integral(curves):
    """Klenin and Langowski's sum over the pairs of segments that share no point."""
    starts = np.concatenate(curves).astype(float)
    ends = np.concatenate([np.roll(points, -1, 0) for points in curves]).astype(float)
    i, j = np.triu_indices(len(starts), 1)
    rays = [starts[j] - starts[i], ends[j] - starts[i], ends[j] - ends[i], starts[j] - ends[i]]
    volume = (np.cross(ends[j] - starts[j], ends[i] - starts[i]) * rays[0]).sum(1)
    skew = (volume != 0) & np.all([ray.any(1) for ray in rays], 0)
    normals = [np.cross(rays[k][skew], rays[(k + 1) % 4][skew]) for k in range(4)]
    angles = sum(
        np.arctan2((a * b).sum(1), np.linalg.norm(np.cross(a, b), axis=1))
        for a, b in zip(normals, normals[1:] + normals[:1], strict=True)
    )
    return (angles * np.sign(volume[skew])).sum() / (2 * np.pi)


@given(balls((1, 3), (4, 6)), st.sampled_from([1, 50]))
def test_on_the_lattice(link, stretch):
    parts = [points * (1, 1, stretch) for points in link.components]
    found = yb.writhe(yb.GridLink(parts))
    assert isinstance(found, Fraction)
    assert found == pytest.approx(gauss_integral(parts), abs=1e-7)
    assert link.writhe(0) == pytest.approx(gauss_integral(link.components[:1]), abs=1e-7)
    assert link.mirror().writhe() == -link.writhe()


@settings(max_examples=30)
@given(st.integers(4, 200), st.integers(1, 2), st.integers(0, 10**6))
def test_real_curves(beads, count, seed):
    rings = [gaussian_ring(beads, seed + k) + k / 7 for k in range(count)]
    assert yb.writhe(rings) == pytest.approx(gauss_integral(rings), abs=1e-9)
    assert yb.writhe(rings, count - 1) == pytest.approx(gauss_integral(rings[-1:]), abs=1e-9)


def test_a_scaled_lattice_curve_has_the_same_writhe():
    ball = yb.random_yarn_ball(20, seed=1)
    assert yb.writhe(ball.components[0] * 0.375) == pytest.approx(ball.writhe(), abs=1e-9)


@needs_shared
def test_the_published_mean_of_minimal_trefoils():
    path = SHARED / "real/rechnitzer_scharein/scharein2009_tableA3_trefoil_24_canonical.csv"
    writhes = {}
    for _, word in list(csv.reader(path.read_text().splitlines()))[1:]:
        for turn in [*naive.ROTATIONS, *(-rotation for rotation in naive.ROTATIONS)]:
            points = yb.GridLink.from_directions(word).components[0] @ turn.T
            middles = points + np.roll(points, 1, 0) - 2 * points.min(0)
            writhes[frozenset(map(tuple, middles.tolist()))] = abs(yb.writhe(points))
    assert len(writhes) == 3328
    assert sum(writhes.values()) / 3328 == Fraction(5727, 1664)


@pytest.mark.parametrize("link", ["3_1", [(1, 5, 2, 4), (3, 1, 4, 6), (5, 3, 6, 2)]])
def test_a_diagram_is_refused(link):
    with pytest.raises(yb.YarnballError, match=r"snappy\.Link"):
        yb.writhe(link)


def test_a_row_has_the_writhe_of_the_files_own_points(tmp_path):
    points = yb.to_grid("5_2").components[0].astype(float)
    points += np.random.default_rng(0).uniform(-1e-4, 1e-4, points.shape)
    np.savetxt(tmp_path / "near.txt", points)
    (row,) = yb.run_ensemble([tmp_path / "near.txt"], "writhe,determinant,conway_polynomial")
    assert row["writhe"] == pytest.approx(gauss_integral([points]), abs=1e-8)
    assert (row["determinant"], row["conway_polynomial"]) == (7, "2*z^2 + 1")
