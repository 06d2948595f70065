"""The checks of one pier (§4.5.6.2, §7.8.2.2)."""

from typing import NamedTuple

import numpy as np

from analysis.checks.masonry import rules, strength
from analysis.checks.masonry.comparisons import Comparison, Inputs
from analysis.checks.masonry.properties import Strengths
from analysis.checks.masonry.resultants import Forces
from analysis.checks.masonry.walls import Pier
from analysis.model.arrays import MM, MPA, Floats

_UNLOADED = 5.0
"""In kPa. Nearer to zero than this, as at the free top of a wall, M/N is a ratio of rounding errors."""
_NO_TENSION = 20.0
"""In kPa: the weight of a metre of wall, which is all that may hang from a pier unnoticed."""


class Eccentricities(NamedTuple):
    """What loads a pier out of its plane. Arrays have a value for each combination."""

    top: Floats
    """es of [4.5.7]."""
    pressure: Floats
    in_plane: Floats | float = 0.0
    """The elastic moment in its plane at each section, which loads one end of a long pier more than the other."""


def in_plane(pier: Pier, thickness: float, strengths: Strengths, forces: Forces) -> list[Comparison]:
    length, area = pier.length, pier.length * thickness
    least = _UNLOADED * area
    axial = np.maximum(forces.axial, np.minimum(forces.axial + least, least))
    moment, shear = np.abs(forces.moment), np.abs(forces.shear)
    compressed = strength.compressed_length(axial, moment, length)
    section: Inputs = {"N": (forces.axial, "kN"), "l": (length, "m"), "t": (thickness, "m")}
    # A diagonal crack crosses the pier's middle.
    diagonal = strength.diagonal_resistance(axial[..., 1:2], length, thickness, pier.box.height, strengths.diagonal)
    return [
        Comparison(
            rules.BENDING,
            moment,
            strength.ultimate_moment(axial, length, thickness, strengths.compression),
            section | {"f_d": (strengths.compression / MPA, "MPa")},
        ),
        Comparison(
            rules.SLIDING,
            shear,
            strength.sliding_resistance(axial, compressed * thickness, strengths),
            section | {"M": (moment, "kNm"), "l'": (compressed, "m"), "f_vd0": (strengths.cohesion / MPA, "MPa")},
        ),
        Comparison(
            rules.DIAGONAL,
            shear * [0, 1, 0],
            diagonal,
            section | {"h": (pier.box.height, "m"), "τ_0d": (strengths.diagonal / MPA, "MPa")},
        ),
    ]


def hanging(pier: Pier, thickness: float, axial: Floats, weight: float) -> Comparison:
    """The model must not hang a floor on masonry. Tension at one end alone is only the wall arching.

    It is put as a check of uplift, the pull on the pier against the `weight` of the wall over it: N by itself is the
    small difference of the two, and has their whole error.
    """
    area = pier.length * thickness
    inputs: Inputs = {"N": (axial, "kN"), "W": (weight, "kN"), "A": (area, "m²")}
    return Comparison(rules.TENSION, np.maximum(weight - axial, 0) * [0, 1, 0], weight + _NO_TENSION * area, inputs)


def slenderness(pier: Pier, thickness: float) -> Comparison:
    inputs = {"h": (pier.free_height, "m"), "ρ": (pier.effective_height / pier.free_height, ""), "t": (thickness, "m")}
    return Comparison(rules.SLENDERNESS, pier.effective_height / thickness, strength.MAX_SLENDERNESS, inputs)


def eccentric_compression(
    pier: Pier, thickness: float, strengths: Strengths, forces: Forces, loads: Eccentricities
) -> list[Comparison]:
    """The method for walls hinged at their floors. A wall past the table's slenderness has already failed."""
    ratio = min(pier.effective_height / thickness, strength.MAX_SLENDERNESS)
    tolerance = pier.span.height / 200
    at_ends = np.abs(loads.top)[:, None] + tolerance
    # The shell model also holds what reaches the wall from elsewhere, such as the thrust of a roof.
    section = 1 if pier.span.held_by else 0
    direct = np.abs(loads.pressure) * pier.tributary * _moment_arm(pier)
    moment = np.maximum(direct, np.abs(forces.lateral_moment[:, section]))[:, None]
    lateral = moment / np.maximum(forces.axial[:, section, None], _UNLOADED * pier.length * thickness)
    bent = np.maximum(at_ends / 2 + lateral, tolerance)
    eccentricity = np.hstack([np.full_like(bent, tolerance), at_ends / 2, at_ends])
    eccentricity[:, section] = bent[:, 0]
    eccentricity = np.maximum(eccentricity, tolerance)
    limit = min(strength.MAX_ECCENTRICITY, strength.reduction_row(ratio)[0][-1] / 6) * thickness
    m = 6 * np.minimum(eccentricity, limit) / thickness
    factor = strength.reduction_factor(ratio, m - 1e-12)
    # Loads even out over a length equal to the storey's height.
    at_end = forces.axial + 6 * np.abs(loads.in_plane) / pier.length * max(1 - pier.span.height / pier.length, 0)
    shape: Inputs = {"λ": (ratio, ""), "t": (thickness, "m"), "l": (pier.length, "m")}
    terms: Inputs = {"e_s": (loads.top[:, None] / MM, "mm"), "e_a": (tolerance / MM, "mm"), "M_v": (moment, "kNm")}
    return [
        Comparison(rules.ECCENTRICITY, eccentricity / MM, limit / MM, shape | terms | {"N": (forces.axial, "kN")}),
        Comparison(
            rules.COMPRESSION,
            at_end,
            factor * strengths.compression * pier.length * thickness,
            shape
            | {"N": (forces.axial, "kN"), "m": (m, ""), "Φ": (factor, ""), "f_d": (strengths.compression / MPA, "MPa")},
        ),
    ]


def out_of_plane(
    pier: Pier, thickness: float, strengths: Strengths, axial: Floats, weight: float, acceleration: float
) -> Comparison:
    """Under the wall's own inertia. `weight` is per area of its face, and `axial` is (combinations, sections)."""
    section = slice(1, 2) if pier.span.held_by else slice(0, 1)
    moment = acceleration * weight * pier.solid_width * _moment_arm(pier)
    return Comparison(
        rules.OUT_OF_PLANE,
        moment,
        strength.ultimate_moment(axial[:, section], thickness, pier.length, strengths.compression),
        {
            "S_a/q_a": (acceleration, "g"),
            "h_0": (pier.free_height, "m"),
            "N": (axial[:, section], "kN"),
            "l": (pier.length, "m"),
            "t": (thickness, "m"),
            "f_d": (strengths.compression / MPA, "MPa"),
        },
    )


def _moment_arm(pier: Pier) -> float:
    """The greatest moment under a unit load per metre of height.

    Cross walls under 6 m apart are hinges too (§4.5.6.2): upright and level strips share the load by their deflection.
    """
    height = pier.span.height
    moment = height**2 / (8 if pier.span.held_by else 2)
    if pier.cross_walls is None or pier.cross_walls >= 6:
        return moment
    return moment * pier.cross_walls**4 / (pier.cross_walls**4 + pier.free_height**4)
