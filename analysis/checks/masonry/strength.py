"""The resistance of a rectangle of unreinforced masonry. Compression is positive, and tension resists nothing."""

import numpy as np

from analysis.checks.masonry.properties import TABLES, Strengths
from analysis.model.arrays import Floats

Values = Floats | float

MAX_SLENDERNESS = 20.0
"""§4.5.4."""
MAX_ECCENTRICITY = 0.33
"""Of the thickness, [4.5.11]."""
_TINY = 1e-9


def reduction_row(slenderness: float) -> tuple[Floats, Floats]:
    """m and Φ of Tab. 4.5.III at one slenderness, as far as the table goes. It may not be extrapolated."""
    table = TABLES["reduction"]
    upper = int(np.clip(np.searchsorted(table["slenderness"], slenderness - _TINY), 1, len(table["rows"]) - 1))
    low, high = table["slenderness"][upper - 1 : upper + 1]
    share, count = (slenderness - low) / (high - low), len(table["rows"][upper])
    factors = (1 - share) * np.array(table["rows"][upper - 1][:count]) + share * np.array(table["rows"][upper])
    return np.array(table["eccentricity"][:count]), factors * (slenderness <= MAX_SLENDERNESS + _TINY)


def reduction_factor(slenderness: float, m: Values) -> Floats:
    """Φ of [4.5.4], and zero outside the table."""
    return np.asarray(np.interp(m, *reduction_row(slenderness), right=0.0))


def lateral_restraint(height: float, spacing: float) -> float:
    """ρ of Tab. 4.5.IV, for a wall without openings between two cross walls."""
    ratio = height / spacing
    return 1 / (1 + ratio**2) if ratio > 1 else min(1.5 - ratio, 1.0)


def ultimate_moment(axial: Values, depth: float, width: float, compression: float) -> Floats:
    """Mu of [7.8.2], for bending across `depth`."""
    axial = np.maximum(axial, 0)
    return np.maximum(axial * depth / 2 * (1 - axial / (0.85 * compression * depth * width)), 0)


def compressed_length(axial: Values, moment: Values, length: float) -> Floats:
    """l' of §7.8.2.2.2, under a linear diagram without tension."""
    eccentricity = np.abs(moment) / np.maximum(axial, _TINY)
    return np.clip(3 * (length / 2 - eccentricity), 0, length) * (np.asarray(axial) > 0)


def sliding_resistance(axial: Values, compressed_area: Values, strengths: Strengths) -> Floats:
    """Vt of [7.8.3], with fvk = fvk0 + 0.4 σn up to its limit (§11.10.3.3)."""
    free = strengths.cohesion * compressed_area + strengths.friction * np.maximum(axial, 0)
    return np.minimum(free, strengths.sliding_limit * compressed_area)


def diagonal_resistance(axial: Values, length: float, thickness: float, height: float, shear: float) -> Floats:
    """Vt of [C8.7.1.16]."""
    area, tension = length * thickness, 1.5 * shear
    return area * tension / np.clip(height / length, 1, 1.5) * np.sqrt(np.maximum(1 + axial / area / tension, 0))


def spandrel_moment(tie: float, depth: float, thickness: float, horizontal: float) -> float:
    """Mu of [7.8.5], from the tension that a tie or ring beam can carry and the design strength along the courses."""
    thrust = min(tie, 0.4 * horizontal * depth * thickness)
    return float(ultimate_moment(thrust, depth, thickness, horizontal))


def bearing_enhancement(edge: float, height: float, loaded: float, effective: float) -> float:
    """β of EN 1996-1-1 (6.11) for solid units, `edge` away from the wall's end and `height` above its base."""
    beta = (1 + 0.3 * edge / height) * (1.5 - 1.1 * min(loaded / effective, 0.45))
    return float(np.clip(beta, 1.0, min(1.25 + edge / (2 * height), 1.5)))


def wall_acceleration(pga: float, level: float, height: float) -> float:
    """Sa/qa of §7.8.1.5.2 in g, for a wall whose centre is at `level` in a building of this height."""
    return pga * max(1.5 * (1 + level / height) - 0.5, 1.0) / 3
