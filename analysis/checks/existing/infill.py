"""An infill panel as a strut, by the 1998 method. Lengths and heights are the clear ones."""

import math
from dataclasses import dataclass

from analysis.model.repairs import OpeningFrame

_OPENING_TERMS = {"none": (0.78, 0.93), "lintel": (1.04, 1.51), "framed": (1.25, 1.97)}


def opening_factor(area: float, width: float, frame: OpeningFrame) -> float:
    """r, from the opening's shares of the panel's area and length in %."""
    a, b = _OPENING_TERMS[frame]
    return min(a * area**-0.322 + b * width**-0.762, 1.0) if area > 0 and width > 0 else 1.0


@dataclass(frozen=True)
class InfillPanel:
    length: float
    height: float
    thickness: float
    compression: float
    shear: float
    modulus: float
    unit_weight: float
    opening_area: float = 0.0
    opening_width: float = 0.0
    opening_frame: OpeningFrame = "none"

    @property
    def is_strut(self) -> bool:
        is_sized = self.thickness > 0.12 - 1e-4 and 0.5 - 1e-6 <= self.height / self.length <= 2 + 1e-6
        return is_sized and self.opening_area <= 25 and self.opening_width <= 40

    @property
    def reduction(self) -> float:
        return opening_factor(self.opening_area, self.opening_width, self.opening_frame)

    @property
    def strut_area(self) -> float:
        return self.reduction * 0.1 * math.hypot(self.length, self.height) * self.thickness

    def sliding(self, safety: float) -> float:
        """The root of H = (l·t·fvk0/φ)·√(1 + (0.8h/l − 0.2)·H/(1.5·fvk0·l·t))."""
        half = (0.8 * self.height / self.length - 0.2) / (3 * safety)
        return self.reduction * self.length * self.thickness * self.shear / safety * (half + math.hypot(half, 1))

    def diagonal_tension(self, safety: float) -> float:
        return self.reduction * self.shear * self.length * self.thickness / (0.6 * safety)

    def corner_crushing(self, safety: float, column_stiffness: float) -> float:
        """`column_stiffness` is Ec·I."""
        cosine = self.length / math.hypot(self.length, self.height)
        contact = (column_stiffness * self.height * self.thickness**3 / self.modulus) ** 0.25
        return self.reduction * 0.8 * self.compression / safety * cosine**2 * contact

    def toppling(self, contact_stress: float) -> float:
        """C·k."""
        return self.thickness / self.height + 2 * self._bond(contact_stress)

    def mid_height_hinge(self, contact_stress: float) -> float:
        """C·k."""
        return 8 * self._bond(contact_stress) - 2 * self.thickness / self.height

    def _bond(self, contact_stress: float) -> float:
        return contact_stress * self.thickness / (3 * self.unit_weight * self.height**2)
