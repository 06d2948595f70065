"""What a command was given: the models, and the job that goes with them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from analysis.model.notes import InputError
from portante.job.reading import find_job, job_from, read_job
from portante.job.schema import Job

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Inputs:
    models: tuple[Path, ...]
    job: Job
    job_path: Path | None = None
    clash_with: tuple[Path, ...] = ()
    cut_penetrations: bool = False

    @property
    def paths(self) -> tuple[Path, ...]:
        return (*self.models, *self.clash_with, *filter(None, [self.job_path]))

    def against(self, others: PathLike | Sequence[PathLike], cut_penetrations: bool) -> "Inputs":
        if cut_penetrations and not others:
            raise InputError(
                "Penetrations come from another model: name it with --clash-with.",
                "I fori derivano da un altro modello: indicarlo con --clash-with.",
            )
        return replace(self, clash_with=model_paths(others) if others else (), cut_penetrations=cut_penetrations)


def gather(models: PathLike | Sequence[PathLike], job: PathLike | Mapping[str, Any] | None = None) -> Inputs:
    paths = model_paths(models)
    if isinstance(job, Mapping):
        return Inputs(paths, job_from(job))
    job_path = find_job(paths) if job is None else Path(job)
    return Inputs(paths, read_job(job_path) if job_path else Job(), job_path)


def model_paths(models: PathLike | Sequence[PathLike]) -> tuple[Path, ...]:
    """A file that is named twice is read once."""
    paths: dict[str, Path] = {}
    for model in [models] if isinstance(models, str | os.PathLike) else models:
        paths.setdefault(os.path.normcase(os.path.realpath(model)), Path(model))
    if not paths:
        raise InputError("No model was given: name an IFC file.", "Nessun modello indicato: indicare un file IFC.")
    for path in paths.values():
        if path.suffix.casefold() == ".toml":
            raise InputError(
                f"{path.name} is a job file, not a model: give it after --job.",
                f"{path.name} è un file di lavoro, non un modello: indicarlo dopo --job.",
            )
    return tuple(paths.values())
