"""Loads a meshed structure as the job says, and solves it."""

from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, BuildingChoices, FloorChoices, OwnCombination
from analysis.actions.combinations import generate
from analysis.actions.statics import static_loading
from analysis.fem import factorise
from analysis.model.analysis import Analysis
from analysis.model.building import Building
from analysis.model.mesh import Mesh
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Structure
from mesher import spread_points
from portante.clock import Clock
from portante.job.actions import ActionKeys
from portante.job.schema import Job


def analyse(building: Building, structure: Structure, mesh: Mesh, job: Job, clock: Clock) -> Analysis:
    choices = action_choices(job, building)
    with clock.stage("load"):
        loading = static_loading(building, Carriers(structure, mesh, spread_points), choices)
        combinations = generate([case.name for case in loading.cases], loading.actions)
    with clock.stage("solve"):
        solver = factorise(mesh)
        response = solver.solve(loading.cases)
    for name in ("assemble", "factorise"):
        clock.record(name, solver.timings[name])
    no_site = Assumption("site.latitude", Text("Gravity loads only.", "Solo carichi gravitazionali."), decisive=True)
    notes = (no_site, *loading.assumptions)
    return Analysis(loading.cases, response, combinations, None, None, (), loading.tables, notes, loading.findings)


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
