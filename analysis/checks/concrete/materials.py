"""Design properties of concrete and bars (§4.1.2.1, §11.2.10)."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.model.arrays import MM, MPA, Floats

_ORDINARY = 50 * MPA
_STEEL_DENSITY = 7850.0


@dataclass(frozen=True)
class Concrete:
    fck: float
    alpha_cc: float = ntc.ALPHA_CC

    @property
    def fcd(self) -> float:
        return self.alpha_cc * self.fck / ntc.GAMMA_C

    @property
    def fctm(self) -> float:
        if self.fck <= _ORDINARY:
            return 0.30 * (self.fck / MPA) ** (2 / 3) * MPA
        return 2.12 * math.log(1 + (self.fck / MPA + 8) / 10) * MPA

    @property
    def cracking_stress(self) -> float:
        """[4.1.13]."""
        return self.fctm / 1.2

    @property
    def fctd(self) -> float:
        return 0.7 * self.fctm / ntc.GAMMA_C

    @property
    def modulus(self) -> float:
        return 22_000 * ((self.fck / MPA + 8) / 10) ** 0.3 * MPA

    @property
    def peak_strain(self) -> float:
        return 0.002 + 0.000085 * max(self.fck / MPA - 50, 0) ** 0.53

    @property
    def ultimate_strain(self) -> float:
        return 0.0035 if self.fck <= _ORDINARY else max(0.0026 + 0.035 * self._shortfall, self.peak_strain)

    @property
    def exponent(self) -> float:
        """Of the parabola: EN 1992-1-1 Table 3.1."""
        return 2.0 if self.fck <= _ORDINARY else 1.4 + 23.4 * self._shortfall

    @property
    def cracked_efficiency(self) -> float:
        """ν of EN 1992-1-1 (6.6N), which is η of [7.4.9] with αj = 0.6."""
        return 0.6 * (1 - self.fck / MPA / 250)

    @property
    def neutral_axis_limit(self) -> float:
        """x/d of §4.1.1.1."""
        return 0.45 if self.fck <= _ORDINARY else 0.35

    @property
    def _shortfall(self) -> float:
        return (max(90 - self.fck / MPA, 0) / 100) ** 4

    def stress(self, strain: Floats) -> Floats:
        """The parabola-rectangle of §4.1.2.1.2.1."""
        return self.fcd * (1 - (1 - np.clip(strain / self.peak_strain, 0, 1)) ** self.exponent)


@dataclass(frozen=True)
class Steel:
    fyk: float
    ultimate_strain: float
    modulus: float = ntc.STEEL_MODULUS

    @classmethod
    def of_grade(cls, grade: str) -> "Steel":
        fyk, elongation = ntc.STEEL_GRADES[grade]
        return cls(fyk, 0.9 * elongation)

    @property
    def fyd(self) -> float:
        return self.fyk / ntc.GAMMA_S

    @property
    def yield_strain(self) -> float:
        return self.fyd / self.modulus

    def stress(self, strain: Floats) -> Floats:
        return np.clip(self.modulus * strain, -self.fyd, self.fyd)


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def bar_kg(diameter: float, length: float) -> float:
    return _STEEL_DENSITY * bar_area(diameter) * length


def anchorage_length(diameter: float, concrete: Concrete, steel: Steel) -> float:
    """Of a straight bar at fyd in good bond: [4.1.6], [4.1.7] and the minima of §4.1.2.3.10."""
    bond = 2.25 * min(1.0, (132 - diameter / MM) / 100) * concrete.fctd
    return max(diameter * steel.fyd / (4 * bond), 20 * diameter, 150 * MM)


def least_tension_ratio(concrete: Concrete, steel: Steel) -> float:
    """As,min / (bt·d) of [4.1.45]."""
    return max(0.26 * concrete.fctm / steel.fyk, 0.0013)


def durable_cover(exposure: str, concrete: Concrete, nominal_life: float, *, is_plate: bool) -> float:
    """Tab. C4.1.IV with its corrections and the placing tolerance."""
    environment = ntc.EXPOSURES[exposure]
    steps = (concrete.fck < environment.good_strength) + (concrete.fck < environment.least_strength) + (not is_plate)
    long_life = 10 * MM if nominal_life > 50 else 0.0
    return round(environment.plate_cover + 5 * MM * steps + long_life + ntc.COVER_TOLERANCE, 4)
