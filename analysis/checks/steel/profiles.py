"""Everything that the checks need of a steel section, in its principal axes with y the major one."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from shapely import Polygon, affinity

from analysis.checks.frames import outlines
from analysis.checks.steel.shapes import Form, Shape
from analysis.checks.steel.walls import NO_WALLS, Walls, find_walls
from analysis.checks.steel.warping import warping
from analysis.model.arrays import Floats

Pair = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Profile:
    """Pairs are about, or along, y and z."""

    shape: Shape | None
    """None for an outline of no usual form."""
    outline: Polygon
    turn: float
    """From the y of the outline as it was given to the major axis."""
    area: float
    inertia: Pair
    elastic_moduli: Pair
    plastic_moduli: Pair
    plastic_axes: Pair
    """The y and the z of the axes that halve the area."""
    shear_areas: Pair
    torsion_constant: float
    torsion_modulus: float
    warping_constant: float
    shear_centre: Pair
    monosymmetry: float
    """z_j, which raises the critical moment when it is on the compressed side."""
    corners: Floats
    walls: Walls
    thickness: float
    """Of its thickest part."""

    @property
    def form(self) -> Form | None:
        return self.shape.form if self.shape else None

    @property
    def is_closed(self) -> bool:
        return bool(self.outline.interiors) or self.form is Form.ROUND

    @property
    def is_doubly_symmetric(self) -> bool:
        return self.form in (Form.I, Form.BOX, Form.TUBE, Form.FLAT, Form.ROUND)

    @property
    def is_upright_i(self) -> bool:
        return self.form is Form.I and self.turn == 0


@lru_cache(maxsize=1024)
def profile_of(shape: Shape) -> Profile:
    drawn = shape.outline()
    profile = _without_warping(drawn, *_torsion(shape, drawn))
    walls = NO_WALLS if shape.form in (Form.TUBE, Form.ROUND) else profile.walls
    if shape.form is Form.ANGLE:
        # Tab. 4.2.V measures the whole leg.
        walls = replace(walls, ends=walls.ends - walls.directions[:, None] * [[shape.tw + shape.r], [0]])
    cos, sin = np.cos(profile.turn), np.sin(profile.turn)
    dy, dz = np.subtract(_shear_centre(shape), (drawn.centroid.x, drawn.centroid.y))
    centre = (float(cos * dy + sin * dz), float(cos * dz - sin * dy))
    areas = _shear_areas(shape, profile.area)
    return replace(
        profile,
        shape=shape,
        shear_areas=profile.shear_areas if areas is None else (areas[1], areas[0]) if abs(sin) > 0.5 else areas,
        warping_constant=_warping_constant(shape, outlines.moments(drawn).Iz),
        shear_centre=centre,
        monosymmetry=profile.monosymmetry + centre[1],
        walls=walls,
        thickness=max(shape.tw, shape.tf) or min(shape.h, shape.b),
    )


@lru_cache(maxsize=1024)
def measured_profile(drawn: Polygon, torsion_constant: float) -> Profile:
    """Of any outline. Its shear is taken elastically."""
    profile = _without_warping(drawn, torsion_constant)
    centre, constant = warping(profile.outline)
    return replace(
        profile, shear_centre=centre, warping_constant=constant, monosymmetry=profile.monosymmetry + centre[1]
    )


def _without_warping(drawn: Polygon, torsion_constant: float, torsion_modulus: float | None = None) -> Profile:
    turn = outlines.principal_angle(drawn)
    outline = outlines.in_axes(drawn, turn)
    sideways = affinity.affine_transform(outline, [0, 1, 1, 0, 0, 0])
    own, walls = outlines.moments(outline), find_walls(outline)
    (plastic_y, level_z), (plastic_z, level_y) = map(outlines.plastic_bending, (outline, sideways))
    mean = 2 * outline.area / outline.length
    thickest = float(walls.thickness.max(initial=mean))
    if outline.interiors:
        bredt = 2 * (Polygon(outline.exterior).area - outline.area / 2) * walls.thickness.min(initial=mean)
        torsion_modulus = torsion_modulus or max(bredt, torsion_constant / (2 * thickest))
    return Profile(
        shape=None,
        outline=outline,
        turn=turn,
        area=own.area,
        inertia=(own.Iy, own.Iz),
        elastic_moduli=outlines.elastic_moduli(outline),
        plastic_moduli=(plastic_y, plastic_z),
        plastic_axes=(level_y, level_z),
        shear_areas=(outlines.peak_shear_area(sideways), outlines.peak_shear_area(outline)),
        torsion_constant=torsion_constant,
        torsion_modulus=torsion_modulus or torsion_constant / (thickest if len(walls.ends) else 2 * mean),
        warping_constant=0.0,
        shear_centre=(0.0, 0.0),
        monosymmetry=-outlines.wagner_integral(outline) / (2 * own.Iy),
        corners=outlines.corners(outline),
        walls=walls,
        thickness=thickest,
    )


def _torsion(shape: Shape, outline: Polygon) -> Pair:
    """The torsion constant, and the torque over the greatest shear stress."""
    h, b, tw, tf, r = shape.h, shape.b, shape.tw, shape.tf, shape.r
    if shape.form is Form.FLAT:
        return outlines.rectangle_torsion(h, b)
    if shape.form in (Form.ROUND, Form.TUBE):
        polar = 2 * outlines.moments(outline).Iy
        return polar, 2 * polar / h
    if shape.form is Form.BOX:
        enclosed = (h - tf) * (b - tw) - (4 - np.pi) * (1.25 * r) ** 2
        return 2 * enclosed**2 / ((h - tf) / tw + (b - tw) / tf), 2 * enclosed * min(tw, tf)
    flanges = 2 if shape.form in (Form.I, Form.CHANNEL) else 1
    constant = (flanges * (b - 0.63 * tf) * tf**3 + (h - flanges * tf) * tw**3) / 3
    if shape.form is Form.I:
        # El Darwish and Johnston's term for the bulb where web and flange meet, as rolling mills' tables have it.
        bulb = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)
        constant += 2 * min(tw / tf, tf / tw) * (0.145 + 0.1 * r / tf) * bulb**4
    return constant, constant / max(tw, tf)


def _warping_constant(shape: Shape, inertia_z: float) -> float:
    web, flange = shape.h - shape.tf, shape.b - shape.tw / 2
    if shape.form is Form.I:
        return inertia_z * web**2 / 4
    if shape.form is not Form.CHANNEL:
        return 0.0
    share = (3 * flange * shape.tf + 2 * web * shape.tw) / (6 * flange * shape.tf + web * shape.tw)
    # Tapered flanges are thin at their tips, where warping strains them most.
    return (0.85 if shape.series == "UPN" else 1.0) * shape.tf * flange**3 * web**2 * share / 12


def _shear_centre(shape: Shape) -> Pair:
    web_line, flange_line = (shape.tw - shape.b) / 2, (shape.h - shape.tf) / 2
    if shape.form is Form.CHANNEL:
        flange = shape.b - shape.tw / 2
        return web_line - 3 * flange**2 * shape.tf / (6 * flange * shape.tf + 2 * flange_line * shape.tw), 0.0
    return {Form.TEE: (0.0, flange_line), Form.ANGLE: (web_line, -flange_line)}.get(shape.form, (0.0, 0.0))


def _shear_areas(shape: Shape, area: float) -> Pair | None:
    """[4.2.18] to [4.2.23]. None where the code gives none."""
    h, b, tw, tf, r = shape.h, shape.b, shape.tw, shape.tf, shape.r
    if shape.form is Form.BOX:
        return area * b * tf / (b * tf + h * tw), area * h * tw / (b * tf + h * tw)
    flanges, web = area - (h - 2 * tf) * tw, area - 2 * b * tf
    return {
        Form.I: (flanges, web + (tw + 2 * r) * tf),
        Form.CHANNEL: (flanges, web + (tw + r) * tf),
        Form.TEE: (b * tf, 0.9 * (area - b * tf)),
        Form.TUBE: (2 * area / np.pi, 2 * area / np.pi),
    }.get(shape.form)
