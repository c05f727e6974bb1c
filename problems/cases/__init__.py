"""One design under several load cases: the same for every part."""
