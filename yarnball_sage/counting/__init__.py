"""The counting methods that the invariants share."""
