"""From rows of cells to points and stated facts, and back. No module here looks at geometry."""
