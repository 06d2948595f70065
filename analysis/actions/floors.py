"""Where people walk, and what the job says of each such place."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from analysis.actions.carriers import Carriers
from analysis.actions.choices import FloorChoices
from analysis.actions.rays import pierce, triangles_of
from analysis.actions.sky import Sky
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building, Solid
from analysis.model.notes import Finding, Text
from analysis.model.structure import Part, Plate, Use

_RAFT_WIDTH = 4.0
_BURIED = 0.3
_FLOOR_DEPTH = 0.8
"""How far under a space or a finish the mid-plane of its floor may lie."""


class Floors:
    def __init__(self, building: Building, carriers: Carriers, sky: Sky, choices: Mapping[str, FloorChoices]) -> None:
        self._carriers = carriers
        self.is_bare_roof = sky.bare > 0
        """Bars that carry a roof which is not in the model."""
        self.is_roof = carriers.used_as(Use.ROOF) | carriers.landing_from("roof") | self.is_bare_roof
        self.is_buried = (sky.areas > 0) & (carriers.points[:, 2] < carriers.structure.ground_level - _BURIED)
        self.is_stair = carriers.used_as(Use.STAIR) | carriers.landing_from("stair")
        is_walked_on = carriers.of_parts([is_floor(part) for part in carriers.structure.parts]) > 0
        is_walked_on |= carriers.landing_from("floor")
        self.areas = carriers.plan_areas * (is_walked_on | self.is_roof | self.is_stair) + sky.bare
        """In plan, of each carrier."""
        solids = {element.guid: element.solid for element in building.elements if element.solid}
        solids |= {space.guid: space.solid for space in building.spaces}
        members = {part.guid for part in carriers.structure.parts}
        self._zones: list[tuple[Bools, FloorChoices]] = []
        self._reached: set[str] = set()
        # A space or a finish is the more particular, so it comes after the floor that it lies on.
        for guid in sorted(choices, key=lambda guid: guid not in members):
            zone = carriers.belonging_to({guid}) & (self.areas > 0)
            if not zone.any() and guid not in members and guid in solids:
                zone = floor_under(carriers, solids[guid]) & (self.areas > 0)
            self._zones.append((zone, choices[guid]))
            self._reached |= {guid} if zone.any() else set()

    def missed(self, selections: Mapping[str, frozenset[str]]) -> tuple[Finding, ...]:
        """The selectors that were meant to load a floor and reach none."""
        return tuple(_missed(selector) for selector, guids in selections.items() if not guids & self._reached)

    def given(self, key: Literal["imposed", "finishes", "partitions"]) -> Floats:
        """The job's pressure on each carrier, or NaN."""
        pressures = np.full(len(self._carriers), np.nan)
        for zone, choices in self._zones:
            if getattr(choices, key) is not None:
                pressures[zone] = getattr(choices, key)
        return pressures

    def categories(self) -> np.ndarray:
        """The job's category of each carrier, or an empty word."""
        categories = np.full(len(self._carriers), "", dtype="U2")
        for zone, choices in self._zones:
            if choices.category:
                categories[zone] = choices.category
        return categories


def floor_under(carriers: Carriers, solid: Solid) -> Bools:
    """The shells that a solid stands on."""
    low, high = solid.vertices.min(axis=0), solid.vertices.max(axis=0)
    near = ((carriers.points >= low - [0, 0, _FLOOR_DEPTH]) & (carriers.points <= high)).all(axis=1)
    near &= carriers.is_shell & ~carriers.used_as(Use.WALL) & (carriers.points[:, 2] < low[2] + 0.3)
    candidates = np.flatnonzero(near)
    under = np.zeros(len(carriers), dtype=bool)
    under[candidates[pierce(triangles_of([solid]), carriers.points[candidates, :2]).ray]] = True
    return under


def _missed(selector: str) -> Finding:
    example = 'IfcSlab, location="Piano 1"'
    text = Text(
        f"The selector '{selector}' gives a category or a floor load, but reaches no floor that was analysed: select "
        f"slabs or spaces, such as {example}.",
        f"Il selettore '{selector}' assegna una categoria o un carico, ma non raggiunge alcun solaio analizzato: "
        f"selezionare solai o locali, per esempio {example}.",
    )
    return Finding("lost_load", text, decisive=True)


def is_floor(part: Part) -> bool:
    if part.use is Use.FOUNDATION:
        return isinstance(part, Plate) and not part.outline.buffer(-_RAFT_WIDTH / 2).is_empty
    return part.use in (Use.FLOOR, Use.GROUND_SLAB)
