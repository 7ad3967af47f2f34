"""Open chains and periodic melts. The proteins are read from a folder of real data, if present."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
import topoly

import yarnball_sage as yb

from .common import best, peak_megabytes, report, report_copies
from .workloads import phantom_melt

REAL = Path(__file__).resolve().parents[2] / "shared/data/real"


def proteins() -> None:
    (long,), (short,) = (
        yb.read_curves(REAL / f"ph-knotted-proteins/{name}.xyz") for name in ("3kzn_A", "1ns5_A")
    )
    points, seeds = long.components[0].tolist(), iter(range(99))
    theirs = best(lambda: topoly.alexander(points, closure=2, tries=200, cuda=False), 1)
    ours = best(lambda: yb.knot_spectrum(long, seed=next(seeds)))
    report_copies("200 closures of 3kzn_A", ours)
    report("  against topoly", theirs / ours, "x faster", at_least=50)
    report("  unnamed", yb.knot_spectrum(long).get(None, 0), "share", at_most=0)
    points = short.components[0].tolist()
    theirs = best(lambda: topoly.alexander(points, closure=1, matrix=True, cuda=False), 1)
    ours = best(lambda: yb.knot_map(short, closure="radial"), 2)
    report_copies("map of 1ns5_A, radial closure", ours)
    report("  against topoly", theirs / ours, "x faster", at_least=20)
    (chain,) = yb.read_curves(REAL / "proteins/1yve.pdb.gz", chain="I")
    report_copies("core of 1YVE", best(lambda: yb.knot_core(chain), 2), 2000)


def write_frame(path: Path, rings: int, beads: int) -> None:
    """A LAMMPS dump of a melt, wrapped, with image flags and the atoms in no order."""
    points, side = np.vstack(phantom_melt(rings, beads)), np.cbrt(rings * beads / 0.85)
    ids = np.arange(len(points))
    table = np.c_[ids + 1, ids // beads + 1, points % side, points // side]
    header = f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{len(points)}\nITEM: BOX BOUNDS pp pp pp\n"
    header += f"0 {side}\n" * 3 + "ITEM: ATOMS id mol x y z ix iy iz"
    rows = np.random.default_rng(0).permutation(table)
    np.savetxt(path, rows, "%d %d %g %g %g %d %d %d", header=header, comments="")


def melts() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, times = Path(folder, "melt.lammpstrj"), []
        for rings in (400, 4000):
            write_frame(path, rings, 250)
            times.append(best(lambda: yb.linking_graph(next(yb.read_curves(path))), 2))
            report_copies(f"{250 * rings:,} beads, file to linking graph", times[-1], 10_000)
        report("  ten times the beads", times[1] / times[0], "x", at_most=15)
        code = f"import yarnball_sage as yb; yb.linking_graph(next(yb.read_curves({str(path)!r})))"
        report("  whole process", peak_megabytes(code), "MB", at_most=1000)


if __name__ == "__main__":
    melts()
    if REAL.is_dir():
        proteins()
    else:
        print(f"proteins: not run, since there is no {REAL}")
