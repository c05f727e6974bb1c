"""Opening the database that holds a study. Nothing that leaves this module shows a password."""

from __future__ import annotations

import os
import random
import re
import time
from collections.abc import Callable
from json import JSONDecodeError
from typing import TypeVar
from urllib.parse import quote, quote_plus

import optuna
from sqlalchemy.engine import URL, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from solvers.problem import OptionError, SolverError

FORMAT = 1
PREFIX = "sizer-"
ATTEMPTS = 5
FORMS = "Give a file's path, sqlite:///FILE or postgresql://USER:PASSWORD@HOST/DATABASE"
_ROOTED = re.compile(r"(?:[A-Za-z]:|\.{1,2}|~)?[\\/]")  # C:\, \\server, /, ./ and ~/

T = TypeVar("T")


class Database:
    """A storage given as a path, a SQLite URL or a PostgreSQL URL."""

    def __init__(self, given: str) -> None:
        self._url = _parsed(given.strip())
        self._storage: optuna.storages.RDBStorage | None = None

    def open(self, fingerprint: str) -> tuple[optuna.Study, optuna.storages.BaseStorage]:
        """The spec's study, made if the storage has none; another spec's study is refused."""
        for attempt in range(ATTEMPTS):
            # Processes that start together collide while they make the tables.
            time.sleep(attempt * random.uniform(0.05, 0.15))
            try:
                return self._open(fingerprint)
            except OptionError:
                raise
            except ImportError:
                reason = "the PostgreSQL driver is not installed"
                fix = 'Run pip install ".[postgres]" in the project\'s folder'
                break
            except Exception as error:
                reason = f"it could not be opened: {self._describe(error)}"
                fix = "Check the address and your access to it"
                self.close()
                if "timeout" in reason:
                    break
        # Raised out here, so that the driver's own error is not chained to it.
        raise OptionError("storage", reason, fix)

    def guarded(self, action: Callable[[], T]) -> T:
        """Use the open study. If the database fails, what it holds is still good."""
        try:
            return action()
        # A KeyError is Optuna's word for a study or trial that has been deleted.
        except (SQLAlchemyError, optuna.exceptions.OptunaError, JSONDecodeError, KeyError) as error:
            reason = self._describe(error)
        raise SolverError(f"The study's storage failed: {reason}. Run again to resume the study")

    def close(self) -> None:
        if self._storage:
            self._storage.remove_session()
            self._storage.engine.dispose()

    def _open(self, fingerprint: str) -> tuple[optuna.Study, optuna.storages.BaseStorage]:
        sqlite = self._url.drivername == "sqlite"
        waits = {"timeout": 60} if sqlite else {"connect_timeout": 10}
        arguments = {key: wait for key, wait in waits.items() if key not in self._url.query}
        # Optuna passes the URL through str.format.
        text = self._url.render_as_string(hide_password=False).replace("{", "{{").replace("}", "}}")
        storage = optuna.storages.RDBStorage(text, engine_kwargs={"connect_args": arguments})
        self._storage, name = storage, PREFIX + fingerprint
        # The name carries the fingerprint, so that a study never exists without its owner.
        if self._owner(storage) in (None, name):
            study = optuna.create_study(storage=storage, study_name=name, load_if_exists=True)
        if self._owner(storage) != name:
            reason = "it holds the study of a different spec"
            raise OptionError("storage", reason, "Resume with that spec, or name another storage")
        if "format" not in study.user_attrs:
            study.set_user_attr("format", FORMAT)
        if (found := study.user_attrs["format"]) != FORMAT:
            reason = f"its study is in format {found}, and this version reads format {FORMAT}"
            raise OptionError("storage", reason, "Use the version that made it, or another storage")
        return study, storage

    @staticmethod
    def _owner(storage: optuna.storages.BaseStorage) -> str | None:
        names = (study.study_name for study in storage.get_all_studies())  # oldest first
        return next((name for name in names if name.startswith(PREFIX)), None)

    def _describe(self, error: BaseException) -> str:
        """The driver's words, without any secret in any spelling."""
        while error.__cause__:
            error = error.__cause__
        secrets = [str(self._url.password or "")]
        for key, values in self._url.normalized_query.items():
            secrets += values if re.search("pass|pwd|secret|token|key", key, re.I) else ()
        text = str(error)
        spellings = {s for one in secrets for s in (one, quote(one, safe=""), quote_plus(one))}
        for spelling in sorted(filter(None, spellings), key=len, reverse=True):
            text = text.replace(spelling, "***")
        return (text.strip() or type(error).__name__).splitlines()[0].rstrip(".")


def file_of(given: str) -> str | None:
    """The file that holds the study, if it is kept in one."""
    url = _parsed(given.strip())
    return url.database if url.drivername == "sqlite" else None


def _parsed(given: str) -> URL:
    """No message here repeats what was given: in a mistyped URL a password could be anywhere."""
    if "://" not in given:
        like_url = re.search(r"^\w[\w+]+:|:.*@", given) and not _ROOTED.match(given)
        if like_url or re.search(r"password\s*=", given, re.I):
            raise OptionError("storage", "it is neither a path nor a URL", FORMS)
        return URL.create("sqlite", database=os.path.abspath(os.path.expanduser(given)))
    try:
        url = make_url(given)
    except (ArgumentError, ValueError):
        url = None
    if url is None or "@" in f"{url.host}{url.database}" * (url.drivername != "sqlite"):
        fix = f"{FORMS}, writing any @ in the password as %40"
        raise OptionError("storage", "the URL cannot be read", fix)
    if url.drivername in ("postgresql", "postgres", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.drivername != "sqlite":
        raise OptionError("storage", "only SQLite and PostgreSQL can hold a study", FORMS)
    if url.database in (None, "", ":memory:") or url.host or url.username:
        raise OptionError("storage", "the URL names no file", FORMS)
    return url
