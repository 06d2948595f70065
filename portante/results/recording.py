"""From a run to the records of results.json, in one language and in the model's coordinates."""

import math
import sys
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from importlib.metadata import version
from typing import Any, cast

import numpy as np

from analysis.model.analysis import Analysis, Table
from analysis.model.arrays import MM, Point
from analysis.model.building import Element
from analysis.model.clashes import Clash
from analysis.model.materials import Material
from analysis.model.notes import Finding, Language, Text
from analysis.model.structure import Assignment
from analysis.model.verdicts import BarGroup, Check, Reinforcement
from portante.results import records
from portante.results.existing import existing_record
from portante.run import Run

STAGES = ("read", "idealise", "mesh", "assemble", "factorise", "modes", "verify", "write", "total")


def record(run: Run, language: Language, inputs: list[records.File], job: records.File | None) -> records.Result:
    recorder = _Recorder(run, language)
    assignments = {assignment.guid: assignment for assignment in run.structure.assignments}
    mesh, analysis = run.mesh, run.analysis
    return records.Result(
        format=1,
        program=f"Portante {version('portante')}",
        language=language,
        verdict=run.verdict,
        inputs=inputs,
        job=job,
        assumptions=[
            records.Assumption(key=note.key, text=note.text.say(language), decisive=note.decisive)
            for note in run.assumptions
        ],
        warnings=[recorder.finding(finding) for finding in run.findings],
        not_covered=[text.say(language) for text in run.verification.not_covered],
        model=records.ModelSize(
            nodes=len(mesh.nodes), shells=len(mesh.shells), beams=len(mesh.beams), dofs=mesh.fixed.size
        ),
        load_cases=_load_cases(analysis),
        combinations=Counter(state.value for state in analysis.combinations.states),
        modes=_modes(analysis),
        fundamental_periods_s=list(analysis.seismic.periods) if analysis.seismic else [],
        elements=[recorder.element(element, assignments[element.guid]) for element in run.building.elements],
        global_checks=[recorder.check(check) for check in analysis.global_checks],
        existing=existing_record(run.safety, language, recorder.placed),
        clashes=[recorder.clash(clash, rank) for rank, clash in enumerate(run.clashes, start=1)],
        tables=[recorder.table(table) for table in (*analysis.tables, *run.verification.tables)],
        fields=None,
        files=[],
        timings_s=timings(dict(run.timings)),
    )


def timings(seconds: dict[str, float]) -> dict[str, float]:
    """A stage that did not run took no time."""
    return {name: round(value, 4) for name, value in (dict.fromkeys(STAGES, 0.0) | seconds).items()}


@dataclass(frozen=True)
class _Recorder:
    run: Run
    language: Language

    def element(self, element: Element, assignment: Assignment) -> records.Element:
        verdict = self.run.verification.elements.get(element.guid)
        vertices = element.solid.vertices if element.solid else None
        return records.Element(
            guid=element.guid,
            ifc_class=element.ifc_class,
            name=element.name,
            storey=element.storey,
            source=element.source,
            position_m=None if vertices is None else self.placed((vertices.min(axis=0) + vertices.max(axis=0)) / 2),
            role=assignment.role.value,
            reason=assignment.reason.say(self.language),
            material=_material(assignment.material or element.material),
            volume_m3=assignment.volume,
            weight_kN=assignment.weight,
            solved=verdict is not None and assignment.unsolved is None,
            status=verdict.status.value if verdict else None,
            utilisation=verdict.utilisation if verdict else None,
            not_checked_reason=self._said(verdict.unchecked) if verdict else None,
            cure=self._said(verdict.cure) if verdict else None,
            checks=[self.check(check) for check in verdict.checks] if verdict else [],
            reinforcement=_reinforcement(verdict.reinforcement) if verdict and verdict.reinforcement else None,
        )

    def check(self, check: Check) -> records.Check:
        return records.Check(
            id=check.id,
            title=check.title.say(self.language),
            clause=check.clause,
            combination=check.combination,
            demand=_bounded(check.demand, unknown=sys.float_info.max),
            capacity=_bounded(check.capacity, unknown=0.0),
            unit=check.unit,
            utilisation=check.utilisation,
            location_m=self.placed(check.location),
            formula=check.formula,
            inputs={symbol: _quantity(*given) for symbol, given in check.inputs.items()},
        )

    def finding(self, finding: Finding) -> records.Finding:
        return records.Finding(
            kind=finding.kind,
            text=finding.text.say(self.language),
            guids=list(finding.guids),
            position_m=self.placed(finding.position),
            decisive=finding.decisive,
        )

    def clash(self, clash: Clash, rank: int) -> records.Clash:
        return records.Clash(
            id=clash.id,
            kind=clash.kind.value,
            guids=clash.guids,
            depth_mm=round(clash.depth / MM, 1),
            rank=rank,
            group=clash.group,
            text=clash.text.say(self.language),
            position_m=np.add(clash.position, self.run.building.origin).round(4).tolist(),
            hits=clash.hit.value,
            utilisation=clash.utilisation,
            utilisation_cut=clash.utilisation_cut,
            other_class=clash.other.ifc_class,
            other_name=clash.other.name,
            other_source=clash.other.source,
        )

    def table(self, table: Table) -> records.Table:
        return records.Table(
            id=table.id,
            title=table.title.say(self.language),
            columns=[column.say(self.language) for column in table.columns],
            rows=[[self._cell(cell) for cell in row] for row in table.rows],
        )

    def _cell(self, cell: float | str | Text) -> float | str | None:
        if isinstance(cell, Text):
            return cell.say(self.language)
        return cell if isinstance(cell, str) else _finite(cell)

    def _said(self, text: Text | None) -> str | None:
        return text.say(self.language) if text else None

    def placed(self, position: Point | None) -> Point | None:
        if position is None:
            return None
        x, y, z = (
            round((own + shift) * 1e4) / 1e4 for own, shift in zip(position, self.run.building.origin, strict=True)
        )
        return x, y, z


@lru_cache(maxsize=4096)
def _quantity(value: float, unit: str) -> records.Quantity:
    return records.Quantity(value=_finite(value + 0.0), unit=unit)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _bounded(value: float, unknown: float) -> float:
    """JSON holds neither infinity nor NaN."""
    return float(value if math.isfinite(value) else np.nan_to_num(value, nan=unknown))


def _material(material: Material | None) -> records.Material:
    if material is None or not material.family.bears:
        name = material.name if material else ""
        return records.Material(name=name, family="other", grade="", strength_assumed=False)
    return records.Material(
        name=material.name,
        family=cast(Any, material.family.value),
        grade=material.grade,
        strength_assumed=material.strength_assumed,
    )


def _reinforcement(bars: Reinforcement) -> records.Reinforcement:
    return records.Reinforcement(
        mode=bars.mode,
        steel_kg=bars.steel_kg,
        steel_grade=bars.steel_grade,
        cover_mm=_millimetres(bars.cover),
        exposure=bars.exposure,
        groups=[_bar_group(group) for group in bars.groups],
    )


def _bar_group(group: BarGroup) -> records.BarGroup:
    return records.BarGroup(
        position=group.position,
        label=group.label,
        diameter_mm=_millimetres(group.diameter),
        spacing_mm=_millimetres(group.spacing) if group.spacing else None,
        count=group.count,
        legs=group.legs,
        additional=group.additional,
        length_m=group.length,
        kg=group.kg,
    )


def _millimetres(length: float) -> float:
    return round(length / MM, 3)


def _load_cases(analysis: Analysis) -> list[records.LoadCase]:
    response = analysis.response
    return [
        records.LoadCase(
            name=case.name,
            kind=case.kind,
            applied_kN=response.applied[row].tolist(),
            reaction_kN=response.reactions[row, :, :3].sum(axis=0).tolist(),
            max_displacement_mm=np.linalg.norm(response.displacements[row, :, :3], axis=1).max() / MM,
        )
        for row, case in enumerate(analysis.cases)
    ]


def _modes(analysis: Analysis) -> list[records.Mode]:
    if (modes := analysis.modes) is None:
        return []
    natural = [True] * len(modes.periods) if modes.is_natural is None else modes.is_natural.tolist()
    return [
        records.Mode(period_s=period, mass_ratio=ratios.tolist(), natural=is_natural)
        for period, ratios, is_natural in zip(modes.periods, modes.mass_ratios, natural, strict=True)
    ]
