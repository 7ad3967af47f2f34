"""From bytes to rows of cells: encodings, separators and numbers."""
