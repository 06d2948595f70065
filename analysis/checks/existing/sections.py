"""What a concrete section of an existing building resists with the bars that it has."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete import shear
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
    links: float
    """Area of the legs per metre."""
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

    def shear_strengths(self, axial: Floats, span: float = 0.0, ductility: float = 0.0) -> Floats:
        """(..., 2): along y and along z. With a ductility demand, the cyclic strength of §C8.7.2.3.5 comes in."""
        strengths = [self._shear(axis, np.maximum(axial, 0), span, ductility) for axis in (0, 1)]
        return self.limits.share * np.stack(strengths, axis=-1)

    def _shear(self, axis: int, axial: Floats, span: float, ductility: float) -> Floats:
        height = float(np.ptp(self._section.corners[:, axis]))
        depth = min(height / 2 + np.abs(self._section.bar_levers[:, 1 + axis]).max(), 0.95 * height)
        width = self.outline.area / height
        by_links = 0.9 * depth * self.links * self.limits.steel
        if self.limits.is_allowable:
            # τc0 and τc1 of D.M. 14/02/1992.
            least, most = np.add([0.4, 1.4], (self.limits.cube - 15) / np.array([75, 35])) * MPA * 0.9 * depth * width
            return np.full_like(axial, np.clip(by_links, least, most))
        concrete, stress = self._section.concrete, axial / self.outline.area
        struts = shear.strut_resistance(concrete, 0.9 * depth, width, stress)
        truss = 1 / shear.best_truss(np.full_like(struts, 1 / max(by_links, 1e-9)), 1 / struts).utilisation
        ratio = self._section.bar_areas.sum() / (width * depth)
        if not ductility:
            return np.maximum(truss, shear.unreinforced_strength(concrete, depth, ratio / 2, stress) * width * depth)
        cyclic = cyclic_shear(axial, (width, height, depth), span / 2, ratio, self.limits.concrete, by_links, ductility)
        cyclic = np.minimum(cyclic, struts)
        return cyclic + np.maximum(truss - cyclic, 0) * np.clip(3 - ductility, 0, 1)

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
    axial: Floats, sizes: tuple[float, float, float], shear_span: float, ratio: float, fc: float, links: float,
    ductility: float,
) -> Floats:  # fmt: skip
    """VR of [C8.7.2.8]. `sizes` are the width, the height and the effective depth, and `links` is Vw."""
    width, height, depth = sizes
    area = width * depth
    compressed = np.minimum(0.25 + 0.85 * axial / (area * fc), 1)
    arch = height * (1 - compressed) / (2 * shear_span) * np.minimum(axial, 0.55 * area * fc)
    concrete = 0.16 * max(0.5, 100 * ratio) * (1 - 0.16 * min(5, shear_span / height)) * np.sqrt(fc * MPA) * area
    return (arch + (1 - 0.05 * np.clip(ductility - 1, 0, 5)) * (concrete + links)) / _PRIMARY


def joint_stresses(axial: Floats, shear_force: Floats, area: float) -> tuple[Floats, Floats]:
    """The principal tension [C8.7.2.11] and compression [C8.7.2.12]."""
    mean = axial / (2 * area)
    radius = np.hypot(mean, shear_force / area)
    return radius - mean, radius + mean


def resisting(outline: Polygon, bars: Reinforcement, station: float, limits: Limits) -> Resisting | None:
    """None where no bar runs along the member."""
    groups = tuple(group for group in bars.groups if len(group.zone) != 2 or group.zone[0] <= station <= group.zone[1])
    return _resisting(shapely.set_precision(outline, 1e-4), groups, bars.cover, limits)


@lru_cache(maxsize=512)
def _resisting(outline: Polygon, groups: tuple[BarGroup, ...], cover: float, limits: Limits) -> Resisting | None:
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
    legs = max(((group.legs or 2) * bar_area(group.diameter) / (group.spacing or 1) for group in links), default=0.0)
    return Resisting(outline, bars, legs, limits) if bars else None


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
        return shapely.get_coordinates(shapely.line_interpolate_point(core.convex_hull.exterior, shares, True)).tolist()
    # After the corners, pairs of bars go where the gaps are widest.
    gaps = np.ones(2, dtype=int)
    for _ in range((count - 4) // 2):
        gaps[np.argmax(np.array([y1 - y0, z1 - z0]) / gaps)] += 1
    rows = [[y, z] for y in np.linspace(y0, y1, gaps[0] + 1) for z in (z0, z1)]
    return rows + [[y, z] for y in (y0, y1) for z in np.linspace(z0, z1, gaps[1] + 1)[1:-1]]
