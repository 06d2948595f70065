"""The seismic moment that a section of masonry can take, by the two rules of the 1998 method."""

import numpy as np

from analysis.checks.masonry.strength import MAX_SLENDERNESS, reduction_row


def moment_1981(axial: float, depth: float, width: float, shear: float, compression: float) -> float:
    """N/A ± M/W stays between −τk and σk. The wall bends across `depth`."""
    stress = axial / (depth * width)
    return max(min(stress + shear, compression - stress), 0.0) * width * depth**2 / 6


def seismic_eccentricity(
    axial: float, depth: float, width: float, height: float, compression: float, static: float = 0.0
) -> float:
    """What D.M. 20/11/1987 leaves of the eccentricity at which Φ = N/(σk·A). `height` is the free one."""
    steps, factors = reduction_row(height / depth)
    needed = axial / (compression * depth * width)
    if height / depth > MAX_SLENDERNESS or not 0 < needed <= factors[0]:
        return 0.0
    m = float(np.interp(needed, factors[::-1], steps[::-1]))
    return max(m * depth / 6 - (abs(static) + height / 200) / 2, 0.0)


def span_moment(load: float, height: float) -> float:
    """Of a wall between two floors that hold it, under a load per metre of height."""
    return load * height**2 / 10
