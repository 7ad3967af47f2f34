"""The map of a chain's subchains, on matplotlib's axes."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..support.jit import Array
from .sketch import component_colour

_UNKNOTTED, _OTHERS = "#ececec", "#555555"
_MOST_TYPES = 7


def draw_map(
    codes: Array, names: Sequence[str | None], residues: Sequence[int | str] | None, axes: Axes
) -> None:
    """The first point runs across and the last down, so the whole chain is at the lower left."""
    size, counts = len(codes), np.bincount(codes.ravel(), minlength=len(names))
    ranked = [code for code in np.argsort(-counts, kind="stable").tolist() if code]
    colours = [_UNKNOTTED] + [_OTHERS] * (len(names) - 1)
    legend = {"unknot": _UNKNOTTED}
    for rank, code in enumerate(ranked[:_MOST_TYPES]):
        legend[_typeset(names[code])] = colours[code] = component_colour(rank)
    if len(ranked) > _MOST_TYPES:
        legend["others"] = _OTHERS
    shown = np.ma.masked_where(~np.tri(size, dtype=bool), codes.T)
    limits = {"vmin": -0.5, "vmax": len(names) - 0.5}
    axes.imshow(shown, cmap=ListedColormap(colours), interpolation="none", **limits)  # type: ignore[arg-type]
    labels: Sequence[int | str] = range(size) if residues is None else residues
    for axis, end in ((axes.xaxis, "First"), (axes.yaxis, "Last")):
        axis.set_label_text(f"{end} {'point' if residues is None else 'residue'}")
        axis.set_major_locator(MaxNLocator(8, integer=True))
        axis.set_major_formatter(
            FuncFormatter(lambda at, _: str(labels[int(at)]) if 0 <= at < size else "")
        )
    axes.spines[["top", "right"]].set_visible(False)
    patches = [Patch(color=colour, label=label) for label, colour in legend.items()]
    axes.legend(handles=patches, loc="upper right", frameon=False)


def _typeset(name: str | None) -> str:
    return re.sub(r"(\d+)_(\d+)", r"$\1_{\2}$", name or "unnamed")
