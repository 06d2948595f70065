"""Road load scheme 1 (§5.1.3.3) over a buried roof and beside its walls.

The tandems of three lanes stand side by side: at mid-span, beside each support and over it, with the heaviest in each
lane in turn. To reach every span in a few cases, the group is repeated three lanes and three spans away.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from analysis.actions.action import Action, Arrangement, Loading
from analysis.actions.ground.buried import Faces
from analysis.actions.ground.earth import SIDES, Earth
from analysis.actions.ground.pressures import ROAD, braking_force, tandem_footprint, tandem_pressure
from analysis.actions.plan import corners
from analysis.actions.tables import psi
from analysis.model.arrays import Floats
from analysis.model.combinations import Duration
from analysis.model.notes import Finding, Text
from analysis.model.structure import Plate, Use

_REPEAT = 3
PAVING = 0.3
"""A deck this little above the ground is still driven on."""
_SAME_SUPPORT = 1.0
_SPREAD, _BRAKING = "traffic, spread", "traffic, braking"
_NO_ROAD = Finding(
    "no_road",
    Text(
        "The road meets no roof at or under the ground and no wall with earth against it: check level under [ground].",
        "La strada non incontra coperture a quota terreno o interrate, né pareti contro terra: controllare level sotto "
        "[ground].",
    ),
    decisive=True,
)


def traffic_loads(earth: Earth, axis: int) -> Loading:
    """Traffic runs along one of the building's axes."""
    buried, carriers = earth.buried, earth.buried.carriers
    deck = buried.tops.where(buried.is_deck[buried.tops.carriers] & (buried.tops.points[:, 2] < buried.level + PAVING))
    deck = deck.where(~buried.has_plate(deck.points, buried.is_deck, 1))
    forces: dict[str, Floats] = {}
    depth = 0.0
    if len(deck.areas):
        cover = (buried.level - deck.points[:, 2]).clip(0)
        depth = float((cover + buried.thicknesses[deck.carriers] / 2).min())
        for number, pressures in enumerate(_tandems(earth, deck, axis, depth), 1):
            forces[f"tandem {number}"] = np.bincount(deck.carriers, deck.areas * pressures, len(carriers)).astype(float)
    for label, way in SIDES.items() if earth.chosen.strata else ():
        vertical = tandem_pressure(np.maximum(buried.level - buried.retaining.points[:, 2], depth))
        if (pushed := earth.on_walls(vertical * (earth.facing(*way) > 0.5))).any():
            forces[f"tandem on the backfill {label}"] = pushed
    if not forces:
        return Loading(findings=(_NO_ROAD,))
    factors = dict.fromkeys(forces, psi("tandem")) | {_SPREAD: psi("lane"), _BRAKING: (0.0, 0.0, 0.0)}
    places: list[Arrangement] = [{name: 1.0, _SPREAD: 1.0} for name in forces]
    forces[_SPREAD] = deck.forces(ROAD["spread"], len(carriers))
    if earth.chosen.strata:
        forces[_SPREAD] += earth.on_walls(ROAD["spread"])
    arrangements = places[:1]
    if len(deck.areas):
        length = np.ptp(carriers.mesh.nodes[carriers.mesh.shells.nodes[deck.carriers]] @ earth.axes[axis])
        shares = np.bincount(deck.carriers, deck.areas, len(carriers)) / deck.areas.sum()
        forces[_BRAKING] = np.outer(braking_force(length) * shares, earth.axes[axis])
        # Group 2a of Tab. 5.1.IV: braking goes with the frequent value of the vertical loads.
        places += [{name: factors[name][1] for name in places[0]} | {_BRAKING: sense} for sense in (1.0, -1.0)]
    action = Action(
        "traffic",
        tuple(arrangements),
        factors,
        tuple(places[1:]),
        gravity=False,
        group="surface",
        duration=Duration.SHORT,
    )
    return Loading(tuple(carriers.case(name, "traffic", values) for name, values in forces.items()), (action,))


def under_road(loading: Loading) -> Loading:
    """With the ψ of Tab. 5.1.VI for temperature."""
    actions = [
        replace(action, psi=dict.fromkeys(action.psi, psi("bridge_temperature")))
        if action.group == "temperature" and set(action.psi.values()) == {psi("temperature")}
        else action
        for action in loading.actions
    ]
    return replace(loading, actions=tuple(actions))


def _tandems(earth: Earth, deck: Faces, axis: int, depth: float) -> list[Floats]:
    """The pressure on each face of the deck, for each place."""
    mesh = earth.buried.carriers.mesh
    plan = mesh.nodes[mesh.shells.nodes[deck.carriers]] @ earth.axes[[axis, 1 - axis]].T
    low, high = plan.min(axis=1), plan.max(axis=1)
    (start, left), (end, right) = low.min(axis=0), high.max(axis=0)
    length, width = map(float, tandem_footprint(depth))

    def covered(centres: Floats, size: float, along: int) -> Floats:
        """(faces, centres): the share of each face under each footprint."""
        overlap = np.minimum(high[:, along, None], centres + size / 2) - np.maximum(
            low[:, along, None], centres - size / 2
        )
        return overlap.clip(0) / (high - low)[:, along, None]

    count = max(int((right - left) // ROAD["lane"]), 1)
    reach = max(right - left - ROAD["lane"], 0) / 2 * (count > 1)
    lanes = covered((left + right) / 2 + np.linspace(-reach, reach, count), width, 1)
    loads = np.array([tandem_pressure(depth, lane) for lane in range(_REPEAT)])
    across = []
    for first in range(min(count, _REPEAT)):
        # At the far edge the second lane lies on the near side.
        order = (np.arange(count) - first) * (-1 if first == count - 1 else 1)
        across.append(lanes @ loads[order % _REPEAT])
    supports = _supports(earth, deck, axis, start, end)
    spans = np.column_stack([supports[:-1, 1], supports[1:, 0]])
    slack = (np.ptp(spans, axis=1) - length).clip(0) / 2
    stations = [spans.mean(axis=1) + side * slack for side in (0, -1, 1)] + [supports[1:-1].mean(axis=1)]
    groups = dict.fromkeys(tuple(one[first::_REPEAT].round(2)) for one, first in product(stations, range(_REPEAT)))
    along = [covered(np.array(group), length, 0).sum(axis=1).clip(max=1) for group in groups if group]
    return [one * other for one, other in product(along, across)]


def _supports(earth: Earth, deck: Faces, axis: int, start: float, end: float) -> Floats:
    """(lines, 2): the two faces of each line of support across the road. The ends of the deck count as lines."""
    direction, underside = earth.axes[axis], deck.points[:, 2].min() - earth.buried.thicknesses[deck.carriers].max()
    lines = [(start, start), (end, end)]
    for part in earth.buried.carriers.structure.parts:
        points = corners(part)
        reach = points @ direction
        is_under = part.use in (Use.WALL, Use.BEAM, Use.COLUMN) and points[:, 2].max() > underside - 1
        if is_under and np.ptp(reach) < _SAME_SUPPORT and start <= reach.mean() <= end:
            if isinstance(part, Plate):
                width = part.thickness
            else:
                width = np.ptp(np.array(part.section.exterior.coords) @ part.frame.axes[1:] @ direction)
            lines.append((reach.mean() - width / 2, reach.mean() + width / 2))
    ordered = np.array(sorted(lines))
    groups = np.split(ordered, np.flatnonzero(np.diff(ordered.mean(axis=1)) > _SAME_SUPPORT) + 1)
    merged = np.array([(group.min(), group.max()) for group in groups])
    return merged if len(merged) > 1 else np.array([(start, start), (end, end)])
