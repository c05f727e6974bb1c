"""What a problem of your own may use besides arithmetic and `abs`.

Each of these takes floats, arrays and Pyomo expressions alike, which `math`, NumPy, `max` and
`if` do not.
"""

import numpy as np

from solvers.expressions import algebra
from solvers.expressions.algebra import Value, log, maximum, minimum, sqrt, where

__all__ = ["exp", "log", "maximum", "minimum", "sqrt", "where"]


def exp(x: Value) -> Value:
    """e to the power x; infinite where it overflows, for a number as for an array."""
    return algebra.exp(x) if algebra.is_symbolic(x) else np.exp(x)
