"""The HTTP API. Every route here needs a token, and a check of another project is as if it did not exist."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from analysis.model.notes import Language
from portante.results.changes import Comparison
from portante.revisions import compare
from portante.server import form
from portante.server.cluster.dispatch import Dispatcher
from portante.server.intake import RefusalError
from portante.server.records import Accepted, CheckStatus, History, Problem, Projects, status_of
from portante.server.store import Store, Stored
from portante.server.tokens import DEFAULT_PROJECT, Access, Tokens, project_name


@dataclass(frozen=True)
class Service:
    store: Store
    tokens: Tokens
    dispatcher: Dispatcher


def language_of(request: Request) -> Language:
    return "it" if request.headers.get("accept-language", "").lower().startswith("it") else "en"


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


_Service = Annotated[Service, Depends(_service)]
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def _access(bearer: _Bearer, service: _Service) -> Access:
    if bearer and (access := service.tokens.access(bearer.credentials)):
        return access
    raise RefusalError(
        401,
        'Send a valid token, in the header "Authorization: Bearer TOKEN".',
        'Inviare un token valido, nell\'intestazione "Authorization: Bearer TOKEN".',
    )


_Access = Annotated[Access, Depends(_access)]


def _check(id: str, access: _Access, service: _Service) -> Stored:
    check = service.store.get(id)
    if check is None or not access.opens(check.project):
        raise RefusalError(404, "There is no such check.", "Questa verifica non esiste.")
    return check


def _problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Problem} for status in statuses}


_Check = Annotated[Stored, Depends(_check)]
router = APIRouter(prefix="/api", dependencies=[Depends(_access)], responses=_problems(401, 404, 422))


@router.post("/checks", status_code=202, openapi_extra=form.OPENAPI, responses=_problems(400, 403, 413, 429, 507))
async def upload(request: Request, response: Response, access: _Access, service: _Service) -> Accepted:
    """Queue a revision. Once this answers 202, it is on disk and will be checked."""
    await run_in_threadpool(service.store.check_capacity, int(request.headers.get("content-length", 0)))
    async with form.submission_of(request, access, service.store.caps) as submission:
        key = await run_in_threadpool(service.store.accept, submission)
    service.dispatcher.wake()
    response.headers["Location"] = f"checks/{key}"
    return Accepted(id=key)


@router.get("/checks")
def history(
    request: Request,
    access: _Access,
    service: _Service,
    project: str | None = None,
    before: Annotated[str | None, Query(description="The id of the last check of the page before.")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
) -> History:
    """The revisions of a project."""
    name = project_name(project or access.project or DEFAULT_PROJECT)
    if not access.opens(name):
        raise RefusalError(404, "There is no such project.", "Questo progetto non esiste.")
    checks = service.store.history(name, _check(before, access, service).number if before else None, limit)
    return History(checks=[status(request, check, service) for check in checks])


@router.get("/checks/{id}")
def status(request: Request, check: _Check, service: _Service) -> CheckStatus:
    """The state of a check and, once it is done, its verdict and the names of its files."""
    return status_of(check, service.store, service.dispatcher, language_of(request))


@router.get("/checks/{id}/files/{name}", response_class=FileResponse)
def download(name: str, check: _Check, service: _Service) -> FileResponse:
    """One of the files that `portante check` writes: results.json, report.html, issues.bcf, MODEL.checked.ifc ..."""
    on_disk = ({stored: stored for stored in check.files.values()} | dict(check.files)).get(name)
    if on_disk is None:
        raise RefusalError(404, "This check has no such file.", "Questa verifica non ha un file con questo nome.")
    sandbox = {"Content-Security-Policy": "sandbox allow-scripts"}
    return FileResponse(service.store.results(check) / on_disk, filename=name, headers=sandbox)


@router.get("/checks/{id}/changes", responses=_problems(409))
def changes(
    check: _Check,
    access: _Access,
    service: _Service,
    since: Annotated[str | None, Query(description="The id of a check; by default, `previous`.")] = None,
) -> Comparison:
    """New, persisting and resolved failures and clashes, and changes of utilisation, since an earlier revision."""
    earlier = _check(since, access, service) if since else service.store.previous(check)
    if earlier is None or {earlier.state, check.state} != {"done"}:
        raise RefusalError(409, "It takes two checks that are done.", "Servono due verifiche concluse.")
    return compare(service.store.results(earlier), service.store.results(check))


@router.post("/checks/{id}/retry", status_code=202, responses=_problems(409, 429))
def retry(check: _Check, service: _Service) -> Accepted:
    """Queue again a check that ended in `error`, after a limit was raised or Portante upgraded."""
    if not service.store.retry(check):
        raise RefusalError(409, "Only a check in error can be retried.", "Si ripete solo una verifica in errore.")
    service.dispatcher.wake()
    return Accepted(id=check.id)


@router.delete("/checks/{id}", status_code=204, responses=_problems(409))
def delete(check: _Check, service: _Service) -> None:
    """Remove a finished check and all its files, for good."""
    if not service.store.delete(check):
        raise RefusalError(409, "Wait until the check has finished.", "Attendere la fine della verifica.")


@router.get("/projects")
def projects(access: _Access, service: _Service) -> Projects:
    """The projects that the token opens."""
    names = [access.project] if access.project else service.store.projects()
    return Projects(projects=names, any_project=access.project is None)
