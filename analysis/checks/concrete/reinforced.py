"""A section that bends about one axis, with a face of bars at its bottom and at its top.

Forces are the axial force, positive in compression, and the moment, positive when it stretches the bottom.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.concrete import cracks, domains
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.gross import Gross
from analysis.checks.concrete.section import Limit, Section
from analysis.model.arrays import Floats

NO_STEEL = 1e-9


@dataclass(frozen=True)
class Face:
    area: float
    diameter: float
    distance: float
    """From the face to the centre of its bars."""
    spacing: float
    width: float
    """Of the concrete."""


@dataclass(frozen=True, eq=False)
class Reinforced:
    section: Section
    faces: tuple[Face, Face]

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The z of the bottom and of the top."""
        return self.section.outline.bounds[1::2]

    @cached_property
    def depth(self) -> float:
        return self.limits[1] - self.limits[0]

    def strength(self, limit: Limit) -> domains.Domain:
        return self._ultimate if limit == "ultimate" else self._first_yield

    def utilisation(self, axial: Floats, moment: Floats, limit: Limit = "ultimate") -> Floats:
        return self.strength(limit).read(axial, moment, count=1)[0]

    def boundary(self, limit: Limit) -> Floats:
        return domains.boundary(self.section, limit)

    def concrete_stress(self, axial: Floats, moment: Floats) -> Floats:
        return np.maximum(np.maximum(*self._edge_stresses(axial, moment)), 0)

    def steel_stress(self, axial: Floats, moment: Floats) -> Floats:
        middle, slope = self._stresses.read(axial, moment)
        low, high = self._bar_range
        return np.maximum(-ntc.MODULAR_RATIO * np.minimum(middle + slope * low, middle + slope * high), 0)

    def crack_width(self, axial: Floats, moment: Floats) -> Floats:
        """As if the section had cracked."""
        edges = self._edge_stresses(axial, moment)
        return np.maximum(*(self.face_crack(face, -edges[face], -edges[1 - face]) for face in (0, 1)))

    def face_crack(self, index: int, near: Floats, far: Floats) -> Floats:
        """From the notional tension of the cracked concrete at this face and at the other."""
        face, concrete, steel = self.faces[index], self.section.concrete, self.section.steel
        near = np.maximum(near, 1e-9)
        stress = ntc.MODULAR_RATIO * np.maximum(near + (far - near) * face.distance / self.depth, 0)
        stretched = self.depth * near / (near - np.minimum(far, 0))
        height = cracks.effective_height(self.depth, face.distance, np.where(far > 0, np.inf, stretched))
        ratio = max(face.area, NO_STEEL) / (face.width * np.maximum(height, 1e-6))
        k2 = 0.5 + 0.5 * np.clip(far / near, 0, 1)
        between = cracks.spacing_between_far_bars(stretched)
        spacing = cracks.crack_spacing(face.distance - face.diameter / 2, face.diameter, ratio, k2)
        if face.area <= NO_STEEL:
            spacing = between
        elif face.spacing > 5 * face.distance:
            spacing = np.maximum(spacing, between)
        return spacing * cracks.mean_strain(concrete, steel, stress, ratio)

    @cached_property
    def neutral_axis_ratios(self) -> Floats:
        """x/d at failure in pure bending that stretches the bottom, and the top."""
        _, strain, curvature = self._ultimate.read(np.zeros(2), np.array([1.0, -1.0]))
        compressed = np.abs(np.array(self.limits[::-1]) + strain / curvature)
        return compressed / (self.depth - np.array([face.distance for face in self.faces]))

    def growth(self, axial: Floats, moment: Floats, used: Floats, is_concrete: bool = False) -> Floats:
        """(..., 2): by how much the steel of each face should grow, where a utilisation is too high."""
        lever = max(self.depth - self.faces[0].distance - self.faces[1].distance, self.depth / 4)
        areas = np.array([max(face.area, NO_STEEL) for face in self.faces])
        stress = np.stack([moment / lever - axial / 2, -moment / lever - axial / 2], axis=-1) / areas
        is_blamed = stress >= 0.8 * stress.max(axis=-1, keepdims=True)
        crushes = (axial > 0.3 * self.gross.area * self.section.concrete.fcd * used) | (stress.max(axis=-1) <= 0)
        is_deep = (is_blamed & (self.neutral_axis_ratios > 0.5)).any(axis=-1)
        both = (crushes | is_deep | is_concrete)[..., None]
        return np.where(both, used[..., None] ** 2, np.where(is_blamed, used[..., None], 0))

    def _edge_stresses(self, axial: Floats, moment: Floats) -> tuple[Floats, Floats]:
        middle, slope = self._stresses.read(axial, moment)
        return middle + slope * self.limits[0], middle + slope * self.limits[1]

    @cached_property
    def _bar_range(self) -> tuple[float, float]:
        heights = self.section.bar_levers[:, 2]
        return heights.min(), heights.max()

    @cached_property
    def gross(self) -> Gross:
        widths = self.faces[0].width, self.faces[1].width
        return Gross.of(self.section.outline, widths, self.section.concrete, self.section.steel)

    @cached_property
    def _ultimate(self) -> domains.Domain:
        return domains.strength(self.section, "ultimate")

    @cached_property
    def _first_yield(self) -> domains.Domain:
        return domains.strength(self.section, "first yield")

    @cached_property
    def _stresses(self) -> domains.Domain:
        return domains.stresses(self.section)


def needed_steel(
    axial: Floats, moment: Floats, depth: float, distance: float, widths: tuple[float, float], fcd: float, fyd: float
) -> Floats:
    """(..., 2): a first estimate of the area at the bottom and at the top, a little on the low side."""
    d, arm, areas = depth - distance, max(depth / 2 - distance, depth / 8), []
    for sense, width in ((1, widths[1]), (-1, widths[0])):
        about_bars = sense * moment + axial * arm
        lever = d * (1 + np.sqrt(1 - 2 * np.clip(about_bars / (width * d**2 * fcd), 0, 0.3))) / 2
        bent = np.where(about_bars > 0, about_bars / lever - axial, sense * moment / (2 * arm) - axial / 2)
        areas.append(np.maximum(bent, 0) / fyd)
    return 0.95 * np.stack(areas, axis=-1)
