"""KnotInfo's knots and LinkInfo's links, from the optional package ``database_knotinfo``."""

from __future__ import annotations

import functools
import re
from typing import NamedTuple

from ..support.errors import MissingDependencyError

OWN_NAME = re.compile(r"[0-9]{1,2}[an]_[0-9]{1,9}|L[0-9]{1,2}[an][0-9]{1,9}\{[01, ]{1,20}\}")
"""The names that SnapPy does not have."""


class _Table(NamedTuple):
    codes: dict[str, str]
    """The PD code of each name, in the table's order."""
    by_dt_name: dict[str, str]
    """``8n3`` is ``8_19``."""


@functools.cache
def _table(links: bool) -> _Table:
    """The little that we use of a table, which takes seconds and hundreds of megabytes to load."""
    try:
        import database_knotinfo
    except ImportError as error:
        raise MissingDependencyError(
            "KnotInfo's and LinkInfo's names need the package database_knotinfo; install it with "
            "pip install database_knotinfo"
        ) from error
    rows = database_knotinfo.link_list(proper_links=links)[1:]  # Row 0 holds the headings.
    if links:
        return _Table({row["name"]: row["pd_notation_vector"] for row in rows}, {})
    codes = {row["name"]: row["pd_notation"] for row in rows if row["pd_notation"]}
    return _Table(codes, {row["dt_name"].replace("_", ""): row["name"] for row in rows[1:]})


def names(links: bool) -> list[str]:
    """Every name with crossings, in the table's order."""
    return list(_table(links).codes)


def pd_text(name: str) -> str | None:
    """The PD code of a name as the table prints it. A knot may also be given by its DT name."""
    codes, by_dt_name = _table(name.startswith("L"))
    name = name.replace(" ", "")
    return codes.get(by_dt_name.get(name.removeprefix("K").replace("_", ""), name))


def spellings(name: str) -> list[str]:
    """The table's names for one of SnapPy's, up to mirroring; a link has one an orientation."""
    if name.startswith("L"):
        return [own for own in _table(True).codes if own.startswith(name + "{")]
    if name.startswith("10_"):  # SnapPy swaps two knots, and lists the Perko pair twice.
        number = int(name[3:])
        name = f"10_{ ({83: 86, 86: 83}.get(number, number - (number > 161))) }"
    codes, by_dt_name = _table(False)
    name = by_dt_name.get(name.removeprefix("K"), name)
    return [name] if name in codes else []
