"""Our functions as methods of spherogram's and Sage's links."""

from __future__ import annotations

from .adapters.sage_gate import has_sage
from .adapters.sage_links import sage_link_class
from .adapters.snappy_links import spherogram_link_class
from .crosscheck.checks import cross_check
from .dispatch.alexander import alexander_polynomial, conway_polynomial, determinant
from .dispatch.linking import linking_graph, linking_matrix, linking_number
from .dispatch.milnor import milnor
from .dispatch.polynomials import conway_coefficient, jones_coefficient
from .dispatch.subdiagrams import subdiagram_counts
from .dispatch.vassiliev import v2, v3
from .dispatch.writhe import writhe
from .link import to_grid

_FUNCTIONS = (
    alexander_polynomial,
    conway_coefficient,
    conway_polynomial,
    cross_check,
    determinant,
    jones_coefficient,
    linking_graph,
    linking_matrix,
    linking_number,
    milnor,
    subdiagram_counts,
    v2,
    v3,
    writhe,
)


def install() -> None:
    """Give spherogram's links, and Sage's if it is installed, ``grid()`` and our invariants.

    A method that a class already has is never replaced, so calling this twice is harmless.

    >>> import snappy
    >>> yb.install()
    >>> snappy.Link("K8n3").v3()
    10
    >>> snappy.Link("L6a4").grid().linking_number()
    0
    """
    methods = {"grid": to_grid, **{function.__name__: function for function in _FUNCTIONS}}
    for link_class in [spherogram_link_class(), *([sage_link_class()] if has_sage() else [])]:
        for name, function in methods.items():
            if not hasattr(link_class, name):
                setattr(link_class, name, function)
