"""Shortest grids against the published lengths, and large diagrams onto the lattice.

``python -m benchmarks.tables`` anneals the 35 knots through 8 crossings, and the published sums
and links, at the default effort. Given files that ``yarnball table --table knotinfo`` wrote as
CSV, it compares those instead, and counts their lengths by crossing number.
"""

from __future__ import annotations

import csv
import re
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

import yarnball_sage as yb
from yarnball_sage.shortest import table_names, table_row

from .common import best, report

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "data" / "minimal_lengths.tsv"


def published() -> dict[str, int]:
    """The shortest published lengths, by KnotInfo's names.

    The list counts the Perko pair once, as KnotInfo does, but swaps 10_83 and 10_86.
    """
    lines = [line for line in PUBLISHED.read_text().splitlines() if not line.startswith("#")]
    lengths = {row["name"]: int(row["length"]) for row in csv.DictReader(lines, delimiter="\t")}
    lengths["10_83"], lengths["10_86"] = lengths["10_86"], lengths["10_83"]
    return lengths


def as_name(text: str) -> str:
    """A published sum such as ``(3_1+)^2#3_1-`` as one of our names. A plus is right-handed."""
    text = re.sub(r"\((.*?)\)\^(\d)", lambda power: "#".join([power[1]] * int(power[2])), text)
    return text.replace("+", "").replace("-", "*")


def compare(
    what: str, rows: list[dict[str, Any]], lengths: dict[str, int], most: int | None = 0
) -> None:
    """Report the rows that differ from the published lengths; ``most`` may be longer."""
    known = [row for row in rows if row["name"] in lengths]
    excess = [int(row["length"]) - lengths[row["name"]] for row in known]
    report(f"{what}: above the published length", sum(e > 0 for e in excess), "links", at_most=most)
    report(f"{what}: at or below it", sum(e <= 0 for e in excess), "links")
    for row, extra in zip(known, excess, strict=True):
        if extra:
            print(f"  {row['name']}: {row['length']} ({extra:+}), checked by {row['checked']}")


def by_crossings(rows: list[dict[str, Any]]) -> None:
    """Print how many links of each crossing number have each length."""
    for crossings in sorted({int(row["crossings"]) for row in rows}):
        counts = Counter(int(row["length"]) for row in rows if int(row["crossings"]) == crossings)
        listed = ", ".join(f"{length} ({count})" for length, count in sorted(counts.items()))
        print(f"  {crossings} crossings: {listed}")


def default_effort() -> None:
    lengths = published()
    table_row("3_1", "knotinfo", 0, 0.01)  # Compile, and load the table.
    start = time.process_time()
    rows = [table_row(name, "knotinfo", 0, 1) for name in table_names("knotinfo", 8)]
    seconds = (time.process_time() - start) / len(rows)
    compare("Knots through 8 crossings", rows, lengths)
    report("CPU time for each, with its check", seconds, "s", at_most=1.2)
    sums = {as_name(text): length for text, length in lengths.items() if re.search("[#(]", text)}
    compare("Connected sums", [table_row(name, "knotinfo", 0, 1) for name in sums], sums, None)
    compare("Borromean rings", [table_row("6^3_2", None, 0, 1)], lengths)


def large_diagrams() -> None:
    dice = np.random.default_rng(1)
    braid = (dice.integers(1, 20, 1000) * dice.choice([-1, 1], 1000)).tolist()
    codes = {
        "pd": yb.random_yarn_ball(10, seed=1).PD_code(),
        "braid": braid,
        "dt": [(2 * i + 1001) % 2002 + 1 for i in range(1001)],
    }
    for notation, code in codes.items():
        seconds = best(lambda: yb.to_grid(code, notation=notation), 3)  # noqa: B023
        report(f"to_grid of {len(code):,} crossings as {notation!r}", seconds, "s", at_most=5)


def main() -> None:
    files = [path for path in sys.argv[1:] if path.endswith(".csv")]
    if not files:
        large_diagrams()
    if not PUBLISHED.is_file():
        print(f"Published lengths: not compared, because {PUBLISHED} is absent")
    elif not files:
        default_effort()
    for path in files:
        rows = list(csv.DictReader(Path(path).read_text().splitlines()))
        by_crossings(rows)
        if PUBLISHED.is_file():
            compare(Path(path).name, rows, published())


if __name__ == "__main__":
    main()
