"""A reinforced section of any outline under a plane of strain (§4.1.2.3.4).

A plane (ε0, κy, κz) gives the strain ε0 + κy·y + κz·z. Its resultants (N, Sy, Sz) are the integrals of σ, σ·y and σ·z
about the origin, so a positive Sz compresses the +z side. Bars do not displace concrete.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete.materials import Concrete, Steel
from analysis.checks.concrete.parameters import MODULAR_RATIO
from analysis.model.arrays import Floats
from analysis.model.roots import root_between

Limit = Literal["ultimate", "first yield"]

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
UNIFORM_TENSION, UNIFORM_COMPRESSION = -np.pi / 2, np.pi / 2


class Outline:
    """What does not depend on the bars. There is one for each polygon, shared by all the layouts that design tries."""

    def __init__(self, polygon: Polygon) -> None:
        self.edges = _edges(polygon)
        self.corners = self.edges[:, 0]
        self.bounds: tuple[float, float, float, float] = polygon.bounds
        self.area: float = polygon.area
        self.centre: float = polygon.centroid.y
        self.inertia = inertias(polygon)[1] - self.area * self.centre**2
        """About the centre, for bending along z."""

    def planes(self, direction: Floats, phase: Floats) -> Floats:
        """Planes of no particular size whose strain grows along the angle `direction` from y towards z.

        The neutral axis lies at (1 + tan phase) / 2 of the depth, below the most compressed fibre.
        """
        unit = np.stack([np.cos(direction), np.sin(direction)], axis=-1)
        heights = unit @ self.corners.T
        top, bottom = heights.max(axis=-1), heights.min(axis=-1)
        curvature = 2 * np.cos(phase) / (top - bottom)
        return np.column_stack([np.sin(phase) - curvature * (top + bottom) / 2, unit * curvature[:, None]])


@dataclass(frozen=True)
class Section:
    outline: Polygon
    bars: tuple[tuple[float, float, float], ...]
    """y, z and area. There is at least one, though its area may be next to nothing."""
    concrete: Concrete
    steel: Steel

    def __hash__(self) -> int:
        # A polygon's own hash serialises it each time.
        return hash((self.shape, self.bars))

    @cached_property
    def bar_levers(self) -> Floats:
        """(bars, 3): 1, y and z."""
        return np.array([(1.0, y, z) for y, z, _ in self.bars])

    @cached_property
    def bar_areas(self) -> Floats:
        return np.array([area for _, _, area in self.bars])

    @cached_property
    def shape(self) -> Outline:
        return outline_of(self.outline)

    @property
    def corners(self) -> Floats:
        return self.shape.corners

    def at_limit(self, planes: Floats, limit: Limit) -> Floats:
        """Scales each plane until a material reaches its limit."""
        top, bottom = self.extreme_strains(planes)
        stretch = -(self.bar_levers @ planes.T).min(axis=0)
        peak, ultimate = self.concrete.peak_strain, self.concrete.ultimate_strain
        if limit == "first yield":
            used = np.maximum(top / peak, stretch / self.steel.yield_strain)
        else:
            pivot = bottom + (top - bottom) * peak / ultimate
            used = np.max([top / ultimate, pivot / peak, stretch / self.steel.ultimate_strain], axis=0)
        return planes / used[:, None]

    def extreme_strains(self, planes: Floats) -> tuple[Floats, Floats]:
        strains = self.corners @ planes[:, 1:].T
        return planes[:, 0] + strains.max(axis=0), planes[:, 0] + strains.min(axis=0)

    def resultants(self, planes: Floats) -> Floats:
        concrete = _concrete_resultants(self.shape, self.concrete, planes.tobytes())
        return concrete + (self.steel.stress(planes @ self.bar_levers.T) * self.bar_areas) @ self.bar_levers

    def cracked_resultants(self, planes: Floats, modular_ratio: float = MODULAR_RATIO) -> Floats:
        """Of linear materials with no tension in the concrete. Here a plane gives concrete stress, not strain."""
        concrete = _concrete_resultants(self.shape, None, planes.tobytes())
        return concrete + modular_ratio * (planes @ self.bar_levers.T * self.bar_areas) @ self.bar_levers

    def axial_range(self) -> tuple[float, float]:
        ends = self.shape.planes(np.zeros(2), np.array([UNIFORM_TENSION, UNIFORM_COMPRESSION]))
        tension, compression = self.resultants(self.at_limit(ends, "ultimate"))[:, 0]
        return float(tension), float(compression)

    def resistance(self, axial: float, direction: float = np.pi / 2, limit: Limit = "ultimate") -> Floats:
        """The resultants at the limit, for an axial force within `axial_range` and a given turn of the neutral axis."""

        def resultants(phase: float) -> Floats:
            return self.resultants(self.at_limit(self.shape.planes(np.array([direction]), np.array([phase])), limit))[0]

        return resultants(
            root_between(lambda phase: resultants(phase)[0] - axial, UNIFORM_TENSION, UNIFORM_COMPRESSION)
        )

    def cracked_plane(self, forces: Floats) -> Floats:
        """The plane of concrete stress under (N, Sz), with the neutral axis along y."""
        depth = np.ptp(self.corners[:, 1])

        def state(turn: float) -> tuple[Floats, Floats]:
            plane = np.array([[np.cos(turn), 0.0, np.sin(turn) / depth]])
            return plane[0], self.cracked_resultants(plane)[0, ::2] / [1, depth]

        # Work is positive, so the plane lies within a right angle of the forces.
        target = forces / [1, depth]
        heading = np.arctan2(target[1], target[0])
        across = np.array([-target[1], target[0]])
        plane, resultants = state(
            root_between(lambda turn: state(turn)[1] @ across, heading - np.pi / 2, heading + np.pi / 2)
        )
        return plane * np.linalg.norm(target) / np.linalg.norm(resultants)


@lru_cache(maxsize=1024)
def rectangle(width: float, depth: float) -> Polygon:
    return shapely.box(-width / 2, -depth / 2, width / 2, depth / 2)


@lru_cache(maxsize=1024)
def inertias(outline: Polygon) -> tuple[float, float]:
    """The integrals of y² and of z² about the origin."""
    (y0, z0), (y1, z1) = _edges(outline).transpose(1, 2, 0)
    twice = y0 * z1 - y1 * z0
    return float(twice @ (y0**2 + y0 * y1 + y1**2) / 12), float(twice @ (z0**2 + z0 * z1 + z1**2) / 12)


@lru_cache(maxsize=1024)
def _edges(outline: Polygon) -> Floats:
    """(edges, 2 ends, 2), with the material on the left."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(outline))]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


outline_of = lru_cache(maxsize=1024)(Outline)


@lru_cache(maxsize=1024)
def _concrete_resultants(shape: Outline, concrete: Concrete | None, packed_planes: bytes) -> Floats:
    """With no concrete given, the law is linear. Layouts whose outer bars lie alike ask for the same planes."""
    planes = np.frombuffer(packed_planes).reshape(-1, 3)
    if concrete is None:
        return _integrate(shape.edges, planes, lambda stress: stress, np.inf)
    return _integrate(shape.edges, planes, concrete.stress, concrete.peak_strain)


def _integrate(edges: Floats, planes: Floats, stress: Callable[[Floats], Floats], kink: float) -> Floats:
    """Green's theorem along each edge, split where the law has a kink, so that a parabola is integrated exactly."""
    direction = np.arctan2(planes[:, 2], planes[:, 1])
    along = np.column_stack([np.cos(direction), np.sin(direction)])
    across = along[:, ::-1] * [-1, 1]
    u0, u1 = (along @ edges[:, end].T for end in (0, 1))
    v0, v1 = (across @ edges[:, end].T for end in (0, 1))
    curvature = np.hypot(planes[:, 1], planes[:, 2])[:, None]
    start, rise = planes[:, :1] + curvature * u0, curvature * (u1 - u0)
    slope = np.where(np.abs(rise) > 1e-30, rise, 1e-30)
    cuts = np.sort(np.clip([-start / slope, (kink - start) / slope], 0, 1), axis=0)
    bounds = np.concatenate([np.zeros_like(cuts[:1]), cuts, np.ones_like(cuts[:1])])
    half = np.diff(bounds, axis=0) / 2
    t = bounds[:-1] + half * (1 + _POINTS[:, None, None, None])
    v = v0 + t * (v1 - v0)
    force = -stress(np.maximum(start + t * rise, 0)) * v * (u1 - u0) * half * _WEIGHTS[:, None, None, None]
    axial, about_u, about_v = ((force * lever).sum(axis=(0, 1, 3)) for lever in (1.0, u0 + t * (u1 - u0), v / 2))
    return np.column_stack([axial, about_u[:, None] * along + about_v[:, None] * across])
