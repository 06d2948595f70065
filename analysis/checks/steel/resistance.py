"""The resistance of steel cross-sections, NTC 2018 §4.2.4.1.2. Ratios are forces over plastic resistances."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.checks.steel.local_buckling import epsilon
from analysis.checks.steel.profiles import Profile
from analysis.checks.steel.shapes import Form
from analysis.model.arrays import MM, MPA, Floats

GAMMA_M0 = GAMMA_M1 = 1.05
"""Tab. 4.2.VII."""
_BISECTIONS = 14
_LINEAR_UP_TO, _CURVED_FROM = 0.2, 0.25
"""[4.2.39] holds under n = 0.2. The step up to [4.2.38] is spread above that, on the safe side."""


def yield_strength(nominal: float, thickness: float) -> float:
    """Tab. 4.2.I, where it falls beyond 40 mm."""
    thin = 440 * MPA if nominal == 450 * MPA else nominal
    return thin if thickness <= 40 * MM else thin - (30 if nominal in (420 * MPA, 460 * MPA) else 20) * MPA


def shear_left_by_torsion(torsion: ArrayLike, is_closed: bool) -> Floats:
    """[4.2.24] and [4.2.25], from τ_t over the shear strength."""
    torsion = np.minimum(torsion, 0.99)
    return 1 - torsion if is_closed else np.sqrt(1 - torsion / 1.25)


def rho(shear: ArrayLike) -> Floats:
    """[4.2.31]: the share of the shear area's strength that shear takes. Where it takes all, shear itself fails."""
    return np.clip(2 * np.asarray(shear) - 1, 0, 0.95) ** 2


def shear_buckling_resistance(profile: Profile, fy: float, axis: int, gamma: float = GAMMA_M1) -> float | None:
    """[C4.2.47] for the webs along an axis, with stiffeners only at supports. None if [4.2.27] does not ask for it."""
    walls = profile.walls
    webs = ~walls.is_outstand & (np.abs(walls.directions[:, axis]) > 0.7)
    slenderness = (walls.widths / walls.thickness)[webs] / epsilon(fy)
    if not (slenderness > 72).any():
        return None
    chi = np.minimum(0.83 * 86.4 / slenderness, 1)
    return float(chi @ (walls.widths * walls.thickness)[webs] * fy / (np.sqrt(3) * gamma))


def plastic_surface(profile: Profile, n: Floats, my: Floats, mz: Floats, curving: Floats) -> Floats:
    """One on the resistance of a class 1 or 2 section, and less inside it.

    [4.2.33] to [4.2.39] for an I, with `curving` 0 for the sum [4.2.39] and 1 for the powers of [4.2.38]. Hollow
    sections follow EN 1993-1-1 §6.2.9.1, one of the proven methods that §4.2.4.1.2.8 admits.
    """
    shape, spare = profile.shape, np.maximum(1 - n, 1e-9)
    if shape and profile.is_upright_i:
        a = min(1 - 2 * shape.b * shape.tf / profile.area, 0.5)
        weak = np.maximum(1 - (np.maximum(n - a, 0) / (1 - a)) ** 2, 1e-9)
        strong = np.minimum(spare / (1 - a / 2), 1)
        return (my / strong) ** (1 + curving) + (mz / weak) ** (1 + curving * np.clip(5 * n - 1, 0, 4))
    if shape and shape.form is Form.BOX:
        webs = [min(1 - 2 * side / profile.area, 0.5) for side in (shape.b * shape.tf, shape.h * shape.tw)]
        left_y, left_z = (np.minimum(spare / (1 - a / 2), 1) for a in webs[:: -1 if profile.turn else 1])
        exponent = 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
        return (my / left_y) ** exponent + (mz / left_z) ** exponent
    if profile.form in (Form.TUBE, Form.ROUND):
        return np.hypot(my, mz) / np.maximum(1 - n**1.7, 1e-9)
    return n + my + mz


def plastic_utilisation(profile: Profile, n: Floats, my: Floats, mz: Floats) -> Floats:
    """What the forces must be divided by to lie on the plastic surface."""
    low, high = np.maximum(n, np.maximum(my, mz)), n + my + mz + 1e-12
    curving = np.interp(n, [_LINEAR_UP_TO, _CURVED_FROM], [0, 1])
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        is_outside = plastic_surface(profile, n / middle, my / middle, mz / middle, curving) > 1
        low, high = np.where(is_outside, middle, low), np.where(is_outside, high, middle)
    return high
