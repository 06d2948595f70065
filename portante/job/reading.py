"""Finds and reads a job file."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from analysis.model.building import Building
from analysis.model.notes import Finding, InputError, Text
from portante.job import text
from portante.job.refusals import explain
from portante.job.schema import Job

SUFFIX = ".portante.toml"
MAX_BYTES = 10_000_000
FORMAT = 1
"""Rises only if a key must change its meaning. A file that names none is of format 1."""


def job_beside(model: Path) -> Path:
    return model.parent / (model.stem + SUFFIX)


def find_job(models: Sequence[Path]) -> Path | None:
    found = list(dict.fromkeys(filter(None, map(_own_job, models))))
    if len(found) > 1:
        names = ", ".join(path.name for path in found)
        raise InputError(
            f"The models have a job file each ({names}): choose one with --job.",
            f"Ogni modello ha il suo file di lavoro ({names}): sceglierne uno con --job.",
        )
    return found[0] if found else None


def _own_job(model: Path) -> Path | None:
    """A checked model keeps the job of its original, and Notepad adds .txt to what it saves."""
    stems = (model.stem, model.name, model.stem.removesuffix(".checked"))
    names = [(stem + SUFFIX + ending).casefold() for stem in stems for ending in ("", ".txt")]
    if job_beside(model).exists():
        return job_beside(model)
    try:
        beside = {path.name.casefold(): path for path in model.parent.iterdir()}
    except OSError:
        return None
    return next((beside[name] for name in names if name in beside), None)


def read_job(path: Path) -> Job:
    with naming(path):
        return job_from(text.parse(read_text(path)))


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name before whatever is refused."""
    try:
        yield
    except InputError as error:
        raise InputError(
            _sentence(f"Job file {path}: {error.text.en}"), _sentence(f"File di lavoro {path}: {error.text.it}")
        ) from None


def job_from(tables: Mapping[str, Any]) -> Job:
    formats = [key for key in tables if str(key).casefold() == "format"]
    for given in (str(tables[key]) for key in formats):
        if given != str(FORMAT):
            raise InputError(
                f"format = {given} is not the {FORMAT} that this release reads: update Portante, or correct the line",
                f"format = {given} non è il formato {FORMAT} letto da questa versione: aggiornare Portante, o "
                "correggere la riga",
            )
    try:
        return Job.model_validate({key: value for key, value in tables.items() if key not in formats})
    except ValidationError as error:
        raise explain(error, Job) from None


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("it does not exist; check the path", "non esiste; controllare il percorso") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror})", f"non è leggibile ({error.strerror})") from None
    if data.startswith((b"ISO-10303", b"PK\x03\x04")) or len(data) > MAX_BYTES:
        raise InputError(
            'this is not a job file; "portante init MODEL.ifc" writes one',
            'non è un file di lavoro; "portante init MODELLO.ifc" ne scrive uno',
        )
    return text.decode(data)


def _sentence(words: str) -> str:
    return words if words.endswith((".", "?")) else words + "."


def unmatched_selectors(job: Job, building: Building) -> tuple[Finding, ...]:
    """A load that lands on nothing is missing from the analysis, so it also keeps the model from passing."""
    of_loads = {load.select for load in job.loads}
    return tuple(
        Finding(
            "empty_selector",
            Text(
                f"The job's selector '{selector}' matches nothing in the model, so its entry has no effect.",
                f"Il selettore '{selector}' del file di lavoro non trova nulla nel modello: la voce non ha effetto.",
            ),
            decisive=selector in of_loads,
        )
        for selector in job.selectors()
        if not building.selections[selector]
    )
