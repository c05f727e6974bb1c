"""A spur pinion, and the wheel that it drives."""
