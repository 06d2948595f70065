"""Crack width (Circolare C4.1.2.2.4.5, which restates EN 1992-1-1 7.3.4)."""

import numpy as np

from analysis.checks.concrete.materials import Concrete, Steel
from analysis.checks.concrete.shear import Values
from analysis.model.arrays import Floats

_LONG_TERM = 0.4


def effective_height(depth: Values, bar_distance: Values, stretched_depth: Values) -> Floats:
    """hc,ef, from h, h − d and h − x."""
    return np.minimum(np.minimum(2.5 * bar_distance, depth / 2), np.divide(stretched_depth, 3))


def mean_strain(concrete: Concrete, steel: Steel, stress: Values, ratio: Values) -> Floats:
    """[C4.1.6] under lasting load."""
    stiffening = _LONG_TERM * concrete.fctm / ratio * (1 + steel.modulus / concrete.modulus * ratio)
    return np.maximum(stress - stiffening, 0.6 * stress) / steel.modulus


def crack_spacing(cover: Values, diameter: Values, ratio: Values, k2: Values = 0.5) -> Values:
    """1.7·Δsm of [C4.1.7], for ribbed bars."""
    return 3.4 * cover + 0.8 * k2 * 0.425 * diameter / ratio


def spacing_between_far_bars(stretched_depth: Values) -> Values:
    """1.7·Δsm of [C4.1.10]."""
    return 1.7 * 0.75 * stretched_depth
