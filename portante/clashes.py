"""The stage that tests a checked building against other models, and ranks the clashes by what they hit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from analysis.checks.subject import Subject
from analysis.model.building import Building
from analysis.model.clashes import Clash, ClashKind, ClashRule, Hit, OtherModels
from analysis.model.materials import Family
from analysis.model.notes import Finding, Text
from analysis.model.structure import Bar, Plate, Use
from analysis.model.verdicts import ElementVerdict
from ifc_bridge import find_clashes, read_others
from portante.inputs import Inputs
from portante.job.schema import Job
from portante.penetrations import utilisation_text, with_penetrations
from portante.run import Run

_PUNCHING_REACH = 6 * 0.85
"""In thicknesses. An opening within 6 d of a column shortens its perimeter, EN 1992-1-1 6.4.2(3)."""
_HEAD_START = {Hit.PUNCHING: 0.5, Hit.BAR: 0.25, Hit.PLATE: 0.0, Hit.NON_STRUCTURAL: -1.0}
"""Added to the utilisation: the less a member can carry load around a hole, the more the hole matters."""
_HITS = {
    Hit.PUNCHING: Text("It is within a column's punching zone", "È nella zona di punzonamento di un pilastro"),
    Hit.BAR: Text("It hits a beam or a column", "Interessa una trave o un pilastro"),
    Hit.PLATE: Text("It hits a bearing wall or slab", "Interessa una parete o una soletta portante"),
    Hit.NON_STRUCTURAL: Text("What it hits is not structural", "L'elemento interessato non è strutturale"),
}


def other_models(inputs: Inputs, building: Building) -> OtherModels:
    selectors = tuple(dict.fromkeys(entry.against for entry in inputs.job.clashes if entry.against))
    return read_others(inputs.clash_with, building, selectors)


def with_clashes(run: Run, others: OtherModels, inputs: Inputs) -> Run:
    roles = {assignment.guid: assignment.role for assignment in run.structure.assignments}
    rules = [ClashRule(cut=inputs.cut_penetrations), *_rules(inputs.job, run.building, others)]
    found, findings = find_clashes(run.building, roles, others, rules)
    subject = Subject(run.structure, run.mesh, run.analysis)
    clashes = [_judged(clash, subject, run.verification.elements.get(clash.host.guid)) for clash in found]
    run = replace(run, clashes=tuple(sorted(clashes, key=_precedence)))
    run = with_penetrations(run, inputs.job)
    findings = [*run.findings, *findings, *_unmatched(others)]
    return replace(run, findings=tuple(sorted(findings, key=lambda note: not note.decisive)))


def _rules(job: Job, building: Building, others: OtherModels) -> Iterator[ClashRule]:
    for entry in job.clashes:
        yield ClashRule(
            hosts=building.selections[entry.select] if entry.select else None,
            others=others.selections[entry.against] if entry.against else None,
            **entry.model_dump(exclude={"select", "against"}),
        )


def _unmatched(others: OtherModels) -> Iterator[Finding]:
    for selector in (selector for selector, guids in others.selections.items() if not guids):
        text = Text(
            f"The job's selector '{selector}' matches nothing in the other models, so its rule has no effect.",
            f"Il selettore '{selector}' non trova nulla negli altri modelli: la regola non ha effetto.",
        )
        yield Finding("empty_selector", text)


def _judged(clash: Clash, subject: Subject, verdict: ElementVerdict | None) -> Clash:
    if clash.kind is ClashKind.DUPLICATE and verdict is None:
        return clash
    hit = _hit(clash, subject, verdict) if verdict else Hit.NON_STRUCTURAL
    utilisation = verdict.utilisation if verdict else None
    if utilisation is not None:
        used = utilisation_text(utilisation)
        how = Text(f", used at {used.en}.", f", con sfruttamento {used.it}.")
    else:
        how = Text(", which was not checked.", ", senza verifica.") if verdict else Text(".", ".")
    text = Text(f"{clash.text.en} {_HITS[hit].en}{how.en}", f"{clash.text.it} {_HITS[hit].it}{how.it}")
    return replace(
        clash, hit=hit, utilisation=utilisation, text=clash.text if clash.kind is ClashKind.DUPLICATE else text
    )


def _hit(clash: Clash, subject: Subject, verdict: ElementVerdict) -> Hit:
    parts = subject.parts_of.get(clash.host.guid, [])
    if any(isinstance(subject.structure.parts[part], Bar) for part in parts):
        return Hit.BAR
    # A slab that was checked, but not for punching, rests on beams.
    can_punch = not verdict.checks or any("punching" in check.id for check in verdict.checks)
    return Hit.PUNCHING if can_punch and any(_is_near_column(clash, subject, part) for part in parts) else Hit.PLATE


def _is_near_column(clash: Clash, subject: Subject, part: int) -> bool:
    plate = subject.structure.parts[part]
    if not isinstance(plate, Plate) or plate.use is Use.WALL or plate.material.family is not Family.CONCRETE:
        return False
    seats = [each.seat for each in subject.contacts_of[part] if each.neighbour.use in (Use.COLUMN, Use.PILE)]
    places = [piece.vertices for piece in clash.pieces] or [np.array([clash.position])]
    shadows = [shapely.multipoints(plate.frame.to_local(points)[:, :2]).convex_hull for points in places]
    return any(shadow.distance(seat) <= _PUNCHING_REACH * plate.thickness for shadow in shadows for seat in seats)


def _precedence(clash: Clash) -> tuple[int, float, float, str]:
    """An element that was not checked counts as fully used, and so does one that already fails."""
    used = 1.0 if clash.utilisation is None and clash.hit is not Hit.NON_STRUCTURAL else clash.utilisation or 0.0
    return list(ClashKind).index(clash.kind), -(_HEAD_START[clash.hit] + min(used, 1.0)), -clash.depth, clash.id
