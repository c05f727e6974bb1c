"""Global bounds from SCIP, through Pyomo."""
