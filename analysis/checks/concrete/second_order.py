"""Imperfections and second-order moments of compressed members (§4.1.2.3.4.2, §4.1.2.3.9), by the model column."""

import numpy as np

from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.shear import Values
from analysis.model.arrays import MM, MPA, Floats

MOST_SLENDER = 200.0
"""Our own limit on the model column."""
_LASTING_SHARE = 0.6
"""Of the design moment, for the effective creep ratio of EN 1992-1-1 5.8.4."""
_RICHEST = 2.1
"""1 + ω at the greatest ratio of steel: it makes Kr safe for any bars."""


def least_eccentricity(effective_length: Values) -> Floats:
    return np.maximum(np.divide(effective_length, 200), 20 * MM)


def crookedness(effective_length: Values) -> Values:
    return effective_length / 300


def deflection(basis: Basis, nu: Floats, effective_length: Values, gyration: float, depth: float) -> Floats:
    """e2 of EN 1992-1-1 5.8.8, or zero where λ is within the limit [4.1.41]. `nu` is NEd / (Ac·fcd)."""
    slenderness = effective_length / gyration
    creep = np.maximum(0.35 + basis.concrete.fck / MPA / 200 - slenderness / 150, 0) * _LASTING_SHARE * basis.creep
    axial_factor = np.clip((_RICHEST - nu) / (_RICHEST - 0.4), 0.4, 1)
    curvature = axial_factor * (1 + creep) * basis.steel.yield_strain / (0.45 * 0.8 * depth)
    return np.where(slenderness**2 * nu > 25**2, curvature * effective_length**2 / 10, 0)


def enlarged(moment: Floats, compression: Floats, eccentricity: Values, least: Values = 0.0) -> Floats:
    return np.copysign(np.maximum(np.abs(moment) + compression * eccentricity, compression * least), moment)


def effective_length_factor(first: float, second: float, is_braced: bool) -> float:
    """EN 1992-1-1 (5.15) and (5.16), from the relative flexibility of the restraint at each end."""
    k1, k2 = np.clip([first, second], 0.1, 1e3)
    if is_braced:
        return float(0.5 * np.sqrt((1 + k1 / (0.45 + k1)) * (1 + k2 / (0.45 + k2))))
    return float(max(np.sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2))))
