"""Small operations on plane figures, intervals and frames."""

import math

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.structure import Frame

Interval = tuple[float, float]
GRID = 1e-5
"""Outlines are rounded to this, so that a moved or rescaled model gives the same figures."""
_ALLOWANCE = 0.0123
"""Keeps round lengths from gaining a division by a rounding error."""


def unit(vector: Floats) -> Floats:
    return vector / math.sqrt(vector @ vector)


def cross(a: Floats, b: Floats) -> Floats:
    """For two single vectors, many times quicker than numpy's."""
    (x0, y0, z0), (x1, y1, z1) = a.tolist(), b.tolist()
    return np.array([y0 * z1 - z0 * y1, z0 * x1 - x0 * z1, x0 * y1 - y0 * x1])


def across(direction: Floats) -> Floats:
    """Two unit vectors that complete a right-handed triad after the direction."""
    first = unit(cross(np.eye(3)[np.argmin(np.abs(direction))], direction))
    return np.array([first, cross(direction, first)])


def hull(points: Floats) -> BaseGeometry:
    # A line through them is one object to make, and points are one each.
    return shapely.convex_hull(shapely.linestrings(points) if len(points) > 1 else shapely.multipoints(points))


def polygons(figure: BaseGeometry, min_area: float = 0.0) -> list[Polygon]:
    parts = [figure] if isinstance(figure, Polygon) else shapely.get_parts(shapely.get_parts(figure))
    return [part for part in parts if isinstance(part, Polygon) and part.area > min_area]


def segments(figure: BaseGeometry) -> Floats:
    """(n, 2, 2): the straight pieces of a figure's lines."""
    parts = [figure] if isinstance(figure, LineString) else shapely.get_parts(shapely.get_parts(figure))
    points, line = shapely.get_coordinates([part for part in parts if isinstance(part, LineString)], return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]


def lengths(pieces: Floats) -> Floats:
    return np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1)


def grown(figure: BaseGeometry, distance: float) -> BaseGeometry:
    # GEOS divides by zero, harmlessly, where an edge doubles back.
    with np.errstate(divide="ignore", invalid="ignore"):
        return figure.buffer(distance, join_style="mitre", mitre_limit=2.0, cap_style="square")


def reframed(figure: BaseGeometry, source: Frame, target: Frame) -> BaseGeometry:
    """A figure in one frame's x and y, projected on another's."""
    return shapely.transform(figure, lambda points: target.to_local(source.to_world(points))[:, :2])


def nearest_in(figure: BaseGeometry, points: Floats) -> Floats:
    nearest = points.copy()
    outside = ~shapely.intersects_xy(figure, points[:, 0], points[:, 1])
    if outside.any():
        links = shapely.shortest_line(figure, shapely.points(points[outside]))
        nearest[outside] = shapely.get_coordinates(links)[::2]
    return nearest


def main_direction(pieces: Floats) -> float:
    """The angle, from 0 to π/2, that most of the segments' length lies along or square to."""
    steps = pieces[:, 1] - pieces[:, 0]
    angles = np.arctan2(steps[:, 1], steps[:, 0]) % (np.pi / 2)
    weights = lengths(pieces)
    longest = np.argsort(-weights)[:50]
    agreement = (np.cos(4 * (angles[longest, None] - angles)) > np.cos(0.01)) @ weights
    return float(angles[longest[np.argmax(agreement.round(4))]])


def shadows(figure: BaseGeometry, direction: Floats) -> list[Interval]:
    """What a figure's polygons cover along a direction."""
    along = [shapely.get_coordinates(polygon.exterior) @ direction for polygon in polygons(figure)]
    return merged([(float(values.min()), float(values.max())) for values in along])


def merged(intervals: list[Interval]) -> list[Interval]:
    result: list[Interval] = []
    for start, end in sorted(intervals):
        if result and start <= result[-1][1] + GRID:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def common(first: list[Interval], second: list[Interval]) -> list[Interval]:
    pairs = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second)
    return [(start, end) for start, end in pairs if end > start]


def grid_points(figure: BaseGeometry, spacing: float) -> Floats:
    """The centres, inside a figure, of an even grid over its bounds; at least one point."""
    x0, y0, x1, y1 = figure.bounds
    x, y = np.meshgrid(cell_centres(x0, x1, spacing), cell_centres(y0, y1, spacing))
    inside = shapely.intersects_xy(figure, x, y)
    if not inside.any():
        return shapely.get_coordinates(figure.representative_point())
    return np.column_stack([x[inside], y[inside]])


def cell_centres(start: float, end: float, spacing: float) -> Floats:
    count = max(math.ceil((end - start) / spacing - _ALLOWANCE), 1)
    return start + (np.arange(count) + 0.5) * (end - start) / count


def divisions(length: Floats, size: float) -> np.ndarray:
    return np.maximum(np.ceil(length / size - _ALLOWANCE), 1).astype(np.int64)
