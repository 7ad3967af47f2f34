"""Diagrams as text: a name or a code a line, and PD codes with a crossing a line."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ...adapters import names, snappy_codes
from ...adapters.notations import GAUSS, PREFIX, from_notation
from ...diagram.arrows import Arrows
from ...diagram.pd import from_pd
from ...dispatch.forms import Forms
from ...dispatch.source import Source
from ...support.errors import InputError
from ...support.jit import Array
from ..decode.cells import quoted, unquoted
from ..decode.text import Chunks, content_lines
from ..options import Settings
from ..record import Record

_LABELLED = re.compile(r'("(?:[^"]|""){0,999}"|[^\s#|"]{1,200}?)[:,;=]?\s+(?=[^\s#|])')


def _parts(line: str) -> tuple[str | None, str]:
    """The label and the link on a line. A name from a table is its own label."""
    line = line.rstrip(",; \t")
    found = _LABELLED.match(line)
    if found and not _is_code(line) and _is_code(line[found.end() :]):
        return unquoted(found[1]), line[found.end() :]
    line = unquoted(line)
    return (None if _is_code(line) or line[:1] in "[(X" else line), line


def _is_code(text: str) -> bool:
    return bool(PREFIX.match(text) or GAUSS.fullmatch(text))


def has_code(line: str) -> bool:
    """Whether a line holds a code that is no nested list of points or crossings."""
    link = _parts(line)[1]
    return _is_code(link) and link[:2].upper() != "PD"


def has_name(line: str) -> bool:
    return names.looks_like_a_name(_parts(line)[1])


def records(chunks: Chunks, settings: Settings) -> Iterator[Record]:
    started = False
    for at, line in content_lines(chunks):
        # Only above the first link can a line be a title.
        started = started or has_name(line) or any(mark in line for mark in "[(")
        if started := started or has_code(line):
            label, link = _parts(line)
            yield Record(at, label, names.named, (link, settings.table))


def link_of_rows(rows: Array) -> Arrows | None:
    """The diagram, if these are four labels a row, each used twice, and perhaps then a sign."""
    labels = rows[:, :4]
    if not ((labels % 1 == 0) & (np.abs(labels) < 2**53)).all() or (np.abs(rows[:, 4:]) != 1).any():
        return None
    if (np.unique(labels, return_counts=True)[1] != 2).any():
        return None
    code = labels.astype(np.int64)
    if rows.shape[1] == 4:
        return from_notation(code, "pd")  # type: ignore[return-value]
    arrows = from_pd(code, lambda crossing: int(rows[crossing, 4]))
    if sorted(arrows.sign[arrows.over].tolist()) != sorted(rows[:, 4].tolist()):
        raise InputError(
            "the signs in the fifth column are not those of the crossings, read anticlockwise "
            "from the incoming under-strand"
        )
    return arrows


def _line(name: str | None, code: str) -> Iterator[str]:
    yield f"{code}\n" if name is None else f"{quoted(name)} {code}\n"


def dump_dt(source: Source, number: int | None, name: str | None) -> Iterator[str]:
    return _line(name, snappy_codes.dt_code(Forms(source).small_diagram()))


def dump_braid(source: Source, number: int | None, name: str | None) -> Iterator[str]:
    return _line(name, snappy_codes.braid_word(Forms(source).small_diagram()))
