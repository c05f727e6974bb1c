"""A straight beam on one span or several, with any overhangs."""
