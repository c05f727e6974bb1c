"""Importing this loads what solving needs. Workers are forked from a process that has done so.

Polars is left out, since its threads do not survive a fork.
"""

import tomllib
from contextlib import suppress
from importlib import import_module

from problems.parts import NAMES
from sizer.errors import SpecError
from sizer.quantities.units import display
from sizer.specs.examples import example
from sizer.specs.validation import validate

for module in ("scipy.optimize", "solvers.proofs.global_bound", "sizer.service.views"):
    import_module(module)
display(1.0, "length", "us")
for name in NAMES:
    with suppress(SpecError, OSError):  # a broken example must not stop the other parts' service
        validate(tomllib.loads(example(name)), None)
