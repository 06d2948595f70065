"""Many places at once, each with one of a few sections of the same materials. Places are the last axis of forces."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis.checks.concrete import cracks
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.domains import Domains
from analysis.checks.concrete.reinforced import NO_STEEL, Reinforced
from analysis.checks.concrete.section import Limit
from analysis.model.arrays import Floats, Ints


class Placed:
    def __init__(self, sections: Sequence[Reinforced], which: Ints) -> None:
        self.sections, self.which = sections, which
        self.concrete, self.steel = sections[0].section.concrete, sections[0].section.steel
        figures = np.array([each.figures for each in sections]).transpose(1, 2, 0)[:, :, None].take(which, axis=-1)
        self.areas, self.diameters, self.distances, self.spacings, self.widths = figures[:5]
        """(2, 1, places): of the bottom and of the top."""
        self._limits, self._bar_heights, self._gross_area = figures[5], figures[6], figures[7, 0]
        self.depth = self._limits[1] - self._limits[0]

    def take(self, places: Ints) -> "Placed":
        used, which = np.unique(self.which[places], return_inverse=True)
        return Placed([self.sections[number] for number in used], which)

    def utilisation(self, axial: Floats, moment: Floats, limit: Limit = "ultimate") -> Floats:
        return Domains([each.strength(limit) for each in self.sections], self.which).read(axial, moment, count=1)[0]

    def utilisation_in_pure_bending(self, moment: Floats, limit: Limit) -> Floats:
        sagging, hogging = np.array([each.strength(limit).per_moment for each in self.sections])[self.which].T
        return np.maximum(moment * sagging, -moment * hogging)

    def concrete_stress(self, axial: Floats, moment: Floats) -> Floats:
        return np.maximum(self._stresses_at(self._limits, axial, moment).max(axis=0), 0)

    def steel_stress(self, axial: Floats, moment: Floats) -> Floats:
        return np.maximum(-ntc.MODULAR_RATIO * self._stresses_at(self._bar_heights, axial, moment).min(axis=0), 0)

    def crack_width(self, axial: Floats, moment: Floats) -> Floats:
        """As if the section had cracked."""
        tensions = -self._stresses_at(self._limits, axial, moment)
        return self.face_cracks(tensions, tensions[::-1]).max(axis=0)

    def face_cracks(self, near: Floats, far: Floats) -> Floats:
        """(2, ..., places), from the notional tension of the cracked concrete at a face and at the other."""
        near = np.maximum(near, 1e-9)
        stress = ntc.MODULAR_RATIO * np.maximum(near + (far - near) * self.distances / self.depth, 0)
        stretched = self.depth * near / (near - np.minimum(far, 0))
        height = cracks.effective_height(self.depth, self.distances, np.where(far > 0, np.inf, stretched))
        ratio = np.maximum(self.areas, NO_STEEL) / (self.widths * np.maximum(height, 1e-6))
        k2 = 0.5 + 0.5 * np.minimum(np.maximum(far / near, 0), 1)
        close = cracks.crack_spacing(self.distances - self.diameters / 2, self.diameters, ratio, k2)
        has_bars = self.areas > NO_STEEL
        are_far = ~has_bars | (self.spacings > 5 * self.distances)
        spacing = np.maximum(close * has_bars, cracks.spacing_between_far_bars(stretched) * are_far)
        return spacing * cracks.mean_strain(self.concrete, self.steel, stress, ratio)

    @cached_property
    def neutral_axis_ratios(self) -> Floats:
        """(places, 2)."""
        return np.array([each.neutral_axis_ratios for each in self.sections])[self.which]

    def growth(self, axial: Floats, moment: Floats, used: Floats, is_concrete: bool = False) -> Floats:
        """(2, ..., places): by how much the steel of each face should grow, where a utilisation is too high."""
        pull = moment / np.maximum(self.depth - self.distances[0] - self.distances[1], self.depth / 4)
        stress = (np.array([pull, -pull]) - axial / 2) / np.maximum(self.areas, NO_STEEL)
        highest = stress.max(axis=0)
        is_blamed = stress >= 0.8 * highest
        crushes = (axial > 0.3 * self._gross_area * self.concrete.fcd * used) | (highest <= 0)
        is_deep = (is_blamed & (self.neutral_axis_ratios.T[:, None] > 0.5)).any(axis=0)
        return np.where(crushes | is_deep | is_concrete, used**2, used * is_blamed)

    def _stresses_at(self, heights: Floats, axial: Floats, moment: Floats) -> Floats:
        middle, slope = self._stresses.read(axial, moment)
        return middle + slope * heights

    @cached_property
    def _stresses(self) -> Domains:
        return Domains([each.stresses for each in self.sections], self.which)


def alone(section: Reinforced) -> Placed:
    """The same at any number of places."""
    return Placed([section], np.zeros(1, dtype=np.int64))
