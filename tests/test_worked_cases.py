import json
import re

import pytest

import sizer
from tests.worked import CASES, figure, run

ANSWERED = [name for name, case in CASES.items() if "refused" not in case]
SOLVED = [n for n in ANSWERED if "command" not in CASES[n] and not n.startswith("input/")]


def assert_agrees(case, result, skip=()):
    json.dumps(result, allow_nan=False)
    expected = ({} if "command" in case else {"ok": True}) | case.get("expect", {})
    for path, wanted in expected.items():
        if isinstance(wanted, float):
            wanted = pytest.approx(wanted, rel=case.get("tolerance", 1e-3))
        assert path in skip or figure(result, path) == wanted, path
    if "warns" in case:
        assert case["warns"] in " ".join(result["warnings"]).lower()
    if result.get("ok"):
        assert max(check["utilization"] for check in result["checks"]) <= 1 + 1e-9


@pytest.mark.parametrize("name", ANSWERED)
def test_answer(name):
    assert_agrees(CASES[name], run(CASES[name]))


@pytest.mark.parametrize("name", SOLVED)
@pytest.mark.parametrize(
    "options", [{"solver": "scipy"}, {"solver": "pyomo"}, {"search": "optuna"}], ids=str
)
def test_every_solver_gives_the_same_answer(name, options):
    assert_agrees(CASES[name], run(CASES[name], **options), skip=["status"])


@pytest.mark.parametrize("name", [name for name in CASES if name not in ANSWERED])
def test_refusal(name):
    with pytest.raises(sizer.SpecError, match=re.escape(CASES[name]["refused"])):
        run(CASES[name])
