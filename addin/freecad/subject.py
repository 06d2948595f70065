"""What a document has checked, where its job file is, and whether its results still hold."""

from __future__ import annotations

import hashlib
import shutil
from pathlib import Path
from typing import Any, Iterable

from ..client.locating import own_folder
from ..client.results import Results
from ..client.words import say
from . import members
from .objects import holder_in

JOB_SUFFIX = ".portante.toml"


def checked_file(document: Any) -> Path | None:
    """The IFC file whose results the document shows. None if it holds the building itself."""
    holder = holder_in(document)
    return Path(holder.Source) if holder is not None and holder.Source else None


def owners(document: Any, found: list[members.Member]) -> dict[str, Any]:
    """The document's own object for each guid."""
    native = {each.GlobalId: each for each in document.Objects if hasattr(each, "StepId") and hasattr(each, "GlobalId")}
    return {**native, **{member.guid: member.owner for member in found}}


def drawing_them(objects: Iterable[Any]) -> set[str]:
    """The names of these objects, and of the projects and sites that draw them a second time."""
    names = set()
    for each in objects:
        names |= {each.Name, *(parent.Name for parent in each.InListRecursive if _draws_its_group(parent))}
    return names


def _draws_its_group(candidate: Any) -> bool:
    return bool(candidate.isDerivedFrom("Part::Feature") and hasattr(candidate, "Group"))


def fingerprint(document: Any, found: list[members.Member]) -> str:
    opened = (getattr(getattr(each, "Proxy", None), "ifcfile", None) for each in members.native_projects(document))
    native = [hashlib.sha256(file.to_string().partition("DATA;")[2].encode()).hexdigest() for file in opened if file]
    return " ".join([members.fingerprint(found), *native])


def job_of(document: Any) -> Path:
    """Beside the document. It follows one that is saved for the first time, or under a new name."""
    kept = own_folder() / "documents" / str(document.Uid)
    native = next((each.IfcFilePath for each in members.native_projects(document) if each.IfcFilePath), "")
    saved = Path(document.FileName or native) if document.FileName or native else kept / "unsaved"
    job, note = saved.with_name(saved.stem + JOB_SUFFIX), kept / "job.txt"
    earlier = Path(note.read_text(encoding="utf-8")) if note.is_file() else None
    if earlier != job:
        if earlier is not None and earlier.is_file() and not job.exists():
            shutil.copyfile(earlier, job)
        kept.mkdir(parents=True, exist_ok=True)
        note.write_text(str(job), encoding="utf-8")
    return job


def has_job_history(document: Any) -> bool:
    return (own_folder() / "documents" / str(document.Uid)).is_dir()


def outdated(holder: Any, results: Results, found: list[members.Member]) -> str:
    """Why the results may no longer be true, if there is a reason."""
    document, source, job = holder.Document, checked_file(holder.Document), results.record["job"]
    if source is not None and source.is_file():
        changed = _sha256(source) != results.record["inputs"][0]["sha256"]
        job_path = source.with_name(job["name"] if job else source.stem + JOB_SUFFIX)
    elif holder.Fingerprint:
        changed = fingerprint(document, found) != holder.Fingerprint
        job_path = job_of(document)
    else:
        return ""
    if changed:
        return say("The model has changed: check it again.", "Il modello è cambiato: ripetere la verifica.")
    if _sha256(job_path) != (job and job["sha256"]):
        return say("The job file has changed: check again.", "Il file di lavoro è cambiato: ripetere la verifica.")
    return ""


def _sha256(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None
