"""Checks every model in a folder on the cluster, and writes one table of the outcomes."""

import csv
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from analysis.model.notes import InputError, Language
from portante import folder
from portante.job.reading import find_job
from portante.server.cluster.dispatch import Dispatcher
from portante.server.cluster.pool import Pool
from portante.server.cluster.task import Allowance, Order, Outcome, Task
from portante.server.models import is_model

SUMMARY = "summary.csv"
_FIGURES = ("verdict", "passed", "failed", "unchecked", "utilisation", "governing", "seconds")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@dataclass
class Batch:
    source: Path
    target: Path
    language: Language
    reports: tuple[str, ...]
    allowance: Allowance
    on_outcome: Callable[[str, Outcome], None]
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    """By the model's path within the source."""

    def __post_init__(self) -> None:
        self._folders = _result_folders(_models_in(self.source))
        self._jobs: dict[str, Path | None] = {key: find_job([self.source / key]) for key in self._folders}

    def run(self, scheduler: str | None, workers: int) -> None:
        with folder.staging(self.target) as scratch, Pool(scheduler, workers) as pool:
            dispatcher = Dispatcher(pool, self, waits_for_room=False)
            dispatcher.wake()
            while self.waiting():
                self._step(dispatcher, scheduler)
            with folder.writing_in(self.target):
                self._write_summary(scratch / SUMMARY)
            folder.publish(scratch, self.target, ())

    def waiting(self) -> list[str]:
        return [key for key in self._folders if key not in self.outcomes]

    def task(self, key: str) -> Task:
        model, job = self.source / key, self._jobs[key]
        order = Order((model.name,), job.name if job else None, language=self.language, reports=self.reports)
        return Task(order, {path.name: path.read_bytes() for path in (model, job) if path}, self.allowance)

    def settle(self, key: str, outcome: Outcome) -> None:
        if outcome.state == "done":
            try:
                self._publish(outcome, self.target / self._folders[key])
            except InputError as error:
                outcome = Outcome("error", error.text)
        self.outcomes[key] = replace(outcome, files={})
        self.on_outcome(key, outcome)

    @staticmethod
    def _step(dispatcher: Dispatcher, scheduler: str | None) -> None:
        try:
            dispatcher.step()
        except OSError as error:
            raise InputError(
                f"The Dask scheduler at {scheduler} was lost ({error}): start it, and run the batch again.",
                f"Lo scheduler Dask a {scheduler} non risponde più ({error}): avviarlo e ripetere il comando.",
            ) from None

    @staticmethod
    def _publish(outcome: Outcome, target: Path) -> None:
        with folder.staging(target) as scratch:
            with folder.writing_in(target):
                for name, content in outcome.files.items():
                    (scratch / Path(name).name).write_bytes(content)
            folder.publish(scratch, target, ())

    def _write_summary(self, path: Path) -> None:
        # With the byte-order mark, Excel reads the accents.
        with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
            table = csv.writer(file)
            table.writerow(("model", "state", *_FIGURES, "results", "message"))
            for key, results in self._folders.items():
                outcome = self.outcomes[key]
                figures = (outcome.summary.get(name) for name in _FIGURES)
                message = outcome.message.say(self.language) if outcome.message else None
                cells = (key, outcome.state, *figures, results if outcome.state == "done" else None, message)
                table.writerow(map(_as_text, cells))


def _models_in(source: Path) -> list[Path]:
    found = sorted(path.relative_to(source) for path in source.rglob("*") if is_model(path))
    found = [path for path in found if not any(part.startswith(".") for part in path.parts)]
    if not found:
        raise InputError(
            f"There is no .ifc or .ifczip file in the folder {source}: check the path.",
            f"Nella cartella {source} non ci sono file .ifc o .ifczip: controllare il percorso.",
        )
    return found


def _result_folders(models: Sequence[Path]) -> dict[str, str]:
    """Named as `portante check` names them; numbered where a.ifc and a.ifczip would share one."""
    folders, taken = {}, Counter[str]()
    for model in models:
        name = f"{model.with_suffix('').as_posix()}-results"
        taken[name.casefold()] += 1
        folders[model.as_posix()] = name + (f"-{taken[name.casefold()]}" if taken[name.casefold()] > 1 else "")
    return folders


def _as_text(cell: str | float | None) -> str | float | None:
    """A spreadsheet would run a name that begins like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
