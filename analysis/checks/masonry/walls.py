"""Finds the masonry walls of a structure, storey by storey, however the architect cut them into elements."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.masonry.holds import Hold, Span, cross_wall_spacing, find_holds, is_jamb, span_of
from analysis.checks.masonry.outline import Box, split
from analysis.checks.masonry.properties import Masonry, masonry_in
from analysis.checks.masonry.strength import lateral_restraint
from analysis.checks.subject import Subject
from analysis.model.arrays import UP, Point
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.structure import Frame, Part, Plate, Use

_GAP = 0.03
_LEAST_STOREY = 0.6
_FLOOR_DEPTH = 0.35
_JOIST_REACH = 0.5


@dataclass(frozen=True, eq=False)
class Pier:
    box: Box
    """Where its forces are integrated."""
    span: Span
    tributary: float
    opening_height: float
    cross_walls: float | None
    """Their spacing, if they stiffen both its ends."""

    @property
    def length(self) -> float:
        return self.box.width

    @property
    def solid_width(self) -> float:
        """Its tributary width, less the share of it that is openings."""
        return self.tributary - (self.tributary - self.length) * min(self.opening_height / self.span.height, 1)

    @property
    def free_height(self) -> float:
        """Twice the height of a cantilever."""
        return self.span.height * (1 if self.span.held_by else 2)

    @property
    def effective_height(self) -> float:
        """h0 of [4.5.5]."""
        return self.free_height * (lateral_restraint(self.free_height, self.cross_walls) if self.cross_walls else 1)


@dataclass(frozen=True, eq=False)
class Panel:
    """One storey of a wall of one thickness and one masonry."""

    line: int
    """Shared by the panels that lie in one upright plane."""
    frame: Frame
    """On its mid-plane. x is the same for the whole line, and y is the height in the model."""
    parts: dict[int, Polygon]
    """What it holds of each plate."""
    own_parts: set[int]
    """Those that share its verdict: not the top of the wall below, which only passes the floor."""
    shape: Polygon
    thickness: float
    masonry: Masonry
    piers: tuple[Pier, ...]
    spandrels: tuple[Box, ...]

    @cached_property
    def box(self) -> Box:
        return Box(*self.shape.bounds)

    @property
    def offset(self) -> float:
        return float(self.frame.origin @ self.frame.axes[2])

    def point(self, along: float, level: float) -> Point:
        x, y, z = self.frame.to_world(np.array([along, level])).tolist()
        return x, y, z

    def strip_of(self, pier: Pier) -> tuple[float, float]:
        """From and to along the wall: a pier, and half the way to the next on each side."""
        middle, others = pier.box.centre[0], [other.box for other in self.piers if other is not pier]
        lefts = [(box.right + pier.box.left) / 2 for box in others if box.centre[0] < middle]
        rights = [(box.left + pier.box.right) / 2 for box in others if box.centre[0] > middle]
        return max(lefts, default=self.box.left), min(rights, default=self.box.right)

    def parts_in(self, box: Box) -> list[int]:
        """Those over, under or within a pier or a spandrel."""
        strip = shapely.box(box.left, self.box.bottom, box.right, self.box.top)
        return [part for part in sorted(self.own_parts) if self.parts[part].intersection(strip).area > 1e-3]

    def stands_on(self, lower: "Panel") -> bool:
        mine, theirs = self.box, lower.box
        shared = min(mine.right, theirs.right) - max(mine.left, theirs.left)
        return self.line == lower.line and shared > 0.1 and -0.3 < mine.bottom - theirs.top < 0.7


def is_wall(part: Part, family: Family = Family.MASONRY) -> bool:
    is_upright = isinstance(part, Plate) and abs(part.normal[2]) < 0.05
    return is_upright and part.material.family is family and part.use in (Use.WALL, Use.FOUNDATION)


def find_panels(subject: Subject, settings: MasonrySettings, family: Family) -> list[Panel]:
    numbered = enumerate(subject.structure.parts)
    plates = {index: part for index, part in numbered if isinstance(part, Plate) and is_wall(part, family)}
    panels = []
    for line, (axis, members) in enumerate(_lines(plates)):
        holds = find_holds(subject, members, axis)
        shapes = {index: _drawn_in(axis, plates[index]) for index in members}
        sheets: defaultdict[tuple[float, float, Masonry], dict[int, Polygon]] = defaultdict(dict)
        for index in members:
            plate = plates[index]
            offset = _offset(plate, axis)
            offset = next((other for other, _, _ in sheets if abs(other - offset) < _GAP), offset)
            masonry = masonry_in(plate, settings)
            sheets[offset, round(plate.thickness, 3), masonry][index] = shapes[index]
        whole = _joined(list(shapes.values()))
        for (offset, thickness, masonry), sheet in sheets.items():
            frame = Frame(axis.origin + offset * axis.axes[2], axis.axes)
            for shape in _storeys(_joined(list(sheet.values())), holds):
                parts = {index: own.intersection(shape) for index, own in sheet.items()}
                parts = {index: own for index, own in parts.items() if own.area > 1e-4}
                piers, spandrels = _members(subject, list(parts), frame, shape, whole, holds)
                piers = tuple(
                    pier for pier in piers if not is_jamb(subject, list(parts), frame, pier.box, pier.span, thickness)
                )
                owners = {index for index, own in parts.items() if _belongs(own, sheet[index])} or set(parts)
                panels.append(Panel(line, frame, parts, owners, shape, thickness, masonry, piers, spandrels))
    return sorted(panels, key=lambda panel: (round(panel.box.bottom), panel.line, panel.box.left))


def _belongs(piece: Polygon, whole: Polygon) -> bool:
    return Box(*piece.bounds).height > _FLOOR_DEPTH or piece.area > whole.area / 2 - 1e-6


def _lines(plates: dict[int, Plate]) -> list[tuple[Frame, list[int]]]:
    """The largest plate of a line gives it its plane. The two leaves of a cavity wall are two lines."""
    lines: list[tuple[Frame, list[int]]] = []
    for index in sorted(plates, key=lambda index: -round(plates[index].outline.area, 3)):
        plate = plates[index]
        for axis, members in lines:
            reach = max(plate.thickness, plates[members[0]].thickness) / 2 + 1e-3
            if abs(plate.normal @ axis.axes[2]) > 0.9995 and abs(_offset(plate, axis)) < reach:
                members.append(index)
                break
        else:
            along = np.cross(UP, plate.normal)
            along *= np.sign(along[np.argmax(np.abs(along).round(3))]) / np.linalg.norm(along)
            normal = np.cross(along, UP)
            lines.append((Frame(normal * (plate.frame.origin @ normal), np.array([along, UP, normal])), [index]))
    return sorted(lines, key=lambda line: (-round(line[0].axes[0, 0], 2), round(line[0].origin.sum(), 2)))


def _offset(plate: Plate, axis: Frame) -> float:
    return float(axis.to_local(plate.frame.to_world(np.array(plate.outline.centroid.coords[0])))[2])


def _drawn_in(axis: Frame, plate: Plate) -> Polygon:
    return shapely.transform(plate.outline, lambda points: axis.to_local(plate.frame.to_world(points))[:, :2])


def _joined(shapes: Sequence[Polygon]) -> shapely.Geometry:
    grown = shapely.union_all(shapely.buffer(shapes, _GAP, join_style="mitre"))
    return grown.buffer(-_GAP, join_style="mitre").simplify(1e-3)


def _storeys(sheet: shapely.Geometry, holds: Sequence[Hold]) -> Iterator[Polygon]:
    for piece in shapely.get_parts(sheet):
        box = Box(*piece.bounds)
        cuts = [box.bottom]
        for level in _floor_levels(box, holds):
            if cuts[-1] + _LEAST_STOREY < level < box.top - _LEAST_STOREY:
                cuts.append(level)
        for bottom, top in pairwise([*cuts, box.top]):
            band = piece.intersection(shapely.box(box.left, bottom, box.right, top))
            yield from (shape for shape in shapely.get_parts(band) if shape.area > 1e-3)


def _floor_levels(wall: Box, holds: Sequence[Hold]) -> Iterator[float]:
    """Those of the floors that run along a fair share of the wall: a landing or two purlins make no storey."""
    level = [hold[:4] for hold in holds if hold.is_level and hold.distance(wall.left, wall.right) == 0]
    ends = np.array(sorted(level, key=lambda ends: ends[1])).reshape(-1, 2, 2)
    for floor in np.split(ends, np.flatnonzero(np.diff(ends[:, 0, 1]) > 0.25) + 1):
        reaches = np.clip(np.add(floor[..., 0], [-_JOIST_REACH, _JOIST_REACH]), wall.left, wall.right)
        starts, stops = np.sort(reaches, axis=0).T
        gaps = np.maximum(starts[1:] - stops[:-1], 0)
        if len(floor) and stops[-1] - starts[0] - gaps.sum() > 0.3 * wall.width:
            yield float(np.median(floor[..., 1]))


def _members(
    subject: Subject, parts: list[int], frame: Frame, shape: Polygon, whole: shapely.Geometry, holds: Sequence[Hold]
) -> tuple[tuple[Pier, ...], tuple[Box, ...]]:
    def is_held(along: float, level: float) -> bool:
        near = (hold for hold in holds if hold.distance(along, along) < 0.5)
        return any(abs(hold.level_at(along) - level) < hold.half_depth + 0.2 for hold in near)

    shapes, spandrels = split(shape, is_held)
    piers = []
    for box, tributary, opening_height in shapes:
        upright = shapely.LineString([(box.centre[0], whole.bounds[1]), (box.centre[0], whole.bounds[3])])
        column = min(shapely.get_parts(whole.intersection(upright)), key=shapely.Point(box.centre).distance)
        span = span_of(box, column.bounds[1::2], shape.intersection(upright).bounds[3], holds)
        # Floors load the wall above and below the pier, never within it.
        box = box._replace(bottom=max(box.bottom, span.bottom), top=min(box.top, span.top))
        spacing = None if opening_height else cross_wall_spacing(subject, parts, frame, box, span)
        piers.append(Pier(box, span, tributary, opening_height, spacing))
    return tuple(piers), tuple(spandrels)
