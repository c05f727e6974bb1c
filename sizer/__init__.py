"""Sizer finds the lightest machine part that passes its checks, and shows why.

The names in `__all__` are the public interface. Each is imported when it is first used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sizer.shadowing import refuse_shadows
from sizer.version import __version__

if TYPE_CHECKING:
    from sizer import maths
    from sizer.answers.result_record import CheckResult
    from sizer.api import check, materials, sections, solve
    from sizer.batches.batch_result import BatchResult
    from sizer.batches.run import batch
    from sizer.capacities.search import capacity
    from sizer.custom.user_problem import Check, Optimum, Problem, Variable, optimize
    from sizer.errors import SpecError
    from sizer.result import Result
    from sizer.specs.examples import example
    from sizer.trades.combinations import trade
    from sizer.trades.front import pareto
    from sizer.trades.trade import Trade
    from solvers.problem import SolverError

refuse_shadows()

_HOMES = {
    "sizer.answers.result_record": ("CheckResult",),
    "sizer.api": ("check", "materials", "sections", "solve"),
    "sizer.batches.batch_result": ("BatchResult",),
    "sizer.batches.run": ("batch",),
    "sizer.capacities.search": ("capacity",),
    "sizer.custom.user_problem": ("Check", "Optimum", "Problem", "Variable", "optimize"),
    "sizer.errors": ("SpecError",),
    "sizer.specs.examples": ("example",),
    "sizer.result": ("Result",),
    "sizer.trades.front": ("pareto",),
    "sizer.trades.trade": ("Trade",),
    "sizer.trades.combinations": ("trade",),
    "solvers.problem": ("SolverError",),
}

__all__ = [
    "BatchResult",
    "Check",
    "CheckResult",
    "Optimum",
    "Problem",
    "Result",
    "SolverError",
    "SpecError",
    "Trade",
    "Variable",
    "__version__",
    "batch",
    "capacity",
    "check",
    "example",
    "materials",
    "maths",
    "optimize",
    "pareto",
    "sections",
    "solve",
    "trade",
]


def __getattr__(name: str) -> Any:
    if name == "maths":
        return import_module("sizer.maths")
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(home), name)
            return globals()[name]
    raise AttributeError(f"module 'sizer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
