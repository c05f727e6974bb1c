"""The handbook: formulas in N, mm and MPa, each with its range and source."""
