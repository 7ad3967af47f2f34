"""Seeded curves of the kinds that people have."""

from __future__ import annotations

import numpy as np

import yarnball_sage as yb

from .common import ball


def _closed(steps: np.ndarray) -> np.ndarray:
    """The walks that take these steps, less their drift."""
    return (steps - steps.mean(axis=-2, keepdims=True)).cumsum(axis=-2)


def gaussian_ring(beads: int, seed: int = 0) -> np.ndarray:
    """An ideal ring polymer. It has no thickness."""
    return _closed(np.random.default_rng(seed).normal(size=(beads, 3)))


def phantom_melt(rings: int, beads: int = 300, seed: int = 0) -> list[np.ndarray]:
    """Freely jointed rings that ignore each other, at the density of a bead-spring melt."""
    dice = np.random.default_rng(seed)
    bonds = dice.normal(size=(rings, beads, 3))
    walks = _closed(bonds / np.linalg.norm(bonds, axis=-1, keepdims=True))
    return list(walks + np.cbrt(rings * beads / 0.85) * dice.random((rings, 1, 3)))


def jittered(link: yb.GridLink, seed: int = 0) -> list[np.ndarray]:
    """A bead near each site of a grid link."""
    dice = np.random.default_rng(seed)
    return [sites + dice.uniform(-0.2, 0.2, sites.shape) for sites in link.components]


def globule(side: int, seed: int = 0) -> np.ndarray:
    """A dense ring with thickness: a jittered yarn ball, turned off the axes."""
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    return jittered(ball(side), seed)[0] @ turn


def smooth_knot(beads: int) -> np.ndarray:
    """T(3, 7) on a round torus."""
    t = np.linspace(0, 2 * np.pi, beads, endpoint=False)
    radius = 2 + np.cos(7 * t)
    return np.c_[radius * np.cos(3 * t), radius * np.sin(3 * t), -np.sin(7 * t)]


def stretched(link: yb.GridLink, factor: int) -> list[np.ndarray]:
    """A grid link with each edge made this long, so that it leaves most of its box empty."""
    return [factor * np.vstack([sites, sites[0]]) for sites in link.components]
