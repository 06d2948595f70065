"""The ground as the user describes it, with characteristic values. Levels are the model's z; angles are radians."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import Floats, Ints

WATER = 10.0
"""Its unit weight, as Italian practice rounds it."""


@dataclass(frozen=True, kw_only=True)
class Stratum:
    unit_weight: float
    name: str = ""
    thickness: float = math.inf
    saturated_weight: float | None = None
    friction_angle: float | None = None
    cohesion: float = 0.0
    undrained_strength: float | None = None
    modulus: float | None = None
    poisson: float = 0.3
    lateral_modulus: float | None = None
    """Against a pile: the pressure over its displacement."""

    @property
    def submerged_weight(self) -> float:
        return (self.saturated_weight or self.unit_weight) - WATER


@dataclass(frozen=True)
class Soil:
    level: float
    """Of the ground surface."""
    strata: tuple[Stratum, ...] = ()
    """From the surface down. Empty when the job gives no soil: none is ever assumed."""
    water_level: float | None = None

    @property
    def bottoms(self) -> Floats:
        """The level of each stratum's underside."""
        return self.level - np.cumsum([stratum.thickness for stratum in self.strata])

    def index_at(self, levels: ArrayLike) -> Ints:
        """A level on a boundary belongs to the stratum below. The last stratum goes on downwards."""
        return np.searchsorted(-self.bottoms[:-1], 1e-6 - np.asarray(levels)).astype(np.int64)

    def pore_pressure(self, levels: ArrayLike) -> Floats:
        table = -math.inf if self.water_level is None else self.water_level
        return WATER * np.maximum(table - np.asarray(levels, dtype=float), 0)

    def effective_stress(self, levels: ArrayLike) -> Floats:
        """Vertical, in the free field."""
        z = np.asarray(levels, dtype=float)[..., None]
        tops = np.array([self.level, *self.bottoms[:-1]])
        bottoms = np.maximum(np.array([*self.bottoms[:-1], -math.inf]), z)
        table = -math.inf if self.water_level is None else self.water_level
        whole, wet = np.maximum(tops - bottoms, 0), np.maximum(np.minimum(tops, table) - bottoms, 0)
        dry_weights = [stratum.unit_weight for stratum in self.strata]
        return (whole - wet) @ dry_weights + wet @ [stratum.submerged_weight for stratum in self.strata]
