"""Stress concentration from a notch's geometry [mm], and a steel's sensitivity to it."""
