"""Each criterion's keys, assumptions and constraints. The formulas are in `mechanics`."""
