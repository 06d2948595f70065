"""SQLite, and the migrations that bring the data of any earlier release up to date."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from analysis.model.notes import InputError

FILE = "portante.sqlite"

MIGRATIONS = (
    """
    CREATE TABLE checks (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        id TEXT NOT NULL UNIQUE,
        project TEXT NOT NULL,
        state TEXT NOT NULL DEFAULT 'queued',
        created TEXT NOT NULL,
        finished TEXT,
        work TEXT NOT NULL,
        names TEXT NOT NULL,
        message TEXT,
        summary TEXT,
        files TEXT,
        announce INTEGER NOT NULL DEFAULT 0
    );
    CREATE INDEX checks_by_project ON checks (project, number);
    CREATE INDEX checks_by_state ON checks (state, number);
    CREATE TABLE tokens (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        hash TEXT NOT NULL UNIQUE,
        project TEXT,
        is_first INTEGER NOT NULL DEFAULT 0,
        created TEXT NOT NULL
    );
    CREATE TABLE watched (path TEXT PRIMARY KEY, digest TEXT NOT NULL);
    """,
)
"""Add to the end, and never edit one that has been released. `user_version` counts those that were applied."""


class Database:
    def __init__(self, folder: Path) -> None:
        self._lock = threading.RLock()
        with _refusing(folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The default journal, not WAL: reading then needs no room on the disk.
            self._connection = sqlite3.connect(folder / FILE, timeout=30, check_same_thread=False)
            self._connection.row_factory = sqlite3.Row
            self._migrate(folder)

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with self._lock:
            return self._connection.execute(query, values).fetchall()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._connection:
            yield self._connection

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _migrate(self, folder: Path) -> None:
        applied = self.rows("PRAGMA user_version")[0][0]
        if applied > len(MIGRATIONS):
            raise InputError(
                f"The data in {folder} was written by a later release of Portante: upgrade this one.",
                f"I dati in {folder} sono stati scritti da una versione più recente di Portante: aggiornare questa.",
            )
        for version, script in enumerate(MIGRATIONS[applied:], start=applied + 1):
            with self.transaction() as connection:
                connection.executescript(f"BEGIN IMMEDIATE; {script}; PRAGMA user_version = {version}; COMMIT;")


@contextmanager
def sole_server(folder: Path) -> Iterator[None]:
    """SQLite's file lock works on every system, and ends with the process however that ends."""
    lock = sqlite3.connect(folder / "server.lock", timeout=0)
    try:
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE;")
    except sqlite3.OperationalError:
        raise InputError(
            f"Another server is using {folder}: stop it, or choose another folder with --data.",
            f"Un altro server sta usando {folder}: fermarlo, o scegliere un'altra cartella con --data.",
        ) from None
    try:
        yield
    finally:
        lock.close()


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@contextmanager
def _refusing(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.DatabaseError) as error:
        raise InputError(
            f"The data folder {folder} cannot be used ({error}): choose another with --data.",
            f"La cartella dei dati {folder} non è utilizzabile ({error}): sceglierne un'altra con --data.",
        ) from None
