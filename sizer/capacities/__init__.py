"""How much of one input a design that is given in full can take."""
