"""A section that bends about one axis, with a face of bars at its bottom and at its top.

Forces are the axial force, positive in compression, and the moment, positive when it stretches the bottom.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.concrete import domains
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
        return self.section.shape.bounds[1::2]

    @cached_property
    def depth(self) -> float:
        return self.limits[1] - self.limits[0]

    def strength(self, limit: Limit) -> domains.Domain:
        return self._ultimate if limit == "ultimate" else self._first_yield

    def boundary(self, limit: Limit) -> Floats:
        return domains.boundary(self.section, limit)

    @cached_property
    def stresses(self) -> domains.Domain:
        return domains.stresses(self.section)

    @cached_property
    def neutral_axis_ratios(self) -> Floats:
        """x/d at failure in pure bending that stretches the bottom, and the top."""
        _, strain, curvature = self._ultimate.read(np.zeros(2), np.array([1.0, -1.0]))
        compressed = np.abs(np.array(self.limits[::-1]) + strain / curvature)
        return compressed / (self.depth - np.array([face.distance for face in self.faces]))

    @cached_property
    def gross(self) -> Gross:
        widths = self.faces[0].width, self.faces[1].width
        return Gross.of(self.section.shape, widths, self.section.concrete, self.section.steel)

    @cached_property
    def figures(self) -> Floats:
        """(8, 2): the fields of each face, then the z of the concrete and of the bars there, and the gross area."""
        heights = [z for _, z, _ in self.section.bars]
        faces = [(face.area, face.diameter, face.distance, face.spacing, face.width) for face in self.faces]
        return np.array(
            [*zip(*faces, strict=True), self.limits, (min(heights), max(heights)), (self.section.shape.area,) * 2]
        )

    @cached_property
    def _ultimate(self) -> domains.Domain:
        return domains.strength(self.section, "ultimate")

    @cached_property
    def _first_yield(self) -> domains.Domain:
        return domains.strength(self.section, "first yield")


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
