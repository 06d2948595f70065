"""The web application: the API, its documentation, and the pages, which hold no data."""

import logging
import sqlite3
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline
from starlette.requests import ClientDisconnect

from analysis.model.notes import InputError, Text
from portante.folder import is_out_of_room
from portante.server.intake import RefusalError, no_room
from portante.server.routes import Service, language_of, router

_ASSETS = Path(__file__).with_name("assets")
_POLICY = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
# A report is shown in a sandboxed frame, which inherits this policy and then narrows it with its own.
_REPORT_POLICY = f"{_POLICY}; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'"
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}, 507: {"Retry-After": "300"}}
_INTERNAL = Text("Internal error: see the server's log.", "Errore interno: vedere il registro del server.")

log = logging.getLogger("portante")


def build_app(service: Service) -> FastAPI:
    app: FastAPI = FastAPIOffline(
        title="Portante",
        summary="Upload each revision of an IFC model, and learn what broke since the last one.",
        version=version("portante"),
        redoc_url=None,
    )
    app.state.service = service
    app.include_router(router)
    app.mount("/assets", StaticFiles(directory=_ASSETS))
    app.get("/", include_in_schema=False)(_home)
    app.get("/report", include_in_schema=False)(_report)
    for kind in (RefusalError, InputError, RequestValidationError, ClientDisconnect, OSError, sqlite3.OperationalError):
        app.add_exception_handler(kind, _explain)
    return app


def _home() -> FileResponse:
    return FileResponse(_ASSETS / "index.html", headers={"Content-Security-Policy": _POLICY})


def _report() -> FileResponse:
    return FileResponse(_ASSETS / "report.html", headers={"Content-Security-Policy": _REPORT_POLICY})


async def _explain(request: Request, error: Exception) -> Response:
    status, text = _status_and_text(error)
    return JSONResponse({"detail": text.say(language_of(request))}, status, _HEADERS.get(status))


def _status_and_text(error: Exception) -> tuple[int, Text]:
    if is_out_of_room(error) or getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        error = no_room()
    match error:
        case RefusalError():
            return error.status, error.text
        case InputError():
            return 422, error.text
        case RequestValidationError():
            name, why = error.errors()[0]["loc"][-1], error.errors()[0]["msg"]
            return 422, Text(f'"{name}" is not valid: {why}.', f'"{name}" non è valido: {why}.')
        case ClientDisconnect():
            return 400, Text("The upload was cut short.", "L'invio è stato interrotto.")
    log.error("A request failed", exc_info=error)
    return 500, _INTERNAL
