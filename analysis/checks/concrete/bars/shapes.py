"""The concrete of a member's section, and where bars go in it."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete.schedule import LEAST_GAP
from analysis.checks.concrete.section import inertias
from analysis.checks.concrete.shear import Tube
from analysis.checks.cuts import chords
from analysis.model.arrays import MM, Floats

Y, Z = 0, 1


@dataclass(frozen=True, eq=False)
class Shape:
    outline: Polygon
    """Its bounds are centred on the origin."""

    @cached_property
    def sizes(self) -> tuple[float, float]:
        _, _, y, z = self.outline.bounds
        return 2 * y, 2 * z

    @cached_property
    def area(self) -> float:
        return self.outline.area

    @cached_property
    def turned(self) -> Polygon:
        """With y and z exchanged."""
        return shapely.transform(self.outline, lambda corners: corners[:, ::-1])

    @cached_property
    def is_round(self) -> bool:
        return 4 * math.pi * Polygon(self.outline.exterior).area > 0.93 * self.outline.exterior.length**2

    @cached_property
    def is_symmetric(self) -> bool:
        return (self.outline ^ shapely.transform(self.outline, lambda points: points * [-1, 1])).area < 0.05 * self.area

    @cached_property
    def gyrations(self) -> tuple[float, float]:
        """For deflection along y, and along z."""
        centroid = shapely.get_coordinates(self.outline.centroid)[0]
        y, z = np.sqrt(np.array(inertias(self.outline)) / self.area - centroid**2)
        return float(y), float(z)

    @property
    def inertia(self) -> float:
        """For deflection along z."""
        return self.area * self.gyrations[Z] ** 2

    @cached_property
    def webs(self) -> tuple[float, float]:
        """bw for shear along y, and along z: the least width over the middle of the depth."""
        found = []
        for axis in (Y, Z):
            level, ends = chords(self.outline, 1 - axis, np.linspace(-0.3, 0.3, 7) * self.sizes[axis])
            found.append(float(np.bincount(level, ends[:, 1] - ends[:, 0]).min()))
        return found[Y], found[Z]

    def tube(self, bar_distance: float) -> Tube:
        return _tube(self, round(bar_distance, 3))

    def core(self, distance: float) -> Polygon:
        return _core(self, round(distance, 5))

    def face_width(self, axis: int, side: int, band: float) -> float:
        """The mean width over a band at the low side (0) or the high side (1) of an axis."""
        return _face_width(self, axis, side, round(band, 3))

    def row(self, distance: float, diameter: float, side: int, number: int = 0) -> tuple[float, Floats, int]:
        """A row of bars at the bottom (0) or the top (1): its z, its (stretches, 2) ranges of y, and how many fit."""
        return _row(self, round(distance, 5), diameter, side, number)

    def around(self, distance: float, count: int) -> Floats:
        """(count, 2): bars in the corners first, then along the edges where they are farthest apart."""
        ring = shapely.orient_polygons(self.core(distance)).exterior
        corners = shapely.get_coordinates(ring.simplify(15 * MM))[:-1]
        if self.is_round or count < len(corners) or len(corners) < 3:
            return shapely.get_coordinates(
                shapely.line_interpolate_point(ring, np.arange(count) / count, normalized=True)
            )
        steps = np.roll(corners, -1, axis=0) - corners
        lengths, gaps = np.linalg.norm(steps, axis=1), np.ones(len(corners), dtype=int)
        # Opposite edges take their turns together, so that an even count is symmetric.
        order = np.argsort(np.arange(len(corners)) % max(len(corners) // 2, 1), kind="stable")
        for _ in range(count - len(corners)):
            gaps[order[np.argmax((lengths / gaps).round(4)[order])]] += 1
        return np.concatenate(
            [corner + np.outer(np.arange(n) / n, step) for corner, step, n in zip(corners, steps, gaps, strict=True)]
        )


def shape_of(outline: Polygon) -> tuple[Shape, Floats]:
    """The shape, shared by all equal outlines, and where its centre is in the outline."""
    centre = np.reshape(outline.bounds, (2, 2)).mean(axis=0)
    centred = shapely.transform(outline.simplify(0.5 * MM), lambda points: (points - centre).round(4) + 0.0)
    return _shared(shapely.normalize(centred)), centre


@lru_cache(maxsize=2048)
def _shared(outline: Polygon) -> Shape:
    return Shape(outline)


@lru_cache(maxsize=8192)
def _core(shape: Shape, distance: float) -> Polygon:
    """Where the section is too thin for that much cover, as much as there is room for."""
    for share in (1.0, 0.7, 0.4, 0.1):
        core = Polygon(shape.outline.exterior).buffer(-distance * share, join_style="mitre")
        if core.area > (2 * MM) ** 2:
            return max(shapely.get_parts(core), key=lambda part: part.area)
    return shape.outline


@lru_cache(maxsize=2048)
def _tube(shape: Shape, bar_distance: float) -> Tube:
    solid = Polygon(shape.outline.exterior)
    wall = min(max(solid.area / solid.length, 2 * bar_distance), min(shape.webs) / 2)
    if shape.outline.interiors:
        wall = min(wall, min(solid.exterior.distance(hole) for hole in shape.outline.interiors))
    middle = shape.core(wall / 2)
    return Tube(middle.area, middle.length, wall)


@lru_cache(maxsize=8192)
def _row(shape: Shape, distance: float, diameter: float, side: int, number: int) -> tuple[float, Floats, int]:
    core, pitch = shape.core(distance + diameter / 2), diameter + max(diameter, LEAST_GAP)
    low, high = core.bounds[1::2]
    inset = min(number * pitch + 1 * MM, (high - low) / 2)
    z = high - inset if side else low + inset
    ends = chords(core, Y, np.array([z]))[1]
    ends = ends if len(ends) else np.zeros((1, 2))
    return z + (1 * MM if side else -1 * MM), ends, int((np.diff(ends) / pitch + 1 + 1e-6).astype(int).sum())


@lru_cache(maxsize=8192)
def _face_width(shape: Shape, axis: int, side: int, band: float) -> float:
    levels = (shape.sizes[axis] / 2 - band * (np.arange(4) + 0.5) / 4) * (1 if side else -1)
    return float(np.diff(chords(shape.outline, 1 - axis, levels)[1]).sum() / 4)
