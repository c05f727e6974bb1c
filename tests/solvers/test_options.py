import pytest

from solvers.problem import OptionError
from tests.solvers.known import (
    best,
    rod,
)


@pytest.mark.parametrize(
    ("options", "option", "words"),
    [
        ({"solver": "pyommo"}, "solver", "Did you mean `pyomo`"),
        ({"solver": "optuna"}, "solver", "Give it as the search"),
        ({"search": "best"}, "search", "auto, exhaustive, optuna"),
        ({"trials": 0}, "trials", "1 or more"),
        ({"trials": 2.5}, "trials", "whole number"),
        ({"seed": -1}, "seed", "from 0"),
        ({"time_limit": float("nan")}, "time_limit", "seconds"),
        ({"storage": " "}, "storage", "path"),
        ({"search": "exhaustive", "trials": 5}, "trials", "Leave out trials"),
        ({"search": "exhaustive", "storage": "x.db"}, "storage", "Leave out storage"),
    ],
)
def test_bad_options_are_refused(options, option, words):
    with pytest.raises(OptionError) as refusal:
        best(rod(), **options)
    assert refusal.value.option == option
    assert words in refusal.value.fix
