"""The structure seen from above: its own axes, and the outlines of its parts."""

from collections.abc import Sequence

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.materials import Family
from analysis.model.structure import Bar, Part, Plate, Use


def principal_axes(parts: Sequence[Part]) -> Floats:
    """The x and y that most walls and beams follow, within 45° of the model's, and z: rows of a rotation."""
    runs = np.vstack([np.zeros((0, 2)), *(_runs(part) for part in parts)])
    lengths, turns = np.linalg.norm(runs, axis=1), np.exp(4j * np.arctan2(runs[:, 1], runs[:, 0]))
    degrees = np.round(np.degrees(np.angle(turns)) / 4).astype(int) % 90
    commonest = degrees == np.argmax(np.bincount(degrees, lengths, 90))
    angle = round(float(np.angle((lengths * turns)[commonest].sum())) / 4, 6)
    return np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


def corners(part: Part) -> Floats:
    """Of a plate's outline, or the ends of a bar."""
    return part.ends if isinstance(part, Bar) else part.frame.to_world(np.array(part.outline.exterior.coords))


def footprint(part: Part, axes: Floats) -> shapely.Geometry:
    """In the building's axes: a polygon, or the line or the point that an upright part stands on."""
    points = corners(part) @ axes[:2].T
    if isinstance(part, Plate) and abs(part.normal[2]) > 0.1:
        return shapely.Polygon(points).buffer(0)
    return shapely.MultiPoint(points).convex_hull


def main_family(parts: Sequence[Part]) -> Family:
    """The material of most of what holds the building up, by axial stiffness."""
    upright = [part for part in parts if part.use in (Use.WALL, Use.COLUMN)] or parts
    totals = dict.fromkeys(Family, 0.0)
    for part in upright:
        totals[part.material.family] += part.volume * part.material.elastic_modulus
    return max(totals, key=totals.__getitem__)


def _runs(part: Part) -> Floats:
    return np.diff(corners(part), axis=0)[:, :2]
