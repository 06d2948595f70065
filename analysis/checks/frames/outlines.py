"""Geometric properties of any cross-section, in its y and z."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon, affinity

from analysis.model.arrays import Floats
from analysis.model.roots import root_between

_SAME_INERTIA = 0.01
_ALIGNED = np.radians(1.0)


@dataclass(frozen=True)
class Moments:
    area: float
    centroid: tuple[float, float]
    Iy: float
    Iz: float
    Iyz: float


def edges(outline: shapely.Geometry) -> Floats:
    """(edges, 4): y and z of each start and end, with the material on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    return np.vstack([np.hstack([points[:-1], points[1:]]) for points in map(shapely.get_coordinates, rings)])


def moments(outline: shapely.Geometry) -> Moments:
    centre = (outline.centroid.x, outline.centroid.y)
    y0, z0, y1, z1 = (edges(outline) - np.tile(centre, 2)).T
    twice = y0 * z1 - y1 * z0
    sums = (2 * (z0**2 + z0 * z1 + z1**2), 2 * (y0**2 + y0 * y1 + y1**2), y0 * z1 + 2 * (y0 * z0 + y1 * z1) + y1 * z0)
    return Moments(outline.area, centre, *(float(twice @ terms / 24) for terms in sums))


def principal_angle(outline: Polygon) -> float:
    """From y to the major axis, anticlockwise. Zero where all axes are alike."""
    own = moments(outline)
    if np.hypot(own.Iy - own.Iz, 2 * own.Iyz) < _SAME_INERTIA * (own.Iy + own.Iz):
        return 0.0
    angle = float(np.arctan2(-2 * own.Iyz, own.Iy - own.Iz) / 2)
    square = round(angle / (np.pi / 2)) * np.pi / 2
    return square if abs(angle - square) < _ALIGNED else angle


def in_axes(outline: Polygon, angle: float) -> Polygon:
    """As seen from centroidal axes that are turned by the angle."""
    centred = affinity.translate(outline, -outline.centroid.x, -outline.centroid.y)
    return affinity.rotate(centred, -angle, origin=(0, 0), use_radians=True)


def corners(outline: shapely.Geometry) -> Floats:
    """(points, 2): where a linear stress may peak."""
    return shapely.get_coordinates(outline.convex_hull)[:-1]


def elastic_moduli(outline: shapely.Geometry) -> tuple[float, float]:
    """The least Wel about y and about z."""
    own = moments(outline)
    reach = np.abs(corners(outline) - own.centroid).max(axis=0)
    return own.Iy / reach[1], own.Iz / reach[0]


def plastic_bending(outline: Polygon) -> tuple[float, float]:
    """Wpl about y, and the z of the axis that halves the area."""
    y0, z0, y1, z1 = outline.bounds

    def above(level: float) -> shapely.Geometry:
        return outline.intersection(shapely.box(y0 - 1, level, y1 + 1, z1 + 1))

    level = root_between(lambda level: above(level).area - outline.area / 2, z0, z1, tolerance=1e-8)
    return outline.area * (above(level).centroid.y - outline.centroid.y), level


def peak_shear_area(outline: Polygon) -> float:
    """The shear along z over the greatest stress that it makes, after Jourawski: two thirds of a rectangle."""
    y0, z0, y1, z1 = outline.bounds
    own = moments(outline)
    levels = np.append(np.linspace(z0, z1, 12)[1:-1], own.centroid[1])
    caps = shapely.intersection(outline, shapely.box(y0 - 1, levels, y1 + 1, z1 + 1))
    first_moments = shapely.area(caps) * (shapely.get_y(shapely.centroid(caps)) - own.centroid[1])
    cuts = shapely.linestrings([[(y0 - 1, level), (y1 + 1, level)] for level in levels])
    widths = shapely.length(shapely.intersection(outline, cuts))
    # The hairline that joins the pieces of a built-up section stands for battens or bolts, and is no web.
    solid = widths > 5e-4
    return float((own.Iy * widths / first_moments)[solid].min(initial=own.area))


def wagner_integral(outline: Polygon) -> float:
    """∫z(y² + z²)dA, which is zero for a section that is symmetric about y."""
    y0, z0, y1, z1 = edges(outline).T
    points, weights = np.polynomial.legendre.leggauss(3)
    share = (points[:, None] + 1) / 2
    y, z = y0 + share * (y1 - y0), z0 + share * (z1 - z0)
    return float(weights / 2 @ (z * y**3 / 3 + z**3 * y) @ (z1 - z0))


def rectangle_torsion(one: float, other: float) -> tuple[float, float]:
    """Saint-Venant's torsion constant, and the torque over the greatest stress."""
    short, long = sorted((one, other))
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12)), long * short**2 / (3 + 1.8 * ratio)
