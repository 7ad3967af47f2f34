"""The file of ``topology=``, which says how the atoms of a trajectory are joined."""

from __future__ import annotations

import functools
import os

from ..support.errors import InputError
from .decode.text import chunks_of, whole_text
from .formats import lammps_data, md
from .options import Settings
from .recognition import SIGNATURES
from .stated import Topology


def topology_of(path: str) -> Topology:
    """Read once in each process, however many frames there are."""
    status = os.stat(path)
    return _read(path, status.st_mtime_ns, status.st_size)


@functools.lru_cache(maxsize=1)
def _read(path: str, *_: int) -> Topology:
    if not SIGNATURES["lammps-data"].match(_start(path)):
        return md.topology_in(path)
    with open(path, "rb") as file:
        try:
            data = lammps_data.frame_of(whole_text(chunks_of(file)), Settings())
        except InputError as error:
            line = f", line {error.line}" if getattr(error, "line", None) else ""  # type: ignore[attr-defined]
            raise InputError(f"in the topology {path}{line}: {error}") from None
    assert data.ids is not None
    return Topology(data.ids, data.bonds, data.groups, molecules=data.molecules)


def _start(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return next(chunks_of(file), (0, ""))[1][: 1 << 16]
    except InputError:  # It is not text.
        return ""
