"""Optuna's search over choices and stock sizes, and the database that keeps its trials."""
