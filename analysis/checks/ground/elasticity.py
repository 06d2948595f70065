"""The settlement of loaded rectangles on elastic strata, after Steinbrenner, and Bowles's subgrade modulus."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import Floats
from analysis.model.soil import Soil

DEPTH_OF_INFLUENCE = 5.0
"""In widths of the footing."""


def steinbrenner(M: ArrayLike, N: ArrayLike) -> tuple[Floats, Floats]:
    """I1 and I2 at the corner of a rectangle B by M·B, on a layer N·B deep."""
    M, N = np.asarray(M), np.maximum(N, 1e-12)
    flat, deep, whole = np.hypot(M, 1), np.hypot(M, N), np.sqrt(M**2 + N**2 + 1)
    first = M * np.log((1 + flat) * deep / (M * (1 + whole))) + np.log((M + flat) * np.hypot(1, N) / (M + whole))
    return first / np.pi, N / (2 * np.pi) * np.arctan(M / (N * whole))


def has_moduli(soil: Soil, top: float, bottom: float) -> bool:
    first, last = soil.index_at([top, bottom + 0.01])
    return bool(soil.strata) and all(stratum.modulus for stratum in soil.strata[first : last + 1])


def corner_settlement(soil: Soil, level: float, depth: float, x: ArrayLike, y: ArrayLike) -> Floats:
    """Under unit pressure on a rectangle x by y at a level. It has the sign of x·y, for superposition."""
    B, L = np.maximum(np.abs(x), 1e-6), np.maximum(np.abs(y), 1e-6)
    bounds = np.clip([0, *(level - soil.bottoms[:-1]), depth], 0, depth)
    total = np.zeros(np.broadcast(B, L).shape)
    for stratum, top, bottom in zip(soil.strata, bounds, bounds[1:], strict=False):
        if bottom > top and stratum.modulus:
            first, second = np.subtract(steinbrenner(L / B, bottom / B), steinbrenner(L / B, top / B))
            nu = stratum.poisson
            total += B * (1 - nu**2) / stratum.modulus * (first + (1 - 2 * nu) / (1 - nu) * second)
    return total * np.sign(x) * np.sign(y)


def subgrade_moduli(
    soil: Soil, level: float, B: float, L: float, depth_factor: float = 1.0
) -> tuple[float, float, float]:
    """At the centre, at a corner, and their mean weighted 4 to 1. Fox's depth factor is 1 at the surface."""
    settlements = corner_settlement(soil, level, DEPTH_OF_INFLUENCE * B, [B / 2, B], [L / 2, L]) * [4, 1]
    centre, corner = (1 / (depth_factor * settlements)).tolist()
    return centre, corner, (4 * centre + corner) / 5
