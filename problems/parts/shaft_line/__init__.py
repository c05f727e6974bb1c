"""A whole shaft on its bearings, uniform or stepped."""

from problems.parts.shaft_line.part import ShaftLine

PART = ShaftLine
