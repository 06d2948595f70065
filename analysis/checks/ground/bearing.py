"""The limit pressure under a shallow footing. Angles are radians; B and L are the sides of its effective area."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.checks.ground.settings import BearingMethod
from analysis.model.arrays import Floats

_TINY = 1e-9


def design_angle(friction_angle: float, gamma: float) -> float:
    """Tab. 6.2.II divides the tangent."""
    return float(np.arctan(np.tan(friction_angle) / gamma))


def passive_coefficient(friction_angle: float | Floats) -> Floats:
    return np.tan(np.pi / 4 + np.asarray(friction_angle) / 2) ** 2


def N_q(friction_angle: float) -> float:
    return float(passive_coefficient(friction_angle) * np.exp(np.pi * np.tan(friction_angle)))


def drained_limit(
    sides: tuple[ArrayLike, ArrayLike],
    N: ArrayLike,
    H: ArrayLike,
    *,
    friction_angle: float,
    cohesion: float = 0.0,
    unit_weight: float,
    overburden: float,
    depth: float,
    method: BearingMethod = "brinch-hansen",
) -> Floats:
    """Brinch-Hansen's formula with the factors of Italian practice, or annex D of EN 1997-1. H acts along B."""
    B, L = np.maximum(np.minimum(*sides), _TINY), np.maximum(np.maximum(*sides), _TINY)
    tan, sin, Nq, ratio = np.tan(friction_angle), np.sin(friction_angle), N_q(friction_angle), B / L
    if method == "eurocode":
        N_gamma, s_gamma, sq, dq = 2 * (Nq - 1) * tan, 1 - 0.3 * ratio, 1 + ratio * sin, np.ones_like(B)
        sc = (sq * Nq - 1) / (Nq - 1)
    else:
        shape = 0.1 * passive_coefficient(friction_angle) * ratio
        N_gamma, s_gamma, sq, sc = 2 * (Nq + 1) * tan, 1 + shape, 1 + shape, 1 + 2 * shape
        dq = 1 + 2 * tan * (1 - sin) ** 2 * np.where(depth <= B, depth / B, np.arctan(depth / B))
    upright = np.clip(1 - H / np.maximum(N + B * L * cohesion / tan, _TINY), 0, 1)
    m = (2 + ratio) / (1 + ratio)
    iq = upright**m
    ic, dc = (np.maximum(factor - (1 - factor) / (Nq - 1), 0) for factor in (iq, dq))
    weight = 0.5 * unit_weight * B * N_gamma * s_gamma * upright ** (m + 1)
    return weight + overburden * Nq * sq * dq * iq + cohesion * (Nq - 1) / tan * sc * dc * ic


def undrained_limit(sides: tuple[ArrayLike, ArrayLike], H: ArrayLike, *, strength: float, overburden: float) -> Floats:
    """EN 1997-1 (D.1). Beyond H = A·cu the footing slides, which is another check."""
    B, L = np.maximum(np.minimum(*sides), _TINY), np.maximum(np.maximum(*sides), _TINY)
    ic = 0.5 * (1 + np.sqrt(np.maximum(1 - H / (B * L * strength), 0)))
    return (2 + np.pi) * strength * (1 + 0.2 * B / L) * ic + overburden
