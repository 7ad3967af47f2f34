"""Our values beside those of other software, and beside our own by other routes."""

from .report import Check, Report  # Pickles of reports look for these here.

__all__ = ["Check", "Report"]
