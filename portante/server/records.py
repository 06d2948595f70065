"""What the API and the webhook say. Names may be added, but never changed."""

from typing import Literal

from pydantic import BaseModel, Field

from analysis.model.notes import Language
from portante.progress import stage_title
from portante.server.cluster.dispatch import Dispatcher
from portante.server.store import Store, Stored


class Accepted(BaseModel):
    id: str


class Problem(BaseModel):
    detail: str = Field(description="The cause and the cure, in the language of Accept-Language.")


class Summary(BaseModel):
    """Structural elements by status, and the worst check."""

    passed: int
    failed: int
    unchecked: int
    clashes: int
    utilisation: float | None
    governing: str | None
    seconds: float


class CheckStatus(BaseModel):
    id: str
    project: str
    state: Literal["queued", "running", "done", "refused", "error"]
    verdict: Literal["pass", "fail", "incomplete"] | None = Field(description="Null until it is done.")
    stage: str | None = Field(description="While it runs: read, idealise, mesh, solve, verify, write ...")
    message: str | None = Field(description="The stage in words, or why it waits, was refused or went wrong.")
    created: str
    finished: str | None
    models: list[str]
    job: str | None
    clash_with: list[str]
    summary: Summary | None
    files: list[str]
    previous: str | None = Field(description="The id of the project's last earlier check that is done.")


class Projects(BaseModel):
    projects: list[str] = Field(description="The most recently used first.")
    any_project: bool = Field(description="Whether the token opens every project, and may start new ones.")


class History(BaseModel):
    checks: list[CheckStatus] = Field(description="The newest first.")


def status_of(check: Stored, store: Store, dispatcher: Dispatcher, language: Language) -> CheckStatus:
    stage = dispatcher.stage(check.id) if check.state == "queued" else None
    note, previous = check.message or dispatcher.hindrance(check.id), store.previous(check)
    return CheckStatus.model_validate(
        {
            "id": check.id,
            "project": check.project,
            "state": check.state if stage is None else "running",
            "verdict": check.summary.get("verdict"),
            "stage": stage or None,
            "message": stage_title(stage, language) if stage else note and note.say(language),
            "created": check.created,
            "finished": check.finished,
            "models": [check.names[name] for name in check.order.models],
            "job": check.order.job and check.names[check.order.job],
            "clash_with": [check.names[name] for name in check.order.clash_with],
            "summary": check.summary or None,
            "files": list(check.files),
            "previous": previous and previous.id,
        }
    )
