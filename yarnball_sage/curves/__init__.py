"""Polygons with real coordinates: kept as given, shrunk, projected, or followed on a lattice."""
