"""Members under axial force and bending, at strength and in service."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.checks.concrete import domains
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Arrangement
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Y, MOMENT_Z, LoadedBar
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.criteria import TARGET, Criterion, criteria_of
from analysis.checks.extremes import outermost
from analysis.checks.members import MY, is_below
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.combinations import Combinations, LimitState
from analysis.model.notes import Text
from analysis.model.structure import Use
from analysis.model.verdicts import Check, Interaction

_NEAR_YIELD = 0.3
_MOST_FLANGE = 2.5
_SKEW = 0.15


@dataclass(frozen=True, eq=False)
class _Worst:
    used: float
    criterion: Criterion
    bars: Arrangement
    forces: Floats
    """(3, points): N and the moments along y and z, of all that was tried."""
    point: int
    row: int
    station: int


class Bending:
    def __init__(
        self, loaded: LoadedBar, sections: list[tuple[Arrangement, Ints]], pull: dict[Combinations, Floats]
    ) -> None:
        """`pull` is what torsion adds to the tension of a beam, (combinations, stations)."""
        self.loaded, self.sections, self.pull = loaded, sections, pull
        self.used, self.growth = np.zeros(len(loaded.stations)), np.zeros((len(loaded.stations), 2))
        self.neutral_axis = np.zeros((len(loaded.stations), 2))
        self.worst: dict[str, _Worst] = {}
        self._most_tension = -np.inf, 0
        for bars, index in sections:
            tension, station = self._tension(bars, index)
            self._most_tension = max(self._most_tension, (tension, station))
            is_cracked = tension > loaded.basis.concrete.cracking_stress
            for criterion in criteria_of(loaded.basis):
                if is_cracked or not criterion.is_crack:
                    found = (self._column if loaded.is_column else self._beam)(criterion, bars, index)
                    if criterion.name not in self.worst or found.used > self.worst[criterion.name].used:
                        self.worst[criterion.name] = found
        depth = self.neutral_axis[:, ::-1] / loaded.basis.concrete.neutral_axis_limit
        self.growth = np.maximum(self.growth, np.where(depth > TARGET, 1.3 * depth, 0))

    def checks(self) -> list[Check]:
        found, (tension, station) = [self._record(worst) for worst in self.worst.values()], self._most_tension
        place, concrete = self.loaded.member.point(self.loaded.stations[station]), self.loaded.basis.concrete
        found += [
            each.uncracked(tension, concrete, place)
            for each in criteria_of(self.loaded.basis)
            if each.name not in self.worst
        ]
        if self.neutral_axis.any():
            place = self.loaded.member.point(self.loaded.stations[self.neutral_axis.max(axis=1).argmax()])
            found.append(
                record(
                    "neutral_axis", self.neutral_axis.max(), self.loaded.basis.concrete.neutral_axis_limit, "", place
                )
            )
        return found

    def interaction(self) -> Interaction | None:
        """About the axis that bends most. Under biaxial bending a point may fail though it lies inside."""
        worst = max(
            (each for each in self.worst.values() if each.criterion.limit), key=lambda each: each.used, default=None
        )
        if worst is None or worst.criterion.limit is None:
            return None
        axis, sizes = self._main_axis(worst), self.loaded.shape.sizes
        pairs = worst.forces[[0, 1 + axis]].T
        size = f"{sizes[1 - axis] / MM:.0f} × {sizes[axis] / MM:.0f}"
        size = f"Ø{round(max(sizes) / (5 * MM)) * 5}" if self.loaded.shape.is_round else size
        size = f"{size} mm, {worst.bars.area / MM**2:.0f} mm²"
        # The lateral resistance of a pile is found from its ultimate moment.
        limit = "ultimate" if self.loaded.member.bar.use is Use.PILE else worst.criterion.limit
        boundary = worst.bars.bending[axis].boundary(limit)
        return Interaction(
            Text(f"Section {size}", f"Sezione {size}"), boundary, pairs[np.r_[worst.point, outermost(pairs)]]
        )

    def deflections(self) -> list[tuple[Check, Ints]]:
        """Of each span, with its stations: the elastic one, scaled by the cracked curvatures."""
        loaded, member, basis = self.loaded, self.loaded.member, self.loaded.basis
        rows, subject = basis.loadings.service.get(LimitState.QUASI_PERMANENT), member.subject
        on_wall = any(
            each.neighbour.use is Use.WALL and not each.joint.is_point and is_below(each)
            for each in subject.contacts_of[member.part]
        )
        if (
            rows is None
            or loaded.is_post
            or on_wall
            or any(each.line is None for each in subject.supports_of[member.part])
        ):
            return []
        forces = loaded.forces[rows]
        # With the slab as its flange, the beam's tension is part of the moment.
        moment = forces[MOMENT_Z] - forces[AXIAL] * (
            0.0 if loaded.slab_level is None else loaded.slab_level - loaded.centre[Z]
        )
        stiffness = subject.mesh.beams.sections[subject.mesh.beams.section[member.beams[0]]]
        elastic = np.abs(rows.combine(member.forces(loaded.stations)[..., MY])) / (
            stiffness.elastic_modulus * stiffness.inertia_y
        )
        plain = np.abs(moment) / (stiffness.elastic_modulus * loaded.inertia)
        # A flange stiffens the analysis, but hardly a cracked beam.
        flange = np.clip(plain.sum(axis=1) / np.maximum(elastic.sum(axis=1), 1e-30), 1, _MOST_FLANGE)[:, None]
        softening = np.zeros_like(moment)
        for bars, index in self.sections:
            gross, own = bars.bending[Z].gross, moment[:, index]
            areas, distances = np.array([(face.area, face.distance) for face in bars.bending[Z].faces]).T
            is_cracked = gross.tension(0 * own, own) > basis.concrete.fctm
            softening[:, index] = gross.softening(0 * own, own, areas, distances, basis.creep) * np.where(
                is_cracked, flange, 1
            )
        softening *= stiffness.elastic_modulus / basis.concrete.modulus * loaded.inertia / loaded.shape.inertia
        found = []
        for number, span in enumerate(member.spans):
            index = np.flatnonzero(loaded.span_of == number)
            if not any(span.seats) or span.length < 2 * loaded.shape.sizes[Z]:
                continue
            sags = np.abs(rows.combine(member.sag(span, loaded.stations[index]) @ member.bar.frame.axes[:, 2]))
            row, station = np.unravel_index(sags.argmax(), sags.shape)
            weights = moment[row, index] ** 2 * np.gradient(loaded.stations[index]) + 1e-12
            factor = np.average(softening[row, index], weights=weights)
            first, second = span.seats
            length = second.centre - first.centre if first and second else 2 * span.length
            inputs = {"L": (length, "m"), "f_el": (sags.max(), "mm"), "k": (factor, ""), "φ": (basis.creep, "")}
            limit, place = length / ntc.SPAN_OVER_DEFLECTION, member.point(loaded.stations[index[station]])
            found.append((record("deflection", factor * sags.max(), limit, rows.names[row], place, inputs), index))
        return found

    def _tension(self, bars: Arrangement, index: Ints) -> tuple[float, int]:
        """The greatest in the uncracked concrete under the rare combinations, and its station."""
        rare = self.loaded.basis.loadings.service.get(LimitState.RARE)
        if rare is None:
            return np.inf, 0
        axial, along_y, along_z = self.loaded.forces[rare][[AXIAL, MOMENT_Y, MOMENT_Z]][..., index]
        tension = (
            bars.bending[Y].gross.tension(0 * axial, along_y) + bars.bending[Z].gross.tension(axial, along_z)
        ).max(axis=0)
        return float(tension.max()), int(index[tension.argmax()])

    def _beam(self, criterion: Criterion, bars: Arrangement, index: Ints) -> _Worst:
        """Sideways bending adds linearly, by [4.1.19] with α = 1, unless that is what makes it fail."""
        rows, section = criterion.combinations, bars.bending[Z]
        axial, along_y, along_z = self.loaded.forces[rows][[AXIAL, MOMENT_Y, MOMENT_Z]][..., index]
        sideways = 0 * axial
        if criterion.limit:
            if self.loaded.lengths.any():
                along_y, along_z = (
                    self.loaded.bowed(axis, axial, own, index)[1] for axis, own in enumerate((along_y, along_z))
                )
            axial = axial - self.pull[rows][:, index]
            sideways = bars.bending[Y].utilisation(0 * axial, along_y, criterion.limit)
        used = criterion.utilisation(section, axial, along_z) + sideways
        if criterion.limit and (is_skew := (sideways > _SKEW) & (used > TARGET)).any():
            domain = domains.biaxial_strength(bars.section, criterion.limit)
            used[is_skew] = np.minimum(
                used[is_skew], domain.read(axial[is_skew], along_y[is_skew], along_z[is_skew])[0]
            )
        highest = used.max(axis=0)
        self.used[index] = np.maximum(self.used[index], highest)
        if highest.max() > TARGET:
            growth = section.growth(axial, along_z, used, criterion.is_concrete)
            growth = np.maximum(growth, (used * (sideways > 0.4 * used))[..., None]) * (used > TARGET)[..., None]
            self.growth[index] = np.maximum(self.growth[index], growth.max(axis=0))
        if criterion.name == "bending":
            senses = np.stack([((used > _NEAR_YIELD) & (sign * along_z > 0)).any(axis=0) for sign in (1, -1)], axis=1)
            self.neutral_axis[index] = senses * section.neutral_axis_ratios
        point = int(used.argmax())
        forces = np.array([axial, along_y, along_z]).reshape(3, -1)
        return _Worst(highest.max(), criterion, bars, forces, point, point // len(index), index[point % len(index)])

    def _column(self, criterion: Criterion, bars: Arrangement, index: Ints) -> _Worst:
        corners = self.loaded.corners(criterion.combinations, index, criterion.limit is not None)
        if criterion.limit:
            used = domains.biaxial_strength(bars.section, criterion.limit).read(*corners.forces)[0]
        else:
            used = _biaxial_service(criterion, bars, corners.forces) / criterion.allowed
        # Only the corners are known, so the whole column shows its worst.
        self.used[index] = np.maximum(self.used[index], used.max())
        self.growth[index] = np.maximum(self.growth[index], used.max() * (used.max() > TARGET))
        point = int(used.argmax())
        return _Worst(used[point], criterion, bars, corners.forces, point, corners.row[point], corners.station[point])

    def _main_axis(self, worst: _Worst) -> int:
        levers = np.abs(worst.forces[1:, worst.point]) / self.loaded.shape.sizes
        return int(levers.argmax()) if self.loaded.is_column else Z

    def _record(self, worst: _Worst) -> Check:
        loaded, axis = self.loaded, self._main_axis(worst)
        axial, *moments = worst.forces[:, worst.point]
        place = loaded.member.point(loaded.stations[worst.station])
        check = worst.criterion.record(worst.used, (axial, moments[axis]), worst.bars.bending[axis], worst.row, place)
        extra = {"M_⊥": (float(moments[1 - axis]), "kNm"), "A_s,tot": (worst.bars.area / MM**2, "mm²")}
        if length := float(loaded.lengths[int(worst.criterion.name == "bending"), axis, worst.station]):
            extra |= {"l_0": (length, "m"), "λ": (length / loaded.shape.gyrations[axis], "")}
        return replace(check, inputs={**check.inputs, **extra})


def _biaxial_service(criterion: Criterion, bars: Arrangement, forces: Floats) -> Floats:
    planes = np.column_stack(domains.biaxial_stresses(bars.section).read(*forces))
    most, least = bars.section.extreme_strains(planes)
    if criterion.is_concrete:
        return np.maximum(most, 0)
    if not criterion.is_crack:
        return ntc.MODULAR_RATIO * np.maximum(-(planes @ bars.section.bar_levers.T).min(axis=1), 0)
    # The worst corner's tension is taken over the whole face that the section mostly bends towards.
    axis = (np.abs(planes[:, 1:]) * bars.shape.sizes).argmax(axis=1)
    side = (planes[np.arange(len(planes)), 1 + axis] < 0).astype(int)
    widths = np.array([[bars.bending[own].face_crack(face, -least, -most) for face in (0, 1)] for own in (Y, Z)])
    return widths[axis, side, np.arange(len(planes))]
