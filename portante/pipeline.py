"""The stages of a run, in order: read, idealise, mesh, load and solve, verify, find clashes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.choices import ElementChoices, Role
from analysis.model.memory import recall, remembered
from analysis.model.mesh import Mesh
from analysis.model.structure import Structure
from portante.clock import Clock
from portante.folder import sha256
from portante.inputs import Inputs
from portante.job.clashes import unused_rules
from portante.job.reading import unmatched_selectors
from portante.job.schema import Job
from portante.job.soil import ground_settings
from portante.run import Run
from portante.system import require_mesher

# Each stage imports its own libraries: progress shows at once, and a file that is refused costs only the reader.


@dataclass(frozen=True, eq=False)
class Solved:
    building: Building
    structure: Structure
    mesh: Mesh
    analysis: Analysis


def read(inputs: Inputs, clock: Clock) -> Building:
    with clock.stage("read"):
        building = _building(inputs.models, inputs.job.selectors())
        if not inputs.job.repairs:
            return building
        from portante.job.repairing import repaired_building

        return repaired_building(building, inputs.job)


def _building(models: Sequence[Path], selectors: Sequence[str]) -> Building:
    from ifc_bridge import read_building

    def files() -> tuple[object, ...] | None:
        with suppress(OSError, ValueError):
            if all(model.is_file() for model in models):
                hashes.extend(map(sha256, models))
                return [model.name for model in models], hashes, selectors
        return None

    hashes: list[str] = []
    building = recall("building", files, lambda: read_building(models, selectors))
    # A file that was saved again while it was read must not stand for its earlier self.
    return building if not hashes or hashes == list(building.hashes) else read_building(models, selectors)


def idealise(building: Building, job: Job, clock: Clock) -> Structure:
    with clock.stage("idealise"):
        require_mesher()
        import mesher
        from portante.job.repairing import described_elements, described_structure

        described, choices = described_elements(building, job)
        # Given only what it needs, it is not run again for another load or other bars.
        choices = {guid: own for guid, own in choices.items() if own != ElementChoices()}
        structure = remembered(mesher.idealise)(described.without_bars(), choices, job.ground.choices())
        return described_structure(structure, job, building)


def solve(inputs: Inputs, clock: Clock) -> Solved:
    return solve_building(read(inputs, clock), inputs.job, clock)


def solve_building(building: Building, job: Job, clock: Clock) -> Solved:
    """What turns out to be a mechanism is left out, and the rest is solved again."""
    structure = idealise(building, job, clock)
    from analysis.fem import MechanismError
    from mesher import leave_out, loose_parts, size_assumptions

    structure = replace(structure, assumptions=structure.assumptions + size_assumptions(structure, job.mesh.choices()))
    while True:
        try:
            solved = _solve_structure(building, structure, job, clock)
            loose, position = loose_parts(solved.mesh, solved.analysis.response.displacements[0])
        except MechanismError as error:
            if not len(error.parts):
                raise
            loose, position = error.parts, error.position
        else:
            if not len(loose):
                return solved
        structure = leave_out(structure, loose, position)


def _solve_structure(building: Building, structure: Structure, job: Job, clock: Clock) -> Solved:
    with clock.stage("mesh"):
        from analysis.checks.ground.springs import on_soil, with_soil
        from mesher import build_mesh
        from portante.analyse import analyse

        ground = ground_settings(job, building)
        structure = with_soil(structure, ground)
        mesh = on_soil(build_mesh(structure, job.mesh.choices()), structure, ground)
    return Solved(building, structure, mesh, analyse(building, structure, mesh, job, clock))


def run_check(inputs: Inputs, clock: Clock) -> Run:
    building = read(inputs, clock)
    if not inputs.clash_with:
        return _verified(solve_building(building, inputs.job, clock), inputs, clock)
    with clock.stage("read"):
        from portante.clashes import other_models, with_clashes

        others = other_models(inputs, building)
    run = _verified(solve_building(building, inputs.job, clock), inputs, clock)
    with clock.stage("clashes"):
        run = with_clashes(run, others, inputs)
    return replace(run, timings=clock.timings)


def _verified(solved: Solved, inputs: Inputs, clock: Clock) -> Run:
    building, structure, analysis = solved.building, solved.structure, solved.analysis
    with clock.stage("verify"):
        from analysis.checks import verify
        from portante.job.checks import check_settings

        verification = verify(structure, solved.mesh, analysis, check_settings(inputs.job, building))
    verification = replace(verification, not_covered=(*verification.not_covered, *analysis.not_covered))
    structural = {assignment.guid for assignment in structure.assignments if assignment.role is Role.STRUCTURAL}
    if forgotten := structural - verification.elements.keys():
        raise RuntimeError(f"structural elements were left without a verdict: {sorted(forgotten)}")
    assumptions = (*structure.assumptions, *analysis.assumptions, *verification.assumptions)
    findings = (
        *unmatched_selectors(inputs.job, building),
        *(() if inputs.clash_with else unused_rules(inputs.job.clashes)),
        *building.findings,
        *structure.findings,
        *analysis.findings,
        *verification.findings,
    )
    run = Run(
        inputs.models,
        building,
        structure,
        solved.mesh,
        analysis,
        verification,
        assumptions=tuple(sorted(dict.fromkeys(assumptions), key=lambda note: not note.decisive)),
        findings=tuple(sorted(findings, key=lambda note: not note.decisive)),
        timings=clock.timings,
    )
    if inputs.job.existing is None:
        return run
    from portante.existing import with_safety

    return with_safety(run, inputs, clock)
