"""What dissipative design adds to the piers and spandrels of a wall (§7.4.4.5, §7.4.4.6, §7.4.6)."""

import math

import numpy as np

from analysis.checks.concrete import confinement, domains, shear
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import bar_area
from analysis.checks.concrete.plates.mats import covers
from analysis.checks.concrete.plates.needs import Needs
from analysis.checks.concrete.plates.piers import LEVER, SEGMENTS, Pier
from analysis.checks.concrete.plates.walls import Base, Walls
from analysis.checks.concrete.schedule import DIAMETERS, LINK_DIAMETERS, rounded_down, zone
from analysis.model.arrays import MM, Floats
from analysis.model.combinations import LimitState
from analysis.model.verdicts import BarGroup, Check

_SLV = "bending_slv"
_CRITICAL_STRUTS = 0.4
_AT_THE_FOOT = 0.6
_FRICTION = 0.6
_INCLINED_PITCH = 0.2
_BOUNDARY_STEEL = 0.01
_OVERSTRENGTH = {"A": 1.2, "B": 1.0}


class DuctileWall:
    def __init__(self, walls: Walls, part: int) -> None:
        seismic = walls.subject.analysis.seismic
        assert seismic
        self.walls, self.part, self.seismic = walls, part, seismic
        foot, self.top = walls.heights(part)
        self.foot = max(foot, seismic.levels[0]) if seismic.levels and seismic.levels[0] < self.top - 1 else foot
        floors = np.array([level for level in seismic.levels if level > self.foot + 1])
        self.storey = float(floors[0] if len(floors) else self.top) - self.foot
        self.storeys = max(len(floors), 1)

    def review(self, piers: list[Pier], needs: Needs) -> list[Check]:
        piers = [pier for pier in piers if _SLV in pier.cut.forces]
        upright = [pier for pier in piers if pier.cut.axis]
        self.walls.bases[self.part] = [
            self._base(pier) for pier in upright if abs(pier.place[2] - self.foot) < _AT_THE_FOOT
        ]
        found = [check for pier in upright for check in self._pier(pier, _greatest_moment(pier, upright), needs)]
        return found + [check for pier in piers if not pier.cut.axis for check in _coupling_beam(pier, needs)]

    def _base(self, pier: Pier) -> Base:
        axial, force, moment = pier.cut.forces[_SLV]
        row = np.abs(moment).argmax()
        resistance = domains.moment_resistance(pier.section, axial[[row]], float(np.copysign(1, moment[row])))[0]
        ends = pier.mats.plate.frame.to_world(np.array([[end, pier.cut.level] for end in pier.cut.ends]))
        largest = abs(moment[row])
        return Base(
            self.part, (tuple(ends[0]), tuple(ends[1])), largest, np.abs(force).max(), resistance / max(largest, 1e-9)
        )

    def _base_of(self, pier: Pier) -> Base | None:
        bases = [base for part in self.walls.stack(self.part) for base in self.walls.bases.get(part, ())]
        for base in bases:
            ends = np.sort(pier.mats.plate.frame.to_local(np.array(base.ends))[:, 0])
            if np.abs(ends - pier.cut.ends).sum() < 0.2 * pier.length:
                return base
        return None

    def _pier(self, pier: Pier, greatest: Floats, needs: Needs) -> list[Check]:
        basis, (axial, force, moment) = pier.basis, pier.cut.forces[_SLV]
        assert basis.ductility
        height, above, base = self.top - self.foot, pier.place[2] - self.foot, self._base_of(pier)
        critical = min(max(pier.length, height / 6), 2 * pier.length, self.storey * (1 if self.storeys <= 6 else 2))
        is_slender, is_critical = height > 2 * pier.length, -_AT_THE_FOOT < above < critical
        factor = self._shear_factor(base, is_slender, _OVERSTRENGTH[basis.ductility.name])
        force, found = np.abs(force) * factor, []
        if base and is_slender and above > 0:
            # Fig. 7.4.4 and Fig. 7.4.5.
            envelope = base.moment * min((height - above + critical) / height, 1)
            found.append(pier.bending(_SLV, np.tile(axial, 2), np.repeat([envelope, -envelope], len(axial)), needs))
            force = np.maximum(force, base.shear * factor / 2)
        found.append(_web(pier, axial, force, greatest, is_critical, needs))
        nu = axial / (pier.area * basis.concrete.fcd)
        limit = basis.ductility.wall_axial if pier.length >= 4 * pier.thickness else basis.ductility.column_axial
        name = basis.loadings.ultimate[_SLV].names[nu.argmax()]
        found.append(record("seismic_axial", max(nu.max(), 0), limit, name, pier.place))
        found += broken("geometry", max(150 * MM, self.storey / 20), pier.thickness, pier.place)
        if not is_slender and abs(above) < _AT_THE_FOOT:
            found.append(_inclined_bars(pier, force, above, needs))
        if is_critical:
            found.append(pier.sliding(_SLV, axial, force, _sliding(pier, axial, moment), needs, "hinge_sliding"))
            reach = pier.cut.level - above, pier.cut.level - above + critical
            ductility = basis.curvature_ductility(base.overstrength if base else 1.0)
            found += [
                check for end in (0, 1) for check in _boundary(pier, end, float(nu.max()), ductility, reach, needs)
            ]
        return found

    def _shear_factor(self, base: Base | None, is_slender: bool, gamma: float) -> float:
        """[7.4.14] and [7.4.15]; q itself where the pier has no base of its own."""
        seismic, q = self.seismic, self.seismic.behaviour_factor
        if base is None or (is_slender and LimitState.SLV not in seismic.spectra):
            return q
        if not is_slender:
            return min(max(gamma * base.overstrength, 1.0), q)
        plateau, first = seismic.spectra[LimitState.SLV].elastic(np.array([seismic.corner_period, seismic.period]))
        return min(max(q * math.hypot(gamma * base.overstrength / q, math.sqrt(0.1) * plateau / first), 1.5), q)


def _greatest_moment(pier: Pier, piers: list[Pier]) -> Floats:
    """The shear span is that of the storey, not of a section where the moment happens to change sign."""
    own = [each for each in piers if np.abs(np.subtract(each.cut.ends, pier.cut.ends)).sum() < 0.2 * pier.length]
    return np.abs([each.cut.forces[_SLV][2] for each in own]).max(axis=0)


def _inclined_bars(pier: Pier, force: Floats, above: float, needs: Needs) -> Check:
    """At the foot of a squat wall, crossed bars at 45° carry half the shear (§7.4.4.5.1)."""
    cut, per_area = pier.cut, math.sqrt(2) * pier.basis.steel.fyd
    area, room = force.max() / 2 / per_area / TARGET, max(math.floor(pier.length / _INCLINED_PITCH), 2)
    size = next((size for size in DIAMETERS[3:11] if room * bar_area(size) >= area), DIAMETERS[10])
    box = zone(cut.ends[0], cut.level - above - _AT_THE_FOOT, cut.ends[1], cut.level - above + _AT_THE_FOOT)
    chosen = BarGroup("diagonal", size, 0.0, count=min(max(math.ceil(area / bar_area(size)), 2), room), zone=box)
    needs.groups[box] = max(needs.groups.get(box, chosen), chosen, key=_bundle)
    middle = np.array([[sum(cut.ends) / 2, cut.level]])
    given = max((_bundle(group) for group in pier.mats.of("diagonal") if covers(group, middle)[0]), default=0.0)
    return record(
        "diagonals",
        force.max() / 2,
        per_area * given,
        pier.basis.loadings.ultimate[_SLV].names[force.argmax()],
        pier.place,
    )


def _bundle(group: BarGroup) -> float:
    return (group.count or 0) * bar_area(group.diameter)


def _web(pier: Pier, axial: Floats, force: Floats, moment: Floats, is_critical: bool, needs: Needs) -> Check:
    """At 45°, and by [7.4.16] and [7.4.17] where the shear span is short."""
    basis, lever = pier.basis, LEVER * pier.length
    links, struts = pier.truss(axial)
    span = np.maximum(moment / np.maximum(force * pier.length, 1e-9), 1e-3)
    ratio = pier.steel_area / 2 / (pier.thickness * lever)
    plain = shear.unreinforced_strength(basis.concrete, lever, ratio, axial / pier.area) * pier.thickness * lever
    anchored = pier.along.min() + axial.min() / (lever * basis.steel.fyd)
    plain = plain * ((axial >= 0) | (not is_critical))
    reach = 0.75 * basis.steel.fyd * span * pier.length
    capacity = np.where(span < 2, plain + reach * min(pier.web, max(anchored, 0)), links)
    wanted = np.where(span < 2, (force / TARGET - plain) / reach, force / TARGET / links * pier.web)
    if (needed := wanted[span < 2].max(initial=0)) > max(anchored, 0):
        pier.ask_along(needs, "web", (0.0, 1.0), pier.along.min() + needed - anchored)
    capacity = np.minimum(capacity, struts * (_CRITICAL_STRUTS if is_critical else 1))
    return pier.shear_record(_SLV, force, capacity, wanted.max() / max(pier.web, 1e-9), np.ones(len(force)), needs)


def _sliding(pier: Pier, axial: Floats, moment: Floats) -> Floats:
    """[7.4.19] without inclined bars."""
    concrete, steel = pier.basis.concrete, pier.basis.steel
    dowels = pier.steel_area * min(1.3 * math.sqrt(concrete.fcd * steel.fyd), 0.25 * steel.fyd)
    _, strain, curvature = domains.strength(pier.section, "ultimate").read(axial, moment)
    xi = np.clip(0.5 + strain / np.maximum(np.abs(curvature) * pier.length, 1e-12), 0, 1)
    friction = _FRICTION * ((pier.steel_area * steel.fyd + axial) * xi + np.abs(moment) / (LEVER * pier.length))
    return dowels + np.clip(friction, 0, 0.5 * concrete.cracked_efficiency * concrete.fcd * xi * pier.area)


def _boundary(
    pier: Pier, end: int, nu: float, ductility: float, reach: tuple[float, float], needs: Needs
) -> list[Check]:
    """The confined zone at one end (§7.4.4.5.2, §7.4.6.2.4)."""
    basis, cut, mats = pier.basis, pier.cut, pier.mats
    assert basis.ductility
    mechanical = basis.steel.fyd / basis.concrete.fcd
    compression = max(nu, 0) + float(np.median(pier.along)) / pier.thickness * mechanical
    core = max(pier.thickness - 2 * basis.cover - 8 * MM, 20 * MM)
    # The concrete that is strained beyond εcu2 lies within about half of the compressed depth.
    length = min(
        max(0.2 * pier.length, 1.5 * pier.thickness, 0.6 * compression * pier.length * pier.thickness / core),
        pier.length / 2,
    )
    across = (cut.ends[1] - length, cut.ends[1]) if end else (cut.ends[0], cut.ends[0] + length)
    segments = max(math.floor(length / pier.length * SEGMENTS + 1e-6), 1)
    steel, least = pier.along[:: -1 if end else 1][:segments].mean(), _BOUNDARY_STEEL * pier.thickness
    low, high = mats.plate.outline.bounds[1::2]
    reach = max(min(reach[0], cut.level), low), min(max(reach[1], cut.level), high)
    if steel < least:
        shares = (1 - length / pier.length, 1.0) if end else (0.0, length / pier.length)
        pier.ask_along(needs, ("boundary", end), shares, least, reach)
    bars = mats.crossing(np.array([1]), np.array([cut.level]), np.array([across])).diameter.min()
    share, most, diameters = basis.ductility.column_links
    widest = min(share * pier.thickness, most, diameters * max(bars, 8 * MM))

    def ratios(hoops: BarGroup) -> tuple[float, float]:
        assert hoops.spacing
        legs, own = hoops.legs or 2, hoops.zone[2] - hoops.zone[0] if hoops.zone else pier.length
        alpha = confinement.efficiency((core, own), 2 * core**2 + 2 * own**2 / max(legs - 1, 1), hoops.spacing)
        volume = bar_area(hoops.diameter) * (2 * own + legs * core) / (core * own * hoops.spacing)
        return confinement.needed_ratio(
            basis, ductility, compression, pier.thickness / core, alpha
        ), volume * mechanical

    box = zone(across[0], reach[0], across[1], reach[1])
    legs = math.ceil((box[2] - box[0]) / basis.ductility.held_bar_spacing) + 1
    spacings = np.arange(max(rounded_down(widest), 50 * MM), 45 * MM, -10 * MM).round(3).tolist()
    options = [BarGroup("hoops", size, 0.0, step, legs=legs, zone=box) for size in LINK_DIAMETERS for step in spacings]
    chosen = next((each for each in options if np.divide(*ratios(each)) <= TARGET), options[-1])
    key = "hoops", box[0], box[1], box[3]
    if (
        key not in needs.groups
        or np.divide(*ratios(needs.groups[key])) > TARGET
        or (needs.groups[key].spacing or 0) > widest
        or needs.groups[key].zone[2] < box[2]
    ):
        needs.groups[key] = chosen
    points = np.array([[across[0] + 0.02, cut.level], [across[1] - 0.02, cut.level]])
    given = [group for group in mats.of("hoops") if covers(group, points).all()]
    found = broken("least_steel", least, steel, pier.place, "mm²/m")
    if not given:
        return [*found, record("confinement", ratios(chosen)[0], 0.0, "", pier.place)]
    hoops = min(given, key=lambda each: max(np.divide(*ratios(each)), (each.spacing or 0) / widest))
    inputs = {"μ_φ": (ductility, ""), "ν_d + ω_v": (compression, ""), "l_c": (length, "mm")}
    return [
        *found,
        record("confinement", *ratios(hoops), "", pier.place, inputs),
        *broken("link_spacing", hoops.spacing or 0, widest, pier.place),
    ]


def _coupling_beam(pier: Pier, needs: Needs) -> list[Check]:
    """§7.4.4.6: a short one that cracks in shear needs two crossed bundles of bars."""
    basis, cut = pier.basis, pier.cut
    force, span = np.abs(cut.forces[_SLV][1]), abs(cut.span)
    if span >= 3 * pier.length or force.max() <= basis.concrete.fctd * pier.thickness * 0.9 * pier.length:
        return []
    rise = LEVER * pier.length
    per_area = 2 * basis.steel.fyd * rise / math.hypot(rise, span)
    start, end = sorted((cut.level, cut.level + cut.span))
    box = zone(start - 0.02, cut.ends[0], end + 0.02, cut.ends[1])
    options = [
        BarGroup("diagonal", size, 0.0, count=count, zone=box) for count in (4, 6, 8) for size in DIAMETERS[3:11]
    ]

    def capacity(group: BarGroup) -> float:
        return per_area * _bundle(group)

    chosen = next((each for each in options if force.max() <= TARGET * capacity(each)), options[-1])
    key = "diagonal", round((start + end) / 2, 1), box[1]
    needs.groups[key] = max(needs.groups.get(key, chosen), chosen, key=capacity)
    middle = np.array([[(start + end) / 2, sum(cut.ends) / 2]])
    given = max((capacity(group) for group in pier.mats.of("diagonal") if covers(group, middle)[0]), default=0.0)
    return [record("diagonals", force.max(), given, basis.loadings.ultimate[_SLV].names[force.argmax()], pier.place)]
