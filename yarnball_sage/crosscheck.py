"""Our values, computed on the lattice, beside those of other software working on a diagram."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

from .adapters import jones, snappy_invariants
from .adapters.sage_gate import has_sage
from .adapters.snappy_links import to_spherogram
from .curves.segments import Segments
from .diagram.arrows import Arrows
from .dispatch.foreign import as_spherogram
from .dispatch.forms import Forms
from .dispatch.milnor import milnor
from .dispatch.polynomials import conway_coefficient, jones_coefficient
from .dispatch.source import LinkLike
from .dispatch.vassiliev import v2, v3
from .invariants.words import plain
from .support.arguments import plural
from .support.errors import TooLargeError
from .support.lazy import once

AGREE, DISAGREE, NOT_RUN = "agree", "DISAGREE", "not run"

_SECONDS = 15.0
"""The estimated time that another program is given for one answer."""

_MOST_CROSSINGS = 2500
_MOST_SIMPLIFIED = 10_000
_MOST_PAIRS_SHOWN = 6
_WHOLE_DIAGRAM = {Arrows: "diagram as given", Segments: "projection made by yarnball_sage"}


@dataclass(frozen=True)
class Check:
    """One invariant: our value, theirs, and who gave it. A value not computed is ``None``."""

    invariant: str
    ours: Any
    theirs: Any
    oracle: str
    status: str
    note: str = ""


@dataclass(frozen=True, repr=False)
class Report:
    """The ``checks``, and in ``diagram`` a description of what the other software was given."""

    checks: tuple[Check, ...]
    diagram: str

    @property
    def ok(self) -> bool:
        """Whether something was checked and nothing disagrees."""
        return {check.status for check in self.checks} - {NOT_RUN} == {AGREE}

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        rows = [("invariant", "3D", "2D", "by", "result")] + [
            (
                check.invariant,
                *("-" if value is None else str(value) for value in (check.ours, check.theirs)),
                check.oracle,
                f"{check.status}: {check.note}" if check.note else check.status,
            )
            for check in self.checks
        ]
        widths = [max(len(row[i]) for row in rows) for i in range(5)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        statuses = [check.status for check in self.checks]
        counts = [f"{statuses.count(s)} {s}" for s in (AGREE, DISAGREE, NOT_RUN) if s in statuses]
        return "\n".join([*lines, f"SnapPy was given {self.diagram}.", ", ".join(counts)])


class _NotRun(Exception):
    """An oracle is missing, or the link is too large for it."""


class _Oracles:
    """Other programs' answers, from the most independent diagram that each can handle."""

    def __init__(self, link: Forms, force: bool) -> None:
        self.link, self.force = link, force
        self.given: dict[str, None] = {}
        self.crossings = link.crossing_count
        self.tidied = cache(snappy_invariants.tidied)

    @once
    def _small(self) -> Arrows | None:
        """Our smallest diagram, unless it soon proves far too large for any oracle."""

        def permit(crossings: int) -> None:
            if crossings > _MOST_SIMPLIFIED and not self.force:
                raise _NotRun

        try:
            return self.link.small_diagram(permit)
        except _NotRun:
            return None

    @once
    def _full_link(self) -> Any:
        return as_spherogram(self.link)

    @once
    def _small_link(self) -> Any:
        return to_spherogram(self.link.small_diagram())

    def _diagram(self, seconds: Callable[[int], float], tidy: bool) -> Any:
        """The full diagram if its answer would come in time, or else the one that we simplified."""
        prepare = self.tidied if tidy else lambda link: link
        if self.crossings <= _MOST_CROSSINGS:
            link = prepare(self._full_link)
            if seconds(len(link.crossings)) <= _SECONDS / 10:
                what = _WHOLE_DIAGRAM.get(type(self.link.given), "full projection")
                self.given[f"the {what} ({plural(self.crossings, 'crossing')})"] = None
                return link
        if self._small is None:
            raise _NotRun(f"too large ({self.crossings:,} crossings)")
        crossings = self._small.crossing_count
        if not self.force and (crossings > _MOST_SIMPLIFIED or seconds(crossings) > _SECONDS):
            raise _NotRun(f"too large ({crossings:,} crossings once simplified)")
        self.given[f"a diagram simplified by yarnball_sage ({plural(crossings, 'crossing')})"] = (
            None
        )
        return prepare(self._small_link)

    @once
    def linking(self) -> dict[tuple[int, int], int]:
        size = self.link.component_count
        link = self._diagram(lambda n: snappy_invariants.linking_seconds(n, size), tidy=False)
        return snappy_invariants.linking(link).lk

    @once
    def conway(self) -> list[int]:
        link = self._diagram(snappy_invariants.conway_seconds, tidy=True)
        return snappy_invariants.conway_coefficients(link, max(4, self.link.component_count + 1))

    @once
    def jones(self) -> dict[int, int]:
        if has_sage():
            return jones.by_sage(self._diagram(jones.seconds, tidy=True))
        if jones.has_regina():
            return jones.by_regina(self._diagram(jones.seconds, tidy=True))
        raise _NotRun("needs Sage, or `pip install regina`")

    @once
    def sage_conway(self) -> list[int]:
        link = self._diagram(jones.seconds, tidy=True)
        return jones.conway_by_sage(link, max(4, self.link.component_count + 1))


def _compare(
    invariant: str,
    ours: Callable[[], Any],
    oracle: str,
    theirs: Callable[[], Any],
    quick: bool = False,
) -> Check:
    """Run one check. Without their value, ours is computed only if it is ``quick``."""
    our_value = their_value = None
    try:
        our_value = ours() if quick else None
        their_value = theirs()
        our_value = our_value if quick else ours()
    except (_NotRun, TooLargeError) as reason:
        return Check(invariant, our_value, their_value, oracle, NOT_RUN, str(reason))
    return Check(
        invariant, our_value, their_value, oracle, AGREE if our_value == their_value else DISAGREE
    )


def _linking_checks(link: Forms, oracles: _Oracles) -> Iterator[Check]:
    size = link.component_count
    ours = link.linking.lk
    total = _compare(
        "lk", lambda: sum(ours.values()), "SnapPy", lambda: sum(oracles.linking.values()), True
    )
    yield total
    if size == 2 or total.status == NOT_RUN:
        return
    pairs = [(i, j) for i in range(size) for j in range(i + 1, size)]
    results = [(pair, ours.get(pair, 0), oracles.linking.get(pair, 0)) for pair in pairs]
    if len(pairs) > _MOST_PAIRS_SHOWN:
        results = [row for row in results if row[1] != row[2]][:_MOST_PAIRS_SHOWN]
        if not results:
            note = f"all {len(pairs):,} pairs compared"
            yield Check("linked pairs", len(ours), len(oracles.linking), "SnapPy", AGREE, note)
    for (i, j), mine, theirs in results:
        yield Check(f"lk({i},{j})", mine, theirs, "SnapPy", AGREE if mine == theirs else DISAGREE)


def _checks(link: Forms, oracles: _Oracles, force: bool) -> Iterator[Check]:
    size = link.component_count
    options: dict[str, Any] = {"algorithm": "grid" if link.on_lattice else None, "force": force}
    jones_oracle = "Sage" if has_sage() else "Regina"

    def their_conway(k: int) -> int:
        return oracles.conway[k]

    def sage_conway(k: int) -> int:
        return oracles.sage_conway[k]

    def their_jones(k: int) -> Any:
        return jones.coefficient(oracles.jones, k)

    def mu(*indices: int) -> int:
        return milnor(link, indices, **options).value

    if size == 1:
        yield _compare("v2", partial(v2, link, **options), "SnapPy", partial(their_conway, 2), True)
        yield _compare(
            "v3",
            partial(v3, link, **options),
            jones_oracle,
            lambda: plain(Fraction(their_jones(3), -6)),
            True,
        )
    else:
        yield from _linking_checks(link, oracles)
    for k in (4,) if size == 1 else (size - 1, size + 1):
        ours = cache(partial(conway_coefficient, link, k, **options))
        yield _compare(f"Conway z^{k}", ours, "SnapPy", partial(their_conway, k))
        if has_sage():
            yield _compare(f"Conway z^{k}", ours, "Sage", partial(sage_conway, k))
    for k in (2, 3, 4):
        mine = partial(jones_coefficient, link, k, **options)
        yield _compare(f"Jones h^{k}", mine, jones_oracle, partial(their_jones, k))
    # With no linking, the first Milnor invariant is fixed by the first Conway coefficient.
    if size in (2, 3) and not link.linking.lk:
        if size == 2:
            yield _compare(
                "mu(0,0,1,1)", lambda: mu(0, 0, 1, 1), "SnapPy", lambda: -their_conway(3), True
            )
        else:
            yield _compare(
                "mu(0,1,2)^2", lambda: mu(0, 1, 2) ** 2, "SnapPy", lambda: their_conway(4), True
            )


def cross_check(link: LinkLike, *, force: bool = False) -> Report:
    """Compare our values on the lattice with what other software finds from a diagram.

    SnapPy gives linking numbers and Conway coefficients, and so v2. Sage, or else Regina, gives the
    Jones polynomial, and so v3. The report prints as a table. Its ``.ok`` is true when something
    was checked and nothing disagrees; a check that is too large for the other program, or whose
    program is missing, is marked "not run". ``force=True`` runs the large ones all the same.

    >>> report = yb.cross_check("K8n3")
    >>> report.ok
    True
    >>> report.checks[0]
    Check(invariant='v2', ours=5, theirs=5, oracle='SnapPy', status='agree', note='')
    """
    forms = Forms.of(link)
    oracles = _Oracles(forms, force)
    ours = forms if isinstance(forms.given, Segments) else forms.by("grid")
    checks = tuple(_checks(ours, oracles, force))
    return Report(checks, " and ".join(oracles.given) or "no diagram")
