"""Driving a compiled search that can pause, so that it shows progress and hears Ctrl-C."""

from __future__ import annotations

import itertools
from collections.abc import Callable

from ..support import work

_CALL_SECONDS = 0.05


def run_to_end(what: str, advance: Callable[[int], bool], steps: int, step_seconds: float) -> None:
    """Call ``advance`` with a budget of steps until it says it is done, after about ``steps``."""
    budget = 1 + int(_CALL_SECONDS / step_seconds)
    if advance(budget):
        return
    for _ in work.progress(itertools.count(), what, min(steps // budget + 1, 2**62)):
        if advance(budget):
            return
