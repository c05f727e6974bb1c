"""Arithmetic that runs alike on floats, arrays, Pyomo's symbols and traced numbers."""
