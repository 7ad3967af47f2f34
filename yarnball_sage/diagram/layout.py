"""From a planar diagram to the lattice.

A connected piece of the diagram is drawn from the bottom up. Its loose edges are vertical tracks
at height 0, kept in a list from left to right. A crossing is a bar laid over or under one track,
whose ends become two new tracks; neighbouring tracks that are the two halves of one edge are
joined. In a planar diagram this always closes up. Tracks and bars are then packed as tightly as
their order allows.

spherogram's orthogonal layout is not used: it cannot draw split diagrams, and it is too slow for
whole tables and for diagrams of many thousand crossings.
"""

from __future__ import annotations

from collections import deque
from graphlib import TopologicalSorter

import numpy as np

from ..lattice.polygons import Polygons, through_corners
from ..lattice.validation import self_avoiding
from .arrows import Arrows
from .planar import dart_maps

_NONE = -1


class _Drawing:
    """The tracks and rows of a diagram, and the corners on the way out of each dart."""

    def __init__(self, arrows: Arrows) -> None:
        self.turn, self.across = (part.tolist() for part in dart_maps(arrows))
        self.over = arrows.over.tolist()
        self.placed = [False] * len(self.over)
        self.corners: list[list[tuple[int, int, int]]] = [[] for _ in self.turn]  # track, row, z
        self.target: list[int] = []  # The dart that each track is heading for.
        self.left: list[int] = []
        self.right: list[int] = []
        self.left_of: dict[int, list[int]] = {}  # Tracks that must end up to the left of each.
        self.rows: list[tuple[int, int]] = []  # The tracks between which each row runs.
        rightmost: list[int] = []
        for end in range(len(self.over)):
            if not self.placed[end]:
                first = len(self.target)
                self._draw_piece(2 * end)
                for track in range(first, len(self.target)):  # Pieces stand side by side.
                    self.left_of[track] += rightmost
                rightmost = [self._new_track(_NONE)]
                self.left_of[rightmost[0]] += range(first, rightmost[0])

    def _new_track(self, target: int) -> int:
        self.target.append(target)
        self.left.append(_NONE)
        self.right.append(_NONE)
        self.left_of[len(self.target) - 1] = []
        return len(self.target) - 1

    def _adjoin(self, left: int, right: int) -> None:
        if left != _NONE:
            self.right[left] = right
        if right != _NONE:
            self.left[right] = left
        if _NONE not in (left, right):
            self.left_of[right].append(left)

    def _new_row(self, left: int, right: int) -> int:
        self.rows.append((left, right))
        return len(self.rows) - 1

    def _draw_piece(self, dart: int) -> None:
        left, right = self._new_track(dart), self._new_track(self.across[dart])
        self._adjoin(left, right)
        row = self._new_row(left, right)
        self.corners[dart] += [(left, row, 0), (right, row, 0)]
        waiting = deque([left, right])
        while waiting:
            track = waiting.popleft()
            if self.target[track] != _NONE and not self.placed[self.target[track] >> 1]:
                waiting += self._cross(track)

    def _cross(self, track: int) -> tuple[int, int, int]:
        """Place the crossing that ``track`` is heading for, and return the tracks that leave it."""
        bottom = self.target[track]
        east = self.turn[bottom]
        self.placed[bottom >> 1] = self.placed[east >> 1] = True
        left, right = self._new_track(self.across[east ^ 1]), self._new_track(self.across[east])
        self.target[track] = self.across[bottom ^ 1]
        row, z = self._new_row(left, right), 1 if self.over[east >> 1] else -1
        self.corners[east ^ 1] += [(left, row, z), (left, row, 0)]
        self.corners[east] += [(right, row, z), (right, row, 0)]
        line = (self.left[track], left, track, right, self.right[track])
        for pair in zip(line, line[1:], strict=False):
            self._adjoin(*pair)
        for neighbour in line[:-1]:
            self._close_from(neighbour)
        return left, track, right

    def _close_from(self, left: int) -> None:
        """Join ``left`` to the next track if they are one edge, then the pair around them."""
        while left != _NONE and self.target[left] != _NONE:
            right = self.right[left]
            if right == _NONE or self.across[self.target[left]] != self.target[right]:
                return
            row = self._new_row(left, right)
            self.corners[self.target[right]] += [(left, row, 0), (right, row, 0)]
            self.target[left] = self.target[right] = _NONE
            self._adjoin(self.left[left], self.right[right])
            left = self.left[left]

    def packed(self) -> tuple[list[int], list[int]]:
        """The x of each track and the y of each row."""
        xs = [0] * len(self.target)
        for track in TopologicalSorter(self.left_of).static_order():
            xs[track] = max((xs[other] + 1 for other in self.left_of[track]), default=0)
        skyline = np.zeros(max(xs, default=0) + 1, np.int64)
        ys = []
        for left, right in self.rows:
            span = skyline[xs[left] : xs[right] + 1]
            ys.append(int(span.max()))
            span[:] = ys[-1] + 1
        return xs, ys


def lay_out(arrows: Arrows) -> Polygons:
    """A grid link in three layers with the type, orientation and component order of a diagram."""
    drawing = _Drawing(arrows)
    xs, ys = drawing.packed()
    components = []
    for c in range(arrows.component_count):
        corners = []
        for end in range(arrows.offsets[c], arrows.offsets[c + 1]):
            corners += drawing.corners[2 * end][::-1] + drawing.corners[2 * end + 1]
        x = -2 * c - 2
        square = [(x, 0, 0), (x + 1, 0, 0), (x + 1, 1, 0), (x, 1, 0)]
        components.append([(xs[track], ys[row], z) for track, row, z in corners] or square)
    return self_avoiding(through_corners(components))
