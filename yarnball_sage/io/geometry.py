"""From the lists of points in a file to a link: on their own lattice if they have one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..curves.routes import as_given
from ..dispatch.source import Source
from ..lattice.points import EMPTY_LINK
from ..lattice.polygons import MAX_COORDINATE, Polygons
from ..lattice.validation import from_points
from ..support.arguments import plural
from ..support.errors import InputError, TooLargeError
from ..support.jit import Array
from .closure import distinct_rows, lap_length, lengths_of, misfits
from .options import spelled
from .record import LineError
from .spacing import lattice_sites, rescaled

_MANY_POINTS = 10_000
_POINT = re.compile(r"\((-?\d+), (-?\d+), (-?\d+)\)")
_CLOSE = spelled("close", True)


class Curve(NamedTuple):
    """An (n, 3) array of int64 or float64 from a file."""

    points: Array
    line: Callable[[int], int | None] = lambda row: None
    """The line on which a row stands."""
    closed: bool | None = None
    """What the file says, if its format can."""


def to_source(curves: Sequence[Curve], close: bool, unsure: bool = False) -> Source:
    """The link of these curves. ``unsure`` says that they might be frames, should they touch."""
    if not curves:
        raise InputError(EMPTY_LINK)
    polygons = _every_vertex(curves)
    if polygons is not None:
        return polygons
    rings = [_ring(curve, index, close) for index, curve in enumerate(curves)]
    sites = lattice_sites(rings)
    try:
        if sites is not None:
            return from_points([np.vstack([ring, ring[:1]]) for ring in sites])
        return as_given([np.vstack([ring, ring[:1]]) for ring in rings])
    except TooLargeError:
        raise
    except InputError as error:
        message = str(error)
        if unsure and "components" in message:
            message += f". If they are separate links, pass {spelled('blocks', 'frames')}"
        raise LineError(message, _line_of_point(message, curves)) from None


def _every_vertex(curves: Sequence[Curve]) -> Polygons | None:
    """The quick way, for a valid list of every vertex on some lattice. None for anything else."""
    arrays = [curve.points for curve in curves]
    if any(curve.closed is False or len(curve.points) < 4 for curve in curves):
        return None
    first_step = sorted(abs(a - b) for a, b in zip(*arrays[0][:2].tolist(), strict=True))
    if first_step != [0, 0, 1] or any(value % 1 for value in arrays[0][0].tolist()):
        arrays = rescaled(arrays) if sum(map(len, arrays)) > _MANY_POINTS else []
    try:
        polygons = from_points(arrays)
    except InputError:
        return None
    return polygons if polygons.length <= sum(map(len, arrays)) else None


def check_range(curve: Curve) -> None:
    """Refuse NaN, infinity and coordinates too large to be exact."""
    good = (curve.points >= -MAX_COORDINATE) & (curve.points <= MAX_COORDINATE)
    if not good.all():
        row, axis = divmod(int(np.argmin(good)), 3)
        raise LineError(
            f"point {row} has the coordinate {curve.points[row, axis]}; coordinates must be "
            f"numbers within ±{MAX_COORDINATE:,}",
            curve.line(row),
        )


def _ring(curve: Curve, index: int, close: bool) -> Array:
    """The distinct points of a curve, once it is known to be closed."""
    if len(curve.points) == 0:
        raise InputError(f"component {index} has no points")
    check_range(curve)
    rows, repeats = distinct_rows(curve.points)
    ring, last = curve.points[rows], len(curve.points) - 1
    if len(ring) < 3:
        raise LineError(
            f"component {index} has only {plural(len(ring), 'point')}, too few for a closed curve",
            curve.line(last),
        )
    if close or curve.closed or (repeats and curve.closed is False):
        return ring
    if lap := lap_length(curve.points):
        raise LineError(
            f"component {index} goes round again after {lap:,} points, like frames with nothing "
            "between them. Start each frame with its count or with '# frame 1', or give them a "
            f"column named frame; if this is one curve, pass {_CLOSE}",
            curve.line(lap),
        )
    wrong = misfits(np.diff(ring, axis=0), ring[0] - ring[-1])
    if curve.closed is False or (wrong[-1] and not repeats):
        typical = np.median(lengths_of(np.diff(ring, axis=0)))
        raise LineError(
            f"component {index} is open, not closed: it ends at {_shown(ring[-1])} and starts at "
            f"{_shown(ring[0])}, {lengths_of(ring[:1] - ring[-1:])[0]:.4g} away, while a typical "
            f"edge is {typical:.4g}. If the file is complete, pass {_CLOSE} to join the ends",
            curve.line(last),
        )
    if wrong[:-1].any():
        at = int(np.argmax(wrong))
        raise LineError(
            f"component {index} jumps from {_shown(ring[at])} to {_shown(ring[at + 1])}, unlike "
            "its other edges. Is a point or a break between components missing, or is the curve "
            f"wrapped in a periodic box? To take the edge as it is, pass {_CLOSE}",
            curve.line(int(rows[at + 1])),
        )
    return ring


def _shown(point: Array) -> str:
    return "(" + ", ".join(f"{value:.16g}" for value in point.tolist()) + ")"


def _line_of_point(message: str, curves: Sequence[Curve]) -> int | None:
    """The last line that holds the point which an error names."""
    named = _POINT.search(message)
    for curve in reversed(curves if named else ()):
        point = [int(value) for value in named.groups()] if named else []
        for row in np.flatnonzero((curve.points == point).all(axis=1))[-1:].tolist():
            return curve.line(row)
    return None
