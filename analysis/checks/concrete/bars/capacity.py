"""Capacity design of beams and columns (§7.4.4.1, §7.4.4.2, §7.4.6.2.2)."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.checks.concrete import confinement, domains
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Cage, Layout
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Y, MOMENT_Z, SHEAR_Y, SHEAR_Z, LoadedBar, is_cast_in
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.bars.surroundings import BeamEnd, Surroundings
from analysis.checks.concrete.bars.transverse import Transverse
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import bar_area
from analysis.checks.concrete.schedule import DIAMETERS, zone
from analysis.checks.concrete.section import inertias
from analysis.checks.members import VZ, Seat
from analysis.model.arrays import Floats
from analysis.model.structure import Bar, Use
from analysis.model.verdicts import BarGroup, Check

_UNEVEN_SHARE = 1.3
"""A column that is stronger than it must be draws more than its share of the beams' moments."""


@dataclass(frozen=True, eq=False)
class Node:
    """Where one end of a span of a column meets beams."""

    station: int
    seat: Seat
    beams: list[BeamEnd]
    beyond: int | None
    """The column on the other side."""
    is_below: bool
    """Whether this span is below the node."""

    def along(self, direction: Floats) -> list[tuple[BeamEnd, float]]:
        """The beams that bend the column in a direction, each with its cosine to it."""
        return [(beam, cosine) for beam in self.beams if abs(cosine := float(beam.inwards @ direction)) > 0.3]

    def beam_moment(self, direction: Floats) -> float:
        """ΣMb,Rd: the beams on one side hog while those on the other sag."""
        beams = self.along(direction)
        return max(sum(abs(cosine) * beam.moments[sense * cosine > 0] for beam, cosine in beams) for sense in (1, -1))


def nodes_of(loaded: LoadedBar, surroundings: Surroundings) -> list[Node]:
    member, found = loaded.member, []
    for number, span in enumerate(member.spans if member.is_upright and loaded.basis.loadings.seismic else ()):
        index = np.flatnonzero(loaded.span_of == number)
        for station, seat, sense in zip(index[[0, -1]], span.seats, (-1, 1), strict=True):
            if seat is not None and seat.contacts:
                point, up = np.array(member.point(seat.centre)), sense * np.sign(member.bar.axis[2])
                beams = surroundings.beams_at(point, math.hypot(*loaded.shape.sizes) / 2 + 0.3)
                found.append(
                    Node(int(station), seat, beams, surroundings.column_beyond(member.part, point, up), up > 0)
                )
    return found


class Capacity:
    def __init__(self, loaded: LoadedBar, cage: Cage, layout: Layout, surroundings: Surroundings) -> None:
        self.loaded, self.cage, self.basis, self.surroundings = loaded, cage, loaded.basis, surroundings
        self.bars = [layout.arrangements[number] for number in layout.which.tolist()]
        self.checks: list[Check] = []
        self.growth = 0.0
        """Of a column's bars."""
        self.legs = np.zeros(len(loaded.stations))
        self.wanted: list[BarGroup] = []

    def beam_ends(self) -> list[BeamEnd]:
        loaded, found = self.loaded, []
        if self.basis.loadings.seismic and loaded.member.bar.use is not Use.FOUNDATION:
            for number, span in enumerate(loaded.member.spans):
                stations = np.flatnonzero(loaded.span_of == number)[[0, -1]]
                ends = zip(stations, span.seats, (-1, 1), strict=True)
                found += [
                    self._beam_end(station, sense)
                    for station, seat, sense in ends
                    if is_cast_in(seat, Use.COLUMN) and not span.is_cantilever
                ]
        return found

    def beam(self, transverse: Transverse) -> None:
        loaded, ductility, rows = self.loaded, self.basis.ductility, self.basis.loadings.seismic
        assert ductility and rows
        gravity = rows.take([0]).amplified(0).combine(loaded.member.forces(loaded.stations)[..., VZ])[0]
        extremes = np.zeros((2, len(loaded.stations)))
        for number, span in enumerate(loaded.member.spans):
            index = np.flatnonzero(loaded.span_of == number)
            if not loaded.is_critical[index].any():
                continue
            is_fixed = [
                seat is not None and not all(len(each.joint.released) for each in seat.contacts) for seat in span.seats
            ]
            first, second = (
                np.array(self._beam_end(station, 1).moments) * fixed
                for station, fixed in zip(index[[0, -1]], is_fixed, strict=True)
            )
            # On simple supports the shear has no mean.
            simple = gravity[index] - np.average(gravity[index], weights=np.gradient(loaded.stations[index]))
            sway = ductility.beam_shear * np.array([first[0] + second[1], -first[1] - second[0]]) / span.length
            extremes[:, index] = simple + sway[:, None]
        self._shear(transverse, Z, np.abs(extremes).max(axis=0))
        if ductility.name == "A":
            self._reversed_shear(extremes, transverse)

    def column(self, nodes: list[Node], transverse: Transverse) -> None:
        loaded, ductility, rows = self.loaded, self.basis.ductility, self.basis.loadings.seismic
        assert ductility and rows
        axial, node_at = loaded.forces[rows][AXIAL], {node.station: node for node in nodes}
        row, station = np.unravel_index(axial.argmax(), axial.shape)
        nu = max(axial.max(), 0) / (loaded.shape.area * self.basis.concrete.fcd)
        is_pendulum = self.basis.seismic and self.basis.seismic.structural_type == "single-storey-pendulum"
        most = ntc.PENDULUM_AXIAL if is_pendulum else ductility.column_axial
        self.checks.append(record("seismic_axial", nu, most, rows.names[row], self._place(station)))
        for axis in (Y, Z):
            shears = np.zeros(len(loaded.stations))
            for number, span in enumerate(loaded.member.spans):
                index = np.flatnonzero(loaded.span_of == number)
                ends = [(int(station), seat) for station, seat in zip(index[[0, -1]], span.seats, strict=True) if seat]
                fixed = [
                    station
                    for station, seat in ends
                    if not seat.contacts or any(not len(each.joint.released) for each in seat.contacts)
                ]
                moments = [self._end_moment(station, node_at.get(station), axis) for station in fixed]
                shears[index] = ductility.column_shear * sum(moments) / span.length
            self._shear(transverse, axis, shears)
        self._confinement(transverse)

    def _beam_end(self, station: int, sense: int) -> BeamEnd:
        loaded, bars = self.loaded, self.bars[int(station)]
        point, fyd, faces = np.array(self._place(station)), self.basis.steel.fyd, bars.bending[Z].faces
        flange = self.surroundings.slab_steel(loaded.member.part, point) * fyd if self.basis.ductility else 0.0
        width, depth = loaded.shape.sizes
        lever = max(depth - faces[0].distance - faces[1].distance, depth / 4)
        sagging, hogging = (
            float(domains.moment_resistance(bars.section, np.zeros(1), sign)[0]) for sign in (1.0, -1.0)
        )
        moments, forces = (sagging, hogging + flange * lever), (faces[0].area * fyd, faces[1].area * fyd + flange)
        return BeamEnd(point, sense * loaded.member.bar.axis, width, depth, lever, moments, forces)

    def _end_moment(self, station: int, node: Node | None, axis: int) -> float:
        """Checks the column against the beams at one end, and returns Mi,d of [7.4.5]."""
        loaded, ductility, rows = self.loaded, self.basis.ductility, self.basis.loadings.seismic
        assert ductility and rows
        section, axial = self.bars[station].bending[axis].section, loaded.forces[rows][AXIAL, :, station]
        resistances = np.array([domains.moment_resistance(section, axial, sign) for sign in (1.0, -1.0)])
        direction = loaded.member.bar.frame.axes[1 + axis]
        if node is None or not (beams := node.beam_moment(direction)):
            return float(resistances.max())
        share = 1.0
        if node.beyond is not None:
            own, other = (self._modulus(part, direction) for part in (loaded.member.part, node.beyond))
            share, row = own / (own + other), int(resistances.min(axis=0).argmin())
            demand, capacity = ductility.column_bending * share * beams, resistances.min()
            capacity = min(capacity, demand / self._biaxial(station, axis, demand))
            inputs = {"ΣM_b,Rd": (beams, "kNm"), "k": (share, ""), "N_Ed": (axial[row], "kN")}
            self.checks.append(record("strong_column", demand, capacity, rows.names[row], self._place(station), inputs))
            self.growth = max(self.growth, self.checks[-1].utilisation * (self.checks[-1].utilisation > TARGET))
        return float(min(resistances.max(), beams * min(_UNEVEN_SHARE * share, 1)))

    def _biaxial(self, station: int, axis: int, moment: float) -> float:
        """C7.4.4.2.1: the other moment grows in the ratio that it has when this one is greatest."""
        assert self.basis.loadings.seismic
        forces = self.loaded.forces[self.basis.loadings.seismic][..., station]
        own, other = np.abs(forces[MOMENT_Y + axis]), np.abs(forces[MOMENT_Z - axis])
        ratio = min(other[own.argmax()] / max(own.max(), 1e-9), 1.0)
        axial, first, second = np.meshgrid([forces[AXIAL].min(), forces[AXIAL].max()], [moment, -moment], [1, -1])
        moments = [first, second * ratio * moment][:: -1 if axis else 1]
        return float(domains.biaxial_strength(self.bars[station].section, "ultimate").read(axial, *moments)[0].max())

    def _modulus(self, part: int, direction: Floats) -> float:
        bar = self.loaded.member.subject.structure.parts[part]
        assert isinstance(bar, Bar)
        inertia = np.array(inertias(bar.section)) @ (bar.frame.axes[1:] @ direction) ** 2
        return float(math.sqrt(inertia * bar.section.area))

    def _shear(self, transverse: Transverse, axis: int, demand: Floats) -> None:
        rows = self.basis.loadings.seismic
        assert rows
        forces = self.loaded.forces[rows].copy(order="K")
        forces[SHEAR_Y + axis], forces[SHEAR_Z - axis] = demand, 0
        transverse.check("capacity_shear", self.loaded.sheared([rows], forces))

    def _reversed_shear(self, extremes: Floats, transverse: Transverse) -> None:
        """[7.4.1] and [7.4.2]."""
        loaded, fyd = self.loaded, self.basis.steel.fyd
        largest, smallest = np.abs(extremes).max(axis=0), np.abs(extremes).min(axis=0)
        ratio = smallest / np.maximum(largest, 1e-9)
        limit = (2 - ratio) * self.basis.concrete.fctd * loaded.shape.webs[Z] * transverse.depths[Z]
        reverses = loaded.is_critical & (extremes.prod(axis=0) < 0) & (ratio > 0.5) & (largest > limit)
        for number, span in enumerate(loaded.member.spans):
            for start, end in ((span.start, span.start + span.length / 2), (span.end - span.length / 2, span.end)):
                own = np.flatnonzero(
                    reverses & (loaded.span_of == number) & (loaded.stations >= start) & (loaded.stations <= end)
                )
                if not len(own):
                    continue
                at, force = loaded.stations[own], largest[own].max()
                options = [(count, size) for count in (2, 3, 4, 6) for size in DIAMETERS[3:11]]
                count, size = next(
                    (each for each in options if force <= TARGET * each[0] * bar_area(each[1]) * fyd / math.sqrt(2)),
                    options[-1],
                )
                self.wanted.append(BarGroup("diagonal", size, 0.0, count=count, zone=zone(at[0] - 0.01, at[-1] + 0.01)))
                given = [
                    each
                    for each in self.cage.of("diagonal")
                    if not each.zone or (each.zone[0] <= at[0] and at[-1] <= each.zone[1])
                ]
                capacity = sum((each.count or 0) * bar_area(each.diameter) for each in given) * fyd / math.sqrt(2)
                self.checks.append(record("diagonals", force, capacity, "", self._place(own[0])))

    def _confinement(self, transverse: Transverse) -> None:
        loaded, basis, links = self.loaded, self.basis, transverse.links
        assert basis.ductility and basis.loadings.seismic
        shape, mechanical = loaded.shape, basis.steel.fyd / basis.concrete.fcd
        core = tuple(max(size - 2 * basis.cover - links.diameter.max(), size / 4) for size in shape.sizes)
        seismic, first = loaded.member.subject.analysis.seismic, loaded.member.spans[0]
        foot = first.seats[0]
        is_founded = foot is not None and (
            not foot.contacts or is_cast_in(foot, Use.FOUNDATION, Use.GROUND_SLAB, Use.PILE)
        )
        for station in np.flatnonzero(loaded.is_critical).tolist():
            legs, height = links.legs[:, station], self._place(station)[2]
            # The legs along y hold the bars of the faces that run along z.
            held = np.maximum(np.array(core)[::-1] / np.maximum(legs - 1, 1), self.bars[station].gaps.min())
            volume = links.leg[station] * (4 / core[0] if shape.is_round else legs @ core / math.prod(core))
            needed = ntc.LEAST_CONFINEMENT
            at_foot = is_founded and loaded.stations[station] < first.start + first.length / 2
            if at_foot or (seismic and seismic.levels and -0.1 < height - seismic.levels[0] < 1.0):
                alpha = confinement.efficiency(
                    (core[0], core[1]), 0.0 if shape.is_round else 2 * held @ core[::-1], links.spacing[station]
                )
                nu = loaded.forces[basis.loadings.seismic][AXIAL, :, station].max() / (shape.area * basis.concrete.fcd)
                needed = confinement.needed_ratio(
                    basis, basis.curvature_ductility(), nu, min(shape.sizes) / min(core), alpha
                )
            place, inputs = self._place(station), {"μ_φ": (basis.curvature_ductility(), "")}
            self.checks.append(record("confinement", needed, volume * mechanical, "", place, inputs))
            if not shape.is_round:
                self.checks += broken("bar_spacing", held.max(), basis.ductility.held_bar_spacing, place)
            # Closer links also confine better, so the need is approached from below.
            if (used := needed / max(volume * mechanical, 1e-9)) > TARGET:
                self.legs[station] = links.leg[station] * np.clip(used**0.6, 1.03, 2)

    def _place(self, station: int | np.integer) -> tuple[float, float, float]:
        return self.loaded.member.point(self.loaded.stations[station])
