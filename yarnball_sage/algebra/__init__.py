"""Exact determinants of sparse matrices of polynomials, and the polynomials that users get."""
