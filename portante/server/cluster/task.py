"""What a worker is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.notes import Language, Text


@dataclass(frozen=True)
class Order:
    """What to check. Files are named relative to the folder that the check runs in."""

    models: tuple[str, ...]
    job: str | None = None
    clash_with: tuple[str, ...] = ()
    language: Language = "en"
    reports: tuple[str, ...] = ()
    cut_penetrations: bool = False

    @property
    def files(self) -> tuple[str, ...]:
        return (*self.models, *self.clash_with, *([self.job] if self.job else []))


@dataclass(frozen=True)
class Allowance:
    seconds: float
    memory_bytes: int


@dataclass(frozen=True)
class Task:
    order: Order
    files: Mapping[str, bytes] = field(repr=False)
    allowance: Allowance


@dataclass(frozen=True)
class Outcome:
    """`lost` and `no room` say nothing of the model: its process or worker died, or a disk was full."""

    state: Literal["done", "refused", "error", "lost", "no room"]
    message: Text | None = None
    summary: Mapping[str, str | float | None] = field(default_factory=dict)
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)
    log: str = ""
    """For the operator only."""


LOST = Text(
    "The engine stopped without a result, each time that it was tried. Please report it.",
    "Il motore di calcolo si è arrestato senza risultato a ogni tentativo. Si prega di segnalarlo.",
)
NO_ROOM = Text("A disk is full or cannot be written.", "Un disco è pieno o non è scrivibile.")
