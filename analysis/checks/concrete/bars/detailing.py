"""The limits on a member's bars and links (§4.1.6.1, §7.2.5, §7.4.6)."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Layout, Links, least_pitch
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Z, LoadedBar
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.materials import least_tension_ratio
from analysis.checks.concrete.second_order import MOST_SLENDER
from analysis.model.arrays import MM, MPA, Floats
from analysis.model.structure import Use
from analysis.model.verdicts import Check

_WORKING = 0.25
"""A face is a tension face where its moment exceeds this share of the cracking moment."""
_DOUBLY_REINFORCED = 0.015
"""Above this ratio of tension bars, a beam relies on its compression bars."""


@dataclass(frozen=True)
class PostLimits:
    least_area: float
    widest_gap: float


def post_limits(loaded: LoadedBar) -> PostLimits:
    basis, area = loaded.basis, loaded.shape.area
    if not loaded.is_post:
        return PostLimits(0.003 * area, np.inf)
    if loaded.member.bar.use is Use.PILE:
        return PostLimits(0.003 * area, 300 * MM)
    axial = max(loaded.forces[rows][AXIAL].max() for rows in basis.loadings.ultimate.values())
    least = max(0.1 * axial / basis.steel.fyd, (0.01 if loaded.dissipates else 0.003) * area)
    return PostLimits(least, 250 * MM if loaded.dissipates else 300 * MM)


def least_diameter(loaded: LoadedBar) -> float:
    return 12 * MM if loaded.is_post else 14 * MM if loaded.dissipates else 0.0


class Detailing:
    """Each limit is an array over the stations."""

    def __init__(self, loaded: LoadedBar, layout: Layout, links: Links) -> None:
        self.loaded, self.layout, self.links, count = loaded, layout, links, len(loaded.stations)
        sizes = [
            bars.diameters.tolist()
            if loaded.is_column
            else [face.diameter for face in bars.bending[Z].faces if face.area]
            for bars in layout.arrangements
        ]
        extremes = np.array([(min([40 * MM, *own]), max(own, default=0.0)) for own in sizes])
        self.smallest, self.largest = extremes[layout.which].T
        self.areas, self.depth = layout.bending[Z].areas[:, 0].T, layout.depths[Z]
        self.least_areas = np.zeros((count, 2)) if loaded.is_column else self._least_areas()
        self.least_link = self._least_link()
        self.widest_links = self._widest_links()
        self.least_links = 0.0 if loaded.is_post else 1.5e-3 * loaded.shape.webs[Z]

    def checks(self) -> list[Check]:
        loaded, links, shape = self.loaded, self.links, self.loaded.shape
        found = [
            *self._worst("least_steel", self.least_areas.T, self.areas.T),
            *self._worst("link_spacing", links.spacing, self.widest_links),
            *self._worst("least_links", self.least_links, links.legs[Z] * links.leg),
            *self._worst("bar_diameter", self.least_link * (links.diameter > 0), links.diameter),
            *self._worst("bar_diameter", least_diameter(loaded), self.smallest),
            *broken("geometry", 2 * (loaded.basis.cover + 6 * MM) + 12 * MM, min(shape.webs)),
        ]
        limits = post_limits(loaded)
        for bars, index in self.layout.sections:
            place = loaded.member.point(loaded.stations[index[0]])
            found += broken("bar_clearance", least_pitch(bars.diameters.min(initial=40 * MM)), bars.closest, place)
            lower = np.pi / 4 * (bars.diameters[bars.points[:, Z] < 0] ** 2).sum()
            heaviest = bars.area if loaded.is_column else max(lower, bars.area - lower)
            found += broken("most_steel", heaviest, ntc.MAX_STEEL_RATIO * shape.area, place)
            if loaded.is_post:
                found += broken("least_steel", limits.least_area, bars.area, place)
                found += broken("bar_spacing", bars.gaps.max(), limits.widest_gap, place)
        if loaded.dissipates:
            least = 250 * MM if loaded.is_post else max(200 * MM, shape.sizes[Z] / 4)
            found += broken("geometry", least, min(shape.sizes) if loaded.is_post else shape.sizes[Y])
        slenderness = (loaded.lengths[1].max(axis=1) / shape.gyrations).max()
        return found + ([record("slenderness", slenderness, MOST_SLENDER)] if slenderness > MOST_SLENDER else [])

    def _worst(self, name: str, demand: Floats | float, capacity: Floats) -> list[Check]:
        demands, capacities = np.broadcast_arrays(demand, capacity)
        worst = np.unravel_index(np.argmax(demands / np.maximum(capacities, 1e-12)), demands.shape)
        return broken(
            name, demands[worst], capacities[worst], self.loaded.member.point(self.loaded.stations[worst[-1]])
        )

    def _least_areas(self) -> Floats:
        loaded, basis, shape = self.loaded, self.loaded.basis, self.loaded.shape
        moments = np.concatenate([loaded.forces[rows][MOMENT_Z] for rows in basis.loadings.ultimate.values()])
        working = _WORKING * basis.concrete.fctm * shape.webs[Z] * shape.sizes[Z] ** 2 / 6
        is_stretched = np.column_stack([moments.max(axis=0), -moments.min(axis=0)]) > working
        web = np.outer(self.depth, [shape.face_width(Z, side, shape.sizes[Z] / 2) for side in (0, 1)])
        least = is_stretched * least_tension_ratio(basis.concrete, basis.steel) * web
        if loaded.member.bar.use is Use.FOUNDATION and basis.loadings.seismic:
            least = np.maximum(least, 0.002 * shape.area)
        if loaded.dissipates:
            # [7.4.26], whose upper limit is a least area for the other face.
            per_strength, opposite = shape.webs[Z] * shape.sizes[Z] * MPA / basis.steel.fyk, self.areas[:, ::-1]
            share = np.where(loaded.is_critical, 0.5, 0.25)[:, None]
            least = np.maximum(least, np.maximum(share * opposite, opposite - 3.5 * per_strength))
            least = np.maximum(least, [1.4 * per_strength, max(1.4 * per_strength, self.areas[:, 1].max() / 4)])
        return least

    def _least_link(self) -> Floats:
        loaded, ductility = self.loaded, self.loaded.basis.ductility
        least = np.maximum(8 * MM if loaded.member.bar.use is Use.PILE else 6 * MM, self.largest / 4 * loaded.is_post)
        if loaded.is_post and ductility and ductility.name == "A":
            least = np.maximum(least, 0.4 * self.largest * loaded.is_critical)
        return least

    def _widest_links(self) -> Floats:
        loaded, ductility = self.loaded, self.loaded.basis.ductility
        if loaded.member.bar.use is Use.PILE:
            return 8 * self.smallest
        if loaded.is_post:
            widest = np.minimum(12 * self.smallest, 250 * MM)
        else:
            widest = np.minimum(0.8 * self.depth, 1 / 3)
            relies = self.areas.max(axis=1) > _DOUBLY_REINFORCED * loaded.shape.webs[Z] * self.depth
            widest = np.where(relies, np.minimum(widest, 15 * self.smallest), widest)
        if ductility is None:
            return widest
        share, most, diameters = ductility.column_links if loaded.is_post else ductility.beam_links
        critical = np.minimum(
            np.minimum(share * (min(loaded.shape.sizes) if loaded.is_post else self.depth), most),
            diameters * self.smallest,
        )
        if not loaded.is_post:
            critical = np.minimum(critical, 24 * np.maximum(self.links.diameter, 6 * MM))
        return np.where(loaded.is_critical, np.minimum(widest, critical), widest)
