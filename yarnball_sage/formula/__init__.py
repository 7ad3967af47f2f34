"""Gauss diagram formulas that users write."""

from .formula import Formula, _unpickle  # Pickles of 0.1 look for these here.

__all__ = ["Formula", "_unpickle"]
