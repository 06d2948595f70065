"""Earth pressure on an upright smooth wall under level ground, and the loads of a road. Angles are radians."""

import numpy as np
from numpy.typing import ArrayLike

from analysis.actions.tables import NTC
from analysis.model.arrays import Floats

ROAD = NTC["road"]


def at_rest(friction_angle: ArrayLike) -> Floats:
    """K0, after Jaky."""
    return 1 - np.sin(friction_angle)


def active(friction_angle: ArrayLike, kh: float = 0.0, kv: float = 0.0) -> Floats:
    """(1 + kv)·K after Mononobe and Okabe, which with no earthquake is Rankine's Ka."""
    angle, tilt = np.asarray(friction_angle), np.arctan(kh / (1 + kv))
    root = np.sqrt(np.sin(angle) * np.sin(angle - tilt).clip(0) / np.cos(tilt))
    return (1 + kv) * np.cos(angle - tilt) ** 2 / (np.cos(tilt) * (1 + root)) ** 2


def wood_increment(pga: float, unit_weight: float, height: float) -> float:
    """The seismic thrust per metre on a wall that cannot yield."""
    return pga * unit_weight * height**2


def mononobe_okabe_increment(pga: float, unit_weight: float, height: float, friction_angle: float) -> float:
    """The same on a wall that can, at the SLV: [7.11.6] and [7.11.7]."""
    kh = NTC["retaining_wall"]["beta"] * pga
    worst = max(float(active(friction_angle, kh, sense * kh / 2)) for sense in (1, -1))
    return (worst - float(active(friction_angle))) * unit_weight * height**2 / 2


def westergaard(pga: float, unit_weight: float, height: ArrayLike, depths: ArrayLike) -> Floats:
    """The pressure of a shaken liquid on a rigid wall."""
    return 7 / 8 * pga * unit_weight * np.sqrt(np.multiply(height, depths))


def tandem_footprint(depth: ArrayLike) -> tuple[Floats, Floats]:
    """Along and across the lane, spread at 45° (§5.1.3.3.6) but never into the next lane."""
    along, across = (side + 2 * np.asarray(depth) for side in ROAD["tandem"])
    return along, np.minimum(across, ROAD["lane"])


def tandem_pressure(depth: ArrayLike, lane: int = 0) -> Floats:
    along, across = tandem_footprint(depth)
    return 2 * ROAD["axles"][lane] / (along * across)


def braking_force(length: float) -> float:
    """q3 [5.1.4]."""
    return float(np.clip(0.6 * 2 * ROAD["axles"][0] + 0.1 * ROAD["spread"] * ROAD["lane"] * length, 180, 900))
