"""Whether a segment passes through a triangle, as far as floating point can prove it.

All coordinates are below 1 in size. Every function has an answer for "too close to call".
"""

from __future__ import annotations

from typing import TypeAlias

from ..support.jit import Array, helper, kernel, u32

Vector: TypeAlias = tuple[float, float, float]

DOUBT = 4

_ROUNDING = 2.0**-48
"""Times the sizes of three differences, this bounds the error of their determinant four times."""
_UNDERFLOW = 1e-280
_TURNS = 12


@helper
def between(points: Array, i: int, j: int) -> Vector:
    """The vector from point i to point j."""
    start, end = u32(i), u32(j)
    return (
        points[end, 0] - points[start, 0],
        points[end, 1] - points[start, 1],
        points[end, 2] - points[start, 2],
    )


@helper
def _size(u: Vector) -> float:
    return abs(u[0]) + abs(u[1]) + abs(u[2])


@helper
def _dot(u: Vector, v: Vector) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@helper
def plane(u: Vector, v: Vector) -> tuple[float, float, float, float]:
    """The normal of two vectors, and a bound on the error of its coordinates."""
    x, y, z = u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]
    return x, y, z, _ROUNDING * _size(u) * _size(v) + _UNDERFLOW


@helper
def side(normal: tuple[float, float, float, float], w: Vector) -> int:
    """The side of a plane to which a vector points: 1, -1, or 0 if that is not certain."""
    height = normal[0] * w[0] + normal[1] * w[1] + normal[2] * w[2]
    error = normal[3] * _size(w) + _UNDERFLOW
    return (height > error) - (height < -error)


@helper
def may_double_back(u: Vector, v: Vector) -> bool:
    """Whether a segment along v could run back along the one before it, which is along u."""
    x, y, z, error = plane(u, v)
    return (_dot(u, v) <= error) & (_size((x, y, z)) <= error)


@kernel
def passage(points: Array, a: int, b: int, c: int, p: int, q: int, at_p: int, at_q: int) -> int:
    """How the segment pq, whose ends are on these sides of it, passes through the triangle abc.

    That is 1 along the normal, -1 against it, 0 for not at all, or ``DOUBT``. An end that is a
    corner of the triangle does not count.
    """
    if p in (a, c) or q in (a, c):
        if at_p or at_q:
            return 0
    else:
        along = between(points, p, q)
        to_a, to_b, to_c = between(points, p, a), between(points, p, b), between(points, p, c)
        one, two = side(plane(to_a, to_b), along), side(plane(to_b, to_c), along)
        three = side(plane(to_c, to_a), along)
        if min(one, two, three) < 0 < max(one, two, three):
            return 0
        if at_p * at_q < 0 and abs(one + two + three) == 3:
            return at_q
    return 0 if _are_apart(points, a, b, c, p, q) else DOUBT


@helper
def _are_apart(points: Array, a: int, b: int, c: int, p: int, q: int) -> bool:
    """Whether a direction is found in which both ends lie beyond every other corner.

    This serves in a plane or on a line too. The direction is sought as the point nearest the
    origin in the convex hull of the vectors from the corners to the ends (Gilbert's method).
    """
    way = (0.0, 0.0, 0.0)
    for turn in range(_TURNS):
        worst, least = way, 4.0
        for k in range(6):
            corner, end = (a, b, c)[k >> 1], (p, q)[k & 1]
            if corner != end:
                u = between(points, corner, end)
                size = _size(u)
                if size < _UNDERFLOW:
                    return False
                u = (u[0] / size, u[1] / size, u[2] / size)
                if _dot(u, way) < least:
                    worst, least = u, _dot(u, way)
        if least > _ROUNDING * _size(way) + _UNDERFLOW:
            return True
        shift = (worst[0] - way[0], worst[1] - way[1], worst[2] - way[2])
        share = min(1.0, -_dot(way, shift) / _dot(shift, shift)) if turn else 1.0
        way = (way[0] + share * shift[0], way[1] + share * shift[1], way[2] + share * shift[2])
    return False
