"""``Curves``: real polylines, as given."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from ..lattice.points import point_arrays
from ..lattice.polygons import OnLattice, Polygons
from ..support.arguments import choice, plural, quote
from ..support.errors import InputError
from ..support.jit import Array
from .closures import METHODS, Closer
from .periodic import checked_box, unwrapped
from .points import Points, exact_points
from .segments import Segments, segments_of
from .shrink import shrunk
from .view import generic_diagram


class Curves:
    """Polylines with real coordinates, kept exactly as given.

    ``components`` is a list of (n, 3) arrays or lists of points; a single one is one component.
    ``box`` is a periodic box, as three lengths or three row vectors; the components are then
    unwrapped from their first points on, by the nearest image of each bond.
    ``closed`` is a bool, or one for each component. A closed component runs from its last point
    back to its first, which it may repeat, exactly or to within rounding. Curves that are all
    closed are a link, and every invariant takes them. They are immutable, hashable and picklable.

    >>> sticks = [(0, 1, 0), (1, -1, 0), (-2, 1, -1), (0, 0, 1), (0, 0, -1), (-1, -1, 0)]
    >>> knot = yb.Curves(sticks, name="six sticks")
    >>> knot
    <Curves 'six sticks': 1 component, 6 points>
    >>> yb.v3(knot)
    1
    """

    _points: Points
    closed: tuple[bool, ...]
    """Whether each component is closed."""
    box: Array | None
    """The periodic box as three row vectors, if there is one."""
    name: str | None
    """What the caller or the file calls them."""
    residues: tuple[int | str, ...] | None = None
    """For the backbone of a protein, each point's residue number, with any insertion code."""

    def __init__(
        self, components: Any, closed: Any = True, box: Any = None, *, name: str | None = None
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise InputError(f"name must be a string, not {quote(name)}")
        if isinstance(components, (Curves, OnLattice)):
            components = components.components  # type: ignore[union-attr]
        arrays = point_arrays(components)
        flags = _flags(closed, len(arrays))
        for c, points in enumerate(arrays):
            if len(points) < 2 + flags[c]:
                kind = "a closed curve needs at least 3" if flags[c] else "a chain needs at least 2"
                raise InputError(f"component {c} has {plural(len(points), 'point')}; {kind}")
        given = exact_points(arrays)
        if box is not None:
            box = checked_box(box)
            floats = given.points.astype(float, copy=False)
            given = given._replace(points=unwrapped(floats, given.bounds, np.array(flags), box))
        self.__dict__.update(_points=given, closed=flags, box=box, name=name)

    @classmethod
    def _wrap(
        cls,
        points: Points,
        closed: tuple[bool, ...],
        box: Array | None,
        name: str | None,
        residues: tuple[int | str, ...] | None = None,
    ) -> Curves:
        """From checked points, which are in one piece already."""
        curves = cls.__new__(cls)
        curves.__dict__.update(_points=points, closed=closed, box=box, name=name, residues=residues)
        return curves

    @classmethod
    def _of_grid(cls, grid: Polygons, name: str | None) -> Curves:
        points = Points(grid.vertices().astype(float), grid.offsets, 0.0)
        return cls._wrap(points, (True,) * grid.component_count, None, name)

    @cached_property
    def components(self) -> tuple[Array, ...]:
        """The points of each component, as read-only arrays of shape (n, 3).

        They are float64, or ``Fraction`` objects if floats would have rounded them.

        >>> yb.Curves([(0, 0, 0), (0.5, 0, 0), (0, 2, 1)]).components[0].tolist()
        [[0.0, 0.0, 0.0], [0.5, 0.0, 0.0], [0.0, 2.0, 1.0]]
        """
        points = self._points.points.view()
        points.flags.writeable = False
        return tuple(np.split(points, self._points.bounds[1:-1]))

    def close(self, method: str = "minimal") -> Curves:
        """The same curves with each open one closed by itself, by points added after its last.

        ``"direct"`` is the straight edge. With ``"radial"`` each end leaves straight away from the
        centroid, and they join far out. ``"minimal"`` is the straight edge if that is shorter than
        the ends' ways out of the convex hull, and otherwise they take those. The type of an open
        chain is a convention, and depends on this choice.

        >>> yb.Curves([(0, 0, 0), (2, 0, 0), (2, 1, 3)], closed=False).close("direct")
        <Curves: 1 component, 3 points>
        """
        choice(method, "method", METHODS)
        if all(self.closed):
            return self
        pairs = zip(self.components, self.closed, strict=True)
        return self._with([points if done else _closed(points, method) for points, done in pairs])

    def _with(self, rings: list[Array]) -> Curves:
        """Other closed curves, with this box and this name."""
        points = Curves(rings)._points._replace(ulp=self._points.ulp)
        return Curves._wrap(points, (True,) * len(rings), self.box, self.name)

    def _component(self, index: int) -> Curves:
        """One curve by itself, in no box."""
        points, bounds, ulp = self._points
        begin, end = bounds[index : index + 2].tolist()
        part = Points(points[begin:end], np.array([0, end - begin], np.int64), ulp)
        residues = self.residues and self.residues[begin:end]
        return Curves._wrap(part, (self.closed[index],), None, self.name, residues)

    def _segments(self) -> Segments:
        """The link that they form."""
        if not all(self.closed):
            raise InputError(
                f"component {self.closed.index(False)} is open, and only closed curves form a "
                "link; close it with .close(), or --closure minimal on the command line"
            )
        segments = segments_of(self._points)
        segments.cell = self.box
        return segments

    def _key(self) -> tuple[Any, ...]:
        points, bounds, _ = self._points
        values = tuple(points.ravel()) if points.dtype == object else (points + 0.0).tobytes()
        return (
            values,
            bounds.tobytes(),
            self.closed,
            None if self.box is None else tuple(self.box.flat),
        )

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Curves) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (*self._points, self.closed, self.box, self.name, self.residues)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("Curves are immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("Curves are immutable")

    def __repr__(self) -> str:
        title = "Curves" if self.name is None else f"Curves {quote(self.name)}"
        counts = [plural(len(self.closed), "component"), plural(len(self._points.points), "point")]
        if not all(self.closed):
            counts[0] += f" ({self.closed.count(False):,} open)"
        return f"<{title}: {', '.join(counts)}{', periodic' * (self.box is not None)}>"


def _closed(chain: Array, method: str) -> Array:
    if method == "direct":
        return chain
    ring = Closer(chain).closed(0, len(chain), method)
    if len(ring) == len(chain) + 1:  # A bent edge, which need not be if the straight one is clear.
        with suppress(InputError):
            generic_diagram(shrunk(Curves(chain)._segments()))
            return chain
    return ring


def _flags(closed: Any, count: int) -> tuple[bool, ...]:
    if isinstance(closed, (bool, np.bool_)):
        return (bool(closed),) * count
    listed = list(closed) if isinstance(closed, (list, tuple, np.ndarray)) else []
    if len(listed) != count or not all(isinstance(flag, (bool, np.bool_)) for flag in listed):
        raise InputError(
            f"closed must be True, False, or one of those for each of the {count:,} components, "
            f"not {quote(closed)}"
        )
    return tuple(map(bool, listed))


def _unpickle(
    points: Array, bounds: Array, ulp: float, closed: Any, box: Any, name: str | None, residues: Any
) -> Curves:
    """Pickles name this function, so it keeps its place, its name and its arguments."""
    checked = Curves(np.split(points, bounds[1:-1]), closed, name=name)
    box = None if box is None else checked_box(box)
    return Curves._wrap(checked._points._replace(ulp=ulp), checked.closed, box, name, residues)
