"""The checks: their records in SQLite, their files on disk. Files are synced before the record that names them."""

import io
import json
import os
import re
import shutil
import sqlite3
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, BinaryIO

from analysis.model.notes import Text
from portante.folder import CHECKED
from portante.server.cluster.task import Allowance, Order, Outcome, Task
from portante.server.database import Database, now
from portante.server.intake import Caps, Submission, check_room, label

_ID = re.compile("[0-9a-f]{32}")


@dataclass(frozen=True)
class Stored:
    number: int
    id: str
    project: str
    state: str
    """queued, done, refused or error. That a check is running is not stored, so a restart has nothing to undo."""
    created: str
    finished: str | None
    order: Order
    names: Mapping[str, str]
    """From the server's name for each input to its sender's."""
    message: Text | None
    summary: Mapping[str, Any]
    files: Mapping[str, str]
    """From the name that each result is offered under to its name on disk."""


class Store:
    def __init__(self, database: Database, folder: Path, caps: Caps, allowance: Allowance, *, announces: bool) -> None:
        self._database, self._allowance, self._announces = database, allowance, announces
        self._folder, self.caps = folder / "checks", caps
        self._folder.mkdir(exist_ok=True)

    def sweep(self) -> None:
        """Removes what a server that was killed had begun to take in, and had not accepted."""
        for marker in self._folder.glob("*.incoming"):
            if _ID.fullmatch(marker.stem) and self.get(marker.stem) is None:
                shutil.rmtree(self._folder / marker.stem, ignore_errors=True)
            marker.unlink()

    def check_capacity(self, size: int) -> None:
        self.caps.check_size(size)
        self.caps.check_queue(len(self.waiting()))
        check_room(self._folder, size)

    def accept(self, submission: Submission, watched: tuple[str, str] | None = None) -> str:
        """Once this returns, the check survives a crash. `watched` is the path and digest that it came from."""
        self.caps.check_unzipped([offered.stream for offered in submission.files.values()])
        key = uuid.uuid4().hex
        names = {name: label(offered.name) or name for name, offered in submission.files.items()}
        with self._incoming(key) as folder:
            _write(folder / "input", {name: offered.stream for name, offered in submission.files.items()})
            _sync(self._folder)
            with self._database.transaction() as connection:
                self.caps.check_queue(len(self.waiting()))
                connection.execute(
                    "INSERT INTO checks (id, project, created, work, names) VALUES (?, ?, ?, ?, ?)",
                    (key, submission.project, now(), json.dumps(asdict(submission.order)), json.dumps(names)),
                )
                if watched:
                    connection.execute("REPLACE INTO watched (path, digest) VALUES (?, ?)", watched)
        return key

    def has_taken(self, path: str, digest: str) -> bool:
        return bool(self._database.rows("SELECT 1 FROM watched WHERE path = ? AND digest = ?", path, digest))

    def get(self, key: str) -> Stored | None:
        return next(iter(self._select("id = ?", key)), None)

    def history(self, project: str, before: int | None, limit: int) -> list[Stored]:
        where = "project = ?1 AND (?2 IS NULL OR number < ?2) ORDER BY number DESC LIMIT ?3"
        return self._select(where, project, before, limit)

    def previous(self, check: Stored) -> Stored | None:
        """The last revision of its project before it that has results."""
        where = "project = ? AND number < ? AND state = 'done' ORDER BY number DESC LIMIT 1"
        return next(iter(self._select(where, check.project, check.number)), None)

    def projects(self) -> list[str]:
        query = "SELECT project FROM checks GROUP BY project ORDER BY max(number) DESC"
        return [row["project"] for row in self._database.rows(query)]

    def results(self, check: Stored) -> Path:
        return self._folder / check.id / "output"

    def waiting(self) -> list[str]:
        return [
            row["id"] for row in self._database.rows("SELECT id FROM checks WHERE state = 'queued' ORDER BY number")
        ]

    def task(self, key: str) -> Task:
        [check] = self._select("id = ?", key)
        files = {name: (self._folder / key / "input" / name).read_bytes() for name in check.order.files}
        return Task(check.order, files, self._allowance)

    def settle(self, key: str, outcome: Outcome) -> None:
        [check] = self._select("id = ?", key)
        folder = self.results(check)
        shutil.rmtree(folder, ignore_errors=True)
        message = outcome.message and json.dumps(asdict(_in_senders_names(outcome.message, check.names)))
        summary = json.dumps(outcome.summary)
        files = _offered_names([name for name in outcome.files if Path(name).name == name], check)
        try:
            _write(folder, {name: io.BytesIO(outcome.files[name]) for name in files.values()})
            with self._database.transaction() as connection:
                connection.execute(
                    "UPDATE checks SET state = ?, finished = ?, message = ?, summary = ?, files = ?, announce = ? "
                    "WHERE id = ?",
                    (outcome.state, now(), message, summary, json.dumps(files), self._announces, key),
                )
        except (OSError, sqlite3.OperationalError):
            shutil.rmtree(folder, ignore_errors=True)
            raise

    def retry(self, check: Stored) -> bool:
        with self._database.transaction() as connection:
            self.caps.check_queue(len(self.waiting()))
            again = "UPDATE checks SET state = 'queued', finished = NULL, message = NULL"
            return connection.execute(f"{again} WHERE id = ? AND state = 'error'", (check.id,)).rowcount > 0

    def delete(self, check: Stored) -> bool:
        with self._database.transaction() as connection:
            deleted = connection.execute("DELETE FROM checks WHERE id = ? AND state != 'queued'", (check.id,)).rowcount
        if deleted:
            shutil.rmtree(self._folder / check.id, ignore_errors=True)
        return deleted > 0

    def unannounced(self) -> list[Stored]:
        """A revision waits for those before it in its project, so that it is compared with the right one."""
        return self._select(
            "announce AND NOT EXISTS (SELECT 1 FROM checks AS earlier WHERE earlier.state = 'queued' "
            "AND earlier.project = checks.project AND earlier.number <= checks.number) ORDER BY number"
        )

    def mark_announced(self, check: Stored) -> None:
        with self._database.transaction() as connection:
            connection.execute("UPDATE checks SET announce = 0 WHERE id = ? AND state = ?", (check.id, check.state))

    def _select(self, where: str, *values: object) -> list[Stored]:
        return [_stored(row) for row in self._database.rows(f"SELECT * FROM checks WHERE {where}", *values)]

    @contextmanager
    def _incoming(self, key: str) -> Iterator[Path]:
        folder, marker = self._folder / key, self._folder / f"{key}.incoming"
        try:
            marker.touch()
            yield folder
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        finally:
            marker.unlink(missing_ok=True)


def _stored(row: sqlite3.Row) -> Stored:
    order: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value for key, value in json.loads(row["work"]).items()
    }
    message = Text(**json.loads(row["message"])) if row["message"] else None
    names, summary, files = (json.loads(row[column] or "{}") for column in ("names", "summary", "files"))
    head = {column: row[column] for column in ("number", "id", "project", "state", "created", "finished")}
    return Stored(**head, order=Order(**order), names=names, message=message, summary=summary, files=files)


def _offered_names(on_disk: list[str], check: Stored) -> dict[str, str]:
    """A checked model is offered under the name of its upload, unless two uploads share one."""
    stems = {Path(name).stem + CHECKED: check.names[name].rsplit(".", 1)[0] + CHECKED for name in check.order.models}
    if len(set(stems.values())) < len(stems):
        stems = {}
    return {stems.get(name, name): name for name in sorted(on_disk)}


def _in_senders_names(message: Text, names: Mapping[str, str]) -> Text:
    pattern = re.compile("|".join(map(re.escape, names)))
    return Text(*(pattern.sub(lambda found: names[found[0]], words) for words in (message.en, message.it)))


def _write(folder: Path, files: Mapping[str, BinaryIO]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, source in files.items():
        with (folder / name).open("wb") as target:
            shutil.copyfileobj(source, target)
            target.flush()
            os.fsync(target.fileno())
    _sync(folder)
    _sync(folder.parent)


def _sync(folder: Path) -> None:
    if os.name != "nt":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
