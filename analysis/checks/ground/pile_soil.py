"""What the soil gives a single pile: its springs, and its resistance along and across the axis."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.ground.bearing import N_q, passive_coefficient
from analysis.checks.ground.settings import PileType
from analysis.model.arrays import Floats
from analysis.model.soil import Soil, Stratum

_SLICES = 400
_MOST_FRICTION = 100.0
_MOST_END_BEARING = {"bored": 4000.0, "cfa": 4000.0, "driven": 10_000.0}
_LOOSENING = np.radians(3)
"""Boring loosens the soil under the toe."""


def xi(boreholes: int) -> float:
    """ξ3 of Tab. 6.4.IV. With one profile, the mean and the least resistance are the same, and ξ3 governs."""
    return next(value for count, value in _XI_3 if boreholes >= count)


_XI_3 = ((10, 1.40), (7, 1.45), (5, 1.50), (4, 1.55), (3, 1.60), (2, 1.65), (1, 1.70))


def springs(stratum: Stratum, diameter: float, length: float, rigidity: float) -> tuple[float, float, float]:
    """Per metre: along the axis (Randolph and Wroth), across it (Vesić, for soil on both sides) and about it."""
    modulus, nu = stratum.modulus or 0.0, stratum.poisson
    shear = modulus / (2 * (1 + nu))
    along = 2 * np.pi * shear / np.log(max(5 * length * (1 - nu) / diameter, np.e))
    across = 1.3 * modulus / (1 - nu**2) * (modulus * diameter**4 / rigidity) ** (1 / 12)
    return along, diameter * stratum.lateral_modulus if stratum.lateral_modulus else across, np.pi * shear * diameter**2


def toe_spring(stratum: Stratum, diameter: float) -> float:
    """A rigid disc on a half-space."""
    return (stratum.modulus or 0.0) * diameter / (1 - stratum.poisson**2)


def adhesion(strength: Floats, kind: PileType) -> Floats:
    """α·cu, with the α of Viggiani's "Fondazioni"."""
    return strength * np.interp(strength, [25, 70], [1.0, 0.5] if kind == "driven" else [0.7, 0.35])


@dataclass(frozen=True)
class PileInSoil:
    """In the short term a stratum that has an undrained strength works with it; in the long term, only if it must."""

    soil: Soil
    head: float
    toe: float
    diameter: float
    perimeter: float
    area: float
    kind: PileType
    short_term: bool

    def shaft(self) -> float:
        levels, strength, angle = self._slices()
        lateral = np.tan(0.75 * angle) if self.kind == "driven" else (1 - np.sin(angle)) * np.tan(angle)
        friction = np.where(strength > 0, adhesion(strength, self.kind), lateral * self.soil.effective_stress(levels))
        in_soil = levels < self.soil.level
        return float(np.mean(np.minimum(friction, _MOST_FRICTION) * in_soil) * self.perimeter * (self.head - self.toe))

    def base(self) -> float:
        """On the weakest stratum within three diameters of the toe."""
        first, last = self.soil.index_at([self.toe, self.toe - 3 * self.diameter])
        stress = float(self.soil.effective_stress(self.toe))
        pressures = [
            9 * strength + stress + float(self.soil.pore_pressure(self.toe))
            if strength
            else N_q(angle - _LOOSENING * (self.kind != "driven")) * stress
            for strength, angle in map(self._strengths, self.soil.strata[first : last + 1])
        ]
        return self.area * min(*pressures, _MOST_END_BEARING[self.kind])

    def lateral(self, yield_moment: Floats, is_fixed: bool) -> Floats:
        """The least of Broms's mechanisms, with his limit pressures taken stratum by stratum."""
        levels, strength, angle = self._slices()
        clay = 9 * strength * (levels < self.soil.level - 1.5 * self.diameter)
        sand = 3 * passive_coefficient(angle) * self.soil.effective_stress(levels)
        slices = np.where(strength > 0, clay, sand) * self.diameter * (self.head - self.toe) / _SLICES
        force, moment = (np.concatenate([[0], np.cumsum(values)]) for values in (slices, slices * (self.head - levels)))
        at_head = yield_moment * is_fixed
        long = np.interp(at_head + yield_moment, moment, force)
        turning = 2 * np.interp((moment[-1] + at_head) / 2, moment, force) - force[-1]
        return np.minimum(long, turning)

    def _slices(self) -> tuple[Floats, Floats, Floats]:
        levels = self.head - (self.head - self.toe) * (np.arange(_SLICES) + 0.5) / _SLICES
        strength, angle = np.array([self._strengths(stratum) for stratum in self.soil.strata])[
            self.soil.index_at(levels)
        ].T
        return levels, strength, angle

    def _strengths(self, stratum: Stratum) -> tuple[float, float]:
        is_undrained = self.short_term or stratum.friction_angle is None
        return (stratum.undrained_strength or 0.0) * is_undrained, stratum.friction_angle or 0.0
