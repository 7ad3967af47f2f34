"""Opening a file, and running the reader of its format."""

from __future__ import annotations

import importlib
import io
from collections.abc import Generator, Iterator
from pathlib import Path

from ..support.errors import InputError
from ..support.files import STANDARD_INPUT
from .decode.text import Chunks, chunks_of
from .options import FORMATS, Settings, format_by_extension
from .recognition import binary_format, text_format
from .record import Record, failed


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
                yield record._replace(path=path, settings=settings)
            if not found:
                raise InputError(
                    "the file holds no link: found no points, direction words, names or codes"
                )
        except InputError as error:
            yield failed(error)._replace(path=path)


def _records(
    file: io.BufferedReader, path: str, format: str | None, settings: Settings
) -> Iterator[Record]:
    format = format or binary_format(file.peek(16)[:16])
    named = format_by_extension(path)
    if format is None and named not in ("xyz", "csv"):  # Those extensions are used for anything.
        format = named
    content: Chunks | io.BufferedReader = file
    if format not in ("npy", "npz"):
        content = chunks_of(file)
        if format in (None, "csv", "words", "pd"):
            recognised, content = text_format(content, settings)
            format = recognised if format is None or recognised == "table" else format
    module = importlib.import_module(f".formats.{FORMATS[format or 'xyz'].module}", __package__)
    yield from module.records(content, settings)
