"""From anything link-like to a validated link, of the kind that it was given as."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ..adapters import names
from ..adapters.notations import from_notation
from ..adapters.other_links import from_manifold, from_regina, is_manifold, is_regina_link
from ..adapters.sage_links import from_sage, is_sage_link
from ..adapters.snappy_links import from_any_pd, from_spherogram, is_spherogram_link
from ..curves.curves import Curves
from ..curves.routes import as_given, recognised
from ..curves.segments import Segments
from ..diagram.arrows import Arrows
from ..diagram.gauss import GaussDiagram
from ..lattice.points import holds_points, is_data_frame, point_arrays
from ..lattice.polygons import OnLattice, Polygons
from ..support.arguments import quote
from ..support.errors import InputError
from ..support.jit import Array
from .resemblance import resemblance

LinkLike: TypeAlias = Any
"""A GridLink, Curves, points, a diagram or code, a name, a path, or another program's link."""

Source: TypeAlias = Polygons | Segments | Arrows
"""A link on the lattice, as real curves, or as a diagram."""

_IN_SPACE = (OnLattice, Curves)
_OTHER_PROGRAMS = (
    (is_spherogram_link, from_spherogram),
    (is_sage_link, from_sage),
    (is_manifold, from_manifold),
    (is_regina_link, from_regina),
)


def as_source(link: LinkLike, own_points: bool = False) -> Source:
    """Validate ``link`` and change nothing about it.

    Points in a file are put on the lattice that they lie near, unless ``own_points``.
    """
    if isinstance(link, OnLattice):
        return link._polygons
    if isinstance(link, GaussDiagram):
        return link._arrows
    if isinstance(link, Curves):
        segments = link._segments()
        return segments if link.box is not None else recognised(segments)
    if isinstance(link, (Polygons, Segments, Arrows)):
        return link
    if isinstance(link, str):
        return _of_text(link, own_points)
    if isinstance(link, os.PathLike):
        return _of_file(link, own_points)
    if isinstance(link, (list, tuple)) and any(isinstance(part, _IN_SPACE) for part in link):
        return _union(link)
    if is_data_frame(link):
        from ..io.formats.data_frame import curves_of_data_frame

        return recognised(curves_of_data_frame(link, closed=True)._segments())
    if type(link).__module__.startswith("MDAnalysis."):
        from ..io.api import as_curves

        return as_source(as_curves(link, None))
    if holds_points(link):
        return as_given(point_arrays(link))
    for is_theirs, from_theirs in _OTHER_PROGRAMS:
        if is_theirs(link):
            return from_theirs(link)
    if problem := resemblance(link):
        raise InputError(f"{quote(link)} is not a link: {problem}")
    return from_any_pd(link)


def union_of_two(first: LinkLike, second: Any) -> LinkLike:
    """Two closed curves as one link. If ``second`` is no curve, it is taken for a bad index."""
    if not (isinstance(second, _IN_SPACE) or is_data_frame(second) or holds_points(second)):
        raise InputError(
            f"{quote(second)} is neither a component's index nor a curve; only curves in space can "
            "be given as two arguments, since names and diagrams do not say where they lie"
        )
    parts = [_curves(first), _curves(second)]
    for name, part in zip(("first", "second"), parts, strict=True):
        if len(part) != 1:
            raise InputError(
                f"the {name} curve has {len(part):,} components; give them all in one list, and "
                "choose a pair by its indices"
            )
    return as_given([part[0] for part in parts])


def _union(parts: Sequence[Any]) -> Source:
    return as_given([points for part in parts for points in _curves(part)])


def _curves(link: Any) -> list[Array]:
    """The points of each component of a link in space, to be put beside others."""
    if isinstance(link, OnLattice):
        grid = link._polygons
        return np.split(grid.vertices(), grid.offsets[1:-1])
    if isinstance(link, Curves):
        if link._segments().cell is not None:
            raise InputError("curves in a periodic box cannot be joined; make one Curves of all")
        return [np.vstack([points, points[:1]]) for points in link.components]
    if is_data_frame(link):
        source = as_source(link)
        assert not isinstance(source, Arrows)
        points = source.vertices() if isinstance(source, Polygons) else source.points
        return np.split(points, source.offsets[1:-1])
    if not holds_points(link):
        raise InputError(f"{quote(link)} is not a curve in space, so it cannot lie beside one")
    return point_arrays(link)


def _of_text(text: str, own_points: bool) -> Source:
    """A name or a code, or failing that a file."""
    try:
        return names.named(text)
    except InputError:
        if "\0" in text or not os.path.isfile(text):
            raise
    return _of_file(text, own_points)


def _of_file(path: Any, own_points: bool) -> Source:
    from ..io.api import only_record, records

    return only_record(records(path)).source(own_points)


def as_written(link: LinkLike, table: str | None, notation: str | None) -> Source:
    """Like :func:`as_source`, for a name in a chosen table or a code in a chosen notation."""
    if table is not None and notation is not None:
        raise InputError("give table= with a name or notation= with a code, not both")
    if notation is not None:
        return from_notation(link, notation)
    if table is not None and not isinstance(link, str):
        raise InputError(f"table= goes with a name, and {quote(link)} is not one")
    return as_source(link) if table is None else names.named(link, table)
