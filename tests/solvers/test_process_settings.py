"""Solves on several threads leave the host's settings as they were."""

import ast
import logging
import os
import signal
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import numpy as np
import optuna
import pytest
import scipy.optimize  # noqa: F401  (its BLAS must be loaded to be watched)
from threadpoolctl import threadpool_info, threadpool_limits

import problems.parts
import sizer
from solvers.process_settings import ignoring_warnings
from solvers.studies.optuna_search import _progress, _quiet
from solvers.threads import one_thread

BEAM = {"part": "beam", "material": "S355", "safety_factor": 2, "length": "2 m", "braced": True}


def settings():
    return {
        "filters": list(warnings.filters),
        "blas": [library["num_threads"] for library in threadpool_info()],
        "optuna": optuna.logging.get_verbosity(),
        "handlers": [list(logging.getLogger(name).handlers) for name in ("", "pyomo", "optuna")],
        "signals": [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)],
        "plots": dict(dict.items(matplotlib.rcParams)) | {"backend": None},
        "errors": np.geterr(),
        "environment": dict(os.environ),
        "streams": (sys.stdout, sys.stderr, os.fstat(1).st_ino, os.fstat(2).st_ino),
    }


@pytest.fixture(autouse=True)
def two_threads():
    """Set from a thread that ends, since threadpoolctl obeys only one living thread."""

    def apart(work, *arguments):
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(work, *arguments).result()

    limits = apart(threadpool_limits, 2, "blas")
    yield
    apart(limits.restore_original_limits)


@pytest.mark.parametrize(
    "borrow",
    [one_thread, _quiet, lambda: ignoring_warnings("scipy"), lambda: _progress(1, True)],
    ids=["blas", "optuna", "warnings", "progress"],
)
def test_the_first_in_may_be_the_first_out(borrow, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    before, first, second = settings(), borrow(), borrow()
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        one.submit(first.__enter__).result()
        other.submit(second.__enter__).result()
        one.submit(first.__exit__, None, None, None).result()
        other.submit(second.__exit__, None, None, None).result()
    assert settings() == before


def test_the_hosts_warnings_are_heard_and_its_new_filters_kept():
    with warnings.catch_warnings(record=True, action="always") as heard:
        with ignoring_warnings("scipy"):
            warnings.warn("the host's", stacklevel=1)
            warnings.filterwarnings("error", "added meanwhile")
        assert warnings.filters[0][1].pattern == "added meanwhile"
    assert [str(warning.message) for warning in heard] == ["the host's"]


def test_threads_give_the_answers_of_one_and_change_nothing():
    def answer(number):
        spec = BEAM | {"loads": {"distributed": f"{5 + number} kN/m"}}
        options = [
            ({"shape": "box"}, {"solver": "scipy"}),
            ({"shape": "rectangle", "width": {"step": "5 mm"}}, {"trials": 12}),
            ({"shape": "round"}, {"solver": "pyomo"}),
        ]
        size, chosen = options[number % 3]
        result = sizer.solve(spec | {"size": size}, **chosen)
        return result.size, (result.status, result.report() if number % 3 == 2 else "")

    alone = [answer(number) for number in range(6)]
    before = settings()
    with ThreadPoolExecutor(6) as pool:
        for (size, rest), expected in zip(pool.map(answer, range(6)), alone, strict=True):
            assert (pytest.approx(size), rest) == expected  # BLAS's threads change the rounding
    assert settings() == before


def test_a_proof_needs_no_console(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    spec = BEAM | {"loads": {"distributed": "5 kN/m"}, "size": {"shape": "rectangle"}}
    assert sizer.solve(spec, solver="pyomo").status == "optimal"
    assert sys.stdout is sys.stderr is None


def test_no_parts_package_imports_its_own_modules():
    """Threads that enter such a package by different modules fail on each other's half imports."""
    packages = Path(problems.parts.__file__).parent.glob("*/__init__.py")
    assert {len(ast.parse(file.read_text()).body) for file in packages} == {1}
