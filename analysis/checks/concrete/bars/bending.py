"""Members under axial force and bending, at strength and in service."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import compress

import numpy as np

from analysis.checks.concrete import domains
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Arrangement, Layout
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Y, MOMENT_Z, LoadedBar
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.criteria import TARGET, Criterion, criteria_of
from analysis.checks.concrete.placed import Placed
from analysis.checks.extremes import outermost
from analysis.model.arrays import MM, Bools, Floats, Ints
from analysis.model.combinations import Combinations
from analysis.model.notes import Text
from analysis.model.structure import Use
from analysis.model.verdicts import Check, Interaction

_NEAR_YIELD = 0.3
_SKEW = 0.15


@dataclass(frozen=True, eq=False)
class _Worst:
    used: float
    criterion: Criterion
    bars: Arrangement
    forces: Floats
    """(3, points): N and the moments along y and z, of all that was tried on these bars."""
    point: int
    row: int
    station: int


class Bending:
    def __init__(self, loaded: LoadedBar, layout: Layout, pull: dict[Combinations, Floats]) -> None:
        """`pull` is what torsion adds to the tension of a beam, (combinations, stations)."""
        self.loaded, self.layout, self.pull = loaded, layout, pull
        self.used, self.growth = np.zeros(len(loaded.stations)), np.zeros((len(loaded.stations), 2))
        self.neutral_axis = np.zeros((len(loaded.stations), 2))
        self._found: list[Callable[[], _Worst]] = []
        """Design asks only for utilisations, so the records wait."""
        is_cracked = np.zeros(len(layout.arrangements), dtype=bool)
        is_cracked[layout.which[loaded.tensions > loaded.basis.concrete.cracking_stress]] = True
        for criterion in criteria_of(loaded.basis):
            counts = is_cracked | (not criterion.is_crack)
            if loaded.is_column:
                for bars, index in compress(layout.sections, counts):
                    self._column(criterion, bars, index)
            elif counts.any():
                self._beam(criterion, counts[layout.which])
        depth = self.neutral_axis[:, ::-1] / loaded.basis.concrete.neutral_axis_limit
        self.growth = np.maximum(self.growth, np.where(depth > TARGET, 1.3 * depth, 0))

    @cached_property
    def worst(self) -> dict[str, _Worst]:
        worst: dict[str, _Worst] = {}
        for found in (find() for find in self._found):
            if found.criterion.name not in worst or found.used > worst[found.criterion.name].used:
                worst[found.criterion.name] = found
        return worst

    def checks(self) -> list[Check]:
        found, tensions = [self._record(worst) for worst in self.worst.values()], self.loaded.tensions
        place, concrete = self.loaded.member.point(self.loaded.stations[tensions.argmax()]), self.loaded.basis.concrete
        found += [
            each.uncracked(tensions.max(), concrete, place)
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

    def _beam(self, criterion: Criterion, counts: Bools) -> None:
        """Sideways bending adds linearly, by [4.1.19] with α = 1, unless that is what makes it fail."""
        rows, sections, limit = criterion.combinations, self.layout.bending[Z], criterion.limit
        axial, along_y, along_z = (self.loaded.forces[rows][each] for each in (AXIAL, MOMENT_Y, MOMENT_Z))
        sideways: Floats | float = 0.0
        if limit:
            if self.loaded.lengths.any():
                index = np.arange(len(counts))
                along_y, along_z = (
                    self.loaded.bowed(axis, axial, own, index)[1] for axis, own in enumerate((along_y, along_z))
                )
            axial = axial - self.pull[rows]
            sideways = self.layout.bending[Y].utilisation_in_pure_bending(along_y, limit)
        used, forces = criterion.utilisation(sections, axial, along_z) * counts + sideways, (axial, along_y, along_z)
        if limit and (is_skew := (sideways > _SKEW) & (used > TARGET)).any():
            for number in np.unique(self.layout.which[is_skew.any(axis=0)]):
                own = is_skew & (self.layout.which == number)
                domain = domains.biaxial_strength(self.layout.arrangements[number].section, limit)
                used[own] = np.minimum(used[own], domain.read(*(each[own] for each in forces))[0])
        highest = used.max(axis=0)
        self.used = np.maximum(self.used, highest)
        if highest.max() > TARGET:
            growth = sections.growth(axial, along_z, used, criterion.is_concrete)
            growth = np.maximum(growth, used * (sideways > 0.4 * used)) * (used > TARGET)
            self.growth = np.maximum(self.growth, growth.max(axis=1).T)
        if criterion.name == "bending":
            worked = along_z * (used > _NEAR_YIELD)
            senses = np.array([worked.max(axis=0) > 0, worked.min(axis=0) < 0])
            self.neutral_axis = senses.T * sections.neutral_axis_ratios
        self._found.append(partial(_worst_of_beam, criterion, self.layout, used, forces))

    def _column(self, criterion: Criterion, bars: Arrangement, index: Ints) -> None:
        corners = self.loaded.corners(criterion.combinations, index, criterion.limit is not None)
        used = corners.utilisations.get((criterion.name, bars))
        if used is None:
            used = corners.utilisations[criterion.name, bars] = _biaxial(criterion, bars, corners.forces)
        point = int(used.argmax())
        # Only the corners are known, so the whole column shows its worst.
        self.used[index] = np.maximum(self.used[index], used[point])
        if used[point] > TARGET:
            self.growth[index] = np.maximum(self.growth[index], used[point])
        where = point, corners.row[point], corners.station[point]
        self._found.append(partial(_Worst, used[point], criterion, bars, corners.forces, *where))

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


def _worst_of_beam(criterion: Criterion, layout: Layout, used: Floats, forces: tuple[Floats, ...]) -> _Worst:
    bars, index = layout.sections[layout.which[used.max(axis=0).argmax()]]
    point, own = int(used[:, index].argmax()), np.array([each[:, index].ravel() for each in forces])
    row, station = divmod(point, len(index))
    return _Worst(used[row, index[station]], criterion, bars, own, point, row, index[station])


def _biaxial(criterion: Criterion, bars: Arrangement, forces: Floats) -> Floats:
    if criterion.limit:
        return domains.biaxial_strength(bars.section, criterion.limit).read(*forces)[0]
    planes = domains.biaxial_stresses(bars.section).read(*forces).T
    if not (criterion.is_concrete or criterion.is_crack):
        tension = -(bars.section.bar_levers @ planes.T).min(axis=0)
        return ntc.MODULAR_RATIO * np.maximum(tension, 0) / criterion.allowed
    most, least = bars.section.extreme_strains(planes)
    if criterion.is_concrete:
        return np.maximum(most, 0) / criterion.allowed
    # The worst corner's tension is taken over the whole face that the section mostly bends towards.
    axis, points = (np.abs(planes[:, 1:]) * bars.shape.sizes).argmax(axis=1), np.arange(len(planes))
    side = (planes[points, 1 + axis] < 0).astype(int)
    return Placed(bars.bending, axis).face_cracks(-least, -most)[side, 0, points] / criterion.allowed
