"""Punching and cracking of concrete

European Concrete Platform, "Worked Examples to Eurocode 2", 3.4.10, and the verification cases of the XC program
(ec2/test_ec2_punching_shear_01.py and ec2/crack_control/test_crack_control_01.py). They take αcc = 1.
"""

import numpy as np
import shapely

from analysis.checks.concrete import cracks
from analysis.checks.concrete.materials import Concrete, Steel, bar_area
from analysis.checks.concrete.plates import punching
from analysis.checks.concrete.plates.perimeters import Spot

C30 = Concrete(30e3, alpha_cc=1.0)


def test_punching_at_an_inner_column(compare):
    length = (
        Spot(shapely.box(-5, -5, 5, 5), shapely.box(-0.2, -0.2, 0.2, 0.2), np.zeros((1, 4))).perimeter(0.5, 0.25).length
    )
    compare("Inner column: u1", 1e3 * length, 4741, rel=0.001, unit="mm")
    compare("Inner column: vEd", punching.INNER * 1204.8 / (length * 0.25) / 1e3, 1.17, within=0.005, unit="MPa")
    compare(
        "Inner column: vRd,c",
        punching.strength(C30, 0.25, np.sqrt(0.0085 * 0.0048)) / 1e3,
        0.61,
        within=0.005,
        unit="MPa",
    )
    note = "With the example's factor 0.5; Portante takes the amended 0.4."
    compare(
        "Inner column: vRd,max", punching.crushing_strength(C30, 0.5) / 1e3, 5.28, within=0.005, unit="MPa", note=note
    )


def test_punching_where_the_least_strength_governs(compare):
    strength = punching.strength(C30, 0.345, 754e-6 / np.sqrt(0.35 * 0.34))
    compare("vmin governs: utilisation at u1", 409 / strength, 0.91267, rel=0.001)
    compare("vmin governs: utilisation at u0", 1623 / punching.crushing_strength(C30), 0.38423, rel=0.001)


def test_crack_width(compare):
    concrete, steel = Concrete(25e3), Steel(500e3, 0.01, 200e6)

    def spacing_and_strain(height):
        ratio = 3 * bar_area(0.016) / (0.4 * height)
        return 1e3 * cracks.crack_spacing(0.035, 0.016, ratio), cracks.mean_strain(concrete, steel, 175.74e3, ratio)

    spacing, strain = spacing_and_strain(0.086)
    compare("sr,max with the example's hc,eff of 86 mm", spacing, 274.12, rel=0.001, unit="mm")
    compare("εsm − εcm", 1e3 * strain, 0.5535, rel=0.005, unit="‰")
    compare("wk", spacing * strain, 0.1517, rel=0.005, unit="mm")
    spacing, strain = spacing_and_strain(cracks.effective_height(0.3, 0.043, 0.3 - 0.0599))
    compare("wk with the code's hc,eff of 80 mm", spacing * strain, 0.1517, rel=0.01, unit="mm")
