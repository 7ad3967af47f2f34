"""Real curves to the lattice: a thick curve of 10^5 beads in seconds, with linear growth."""

from __future__ import annotations

import functools

import yarnball_sage as yb

from .common import ball, best, report
from .workloads import globule, smooth_knot


def main() -> None:
    for name, curves in (
        ("dense globule", [globule(22), globule(46), globule(100)]),
        ("smooth T(3,7)", [smooth_knot(10**k) for k in (4, 5, 6)]),
    ):
        each = []
        for curve in curves:
            job = functools.partial(yb.GridLink.from_curves, curve)
            seconds = best(job, 2)
            each.append(seconds / len(curve))
            title = f"from_curves, {name}, {len(curve):,} beads to {job().length:,} edges"
            report(title, seconds, "s", at_most=5 if curve is curves[1] else None)
        report(f"{name}: time per bead, 10^6 over 10^5 beads", each[2] / each[1], "x", at_most=2)
    report("to_curves, side 100", best(ball(100).to_curves, 2), "s")


if __name__ == "__main__":
    main()
