"""The checks of a spandrel as a coupling beam (§7.8.2.2.4). Its lintel carries the weight over the opening."""

import numpy as np

from analysis.checks.masonry import rules, strength
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import Strengths
from analysis.model.arrays import MPA, Floats

RING_BEAM = 8e-4 * 450 * MPA / 1.15
"""The tension in the least ring beam of a new building, 8 cm² of B450 (§7.8.6.1)."""
_ALONG_COURSES = 0.5
"""fh over f."""


def coupling(spandrel: Box, thickness: float, strengths: Strengths, shear: Floats, tie: float) -> list[Comparison]:
    """With no tie, only the interlocking of the courses bends: the cohesion of [C8.7.1.15], without its friction."""
    shear, depth = np.abs(shear)[..., None], spandrel.height
    shape = {"h": (depth, "m"), "l": (spandrel.width, "m"), "t": (thickness, "m")}
    cohesion = {"f_vd0": (strengths.cohesion / MPA, "MPa")}
    horizontal = _ALONG_COURSES * strengths.compression
    tied = strength.spandrel_moment(tie, depth, thickness, horizontal)
    untied = strengths.cohesion * thickness * depth**2 / 6
    moment = shear * spandrel.width / 2
    return [
        Comparison(rules.SPANDREL_SHEAR, shear, depth * thickness * strengths.cohesion, shape | cohesion),
        Comparison(rules.SPANDREL_BENDING, moment, tied, shape | {"f_hd": (horizontal / MPA, "MPa"), "T": (tie, "kN")})
        if tied > untied
        else Comparison(rules.UNTIED_SPANDREL, moment, untied, shape | cohesion),
    ]
