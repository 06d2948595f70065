"""Walls as stacks of rigid blocks: what each weighs, what rests on it, and what pushes or holds its top."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from analysis.checks.existing.kinematics import Push, Weight
from analysis.checks.existing.storeys import eaves
from analysis.checks.masonry.holds import Hold
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.walls import Panel
from analysis.model.arrays import UP, Floats
from analysis.model.materials import Family
from analysis.model.repairs import ExistingSettings, Repair, RepairKind
from analysis.model.structure import Bar, Part, Use

_HOLDING: tuple[RepairKind, ...] = ("ties", "ring-beam")
_LEAST_SLOPE = np.radians(5)
_WHOLE = 0.9
"""Of the length of a wall."""
_GREATEST_THRUST = 3.0
"""Of the vertical reaction: a flatter roof works as a beam."""


class Carried(NamedTuple):
    """What a floor or a roof puts on a panel."""

    weights: Floats
    """For each row of the response."""
    level: float
    part: int | None
    """None for loads that land on the wall itself."""


@dataclass(frozen=True, eq=False)
class Stack:
    """All that turns about one hinge, towards one side."""

    weights: list[Weight]
    pushes: list[Push]
    panels: list[Panel]

    @property
    def thrust_moment(self) -> float:
        return sum(push.force * push.height for push in self.pushes if push.force > 0)


class Facades:
    def __init__(self, model: MasonryModel, settings: ExistingSettings) -> None:
        self.model, self._settings = model, settings
        self.own = {panel: model.shells[panel].weights for panel in model.panels}
        self.carried = _carried(model)
        self.ties: dict[Panel, float] = {}
        """The force of all the ties at the top of a panel."""
        self.thrusting: set[str] = set()
        """Roofs that were taken to push, with no word from the job."""

    def holds(self, panel: Panel) -> list[Hold]:
        at_top = (pier.span for pier in panel.piers if pier.span.top < panel.box.top + 0.5)
        return [hold for span in at_top for hold in span.held_by]

    def is_connected(self, part: Part) -> bool:
        """Whether a floor holds its walls and takes its own inertia to the walls across them."""
        if self._settings.repair(part.guid, "stiffened-floor"):
            return True
        given = self._settings.of(part.guid).connected
        return part.material.family is Family.CONCRETE and not part.material.precast if given is None else given

    def repair(self, panel: Panel, kind: RepairKind) -> Repair | None:
        """A wall turns as one block, so ties or a ring beam count only if they run along all of it."""
        found = self._repairs(panel, kind)
        if not found:
            return None
        stretches = [shapely.LineString([(x, 0) for x in panel.parts[part].bounds[::2]]) for part in found]
        return next(iter(found.values())) if shapely.union_all(stretches).length > _WHOLE * panel.box.width else None

    def partly_repaired(self) -> list[Panel]:
        return [
            panel
            for panel in self.model.panels
            if any(self._repairs(panel, kind) and not self.repair(panel, kind) for kind in _HOLDING)
        ]

    def has_ring_beam(self, panel: Panel) -> bool:
        return self.repair(panel, "ring-beam") is not None

    def is_bonded(self, panel: Panel, side: int) -> bool:
        """Whether its top meets a floor when it leans to this side, or is built into one."""
        holds = self.holds(panel)
        is_built_in = any(hold.part and self.is_connected(hold.part) for hold in holds)
        return is_built_in or self.has_ring_beam(panel) or any(side in hold.sides for hold in holds)

    def is_held(self, panel: Panel) -> bool:
        return panel in self.ties or (self.is_bonded(panel, 1) and self.is_bonded(panel, -1))

    def stack(self, panel: Panel, hinge: float, side: int, gravity: Floats, mass: Floats) -> Stack:
        weights, pushes = [], []
        shares = self.model.upwards(panel)
        for block, share in shares.items():
            arm = panel.thickness / 2 - side * (block.offset - panel.offset)
            shape = block.shape.intersection(shapely.box(block.box.left, hinge, block.box.right, block.box.top + 1))
            own = share * shape.area / block.shape.area * self.own[block]
            if not shape.is_empty:
                weights.append(Weight(gravity @ own, arm, shape.centroid.y - hinge, mass @ own))
            for load in (load for load in self.carried[block] if load.level > hinge):
                force, height = share * max(float(gravity @ load.weights), 0.0), load.level - hinge
                inertia = share * max(float(mass @ load.weights), 0.0) * self._pushes(block, load)
                weights.append(Weight(force, arm, height, inertia))
                pushes.append(Push(force * self._thrust(block, load, side), height))
            pushes.append(Push(-share * self._restraint(block, side, gravity), self._top(block) - hinge))
        return Stack(weights, pushes, list(shares))

    def load_on(self, panel: Panel, gravity: Floats) -> float:
        """Of all that is over its top."""
        carried = (
            share * (gravity @ self.own[block] * (block is not panel) + self._floors(block, gravity))
            for block, share in self.model.upwards(panel).items()
        )
        return float(sum(carried))

    def _repairs(self, panel: Panel, kind: RepairKind) -> dict[int, Repair]:
        parts = self.model.subject.structure.parts
        return {at: one for at in sorted(panel.own_parts) if (one := self._settings.repair(parts[at].guid, kind))}

    def _floors(self, panel: Panel, gravity: Floats) -> float:
        return float(sum(max(float(gravity @ load.weights), 0.0) for load in self.carried[panel]))

    def _top(self, panel: Panel) -> float:
        return (eaves(panel) + panel.box.top) / 2

    def _pushes(self, panel: Panel, load: Carried) -> bool:
        is_connected = load.part is not None and self.is_connected(self.model.subject.structure.parts[load.part])
        return not is_connected and not self.has_ring_beam(panel)

    def _restraint(self, panel: Panel, side: int, gravity: Floats) -> float:
        """A floor or a ring beam holds the wall until the course beneath it slides."""
        force = self.ties.get(panel, 0.0)
        if self.is_bonded(panel, side):
            strengths = panel.masonry.design(seismic=True)
            area = sum(pier.length for pier in panel.piers) * panel.thickness
            force += strengths.diagonal * area + strengths.friction * self.load_on(panel, gravity)
        return force

    def _thrust(self, panel: Panel, load: Carried, side: int) -> float:
        """Over the vertical reaction: of rafters on a ridge beam or a wall, or of rafters that lean on each other."""
        if load.part is None:
            return 0.0
        subject = self.model.subject
        part = subject.structure.parts[load.part]
        given = self._settings.of(part.guid).thrust
        if given is False or self._settings.repair(part.guid, "thrust-free-roof") or part.use is Use.FLOOR:
            return 0.0
        down = -np.sign(part.axis[2]) * part.axis if isinstance(part, Bar) else part.normal * part.normal[2] - UP
        slope = np.arctan2(-down[2], np.linalg.norm(down[:2]))
        if slope < _LEAST_SLOPE or side * (down @ panel.frame.axes[2]) < 0.5 * np.linalg.norm(down[:2]):
            return 0.0
        outwards = side * panel.frame.axes[2]
        centre = part.ends.mean(axis=0) if isinstance(part, Bar) else part.frame.to_world(_centroid(part.outline))
        if (centre - panel.frame.origin) @ outwards > -0.5:
            return 0.0
        if given is None:
            self.thrusting.add(part.guid)
        is_propped = any(
            contact.neighbour.use in (Use.WALL, Use.COLUMN, Use.BEAM)
            and contact.joint.line[:, 2].min() > centre[2]
            and not (isinstance(contact.neighbour, Bar) and 0.05 < abs(contact.neighbour.axis[2]) < 0.95)
            for contact in subject.contacts_of[load.part]
        )
        return float(np.sin(slope) * np.cos(slope) if is_propped else min(0.5 / np.tan(slope), _GREATEST_THRUST))


def _centroid(outline: shapely.Polygon) -> Floats:
    return np.array(outline.centroid.coords[0])


def _carried(model: MasonryModel) -> dict[Panel, list[Carried]]:
    """A floor between two walls takes the upper one's load and hands it on: the difference is its own."""
    carried: dict[Panel, list[Carried]] = {panel: [] for panel in model.panels}
    lines = defaultdict(list)
    for panel in model.panels:
        lines[panel.line].append(panel)
        points, landed = model.shells[panel].landings
        if landed.any():
            level = np.average(points[:, 2], weights=np.abs(landed).sum(axis=0))
            carried[panel].append(Carried(landed.sum(axis=1), float(level), None))
    for panels in lines.values():
        decks, ties, pressing = model.bearing_ties({part for panel in panels for part in panel.parts})
        for deck in np.unique(decks).tolist():
            points, forces = model.tie_points[ties[decks == deck]], pressing[:, decks == deck]
            along, level, _ = panels[0].frame.to_local(points).T
            is_free = np.ones(len(points), dtype=bool)
            for panel in panels:
                left, bottom, right, top = panel.box
                low = bottom + (0.45 if eaves(panel) == top else 0.2)
                here = is_free & (along > left - 0.2) & (along < right + 0.2) & (level > low)
                here &= level < top + (0.2 if any(eaves(up) < up.box.top for up in model.above[panel]) else 0.55)
                if here.any():
                    carried[panel].append(Carried(forces[:, here].sum(axis=1), float(level[here].mean()), deck))
                is_free &= ~here
    return carried
