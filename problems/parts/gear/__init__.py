"""A spur pinion, and the wheel that it drives."""

from problems.parts.gear.part import Gear

PART = Gear
