"""The polynomials that ``alexander_polynomial`` and ``conway_polynomial`` return."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

Exponent: TypeAlias = int | Fraction


class Polynomial:
    """A polynomial in one variable, with integer coefficients. Powers may be negative, or halves.

    It can be called, compared, multiplied, printed and typeset; ``sage()`` gives Sage's own.
    """

    def __init__(self, coefficients: Mapping[Any, int], variable: str) -> None:
        self.variable = variable
        self._terms = {
            power.numerator if power.denominator == 1 else power: coefficients[power]
            for power in sorted(coefficients)
            if coefficients[power]
        }

    @property
    def coefficients(self) -> dict[Exponent, int]:
        """The non-zero coefficients by their exponents, which are ints, or halves as Fractions."""
        return dict(self._terms)

    def __call__(self, value: Any) -> Any:
        """The value: exact at an integer or a fraction, unless it needs a root that is not."""
        if type(value).__module__.startswith("sage"):
            return self.sage()(**{self.variable: value})
        value = Fraction(value) if isinstance(value, numbers.Rational) else value
        halves = any(isinstance(power, Fraction) for power in self._terms)
        base = _root(value) if halves else value
        total = sum(c * base ** int(power * (1 + halves)) for power, c in self._terms.items())
        return total.numerator if isinstance(total, Fraction) and total.denominator == 1 else total

    def __mul__(self, other: object) -> Polynomial:
        if not isinstance(other, Polynomial) or other.variable != self.variable:
            return NotImplemented
        product: dict[Exponent, int] = {}
        for i, a in self._terms.items():
            for j, b in other._terms.items():
                product[i + j] = product.get(i + j, 0) + a * b
        return Polynomial(product, self.variable)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            alike = self.variable == other.variable or self._terms.keys() <= {0}
            return alike and self._terms == other._terms
        if isinstance(other, numbers.Number):
            return self._terms.keys() <= {0} and bool(other == self._terms.get(0, 0))  # type: ignore[comparison-overlap]
        if type(other).__module__.startswith("sage"):
            return bool(self.sage() == other)
        return NotImplemented

    def __hash__(self) -> int:
        constant = self._terms.keys() <= {0}
        return hash(self._terms.get(0, 0) if constant else tuple(self._terms.items()))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def _written(self, times: str, whole: str, half: str) -> str:
        text = ""
        for power, coefficient in reversed(self._terms.items()):
            exponent = (
                "" if power == 1 else (whole if isinstance(power, int) else half).format(power)
            )
            factors = [str(abs(coefficient))] * (abs(coefficient) != 1 or power == 0)
            factors += [self.variable + exponent] * (power != 0)
            text += (" - " if coefficient < 0 else " + ") + times.join(factors)
        return "-" * text.startswith(" -") + text[3:] or "0"

    def __repr__(self) -> str:
        return self._written("*", "^{}", "^({})")

    def _latex_(self) -> str:
        return self._written("", "^{{{}}}", "^{{{}}}")

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def sage(self) -> Any:
        """Sage's polynomial or Laurent polynomial; with halves, a symbolic expression."""
        from ..adapters.sage_links import to_sage_polynomial

        return to_sage_polynomial(self._terms, self.variable)

    _sage_ = sage


def _root(value: Any) -> Any:
    if isinstance(value, Fraction) and value >= 0:
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        if root * root == value:
            return root
    return value**0.5
