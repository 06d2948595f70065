"""The formulas of the equivalent static method (§7.3.3.2) and of modal combination (§7.3.3.1)."""

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.materials import Family
from analysis.model.spectrum import Spectrum

_DAMPING = 0.05


def estimated_period(height: float, family: Family = Family.MASONRY) -> float:
    """T1 [C7.3.2], of a frame of this material or of a masonry building."""
    return {Family.STEEL: 0.085, Family.TIMBER: 0.085, Family.CONCRETE: 0.075}.get(family, 0.05) * height**0.75


def base_shear(weight: float, spectrum: Spectrum, period: float, behaviour_factor: float, floors: int) -> float:
    """Fh."""
    participation = 0.85 if floors >= 3 and period < 2 * spectrum.TC else 1.0
    return weight * participation * float(spectrum.design(period, behaviour_factor))


def distribute(shear: float, weights: Floats, heights: Floats) -> Floats:
    """Fi [7.3.7], from heights above the foundations."""
    moments = weights * np.maximum(heights, 0)
    return shear * moments / (moments.sum() or 1.0)


def correlation(periods: Floats) -> Floats:
    """ρij [7.3.5b]."""
    ratio = periods / periods[:, None]
    return 8 * _DAMPING**2 * ratio**1.5 / ((1 + ratio) * ((1 - ratio) ** 2 + 4 * _DAMPING**2 * ratio))


def displacement_ductility(behaviour_factor: float, period: float, corner_period: float) -> float:
    """μd [7.3.9], at most 5q − 4."""
    return 1 + (behaviour_factor - 1) * float(np.clip(corner_period / period, 1, 5))
