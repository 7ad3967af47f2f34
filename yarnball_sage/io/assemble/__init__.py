"""From points and stated facts to curves. Geometry decides only what the file left open."""
