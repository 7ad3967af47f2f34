"""Running kernels on several cores.

Kernels release the GIL, so plain threads run them in parallel. The threads end with the call,
which keeps the package safe after ``fork`` and under calls from several threads at once.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, TypeVar

from .errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")


def core_count() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count() -> int:
    """The threads that one call may use: ``YARNBALL_THREADS``, or one a core."""
    setting = os.environ.get("YARNBALL_THREADS", "").strip()
    if not setting:
        return core_count()
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"YARNBALL_THREADS must be a positive integer, not {setting!r}")
    return int(setting)


def parallel_map(function: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
    """``function`` of each task, in order. Ctrl-C drops the rest, and waits for no other thread.

    An executor is not used, because Ctrl-C can leave one of its locks held.
    """
    workers = min(thread_count(), len(tasks)) if len(tasks) > 1 else 1
    if workers == 1:
        yield from map(function, tasks)
        return
    waiting = deque(enumerate(tasks))
    finished: SimpleQueue[tuple[int, Any, BaseException | None]] = SimpleQueue()

    def take() -> tuple[int, Task] | None:
        try:
            return waiting.popleft()
        except IndexError:
            return None

    def serve() -> None:
        while job := take():
            try:
                finished.put((job[0], function(job[1]), None))
            except BaseException as error:
                finished.put((job[0], None, error))

    # This thread works too. New ones tend to start on one core, and take milliseconds to spread.
    threads = [Thread(target=serve, daemon=True) for _ in range(workers - 1)]
    early: dict[int, Result] = {}
    try:
        for thread in threads:
            thread.start()
        for wanted in range(len(tasks)):
            while wanted not in early:
                if finished.empty() and (job := take()):
                    early[job[0]] = function(job[1])
                    continue
                with suppress(Empty):  # Waking up notices a signal that another thread received.
                    index, early[index], failure = finished.get(timeout=0.1)
                    if failure is not None:
                        raise failure
            yield early.pop(wanted)
    finally:
        waiting.clear()
    for thread in threads:
        thread.join()
