"""PD codes. They are nested lists, so the reader is the one for lists."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..diagram.pd import check_pd_size, to_pd
from ..dispatch.forms import Forms
from ..dispatch.source import Source
from .cells import formatted
from .lists import records

__all__ = ["dump", "records"]


def dump(source: Source, number: int | None) -> Iterator[str]:
    """A code a line, as a list that Python, JSON, SnapPy, Sage and Regina all take."""
    drawn = Forms(source).drawn
    check_pd_size(drawn.crossing_count)
    first, *rest = to_pd(drawn.diagram)
    yield f"[{list(first)}"
    yield from formatted(", [%d, %d, %d, %d]", np.array(rest))
    yield "]\n"
