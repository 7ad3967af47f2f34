"""From a link to its name: shrink it, take its diagram apart, and prove a name for each part."""
