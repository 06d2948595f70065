"""The stiffness of plates and bars."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.materials import Family
from analysis.model.mesh import BeamSection, ShellSection
from analysis.model.structure import Bar, Plate, Ribs, Use

CROSS_RIBS = 0.05
"""The least bending stiffness across a one-way floor, as a share of that along it."""
CRACKED_TORSION = 0.1
"""What a concrete beam keeps of its torsional stiffness, so that it draws only the torque that it must."""
_STRIPS = 200


def shell_section(plate: Plate) -> ShellSection:
    section = _as_made(plate)
    if not plate.overlay:
        return section
    return replace(section, membrane=section.membrane + ShellSection.isotropic(plate.overlay, 0.2, 1.0).membrane)


def _as_made(plate: Plate) -> ShellSection:
    material, thickness = plate.material, plate.thickness
    if plate.ribs:
        return _ribbed(plate, plate.ribs)
    if material.family is not Family.TIMBER:
        return ShellSection.isotropic(material.elastic_modulus, material.poisson, thickness)
    # The grain is not known: half the layers are taken to run each way.
    moduli = np.diag([material.elastic_modulus / 2, material.elastic_modulus / 2, material.shear_modulus])
    shear = material.shear_modulus * thickness / 4 * np.eye(2)
    return ShellSection(thickness, moduli * thickness, moduli * thickness**3 / 12, shear)


def _ribbed(plate: Plate, ribs: Ribs) -> ShellSection:
    modulus, shear_modulus = plate.material.elastic_modulus, plate.material.shear_modulus
    share, topping, web = ribs.width / ribs.spacing, ribs.topping, plate.thickness - ribs.topping
    area = topping + share * web
    inertia = (topping**3 + share * web**3) / 12
    if plate.material.family is Family.CONCRETE:
        inertia += topping * share * web / area * (plate.thickness / 2) ** 2
    across = max(topping**3 / 12, CROSS_RIBS * inertia)
    twisting = topping**3 / 12 + _rectangle_torsion(ribs.width, web) / ribs.spacing / 4
    membrane = np.diag([modulus * area, modulus * topping, shear_modulus * topping])
    bending = np.diag([modulus * inertia, modulus * across, shear_modulus * twisting])
    shear = 5 / 6 * shear_modulus * np.diag([share * plate.thickness, max(topping, share * plate.thickness / 2)])
    return ShellSection(plate.thickness, membrane, bending, shear)


def beam_section(bar: Bar) -> BeamSection:
    outline = shapely.transform(bar.section, lambda points: points.round(6))
    section = BeamSection(bar.material.elastic_modulus, bar.material.shear_modulus, *_properties(outline))
    if bar.use is Use.BEAM and bar.material.family is Family.CONCRETE:
        return replace(section, torsion_constant=CRACKED_TORSION * section.torsion_constant)
    return section


@lru_cache(maxsize=1024)
def _properties(section: Polygon) -> tuple[float, ...]:
    section = shapely.orient_polygons(section)
    edges = np.concatenate([_edges(ring) for ring in (section.exterior, *section.interiors)])
    y0, z0, y1, z1 = edges.T
    twice = y0 * z1 - y1 * z0
    inertia_y = twice @ (z0**2 + z0 * z1 + z1**2) / 12
    inertia_z = twice @ (y0**2 + y0 * y1 + y1**2) / 12
    product = twice @ (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0) / 24
    shear_y, shear_z = _shear_area(z0, y0, z1, y1, section.area), _shear_area(y0, z0, y1, z1, section.area)
    torsion = _torsion_constant(section, inertia_y, inertia_z)
    return tuple(map(float, (section.area, inertia_y, inertia_z, torsion, shear_y, shear_z, product)))


def _edges(ring: shapely.LinearRing) -> np.ndarray:
    points = shapely.get_coordinates(ring)
    return np.hstack([points[:-1], points[1:]])


def _shear_area(u0: np.ndarray, v0: np.ndarray, u1: np.ndarray, v1: np.ndarray, area: float) -> float:
    """For shear along v, from the energy of Jourawski's stresses: 5/6 of a rectangle, about the web of an I."""
    step = np.ptp(v0) / _STRIPS
    levels = (v0.min() + step * (np.arange(_STRIPS) + 0.5))[:, None]
    crossing = (v1 > levels).astype(float) - (v0 > levels)
    widths = np.abs(np.sum(crossing * (u0 + (u1 - u0) * (levels - v0) / np.where(v1 == v0, 1, v1 - v0)), axis=1))
    arms = levels[:, 0] - np.average(levels[:, 0], weights=widths)
    first_moments = (np.cumsum(widths * arms) - widths * arms / 2) * step
    flexibility = np.sum(first_moments**2 / np.maximum(widths, 1e-6)) * step / (widths @ arms**2 * step) ** 2
    return float(np.clip(1 / flexibility, 0.15 * area, area))


def _torsion_constant(section: Polygon, inertia_y: float, inertia_z: float) -> float:
    y0, z0, y1, z1 = section.bounds
    area, polar = section.area, inertia_y + inertia_z
    if section.interiors:
        enclosed = Polygon(section.exterior).area - area / 2
        # Bredt's formula for a closed tube.
        return float(min(4 * enclosed**2 * area / (section.length / 2) ** 2, polar))
    if area > 0.98 * (y1 - y0) * (z1 - z0):
        return _rectangle_torsion(y1 - y0, z1 - z0)
    half = section.length / 2
    if area < 0.8 * section.convex_hull.area and half**2 > 4 * area:
        # An open profile twists like the one long rectangle of the same area and perimeter.
        thickness = (half - np.sqrt(half**2 - 4 * area)) / 2
        return _rectangle_torsion(thickness, half - thickness)
    return float(area**4 / (4 * np.pi**2 * polar))


def _rectangle_torsion(one: float, other: float) -> float:
    short, long = sorted((one, other))
    return float(long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12)))
