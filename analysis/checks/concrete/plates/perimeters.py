"""Where a plate may be punched, by what force, and along which control perimeters (EN 1992-1-1 6.4.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.checks.concrete.plates.strips import Seat
from analysis.checks.members import UPRIGHT
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.structure import Bar, Plate, Use

_END_LENGTH = 1.5
"""In d: the length of a wall that punches at its end."""
_OPENING_REACH = 6
_STIFF_BEAM = 1.5
_FAR = 100.0
_WIDEST_GROUP = 8
"""In d. A longer row of posts is a line support."""
_GROUP_SHARE = 0.1
"""A group that covers more of its plate is a pile cap or a piled raft, which fails in one-way shear instead."""


@dataclass(frozen=True, eq=False)
class Perimeter:
    length: float
    centre: Floats
    moduli: Floats
    """W of (6.40) about the centre, for an eccentricity along x and along y."""
    open_share: float
    """What edges leave of the closed perimeter."""
    enclosed: float


@dataclass(frozen=True, eq=False)
class Spot:
    """A loaded area."""

    outline: Polygon
    """Of the plate."""
    area: BaseGeometry
    forces: Floats
    """(rows, 4): the force along the plate's z within the perimeter, its first moments in x and y, and at the face."""
    walls: BaseGeometry | None = None
    """At the end of a wall, the seats of all the walls."""
    is_pad: bool = False
    room: float = np.inf
    """The clear distance to the nearest support that acts the other way."""
    unmatched: float = 1.0
    """The share of its force that the opposing supports within 2d cannot take."""
    is_group: bool = False
    combined: list[Floats] = field(default_factory=list)
    """Its forces and the mean compression round it in each combination, kept from one layout to the next."""
    _known: dict[tuple[float, float], Perimeter | None] = field(default_factory=dict)

    @cached_property
    def centre(self) -> Floats:
        return shapely.get_coordinates(self.area.centroid)[0]

    @cached_property
    def sides(self) -> Floats:
        return np.diff(np.reshape(self.area.bounds, (2, 2)), axis=0)[0]

    def perimeter(self, distance: float, depth: float) -> Perimeter | None:
        """None where it lies outside the plate."""
        key = round(distance, 3), round(depth, 2)
        if key not in self._known:
            self._known[key] = self._perimeter(*key)
        return self._known[key]

    def _perimeter(self, distance: float, depth: float) -> Perimeter | None:
        regions = [area.buffer(distance, quad_segs=12) for area in self._areas(distance)]
        rings = [region.boundary & Polygon(self.outline.exterior) for region in regions]
        if self.walls is not None:
            rings = [self.walls.buffer(distance, quad_segs=12).boundary & regions[0].buffer(1e-3) & self.outline]
        lengths = np.array([ring.length for ring in rings])
        if lengths[0] < 0.1 * regions[0].length:
            return None
        chosen = int(np.argmin(np.where(lengths > distance, lengths, np.inf)))
        ring = rings[chosen] - self._shadows(depth)
        points, line = shapely.get_coordinates(shapely.get_parts(ring.segmentize(distance / 4)), return_index=True)
        joined = line[1:] == line[:-1]
        middles, steps = (points[1:] + points[:-1])[joined] / 2, np.linalg.norm(np.diff(points, axis=0), axis=1)[joined]
        if not steps.sum():
            return Perimeter(1e-3, self.centre, np.full(2, 1e-6), 0.0, 0.0)
        centre = steps @ middles / steps.sum()
        moduli = np.maximum(steps @ np.abs(middles - centre), 1e-6)
        share = lengths[chosen] / regions[0].length
        return Perimeter(float(steps.sum()), centre, moduli, float(share), (regions[chosen] & self.outline).area)

    def _areas(self, distance: float) -> list[BaseGeometry]:
        """The loaded area, then the same drawn out to the edges near it (Figure 6.15)."""
        if self.is_pad or self.walls is not None:
            return [self.area]
        corners = shapely.get_coordinates(shapely.orient_polygons(self.outline).exterior)
        edges = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1))
        gaps, steps = shapely.distance(edges, self.area), np.diff(corners, axis=0)
        reach = 2 * distance + self.sides.max()
        near = [edge for edge in np.argsort(gaps)[:3] if gaps[edge] < reach and edges[edge].length > distance]
        shifts = [steps[edge, ::-1] * [1, -1] / edges[edge].length * (gaps[edge] + reach) for edge in near]
        pairs = [[a, b, a + b] for a, b in combinations(shifts, 2) if abs(a @ b) < 0.7 * np.hypot(*a) * np.hypot(*b)]
        points = shapely.get_coordinates(self.area)
        return [
            shapely.multipoints(np.concatenate([points, *(points + shift for shift in moves)])).convex_hull
            for moves in ([], *([shift] for shift in shifts), *pairs)
        ]

    def _shadows(self, depth: float) -> BaseGeometry:
        """Between the tangents from the centre to each opening within 6d (Figure 6.14)."""
        holes = [Polygon(ring) for ring in self.outline.interiors if ring.distance(self.area) < _OPENING_REACH * depth]
        wedges = []
        for hole in holes:
            rays = shapely.get_coordinates(hole) - self.centre
            if not hole.buffer(-1e-3).convex_hull.intersects(self.area.centroid):
                rays *= _FAR / np.maximum(np.linalg.norm(rays, axis=1, keepdims=True), 1e-9)
                wedges.append(shapely.multipoints(np.vstack([[0, 0], rays]) + self.centre).convex_hull)
        return shapely.union_all([Polygon(), *holes, *wedges])


def spots_of(subject: Subject, part: int, seats: Sequence[Seat], depth: float) -> list[Spot]:
    plate = subject.structure.parts[part]
    assert isinstance(plate, Plate)
    lines = [seat for seat in seats if not seat.is_point and _is_stiff(seat, plate)]
    posts = _posts(plate, seats)
    walls = [seat for seat in lines if seat.contact and seat.contact.neighbour.use is Use.WALL]
    if not posts and (plate.use is Use.WALL or not walls):
        return []
    carried = _LineLoads(subject, part, plate)
    is_pad = plate.use is Use.FOUNDATION and len(posts) == 1 and not lines and bool(subject.supports_of[part])
    forces = [_post_forces(subject, plate, area, own) for area, own in posts]
    areas = np.array([area for area, _ in posts], dtype=object)
    weights = np.array([force[0, 0] for force in forces])
    lifts = weights > 0
    spots = []
    for (area, _), force in zip(posts, forces, strict=True):
        directions = np.array([seat.direction for seat in lines if seat.region.distance(area) < depth]).reshape(-1, 2)
        if (np.abs(directions @ directions.T) < 0.7).any():
            continue
        net = force[:, 0] + carried.within(area, 2 * depth)
        # A wall or a deep beam that meets the post takes its moments.
        at_face, moments = (force[:, 0], 0 * force[:, 1:]) if len(directions) else (net, force[:, 1:])
        gaps = np.where(lifts != (force[0, 0] > 0), shapely.distance(areas, area), np.inf)
        matched = np.abs(weights[gaps < 2 * depth]).sum() / max(abs(force[0, 0]), 1e-9)
        rows = np.column_stack([net, moments, at_face])
        spots.append(Spot(plate.outline, area, rows, None, is_pad, gaps.min(), max(1 - matched, 0)))
    spots += _groups(plate, areas, forces, carried, depth)
    if plate.use is not Use.WALL:
        spots += _wall_ends(plate, walls, lines, shapely.union_all([Polygon(), *areas]), carried, depth)
    return spots


class _LineLoads:
    """What walls and beams apply to the nodes of a plate, along its z."""

    def __init__(self, subject: Subject, part: int, plate: Plate) -> None:
        contacts = [contact for contact in subject.contacts_of[part] if not contact.joint.is_point]
        nodes, loads = subject.tie_loads(part, contacts)
        loaded = loads.any(axis=(0, 2))
        self.points = shapely.points(plate.frame.to_local(subject.mesh.nodes[nodes[loaded]])[:, :2])
        self.forces = loads[:, loaded, :3] @ plate.normal
        self.size = np.sqrt(plate.outline.area / len(subject.shells_of[part]))

    def within(self, area: BaseGeometry, reach: float) -> Floats:
        """A node stands for half a shell on each side of it, and counts for the share of that within reach."""
        distances = shapely.distance(self.points, area)
        low, high = np.maximum(distances - self.size / 2, 0), distances + self.size / 2
        return self.forces @ ((reach - low) / (high - low)).clip(0, 1)


def _groups(plate: Plate, areas: np.ndarray, forces: Sequence[Floats], carried: _LineLoads, depth: float) -> list[Spot]:
    """Posts that push the same way punch together where their perimeters meet."""
    if len(areas) < 2:
        return []
    lifts, centres = np.array([force[0, 0] > 0 for force in forces]), shapely.get_coordinates(shapely.centroid(areas))
    first, second = shapely.STRtree(areas).query(areas, "dwithin", distance=4 * depth)
    alike = lifts[first] == lifts[second]
    graph = coo_array((np.ones(alike.sum()), (first[alike], second[alike])), shape=(len(areas),) * 2)
    labels, spots = connected_components(graph, directed=False)[1], []
    for label in np.flatnonzero(np.bincount(labels) > 1):
        hull = shapely.union_all(areas[labels == label]).convex_hull
        centre, rows = shapely.get_coordinates(hull.centroid)[0], np.zeros((len(forces[0]), 4))
        for post in np.flatnonzero(shapely.distance(areas, hull) < 2 * depth).tolist():
            rows[:, :3] += forces[post]
            rows[:, 1:3] += np.outer(forces[post][:, 0], centres[post] - centre)
        rows[:, 0] += carried.within(hull, 2 * depth)
        if (
            2 * shapely.minimum_bounding_radius(hull) < _WIDEST_GROUP * depth
            and hull.area < _GROUP_SHARE * plate.outline.area
        ):
            spots.append(Spot(plate.outline, hull, rows, is_group=True))
    return spots


def _is_stiff(seat: Seat, plate: Plate) -> bool:
    other = seat.contact.neighbour if seat.contact else None
    if isinstance(other, Bar):
        ends = shapely.get_coordinates(other.section) @ other.frame.axes[1:] @ plate.normal
        heights = ends + (other.frame.origin - plate.frame.origin) @ plate.normal
        return bool(np.ptp(np.r_[heights, -plate.thickness / 2, plate.thickness / 2]) >= _STIFF_BEAM * plate.thickness)
    return True


def _posts(plate: Plate, seats: Sequence[Seat]) -> list[tuple[BaseGeometry, list[Seat]]]:
    """Bars that stand on the plate or under it. One above another make one post, with the smaller area."""
    posts: list[tuple[BaseGeometry, list[Seat]]] = []
    for seat in seats:
        bar = seat.contact.neighbour if seat.contact else None
        if not (seat.is_point and isinstance(bar, Bar) and abs(bar.axis @ plate.normal) > UPRIGHT):
            continue
        corners = shapely.get_coordinates(bar.section) @ bar.frame.axes[1:] @ plate.frame.axes[:2].T
        area = shapely.multipoints(corners + seat.line[0]).convex_hull
        for number, (other, own) in enumerate(posts):
            if other.contains(area.centroid) or area.contains(other.centroid):
                posts[number] = min(other, area, key=lambda each: each.area), [*own, seat]
                break
        else:
            posts.append((area, [seat]))
    return posts


def _post_forces(subject: Subject, plate: Plate, area: BaseGeometry, seats: Sequence[Seat]) -> Floats:
    total = np.zeros((len(subject.analysis.response.tie_forces), 3))
    for seat in seats:
        assert seat.contact
        forces = subject.joint_forces(seat.contact)
        force, moment = forces[:, :3] @ plate.normal, forces[:, 3:] @ plate.frame.axes[:2].T
        arm = seat.line[0] - shapely.get_coordinates(area.centroid)[0]
        total += np.column_stack([force, force * arm[0] - moment[:, 1], force * arm[1] + moment[:, 0]])
    return total


def _wall_ends(
    plate: Plate, walls: Sequence[Seat], lines: Sequence[Seat], posts: BaseGeometry, carried: _LineLoads, depth: float
) -> list[Spot]:
    """Ends and corners of walls that have the plate in front of them."""
    all_lines = shapely.union_all([Polygon(), *(seat.region for seat in lines)])
    spots: list[Spot] = []
    for seat in walls:
        for end, outwards in zip(seat.line, (-seat.direction, seat.direction), strict=True):
            assert seat.contact and isinstance(seat.contact.neighbour, Plate)
            thickness, point = seat.contact.neighbour.thickness, shapely.Point(end)
            reach, sideways = thickness + 2 * depth, outwards[::-1] * [1, -1]
            ahead = shapely.Point(end + reach * outwards)
            sides = [
                shapely.LineString([end + reach * (sign * sideways + step * outwards) for step in (-0.3, 0.5)])
                for sign in (1, -1)
            ]
            if (
                not plate.outline.contains(ahead)
                or all_lines.intersects(ahead)
                or all(all_lines.intersects(side) for side in sides)
                or posts.distance(point) < reach
                or any(spot.area.distance(point) < thickness for spot in spots)
            ):
                continue
            length = max(_END_LENGTH * depth, thickness)
            area, force = all_lines & point.buffer(length, cap_style="square"), carried.within(point, length)
            near = all_lines & point.buffer(length + 8 * depth)
            spots.append(Spot(plate.outline, area, np.column_stack([force, 0 * force, 0 * force, force]), near))
    return spots
