"""The ground under the Segrate tank

Città metropolitana di Milano, S.P. 103 Tratta B, "Relazione di calcolo vasche 03-04" (2015). Its subgrade modulus
after Bowles, with a soil modulus back-calculated from it, and its limit pressures after Brinch-Hansen.
"""

import numpy as np
import pytest

from analysis.checks.ground.bearing import design_angle, drained_limit
from analysis.checks.ground.elasticity import steinbrenner, subgrade_moduli
from analysis.model.soil import Soil, Stratum


def test_subgrade_modulus(compare):
    """I2 is printed with two digits, and compared to the last of them."""
    for place, depth, printed in (("centre", 10, (0.536, 0.019)), ("corner", 5, (0.465, 0.036))):
        first, second = steinbrenner(36.5 / 30.5, depth)
        compare(f"I1, {place}", first, printed[0], rel=0.005)
        compare(f"I2, {place}", second, printed[1], within=0.0005)
    moduli = subgrade_moduli(Soil(0.0, (Stratum(unit_weight=20, modulus=30_200),)), 0.0, 30.5, 36.5, depth_factor=0.78)
    for place, ours, theirs in zip(("centre", "corner", "weighted"), moduli, (1274, 2875, 1594), strict=True):
        compare(f"ks, {place}", ours, theirs, rel=0.005, unit="kN/m³")


@pytest.mark.parametrize(
    ("M", "N", "H", "limit"),
    [(73.652, 1156.714, 1.002, 4062), (424.872, 1000.732, 57.530, 3406), (12.348, 601.296, 14.728, 3838)],
)
def test_limit_pressure(compare, M, N, H, limit):
    angle = design_angle(np.radians(35), 1.25)
    ours = drained_limit(
        (28.76 - 2 * M / N, 36.5), N, H, friction_angle=angle, unit_weight=11, overburden=8.8, depth=0.8
    )
    compare(f"q_lim, M = {M:.0f} kNm/m", ours, limit, rel=0.005, unit="kPa")
