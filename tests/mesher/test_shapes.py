"""Solids become the plates and bars that an engineer would draw."""

from dataclasses import replace

import manifold3d
import numpy as np
import pytest

from analysis.model.building import Kind, Solid
from analysis.model.choices import FloorType
from analysis.model.materials import Layer
from analysis.model.structure import Bar, Plate, Use
from mesher import idealise
from mesher.fitting import fit
from mesher.fitting.surface import Surface
from mesher.prisms import BarShape
from tests.mesher.solids import (
    CONCRETE,
    MASONRY,
    PLASTER,
    STEEL,
    assignments,
    block,
    building,
    element,
    room,
    slab,
    wall,
    weighed,
)


def fitted(kind, body):
    return fit(Surface.of(element(kind, body).solid), kind)


def standing(outline, thickness):
    """An outline in x and z."""
    return manifold3d.CrossSection([outline]).extrude(thickness).rotate((90, 0, 0))


def i_beam(length, depth=0.3, width=0.15, web=0.008, flange=0.012):
    whole = block((0, length), (-width / 2, width / 2), (0, depth))
    sides = [block((-1, length + 1), y, (flange, depth - flange)) for y in ((-1, -web / 2), (web / 2, 1))]
    return whole - sides[0] - sides[1]


def test_a_gable_with_a_window_is_one_plate():
    body = standing([(0, 0), (8, 0), (8, 3), (4, 5), (0, 3)], 0.3) - block((1, 2), (-1, 1), (1, 2.5))
    (plate,) = fitted(Kind.WALL, body).shapes
    assert (plate.thickness, plate.outline.area, len(plate.outline.interiors)) == pytest.approx(
        (0.3, 30.5, 1), rel=1e-3
    )


@pytest.mark.parametrize(
    ("kind", "body", "thicknesses"),
    [
        (Kind.WALL, lambda: block((0, 5), (0, 0.3), (0, 3)) + block((0, 0.2), (0, 4), (0, 3)), {0.3, 0.2}),
        (Kind.WALL, lambda: block((0, 5), (0, 0.5), (0, 3)) + block((0, 5), (0, 0.3), (3, 6)), {0.5, 0.3}),
        (Kind.WALL, lambda: block((0, 5), (0, 0.5), (0, 3)) - block((1, 4), (0.2, 1), (0.5, 2.5)), {0.5, 0.2}),
        (Kind.FOOTING, lambda: block((0, 2), (0, 2), (0, 0.4)) + block((0.5, 1.5), (0.5, 1.5), (0.4, 0.8)), {0.4, 0.8}),
    ],
    ids=["bent", "stepped", "niche", "stepped pad"],
)
def test_steps_and_folds_are_several_plates(kind, body, thicknesses):
    result = fitted(kind, body())
    assert {round(plate.thickness, 3) for plate in result.shapes} == thicknesses
    assert result.error < 0.03


def test_a_curved_wall_is_a_chain_of_plates_that_stands():
    ring = manifold3d.Manifold.cylinder(3, 4.2, quality=64) - manifold3d.Manifold.cylinder(3, 4, quality=64)
    body = ring ^ block((-5, 5), (0, 5), (0, 3))
    result = weighed(building(element(Kind.WALL, body)))
    assert len(result.structure.parts) > 8
    assert len(result.structure.joints) >= len(result.structure.parts) - 1
    assert result.weight == pytest.approx(25 * body.volume(), rel=0.01)
    assert result.deflection == pytest.approx(25 * 3**2 / 2 / CONCRETE.elastic_modulus, rel=0.1)


@pytest.mark.parametrize("damage", ["open", "inside out", "mixed"])
def test_a_damaged_mesh_gives_the_same_plate(damage):
    solid = wall((0, 5), (0, 0.3), (0, 3)).solid
    triangles = solid.triangles.copy()
    if damage == "open":
        triangles = triangles[solid.vertices[triangles, 2].max(axis=1) > 0]
    else:
        turned = slice(None, None, 1 if damage == "inside out" else 3)
        triangles[turned] = triangles[turned, ::-1]
    result = fit(Surface.of(Solid(solid.vertices, triangles)), Kind.WALL)
    assert (len(result.shapes), result.shapes[0].thickness, result.volume) == pytest.approx((1, 0.3, 4.5), rel=1e-3)


def test_the_shape_decides_not_the_class():
    model = building(
        element(Kind.BEAM, block((0, 4), (0, 0.2), (0, 3)), name="panel"),
        element(Kind.PROXY, block((6, 6.3), (0, 0.3), (0, 3)), name="post"),
    )
    parts = {part.guid: part for part in idealise(model).parts}
    assert isinstance(parts["panel"], Plate) and parts["panel"].use is Use.WALL
    assert isinstance(parts["post"], Bar) and parts["post"].use is Use.COLUMN


@pytest.mark.parametrize("camber", [0, 0.04])
def test_an_i_beam_keeps_its_section(camber):
    body = (i_beam(6) + i_beam(6).translate((6, 0, 0))).refine_to_length(3.0)
    body = body.warp(lambda point: (point[0], point[1], point[2] + camber * (1 - abs(point[0] - 6) / 6)))
    (bar,) = fitted(Kind.BEAM, body).shapes
    assert isinstance(bar, BarShape)
    assert (bar.length, bar.section.area, *bar.sides) == pytest.approx((12, 0.005808, 0.15, 0.3), rel=0.01)


def test_a_hollow_core_plank_spans_its_length_and_weighs_what_is_there():
    body = block((0, 1.2), (0, 4), (3, 3.2))
    for centre in np.arange(0.1, 1.2, 0.2):
        body -= block((centre - 0.065, centre + 0.065), (-1, 5), (3.035, 3.165))
    structure = idealise(building(*room(), element(Kind.SLAB, body, name="plank")))
    (plank,) = (part for part in structure.parts if part.guid == "plank")
    assert plank.ribs.floor is FloorType.HOLLOW_CORE
    assert abs(plank.frame.axes[0, 1]) == pytest.approx(1)
    assert plank.weight == pytest.approx(25 * body.volume(), rel=0.01)


def test_a_double_tee_is_a_ribbed_plate_that_is_not_verified():
    body = block((0, 2.4), (0, 6), (3.4, 3.45))
    for centre in (0.6, 1.8):
        body += block((centre - 0.06, centre + 0.06), (0, 6), (3, 3.4))
    structure = idealise(building(*room(depth=6), element(Kind.BEAM, body, name="tee")))
    (tee,) = (part for part in structure.parts if part.guid == "tee")
    assert (tee.ribs.topping, tee.ribs.width / tee.ribs.spacing) == pytest.approx((0.05, 0.1), rel=0.01)
    assert assignments(structure)["tee"].approximate


def test_a_layered_wall_is_stiff_in_its_core_and_heavy_in_all():
    layers = (Layer(PLASTER, 0.1), Layer(MASONRY, 0.28), Layer(PLASTER, 0.02))
    model = building(wall((0, 5), (0, 0.4), (0, 3), MASONRY, layers=layers, layer_direction=(0, 1, 0)))
    (part,) = idealise(model).parts
    assert (part.thickness, part.frame.origin[1]) == pytest.approx((0.28, 0.24))
    assert (part.weight, part.finish_weight) == pytest.approx((15 * 0.28 * 18, 15 * 0.12 * 15), rel=1e-3)


@pytest.mark.parametrize(("width", "depth", "axis"), [(7, 4, 1), (4, 7, 0)])
def test_concrete_over_clay_is_a_one_way_floor_across_the_short_span(width, depth, axis):
    floor = slab((0, width), (0, depth), (3, 3.24), name="floor", layers=(Layer(CONCRETE, 0.04), Layer(MASONRY, 0.2)))
    part = next(part for part in idealise(building(*room(width, depth), floor)).parts if part.guid == "floor")
    assert (part.ribs.floor, part.ribs.topping) == (FloorType.LATERO_CEMENTO, 0.04)
    assert abs(part.frame.axes[0, axis]) == pytest.approx(1)
    # Topping, ribs of 100 mm at 500 mm, and blocks.
    assert part.weight / 28 == pytest.approx(0.04 * 25 + 0.2 * (0.2 * 25 + 0.8 * 6), rel=1e-3)


def test_a_shape_that_nothing_fits_is_weight_and_a_finding():
    ball = element(Kind.FOOTING, manifold3d.Manifold.sphere(1.5, 16).translate((2.5, 2, 4.7)), name="ball")
    structure = idealise(building(*room(), slab((0, 5), (0, 4), (3, 3.2)), replace(ball, material=STEEL)))
    assignment = assignments(structure)["ball"]
    assert assignment.unsolved or assignment.approximate
    carried = sum(load.weights.sum() for load in structure.dead_loads)
    carried += sum(part.weight for part in structure.parts if part.guid == "ball")
    assert carried == pytest.approx(78.5 * assignment.volume, rel=0.02)
