"""Bars meet at a point, where their axes come closest, or along a line when they lie side by side."""

import numpy as np

from analysis.model.arrays import Floats
from mesher.contacts.touch import GRAZE, TOLERANCE, Touch
from mesher.planar import Interval, cross
from mesher.prisms import BarShape

PARALLEL = 0.12
_FIRST, _SECOND = np.divmod(np.arange(9), 3)


def bar_to_bar(first: BarShape, second: BarShape, reach: float) -> list[Touch]:
    if not _boxes_touch(first, second, reach):
        return []
    sine = float(np.linalg.norm(cross(first.axis, second.axis)))
    if sine < PARALLEL:
        return [_in_line(first, second)]
    cosine, apart = first.axis @ second.axis, second.frame.origin - first.frame.origin
    one, two = apart @ first.axis, apart @ second.axis
    overrun = 2 * max(first.depth, second.depth) + reach
    station = float(np.clip((one - cosine * two) / sine**2, -overrun, first.length + overrun))
    other_station = float(np.clip(cosine * station - two, -overrun, second.length + overrun))
    station = float(np.clip(one + cosine * other_station, -overrun, first.length + overrun))
    points = first.frame.origin + station * first.axis, second.frame.origin + other_station * second.axis
    ranks = _carrying_rank(first, station, points[0]), _carrying_rank(second, other_station, points[1])
    point = (points[0] + points[1]) / 2 if ranks[0] == ranks[1] else points[ranks[1] > ranks[0]]
    return [Touch.at(point, (_seat(first, station, second, sine), _seat(second, other_station, first, sine)))]


def _boxes_touch(first: BarShape, second: BarShape, reach: float) -> bool:
    """By the separating axis theorem."""
    skew = np.cross(first.frame.axes[_FIRST], second.frame.axes[_SECOND])
    sizes = np.linalg.norm(skew, axis=1)
    axes = np.concatenate([first.frame.axes, second.frame.axes, skew[sizes > 0.05] / sizes[sizes > 0.05, None]])
    one, two = first.corners @ axes.T, second.corners @ axes.T
    gaps = np.maximum(one.min(axis=0) - two.max(axis=0), two.min(axis=0) - one.max(axis=0))
    if gaps.max() > reach:
        return False
    apart = axes[:6][gaps[:6] > -GRAZE / 4]
    return reach > TOLERANCE or not np.any(np.abs(apart @ apart.T) < 0.1)


def _in_line(first: BarShape, second: BarShape) -> Touch:
    along = np.sort(first.frame.to_local(second.ends)[:, 0])
    low, high = max(along[0], 0.0), min(along[1], first.length)
    line = first.frame.origin + np.outer([low, high], first.axis)
    if high - low < 1.5 * max(first.depth, second.depth):
        line[:] = line.mean(axis=0)
    own, other = (np.sort(bar.frame.to_local(line)[:, 0]) for bar in (first, second))
    return Touch(line, ((own[0], own[1]), (other[0], other[1])))


def _carrying_rank(bar: BarShape, station: float, point: Floats) -> tuple[bool, bool, float]:
    """The joint lies on the bar that carries the other: a column, else one that runs through, else the lower."""
    return bar.is_upright, bool(bar.depth < station < bar.length - bar.depth), -round(float(point[2]), 3)


def _seat(bar: BarShape, station: float, other: BarShape, sine: float) -> Interval:
    y0, z0, y1, z1 = other.section.bounds
    spread = np.array([(y0, z0), (y0, z1), (y1, z0), (y1, z1)]) @ other.frame.axes[1:] @ bar.axis / sine**2
    spread = spread.clip(-other.depth, other.depth)
    return float(station + spread.min()), float(station + spread.max())
