"""The Pyomo nodes behind `algebra`. Imported only once an expression is met."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from pyomo.core.expr import numeric_expr as pyomo


class Table(pyomo.UnaryFunctionExpression):
    """A piecewise-linear function, kept whole so that a solver can see its points."""

    __slots__ = ("points",)

    def __init__(self, x: Any, xs: Sequence[float], ys: Sequence[float]) -> None:
        super().__init__((x,), "table", lambda value: float(np.interp(value, xs, ys)))
        self.points = tuple(map(float, xs)), tuple(map(float, ys))


def _plain(args: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(float(arg) if isinstance(arg, float) else arg for arg in args)


def node(name: str, function: Callable[..., float], args: Sequence[Any]) -> Any:
    if name in ("max", "min"):
        return (pyomo.MaxExpression if name == "max" else pyomo.MinExpression)(_plain(args))
    return pyomo.UnaryFunctionExpression(tuple(args), "log" if name == "ln" else name, function)


def branch(condition: Any, then: Any, otherwise: Any) -> Any:
    return pyomo.Expr_ifExpression((condition, *_plain((then, otherwise))))


def table(x: Any, xs: Sequence[float], ys: Sequence[float]) -> Any:
    return Table(x, xs, ys)
