"""Continuous variables: one by bracketing, several by SLSQP from several starts."""
