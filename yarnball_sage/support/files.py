"""Writing a file whole or not at all, locking one, and standard input as a file."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

STANDARD_INPUT = Path("/dev/stdin")
"""What ``-`` is called. It is never opened by that name, which Windows does not have."""


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary path with the same suffix, which takes the place of ``path`` on success."""
    if Path(path).exists() and not Path(path).is_file() and not Path(path).is_dir():
        yield Path(path)  # A pipe or a device is written to, never replaced.
        return
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(6)}.tmp{target.suffix}")
    try:
        yield temporary
        with open(temporary, "rb+") as written:
            os.fsync(written.fileno())
        if target.is_file():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        if error.filename is not None and os.fspath(error.filename) == str(temporary):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        if os.path.lexists(temporary):
            temporary.unlink()


def try_to_lock(file: IO[Any]) -> bool:
    """Whether no other process holds this file, which we then hold until it is closed."""
    try:
        if sys.platform == "win32":
            import msvcrt

            place = file.tell()
            file.seek(2**30)  # A byte that is never read, since the lock would forbid that too.
            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            finally:
                file.seek(place)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Any other error means a file system without locks.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True
