"""Reads an upload. The framework would read it all before looking at the token or the size, so this is by hand."""

import io
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, get_args

from starlette.datastructures import FormData, UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import Message

from analysis.model.notes import Language
from portante.outputs import Report
from portante.server.intake import MOST_FILES, Caps, Offered, RefusalError, Submission
from portante.server.tokens import DEFAULT_PROJECT, Access, project_name

_FILE = {"type": "string", "format": "binary"}
_FIELDS: dict[str, dict[str, Any]] = {
    "model": {"type": "array", "items": _FILE, "description": "IFC or zipped IFC. Several are parts of one building."},
    "job": _FILE | {"description": "The job file."},
    "clash_with": {"type": "array", "items": _FILE, "description": "The models of other disciplines."},
    "project": {"type": "string", "description": f"By default the token's project, or else `{DEFAULT_PROJECT}`."},
    "lang": {"type": "string", "enum": list(get_args(Language)), "description": "Of the results; by default, en."},
    "report": {"type": "array", "items": {"type": "string", "enum": list(get_args(Report))}},
    "cut_penetrations": {"type": "string", "enum": ["false", "true"], "description": "Also check with the holes cut."},
}
_SCHEMA = {"type": "object", "required": ["model"], "properties": _FIELDS}
OPENAPI = {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _SCHEMA}}}}


@asynccontextmanager
async def submission_of(request: Request, access: Access, caps: Caps) -> AsyncIterator[Submission]:
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        caps.check_size(received)
        return message

    try:
        form = await Request(request.scope, receive).form(max_files=MOST_FILES, max_fields=MOST_FILES)
    except (HTTPException, ValueError) as error:
        cause = str(error.detail if isinstance(error, HTTPException) else error)[:200]
        raise RefusalError(
            400,
            f"The form cannot be read ({cause}): send it as multipart/form-data.",
            f"Il modulo non è leggibile ({cause}): inviarlo come multipart/form-data.",
        ) from None
    try:
        yield _submission(form, access)
    finally:
        await form.close()


def _submission(form: FormData, access: Access) -> Submission:
    # A misspelt `job` or `clash_with` must not pass for a check without it.
    if unknown := [name[:50] for name in form if name not in _FIELDS]:
        known = ", ".join(_FIELDS)
        raise _wrong(f'There is no field "{unknown[0]}": use {known}.', f'Il campo "{unknown[0]}" non esiste: {known}.')
    project = project_name(_one(_texts(form, "project"), "project") or access.project or DEFAULT_PROJECT)
    if not access.opens(project):
        raise RefusalError(403, "This token is for another project.", "Questo token è di un altro progetto.")
    models = _files(form, "model")
    if not models:
        raise _wrong('Send an IFC file in the field "model".', 'Inviare un file IFC nel campo "model".')
    return Submission(
        project,
        models,
        _one(_files(form, "job"), "job"),
        _files(form, "clash_with"),
        _one(_texts(form, "lang"), "lang") or "en",
        tuple(dict.fromkeys(_texts(form, "report"))),
        _one(_texts(form, "cut_penetrations"), "cut_penetrations") == "true",
    )


def _files(form: FormData, field: str) -> list[Offered]:
    """A browser sends an empty part with no name for a file that was not chosen. A job may come as plain text."""
    files = []
    for value in form.getlist(field):
        if isinstance(value, UploadFile):
            files += [Offered(value.filename or "", value.file)] if value.filename or value.size else []
        elif value and field == "job":
            files.append(Offered("", io.BytesIO(value.encode(errors="replace"))))
        elif value:
            raise _wrong(
                f'"{field}" is text: send the file itself (with curl, -F {field}=@FILE).',
                f'"{field}" è un testo: inviare il file stesso (con curl, -F {field}=@FILE).',
            )
    return files


def _texts(form: FormData, field: str) -> list[str]:
    values = form.getlist(field)
    texts = [value.strip() for value in values if isinstance(value, str)]
    if len(texts) < len(values):
        raise _wrong(f'"{field}" is a file: send it as text.', f'"{field}" è un file: inviarlo come testo.')
    if allowed := _FIELDS[field].get("items", _FIELDS[field]).get("enum"):
        texts = [word.strip().lower() for text in texts for word in text.split(",")]
        if not set(texts) <= {"", *allowed}:
            raise _wrong(f'"{field}" takes {", ".join(allowed)}.', f'"{field}" ammette {", ".join(allowed)}.')
    return [text for text in texts if text]


def _one(values: list[Any], field: str) -> Any:
    if len(values) > 1:
        raise _wrong(f'Send "{field}" only once.', f'Inviare "{field}" una sola volta.')
    return values[0] if values else None


def _wrong(en: str, it: str) -> RefusalError:
    return RefusalError(422, en, it)
