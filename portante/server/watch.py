"""The watched folder. It is only read: each model that appears or changes in it becomes a check."""

import hashlib
import logging
import os
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from analysis.model.notes import InputError, Language
from portante.folder import sha256
from portante.job.reading import SUFFIX, find_job
from portante.server.intake import Offered, RefusalError, Submission
from portante.server.models import is_model
from portante.server.routes import Service
from portante.server.tokens import DEFAULT_PROJECT, project_name

OTHERS = "clash_with"
PROJECT_JOB = f"project{SUFFIX}"
_PASSING = (429, 507)

_Stamp = tuple[tuple[Path, int, int], ...]
log = logging.getLogger("portante")


@dataclass(frozen=True)
class _Drop:
    model: Path
    job: Path | None
    others: tuple[Path, ...]

    @property
    def paths(self) -> tuple[Path, ...]:
        return (self.model, *self.others, *([self.job] if self.job else []))

    def stamp(self) -> _Stamp:
        return tuple((path, (status := path.stat()).st_size, status.st_mtime_ns) for path in self.paths)


class Watcher:
    def __init__(self, folder: Path, service: Service, language: Language) -> None:
        self._folder, self._service, self._language = folder.resolve(), service, language
        self._seen: dict[Path, _Stamp] = {}
        self._settled: dict[Path, _Stamp] = {}
        self._complaints: dict[Path, str] = {}

    def step(self) -> None:
        for model in self._models():
            try:
                self._consider(model)
            except (OSError, InputError, RefusalError) as error:
                if self._complaints.get(model) != str(error):
                    log.warning("%s was not taken: %s", model, error)
                self._complaints[model] = str(error)

    def _models(self) -> list[Path]:
        """The oldest first, which is the order of the revisions."""
        found = [path for pattern in ("*", "*/*") for path in self._folder.glob(pattern) if is_model(path)]
        hidden = [path for path in found if path.parent != self._folder and path.parent.name.startswith(".")]
        return sorted((path for path in found if path.parent.name != OTHERS and path not in hidden), key=_age)

    def _consider(self, model: Path) -> None:
        """Files are taken when they have not changed between two looks, and so are no longer being copied."""
        shared = model.parent / PROJECT_JOB
        job = find_job([model]) or (shared if shared.is_file() else None)
        drop = _Drop(model, job, tuple(sorted(filter(is_model, (model.parent / OTHERS).glob("*")))))
        stamp, before = drop.stamp(), self._seen.get(model)
        self._seen[model] = stamp
        if stamp != before or stamp == self._settled.get(model):
            return
        if not all(path.resolve().is_relative_to(self._folder) for path in drop.paths):
            raise InputError("it links to a file outside the watched folder", "rimanda a un file esterno")
        try:
            self._take(drop, sum(size for _, size, _ in stamp))
        except RefusalError as refusal:
            if refusal.status not in _PASSING:
                self._settled[model] = stamp
            raise
        self._settled[model] = stamp

    def _take(self, drop: _Drop, size: int) -> None:
        store, key = self._service.store, os.fsencode(drop.model.relative_to(self._folder)).hex()
        store.check_capacity(size)
        digest = hashlib.sha256("".join(map(sha256, drop.paths)).encode()).hexdigest()
        if store.has_taken(key, digest):
            return
        project = DEFAULT_PROJECT if drop.model.parent == self._folder else project_name(drop.model.parent.name)
        with ExitStack() as files:
            offered = {path: Offered(path.name, files.enter_context(path.open("rb"))) for path in drop.paths}
            job, others = offered[drop.job] if drop.job else None, [offered[path] for path in drop.others]
            store.accept(Submission(project, [offered[drop.model]], job, others, self._language), (key, digest))
        self._service.dispatcher.wake()


def _age(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0.0
