"""What a format hands on: the points of one frame, and what the file states about them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from ..lattice.polygons import offsets_of
from ..support.jit import Array

Item = TypeVar("Item")


@dataclass
class Stated:
    """Points in the order of the file. A fact that it does not state is ``None`` or empty."""

    points: Array
    """Shape (n, 3)."""
    line: Callable[[int], int | None] = lambda row: None
    """The line on which a row stands."""
    starts: Sequence[int] | Array = ()
    """The rows, after the first, at which a block starts."""
    blanks: Sequence[int] | Array = ()
    """Those at which one starts only by virtue of a blank line."""
    one_link: bool = False
    """Whether the blocks are known to be components, and so are not frames."""
    closed: Sequence[bool] | None = None
    """For each block."""
    ids: Array | None = None
    """Numbers that give the order along each curve."""
    groups: Array | None = None
    """The name or number of each row's molecule."""
    bonds: Array | None = None
    """Pairs of rows. They give the curves, each in the direction of most of its bonds."""
    box: Array | None = None
    images: Array | None = None
    """The boxes to add to each point; zeros if the file says that its points are unwrapped."""
    unknown: dict[str, Array] = field(default_factory=dict)
    """The columns whose meaning is not known."""

    @classmethod
    def of_blocks(cls, blocks: Sequence[Array], one_link: bool) -> Stated:
        """From an (n, 3) array for each block."""
        points = np.concatenate(blocks) if len(blocks) else np.empty((0, 3))
        return cls(points, starts=offsets_of(list(map(len, blocks)))[1:-1], one_link=one_link)


def in_frames(blocks: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """``blocks`` in groups of ``size``; the last may be short."""
    blocks = iter(blocks)
    while frame := list(itertools.islice(blocks, min(size, 2**31))):
        yield frame
