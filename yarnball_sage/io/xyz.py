"""A point a line: plain ``x y z``, tables with a header, counted frames and chemical XYZ."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ..dispatch.forms import Forms
from ..dispatch.source import Source
from ..support.jit import Array
from .blocks import frame_period
from .cells import formatted
from .columns import FRAME_NAMES, Header, header_of
from .frame import link_of_frame
from .options import Settings
from .pieces import Kind, Piece, grouped_rows, pieces_of
from .record import Record, check_size
from .rows import column_cells
from .text import Chunks

# The header that pandas gives unnamed columns. Without its index, only decimals give it away.
_NUMBERED_COLUMNS = re.compile(r",0,1,2\n|0,1,2\n(?=[^\n]*\.)")


class _Frames:
    """Collects pieces, and hands over a record whenever a frame ends."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.header: Header | None = None
        self.counted = self.started = False
        self.marks = 0
        """Lines that have announced a frame. One alone might be a title."""
        self.pieces: list[Piece] = []
        self.label: str | None = None
        self.line: int | None = None
        self.size = self.blocks = 0
        self.in_block = False

    def add(self, piece: Piece) -> Iterator[Record]:
        piece = self._in_context(piece)
        if piece.rows and self.header and (column := self._frame_column(self.header)) is not None:
            keys = column_cells(piece.text[:-1].split("\n"), self.header.separator, column)
            self.marks = 2
            for key, rows in grouped_rows(piece, keys):
                if key and key != self.label:
                    yield from self.finish()
                    self.label = key
                self._keep(rows)
            return
        self.marks += piece.kind is Kind.FRAME
        if self._ends_frame(piece):
            yield from self.finish()
        self._keep(piece)

    def finish(self) -> Iterator[Record]:
        if self.line is not None:
            framed = self.marks > 1 or (self.counted and not self.marks)
            arguments = (self.pieces, self.header, self.settings, framed)
            yield Record(self.line, self.label, link_of_frame, arguments)
        self.pieces, self.line, self.size, self.blocks, self.in_block = [], None, 0, 0, False

    @staticmethod
    def _frame_column(header: Header) -> int | None:
        return next((c for c, name in enumerate(header.names) if name in FRAME_NAMES), None)

    def _in_context(self, piece: Piece) -> Piece:
        """The piece as what came before it shows it to be."""
        kind = piece.kind
        if kind is Kind.ROWS:
            names = None if self.started else _NUMBERED_COLUMNS.match(piece.text)
            if names and piece.rows > 1 and self.header is None:
                return Piece(kind, piece.line + 1, piece.text[names.end() :], piece.rows - 1)
            return piece
        if self.pieces and self.pieces[-1].kind is Kind.COUNT:
            if not self.started:
                self._take_header(piece)
            return piece._replace(kind=Kind.NOTE)
        if kind in (Kind.PROSE, Kind.COMMENT) and self._take_header(piece):
            return piece._replace(kind=Kind.BLANK)
        if kind is Kind.COUNT:
            self.counted = self.counted or not self.started
            return piece if self.counted else piece._replace(kind=Kind.BROKEN)
        return piece

    def _take_header(self, piece: Piece) -> bool:
        """Note the names that a line gives the columns, and say whether it is a header proper."""
        comment = piece.kind is Kind.COMMENT
        if self.started and (comment or self.header is None):
            return False
        header = header_of(piece.text, self.settings)
        if header is None:
            return False
        if not self.started and (self.header is None or self.header.is_comment or not comment):
            self.header = header
        elif self.started and header != self.header:
            self.pieces.append(piece._replace(kind=Kind.BROKEN))
        return not comment

    def _ends_frame(self, piece: Piece) -> bool:
        if piece.kind is Kind.FRAME:
            return True
        size = self.settings.per_frame
        if self.counted and not self.marks and self.settings.blocks != "components":
            size = size or 1
        opens_block = piece.kind is Kind.COUNT if self.counted else piece.rows and not self.in_block
        return bool(opens_block and size and self.blocks >= size)

    def _keep(self, piece: Piece) -> None:
        if self.counted:
            self.blocks += piece.kind is Kind.COUNT
        elif piece.kind is not Kind.COMMENT:
            self.blocks += bool(piece.rows) and not self.in_block
            self.in_block = bool(piece.rows)
        if self.line is None and piece.kind in (Kind.ROWS, Kind.COUNT, Kind.BROKEN):
            self.line = piece.line
        self.started = self.started or bool(piece.rows)
        self.pieces.append(piece)
        self.size += len(piece.text) + 100  # A piece costs memory even if it is a blank line.
        check_size(self.size)


def records(chunks: Chunks, settings: Settings) -> Iterator[Record]:
    frames = _Frames(settings)
    for piece in pieces_of(chunks):
        yield from frames.add(piece)
    yield from frames.finish()


def components_of(source: Source) -> list[Array]:
    """Every vertex of each component."""
    polygons = Forms(source).grid
    return np.split(polygons.vertices(), polygons.offsets[1:-1])


def dump(source: Source, number: int | None) -> Iterator[str]:
    """Plain rows. Comments name the components only where a reader could mistake them."""
    parts = components_of(source)
    gaps = np.array([part[0] for part in parts])[1:] - np.array([part[-1] for part in parts])[:-1]
    mistakable = frame_period(parts) is not None or (np.abs(gaps).sum(axis=1) == 1).any()
    if number is not None:
        yield "\n" * (number > 0) + f"# link {number}\n"
    for index, part in enumerate(parts):
        yield "\n" * (index > 0) + (f"# component {index}\n" if mistakable else "")
        yield from formatted("%d %d %d\n", part)


def dump_csv(source: Source, number: int | None) -> Iterator[str]:
    if not number:
        yield ("" if number is None else "link,") + "component,x,y,z\n"
    link = "" if number is None else f"{number},"
    for index, part in enumerate(components_of(source)):
        yield from formatted(f"{link}{index},%d,%d,%d\n", part)
