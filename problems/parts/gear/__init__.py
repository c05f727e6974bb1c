"""A spur pinion, and the wheel that it drives."""

from problems.parts.gear.model import PART

__all__ = ["PART"]
