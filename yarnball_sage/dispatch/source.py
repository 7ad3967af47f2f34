"""From anything link-like to a validated link, of the kind that it was given as."""

from __future__ import annotations

from typing import Any, TypeAlias

from ..adapters import tables
from ..adapters.notations import from_notation
from ..adapters.sage_links import from_sage, is_sage_link
from ..adapters.snappy_links import from_spherogram, is_spherogram_link
from ..curves.curves import Curves
from ..curves.routes import as_given, recognised
from ..curves.segments import Segments
from ..diagram.arrows import Arrows
from ..diagram.gauss import GaussDiagram
from ..diagram.pd import from_pd
from ..lattice.points import holds_points, point_arrays
from ..lattice.polygons import OnLattice, Polygons
from ..support.arguments import quote
from ..support.errors import InputError

LinkLike: TypeAlias = Any
"""A GridLink, Curves, points, a GaussDiagram, a spherogram or Sage link, a PD code, or a name."""

Source: TypeAlias = Polygons | Segments | Arrows
"""A link on the lattice, as real curves, or as a diagram."""


def as_source(link: LinkLike) -> Source:
    """Validate ``link`` and change nothing about it."""
    if isinstance(link, OnLattice):
        return link._polygons
    if isinstance(link, GaussDiagram):
        return link._arrows
    if isinstance(link, Curves):
        return recognised(link._segments())
    if isinstance(link, (Polygons, Segments, Arrows)):
        return link
    if isinstance(link, str):
        return tables.named(link)
    if holds_points(link):
        return as_given(point_arrays(link))
    if is_spherogram_link(link):
        return from_spherogram(link)
    if is_sage_link(link):
        return from_sage(link)
    if isinstance(link, (list, tuple)) or getattr(link, "ndim", 0) == 2 or hasattr(link, "nrows"):
        return from_pd(link)
    raise InputError(
        f"{quote(link)} is not a link; give a GridLink, Curves, a GaussDiagram, a SnapPy or Sage "
        "link, a PD code or a table name"
    )


def as_written(link: LinkLike, table: str | None, notation: str | None) -> Source:
    """Like :func:`as_source`, for a name in a chosen table or a code in a chosen notation."""
    if table is not None and notation is not None:
        raise InputError("give table= with a name or notation= with a code, not both")
    if notation is not None:
        return from_notation(link, notation)
    if table is not None and not isinstance(link, str):
        raise InputError(f"table= goes with a name, and {quote(link)} is not one")
    return as_source(link) if table is None else tables.named(link, table)
