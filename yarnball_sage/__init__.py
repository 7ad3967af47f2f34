"""Exact linking numbers and finite type invariants of links on the cubic lattice.

>>> import yarnball_sage as yb
>>> yb.to_grid("K8n3").v2()
5

The names in ``__all__`` are the public interface; every submodule is private. Each name is loaded
on first use, so importing the package loads neither Numba nor SnapPy.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

_HOMES = {
    "Curves": "curves.curves",
    "Formula": "formula.formula",
    "GaussDiagram": "diagram.gauss",
    "GridLink": "link",
    "TooLargeError": "support.errors",
    "YarnballError": "support.errors",
    "alexander_polynomial": "dispatch.alexander",
    "conway_coefficient": "dispatch.polynomials",
    "conway_polynomial": "dispatch.alexander",
    "cross_check": "crosscheck.checks",
    "determinant": "dispatch.alexander",
    "identify": "identification.search",
    "install": "plugin",
    "jones_coefficient": "dispatch.polynomials",
    "knot_core": "chains.core",
    "knot_map": "chains.map",
    "knot_spectrum": "chains.spectrum",
    "linking_graph": "dispatch.linking",
    "linking_matrix": "dispatch.linking",
    "linking_number": "dispatch.linking",
    "milnor": "dispatch.milnor",
    "random_yarn_ball": "link",
    "read": "io.api",
    "read_all": "io.api",
    "read_curves": "io.api",
    "run_ensemble": "batch.ensemble",
    "subdiagram_counts": "dispatch.subdiagrams",
    "to_grid": "link",
    "torus_link": "link",
    "v2": "dispatch.vassiliev",
    "v3": "dispatch.vassiliev",
    "write": "io.api",
    "writhe": "dispatch.writhe",
}

__all__ = list(_HOMES)

if TYPE_CHECKING:
    from .batch.ensemble import run_ensemble as run_ensemble
    from .chains.core import knot_core as knot_core
    from .chains.map import knot_map as knot_map
    from .chains.spectrum import knot_spectrum as knot_spectrum
    from .crosscheck.checks import cross_check as cross_check
    from .curves.curves import Curves as Curves
    from .diagram.gauss import GaussDiagram as GaussDiagram
    from .dispatch.alexander import alexander_polynomial as alexander_polynomial
    from .dispatch.alexander import conway_polynomial as conway_polynomial
    from .dispatch.alexander import determinant as determinant
    from .dispatch.linking import linking_graph as linking_graph
    from .dispatch.linking import linking_matrix as linking_matrix
    from .dispatch.linking import linking_number as linking_number
    from .dispatch.milnor import milnor as milnor
    from .dispatch.polynomials import conway_coefficient as conway_coefficient
    from .dispatch.polynomials import jones_coefficient as jones_coefficient
    from .dispatch.subdiagrams import subdiagram_counts as subdiagram_counts
    from .dispatch.vassiliev import v2 as v2
    from .dispatch.vassiliev import v3 as v3
    from .dispatch.writhe import writhe as writhe
    from .formula.formula import Formula as Formula
    from .identification.search import identify as identify
    from .io.api import read as read
    from .io.api import read_all as read_all
    from .io.api import read_curves as read_curves
    from .io.api import write as write
    from .link import GridLink as GridLink
    from .link import random_yarn_ball as random_yarn_ball
    from .link import to_grid as to_grid
    from .link import torus_link as torus_link
    from .plugin import install as install
    from .support.errors import TooLargeError as TooLargeError
    from .support.errors import YarnballError as YarnballError


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
