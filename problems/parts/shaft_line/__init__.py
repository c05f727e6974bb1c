"""A whole shaft on its bearings: the mechanics behind the part `shaft_line`."""

from problems.parts.shaft_line.spec import PART

__all__ = ["PART"]
