"""The records of a comparison between two results. Names may be added, but never changed."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from portante.results.records import Clash

State = Literal["new", "persisting", "resolved", "unverified"]
"""`unverified`: it was there before, and the later run did not look."""
_Status = Literal["pass", "fail", "unchecked"] | None


class _Change(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class FailureChange(_Change):
    """A check that fails in either revision, with its utilisation in each."""

    state: State
    guid: str | None = Field(description="Null for a check of the whole building.")
    ifc_class: str
    name: str
    check: str
    title: str
    before: float | None
    after: float | None


class ClashChange(_Change):
    """A clash, as the last revision that has it saw it."""

    state: State
    clash: Clash


class UtilisationChange(_Change):
    """An element has no status in a revision where it is absent or not structural."""

    guid: str
    ifc_class: str
    name: str
    before: float | None
    after: float | None
    status_before: _Status
    status_after: _Status


class Comparison(_Change):
    """What changed from one revision to the next. What is new comes first, and so do the largest changes."""

    format: Literal[1]
    verdict_before: Literal["pass", "fail", "incomplete"]
    verdict_after: Literal["pass", "fail", "incomplete"]
    failures: list[FailureChange]
    clashes: list[ClashChange]
    utilisations: list[UtilisationChange]
