"""Shear and torsion (§4.1.2.3.5, §4.1.2.3.6)."""

from typing import NamedTuple

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.materials import Concrete, Steel
from analysis.model.arrays import MM, MPA, Floats

Values = Floats | float
TINY = 1e-12


def unreinforced_strength(concrete: Concrete, depth: Values, ratio: Values, compression: Values = 0.0) -> Floats:
    """VRd / (bw·d) of [4.1.23]. Tension lowers it as in EN 1992-1-1 6.2.2, and leaves nothing beyond fctm."""
    return under_compression(concrete, uncompressed_strength(concrete, depth, ratio), compression)


def uncompressed_strength(concrete: Concrete, depth: Values, ratio: Values) -> Floats:
    k = np.minimum(1 + np.sqrt(200 * MM / depth), 2)
    fck = concrete.fck / MPA
    with_steel = 0.18 / ntc.GAMMA_C * k * np.cbrt(100 * np.minimum(ratio, 0.02) * fck)
    return np.maximum(with_steel, 0.035 * k * np.sqrt(k * fck)) * MPA


def under_compression(concrete: Concrete, strength: Floats, compression: Values) -> Floats:
    strength = strength + 0.15 * np.minimum(compression, 0.2 * concrete.fcd)
    return np.maximum(strength * (compression >= -concrete.fctm), TINY)


def strut_strength(concrete: Concrete, compression: Values = 0.0) -> Floats:
    """αc·ν·fcd of [4.1.28]."""
    alpha_c = np.interp(compression / concrete.fcd, [0, 0.25, 0.5, 1], [1, 1.25, 1.25, TINY])
    return np.asarray(alpha_c * ntc.STRUT_EFFICIENCY * concrete.fcd)


def link_resistance(steel: Steel, lever: Values, links: Values, cot_theta: Values = 1.0) -> Values:
    """VRsd of [4.1.27] for upright links of area `links` per length."""
    return lever * links * steel.fyd * cot_theta


def strut_resistance(
    concrete: Concrete, lever: Values, width: Values, compression: Values = 0.0, cot_theta: Values = 1.0
) -> Floats:
    """VRcd of [4.1.28]."""
    return lever * width * strut_strength(concrete, compression) * cot_theta / (1 + cot_theta**2)


class Truss(NamedTuple):
    links: Floats
    struts: Floats
    cot_theta: Floats

    @property
    def utilisation(self) -> Floats:
        return np.maximum(self.links, self.struts)


def best_truss(links: Floats, struts: Floats, max_cot_theta: Values = ntc.MAX_COT_THETA) -> Truss:
    """From the utilisations of links and struts at 45°, those at the angle that makes the greater of them least."""
    balanced = np.sqrt(np.maximum(2 * links / np.maximum(struts, TINY) - 1, 1))
    cot_theta = np.minimum(balanced, max_cot_theta)
    return Truss(links / cot_theta, struts * (cot_theta + 1 / cot_theta) / 2, cot_theta)


def link_growth(links: Floats, struts: Floats, max_cot_theta: Values = ntc.MAX_COT_THETA) -> Floats:
    """From the same utilisations at 45°, the links needed over those provided."""
    reserve = 1 / np.minimum(np.maximum(struts, TINY), 1)
    return links / np.minimum(reserve + np.sqrt(reserve**2 - 1), max_cot_theta)


class Tube(NamedTuple):
    """The thin-walled section that carries torsion (§4.1.2.3.6)."""

    area: float
    perimeter: float
    wall: float

    def strut_resistance(self, concrete: Concrete) -> float:
        """[4.1.35] at 45°."""
        return self.area * self.wall * ntc.STRUT_EFFICIENCY * concrete.fcd

    def link_resistance(self, steel: Steel, leg: Values) -> Values:
        """[4.1.36] at 45°, for one leg's area per length."""
        return 2 * self.area * leg * steel.fyd

    def tension(self, torque: Floats, cot_theta: Values) -> Floats:
        """What the longitudinal bars must carry: [4.1.37]."""
        return np.abs(torque) * self.perimeter * cot_theta / (2 * self.area)
