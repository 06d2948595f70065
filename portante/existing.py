"""The stage that assesses an existing building, as built and as repaired."""

from dataclasses import replace
from pathlib import Path

from analysis.checks.concrete.settings import Choices
from analysis.checks.existing import outcome
from analysis.checks.existing.assess import assess
from analysis.checks.subject import Subject
from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.combinations import LimitState
from analysis.model.existing import Assessment, Safety
from analysis.model.mesh import Mesh
from analysis.model.notes import Assumption, InputError, Text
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
        current = _assessed(subject, run.building, job, run.verification)
    is_repaired = bool(job.existing.as_built) or not all(repair.in_place for repair in job.repairs)
    as_built = _as_built(run, inputs, clock) if is_repaired else current
    seismic = run.analysis.seismic
    required, notes = outcome.required_level(options, as_built, is_repaired, seismic.use_class if seismic else "II")
    reference = seismic.spectra[LimitState.SLV].pga if seismic else options.reference
    safety = Safety(options.method, reference, required, as_built, current if is_repaired else None)
    verification = outcome.verdicts(subject, run.verification, safety)
    assumptions = (*(note for note in run.assumptions if note.key not in _OF_DESIGN), *current.assumptions, *notes)
    return replace(
        run,
        analysis=replace(run.analysis, global_checks=outcome.global_checks(safety, run.analysis.global_checks)),
        verification=replace(
            verification, tables=(outcome.mechanism_table(safety), *current.tables, *verification.tables)
        ),
        assumptions=tuple(sorted(dict.fromkeys(assumptions), key=lambda note: not note.decisive)),
        findings=tuple(sorted((*run.findings, *current.findings), key=lambda note: not note.decisive)),
        timings=clock.timings,
        safety=safety,
    )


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
        return _assessed(subject, solved.building, job, run.verification)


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


def _assessed(subject: Subject, building: Building, job: Job, verification: Verification) -> Assessment:
    settings, existing = check_settings(job, building), existing_settings(job, building)
    bars, is_cover_assumed = {}, False
    for guid in subject.parts_of:
        chosen = settings.concrete.elements.get(guid, Choices()).over(settings.concrete.defaults)
        found = verification.elements[guid].reinforcement if guid in verification.elements else None
        if jacket := existing.jacket(guid):
            bars[guid] = Reinforcement("verified", jacket.bars, "B450C", _COVER)
            is_cover_assumed = True
        elif chosen.bars:
            bars[guid] = Reinforcement("verified", chosen.bars, chosen.steel or "", chosen.cover or _COVER)
            is_cover_assumed |= not chosen.cover
        elif found and found.mode == "verified":
            bars[guid] = replace(found, steel_grade=chosen.steel or "")

    def solve(mesh: Mesh) -> Analysis:
        return analyse(building, subject.structure, mesh, job, Clock())

    assessment = assess(subject, building, existing, settings.masonry, bars, solve)
    return assessment + Assessment(assumptions=(_USUAL_COVER,) * is_cover_assumed)
