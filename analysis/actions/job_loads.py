"""The job's [[loads]]: one load case for each name."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from analysis.actions.action import Action, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, Load
from analysis.actions.imposed import DEFAULT_CATEGORY, duration_of
from analysis.actions.placing import Placement
from analysis.actions.plan import main_family
from analysis.actions.site.climate import Snow
from analysis.actions.tables import Psi, psi
from analysis.model.arrays import Bools
from analysis.model.building import Building
from analysis.model.combinations import Duration
from analysis.model.loading import LoadCase
from analysis.model.materials import Family
from analysis.model.notes import Finding, Text

_ARRAYS = [item.name for item in fields(LoadCase) if item.default is None]


def job_loads(building: Building, carriers: Carriers, choices: ActionChoices, snow: Snow) -> Loading:
    cracks = main_family(carriers.structure.parts) is Family.CONCRETE
    cases, actions, findings = [], {}, []
    for name in dict.fromkeys(load.name for load in choices.loads):
        loads = [load for load in choices.loads if load.name == name]
        placed = [Placement(building, carriers, load).case() for load in loads]
        for load, case in zip(loads, placed, strict=True):
            findings += [_lost(load)] if case is None else _partly_lost(building, carriers, load)
        case = _sum(name, loads[0].kind, [case for case in placed if case])
        cases.append(case)
        if any(placed):
            actions[case] = _action(loads[0], case, *_factors(loads[0], choices, snow), cracks)
    # The heaviest of a group comes first, for the seismic mass.
    heaviest_first = sorted(actions, key=lambda case: -carriers.nodal_weights(case).sum())
    return Loading(tuple(cases), tuple(actions[case] for case in heaviest_first), findings=tuple(findings))


def finished_by_job(building: Building, carriers: Carriers, loads: Sequence[Load]) -> Bools:
    """Where a uniform G2 of the job takes the place of the allowance for finishes."""
    finished = np.zeros(len(carriers), dtype=bool)
    for load in loads:
        if (
            load.kind == "G2"
            and load.direction == "down"
            and load.pressure is not None
            and not (load.area or load.start)
        ):
            finished |= Placement(building, carriers, load).chosen
    return finished


def _sum(name: str, kind: str, cases: Sequence[LoadCase]) -> LoadCase:
    given = {key: [getattr(case, key) for case in cases if getattr(case, key) is not None] for key in _ARRAYS}
    return LoadCase(name, kind, **{key: np.sum(arrays, axis=0) for key, arrays in given.items() if arrays})


def _factors(load: Load, choices: ActionChoices, snow: Snow) -> tuple[Psi, Duration]:
    if load.kind == "snow":
        return load.psi or snow.psi, snow.duration
    if load.kind in ("wind", "temperature"):
        return load.psi or psi(load.kind), Duration.INSTANTANEOUS if load.kind == "wind" else Duration.MEDIUM
    category = load.category or choices.building.category or DEFAULT_CATEGORY
    return load.psi or psi(category), duration_of(category)


def _action(load: Load, case: LoadCase, factors: Psi, duration: Duration, cracks: bool) -> Action:
    name, whole = load.name, ({load.name: 1.0},)
    forces = [array for array in (case.nodal, case.shell_pressure, case.beam_load) if array is not None]
    gravity = bool(forces) and all((one[:, 2] < 1e-9).all() and not np.delete(one, 2, axis=1).any() for one in forces)
    if load.kind in ("G1", "G2", "accidental"):
        return Action(load.kind, whole, gravity=gravity)
    if load.kind in ("shrinkage", "settlement"):
        return Action("deformation", whole, gravity=False, restraint=cracks)
    if load.kind == "temperature":
        both_ways = (*whole, {name: -1.0})
        return Action("Q", both_ways, {name: factors}, gravity=False, group=load.group or load.kind, restraint=cracks)
    group = load.group or (None if load.kind == "Q" else load.kind)
    return Action(
        "Q",
        whole,
        {name: factors},
        gravity=gravity,
        group=group,
        duration=duration,
        fair_weather=gravity and load.category == "H",
    )


def _lost(load: Load) -> Finding:
    text = Text(
        f'The load "{load.name}" reaches nothing that was analysed, so it is missing from the results: check its '
        "selector and its position.",
        f'Il carico "{load.name}" non raggiunge alcun elemento analizzato e manca dai risultati: controllarne il '
        "selettore e la posizione.",
    )
    return Finding("lost_load", text, decisive=True)


def _partly_lost(building: Building, carriers: Carriers, load: Load) -> list[Finding]:
    if load.select is None or load.at or (load.line is not None and load.start):
        return []
    unreached = building.selections[load.select] - set(carriers.guids)
    guids = tuple(element.guid for element in building.elements if element.guid in unreached and element.solid)
    text = Text(
        f'The load "{load.name}" selects {len(guids)} elements that are not in the analysis: their share is left out.',
        f'Il carico "{load.name}" seleziona {len(guids)} elementi esclusi dall\'analisi: la loro parte è omessa.',
    )
    return [Finding("partly_lost_load", text, guids)] if guids else []
