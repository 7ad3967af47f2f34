"""A diagram as a short code that can be hashed, and that forgets where a knot's base point is."""

from __future__ import annotations

import itertools
from typing import TypeAlias

import numpy as np

from .arrows import Arrows

Code: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]
"""For each end, how far ahead its partner is, its level and its sign; and the offsets."""


def code_of(arrows: Arrows) -> Code:
    """For a knot, the least code over all base points, seen from above and from below."""
    size = len(arrows.partner)
    columns = zip(arrows.partner.tolist(), arrows.over.tolist(), arrows.sign.tolist(), strict=True)
    ends = tuple(
        (partner - end) % size * 4 + 2 * over + (sign > 0)
        for end, (partner, over, sign) in enumerate(columns)
    )
    if arrows.component_count == 1:
        views = (ends, tuple(end ^ 2 for end in ends))
        ends = min((view[i:] + view[:i] for view in views for i in range(size)), default=())
    return ends, tuple(arrows.offsets.tolist())


def diagram_of(code: Code) -> Arrows:
    """The diagram that has this code."""
    ends, offsets = (np.array(part, np.int64) for part in code)
    partner = (np.arange(len(ends), dtype=np.int64) + (ends >> 2)) % max(1, len(ends))
    sign = (2 * (ends & 1) - 1).astype(np.int8)
    return Arrows(partner.astype(np.int32), ends & 2 > 0, sign, offsets)


def codes_of(arrows: Arrows) -> set[Code]:
    """The code of a small diagram from every choice of base points, from above and from below."""
    ends = [arrows.ends_of(c) for c in range(arrows.component_count)]
    return {
        code_of(view.restricted([np.roll(*pair) for pair in zip(ends, shifts, strict=True)]))
        for view in (arrows, arrows._replace(over=~arrows.over))
        for shifts in itertools.product(*(range(len(part) or 1) for part in ends))
    }
