"""Sketches and images on matplotlib's figures."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from ..support.arguments import quote
from ..support.errors import InputError
from ..support.files import replacing
from ..support.jit import Array
from .sketch import Fill, Label, Sketch, Stroke

_INCHES, _MOST_INCHES, _INCHES_PER_DETAIL = 5.0, 14.0, 0.05
_DPI = 200


class _Strands(Line2D):
    """Lines whose width is in data units, so that gaps stay open however the axes are resized."""

    def __init__(self, stroke: Stroke) -> None:
        breaks = np.full((len(stroke.lines), 1, 2), np.nan)
        x, y = np.concatenate([stroke.lines, breaks], axis=1).reshape(-1, 2).T
        super().__init__(x, y, color=stroke.colour, linestyle="-", marker="", snap=False)
        self.set(solid_capstyle="round", solid_joinstyle="round")
        self._data_width = stroke.width

    def draw(self, renderer: Any) -> None:
        start, end = self.get_transform().transform([(0, 0), (self._data_width, 0)])
        self.set_linewidth(abs(end[0] - start[0]) / renderer.points_to_pixels(1))
        super().draw(renderer)


def show(picture: Sketch | Array, path: Path | None, ax: Any) -> Figure:
    """Draw on ``ax`` or a new figure, and save that to ``path`` if there is one."""
    axes = axes_for(ax, _inches(picture), (0.02, 0.02, 0.96, 0.96), on_screen=path is None)
    if isinstance(picture, Sketch):
        _draw_sketch(picture, axes)
    else:
        axes.imshow(picture, origin="lower", interpolation="antialiased")
    axes.set_aspect("equal")
    axes.set_axis_off()
    return finished(axes, path, is_new=ax is None)


def finished(axes: Axes, path: Path | None, is_new: bool) -> Figure:
    """The figure, saved to ``path``, or else shown if it is new and there is a prompt."""
    figure = axes.figure.figure  # Through a subfigure, if there is one.
    if path is not None:
        with replacing(path) as temporary:
            figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=_DPI)
    elif is_new and hasattr(sys, "ps1") and figure.canvas.required_interactive_framework:
        figure.show()
    return figure


def _inches(picture: Sketch | Array) -> tuple[float, float]:
    if isinstance(picture, Sketch):
        sides = picture.high - picture.low
        inches = np.clip(picture.details_across * _INCHES_PER_DETAIL, _INCHES, _MOST_INCHES)
    else:
        sides, inches = np.array(picture.shape[1::-1]), _INCHES
    width, height = np.maximum(sides / sides.max() * inches, 0.5)
    return width, height


def axes_for(ax: Any, inches: tuple[float, float], place: Any, on_screen: bool) -> Axes:
    """``ax``, or else axes at this place in a new figure."""
    if ax is not None:
        if not (isinstance(ax, Axes) and ax.name == "rectilinear"):
            raise InputError(f"ax must be plain 2D matplotlib axes, not {quote(ax)}")
        return ax
    if not on_screen:
        return Figure(inches).add_axes(place)
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=inches)
    if "inline" in pyplot.get_backend():  # A notebook would show it as open, and as returned.
        pyplot.close(figure)
    return figure.add_axes(place)


def _draw_sketch(sketch: Sketch, axes: Axes) -> None:
    for mark in sketch.marks:
        artist: Any
        if isinstance(mark, Stroke):
            artist = _Strands(mark)
        elif isinstance(mark, Fill):
            artist = PolyCollection(list(mark.corners), facecolors=mark.colour, linewidths=0)
        else:
            artist = _lettering(mark)
        axes.add_artist(artist).set_zorder(2)
    axes.set(xlim=(sketch.low[0], sketch.high[0]), ylim=(sketch.low[1], sketch.high[1]))


def _lettering(label: Label) -> PathPatch:
    """Text as outlines, which scale with the drawing."""
    outline = TextPath((0, 0), label.text, size=1)
    centre = outline.get_extents().get_points().mean(axis=0)
    place = Affine2D().translate(*-centre).scale(label.size).translate(*label.at)
    return PathPatch(place.transform_path(outline), facecolor=label.colour, linewidth=0)
