"""``read``, ``read_all``, ``read_curves`` and ``write``. NumPy is loaded on first use."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..support.arguments import choice, quote
from ..support.errors import InputError
from ..support.files import STANDARD_INPUT
from .options import READ_FORMATS, settings_of, spelled

if TYPE_CHECKING:
    from collections.abc import Generator

    from ..curves.curves import Curves
    from ..link import GridLink
    from .record import Record

PathLike: TypeAlias = str | os.PathLike[str]
Columns: TypeAlias = str | int | Sequence[str | int] | None


def read(
    path: PathLike,
    format: str | None = None,
    *,
    blocks: str | None = None,
    components_per_frame: int | None = None,
    columns: Columns = None,
    close: bool = False,
    roles: str | Mapping[Any, str] | None = None,
    box: Any = None,
    beads: int | None = None,
    chain: str | None = None,
    topology: PathLike | None = None,
    table: str | None = None,
) -> GridLink:
    """The one link in a file, whose ``format`` is found from its name and content if not given.

    Lattice data keeps its coordinates; other closed curves and PD codes are put on the lattice.
    An ambiguous file is refused, and the error names the option that settles it:

    - ``blocks``: blocks of points are ``"components"``, ``"frames"``, or to be ``"joined"``;
    - ``components_per_frame``: the file is a trajectory with this many blocks to a link;
    - ``columns``: the x, y and z columns, by name or counted from 1, such as ``"2,3,4"``;
    - ``close``: close a curve with a straight edge even if it looks open or broken;
    - ``roles``: what other columns are, such as ``"strand=component,5=ignore"``;
    - ``box``, ``beads``: a periodic box, and the points of each chain, if the file does not say;
    - ``chain``: the chains of a PDB or mmCIF file, such as ``"A"``;
    - ``topology``: the file that says how the atoms of a trajectory are joined;
    - ``table``: whose names a file of names holds.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "square.csv")
    ...     _ = path.write_text("x,y,z\\n0,0,0\\n2,0,0\\n2,2,0\\n0,2,0\\n")
    ...     yb.read(path)
    <GridLink: 1 component, 8 edges>
    """
    return _grid_link(only_record(records(**locals())))


def read_all(
    path: PathLike,
    format: str | None = None,
    *,
    blocks: str | None = None,
    components_per_frame: int | None = None,
    columns: Columns = None,
    close: bool = False,
    roles: str | Mapping[Any, str] | None = None,
    box: Any = None,
    beads: int | None = None,
    chain: str | None = None,
    topology: PathLike | None = None,
    table: str | None = None,
) -> Iterator[GridLink]:
    """The links in a file, read one at a time. The options are those of :func:`read`.

    A bad frame or row raises its error when it is reached, and ``next`` then goes on after it.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "knots.txt")
    ...     _ = path.write_text("ENWS\\nDDDEENUUWSSDWWNNEESEUUWW\\n")
    ...     [knot.v2() for knot in yb.read_all(path)]
    [0, 1]
    """
    return map(_grid_link, records(**locals()))


def read_curves(
    path: PathLike,
    format: str | None = None,
    *,
    blocks: str | None = None,
    components_per_frame: int | None = None,
    columns: Columns = None,
    close: bool = False,
    roles: str | Mapping[Any, str] | None = None,
    box: Any = None,
    beads: int | None = None,
    chain: str | None = None,
    topology: PathLike | None = None,
    table: str | None = None,
) -> Iterator[Curves]:
    """The frames of a file as :class:`Curves`, with the file's own points, open or closed.

    They are in order, grouped and unwrapped as the file states, and keep its box and its names.
    A protein file gives each chain of each model, with ``.residues``. ``path`` may also be an
    MDAnalysis ``Universe`` or ``AtomGroup``.
    The options are those of :func:`read`, and errors are as in :func:`read_all`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "triangle.csv")
    ...     _ = path.write_text("id,x,y,z\\n2,0.5,0,0\\n1,0,0,0\\n3,0,0.5,0.5\\n")
    ...     [curves.components[0].tolist() for curves in yb.read_curves(path)]
    [[[0.0, 0.0, 0.0], [0.5, 0.0, 0.0], [0.0, 0.5, 0.5]]]
    """
    return map(operator.methodcaller("curves"), records(**locals()))


def write(link: Any, path: PathLike, format: str | None = None) -> None:
    """Write anything link-like in the ``format`` given, or the one that the extension names.

    The formats are ``xyz`` (.txt, .xyz, .dat), ``csv``, ``words``, ``vect``, ``obj``, ``json``,
    ``jsonl``, ``pd``, ``dt``, ``braid`` and ``npz``. Real curves go on the lattice first.
    A further ``.gz`` compresses a text format. An existing file is
    replaced, but only once the new one is complete.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "hopf.vect")
    ...     yb.write(yb.torus_link(2, 2), path)
    ...     yb.read(path) == yb.torus_link(2, 2)
    True
    """
    from ..curves.curves import Curves
    from .writing import write_links

    is_curves = isinstance(link, Curves)
    write_links([(link, link.name if is_curves else None)], _name(path), format, many=False)


def records(
    path: PathLike, format: str | None = None, **options: Any
) -> Generator[Record, None, None]:
    """A file cut into its links, not yet validated; there is always at least one record.

    A bad option or a missing file raises at once. A fault in the content becomes a record whose
    ``source()`` raises.
    """
    from .formats.md import all_frames, is_universe
    from .reading import read_records

    choice(format, "format", READ_FORMATS)
    settings = settings_of(**options)
    if is_universe(path):
        return all_frames(path, settings)
    name = _name(path)
    if Path(name) != STANDARD_INPUT:
        os.stat(name)
    return read_records(name, format, settings)


def as_curves(given: Any, closed: bool | None) -> Curves:
    """The curves of anything that has a shape. Bare points are ``closed``, or else judged."""
    from ..curves.curves import Curves
    from ..lattice.points import holds_points, is_data_frame
    from ..lattice.polygons import OnLattice
    from .assemble.closure import judged
    from .formats.data_frame import curves_of_data_frame
    from .formats.md import current_frame, is_universe

    if isinstance(given, (Curves, OnLattice)):
        return given if isinstance(given, Curves) else Curves(given)
    if is_universe(given):
        return current_frame(given).curves()
    if is_data_frame(given):
        curves = curves_of_data_frame(given, closed=False)
        return curves if closed is None else Curves(curves, closed)
    if isinstance(given, os.PathLike) or isinstance(given, str) and os.path.isfile(given):
        return only_record(records(given)).curves()
    if isinstance(given, str) or not holds_points(given):
        raise InputError(
            f"{quote(given)} is neither a curve in space nor a file; for a name or a diagram, "
            "to_grid gives it a shape"
        )
    curves = Curves(given, bool(closed))
    if closed is None:
        points, bounds, _ = curves._points
        return Curves(given, judged(points.astype(float), bounds).closed)
    return curves


def only_record(found: Generator[Record, None, None]) -> Record:
    """The record of a file that must hold one link."""
    with closing(found):
        first, second = next(found), next(found, None)
    if second is None:
        return first
    for record in (first, second):
        if record.unreadable:
            record.source()
    if first.line is None and first.item is None and first.label:
        raise InputError(
            f"{first.path} holds {first.label}, {second.label} and perhaps more; read them all "
            f"with read_curves, which takes for instance {spelled('chain', 'A')}"
        )
    raise InputError(
        f"{second.place()}: a second link starts here; read them all with read_all or read_curves, "
        f"or if the blocks of points are one link pass {spelled('blocks', 'components')}"
    )


def _name(path: Any) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)) or "\0" in os.fsdecode(path):
        raise InputError(f"expected the name of a file, not {quote(path)}")
    return os.fsdecode(path)


def _grid_link(record: Record) -> GridLink:
    from ..link import to_grid

    source = record.source()
    with record.blamed():
        return to_grid(source)
