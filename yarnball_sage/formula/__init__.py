"""Gauss diagram formulas that users write."""

from .formula import Formula  # Pickles look for it here.

__all__ = ["Formula"]
