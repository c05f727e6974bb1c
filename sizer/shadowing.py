"""A user's own `solvers` or `problems`, which Python would import in place of Sizer's."""

from __future__ import annotations

import os
import sys
from importlib.util import find_spec

PACKAGES = ("problems", "solvers")


def refuse_shadows() -> None:
    """Raise an ImportError that names each such file; the command prints it and exits with 2."""
    lines = [
        f"{path} hides Sizer's own package `{name}`. Rename it, to my_{os.path.basename(path)} say."
        for name in PACKAGES
        if (path := _shadow(name))
    ]
    if lines and _is_the_command():
        print("\n".join(lines), file=sys.stderr)
        sys.exit(2)
    if lines:
        raise ImportError("\n".join(lines))


def _shadow(name: str) -> str | None:
    """The file or folder that `import name` finds, unless it is the one installed with `sizer`."""
    if name in sys.modules:
        found = getattr(sys.modules[name], "__file__", None)
    else:
        found = getattr(find_spec(name), "origin", None)
    if not found:
        return None
    if os.path.basename(found).startswith("__init__."):
        found = os.path.dirname(found)
    own = os.path.join(os.path.dirname(os.path.dirname(__file__)), name)
    return None if os.path.realpath(found) == os.path.realpath(own) else str(found)


def _is_the_command() -> bool:
    program, *arguments = sys.argv or [""]
    if program == "-m":  # Python is still looking for the module, whose name is before these
        program = sys.orig_argv[-len(arguments) - 1].removeprefix("-m")
    return os.path.basename(program) in ("sizer", "sizer.exe")
