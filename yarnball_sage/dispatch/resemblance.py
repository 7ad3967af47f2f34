"""What something that is no link looks like, for the error that refuses it."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Mapping
from typing import Any

_LINKS = (
    "give a GridLink, Curves or points, a name, a PD or Gauss code, a path, or a link of SnapPy, "
    "Sage or Regina"
)


def resemblance(value: Any) -> str | None:
    """What to say of a value that is not a list of points; ``None`` if it is meant as a PD code."""
    if isinstance(value, Mapping):
        return "it is a mapping; pass its list of points, or of components"
    listed = isinstance(value, (list, tuple)) or hasattr(value, "nrows")
    if not listed and getattr(value, "ndim", 0) == 0:
        return _LINKS
    rows = list(value)
    if rows and all(isinstance(row, numbers.Number) for row in rows):
        return _of_numbers(rows)
    if rows and all(isinstance(row, str) for row in rows):
        return "it looks like several names; join them with ' | ', or pass them to run_ensemble"
    sized = [row for row in rows if hasattr(row, "__len__")]
    widths, entries = {len(row) for row in sized}, [x for row in sized for x in row]
    whole = all(isinstance(x, numbers.Integral) for x in entries)
    if whole and 0 not in entries and entries and sorted(entries) == sorted(-x for x in entries):
        if widths != {4} or len(set(entries)) == len(entries):
            return "it looks like a Gauss code; pass it to to_grid with notation='gauss'"
    elif widths == {2}:
        return "it looks like points in a plane; add z, or for an arc presentation notation='arc'"
    elif widths == {3}:
        return (
            "if these are points, pass them to Curves; in a PD code, crossing 0 would have three "
            "labels where we expected four"
        )
    if not rows or (4 in widths and (len(rows) < 4 or _pair_up(entries))):
        return None
    if len(sized) < len(rows) or not all(isinstance(x, numbers.Number) for x in entries):
        return _LINKS
    sizes = " or ".join(map(str, sorted(widths)[:3]))
    return f"it looks like points with {sizes} columns; keep just x, y and z"


def _pair_up(entries: list[Any]) -> bool:
    """Whether most of them come just twice, as the labels of a PD code do."""
    uses = Counter(map(str, entries))
    return 2 * sum(count == 2 for count in uses.values()) >= len(uses)


def _of_numbers(row: list[Any]) -> str:
    if not all(isinstance(x, numbers.Integral) for x in row):
        return "it looks like coordinates in one row; reshape them to (n, 3)"
    if sorted(row) == sorted(-x for x in row) and len(set(row)) == len(row):
        kind, notation = "a Gauss code", "gauss"
    elif sorted(map(abs, row)) == list(range(2, 2 * len(row) + 1, 2)):
        kind, notation = "a DT code", "dt"
    else:
        kind, notation = "a braid word", "braid"
    return f"it looks like {kind}; pass it to to_grid with notation={notation!r}"
