"""Punching (§4.1.2.3.5.4, by EN 1992-1-1 6.4 and 9.4.3)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete import shear
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import Concrete, Steel, bar_area
from analysis.checks.concrete.plates.mats import Mats
from analysis.checks.concrete.plates.needs import Needs, box_of
from analysis.checks.concrete.plates.perimeters import Perimeter, Spot
from analysis.checks.concrete.plates.strips import CLEARANCE
from analysis.checks.concrete.plates.transverse import LINK_SPACING, THINNEST_WITH_LINKS
from analysis.checks.concrete.schedule import DIAMETERS, rounded_down, zone
from analysis.checks.concrete.shear import Values
from analysis.checks.cuts import NX, NY, PlateField, as_cuts
from analysis.model.arrays import MM, MPA, Floats
from analysis.model.verdicts import BarGroup, Check

INNER, EDGE, CORNER = 1.15, 1.4, 1.5
"""β of Figure 6.21N, taken as least values."""
WALL_END = 1.35
_FIRST_RING, _BEYOND = 0.5, 1.5
_MOST_RINGS = 10
_MOST_RATIO = 0.02


def strength(concrete: Concrete, depth: float, ratio: Values, compression: Values = 0.0) -> Floats:
    """vRd,c of (6.47)."""
    plain = shear.unreinforced_strength(concrete, depth, ratio)
    return np.maximum(plain + 0.1 * np.minimum(compression, 0), shear.TINY)


def crushing_strength(concrete: Concrete, factor: float = ntc.PUNCHING_CRUSHING) -> float:
    """vRd,max of 6.4.5(3)."""
    return factor * concrete.cracked_efficiency * concrete.fcd


def stud_stress(steel: Steel, depth: float) -> float:
    """fywd,ef of (6.52)."""
    return min((250 + 0.25 * depth / MM) * MPA, steel.fyd)


class _Ring(NamedTuple):
    """Arrays run over the combinations."""

    distance: float
    perimeter: Perimeter
    force: Floats
    """With β."""
    plain: Floats


class Punching:
    def __init__(self, spot: Spot, mats: Mats, field: PlateField) -> None:
        self.spot, self.mats, self.basis, self.thickness = spot, mats, mats.basis, mats.plate.thickness
        low, high = np.reshape(mats.plate.outline.bounds, (2, 2))
        reach = spot.sides / 2 + 3 * (self.thickness - self.basis.cover)
        self.widths = np.column_stack([np.maximum(spot.centre - reach, low), np.minimum(spot.centre + reach, high)])
        faces = (spot.centre + np.outer([-0.5, 0.5], spot.sides)).clip(low + CLEARANCE, high - CLEARANCE).T.ravel()
        provided = mats.crossing(np.array([0, 0, 1, 1]), faces, self.widths[[1, 1, 0, 0]])
        self.areas = provided.area.reshape(2, 2, 2).min(axis=1)
        """By axis and face."""
        sets = self.basis.loadings.ultimate.values()
        self.names = [name for each in sets for name in each.names]
        if not spot.combined:
            cuts = np.concatenate([as_cuts(1 - axis, spot.centre[[axis]], self.widths[[1 - axis]]) for axis in (0, 1)])
            means = field.means(cuts)
            rows = np.column_stack([spot.forces, -(means[:, 0, NX] + means[:, 1, NY]) / 2])
            spot.combined.extend(np.concatenate([each.combine(rows) for each in sets]).T)
        self.force, *moments, self.at_face, compression = spot.combined
        self.moments, self.at_face = np.column_stack(moments), np.minimum(np.abs(self.at_face), np.abs(self.force))
        self.face = (self.force > 0).astype(int)
        """A push from below stretches the top."""
        governing = self.face[np.abs(self.force).argmax()]
        self.depth = self.thickness - float(provided.distance[:, governing].mean())
        self.ratio = np.sqrt(self.areas.prod(axis=0))[self.face] / self.depth
        self.plain = strength(self.basis.concrete, self.depth, self.ratio, compression / self.thickness)
        self.rings = list(self._rings())
        around = [group for group in mats.studs if _holds(group.zone, *spot.centre)]
        self.studs = min(around, key=lambda group: _offset(group.zone, *spot.centre), default=None)
        self.studs = self.studs if self.thickness >= THINNEST_WITH_LINKS - 1e-6 else None

    def checks(self) -> list[Check]:
        found = [self._record("punching", ring, self._capacity(ring, self.studs)) for ring in self.rings]
        if self.rings and not self.spot.is_group:
            basic, face = self.rings[-1], self._face_length()
            force = basic.force * np.where(
                self.force == 0, 1, self.at_face / np.maximum(np.abs(self.force), shear.TINY)
            )
            force = np.maximum(force, max((each.force for each in self.rings), key=np.max) * self.spot.is_pad)
            force = np.maximum(force, self.at_face)
            ring = _Ring(0.0, Perimeter(face, self.spot.centre, np.ones(2), 1, 0), force, self.plain)
            found.append(
                self._record("punching_face", ring, np.full(len(force), crushing_strength(self.basis.concrete)))
            )
        if self.studs and self._plain_utilisation() > 1:
            found += self._stud_rules(self.studs)
            if outer := self._outer(self.studs):
                found.append(self._record("punching_outer", outer, outer.plain))
        return found

    def ask(self, needs: Needs) -> None:
        """Studs where they are allowed and enough, and bars in the slab where they are not."""
        used, needs_bars = self._plain_utilisation(), 0.0
        if used <= TARGET:
            needs.groups.pop(self.spot, None)
            return
        if self.thickness < THINNEST_WITH_LINKS - 1e-6 or used < 1.05:
            needs_bars = used / TARGET
        if self.thickness >= THINNEST_WITH_LINKS - 1e-6 and (used >= 1.05 or self.ratio.max() >= _MOST_RATIO):
            studs = needs.groups[self.spot] = self._studs()
            outer = self._outer(studs)
            needs_bars = max(used / ntc.PUNCHING_STUD_GAIN, self._used(outer, outer.plain) if outer else 0) / TARGET
        if needs_bars > 1:
            face = self.face[np.argmax(np.max([self._stress(ring) / ring.plain for ring in self.rings], axis=0))]
            area = np.sqrt(self.areas[:, face].prod()) * max(needs_bars**3, 1.1)
            for axis in (0, 1):
                box = box_of(axis, self.widths[axis], self.widths[1 - axis])
                needs.ask(self.spot, axis, face, box, min(area, _MOST_RATIO * self.depth))

    def _rings(self) -> Iterator[_Ring]:
        """At 2d, and nearer in where the soil or another support takes some of the force before it gets there."""
        depth, spot = self.depth, self.spot
        farthest = float(np.clip(spot.room, depth / 2, 2 * depth))
        if farthest < 2 * depth and spot.unmatched and (ring := self._ring(2 * depth)):
            yield ring._replace(force=spot.unmatched * ring.force)
        for distance in np.linspace(0.25, 2, 8) * depth if spot.is_pad else [farthest]:
            if ring := self._ring(distance, 2 * depth / distance):
                yield ring
        if (
            not (spot.is_pad or spot.is_group)
            and spot.perimeter(farthest, depth) is None
            and (ring := self._ring(depth / 2, 4.0))
        ):
            yield ring

    def _ring(self, distance: float, gain: float = 1.0) -> _Ring | None:
        spot = self.spot
        perimeter = spot.perimeter(distance, self.depth)
        if perimeter is None:
            return None
        force = np.abs(self.force) * (1 - spot.is_pad * perimeter.enclosed / spot.outline.area)
        if spot.walls is not None:
            return _Ring(distance, perimeter, WALL_END * force, gain * self.plain)
        inwards = perimeter.centre - spot.centre
        moments, least, base = (
            self.moments - self.force[:, None] * inwards * (not spot.is_pad),
            1.0 if spot.is_pad else INNER,
            1.0,
        )
        if perimeter.open_share < 0.9 and not spot.is_pad:
            # (6.44) and (6.46): an eccentricity towards the inside is allowed for by the reduced perimeter.
            least, side = EDGE if perimeter.open_share > 0.5 else CORNER, spot.sides.max()
            base = perimeter.length / max(perimeter.length - 2 * (side - min(1.5 * self.depth, side / 2)), distance)
            is_edge = np.abs(inwards) > 0.3 * np.abs(inwards).max()
            is_inward = is_edge & (self.moments * self.force[:, None] * inwards >= 0)
            moments = np.where(is_inward, 0, self.moments)
        shares = np.interp(spot.sides / spot.sides[::-1], [0.5, 1, 2, 3], [0.45, 0.6, 0.7, 0.8])
        from_moments = np.linalg.norm(shares * moments / perimeter.moduli, axis=1) * perimeter.length
        return _Ring(distance, perimeter, np.maximum(least * force, base * force + from_moments), gain * self.plain)

    def _face_length(self) -> float:
        """u0 of 6.4.5(3)."""
        spot, share, depth = self.spot, self.rings[-1].perimeter.open_share, self.depth
        short, long = sorted(spot.sides)
        if spot.walls is not None:
            return (spot.area.boundary & spot.walls.boundary.buffer(1e-3)).length
        if share >= 0.9 or spot.is_pad:
            return spot.area.length
        return (
            min(short + 3 * depth, 2 * short + long, 0.75 * spot.area.length)
            if share > 0.5
            else min(3 * depth, spot.area.length / 2)
        )

    def _stress(self, ring: _Ring) -> Floats:
        return ring.force / (ring.perimeter.length * self.depth)

    def _used(self, ring: _Ring, capacity: Floats) -> float:
        return float((self._stress(ring) / capacity).max())

    def _plain_utilisation(self) -> float:
        return max((self._used(ring, ring.plain) for ring in self.rings), default=0.0)

    def _capacity(self, ring: _Ring, studs: BarGroup | None) -> Floats:
        if studs is None:
            return ring.plain
        assert studs.spacing and studs.legs and studs.count
        crossed = min(1.5 * self.depth / studs.spacing * ring.distance / (2 * self.depth), studs.count // studs.legs)
        carried = crossed * studs.legs * bar_area(studs.diameter) * stud_stress(self.basis.steel, self.depth)
        with_studs = 0.75 * ring.plain + carried / (ring.perimeter.length * self.depth)
        return np.clip(with_studs, ring.plain, ntc.PUNCHING_STUD_GAIN * ring.plain)

    def _last_ring(self, rings: int, spacing: float) -> float:
        return _FIRST_RING * self.depth + (rings - 1) * spacing

    def _outer(self, studs: BarGroup) -> _Ring | None:
        assert studs.spacing and studs.legs and studs.count
        distance = self._last_ring(studs.count // studs.legs, studs.spacing) + _BEYOND * self.depth
        return self._ring(distance) if distance < self.spot.room else None

    def _least_legs(self, rings: int, spacing: float) -> float:
        """9.4.3(1): 1.5d apart within the basic perimeter, and 2d beyond it."""
        last = self._last_ring(rings, spacing)
        found = [
            (self.spot.perimeter(at, self.depth), gap) for at, gap in ((min(last, 2 * self.depth), 1.5), (last, 2))
        ]
        return max((ring.length / (gap * self.depth) for ring, gap in found if ring), default=4.0)

    def _least_area(self, spacing: float) -> float:
        """(9.11), at the widest spacing along a ring."""
        return (
            0.08
            * math.sqrt(self.basis.concrete.fck / MPA)
            * MPA
            / self.basis.steel.fyk
            * spacing
            * 2
            * self.depth
            / 1.5
        )

    def _stud_rules(self, studs: BarGroup) -> list[Check]:
        assert studs.spacing and studs.legs and studs.count
        rings, place = studs.count // studs.legs, self._place()
        return [
            *broken("link_spacing", studs.spacing, LINK_SPACING * self.depth, place),
            *broken(
                "link_spacing",
                self._least_legs(rings, studs.spacing) / studs.legs * 1.5 * self.depth,
                1.5 * self.depth,
                place,
            ),
            *broken("least_links", self._least_area(studs.spacing), bar_area(studs.diameter), place, "mm²"),
            *broken("least_links", 2, rings, place, ""),
        ]

    def _studs(self) -> BarGroup:
        spacing = rounded_down(0.95 * LINK_SPACING * self.depth)
        for rings in range(2, _MOST_RINGS + 1):
            distance = self._last_ring(rings, spacing) + _BEYOND * self.depth
            outer = self._ring(distance) if distance < self.spot.room else None
            if outer is None or self._used(outer, outer.plain) <= TARGET:
                break
        box = zone(*self.spot.area.buffer(self._last_ring(rings, spacing), quad_segs=2).bounds)
        least_legs = math.ceil(1.03 * self._least_legs(rings, spacing))
        sizes = [size for size in DIAMETERS[2:10] if bar_area(size) >= 1.03 * self._least_area(spacing)] or DIAMETERS[
            -1:
        ]
        options = [(legs, size) for legs in range(least_legs, 2 * least_legs + 1, 2) for size in sizes]
        for legs, size in sorted(options, key=lambda option: option[0] * (option[1] + 4 * MM) ** 2):
            studs = BarGroup("studs", size, 0.0, spacing, rings * legs, legs, zone=box)
            wanted = [
                np.minimum(self._stress(ring) / TARGET, ntc.PUNCHING_STUD_GAIN * ring.plain) for ring in self.rings
            ]
            if all((self._capacity(ring, studs) >= need).all() for ring, need in zip(self.rings, wanted, strict=True)):
                break
        return studs

    def _place(self) -> tuple[float, float, float]:
        x, y, z = self.mats.plate.frame.to_world(self.spot.centre)
        return float(x), float(y), float(z)

    def _record(self, name: str, ring: _Ring, capacity: Floats) -> Check:
        stress = self._stress(ring)
        row = int(np.argmax(stress / capacity))
        force = abs((self.at_face if name == "punching_face" else self.force)[row])
        inputs = {
            "V_Ed": (force, "kN"),
            "β": (min(ring.force[row] / max(force, shear.TINY), 99), ""),
            "a": (ring.distance, "mm"),
            "u": (ring.perimeter.length, "mm"),
            "d": (self.depth, "mm"),
            "ρ_l": (self.ratio[row], ""),
            "v_Rd,c": (ring.plain[row], "MPa"),
        }
        return record(name, stress[row], capacity[row], self.names[row], self._place(), inputs)


def _offset(box: tuple[float, ...], x: float, y: float) -> float:
    return math.hypot((box[0] + box[2]) / 2 - x, (box[1] + box[3]) / 2 - y) if box else math.inf


def _holds(box: tuple[float, ...], x: float, y: float) -> bool:
    return not box or (box[0] <= x <= box[2] and box[1] <= y <= box[3])


def answered_for(spots: list[Spot], depth: float, width: float) -> shapely.Geometry:
    """Where punching stands in for the shear of strips: as far as a strip can reach into the basic perimeter."""
    areas = [
        spot.area.buffer(depth if spot.is_pad else 2 * depth + width / 2, quad_segs=3)
        for spot in spots
        if not spot.is_group
    ]
    return shapely.union_all([shapely.Polygon(), *areas])
