"""Puts one of the job's loads on the structure."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.actions.carriers import Carriers
from analysis.actions.choices import Load
from analysis.actions.floors import floor_under
from analysis.actions.rays import area_vectors, triangles_of
from analysis.actions.strains import shrinkage_strains, strain_case, thermal_strains
from analysis.model.arrays import UP, Bools, Floats, Ints, Point
from analysis.model.building import Building
from analysis.model.loading import LoadCase
from analysis.model.structure import Bar, Plate

_AXES = {"down": -UP, "up": UP, "x": np.array([1.0, 0, 0]), "y": np.array([0, 1.0, 0])}
_REACH = 0.75
"""How far from a part's mid-plane or axis a point may be and still load it."""
_LINE_STEP = 0.05


@dataclass(frozen=True, eq=False)
class Placement:
    building: Building
    carriers: Carriers
    load: Load

    @cached_property
    def chosen(self) -> Bools:
        carriers = self.carriers
        if self.load.select is None:
            return carriers.is_member & (carriers.size > 0)
        guids = self.building.selections[self.load.select]
        chosen = carriers.belonging_to(guids)
        for space in self.building.spaces:
            if space.guid in guids:
                chosen |= floor_under(carriers, space.solid)
        # A floor and the screed on it are one surface.
        return chosen & ~(carriers.landing_from("finish", "roof") & carriers.on_parts_of(chosen & carriers.is_shell))

    def case(self) -> LoadCase | None:
        """None if the load, or some of its length, reaches nothing."""
        load, carriers = self.load, self.carriers
        if not self.chosen.any():
            return None
        if load.settlement is not None:
            return self._settlement(load.settlement)
        if load.kind in ("temperature", "shrinkage"):
            return self._strains()
        if load.at is not None:
            return self._at_points(self._local(load.at)[None], np.array([load.force or 0.0]))
        if load.line is not None and load.start is not None and load.end is not None:
            start, end = self._local(load.start), self._local(load.end)
            length = float(np.linalg.norm(end - start))
            count = int(np.clip(length / _LINE_STEP, 1, 20_000))
            points = start + np.outer((np.arange(count) + 0.5) / count, end - start)
            return self._at_points(points, self._ramp(points, load.line, load.line_end) * length / count)
        if load.pressure is not None:
            extents, values = self._areas(), self._ramp(carriers.points, load.pressure, load.pressure_end)
        elif load.line is not None:
            extents, values = self._lengths(), np.full(len(carriers), load.line)
        else:
            extents = self._areas()
            values = np.full(len(carriers), (load.force or 0.0) / max(extents.sum(), 1e-12))
        if not extents.any() or (not values[extents > 0].any() and load.start is not None):
            return None
        return carriers.case(load.name, load.kind, (extents * values)[:, None] * self._directions())

    def _local(self, point: Point) -> Floats:
        return np.subtract(point, self.building.origin)

    def _ramp(self, points: Floats, first: float, last: float | None) -> Floats:
        """Linear from the start to the end, and nothing beyond them."""
        if self.load.start is None or self.load.end is None:
            return np.full(len(points), first)
        start, run = self._local(self.load.start), np.subtract(self.load.end, self.load.start)
        along = (points - start) @ run / (run @ run)
        return np.interp(along, [0, 1], [first, first if last is None else last], left=0, right=0)

    def _directions(self) -> Floats:
        direction, carriers = self.load.direction, self.carriers
        if not isinstance(direction, str):
            return np.tile(np.array(direction) / np.linalg.norm(direction), (len(carriers), 1))
        if direction in _AXES:
            return np.tile(_AXES[direction], (len(carriers), 1))
        return carriers.normals * self._outward()[:, None] * (1 if direction == "outward" else -1)

    def _outward(self) -> Floats:
        """The sign of each normal that points away from the middle of the structure. It is the same all over a part."""
        carriers, nodes = self.carriers, self.carriers.mesh.nodes
        away = ((carriers.points - (nodes.min(axis=0) + nodes.max(axis=0)) / 2) * carriers.normals).sum(axis=1)
        return np.where(np.bincount(carriers.owner, away)[carriers.owner] < -1e-6, -1.0, 1.0)

    def _areas(self) -> Floats:
        carriers = self.carriers
        widths = [
            part.section.bounds[2] - part.section.bounds[0] if isinstance(part, Bar) else 1.0
            for part in carriers.structure.parts
        ]
        areas = carriers.of_parts(widths) * carriers.size * self.chosen
        directions = self._directions()
        if self.load.projected:
            areas *= np.where(carriers.is_shell, np.abs((carriers.normals * directions).sum(axis=1)), 1.0)
        for landings, triangles in self._dead_loads():
            shadow = np.abs(area_vectors(triangles) @ directions[landings][0]).sum() / 2
            areas[landings] = shadow * carriers.share[landings]
        return areas if self.load.area is None else areas * self._inside_area()

    def _inside_area(self) -> Floats:
        """The fraction of each carrier that lies within the load's outline in plan."""
        carriers = self.carriers
        outline = shapely.Polygon(np.array(self.load.area) - self.building.origin[:2]).buffer(0)
        fractions = shapely.intersects_xy(outline, *carriers.points[:, :2].T).astype(float)
        flat = np.flatnonzero(self.chosen & carriers.is_shell & (np.abs(carriers.normals[:, 2]) > 0.1))
        shells = shapely.polygons(carriers.mesh.nodes[carriers.mesh.shells.nodes[flat], :2])
        fractions[flat] = shapely.area(shapely.intersection(shells, outline)) / shapely.area(shells)
        return fractions

    def _lengths(self) -> Floats:
        """A line load runs along a bar, or along the longer side of anything else's plan."""
        carriers = self.carriers
        runs = [
            _plan_length(part.frame.to_world(np.array(part.outline.exterior.coords)))
            if isinstance(part, Plate)
            else 0.0
            for part in carriers.structure.parts
        ]
        lengths = np.where(carriers.is_shell, carriers.of_parts(runs) * carriers.share, carriers.size)
        lengths *= self.chosen & carriers.is_member
        for landings, triangles in self._dead_loads():
            lengths[landings] = _plan_length(triangles.reshape(-1, 3)) * carriers.share[landings]
        return lengths

    def _dead_loads(self) -> list[tuple[Bools, Floats]]:
        """The landing points and the triangles of each chosen element that is not structure."""
        carriers = self.carriers
        guids = {carriers.guids[owner] for owner in np.unique(carriers.owner[self.chosen & ~carriers.is_member])}
        return [
            (carriers.belonging_to({element.guid}) & ~carriers.is_member, triangles_of([element.solid]))
            for element in self.building.elements
            if element.guid in guids and element.solid
        ]

    def _at_points(self, points: Floats, values: Floats) -> LoadCase | None:
        nearest, distances = self._nearest(points)
        if (distances > _REACH).any():
            return None
        loads = np.zeros((len(points), 6))
        loads[:, :3] = values[:, None] * self._directions()[nearest]
        loads[:, 3:] = self.load.moment or 0.0
        weights = self.carriers.weights_at(points, self.carriers.part[nearest])
        return LoadCase(self.load.name, self.load.kind, weights.T @ loads)

    def _nearest(self, points: Floats) -> tuple[Ints, Floats]:
        """For each point, a carrier of the chosen part that is closest, and how far that part is."""
        carriers = self.carriers
        members = np.flatnonzero(carriers.on_parts_of(self.chosen) & carriers.is_member)
        count = min(16, len(members))
        near = members[KDTree(carriers.points[members]).query(points, k=list(range(1, count + 1)))[1]]
        distances = np.zeros(near.shape)
        for index in np.unique(carriers.part[near]):
            here = carriers.part[near] == index
            distances[here] = _distances(carriers.structure.parts[index], points[here.nonzero()[0]])
        best = np.arange(len(points)), distances.argmin(axis=1)
        return near[best], distances[best]

    def _strains(self) -> LoadCase | None:
        load, carriers = self.load, self.carriers
        if load.humidity is not None:
            strains = shrinkage_strains(carriers, load.humidity) * self.chosen
            return strain_case(carriers, load.name, load.kind, strains) if strains.any() else None
        per_degree = thermal_strains(carriers) * self.chosen
        warm_side = np.where(np.abs(carriers.normals[:, 2]) > 0.1, np.sign(carriers.normals[:, 2]), self._outward())
        uniform, difference = per_degree * (load.temperature or 0.0), per_degree * warm_side * (load.gradient or 0.0)
        return strain_case(carriers, load.name, load.kind, uniform, difference) if per_degree.any() else None

    def _settlement(self, settlement: float) -> LoadCase | None:
        carriers, mesh = self.carriers, self.carriers.mesh
        chosen = carriers.on_parts_of(self.chosen & carriers.is_member)
        supported = [support.part for support in carriers.structure.supports]
        if not np.isin(carriers.part[chosen], supported).any():
            return None
        nodes = np.union1d(mesh.shells.nodes[chosen[carriers.shells]], mesh.beams.nodes[chosen[carriers.beams]])
        if self.load.area is not None:
            outline = shapely.Polygon(np.array(self.load.area) - self.building.origin[:2]).buffer(0)
            nodes = nodes[shapely.intersects_xy(outline, *mesh.nodes[nodes, :2].T)]
        motion = np.zeros((len(mesh.nodes), 6))
        motion[nodes, :3] = settlement * self._directions()[chosen][0]
        return LoadCase(self.load.name, self.load.kind, settlement=motion) if len(nodes) else None


def _plan_length(points: Floats) -> float:
    box = shapely.get_coordinates(shapely.oriented_envelope(shapely.MultiPoint(points[:, :2])))
    return float(np.linalg.norm(np.diff(box, axis=0), axis=1).max(initial=0.0))


def _distances(part: Plate | Bar, points: Floats) -> Floats:
    local = part.frame.to_local(points)
    if isinstance(part, Plate):
        return np.hypot(shapely.distance(part.outline, shapely.points(local[:, :2])), local[:, 2])
    local[:, 0] -= np.clip(local[:, 0], 0, part.length)
    return np.linalg.norm(local, axis=1)
