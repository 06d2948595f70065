"""Piers and spandrels of a wall as whole sections, in its plane (§4.1.2.3, §7.4.4.5, §7.4.4.6)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from analysis.checks.concrete import domains, shear
from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.catalogue import bending_record, record
from analysis.checks.concrete.criteria import TARGET, limit_of
from analysis.checks.concrete.materials import Concrete, Steel
from analysis.checks.concrete.plates.mats import Mats
from analysis.checks.concrete.plates.needs import Needs, box_of
from analysis.checks.concrete.plates.strips import CLEARANCE, Seat
from analysis.checks.concrete.reinforced import NO_STEEL
from analysis.checks.concrete.section import Section, rectangle
from analysis.checks.cuts import PlateField, as_cuts, chords
from analysis.model.arrays import Floats, Point
from analysis.model.verdicts import Check

SEGMENTS = 16
LEVER = 0.8
"""Of the length: §7.4.4.5.1."""
_WEB_STATIONS = np.array([0.15, 0.5, 0.85])
_COHESION, _FRICTION = 0.2, 0.6
"""Of a joint left as cast: EN 1992-1-1 6.2.5(2)."""


@dataclass(frozen=True, eq=False)
class Cut:
    axis: int
    """That the bars which cross it run along: 1 through a pier, 0 through a spandrel."""
    level: float
    ends: tuple[float, float]
    forces: dict[str, Floats]
    """By set, (3, combinations): compression, shear, and the moment that compresses the far end."""
    span: float = 0.0
    """Of a spandrel: clear, and negative when it lies before the cut."""

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0]


def cuts_of(field: PlateField, seats: Sequence[Seat], basis: Basis) -> list[Cut]:
    """At the foot and the head of each pier, and at both ends of each spandrel."""
    plate, found = field.plate, []
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(plate.outline)]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    covered = shapely.union_all([shapely.Polygon(), *(seat.face for seat in seats if abs(seat.direction[0]) > 0.9)])
    for axis in (0, 1):
        sizes = np.ptp(edges, axis=1)
        keys = edges[(sizes[:, axis] < 0.05) & (sizes[:, 1 - axis] > 0.2)][..., axis]
        if axis and not covered.is_empty:
            keys = np.vstack([keys, shapely.bounds(shapely.get_parts(covered))[:, 1::2]])
        levels = np.unique(
            np.r_[keys.min(axis=1), keys.max(axis=1)].round(3)[:, None] + [-2 * CLEARANCE, 2 * CLEARANCE]
        )
        level, ends = chords(plate.outline, 1 - axis, levels)
        cuts, lengths = as_cuts(1 - axis, levels[level], ends), ends[:, 1] - ends[:, 0]
        kept = lengths > max(plate.thickness, 0.2)
        if axis:
            kept &= shapely.length(shapely.linestrings(cuts) & covered) < lengths / 2 if len(cuts) else kept
        else:
            spans = _spans(edges, levels[level], ends)
            kept &= spans != 0
        if not kept.any():
            continue
        rows = field.resultants(cuts[kept])[..., :3] * [-1, 1, -1]
        forces = {name: each.combine(rows).T for name, each in basis.loadings.ultimate.items()}
        for number, cut in enumerate(np.flatnonzero(kept)):
            own = {name: values[:, number] for name, values in forces.items()}
            found.append(Cut(axis, float(levels[level[cut]]), tuple(ends[cut]), own, 0.0 if axis else spans[cut]))
    return found


def _spans(edges: Floats, levels: Floats, ends: Floats) -> Floats:
    """The width of the opening that each upright cut ends at, signed towards its middle; zero if at none."""
    flat = edges[np.ptp(edges[..., 1], axis=1) < 0.05]
    low, high = flat[..., 0].min(axis=1), flat[..., 0].max(axis=1)
    is_inner = (flat[:, 0, 1] > edges[..., 1].min() + 0.1) & (flat[:, 0, 1] < edges[..., 1].max() - 0.1)
    touches = (np.abs(ends[:, :, None] - flat[:, 0, 1]) < 0.06).any(axis=1) & is_inner
    touches &= (levels[:, None] > low) & (levels[:, None] < high)
    signed = np.where(touches, np.copysign(high - low, (high + low) / 2 - levels[:, None]), 0)
    return signed[np.arange(len(levels)), np.abs(signed).argmax(axis=1)] if signed.size else np.zeros(len(levels))


class Pier:
    """A cut with its bars."""

    def __init__(self, cut: Cut, mats: Mats, along: Floats, web: float) -> None:
        self.cut, self.mats, self.basis, self.thickness = cut, mats, mats.basis, mats.plate.thickness
        self.along, self.web = along, web
        """The area per length of both faces: crossing each segment of the cut, and parallel to it."""
        self.length, self.area = cut.length, cut.length * self.thickness
        self.steel_area = float(along.mean() * cut.length)
        key = round(self.length, 3), self.thickness, tuple(along.round(7).tolist())
        self.section = _section(*key, self.basis.concrete, self.basis.steel)

    @property
    def place(self) -> Point:
        point = np.array([self.cut.level, sum(self.cut.ends) / 2])[:: -1 if self.cut.axis else 1]
        x, y, z = self.mats.plate.frame.to_world(point)
        return float(x), float(y), float(z)

    def review(self, needs: Needs) -> list[Check]:
        found = []
        for name, (axial, force, moment) in self.cut.forces.items():
            found += [self.bending(name, axial, moment, needs), self.shear(name, axial, force, needs)]
            if self.cut.axis:
                clamping = np.maximum(axial + self.steel_area * self.basis.steel.fyd, 0)
                capacity = _COHESION * self.basis.concrete.fctd * self.area * (axial > 0) + _FRICTION * clamping
                crushing = 0.5 * self.basis.concrete.cracked_efficiency * self.basis.concrete.fcd * self.area
                found.append(self.sliding(name, axial, force, np.minimum(capacity, crushing), needs))
        return found

    def bending(self, name: str, axial: Floats, moment: Floats, needs: Needs) -> Check:
        used = domains.strength(self.section, limit_of(name)).read(axial, moment, count=1)[0]
        row = int(used.argmax())
        if used[row] > TARGET:
            for end, segments in enumerate((slice(0, SEGMENTS // 4), slice(-SEGMENTS // 4, None))):
                area = self.along[segments].mean() * max(used[row] ** 1.5, 1.1)
                self.ask_along(needs, end, (0.75 * end, 0.75 * end + 0.25), area)
        inputs = {"l_w": (self.length, "mm"), "b_w": (self.thickness, "mm"), "A_s": (self.steel_area, "mm²")}
        forces = axial[row], moment[row]
        return bending_record("wall_bending", used[row], forces, self.length, self._name(name, row), self.place, inputs)

    def shear(self, name: str, axial: Floats, force: Floats, needs: Needs) -> Check:
        links, struts = self.truss(axial)
        truss = shear.best_truss(1 / links, 1 / struts)
        growth = shear.link_growth(np.abs(force) / links, np.abs(force) / struts / TARGET).max() / TARGET
        return self.shear_record(name, force, 1 / truss.utilisation, growth, truss.cot_theta, needs)

    def truss(self, axial: Floats) -> tuple[Floats, Floats]:
        """The resistance of the web's bars and of its struts, at 45°."""
        lever = LEVER * self.length
        links = shear.link_resistance(self.basis.steel, lever, max(self.web, NO_STEEL)) + 0 * axial
        return links, shear.strut_resistance(self.basis.concrete, lever, self.thickness, axial / self.area)

    def shear_record(
        self, name: str, force: Floats, capacity: Floats, growth: float, cot_theta: Floats, needs: Needs
    ) -> Check:
        cut, row = self.cut, int(np.argmax(np.abs(force) / capacity))
        if growth > 1:
            box = box_of(1 - cut.axis, cut.ends, web_window(cut, self.mats))
            for face in (0, 1):
                needs.ask((cut, "web"), 1 - cut.axis, face, box, self.web / 2 * max(growth, 1.02))
        inputs = {"l_w": (self.length, "mm"), "A_sw/s": (self.web, "mm²/m"), "cotθ": (cot_theta[row], "")}
        return record("wall_shear", abs(force[row]), capacity[row], self._name(name, row), self.place, inputs)

    def sliding(
        self, name: str, axial: Floats, force: Floats, capacity: Floats, needs: Needs, kind: str = "wall_sliding"
    ) -> Check:
        capacity = np.maximum(capacity, shear.TINY)
        row = int(np.argmax(np.abs(force) / capacity))
        if (missing := abs(force[row]) / TARGET - capacity[row]) > 0:
            extra = max(missing / (_FRICTION * self.basis.steel.fyd * self.length), 0.15 * self.along.min())
            self.ask_along(needs, "all", (0.0, 1.0), float(np.median(self.along)) + extra)
        inputs = {"N_Ed": (axial[row], "kN"), "l_w": (self.length, "mm"), "A_s": (self.steel_area, "mm²")}
        return record(kind, abs(force[row]), capacity[row], self._name(name, row), self.place, inputs)

    def ask_along(
        self,
        needs: Needs,
        who: object,
        shares: tuple[float, float],
        area: float,
        reach: tuple[float, float] | None = None,
    ) -> None:
        """For bars across a part of the cut; `area` is that of both faces."""
        cut = self.cut
        across = cut.ends[0] + shares[0] * self.length, cut.ends[0] + shares[1] * self.length
        for face in (0, 1):
            needs.ask(
                (cut, who), cut.axis, face, box_of(cut.axis, reach or web_window(cut, self.mats), across), area / 2
            )

    def _name(self, name: str, row: int) -> str:
        names = self.basis.loadings.ultimate[name].names
        return names[row % len(names)]


def web_window(cut: Cut, mats: Mats) -> tuple[float, float]:
    """The stretch of wall, across the cut, whose bars a diagonal crack would meet."""
    low, high = mats.plate.outline.bounds[cut.axis :: 2]
    reach = float(np.clip(cut.length / 2, 0.3, 1.5))
    if cut.span:
        far = cut.level + float(np.copysign(min(2 * reach, abs(cut.span)), cut.span))
        return min(cut.level, far), max(cut.level, far)
    return max(cut.level - reach, low), min(cut.level + reach, high)


def piers_of(cuts: Sequence[Cut], mats: Mats) -> list[Pier]:
    if not cuts:
        return []
    axis, levels = np.array([cut.axis for cut in cuts]), np.array([cut.level for cut in cuts])
    ends = np.array([cut.ends for cut in cuts])
    ticks = np.linspace(ends[:, 0], ends[:, 1], SEGMENTS + 1, axis=1)
    windows = np.stack([ticks[:, :-1], ticks[:, 1:]], axis=-1).reshape(-1, 2)
    along = (
        mats.crossing(axis.repeat(SEGMENTS), levels.repeat(SEGMENTS), windows).area.sum(axis=1).reshape(len(cuts), -1)
    )
    stations = (ends[:, :1] + np.diff(ends) * _WEB_STATIONS).ravel()
    windows = np.array([web_window(cut, mats) for cut in cuts]).repeat(len(_WEB_STATIONS), axis=0)
    web = (
        mats.crossing((1 - axis).repeat(len(_WEB_STATIONS)), stations, windows).area.sum(axis=1).reshape(len(cuts), -1)
    )
    return [Pier(cut, mats, own, float(least)) for cut, own, least in zip(cuts, along, web.min(axis=1), strict=True)]


@lru_cache(maxsize=4096)
def _section(length: float, thickness: float, along: tuple[float, ...], concrete: Concrete, steel: Steel) -> Section:
    step = length / SEGMENTS
    bars = tuple(
        (0.0, (number + 0.5) * step - length / 2, max(area * step, NO_STEEL)) for number, area in enumerate(along)
    )
    return Section(rectangle(thickness, length), bars, concrete, steel)
