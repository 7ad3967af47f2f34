"""What ``identify`` returns."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field
from typing import Any

from ..dispatch.forms import Forms
from ..dispatch.linking import linking_matrix
from ..invariants.v2 import diagram_v2
from ..invariants.v3 import diagram_v3

_MOST_FOR_V2, _MOST_FOR_V3 = 5_000_000, 100_000
"""Limits in crossings."""

_LARGEST_MATRIX = 20


@dataclass(frozen=True)
class Identification:
    """The name of a link, or ``None``, with the evidence."""

    name: str | None
    """What ``to_grid`` needs to rebuild the link, with its chirality, orientation and order."""
    method: str
    """How the name was proved, or why there is none."""
    invariants: dict[str, Any] = field(default_factory=dict, compare=False)
    """Plain values: ``components``, ``crossings`` of the smallest diagram found, and whichever
    of ``v2``, ``v3``, ``linking_number``, ``linking_matrix`` and ``volume`` were computed."""
    parts: tuple[Identification, ...] = ()
    """The summands of a connected sum, or the pieces of a split link, named or not."""

    def __str__(self) -> str:
        values = ", ".join(f"{key} = {value}" for key, value in self.invariants.items())
        details = "\n".join([values, *map(str, self.parts)])
        return f"{self.name or 'not identified'}: {self.method}\n{textwrap.indent(details, '  ')}"

    def __repr__(self) -> str:
        return f"<Identification: {self.name} ({self.method})>"


def invariants_of(link: Forms) -> dict[str, Any]:
    """The invariants that take a moment at this size."""
    count, crossings = link.component_count, link.crossing_count
    found: dict[str, Any] = {"components": count, "crossings": crossings}
    if count > 1:
        found["linking_number"] = link.linking.total()
        if count <= _LARGEST_MATRIX:
            found["linking_matrix"] = linking_matrix(link).tolist()
    elif crossings <= _MOST_FOR_V2:
        found["v2"] = diagram_v2(link.diagram)
        if crossings <= _MOST_FOR_V3:
            found["v3"] = diagram_v3(link.diagram)
    return found
