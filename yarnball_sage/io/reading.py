"""Opening a file, and running the reader of its format."""

from __future__ import annotations

import importlib
import io
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import Any

from ..support.errors import InputError
from ..support.files import STANDARD_INPUT
from .decode.text import chunks_of
from .options import FORMATS, Settings, format_by_extension
from .recognition import binary_format, text_format
from .record import Record, failed
from .stated import Stated
from .topology import topology_of


def read_records(
    path: str, format: str | None, settings: Settings
) -> Generator[Record, None, None]:
    """The records of a file. A fault that stops the reader becomes the last of them."""
    found = False
    piped = Path(path) == STANDARD_INPUT
    with open(0 if piped else path, "rb", closefd=not piped) as file:
        try:
            for record in _records(file, path, format, settings):
                found = True
                if settings.topology is not None and not record.unreadable:
                    arguments = (settings.topology, record.build, *record.arguments)
                    record = record._replace(build=_joined, arguments=arguments)
                yield record._replace(path=path, settings=settings)
            if not found:
                raise InputError(
                    "the file holds no link: found no points, direction words, names or codes"
                )
        except InputError as error:
            yield failed(error)._replace(path=path)


def _joined(topology: str, build: Callable[..., Any], *arguments: Any) -> Stated:
    frame = build(*arguments)
    if not isinstance(frame, Stated):
        raise InputError("topology= (--topology) goes with points, and this is a name or a code")
    return topology_of(topology).applied_to(frame)


def _records(
    file: io.BufferedReader, path: str, format: str | None, settings: Settings
) -> Iterator[Record]:
    start = file.peek(16)[:16]
    format = format or binary_format(start)
    named = format_by_extension(path)
    if format is None and named not in ("xyz", "csv"):  # Those extensions are used for anything.
        format = named
    content: Any = (path, start) if format == "md" else file
    if format not in ("npy", "npz", "md"):
        content = chunks_of(file)
        if format in (None, "csv", "words", "pd"):
            recognised, content = text_format(content, settings)
            format = recognised if format is None or recognised == "table" else format
    if settings.chains and format not in ("pdb", "mmcif"):
        raise InputError("chain= (--chain) goes with PDB and mmCIF files, and this is neither")
    module = importlib.import_module(f".formats.{FORMATS[format or 'xyz'].module}", __package__)
    yield from module.records(content, settings)
