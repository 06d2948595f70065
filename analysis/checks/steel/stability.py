"""The buckling of steel members: NTC 2018 §4.2.4.1.3 and its Circolare."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.checks.steel.profiles import Pair, Profile
from analysis.checks.steel.shapes import Form
from analysis.model.arrays import MM, MPA, Floats

IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
"""Tab. 4.2.VIII."""


def curves(profile: Profile, nominal_strength: float, hot_finished: bool = False) -> tuple[str, str]:
    """Tab. 4.2.VIII, about y and z. An outline that it does not list gets curve c."""
    shape, is_s460 = profile.shape, nominal_strength >= 460 * MPA
    if shape and shape.form is Form.I:
        is_thick = shape.tf > 40 * MM
        if not _is_rolled(profile):
            pair = ("c", "d") if is_thick else ("b", "c")
        elif shape.tf > 100 * MM:
            pair = ("c", "c") if is_s460 else ("d", "d")
        elif shape.h > 1.2 * shape.b and not is_thick:
            pair = ("a0", "a0") if is_s460 else ("a", "b")
        else:
            pair = ("a", "a") if is_s460 else ("b", "c")
        return (pair[1], pair[0]) if profile.turn else pair
    if profile.form in (Form.BOX, Form.TUBE) and hot_finished:
        return ("a0", "a0") if is_s460 else ("a", "a")
    return ("b", "b") if profile.form is Form.ANGLE else ("c", "c")


def chi(slenderness: ArrayLike, alpha: float, plateau: float = 0.2, beta: float = 1.0) -> Floats:
    """[4.2.44]; with the other two arguments, [4.2.50] and [4.2.53] for f = 1."""
    slenderness = np.maximum(slenderness, plateau)
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)
    return np.minimum(1 / (phi + np.sqrt(phi**2 - beta * slenderness**2)), np.minimum(1 / slenderness**2, 1))


def chi_LT(profile: Profile, slenderness: ArrayLike) -> Floats:
    """With the curves of Tab. 4.2.IX. The moment diagram is in Mcr, so f is 1."""
    if profile.shape is None or not profile.is_upright_i:
        return chi(slenderness, IMPERFECTION["d"])
    curve = "bcd"[(profile.shape.h > 2 * profile.shape.b + 1e-9) + (not _is_rolled(profile))]
    return chi(slenderness, IMPERFECTION[curve], 0.4, 0.75)


def torsional_load(profile: Profile, moduli: Pair, length: Floats, flexural: tuple[Floats, Floats]) -> Floats:
    """The torsional or flexural-torsional Ncr, from the Euler loads about y and z.

    With no axis of symmetry it is coupled with one flexure after the other, which errs on the safe side.
    """
    polar = sum(profile.inertia) / profile.area + np.square(profile.shear_centre).sum()
    warping = np.pi**2 * moduli[0] * profile.warping_constant / length**2
    load = (moduli[1] * profile.torsion_constant + warping) / polar
    for euler, offset in zip(flexural, profile.shear_centre, strict=True):
        if offset**2 > 1e-4 * polar:
            total = euler + load
            load = 2 * euler * load / (total + np.sqrt(total**2 - 4 * (1 - offset**2 / polar) * euler * load))
    return load


def interaction_factors(
    n: tuple[Floats, Floats],
    slenderness: tuple[Floats, Floats],
    alpha_m: tuple[Floats, Floats, Floats],
    *,
    is_plastic: ArrayLike,
    twists: ArrayLike,
    is_open: bool,
) -> tuple[Floats, Floats, Floats, Floats]:
    """kyy, kyz, kzy and kzz of Tab. C4.2.IV and C4.2.V, which are annex B of EN 1993-1-1.

    `n` is the axial force over its buckling resistance about y and z; `alpha_m` is for y, z and lateral buckling.
    """
    (ny, nz), (ly, lz) = np.minimum(n, 1), np.minimum(slenderness, 1)
    kyy = alpha_m[0] * (1 + ny * np.where(is_plastic, ly - 0.2, 0.6 * ly))
    kzz = alpha_m[1] * (1 + nz * np.where(is_plastic, 2 * lz - 0.6 if is_open else lz - 0.2, 0.6 * lz))
    twisting = 1 - np.where(is_plastic, 0.1, 0.05) * lz * nz / (alpha_m[2] - 0.25)
    twisting = np.where(is_plastic, np.minimum(0.6 + lz, twisting), twisting)
    kzy = np.where(twists, twisting, np.where(is_plastic, 0.6, 0.8) * kyy)
    return kyy, np.where(is_plastic, 0.6, 1.0) * kzz, kzy, kzz


def _is_rolled(profile: Profile) -> bool:
    return bool(profile.shape and (profile.shape.series or profile.shape.r > profile.shape.tw))
