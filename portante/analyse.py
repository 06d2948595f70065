"""Loads a meshed structure as the job says, and solves it."""

from dataclasses import replace

from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, BuildingChoices, FloorChoices, OwnCombination
from analysis.actions.combinations import generate
from analysis.actions.own_combinations import own_combination
from analysis.actions.seismic.cracking import CrackedSolver, cracked, uniform_softening
from analysis.actions.seismic.earthquake import with_earthquake
from analysis.actions.site import find_site
from analysis.actions.site.summary import site_tables
from analysis.actions.solving import joined
from analysis.actions.statics import static_loading
from analysis.fem import Solver, factorise
from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.mesh import Mesh
from analysis.model.structure import Structure
from mesher import spread_points
from portante.clock import Clock
from portante.job.actions import ActionKeys
from portante.job.schema import Job


def analyse(building: Building, structure: Structure, mesh: Mesh, job: Job, clock: Clock) -> Analysis:
    return load_and_solve(building, Carriers(structure, mesh, spread_points), action_choices(job, building), clock)


def load_and_solve(building: Building, carriers: Carriers, choices: ActionChoices, clock: Clock) -> Analysis:
    structure, mesh = carriers.structure, carriers.mesh
    with clock.stage("load"):
        site = find_site(choices.site, choices.building, building)
        loading = static_loading(building, carriers, choices, site)
        combinations = generate([case.name for case in loading.cases], loading.actions)
    with clock.stage("solve"):
        solver = _factorised(mesh, clock)
        response = solver.solve(loading.cases)
    tables, notes = (*site_tables(site), *loading.tables), (*site.assumptions, *loading.assumptions)
    analysis = Analysis(loading.cases, response, combinations, None, None, (), tables, notes, loading.findings)
    motions = None
    if site.seismicity:
        with clock.stage("modes"):
            stiffness = choices.building.cracked_stiffness
            if (softening := uniform_softening(structure, mesh, stiffness)) is None:
                # One factorisation at a time: it is the largest thing in memory.
                del solver
                solver = _factorised(cracked(structure, mesh, stiffness), clock)
            analysis, motions = with_earthquake(
                analysis,
                loading.actions,
                building,
                carriers,
                CrackedSolver(solver, softening or 1.0),
                site.seismicity,
                choices,
            )
    names = [case.name for case in analysis.cases]
    own = [own_combination(wanted, names, loading.actions, motions) for wanted in choices.combinations]
    return replace(analysis, combinations=joined(analysis.combinations, *own))


def _factorised(mesh: Mesh, clock: Clock) -> Solver:
    solver = factorise(mesh)
    for name in ("assemble", "factorise"):
        clock.record(name, solver.timings[name])
    return solver


def action_choices(job: Job, building: Building) -> ActionChoices:
    floors = {
        guid: FloorChoices(**{key: getattr(entry, key) for key in ActionKeys.model_fields})
        for guid, entry in job.by_element(building).items()
    }
    return ActionChoices(
        site=job.site.as_choices(),
        building=BuildingChoices(**dict(job.building)),
        floors={guid: chosen for guid, chosen in floors.items() if chosen != FloorChoices()},
        loads=tuple(load.as_choices() for load in job.loads),
        combinations=tuple(OwnCombination(**dict(entry)) for entry in job.combinations),
    )
