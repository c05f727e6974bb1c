"""Problems of the user's own, handed to the solvers that size the parts."""
