"""The Gauss diagram, with an arrow from the over-strand to the under-strand of each crossing.

A knot is a circle. The components of a link share the circle, and each returns to its base point
along an outer arc, so that no arrow has to cross a component.
"""

from __future__ import annotations

import numpy as np

from ..diagram.arrows import Arrows
from ..support.jit import Array
from .sketch import INK, Fill, Label, Sketch, Stroke, arrowheads, component_colour

SIGN_COLOURS = {1: INK, -1: "#c2452d"}

_SMALLEST_LABEL = 0.044
"""Crossings are numbered if there is room for text of this size: up to 30 in a knot."""

_MOST_HEADS = 300
"""The most crossings that get arrowheads."""

_BAND = 0.2
"""The distance from the circle to the outer arcs, for a few components."""


def gauss_sketch(arrows: Arrows) -> Sketch:
    """Each component runs anticlockwise along the unit circle from a dot at its base point."""
    count, is_link = arrows.crossing_count, arrows.component_count > 1
    band = min(_BAND, 1.5 / arrows.component_count)
    spans = _spans(arrows, 1.4 * band if is_link else 0)
    components, sizes = arrows.end_components(), np.diff(arrows.offsets)
    shares = (np.arange(2 * count, dtype=np.int64) - arrows.offsets[components] + 0.5) / sizes[
        components
    ]
    angles = spans[components, 0] + shares * (spans[:, 1] - spans[:, 0])[components]
    reach = np.full(2, 1.07 + band)
    size = min(0.1, 1.7 / (count + 8), band / (2.2 if count < 10 else 3) if is_link else 1)
    sketch = Sketch([], -reach, reach, max(size, _SMALLEST_LABEL) / 2.6)
    _add_arrows(sketch, arrows, _on_circle(angles))
    for c, (begin, end) in enumerate(spans):
        _add_component(sketch, begin, end, band if is_link else 0, component_colour(c))
    if size >= _SMALLEST_LABEL:
        margins = band / 2 if is_link else 0.03 + size * np.array([1.3, 0.8])
        places = _on_circle(angles) * (1 + margins)
        columns = places, arrows.crossing_numbers(), arrows.over, arrows.sign.tolist()
        for at, number, over, sign in zip(*columns, strict=True):
            text = f"{number + 1}{('+' if sign > 0 else '−') if over else ''}"
            sketch.marks.append(Label(at, text, SIGN_COLOURS[sign], size))
    return sketch


def _on_circle(angles: Array) -> Array:
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def _spans(arrows: Arrows, gap: float) -> Array:
    """The first and last angle of each component, starting from the top."""
    weights = np.diff(arrows.offsets) + 1
    widths = weights / weights.sum() * (2 * np.pi - gap * len(weights))
    ends = np.pi / 2 - gap / 2 + np.cumsum(widths + gap)
    return np.stack([ends - widths, ends], axis=1)


def _add_arrows(sketch: Sketch, arrows: Arrows, points: Array) -> None:
    """Short arrows bow inwards, clear of the circle; diameters are straight."""
    count = arrows.crossing_count
    width = min(0.012, 0.05 / (count + 1) ** 0.5, 0.6 / (count + 1) ** 0.9)
    head = min(0.09, 0.36 / (count + 1) ** 0.5) if count <= _MOST_HEADS else 0
    for sign, colour in SIGN_COLOURS.items():
        overs = np.flatnonzero(arrows.over & (arrows.sign == sign))
        tails, tips = points[overs], points[arrows.partner[overs]]
        middles = (tails + tips) / 2
        squares = (middles**2).sum(axis=1, keepdims=True)
        bends = middles * np.maximum(0.72 * squares, 1 - 2 * head - 2 * np.sqrt(1 - squares))
        heading = (tips - bends) / np.linalg.norm(tips - bends, axis=1, keepdims=True)
        stops = tips - 0.7 * head * heading
        t = np.linspace(0, 1, 21)[:, None, None]
        curves = (1 - t) ** 2 * tails + 2 * t * (1 - t) * bends + t**2 * stops
        sketch.marks.append(Stroke(curves.swapaxes(0, 1), colour, width))
        if head:
            sketch.marks.append(Fill(arrowheads(tips, heading, head), colour))


def _add_component(sketch: Sketch, begin: float, end: float, band: float, colour: str) -> None:
    """A circle, or an arc and its way back, with a base point and an arrowhead."""
    width = min(0.022, band / 8) if band else 0.022
    arc = _on_circle(np.linspace(begin, end, 4 + int(20 * (end - begin))))
    if band:
        turn = np.linspace(0, np.pi, 12)
        out = (1 + band / 2) * arc[-1] - band / 2 * _on_circle(end - turn)
        home = (1 + band / 2) * arc[0] + band / 2 * _on_circle(begin - turn)
        way_back = np.vstack([out, (1 + band) * arc[::-1], home])
        sketch.marks.append(Stroke(way_back[None], colour, width / 2))
    sketch.marks.append(Stroke(arc[None], colour, width))
    dot = arc[0] + 1.5 * width * _on_circle(np.linspace(0, 2 * np.pi, 24))
    sketch.marks.append(Fill(dot[None], colour))
    ahead = np.array([-2.25, 2.25]) * (-width if band else width)
    ends = (1 + band) * _on_circle((begin + end) / 2 + ahead)
    sketch.marks.append(Fill(arrowheads(ends[1:], ends[1:] - ends[:1], 4.5 * width), colour))
