"""Loads a meshed structure as the job says, and solves it."""

from dataclasses import replace

from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, BuildingChoices, FloorChoices, OwnCombination
from analysis.actions.combinations import generate, uncracked
from analysis.actions.own_combinations import own_combination
from analysis.actions.screening import with_governing
from analysis.actions.seismic.cracking import CrackedSolver, cracked, uniform_softening
from analysis.actions.seismic.earthquake import with_earthquake
from analysis.actions.site import Site, find_site
from analysis.actions.site.summary import site_tables
from analysis.actions.solving import joined
from analysis.actions.statics import static_loading
from analysis.checks.ground.contact import with_lift_off
from analysis.checks.ground.plan import Plan
from analysis.checks.ground.stability import with_stability
from analysis.fem import Solver, factorise
from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.memory import recall
from analysis.model.mesh import Mesh
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Structure
from mesher import spread_points
from portante.clock import Clock
from portante.job.actions import ActionKeys
from portante.job.schema import Job
from portante.job.soil import ground_settings


def analyse(building: Building, structure: Structure, mesh: Mesh, job: Job, clock: Clock) -> Analysis:
    choices = action_choices(job, building)
    loaded = building.without_bars([*choices.floor_selectors, *(load.select for load in choices.loads)])
    analysis = recall(
        "analysis",
        lambda: (loaded, structure, mesh, choices),
        lambda: load_and_solve(loaded, Carriers(structure, mesh, spread_points), choices, clock),
    )
    return with_stability(analysis, Plan(structure, mesh), ground_settings(job, building))


def load_and_solve(building: Building, carriers: Carriers, choices: ActionChoices, clock: Clock) -> Analysis:
    structure, mesh = carriers.structure, carriers.mesh
    with clock.stage("load"):
        site = find_site(choices.site, choices.building, building)
        if choices.weights_only:
            site = _snow_only(site, choices)
        loading = static_loading(building, carriers, choices, site)
        combinations = generate(
            [case.name for case in loading.cases], loading.actions, choices.building.all_combinations
        )
    with clock.stage("solve"):
        solver = _factorised(mesh, clock)
        response = solver.solve(loading.cases)
    tables, notes = (*site_tables(site), *loading.tables), (*site.assumptions, *loading.assumptions)
    analysis = Analysis(
        loading.cases, response, combinations, None, None, (), tables, notes, loading.findings, loading.not_covered
    )
    with clock.stage("solve"):
        analysis = replace(analysis, combinations=with_governing(analysis, loading.actions, mesh))
        analysis = with_lift_off(analysis, Plan(structure, mesh), solver)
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
    whole = joined(uncracked(analysis.combinations, names, loading.actions), *own)
    return replace(analysis, combinations=joined(analysis.combinations, *own), uncracked=whole)


def _snow_only(site: Site, choices: ActionChoices) -> Site:
    notes = [note for note in site.assumptions if site.snow and note.key in ("site.altitude", "site.snow_load")]
    if site.snow is None and not any(load.kind == "snow" for load in choices.loads):
        notes.append(Assumption("site.snow_load", Text("No snow is applied.", "La neve non è applicata."), True))
    return replace(site, place=None, seismicity=None, wind=None, assumptions=tuple(notes))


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
    use = BuildingChoices(**dict(job.building))
    is_1998 = job.existing is not None and job.existing.method == "umbria-marche-1998"
    return ActionChoices(
        weights_only=is_1998,
        earth=job.earth_choices(job.soil.strata(), job.ground.water_level),
        site=job.site.as_choices(),
        building=replace(use, pattern_loading=False) if is_1998 else use,
        floors={guid: chosen for guid, chosen in floors.items() if chosen != FloorChoices()},
        floor_selectors=tuple(
            entry.select for entry in job.elements if entry.model_fields_set & {*ActionKeys.model_fields}
        ),
        loads=tuple(load.as_choices() for load in job.loads),
        combinations=tuple(OwnCombination(**dict(entry)) for entry in job.combinations),
    )
