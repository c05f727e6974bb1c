"""One module or package for each part, named after it, whose `PART` is its spec's class.

In a package, `spec.py` has the keys, `model.py` the checks at any size, and `part.py` joins them.
"""

from __future__ import annotations

import importlib
import pkgutil

from problems.part import Part

NAMES = tuple(
    module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")
)


def part_class(name: str) -> type[Part]:
    return importlib.import_module(f"{__name__}.{name}").PART
