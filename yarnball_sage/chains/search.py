"""The shortest arc that can be reached by trimming a point at a time, through good arcs alone.

Arcs are cells (first, last) of a grid, and the good ones form a region. Only its outline is traced,
which takes a number of tests that is linear in the points, where filling it would take a quadratic
one. The shortest good arcs within the outline are then grown back to the whole, to prove the way.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..support import work

Arc: TypeAlias = tuple[int, int]
"""Its first and its last point. On a ring the last is counted on past the end of the list."""

_STEPS = ((1, 0), (0, -1), (-1, 0), (0, 1))
"""Trim the first point, trim the last, add a first, add a last: each a right turn from the last."""


class Trimming:
    """The arcs of a chain or a ring of ``size`` points. The whole is good."""

    def __init__(self, size: int, ring: bool, is_good: Callable[[int, int], bool]) -> None:
        self.size, self.ring, self._test = size, ring, is_good
        self._known: dict[Arc, bool] = {}
        self._dead: set[Arc] = set()

    def _plain(self, arc: Arc) -> Arc:
        turns = arc[0] // self.size * self.size if self.ring else 0
        return arc[0] - turns, arc[1] - turns

    def _is_whole(self, arc: Arc) -> bool:
        return arc[1] - arc[0] >= self.size - 1

    def _good(self, arc: Arc) -> bool:
        first, last = arc = self._plain(arc)
        if last <= first or not (self.ring or first >= 0 and last < self.size):
            return False
        if arc not in self._known:
            self._known[arc] = self._is_whole(arc) or self._test(first, last)
        return self._known[arc]

    def _along(self, start: Arc, wall: int) -> Iterator[Arc]:
        """Once round an outline, from a good arc whose neighbour in direction ``wall`` is not."""
        (first, last), side = start, wall
        while True:
            yield first, last
            ahead, beside = _STEPS[(side + 1) % 4], _STEPS[side]
            if not self._good(step := (first + ahead[0], last + ahead[1])):
                side = (side + 1) % 4
            elif self._good(corner := (step[0] + beside[0], step[1] + beside[1])):
                yield step
                (first, last), side = corner, (side - 1) % 4
            else:
                first, last = step
            if side == wall and self._plain((first, last)) == self._plain(start):
                yield first, last
                return

    def _outline(self) -> list[Arc]:
        first, last = 0, self.size - 1
        if not self.ring:
            return list(work.progress(self._along((first, last), 3), "trimming", None))
        while True:  # An outline that does not go round the ring is that of a hole.
            while self._good((first, last - 1)):
                last -= 1
            arcs = list(work.progress(self._along((first, last), 1), "trimming", None))
            if arcs[0] != arcs[-1]:
                return arcs
            first, last = min(arcs, key=lambda arc: arc[1] - arc[0])

    def _grows_whole(self, start: Arc) -> bool:
        waiting = [start]
        while waiting:
            arc = self._plain(waiting.pop())
            if arc in self._dead or not self._good(arc):
                continue
            if self._is_whole(arc):
                return True
            self._dead.add(arc)  # Unless the search succeeds, which ends all searching.
            longer = [(arc[0] - 1, arc[1]), (arc[0], arc[1] + 1)]
            waiting += sorted(longer, key=lambda arc: self._known.get(self._plain(arc), False))
        return False

    def shortest(self) -> Arc:
        """The first of the shortest arcs."""
        least: dict[int, int] = {}
        for first, last in map(self._plain, self._outline()):
            least[first] = min(last - first, least.get(first, self.size))
        arcs = (
            (first, first + span)
            for span in itertools.count(min(least.values()))
            for first in sorted(least)
            if least[first] <= span
        )
        return next(filter(self._grows_whole, arcs))
