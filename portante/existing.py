"""The stage that assesses an existing building, as built and as repaired."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from analysis.checks.concrete.notation import EVERY_PART
from analysis.checks.concrete.settings import Choices
from analysis.checks.existing import notes, outcome
from analysis.checks.existing.assess import assess
from analysis.checks.existing.members import Bars
from analysis.checks.existing.titles import REPAIRS, heads
from analysis.checks.subject import Subject
from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.combinations import LimitState
from analysis.model.existing import Assessment, Safety
from analysis.model.mesh import Mesh
from analysis.model.notes import Assumption, InputError, Table, Text
from analysis.model.verdicts import Reinforcement, Verification
from portante import pipeline
from portante.analyse import analyse
from portante.clock import Clock
from portante.inputs import Inputs
from portante.job.checks import check_settings
from portante.job.repairing import existing_settings
from portante.job.schema import Job
from portante.run import Run

_COVER = 0.03
_OF_DESIGN = ("concrete.bar_steel", "concrete.exposure", "concrete.cover", "concrete.creep")
"""Assumptions of the checks of new concrete, which the assessment replaces."""
_USUAL_COVER = Assumption(
    "concrete.cover",
    Text("Bars with no cover given have 30 mm.", "Le armature senza copriferro indicato ne hanno 30 mm."),
)


def with_safety(run: Run, inputs: Inputs, clock: Clock) -> Run:
    """The run is of the building with all its repairs. Its state before them is solved here."""
    inputs = replace(inputs, job=_with_struts(inputs.job))
    job = inputs.job
    assert job.existing
    options, subject = job.existing.options(), Subject(run.structure, run.mesh, run.analysis)
    with clock.stage("verify"):
        current = _assessed(subject, run.building, job, run)
    is_repaired = bool(job.existing.as_built) or not all(repair.in_place for repair in job.repairs)
    as_built = _as_built(run, inputs, clock) if is_repaired else current
    seismic = run.analysis.seismic
    required, of_level = outcome.required_level(options, as_built, is_repaired, seismic.use_class if seismic else "II")
    reference = seismic.spectra[LimitState.SLV].pga if seismic else options.reference
    safety = Safety(options.method, reference, required, as_built, current if is_repaired else None)
    verification = outcome.verdicts(subject, _with_bars_as_assessed(subject, job, run), safety)
    assumptions = (*(note for note in run.assumptions if note.key not in _OF_DESIGN), *current.assumptions, *of_level)
    findings = (*run.findings, *current.findings)
    if is_repaired and not options.is_retrofit:
        # A cautious guess at the state as built flatters the gain.
        keys = {note.key for note in assumptions if note.decisive}
        assumptions += tuple(
            notes.as_built(one) for one in as_built.assumptions if one.decisive and one.key not in keys
        )
        findings += (notes.NO_BASELINE,) * (options.method != "ntc-2018" and not as_built.weakest)
    tables = (outcome.mechanism_table(safety), *_repair_table(job, run.building), *current.tables, *verification.tables)
    return replace(
        run,
        analysis=replace(run.analysis, global_checks=outcome.global_checks(safety, run.analysis.global_checks)),
        verification=replace(verification, tables=tables),
        assumptions=tuple(sorted(dict.fromkeys(assumptions), key=lambda note: not note.decisive)),
        findings=tuple(sorted(findings, key=lambda note: not note.decisive)),
        timings=clock.timings,
        safety=safety,
    )


def _repair_table(job: Job, building: Building) -> tuple[Table, ...]:
    states = {False: Text("to be done", "da eseguire"), True: Text("in place", "esistente")}
    rows = tuple(
        (REPAIRS[one.kind], one.select, len(building.selections[one.select]), states[one.in_place])
        for one in job.repairs
    )
    columns = heads(("Repair", "Intervento"), ("Selection", "Selezione"), ("Elements", "Elementi"), ("State", "Stato"))
    return (Table("repairs", Text("Repairs", "Interventi"), columns, rows, chapter="checks"),) if rows else ()


def _with_struts(job: Job) -> Job:
    """New infill works only as struts, and both states are judged alike."""
    if job.existing and job.existing.struts is None and any(repair.kind == "infill" for repair in job.repairs):
        return job.model_copy(update={"existing": job.existing.model_copy(update={"struts": True})})
    return job


def _as_built(run: Run, inputs: Inputs, clock: Clock) -> Assessment:
    job = inputs.job.model_copy(update={"repairs": tuple(one for one in inputs.job.repairs if one.in_place)})
    building = pipeline.read(replace(inputs, job=job, models=_models_as_built(inputs)), clock)
    solved = pipeline.solve_building(building, job, clock)
    with clock.stage("verify"):
        subject = Subject(solved.structure, solved.mesh, solved.analysis)
        return _assessed(subject, solved.building, job, run) + Assessment(assumptions=solved.structure.assumptions)


def _models_as_built(inputs: Inputs) -> tuple[Path, ...]:
    folder = (inputs.job_path or inputs.models[0]).parent
    names = inputs.job.existing.as_built if inputs.job.existing else ()
    for name in (name for name in names if not (folder / name).is_file()):
        raise InputError(
            f'The model as built, "{name}", is not beside the job file: put it there, or correct existing.as_built.',
            f'Il modello dello stato di fatto, "{name}", non è accanto al file di lavoro: copiarvelo, o correggere '
            "existing.as_built.",
        )
    return tuple(folder / name for name in names) or inputs.models


def _assessed(subject: Subject, building: Building, job: Job, run: Run) -> Assessment:
    def solve(mesh: Mesh) -> Analysis:
        return analyse(building, subject.structure, mesh, job, Clock())

    bars, is_cover_assumed = _known_bars(subject, building, job, run)
    masonry = check_settings(job, building).masonry
    assessment = assess(subject, building, existing_settings(job, building), masonry, bars, solve)
    return assessment + Assessment(assumptions=(_USUAL_COVER,) * is_cover_assumed)


def _with_bars_as_assessed(subject: Subject, job: Job, run: Run) -> Verification:
    """The checks of new concrete gave them its steel, cover and exposure. Under a jacket they do not count."""
    bars, existing = _known_bars(subject, run.building, job, run)[0], existing_settings(job, run.building)
    elements = dict(run.verification.elements)
    for guid, parts in subject.parts_of.items():
        if guid in elements and (shown := elements[guid].reinforcement):
            used = None if existing.jacket(guid) else bars.get(parts[0])
            kept = used and replace(shown, steel_grade=used.steel_grade, cover=used.cover, exposure="")
            elements[guid] = replace(elements[guid], reinforcement=kept)
    return replace(run.verification, elements=elements)


def _known_bars(subject: Subject, building: Building, job: Job, run: Run) -> tuple[Bars, bool]:
    """With whether a cover was assumed. Bars that an earlier run designed say nothing of those that exist."""
    settings, existing = check_settings(job, building), existing_settings(job, building)
    designed = {guid for guid, stored in building.stored_bars.items() if stored.mode == "designed"}
    bars, is_cover_assumed = dict[int, Reinforcement](), False
    elements, verified_parts = run.verification.elements, Subject(run.structure, run.mesh, run.analysis).parts_of
    for guid, parts in subject.parts_of.items():
        chosen = settings.concrete.elements.get(guid, Choices()).over(settings.concrete.defaults)
        found = elements[guid].reinforcement if guid in elements and guid not in designed else None
        # The job numbers the parts within their element, and a verdict within its structure.
        numbers: Sequence[int] = range(len(parts))
        if jacket := existing.jacket(guid):
            given, is_cover_assumed = Reinforcement("verified", jacket.bars, "B450C", _COVER), True
        elif chosen.bars:
            given = Reinforcement("verified", chosen.bars, chosen.steel or "", chosen.cover or _COVER)
            is_cover_assumed |= not chosen.cover
        elif found and found.mode == "verified" and len(verified_parts[guid]) == len(parts):
            given, numbers = replace(found, steel_grade=chosen.steel or ""), verified_parts[guid]
        else:
            continue
        for part, number in zip(parts, numbers, strict=True):
            bars[part] = replace(given, groups=tuple(one for one in given.groups if one.part in (EVERY_PART, number)))
    return bars, is_cover_assumed
