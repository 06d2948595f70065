"""What holds a wall against moving out of its plane: floors, roofs, beams, the ground and cross walls."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from analysis.checks.masonry.outline import Box
from analysis.checks.subject import Contact, Subject
from analysis.model.arrays import Floats
from analysis.model.structure import Bar, Frame, Part, Plate, Use

DECKS = (Use.FLOOR, Use.ROOF, Use.BEAM)
_GROUND = (Use.GROUND_SLAB, Use.FOUNDATION)
_REACH = 2.5
"""A floor also holds the wall this far past its edge: beside a stair, or between joists."""
_BELOW_THE_TOP = 0.8
"""What is lower than this does not hold a storey: a landing, or the purlin at the foot of a gable."""
_LEAST_CROSS_WALL = 0.2 - 1e-6
"""§4.5.6.2."""


class Hold(NamedTuple):
    left: float
    left_level: float
    right: float
    right_level: float
    half_depth: float = 0.0
    sides: frozenset[int] = frozenset()
    """The sides of the wall, -1 or 1, on which it lies."""
    part: Part | None = None
    """None for a support, and for a roof that is only a load."""

    @property
    def is_level(self) -> bool:
        return abs(self.right_level - self.left_level) < 0.1

    def level_at(self, along: float) -> float:
        if along <= self.left or along >= self.right:
            return self.left_level if along <= self.left else self.right_level
        return self.left_level + (self.right_level - self.left_level) * (along - self.left) / (self.right - self.left)

    def distance(self, left: float, right: float) -> float:
        return max(self.left - right, left - self.right, 0.0)


class Span(NamedTuple):
    """How a pier spans out of its plane."""

    bottom: float
    top: float
    held_by: tuple[Hold, ...]
    """At its top. With nothing there, it is a cantilever."""

    @property
    def height(self) -> float:
        return self.top - self.bottom


def find_holds(subject: Subject, parts: Sequence[int], frame: Frame) -> tuple[Hold, ...]:
    holds = []
    for part in parts:
        for contact in subject.contacts_of[part]:
            if _holds(subject, contact, frame):
                holds.append(_hold(contact, frame))
        lines = [support.line for support in subject.supports_of[part] if support.line is not None]
        holds += [Hold(*_along(line, frame)) for line in lines]
    for load in subject.structure.dead_loads:
        if load.use in ("roof", "floor"):
            points = np.unique(frame.to_local(load.points[np.isin(load.parts, parts)])[:, :2].round(1), axis=0)
            holds += [Hold(along, level, along, level) for along, level in points.tolist()]
    return tuple(holds)


def span_of(pier: Box, wall: tuple[float, float], storey_top: float, holds: Sequence[Hold]) -> Span:
    """Between the faces of the nearest holds. `wall` is the foot and the top of all its storeys, at the pier."""
    (along, middle), (bottom, top) = pier.centre, wall
    least = max(middle + pier.height / 4, storey_top - _BELOW_THE_TOP)
    near = (hold for hold in holds if hold.left - pier.right <= _REACH and pier.left - hold.right <= _REACH)
    levels = {hold: hold.level_at(along) for hold in near}
    above = _nearest_floor({hold: z for hold, z in levels.items() if z > least}, along)
    below = _nearest_floor({hold: -z for hold, z in levels.items() if z < middle}, along)
    bottom = min((levels[hold] + hold.half_depth for hold in below), default=bottom)
    bottom = min(bottom, pier.bottom + pier.height / 4)
    if not above:
        return Span(bottom, max(top, pier.top), ())
    top = levels[above[0]] - min(hold.half_depth for hold in above)
    return Span(bottom, max(top, middle + pier.height / 4), above)


def _nearest_floor(gaps: dict[Hold, float], along: float) -> tuple[Hold, ...]:
    """Of the holds within the first 2 m, those level with the one right by the pier, which comes first."""
    reach = min(gaps.values(), default=0.0) + 2.0
    asides = {hold: hold.distance(along, along) for hold, gap in gaps.items() if gap < reach}
    closest = min(asides.values(), default=0.0)
    first = min((hold for hold, aside in asides.items() if aside <= closest + 0.5), key=gaps.__getitem__, default=None)
    if first is None:
        return ()
    return first, *(hold for hold in asides if hold is not first and abs(gaps[hold] - gaps[first]) < 0.5)


def cross_wall_spacing(subject: Subject, parts: Sequence[int], frame: Frame, pier: Box, span: Span) -> float | None:
    """The widest bay of a pier that cross walls stiffen at both its ends (§4.5.6.2), or None."""
    places = np.sort(list(_cross_walls(subject, parts, frame, span)))
    places = places[(places > pier.left - 0.5) & (places < pier.right + 0.5)]
    if len(places) < 2 or places[0] > pier.left + 0.5 or places[-1] < pier.right - 0.5:
        return None
    return max(float(np.diff(places).max()), pier.width / len(places))


def is_jamb(subject: Subject, parts: Sequence[int], frame: Frame, pier: Box, span: Span, thickness: float) -> bool:
    """A stub shorter than it is thick, on the face of a cross wall, is a part of that wall."""
    places = _cross_walls(subject, parts, frame, span)
    return pier.width < 0.75 * thickness and any(pier.left - 0.3 < place < pier.right + 0.3 for place in places)


def _cross_walls(subject: Subject, parts: Sequence[int], frame: Frame, span: Span) -> Iterator[float]:
    for contact in (contact for part in parts for contact in subject.contacts_of[part]):
        wall = contact.neighbour
        if not isinstance(wall, Plate) or wall.use is not Use.WALL or wall.thickness < _LEAST_CROSS_WALL:
            continue
        line = contact.joint.line
        shared = min(line[:, 2].max(), span.top) - max(line[:, 2].min(), span.bottom)
        if abs(wall.normal @ frame.axes[2]) < 0.7 and shared > 0.8 * span.height:
            x, y, _ = wall.frame.to_local(np.array([*line[0, :2], (span.bottom + span.top) / 2]))
            if shapely.contains_xy(wall.outline, x + np.array([-1, 1]) * span.height / 5, y).any():
                yield float(frame.to_local(line[0])[0])


def _holds(subject: Subject, contact: Contact, frame: Frame) -> bool:
    other = contact.neighbour
    if isinstance(other, Plate) or other.use is not Use.BEAM or abs(other.axis @ frame.axes[0]) < 0.9:
        return other.use in DECKS + _GROUND
    # A beam within the wall holds it only if a floor holds the beam: a lintel does not.
    return any(further.neighbour.use in DECKS for further in subject.contacts_of[contact.other])


def _hold(contact: Contact, frame: Frame) -> Hold:
    other, line = contact.neighbour, contact.joint.line
    if isinstance(other, Bar):
        half_depth, reach = other.section.bounds[3], frame.to_local(other.ends)[:, 2]
        sides = {side for side in (-1, 1) if (side * reach).max() > 0.8}
    else:
        half_depth = other.thickness / 2
        probes = {side: other.frame.to_local(line + 0.8 * side * frame.axes[2])[:, :2] for side in (-1, 1)}
        sides = {side for side, ends in probes.items() if other.outline.intersects(shapely.LineString(ends))}
    return Hold(*_along(line, frame), half_depth, frozenset(sides), other)


def _along(line: Floats, frame: Frame) -> tuple[float, float, float, float]:
    (left, left_level), (right, right_level) = sorted(frame.to_local(line)[:, :2].tolist())
    return left, left_level, right, right_level
