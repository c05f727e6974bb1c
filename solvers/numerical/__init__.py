"""The numerical search: a method for each kind of problem, and which problems deserve it."""
