"""Optuna's search, and studies kept in SQLite and PostgreSQL."""

import os
import signal
import socket
import sqlite3
import subprocess
import sys
import traceback
import uuid
from contextlib import closing
from dataclasses import replace

import optuna
import pytest
import sqlalchemy
from optuna.trial import TrialState

from solvers.problem import OptionError, Options, Selection, SolverError
from solvers.strategy import solve
from solvers.studies import trials
from solvers.studies.ledger import Ledger
from tests.solvers.known import by_loop, free, materials, rod, stock_tubes, tube

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::FutureWarning")

SPACE = 21
OPTIMUM = by_loop(tube(), diameter=range(50, 111, 10), bore=range(1, 140))
SECRET = "s3cr3t-w0rd"

WORKER = """
import os, pathlib, signal, sys, time
from solvers.studies.ledger import Ledger
from solvers.problem import Options
from solvers.strategy import solve
from tests.solvers.known import stock_tubes

storage, dies_at, ending, *meeting = sys.argv[1:]
record, seen = Ledger.record, []
signal.signal(signal.SIGINT, signal.default_int_handler)

def watched(ledger, trial, outcome):
    seen.append(trial)
    if len(seen) == int(dies_at):
        signal.raise_signal(getattr(signal, ending))
    for folder in map(pathlib.Path, meeting):  # so that the two are sure to overlap
        (folder / str(os.getpid())).touch()
        while len(list(folder.iterdir())) < 2:
            time.sleep(0.01)
    record(ledger, trial, outcome)

Ledger.record = watched
solution = solve(stock_tubes(), Options(storage=storage, study="tubes"))
print(solution.status, solution.best.objective, len(seen))
"""


@pytest.fixture
def tried(monkeypatch):
    """The trials that this process adds to a study."""
    points, record = [], Ledger.record

    def watched(ledger, trial, outcome):
        record(ledger, trial, outcome)
        points.append(trials.key_of(trial.user_attrs["tried"]))

    monkeypatch.setattr(Ledger, "record", watched)
    return points


@pytest.fixture
def postgres():
    """The URL of a new, empty database."""
    server = os.environ.get("SIZER_TEST_POSTGRES")
    if not server:
        reason = "SIZER_TEST_POSTGRES names no server; `source .ci/postgres` starts one"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    url, name = sqlalchemy.make_url(server), f"sizer_{uuid.uuid4().hex}"
    engine = sqlalchemy.create_engine(
        url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT"
    )
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture
def sqlite(tmp_path):
    return f"sqlite:///{tmp_path / 'study.db'}"


@pytest.fixture(params=["sqlite", "postgres"])
def storage(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def worker(pytestconfig):
    started = []

    def start(*arguments):
        command = [sys.executable, "-c", WORKER, *map(str, arguments)]
        started.append(subprocess.Popen(command, cwd=pytestconfig.rootpath, stdout=subprocess.PIPE))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def study(storage, **options):
    return solve(stock_tubes(), Options(storage=storage, study="tubes", **options))


def refusal(storage):
    """Everything that a user could be shown of the error."""
    with pytest.raises(OptionError) as caught:
        study(storage)
    assert caught.value.option == "storage"
    assert caught.value.__context__ is None
    return "".join(traceback.format_exception(caught.value))


def test_an_exhausted_space_is_proved_with_no_trial_repeated(tried, capfd, monkeypatch):
    solved, evaluate = [], trials.Space.evaluate
    monkeypatch.setattr(trials.Space, "evaluate", lambda *a: solved.append(a[1]) or evaluate(*a))
    solution = study(None, warm_start=False)
    assert (solution.status, solution.bound) == ("optimal", OPTIMUM)
    assert len(tried) == len(set(tried)) == SPACE
    assert solved == tried
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("sampler", ["tpe", "random"])
def test_a_seed_repeats_the_search(tried, sampler):
    for seed in (1, 1, 2):
        assert (
            study(None, trials=15, seed=seed, sampler=sampler, warm_start=False).status
            == "feasible"
        )
    assert tried[:15] == tried[15:30] != tried[30:]


def test_the_warm_start_comes_first():
    solution = study(None, trials=1)
    assert solution.best.objective == OPTIMUM
    assert solution.method.startswith("Optuna (1 trial)")


def test_a_search_that_finds_nothing_proves_nothing():
    problem = tube(free("diameter", high=40.0, step=1.0))
    assert solve(Selection.of(problem), Options(trials=12)).status == "not_found"
    assert solve(Selection.of(problem), Options(trials=40)).status == "infeasible"


def test_progress_goes_to_standard_error(capfd):
    study(None, trials=3, progress=True)
    out, err = capfd.readouterr()
    assert not out
    assert "3/3" in err


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGINT"])
def test_a_killed_or_interrupted_study_resumes(storage, worker, tried, ending):
    assert worker(storage, 11, ending).wait(timeout=120) == -getattr(signal, ending)
    solution = study(storage)
    assert (solution.status, solution.best.objective) == ("optimal", OPTIMUM)
    assert len(tried) == SPACE - 10


def test_two_processes_share_the_work(storage, worker, tmp_path):
    (meeting := tmp_path / "meeting").mkdir()
    workers = [worker(storage, 0, "", meeting) for _ in range(2)]
    answers = [process.communicate(timeout=120)[0].decode().split() for process in workers]
    assert [(status, float(best)) for status, best, _ in answers] == [("optimal", OPTIMUM)] * 2
    # At the very end, one may take over the point that the other is still working on.
    assert SPACE <= sum(int(count) for *_, count in answers) <= SPACE + 2


def test_trials_count_the_whole_study_and_another_spec_is_refused(storage, tried):
    study(storage, trials=3)
    with pytest.raises(OptionError, match="different spec"):
        solve(stock_tubes(), Options(storage=storage, study="other"))
    study(storage, trials=5)
    assert len(tried) == len(set(tried)) == 5


def test_an_unnamed_problem_is_told_from_another(tmp_path):
    options = Options(storage=str(tmp_path / "50% {odd} name?.db"))
    for _ in range(2):
        assert solve(Selection.of(rod()), options).status == "optimal"
    assert os.listdir(tmp_path) == ["50% {odd} name?.db"]
    with pytest.raises(OptionError, match="different spec"):
        solve(Selection.of(rod(load=28_000.0)), options)


def test_stored_designs_are_verified_again(sqlite):
    study(sqlite, trials=6)
    solution = solve(stock_tubes(load=2e5), Options(storage=sqlite, study="tubes", trials=6))
    assert all(design.problem.evaluate(design.point).passes for design in solution.designs)
    assert solution.best.objective > OPTIMUM


def test_a_stored_failure_proves_nothing(sqlite):
    overloaded = solve(stock_tubes(load=1e9), Options(storage=sqlite, study="tubes"))
    assert overloaded.status == "infeasible"
    solution = study(sqlite, warm_start=False)
    assert (solution.status, solution.best.objective) == ("optimal", OPTIMUM)


def test_a_study_goes_on_when_a_catalog_gains_a_choice(sqlite, tried):
    options = Options(storage=sqlite, study="rods")
    solve(materials(weak=[rod()]), options)
    solution = solve(materials(weak=[rod()], strong=[rod(strength=8.0)]), options)
    assert (solution.status, solution.best.choice) == ("optimal", {"material": "strong"})
    assert len(tried) == 2


def test_a_full_disk_loses_no_trial(sqlite, tried):
    study(sqlite, trials=2)

    def full(connection, _):
        connection.execute("PRAGMA max_page_count = 1")  # no more pages than it has now

    sqlalchemy.event.listen(sqlalchemy.Engine, "connect", full)
    try:
        with pytest.raises(SolverError, match=r"disk is full.*Run again"):
            study(sqlite)
    finally:
        sqlalchemy.event.remove(sqlalchemy.Engine, "connect", full)
    assert study(sqlite).status == "optimal"
    assert len(tried) == len(set(tried)) == SPACE


def test_a_damaged_file_is_refused(tmp_path):
    study(path := tmp_path / "study.db", trials=2)
    path.write_bytes(path.read_bytes()[:6000])
    assert "malformed" in refusal(path)


def test_a_damaged_record_is_a_solver_error(tmp_path):
    study(path := tmp_path / "study.db", trials=2)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE trial_user_attributes SET value_json = '{'")
    with pytest.raises(SolverError, match="storage failed"):
        study(path)


def test_numbers_among_choices_are_sampled_in_order():
    """A bowl of 64,000 points, listed in no order: 120 blind trials reach its floor 5 % of the
    time."""
    names = [f"{7 * i % 40} mm" for i in range(40)]

    def pose(choice):
        a, b, c = (float(name.split()[0]) for name in choice.values())
        return [rod(density=1 + max(abs(a - 11), abs(b - 30), abs(c - 23)))]

    selection = Selection(dict.fromkeys("abc", names), pose)
    for seed in range(3):
        found = solve(selection, Options(trials=120, seed=seed, warm_start=False)).best
        assert found.objective < 2.01 * 30**2


def test_a_trial_that_cannot_be_read_is_passed_over(sqlite, tried):
    study(sqlite, trials=1)
    stored = optuna.load_study(study_name="sizer-tubes", storage=sqlite)
    stored.add_trial(optuna.trial.create_trial(state=TrialState.COMPLETE, value=0.0))
    assert study(sqlite, trials=2).best.objective == OPTIMUM
    assert len(tried) == 2


def test_another_format_is_refused(sqlite):
    study(sqlite, trials=1)
    stored = optuna.load_study(study_name="sizer-tubes", storage=sqlite)
    assert stored.user_attrs == {"format": 1}
    stored.set_user_attr("format", 2)
    assert "format 2" in refusal(sqlite)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    (spec := tmp_path / "shaft.toml").write_text('part = "shaft"\n' * 20)
    assert "not a database" in refusal(str(spec))
    assert spec.read_text() == 'part = "shaft"\n' * 20


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://me:{secret}@127.0.0.1:{port}/db",
        "postgresql://me@127.0.0.1:{port}/db?password={secret}",
        "postgresql://me:{secret}@127.0.0.1:{port}/db?sslmode={secret}",
        "postgresql://me:p@{secret}@127.0.0.1:{port}/db",
        "postgresql://me:{secret}/db",
        "postgresql:/me:{secret}@127.0.0.1:{port}/db",
        "mysql://me:{secret}@127.0.0.1:{port}/db",
        "host=127.0.0.1 port={port} password={secret}",
    ],
)
def test_a_password_is_never_shown(form, capfd, caplog):
    with socket.socket() as closed:  # ours, and not listening
        closed.bind(("127.0.0.1", 0))
        url = form.format(secret=SECRET, port=closed.getsockname()[1])
        shown = refusal(url)
    assert SECRET not in shown + "".join(capfd.readouterr()) + caplog.text + repr(
        Options(storage=url)
    )


def test_a_wrong_password_is_explained_but_not_shown(postgres):
    url = sqlalchemy.make_url(postgres).set(password=SECRET)
    shown = refusal(url.render_as_string(hide_password=False))
    assert "authentication failed" in shown
    assert SECRET not in shown


def test_a_missing_driver_is_named_with_the_fix(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert 'pip install ".[postgres]"' in refusal("postgresql://me@127.0.0.1:0/db")


def test_a_database_that_fails_midway_is_a_solver_error(sqlite):
    def pose(choice):
        with sqlalchemy.create_engine(sqlite).begin() as connection:
            connection.exec_driver_sql("DROP TABLE IF EXISTS trial_params")
        return stock_tubes().pose(choice)

    with pytest.raises(SolverError, match="storage failed"):
        solve(replace(stock_tubes(), pose=pose), Options(storage=sqlite, study="tubes"))


@pytest.mark.parametrize("meddling", ["deleted", "failed"])
def test_a_study_changed_by_another_tool_midway_is_a_solver_error(sqlite, monkeypatch, meddling):
    record = Ledger.record

    def meddled(ledger, trial, outcome):
        if meddling == "deleted":
            optuna.delete_study(study_name="sizer-tubes", storage=sqlite)
        else:
            stored = optuna.load_study(study_name="sizer-tubes", storage=sqlite)
            stored.tell(trial.number, state=TrialState.FAIL)
        record(ledger, trial, outcome)

    monkeypatch.setattr(Ledger, "record", meddled)
    with pytest.raises(SolverError, match="storage failed"):
        study(sqlite)


def test_a_design_that_does_not_read_back_is_not_tried_for_ever(tried, monkeypatch):
    monkeypatch.setattr(trials.Space, "verified", lambda *_: None)
    assert study(None, warm_start=False).status == "not_found"
    assert len(tried) == SPACE
