"""What a concrete section of an existing building resists with the bars that it has."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete import shear
from analysis.checks.concrete.bars.shapes import Shape
from analysis.checks.concrete.materials import Concrete, Steel, bar_area
from analysis.checks.concrete.section import UNIFORM_COMPRESSION, UNIFORM_TENSION, Section
from analysis.model.arrays import MPA, Floats
from analysis.model.verdicts import MAX_UTILISATION, BarGroup, Reinforcement

_ELONGATION = 0.01
_PHASES = np.linspace(UNIFORM_TENSION, UNIFORM_COMPRESSION, 361)
_PRIMARY = 1.15
"""γel of [C8.7.2.8]."""


@dataclass(frozen=True)
class Limits:
    """The stresses that concrete and bars may reach: allowable ones in a cracked elastic section, or strengths."""

    concrete: float
    steel: float
    is_allowable: bool = False
    share: float = 1.0
    """Of the section's resistance that counts."""

    @property
    def cube(self) -> float:
        """Rck in MPa, from σc = 6 + (Rck − 15)/4 of D.M. 14/02/1992."""
        return 15 + 4 * (self.concrete / MPA - 6)


def allowable_stress(fck: float) -> float:
    return (6 + (fck / MPA / 0.83 - 15) / 4) * MPA


def modulus_1992(fck: float) -> float:
    return 5700 * float(np.sqrt(fck / MPA / 0.83)) * MPA


@dataclass(frozen=True)
class Resisting:
    """Forces are those of a beam element: N (tension positive), Vy, Vz, T, My, Mz on the last axis."""

    outline: Polygon
    bars: tuple[tuple[float, float, float], ...]
    links: tuple[float, float]
    """Area per metre of the legs that run along y, and along z."""
    limits: Limits

    def bending(self, forces: Floats) -> Floats:
        """The utilisation. The two moments add up in full, which is safe because the domain is convex."""
        axial, used = -forces[..., 0], np.zeros(forces.shape[:-1])
        # Mz compresses the +y side, and My the -z side.
        for moment, (positive, negative) in ((forces[..., 5], self._curves[:2]), (-forces[..., 4], self._curves[2:])):
            high, low = np.interp(axial, *positive), -np.interp(axial, *negative)
            start = np.clip(0.0, low, high)
            room = np.where(moment > start, high - start, start - low)
            used += np.abs(moment - start) / np.maximum(room, 1e-9)
        tension, compression = self._curves[0][0][[0, -1]]
        if self.limits.is_allowable:
            # D.M. 14/02/1992 holds the mean stress lower than that at an edge, and lower still in a thin column.
            thinnest = np.ptp(self._section.corners, axis=0).min()
            compression *= 0.7 * min(1 - 3 * (0.25 - thinnest), 1)
        used = np.maximum(used, np.maximum(axial / compression, axial / tension))
        return np.minimum(used / self.limits.share, MAX_UTILISATION)

    def shear_strengths(self, axial: Floats, shear_spans: Floats, ductility: float = 0.0) -> Floats:
        """(..., 2), as the shear spans: along y and along z. A ductility demand brings in the cyclic strength."""
        strengths = [self._shear(axis, axial, shear_spans[..., axis], ductility) for axis in (0, 1)]
        return self.limits.share * np.stack(strengths, axis=-1)

    def _shear(self, axis: int, axial: Floats, shear_span: Floats, ductility: float) -> Floats:
        height, levers = self._shape.sizes[axis], self._section.bar_levers[:, 1:]
        depth, width = min(height / 2 + np.abs(levers[:, axis]).max(), 0.95 * height), self._shape.webs[axis]
        by_links = 0.9 * depth * self.links[axis] * self.limits.steel
        if self._shape.is_round:
            # Ac and [C8.7.2.10], with the circle of the bars for the core.
            radius = float(np.linalg.norm(levers, axis=1).mean())
            depth = height / 2 + 2 * radius / np.pi
            width, by_links = np.pi * radius**2 / depth, np.pi / 2 * radius * self.links[axis] * self.limits.steel
        if self.limits.is_allowable:
            # τc0 and τc1 of D.M. 14/02/1992.
            least, most = np.add([0.4, 1.4], (self.limits.cube - 15) / np.array([75, 35])) * MPA * 0.9 * depth * width
            return np.full_like(axial, np.clip(by_links, least, most))
        concrete, stress = self._section.concrete, axial / self.outline.area
        struts = shear.strut_resistance(concrete, 0.9 * depth, width, np.maximum(stress, 0))
        truss = 1 / shear.best_truss(np.full_like(struts, 1 / max(by_links, 1e-9)), 1 / struts).utilisation
        ratios = self._section.bar_areas / (width * depth)
        if not ductility:
            # Either face may be the one in tension.
            pulled = min(ratios @ (side * levers[:, axis] > 0) for side in (1, -1))
            return np.maximum(truss, shear.unreinforced_strength(concrete, depth, pulled, stress) * width * depth)
        sizes, pressed = (width, height, depth), np.maximum(axial, 0)
        cyclic = cyclic_shear(pressed, sizes, shear_span, ratios.sum(), self.limits.concrete, by_links, ductility)
        cyclic = np.minimum(cyclic, struts)
        return cyclic + np.maximum(truss - cyclic, 0) * np.clip(3 - ductility, 0, 1)

    @cached_property
    def _shape(self) -> Shape:
        centre = np.reshape(self.outline.bounds, (2, 2)).mean(axis=0)
        return Shape(shapely.transform(self.outline, lambda corners: corners - centre))

    @cached_property
    def _section(self) -> Section:
        concrete = Concrete(self.limits.concrete * ntc.GAMMA_C / ntc.ALPHA_CC)
        return Section(self.outline, self.bars, concrete, Steel(self.limits.steel * ntc.GAMMA_S, _ELONGATION))

    @cached_property
    def _curves(self) -> list[tuple[Floats, Floats]]:
        """N and the size of M, with the +y, -y, +z and -z side compressed."""
        section, curves = self._section, []
        for angle, column, sign in ((0, 1, 1), (np.pi, 1, -1), (np.pi / 2, 2, 1), (-np.pi / 2, 2, -1)):
            planes = section.shape.planes(np.full(len(_PHASES), angle), _PHASES)
            if self.limits.is_allowable:
                steel = ntc.MODULAR_RATIO * -(planes @ section.bar_levers.T).min(axis=1) / self.limits.steel
                used = np.maximum(section.extreme_strains(planes)[0] / self.limits.concrete, steel)
                forces = section.cracked_resultants(planes / used[:, None])
            else:
                forces = section.resultants(section.at_limit(planes, "ultimate"))
            curves.append((np.maximum.accumulate(forces[:, 0]), sign * forces[:, column]))
        return curves


def cyclic_shear(
    axial: Floats, sizes: tuple[float, float, float], shear_span: Floats | float, ratio: float, fc: float,
    links: float, ductility: float,
) -> Floats:  # fmt: skip
    """VR of [C8.7.2.8]. `sizes` are the width, the height and the effective depth, and `links` is Vw."""
    width, height, depth = sizes
    area = width * depth
    compressed = np.minimum(0.25 + 0.85 * axial / (area * fc), 1)
    arch = height * (1 - compressed) / (2 * shear_span) * np.minimum(axial, 0.55 * area * fc)
    squatness = 1 - 0.16 * np.minimum(5, shear_span / height)
    concrete = 0.16 * max(0.5, 100 * ratio) * squatness * np.sqrt(fc * MPA) * area
    return (arch + (1 - 0.05 * np.clip(ductility - 1, 0, 5)) * (concrete + links)) / _PRIMARY


def joint_stresses(axial: Floats, shear_force: Floats, area: Floats | float) -> tuple[Floats, Floats]:
    """The principal tension [C8.7.2.11] and compression [C8.7.2.12]."""
    mean = axial / (2 * area)
    radius = np.hypot(mean, shear_force / area)
    return radius - mean, radius + mean


def resisting(
    outline: Polygon, bars: Reinforcement, station: float, limits: Limits, *, is_column: bool = False
) -> Resisting | None:
    """None where no bar runs along the member."""
    groups = tuple(one for one in bars.groups if not one.zone or one.zone[0] <= station <= one.zone[1])
    return _resisting(shapely.set_precision(outline, 1e-4), groups, bars.cover, limits, is_column)


@lru_cache(maxsize=512)
def _resisting(
    outline: Polygon, groups: tuple[BarGroup, ...], cover: float, limits: Limits, is_column: bool
) -> Resisting | None:
    links = [group for group in groups if group.position in ("links", "hoops") and group.spacing]
    inset = cover + max((group.diameter for group in links), default=0.0)
    bars = tuple(
        (y, z, bar_area(group.diameter))
        for group in groups
        if group.count and not group.spacing
        for y, z in _places(
            outline.buffer(-inset - group.diameter / 2, join_style="mitre"), group.position, group.count
        )
    )
    sides = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0) - 2 * cover
    areas = [_legs(one.legs or 2, sides, is_column) * bar_area(one.diameter) / (one.spacing or 1) for one in links]
    along_y, along_z = np.max([np.zeros(2), *areas], axis=0).tolist()
    return Resisting(outline, bars, (along_y, along_z), limits) if bars else None


def _legs(count: int, sides: Floats, is_column: bool) -> Floats:
    """Along y and along z. A beam's are upright; a column's cross its long side, and as densely its short one."""
    if not is_column:
        return np.array([min(count, 2), count])
    return np.clip(np.floor((count - 1) * sides[::-1] / max(sides.max(), 1e-3) + 1.5), min(count, 2), count)


def _places(core: Polygon, position: str, count: int) -> list[list[float]]:
    if core.is_empty or position == "diagonal":
        return []
    y0, z0, y1, z1 = core.bounds
    if position in ("bottom", "top"):
        across = np.linspace(y0, y1, count) if count > 1 else [(y0 + y1) / 2]
        return [[y, z0 if position == "bottom" else z1] for y in across]
    if position == "side":
        return [[y, z] for y in (y0, y1) for z in np.linspace(z0, z1, count // 2 + 2)[1:-1]]
    if count < 4 or core.area < 0.95 * core.envelope.area:
        shares = (np.arange(count) + 0.5) / count
        points = shapely.line_interpolate_point(core.convex_hull.exterior, shares, normalized=True)
        return shapely.get_coordinates(points).tolist()
    # After the corners, pairs of bars go where the gaps are widest.
    gaps = np.ones(2, dtype=int)
    for _ in range((count - 4) // 2):
        gaps[np.argmax(np.array([y1 - y0, z1 - z0]) / gaps)] += 1
    rows = [[y, z] for y in np.linspace(y0, y1, gaps[0] + 1) for z in (z0, z1)]
    return rows + [[y, z] for y in (y0, y1) for z in np.linspace(z0, z1, gaps[1] + 1)[1:-1]]
