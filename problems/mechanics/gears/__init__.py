"""Gear teeth: their geometry and their stresses."""
