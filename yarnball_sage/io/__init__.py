"""Reading and writing links. The modules that need NumPy are loaded on first use."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeAlias

from ..support.arguments import choice, quote
from ..support.errors import InputError
from .options import READ_FORMATS, settings_of, spelled

if TYPE_CHECKING:
    from collections.abc import Generator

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
) -> GridLink:
    """The one link in a file, whose ``format`` is found from its name and content if not given.

    Lattice data keeps its coordinates; other closed curves and PD codes are put on the lattice.
    An ambiguous file is refused, and the error names the option that settles it:

    - ``blocks``: blocks of points are ``"components"``, ``"frames"``, or to be ``"joined"``;
    - ``components_per_frame``: the file is a trajectory with this many blocks to a link;
    - ``columns``: the x, y and z columns, by name or counted from 1, such as ``"2,3,4"``;
    - ``close``: close a curve with a straight edge even if it looks open or broken.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "square.csv")
    ...     _ = path.write_text("x,y,z\\n0,0,0\\n2,0,0\\n2,2,0\\n0,2,0\\n")
    ...     yb.read(path)
    <GridLink: 1 component, 8 edges>
    """
    found = records(
        path,
        format,
        blocks=blocks,
        components_per_frame=components_per_frame,
        columns=columns,
        close=close,
    )
    with closing(found):
        first, second = next(found), next(found, None)
    if second is None:
        return _grid_link(first)
    for record in (first, second):
        if record.unreadable:
            record.source()
    raise InputError(
        f"{second.place()}: a second link starts here; read them all with read_all, or if the "
        f"blocks of points are one link pass {spelled('blocks', 'components')}"
    )


def read_all(
    path: PathLike,
    format: str | None = None,
    *,
    blocks: str | None = None,
    components_per_frame: int | None = None,
    columns: Columns = None,
    close: bool = False,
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
    found = records(
        path,
        format,
        blocks=blocks,
        components_per_frame=components_per_frame,
        columns=columns,
        close=close,
    )
    return map(_grid_link, found)


def write(link: Any, path: PathLike, format: str | None = None) -> None:
    """Write anything link-like in the ``format`` given, or the one that the extension names.

    The formats are ``xyz`` (.txt, .xyz, .dat), ``csv``, ``words``, ``vect``, ``obj``, ``json``,
    ``jsonl``, ``pd`` and ``npz``. A further ``.gz`` compresses a text format. An existing file is
    replaced, but only once the new one is complete.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "hopf.vect")
    ...     yb.write(yb.torus_link(2, 2), path)
    ...     yb.read(path) == yb.torus_link(2, 2)
    True
    """
    from .writing import write_links

    write_links([link], _name(path), format, many=False)


def records(
    path: PathLike,
    format: str | None = None,
    *,
    blocks: str | None = None,
    components_per_frame: int | None = None,
    columns: Columns = None,
    close: bool = False,
) -> Generator[Record, None, None]:
    """A file cut into its links, not yet validated; there is always at least one record.

    A bad option or a missing file raises at once. A fault in the content becomes a record whose
    ``source()`` raises.
    """
    from .reading import read_records

    name = _name(path)
    choice(format, "format", READ_FORMATS)
    settings = settings_of(blocks, components_per_frame, columns, close)
    os.stat(name)
    return read_records(name, format, settings)


def write_all(links: Iterable[Any], path: PathLike, format: str | None = None) -> None:
    """Like :func:`write`, for many links in a format that holds many."""
    from .writing import write_links

    write_links(links, _name(path), format, many=True)


def _name(path: Any) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)) or "\0" in os.fsdecode(path):
        raise InputError(f"expected the name of a file, not {quote(path)}")
    return os.fsdecode(path)


def _grid_link(record: Record) -> GridLink:
    from ..link import to_grid

    source = record.source()
    with record.blamed():
        return to_grid(source)
