"""What verification says. Writers and viewers show these records without knowing any check."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Literal

from analysis.model.arrays import Floats, Point
from analysis.model.notes import Assumption, Finding, Table, Text

MAX_UTILISATION = 999.0
"""Stands for no capacity at all: neither JSON nor IFC can hold infinity."""


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Check:
    """Demand, capacity and inputs are in the units that they name, as an engineer reads them."""

    id: str
    title: Text
    clause: str
    combination: str
    demand: float
    capacity: float
    unit: str
    location: Point | None = None
    inputs: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    """Symbol: (value, unit)."""
    formula: str = ""

    @property
    def utilisation(self) -> float:
        if self.demand <= 0 <= self.capacity:
            return 0.0
        ratio = self.demand / self.capacity if self.capacity > 0 else MAX_UTILISATION
        # Written so that NaN fails.
        return float(ratio) if ratio < MAX_UTILISATION else MAX_UTILISATION


@dataclass(frozen=True)
class BarGroup:
    """One row of a bar schedule."""

    position: str
    """bottom_x, bottom_y, top_x, top_y (a plate's -z and +z faces); bottom, top, side, longitudinal; links, studs."""
    diameter: float
    kg: float
    spacing: float | None = None
    count: int | None = None
    legs: int | None = None
    additional: bool = False
    """Local, on top of the base mesh or the through bars."""
    zone: tuple[float, ...] = ()
    """Empty for the whole part; else (x0, x1) along a bar or (x0, y0, x1, y1) on a plate."""
    part: int = 0
    length: float = 0.0
    """Of all its bars together, with anchorages and laps."""

    @property
    def label(self) -> str:
        size = f"Ø{self.diameter * 1e3:.0f}"
        return f"{size}/{self.spacing * 1e3:.0f}" if self.spacing else f"{self.count}{size}"


@dataclass(frozen=True)
class Reinforcement:
    mode: Literal["designed", "verified"]
    groups: tuple[BarGroup, ...]
    steel_grade: str
    cover: float
    exposure: str = ""
    notation: str = ""
    """All the groups as the job file's `bars` key takes them."""

    @property
    def steel_kg(self) -> float:
        return sum(group.kg for group in self.groups)


@dataclass(frozen=True, eq=False)
class Interaction:
    """The N-M domain of an element's governing section, in kN (compression positive) and kNm; per metre on a plate."""

    section: Text
    """Which section it is: its size, direction and bars."""
    boundary: Floats
    """(points, 2): N and M, in order around the domain."""
    demands: Floats
    """(points, 2): N and M of the combinations, the governing one first."""
    per_metre: bool = False


@dataclass(frozen=True)
class ElementVerdict:
    guid: str
    checks: tuple[Check, ...] = ()
    """The governing record of each id."""
    unchecked: Text | None = None
    """Why the element, or something about it that could govern, was not checked."""
    reinforcement: Reinforcement | None = None
    cure: Text | None = None
    interaction: Interaction | None = None

    @cached_property
    def governing(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilisation, default=None)

    @property
    def utilisation(self) -> float | None:
        return self.governing.utilisation if self.governing else None

    @property
    def status(self) -> Status:
        if (self.utilisation or 0.0) > 1:
            return Status.FAIL
        return Status.PASS if self.checks and self.unchecked is None else Status.UNCHECKED


def governing_checks(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The record of each id with the greatest utilisation."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.id not in worst or check.utilisation > worst[check.id].utilisation:
            worst[check.id] = check
    return tuple(worst.values())


def merged_verdict(verdicts: Sequence[ElementVerdict]) -> ElementVerdict:
    """Of one element. It keeps the first reason and reinforcement, and the cure and domain of the worst verdict."""
    worst_first = sorted(verdicts, key=lambda verdict: -(verdict.utilisation or 0.0))
    return ElementVerdict(
        verdicts[0].guid,
        governing_checks(check for verdict in verdicts for check in verdict.checks),
        next((verdict.unchecked for verdict in verdicts if verdict.unchecked), None),
        next((verdict.reinforcement for verdict in verdicts if verdict.reinforcement), None),
        next((verdict.cure for verdict in worst_first if verdict.cure), None),
        next((verdict.interaction for verdict in worst_first if verdict.interaction), None),
    )


@dataclass(frozen=True, eq=False)
class Verification:
    elements: Mapping[str, ElementVerdict]
    """One for each structural element."""
    shell_maps: Mapping[str, Floats] = field(default_factory=dict)
    """A value per shell, NaN where there is none: `utilisation`, and steel in mm²/m under the bar positions."""
    beam_maps: Mapping[str, Floats] = field(default_factory=dict)
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    not_covered: tuple[Text, ...] = ()
    """What no check looked at, for the whole model."""
    tables: tuple[Table, ...] = ()
