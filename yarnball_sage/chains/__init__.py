"""The knots of open chains, and where in a chain or a ring its knot lies."""
