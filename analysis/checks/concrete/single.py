"""One section on its own, as `portante section` checks it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.concrete import domains, shear
from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Arrangement, spread
from analysis.checks.concrete.bars.shapes import Z, shape_of
from analysis.checks.concrete.materials import Concrete, Steel, bar_area
from analysis.checks.concrete.placed import alone
from analysis.checks.concrete.section import UNIFORM_COMPRESSION, UNIFORM_TENSION, Limit, Section
from analysis.checks.cuts import chords
from analysis.model.arrays import MM, MPA
from analysis.model.notes import InputError
from analysis.model.verdicts import MAX_UTILISATION


@dataclass(frozen=True)
class Row:
    count: int
    diameter: float
    depth: float
    """From the top; in a ring, from the surface."""


@dataclass(frozen=True)
class Actions:
    axial: float = 0.0
    moment: float | None = None
    lateral_moment: float = 0.0
    shear: float | None = None
    links: float = 0.0
    """Their area per length."""
    cot_theta: float | None = None


def arranged(outline: Polygon, rows: list[Row], rings: list[Row], concrete: Concrete, steel: Steel) -> Arrangement:
    """Rows are spread over the width, as far from the sides as the nearest row is from its face."""
    shape, _ = shape_of(outline)
    top, bars = shape.sizes[Z] / 2, []
    side = min((min(row.depth, 2 * top - row.depth) for row in rows), default=0.0)
    for row in rows:
        if not row.diameter / 2 <= row.depth <= 2 * top - row.diameter / 2:
            raise InputError(
                f"Bars at a depth of {row.depth / MM:g} mm lie outside a section {2 * top / MM:g} mm high: give their "
                "depth from the compressed face, in mm.",
                f"Le barre a {row.depth / MM:g} mm di profondità sono fuori da una sezione alta {2 * top / MM:g} mm: "
                "indicare la profondità dal lembo compresso, in mm.",
            )
        ends = chords(shape.outline, 0, np.array([top - row.depth]))[1]
        if row.count * row.diameter > np.diff(ends).sum():
            raise InputError(
                f"{row.count} bars of {row.diameter / MM:g} mm do not fit in one row: lengths are in mm.",
                f"{row.count} barre da {row.diameter / MM:g} mm non stanno in una fila: le lunghezze sono in mm.",
            )
        ends = ends + np.minimum(side, np.diff(ends) / 4) * [1, -1]
        bars += [(float(y), top - row.depth, row.diameter) for y in spread(ends, row.count)]
    for ring in rings:
        if ring.depth < ring.diameter / 2 or shape.outline.buffer(-ring.depth).is_empty:
            raise InputError(
                f"A ring {ring.depth / MM:g} mm from the surface lies outside the section.",
                f"Un anello a {ring.depth / MM:g} mm dalla superficie è fuori dalla sezione.",
            )
        bars += [(float(y), float(z), ring.diameter) for y, z in shape.around(ring.depth, ring.count)]
    return Arrangement(shape, tuple(bars), concrete, steel)


def figures(bars: Arrangement, actions: Actions) -> dict[str, float | None]:
    """Moments are about the centroid of the concrete. Each key names its unit."""
    section, axial, moment = _about_centroid(bars.section), actions.axial, actions.moment
    sense = -1.0 if (moment or 0) < 0 else 1.0
    tension, compression = section.axial_range()
    resistance = _resistance(section, axial, sense, "ultimate")
    found: dict[str, float | None] = {
        "f_cd_MPa": section.concrete.fcd / MPA,
        "f_yd_MPa": section.steel.fyd / MPA,
        "A_s_mm2": bars.area / MM**2,
        "N_Rd_tension_kN": tension,
        "N_Rd_compression_kN": compression,
        "M_Rd_kNm": resistance,
        "M_yd_kNm": _resistance(section, axial, sense, "first yield"),
    }
    forces = np.array([[axial], [actions.lateral_moment], [moment or 0.0]])
    if actions.lateral_moment:
        used = float(domains.biaxial_strength(section, "ultimate").read(*forces)[0][0])
    else:
        used = float(domains.strength(section, "ultimate").read(forces[0], forces[2], count=1)[0][0])
        # The table of the domain is a little inside the exact curve, which decides.
        if resistance > 0 and -_resistance(section, axial, -sense, "ultimate") <= 0:
            used = max(abs(moment or 0.0) / resistance, axial / (compression if axial > 0 else tension))
    if moment is not None or actions.lateral_moment:
        found |= _service(bars, section, forces)
    if actions.shear is not None or actions.links:
        found |= _shear(bars, actions, sense)
        used = max(used, abs(actions.shear or 0.0) / max(found["V_Rd_kN"] or 0.0, shear.TINY))
    return found | {"utilisation": min(used, MAX_UTILISATION)}


def _about_centroid(section: Section) -> Section:
    y0, z0 = shapely.get_coordinates(section.outline.centroid)[0]
    outline = shapely.transform(section.outline, lambda points: points - [y0, z0])
    return Section(
        outline, tuple((y - y0, z - z0, area) for y, z, area in section.bars), section.concrete, section.steel
    )


def _resistance(section: Section, axial: float, sense: float, limit: Limit) -> float:
    """Zero beyond the axial range."""
    ends = section.shape.planes(np.zeros(2), np.array([UNIFORM_TENSION, UNIFORM_COMPRESSION]))
    tension, compression = section.resultants(section.at_limit(ends, limit))[:, 0]
    if not tension < axial < compression:
        return 0.0
    return max(sense * float(section.resistance(axial, sense * math.pi / 2, limit)[2]), 0.0)


def _service(bars: Arrangement, section: Section, forces: np.ndarray) -> dict[str, float | None]:
    if not forces.any():
        return {"x_mm": None, "sigma_c_MPa": 0.0, "sigma_s_MPa": 0.0, "w_k_mm": 0.0}
    if forces[1, 0]:
        plane = domains.biaxial_stresses(section).read(*forces).T
    else:
        plane = section.cracked_plane(forces[::2, 0])[None]
    (most,), (least,) = section.extreme_strains(plane)
    slope, face = math.hypot(*plane[0, 1:]), int(plane[0, 2] < 0)
    crack = alone(bars.bending[Z]).face_cracks(np.array([-least]), np.array([-most]))[face].item() if least < 0 else 0.0
    return {
        "x_mm": float(most / slope / MM) if most > 0 and slope > 1e-6 * most else None,
        "sigma_c_MPa": float(max(most, 0) / MPA),
        "sigma_s_MPa": float(max(-ntc.MODULAR_RATIO * (plane @ section.bar_levers.T).min(), 0) / MPA),
        "w_k_mm": float(crack / MM),
    }


def _shear(bars: Arrangement, actions: Actions, sense: float) -> dict[str, float | None]:
    shape, face = bars.shape, bars.bending[Z].faces[int(sense < 0)]
    depth = bars.depths[Z] if shape.is_round or not face.area else shape.sizes[Z] - face.distance
    web, compression = shape.webs[Z], actions.axial / shape.area
    plain = (
        float(shear.unreinforced_strength(bars.concrete, depth, face.area / (web * depth), compression)) * web * depth
    )
    if not actions.links:
        return {"d_mm": depth / MM, "V_Rd_c_kN": plain, "V_Rd_kN": plain}
    area = actions.links * (math.pi / 4 if shape.is_round else 1.0)
    links = np.array(shear.link_resistance(bars.steel, 0.9 * depth, area))
    struts = shear.strut_resistance(bars.concrete, 0.9 * depth, web, compression)
    cot_theta = actions.cot_theta or float(shear.best_truss(1 / links, 1 / struts).cot_theta)
    of_links, of_struts = float(links * cot_theta), float(struts * 2 * cot_theta / (1 + cot_theta**2))
    return {
        "d_mm": depth / MM,
        "V_Rd_c_kN": plain,
        "cot_theta": cot_theta,
        "V_Rsd_kN": of_links,
        "V_Rcd_kN": of_struts,
        "V_Rd_kN": max(plain, min(of_links, of_struts)),
    }


def link_area(legs: int, diameter: float, spacing: float) -> float:
    return legs * bar_area(diameter) / spacing
