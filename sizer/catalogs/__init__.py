"""Materials: the bundled tables, users' own, and choosing among them."""
