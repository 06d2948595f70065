"""All that a run says about each element, in one place."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from analysis.model.building import Element
from analysis.model.choices import Role
from analysis.model.materials import Material
from analysis.model.notes import Finding, Text
from analysis.model.structure import Assignment, Bar, Part, Use
from analysis.model.verdicts import ElementVerdict, Status
from portante.run import Run

_NO_VERDICT = Text("No check was made on it.", "Non è stata eseguita alcuna verifica.")
_NO_ROLE = Text("It takes no part in the analysis.", "Non partecipa all'analisi.")
_ROUND = 0.95
"""A polygon of twelve sides or more fills this share of its circle."""
_SEVERITY = {Status.FAIL: 0, Status.UNCHECKED: 1, Status.PASS: 2, None: 3}


@dataclass(frozen=True, eq=False)
class Entry:
    element: Element
    assignment: Assignment
    verdict: ElementVerdict
    parts: tuple[Part, ...]

    @property
    def name(self) -> str:
        return self.element.name.strip() or f"{self.element.ifc_class} {self.element.guid}"

    @property
    def is_structural(self) -> bool:
        return self.assignment.role is Role.STRUCTURAL

    @property
    def status(self) -> Status | None:
        return self.verdict.status if self.is_structural else None

    @property
    def why_unchecked(self) -> Text | None:
        if self.status is Status.UNCHECKED:
            return self.verdict.unchecked or self.assignment.unsolved or _NO_VERDICT
        return self.verdict.unchecked

    @property
    def material(self) -> Material | None:
        return self.assignment.material or self.element.material

    @property
    def material_name(self) -> str:
        return (self.material.grade or self.material.name) if self.material else ""

    @property
    def steel_kg(self) -> float | None:
        return self.verdict.reinforcement.steel_kg if self.verdict.reinforcement else None


def entries_of(run: Run) -> list[Entry]:
    """In the order of `Building.elements`."""
    assignments = {assignment.guid: assignment for assignment in run.structure.assignments}
    parts: dict[str, list[Part]] = {}
    for part in run.structure.parts:
        parts.setdefault(part.guid, []).append(part)
    return [
        Entry(
            element,
            assignments.get(element.guid, Assignment(element.guid, Role.IGNORED, _NO_ROLE)),
            run.verification.elements.get(element.guid, ElementVerdict(element.guid)),
            tuple(parts.get(element.guid, ())),
        )
        for element in run.building.elements
    ]


def worst_first(entries: Sequence[Entry]) -> list[Entry]:
    """The structural elements: failures, then what is unchecked, then passes."""
    structural = [entry for entry in entries if entry.is_structural]
    return sorted(structural, key=lambda entry: (_SEVERITY[entry.status], -(entry.verdict.utilisation or 0.0)))


def count_statuses(entries: Sequence[Entry]) -> dict[Status, int]:
    counts = Counter(entry.status for entry in entries)
    return {status: counts[status] for status in (Status.FAIL, Status.UNCHECKED, Status.PASS)}


def unchecked_by_reason(entries: Sequence[Entry]) -> dict[Text, list[Entry]]:
    groups: dict[Text, list[Entry]] = {}
    for entry in entries:
        if entry.why_unchecked:
            groups.setdefault(entry.why_unchecked, []).append(entry)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def findings_by_kind(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Those that prevent a pass come first."""
    groups: dict[tuple[str, bool], list[Finding]] = {}
    for finding in sorted(findings, key=lambda finding: not finding.decisive):
        groups.setdefault((finding.kind, finding.decisive), []).append(finding)
    return list(groups.values())


def title_of(run: Run) -> str:
    return run.building.name.strip() or run.models[0].stem


def bearing_of(part: Part, axis: str = "x") -> str:
    """Which way the local x or y of a floor runs in plan. A wall's and a bar's need no telling."""
    if isinstance(part, Bar) or part.use is Use.WALL:
        return ""
    east, north, _ = part.frame.axes["xy".index(axis)]
    degrees = round(math.degrees(math.atan2(north, east))) % 180
    return {0: f"{axis} ∥ X", 90: f"{axis} ∥ Y"}.get(degrees, f"{axis} ∠ X = {degrees}°")


def size_of(part: Part) -> str:
    """A plate's thickness, or a bar's diameter or the box around its section, in millimetres."""
    if isinstance(part, Bar):
        radius = shapely.minimum_bounding_radius(part.section)
        if part.section.convex_hull.area > _ROUND * math.pi * radius**2:
            return f"Ø{2e3 * radius:.0f}"
        y0, z0, y1, z1 = part.section.bounds
        return f"{(y1 - y0) * 1e3:.0f} × {(z1 - z0) * 1e3:.0f}"
    return f"{part.thickness * 1e3:.0f}"
