"""One link of a file, cut out but not yet validated, and errors that know their line."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from ..support.errors import InputError, TooLargeError

if TYPE_CHECKING:
    from ..dispatch.source import Source

MAX_LINK_BYTES = 2**30
"""The most that one link may take in a file, after decompression."""


class LineError(InputError):
    """A fault on a known line. :meth:`Record.source` puts the file and the line in its message."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def check_size(size: int) -> None:
    if size > MAX_LINK_BYTES:
        raise TooLargeError(f"one link takes over {MAX_LINK_BYTES:,} bytes, which is the limit")


class Record(NamedTuple):
    """What a reader found for one link. It pickles, so a worker can do the costly part."""

    line: int | None
    """Where the link starts, counted from 1; None in a binary file."""
    label: str | None
    """The link's name in the file."""
    build: Callable[..., Source]
    arguments: tuple[Any, ...]
    item: int | None = None
    """Which link this is, counted from 0, where the line does not tell."""
    path: str = ""

    @property
    def unreadable(self) -> bool:
        """Whether the reader already knows that :meth:`source` will raise."""
        return self.build is _fail

    def place(self, line: int | None = None) -> str:
        line = line or self.line
        place = self.path if line is None else f"{self.path}, line {line}"
        return place if self.item is None else f"{place}, item {self.item}"

    def source(self) -> Source:
        """The validated link, or an error that names the file and the line."""
        with self.blamed():
            return self.build(*self.arguments)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put the file and the line in an error that is raised within."""
        try:
            yield
        except InputError as error:
            kind = TooLargeError if isinstance(error, TooLargeError) else InputError
            raise kind(f"{self.place(getattr(error, 'line', None))}: {error}") from None


def failed(error: InputError, line: int | None = None, label: str | None = None) -> Record:
    """The record of something that could not be read."""
    too_large = isinstance(error, TooLargeError)
    return Record(getattr(error, "line", None) or line, label, _fail, (str(error), too_large))


def _fail(message: str, too_large: bool) -> NoReturn:
    raise (TooLargeError if too_large else InputError)(message)
