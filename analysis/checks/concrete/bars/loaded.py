"""One member under its forces."""

import math
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete import second_order, shear
from analysis.checks.concrete.bars.shapes import Shape, Y, Z, shape_of
from analysis.checks.concrete.bars.surroundings import Surroundings
from analysis.checks.concrete.basis import IN_GROUND, Basis, Loadings
from analysis.checks.concrete.gross import Gross
from analysis.checks.concrete.section import outline_of
from analysis.checks.cuts import chords
from analysis.checks.extremes import outermost
from analysis.checks.members import MY, MZ, VY, VZ, Member, N, Seat, Span, T
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, Bools, Floats, Ints
from analysis.model.combinations import Combinations, LimitState
from analysis.model.materials import Family
from analysis.model.structure import Plate, Use

AXIAL, SHEAR_Y, SHEAR_Z, TORQUE, MOMENT_Y, MOMENT_Z = range(6)
"""Compression is positive, and MOMENT_Z compresses the +z side."""
_STATION_STEP = 0.5
_FEW_COMBINATIONS = 40
_DIRECTIONS = np.vstack(
    [np.eye(6), [[axial, 0, 0, 0, y, z] for axial in (0.5, -0.5) for y, z in ((0, 1), (1, 0), (1, 1), (1, -1))]]
)
_COMPRESSED = 0.05
_STRUT = 0.4
"""A member compressed beyond this share of Ac·fcd is a column, however it lies."""


@dataclass(frozen=True, eq=False)
class Corners:
    """The forces on which a column's utilisation can be greatest."""

    forces: Floats
    """(3, corners): N and the moments with their levers along y and z."""
    row: Ints
    station: Ints
    utilisations: dict[Hashable, Floats] = field(default_factory=dict)
    """By criterion and section: design comes back to those that it has tried."""


@dataclass(frozen=True, eq=False)
class Sheared:
    """What shear and torsion need of some combinations, whatever the bars. Arrays end in (combinations, stations)."""

    names: tuple[str, ...]
    signed: Floats
    shears: Floats
    torque: Floats
    compression: Floats
    strut_resistance: Floats
    """At 45°, per area of web."""
    unlinked: Floats
    """Infinite where the concrete's own strength is not relied on, since the member yields; else zero."""


@dataclass(frozen=True, eq=False)
class LoadedBar:
    member: Member
    basis: Basis
    shape: Shape
    centre: Floats
    """Of the shape, in the bar's y and z."""
    inertia: float
    """Of the shape that was analysed."""
    stations: Floats
    span_of: Ints
    forces: dict[Combinations, Floats]
    """(6, combinations, stations)."""
    is_column: bool
    """It is checked under biaxial bending and for buckling, and gets the same bars all round."""
    slab_level: float | None
    """The z of the mid-plane of a slab that is cast with it."""
    is_critical: Bools
    lengths: Floats
    """(2, 2, stations): l0 with its ends held and as they are, for deflection along y and z."""
    bows: Floats
    """Likewise, the share of the greatest deflection that is reached here."""
    _corners: dict[tuple[Combinations, bytes], Corners] = field(default_factory=dict)

    @property
    def is_post(self) -> bool:
        return self.member.is_upright or self.member.bar.use in (Use.COLUMN, Use.PILE)

    @property
    def dissipates(self) -> bool:
        return bool(self.is_critical.any())

    @cached_property
    def tensions(self) -> Floats:
        """At each station, the greatest in the uncracked concrete under the rare combinations."""
        rare = self.basis.loadings.service.get(LimitState.RARE)
        if rare is None:
            return np.full(len(self.stations), np.inf)
        forces, materials = self.forces[rare], (self.basis.concrete, self.basis.steel)
        along_y, along_z = (
            Gross.of(outline_of(each), (0, 0), *materials) for each in (self.shape.turned, self.shape.outline)
        )
        return (along_y.tension(0.0, forces[MOMENT_Y]) + along_z.tension(forces[AXIAL], forces[MOMENT_Z])).max(axis=0)

    @cached_property
    def ultimate(self) -> Sheared:
        """All the ultimate combinations, one set after another."""
        sets = self.basis.loadings.ultimate.values()
        return self.sheared(sets, np.concatenate([self.forces[rows].mT for rows in sets], axis=-1).mT)

    def sheared(self, sets: Collection[Combinations], forces: Floats) -> Sheared:
        shears, compression = np.abs(forces[SHEAR_Y : SHEAR_Z + 1]), forces[AXIAL] / self.shape.area
        if self.shape.is_round:
            shears[Y], shears[Z] = 0, np.hypot(*shears)
        is_seismic = np.repeat([rows is self.basis.loadings.seismic for rows in sets], [len(rows) for rows in sets])
        return Sheared(
            sum((rows.names for rows in sets), ()),
            forces,
            shears,
            np.abs(forces[TORQUE]),
            compression,
            shear.strut_resistance(self.basis.concrete, 1.0, 1.0, compression.T).T,
            np.where(self.is_critical[:, None] & is_seismic, np.inf, 0.0).T,
        )

    def resized(self, scales: tuple[float, float]) -> "LoadedBar":
        """Another size under the same forces."""
        shape, _ = shape_of(shapely.transform(self.shape.outline, lambda points: points * scales))
        service = self.basis.loadings.service.values()
        return replace(
            self, shape=shape, _corners={key: own for key, own in self._corners.items() if key[0] in service}
        )

    def thinned(self) -> "LoadedBar":
        """With only the combinations that are extreme somewhere: enough to choose bars, not to check them."""
        loadings, forces, kept = self.basis.loadings, {}, {}
        directions = (_DIRECTIONS / [1, 1, 1, 1, *(0.4 * np.array(self.shape.sizes))]).astype(np.float32)
        for rows, values in self.forces.items():
            # In service a column is read at its corners alone, which are the same for any size.
            if len(rows) <= _FEW_COMBINATIONS or (self.is_column and rows in loadings.service.values()):
                kept[rows], forces[rows] = rows, values
                continue
            reach = directions @ values.T[:: 1 + len(self.stations) // 16].mT.astype(np.float32)
            index = np.unique([reach.argmax(axis=-1), reach.argmin(axis=-1)])
            kept[rows] = rows.take(index)
            forces[kept[rows]] = values[:, index]
        loadings = Loadings(
            {name: kept[rows] for name, rows in loadings.ultimate.items()},
            {state: kept[rows] for state, rows in loadings.service.items()},
            loadings.seismic and kept[loadings.seismic],
        )
        return replace(self, basis=replace(self.basis, loadings=loadings), forces=forces)

    def corners(self, rows: Combinations, index: Ints, is_ultimate: bool) -> Corners:
        key = rows, index.tobytes()
        if key not in self._corners:
            forces = self.forces[rows].mT.take(index, axis=1).mT
            # The seismic combinations have the sway of their storey in them already (§7.3.1).
            sways = rows is self.basis.loadings.ultimate["bending"]
            variants = (
                self._ultimate(forces, index, sways)
                if is_ultimate
                else [[forces[each] for each in (AXIAL, MOMENT_Y, MOMENT_Z)]]
            )
            flat = np.array([[each.T for each in kind] for kind in zip(*variants, strict=True)]).reshape(3, -1)
            kept = outermost(flat.T)
            _, station, row = np.unravel_index(kept, (len(variants), len(index), len(rows)))
            self._corners[key] = Corners(flat[:, kept], row, index[station])
        return self._corners[key]

    def bowed(self, axis: int, axial: Floats, moment: Floats, index: Ints, sways: bool = True) -> tuple[Floats, Floats]:
        """The moment of the second order, and the same with imperfections."""
        shape, compression = self.shape, np.maximum(axial, 0)
        length, bow = (each[int(sways), axis, index] for each in (self.lengths, self.bows))
        nu = compression / (shape.area * self.basis.concrete.fcd)
        deflection = second_order.deflection(self.basis, nu, length, shape.gyrations[axis], shape.sizes[axis])
        if deflection.any():
            # Where the moment changes sign the column still buckles under 0.4 of its greatest: EN 1992-1-1 (5.32).
            spans, size = self.span_of[index], np.abs(moment)
            greatest = np.maximum.reduceat(size, np.flatnonzero(np.diff(spans, prepend=-1)), axis=1)
            least = 0.4 * greatest[:, np.unique(spans, return_inverse=True)[1]] * (deflection > 0) * (bow > 0.8)
            moment = np.copysign(np.maximum(size, least), moment)
        crooked, least = bow * (deflection + second_order.crookedness(length)), second_order.least_eccentricity(length)
        perfect = second_order.enlarged(moment, compression, bow * deflection)
        return perfect, second_order.enlarged(moment, compression, crooked, least * self.is_column)

    def _ultimate(self, forces: Floats, index: Ints, sways: bool) -> list[list[Floats]]:
        """Variants of N and both moments: imperfect one way or the other, and stretched by torsion or not."""
        shape, axial = self.shape, forces[AXIAL]
        moments, imperfect = zip(
            *(self.bowed(axis, axial, forces[MOMENT_Y + axis], index, sways) for axis in (Y, Z)), strict=True
        )
        variants = [[axial, imperfect[Y], moments[Z]], [axial, moments[Y], imperfect[Z]]]
        tension = shape.tube(self.basis.cover + 16 * MM).tension(forces[TORQUE], 2.5)
        if tension.max() > 0.002 * shape.area * self.basis.concrete.fcd:
            variants.append([axial - tension, moments[Y], moments[Z]])
        return variants


def loaded_bar(subject: Subject, part: int, basis: Basis, surroundings: Surroundings) -> LoadedBar:
    member = Member(subject, part)
    outline, slab_level = _with_slab(member)
    shape, centre = shape_of(outline)
    zones = [_critical_lengths(member, span, shape, basis) for span in member.spans]
    each = [_stations(member, span, lengths) for span, lengths in zip(member.spans, zones, strict=True)]
    stations, span_of = np.concatenate(each), np.repeat(np.arange(len(each)), [len(own) for own in each])
    rows = member.forces(stations)
    axial = -rows[..., N]
    moments = rows[..., MZ] - axial * centre[Y], -rows[..., MY] - axial * centre[Z]
    rows = np.stack([axial, rows[..., VY], rows[..., VZ], rows[..., T], *moments], axis=1)
    sets = [*basis.loadings.ultimate.values(), *basis.loadings.service.values()]
    forces = {own: _combined(own, rows) for own in sets}
    nu = max(each[AXIAL].max() for each in forces.values()) / (shape.area * basis.concrete.fcd)
    is_held = any(not contact.joint.is_point for contact in subject.contacts_of[part]) or member.bar.use in IN_GROUND
    is_column = member.is_upright or member.bar.use in (Use.COLUMN, Use.PILE) or shape.is_round
    is_column |= not is_held and (nu > _STRUT or not shape.is_symmetric)
    starts, ends = np.array([(span.start, span.end) for span in member.spans])[span_of].T
    reach = np.array(zones)[span_of]
    is_critical = ((stations < starts + reach[:, 0] + 1e-4) | (stations > ends - reach[:, 1] - 1e-4)) & reach.any(
        axis=1
    )
    lengths, bows = np.zeros((2, 2, 2, len(stations)))
    if (is_column or (nu > _COMPRESSED and not is_held)) and member.bar.use not in IN_GROUND:
        arch = np.sin(np.pi * ((stations - starts) / (ends - starts)).clip(0, 1))
        for axis in (Y, Z):
            held, length = np.array([surroundings.effective_lengths(member, span, axis) for span in member.spans])[
                span_of
            ].T
            is_free = np.array([span.is_cantilever and any(span.seats) for span in member.spans])[span_of]
            lengths[:, axis] = held, length
            bows[:, axis] = np.where(is_free, 1, arch), np.where(is_free | (length > held), 1, arch)
    return LoadedBar(
        member,
        basis,
        shape,
        centre,
        shape.inertia,
        stations,
        span_of,
        forces,
        bool(is_column),
        slab_level,
        is_critical,
        lengths,
        bows,
    )


def _combined(combinations: Combinations, rows: Floats) -> Floats:
    """(6, combinations, stations), stored station by station: numpy is fastest along the axis that is long."""
    factors, terms = combinations.linear(rows)
    return (terms.T @ factors.T).reshape(6, -1, len(combinations)).mT


def is_cast_in(seat: Seat | None, *uses: Use) -> bool:
    return seat is not None and any(
        not len(each.joint.released) and each.neighbour.use in uses for each in seat.contacts
    )


def _stations(member: Member, span: Span, critical: tuple[float, float]) -> Floats:
    divisions = 2 * max(3 if member.is_upright else 5, math.ceil(span.length / _STATION_STEP / 2))
    extra = [
        at
        for at, length in ((span.start + critical[0], critical[0]), (span.end - critical[1], critical[1]))
        if 0 < length < span.length
    ]
    for seat, sense in zip(span.seats, (1, -1), strict=True):
        # Only a monolithic support has a face: over another the moment goes on rising to its centre.
        if seat and not member.is_upright and 0 < seat.centre < member.bar.length and not _is_monolithic(seat):
            extra.append(seat.centre + sense * 1e-3)
    return np.unique(np.r_[member.stations(span, divisions), extra])


def _is_monolithic(seat: Seat) -> bool:
    return any(
        each.neighbour.material.family is Family.CONCRETE and not len(each.joint.released) for each in seat.contacts
    )


def _critical_lengths(member: Member, span: Span, shape: Shape, basis: Basis) -> tuple[float, float]:
    """At each end of a span (§7.4.6.1.1, §7.4.6.1.2); zero where it does not dissipate."""
    if basis.ductility is None or member.bar.use in IN_GROUND or basis.loadings.seismic is None:
        return 0.0, 0.0
    if member.is_upright:
        depth = max(shape.sizes)
        length = span.length if span.length < 3 * depth else max(depth, span.length / 6, 450 * MM)
        return length, length
    first, second = (
        basis.ductility.beam_zone_depths * shape.sizes[Z] * is_cast_in(seat, Use.COLUMN, Use.WALL)
        for seat in span.seats
    )
    return (0.0, 0.0) if span.is_cantilever else (first, second)


def _with_slab(member: Member) -> tuple[Polygon, float | None]:
    """A beam that is drawn up to the underside of its slab is cast up to the top of it."""
    bar, slabs = member.bar, []
    for contact in member.subject.contacts_of[member.part]:
        slab, joint = contact.neighbour, contact.joint
        is_cast = slab.material.family is Family.CONCRETE and not (
            len(joint.released) or joint.slides or joint.is_point
        )
        if (
            is_cast
            and isinstance(slab, Plate)
            and abs(slab.normal @ bar.frame.axes[2]) > 0.98
            and not member.is_upright
        ):
            level = (slab.frame.origin - member.point(bar.length / 2)) @ slab.normal / (slab.normal @ bar.frame.axes[2])
            slabs.append((level, slab.thickness, np.linalg.norm(joint.line[1] - joint.line[0])))
    if not slabs or sum(length for _, _, length in slabs) < 0.7 * bar.length:
        return bar.section, None
    level, thickness, _ = max(slabs, key=lambda slab: slab[2])
    outline = bar.section
    for sign, face in zip((-1, 1), bar.section.bounds[1::2], strict=True):
        beyond = sign * (level - face)
        if -thickness / 2 + 10 * MM < beyond < thickness / 2 + 50 * MM:
            ends = chords(bar.section, Y, np.array([face - sign * 5 * MM]))[1]
            grown = outline | shapely.box(ends.min(), face - sign * 5 * MM, ends.max(), level + sign * thickness / 2)
            outline = grown if isinstance(grown, Polygon) and np.ptp(ends) > 0.1 else outline
    return outline, float(level)
