"""Ensembles: rows for many links, in input order, on one core or many."""
