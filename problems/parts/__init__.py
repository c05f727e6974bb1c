"""One module or package for each part, named after it, whose `PART` is its spec's class.

In a package, `spec.py` has the keys, `model.py` the checks at any size, and `part.py` joins them
and has `PART`. Its `__init__.py` imports nothing, or two threads could find each other's modules
half made.
"""

from __future__ import annotations

import importlib
import pkgutil

from problems.part import Part

NAMES = tuple(
    module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")
)


def part_class(name: str) -> type[Part]:
    module = importlib.import_module(f"{__name__}.{name}")
    if hasattr(module, "__path__"):
        module = importlib.import_module(f"{module.__name__}.part")
    return module.PART
