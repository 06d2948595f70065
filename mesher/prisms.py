"""Plates and bars as bare geometry: each is a plane figure swept along a line."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import manifold3d
import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.structure import Frame
from mesher.likeness import form_of, share
from mesher.planar import Interval, cell_centres, grid_points, grown, hull, nearest_in

STEEP = 0.26
"""The sine of 15°: within this of the vertical, a plate is a wall and a bar is a column."""


@dataclass(frozen=True, eq=False)
class _Prism(ABC):
    frame: Frame

    @cached_property
    @abstractmethod
    def corners(self) -> Floats: ...

    @cached_property
    def heights(self) -> Interval:
        return _ranges(self.corners[:, 2:])[0]

    @cached_property
    def ranges(self) -> list[Interval]:
        """Along its own axes."""
        return _ranges(self.frame.to_local(self.corners))

    @cached_property
    def place(self) -> list[float]:
        return list(self.frame.origin.tolist())

    def _moved(self, shift: Floats, *unchanged: str) -> Self:
        copy = replace(self, frame=Frame(self.frame.origin + shift, self.frame.axes))
        share(self, copy, "form", "volume", "is_upright", "ranges", *unchanged)
        return copy


@dataclass(frozen=True, eq=False)
class PlateShape(_Prism):
    outline: Polygon
    thickness: float
    faces: tuple[float, float]
    """Local z of the solid's two faces. Finishes put them beyond the core."""

    @cached_property
    def normal(self) -> Floats:
        return self.frame.axes[2]

    @cached_property
    def is_upright(self) -> bool:
        return bool(abs(self.normal[2]) < STEEP)

    @property
    def is_level(self) -> bool:
        return bool(self.normal[2] > 0.995)

    @property
    def depth(self) -> float:
        return self.faces[1] - self.faces[0]

    @cached_property
    def volume(self) -> float:
        return float(self.outline.area * self.depth)

    @cached_property
    def form(self) -> bytes:
        rings = (shapely.get_coordinates(ring) for ring in shapely.get_rings(self.outline))
        return form_of(self.frame.axes, (self.thickness, *self.faces), *rings)

    @cached_property
    def corners(self) -> Floats:
        ring = self.frame.to_world(shapely.get_coordinates(self.outline.exterior))
        return np.concatenate([ring + face * self.normal for face in self.faces])

    @cached_property
    def footprint(self) -> BaseGeometry:
        if self.is_upright:
            return hull(self.corners[:, :2])
        return shapely.transform(self.outline, lambda points: self.frame.to_world(points)[:, :2]).buffer(0)

    @cached_property
    def body(self) -> manifold3d.Manifold:
        """Of the core."""
        origin = self.frame.origin - self.thickness / 2 * self.normal
        return _extruded(self.outline, self.thickness, Frame(origin, self.frame.axes))

    def moved(self, shift: Floats) -> Self:
        return self._moved(shift)

    def skeleton(self, spacing: float) -> Floats:
        rim = shapely.get_coordinates(self.outline.boundary.segmentize(spacing))
        return self.frame.to_world(np.concatenate([grid_points(self.outline, spacing), rim]))

    def nearest(self, points: Floats) -> Floats:
        return self.frame.to_world(nearest_in(self.outline, self.frame.to_local(points)[:, :2]))


@dataclass(frozen=True, eq=False)
class BarShape(_Prism):
    length: float
    section: Polygon

    @cached_property
    def axis(self) -> Floats:
        return self.frame.axes[0]

    @cached_property
    def is_upright(self) -> bool:
        return bool(np.hypot(*self.axis[:2]) < STEEP)

    @property
    def is_level(self) -> bool:
        return bool(abs(self.axis[2]) < 0.1)

    @cached_property
    def sides(self) -> Floats:
        """The section's size along local y and z."""
        y0, z0, y1, z1 = self.section.bounds
        return np.array([y1 - y0, z1 - z0])

    @cached_property
    def depth(self) -> float:
        return float(self.sides.max())

    @cached_property
    def volume(self) -> float:
        return float(self.section.area * self.length)

    @cached_property
    def is_thin_walled(self) -> bool:
        return bool(grown(self.section, -0.021).area < 0.02 * self.section.area < 0.012 * self.sides.prod())

    @cached_property
    def ends(self) -> Floats:
        return self.frame.origin + np.array([[0.0], [self.length]]) * self.axis

    @cached_property
    def form(self) -> bytes:
        rings = (shapely.get_coordinates(ring) for ring in shapely.get_rings(self.section))
        return form_of(self.frame.axes, self.length, *rings)

    @cached_property
    def corners(self) -> Floats:
        """Of the box around it: x varies slowest, z fastest."""
        return self.frame.to_world(self._box)

    @cached_property
    def _box(self) -> Floats:
        y0, z0, y1, z1 = self.section.bounds
        return np.array([(x, y, z) for x in (0, self.length) for y in (y0, y1) for z in (z0, z1)])

    @cached_property
    def footprint(self) -> BaseGeometry:
        return hull(self.corners[:, :2])

    @cached_property
    def body(self) -> manifold3d.Manifold:
        return _extruded(self.section, self.length, Frame(self.frame.origin, self.frame.axes[[1, 2, 0]]))

    def moved(self, shift: Floats) -> Self:
        return self._moved(shift, "sides", "depth", "_box")

    def skeleton(self, spacing: float) -> Floats:
        return np.concatenate([self.ends, self.frame.to_world(cell_centres(0, self.length, spacing)[:, None])])

    def nearest(self, points: Floats) -> Floats:
        return self.frame.to_world(self.frame.to_local(points)[:, :1].clip(0, self.length))


Shape = PlateShape | BarShape


def bottom(shape: Shape) -> float:
    return shape.heights[0]


def top(shape: Shape) -> float:
    return shape.heights[1]


def centre(shape: Shape) -> Floats:
    if isinstance(shape, BarShape):
        return (shape.ends[0] + shape.ends[1]) / 2
    return shape.frame.to_world(shapely.get_coordinates(shape.outline.centroid))[0]


def shared_volume(first: Shape, second: Shape, least: float = 1e-6) -> float:
    """Of the cores. Zero where their boxes show at once that it is under `least`."""
    for own, other in ((first, second), (second, first)):
        ranges = zip(own.ranges, _ranges(own.frame.to_local(other.corners)), strict=True)
        x, y, z = (min(one[1], two[1]) - max(one[0], two[0]) for one, two in ranges)
        if min(x, y, z) < 1e-3 or x * y * z < least:
            return 0.0
    return float((first.body ^ second.body).volume())


def neighbours(shapes: list[Shape], reach: float) -> list[tuple[int, int]]:
    """Pairs, the lower index first, whose footprints and heights come within reach of each other."""
    if not shapes:
        return []
    footprints = [shape.footprint for shape in shapes]
    # A sloping plate's thickness reaches beyond the footprint of its mid-plane.
    margins = np.array(
        [s.depth if isinstance(s, PlateShape) and not (s.is_upright or s.is_level) else 0 for s in shapes]
    )
    footprints = shapely.buffer(footprints, margins / 2 + reach / 2 + 1e-3, join_style="mitre")
    first, second = shapely.STRtree(footprints).query(footprints)
    low, high = np.array([shape.heights for shape in shapes]).T
    near = (first < second) & (low[first] <= high[second] + reach) & (low[second] <= high[first] + reach)
    shapely.prepare(footprints)
    near[near] = shapely.intersects(footprints[first[near]], footprints[second[near]])
    return sorted(zip(first[near].tolist(), second[near].tolist(), strict=True))


def _ranges(points: Floats) -> list[Interval]:
    """Along each axis. For so few points, Python is quicker than numpy."""
    return [(min(values), max(values)) for values in points.T.tolist()]


def _extruded(figure: Polygon, height: float, frame: Frame) -> manifold3d.Manifold:
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(figure))]
    prism = manifold3d.CrossSection(rings).extrude(height)
    return prism.transform(np.column_stack([frame.axes.T, frame.origin]))
