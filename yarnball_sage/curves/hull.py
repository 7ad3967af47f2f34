"""The facets of a convex hull that are nearest to the two ends of a chain.

The hull only chooses a closure, so floating point is enough. The points must be in general
position, which the caller sees to by shaking them a little.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..support.jit import Array, helper, i64, kernel, u32
from .triangles import between, plane


class Hull(NamedTuple):
    """Room for the facets, of which those in use have finite offsets."""

    corners: Array
    across: Array
    """The facet across the edge from each corner to the next."""
    planes: Array
    """The outward unit normals and the offsets, as four rows."""
    lists: Array
    """The facets that a new point sees, those that are free, and the new one at each corner."""

    @classmethod
    def for_points(cls, count: int) -> Hull:
        room = 4 * count + 8
        corners, across = np.zeros((2, room, 3), np.int32)
        return cls(corners, across, np.empty((4, room)), np.zeros((3, room), np.int32))


@helper
def _height(planes: Array, facet: int, points: Array, p: int) -> float:
    f, row = u32(facet), u32(p)
    x, y, z = points[row, 0], points[row, 1], points[row, 2]
    return float(planes[0, f] * x + planes[1, f] * y + planes[2, f] * z - planes[3, f])


@helper
def _set(points: Array, hull: Hull, facet: int, a: int, b: int, c: int) -> None:
    x, y, z, _ = plane(between(points, a, b), between(points, a, c))
    scale = 1 / (np.sqrt(x * x + y * y + z * z) + 1e-300)
    hull.corners[facet, 0], hull.corners[facet, 1], hull.corners[facet, 2] = a, b, c
    planes = hull.planes
    planes[0, facet], planes[1, facet], planes[2, facet] = x * scale, y * scale, z * scale
    planes[3, facet] = (x * points[a, 0] + y * points[a, 1] + z * points[a, 2]) * scale


@kernel
def nearest_facets(points: Array, hull: Hull, ways: Array) -> float:
    """Put in ``ways`` the normals for the first and the last point, and sum their two depths."""
    corners, across, planes, lists = hull
    size = len(points)
    stride = max(1, i64(0.618 * size))  # Scattered points soon hide most of the others.
    while np.gcd(stride, size) != 1:
        stride += 1
    for facet in range(2):  # A triangle with two sides.
        _set(points, hull, facet, i64(0), (1 + facet) * stride % size, (2 - facet) * stride % size)
        across[facet, 0] = across[facet, 1] = across[facet, 2] = 1 - facet
    used, free = 2, 0
    for step in range(3, size):
        p, seen = step * stride % size, 0
        for facet in range(used):
            lists[0, u32(seen)] = facet
            seen += _height(planes, facet, points, p) > 0
        for k in range(seen):
            planes[3, lists[0, k]] = np.inf
        made = 0
        for k in range(3 * seen):
            old, edge = lists[0, k // 3], k % 3
            other = across[old, edge]
            if planes[3, other] == np.inf or used == len(corners):
                continue
            new = lists[1, free - 1] if free else used
            used, free = used + (free == 0), max(free - 1, 0)
            a, b = corners[old, edge], corners[old, (edge + 1) % 3]
            _set(points, hull, new, i64(a), i64(b), p)
            across[new, 0], lists[2, a], lists[0, seen + made] = other, new, new
            across[other, (corners[other, 1] == b) + 2 * (corners[other, 2] == b)] = new
            made += 1
        for k in range(made):
            new = lists[0, seen + k]
            other = lists[2, corners[new, 1]]
            across[new, 1], across[other, 2] = other, new
        for k in range(seen):
            lists[1, free] = lists[0, k]
            free += 1
    total = 0.0
    for end in range(2):
        best, depth = 0, np.inf
        for facet in range(used):
            below = -_height(planes, facet, points, end * (size - 1))
            if below < depth:
                best, depth = facet, below
        ways[end, 0], ways[end, 1], ways[end, 2] = planes[0, best], planes[1, best], planes[2, best]
        total += depth
    return total
