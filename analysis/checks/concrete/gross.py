"""The plain concrete of a section: when it cracks, and how much softer cracks and creep make it (C4.1.2.2.2)."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.concrete.materials import Concrete, Steel
from analysis.checks.concrete.section import Outline
from analysis.model.arrays import Floats

_LASTING = 0.5
"""c of [C4.1.3]."""


@dataclass(frozen=True)
class Gross:
    """Compression is positive, and so is a moment that stretches the bottom."""

    concrete: Concrete
    steel: Steel
    area: float
    inertia: float
    reaches: tuple[float, float]
    """From the centroid to the bottom and to the top."""
    widths: tuple[float, float]

    @classmethod
    def of(cls, outline: Outline, widths: tuple[float, float], concrete: Concrete, steel: Steel) -> "Gross":
        centre, (_, low, _, high) = outline.centre, outline.bounds
        return cls(concrete, steel, outline.area, outline.inertia, (centre - low, high - centre), widths)

    def tension(self, axial: Floats | float, moment: Floats) -> Floats:
        return np.maximum(moment * self.reaches[0], -moment * self.reaches[1]) / self.inertia - axial / self.area

    def softening(
        self,
        axial: Floats | float,
        moment: Floats,
        areas: Floats,
        distances: Floats,
        creep: float,
        widths: Floats | None = None,
    ) -> Floats:
        """The long-term curvature by [C4.1.2] over the first, uncracked one. The last axis of the bars is the face."""
        ratio, depth = self.steel.modulus / self.concrete.modulus * (1 + creep), sum(self.reaches)
        whole = self.inertia + (ratio - 1) * (areas * (np.array(self.reaches) - distances) ** 2).sum(axis=-1)
        own, other = ratio * areas, ratio * areas[..., ::-1]
        d, near = depth - distances, distances[..., ::-1]
        width = (np.array(self.widths) if widths is None else widths)[..., ::-1]
        x = (np.sqrt((own + other) ** 2 + 2 * width * (own * d + other * near)) - own - other) / width
        cracked = np.maximum(width * x**3 / 3 + own * (d - x) ** 2 + other * (near - x) ** 2, 1e-12)
        cracked = np.minimum(np.where(moment > 0, cracked[..., 0], cracked[..., 1]), whole)
        excess = self.tension(axial, moment) / self.concrete.fctm
        share = np.where(excess > 1, 1 - _LASTING / np.maximum(excess, 1) ** 2, 0)
        return (1 + creep) * self.inertia * (share / cracked + (1 - share) / whole)

    def neutral_axis_ratios(self, areas: Floats, distances: Floats) -> Floats:
        """x/d at failure in pure bending that stretches each face, with the compressed zone as wide as its face."""
        concrete, steel, ultimate = self.concrete, self.steel, self.concrete.ultimate_strain
        block = (
            (1 - concrete.peak_strain / ultimate / (concrete.exponent + 1)) * concrete.fcd * np.array(self.widths[::-1])
        )
        d = sum(self.reaches) - distances
        x, step = d / 2, d / 4
        for _ in range(12):
            force = block * x + areas * steel.stress(ultimate * (1 - d / x))
            force += areas[..., ::-1] * steel.stress(ultimate * (1 - distances[..., ::-1] / x))
            x, step = x - np.copysign(step, force), step / 2
        return x / d
