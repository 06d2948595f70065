"""Everything that one check produced: what the writers and the reports are given."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.clashes import Clash, ClashKind
from analysis.model.existing import Safety
from analysis.model.mesh import Mesh
from analysis.model.notes import Assumption, Finding
from analysis.model.structure import Structure
from analysis.model.verdicts import Status, Verification

Verdict = Literal["pass", "fail", "incomplete"]


@dataclass(frozen=True, eq=False)
class Run:
    models: tuple[Path, ...]
    building: Building
    structure: Structure
    mesh: Mesh
    analysis: Analysis
    verification: Verification
    assumptions: tuple[Assumption, ...]
    """Of every stage."""
    findings: tuple[Finding, ...]
    """Of every stage."""
    timings: Mapping[str, float]
    clashes: tuple[Clash, ...] = ()
    """Those that matter most to the structure come first."""
    safety: Safety | None = None
    """Of an existing building."""

    @property
    def verdict(self) -> Verdict:
        statuses = {element.status for element in self.verification.elements.values()}
        if Status.FAIL in statuses or any(check.utilisation > 1 for check in self.analysis.global_checks):
            return "fail"
        if any(clash.kind is ClashKind.HARD for clash in self.clashes):
            return "fail"
        notes: tuple[Assumption | Finding, ...] = (*self.assumptions, *self.findings)
        if statuses != {Status.PASS} or any(note.decisive for note in notes):
            return "incomplete"
        return "pass"
