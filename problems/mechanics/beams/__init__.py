"""Beams on one span or many: statics, deflection and whirl."""
