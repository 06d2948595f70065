"""Elements and their solids. Volumes are closed forms; openings are cut 0.04 mm too large."""

import math

import ifcopenshell.api.aggregate
import ifcopenshell.api.pset
import numpy as np
import pytest

from analysis.model.building import Kind
from analysis.model.materials import Family
from analysis.model.notes import InputError
from ifc_bridge import match_selectors, read_building
from ifc_bridge.solids import is_closed, volume
from samples.builder import Builder, box
from tests.ifc.models import by_name, hut, read

VOLUMES = {"Wall": 2.5, "Column": 0.3, "Beam": 0.6, "Slab": 2.2}


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "mm"), ("IFC4", "ft"), ("IFC4X3", "cm")])
def test_any_schema_unit_and_place(schema, unit, tmp_path):
    offset = (1_190_000.0, -40_000.0, 250.0)
    building = read(hut(schema=schema, unit=unit, offset=offset, rotation=90, site=(43.122, -13.677, 200)), tmp_path)
    elements = by_name(building)
    assert {name: volume(element.solid) for name, element in elements.items()} == pytest.approx(VOLUMES, rel=1e-4)
    assert np.abs(elements["Slab"].solid.vertices[:, :2]).max() < 10
    top = elements["Slab"].solid.vertices.max(axis=0) + building.origin - offset
    assert top == pytest.approx([0, 4, 3.2], abs=1e-6)
    assert [(s.name, s.elevation, s.stated_elevation) for s in building.storeys] == [
        ("Ground", 250, 0),
        ("Roof", 253, 3),
    ]
    assert (building.latitude, building.longitude, building.altitude) == pytest.approx((43.122, -13.677, 200))
    wall = elements["Wall"]
    assert (wall.kind, wall.storey, wall.load_bearing, wall.material.grade) == (Kind.WALL, "Ground", True, "C25/30")


def test_an_opening_has_straight_edges(tmp_path):
    corners = by_name(read(hut(), tmp_path))["Wall"].solid.vertices.round(4)
    assert set(corners[:, 0].tolist()) == {0, 1, 2, 4}


def cube(model):
    return model._extrusion(model._outline(box(0, 0, 1, 1)), 1.0)


def clipping(model):
    plane = model.file.createIfcPlane(model._axes((0, 0, 1), (1, 0, 1), (1, 0, -1)))
    return model.file.createIfcBooleanClippingResult(
        "DIFFERENCE", cube(model), model.file.createIfcHalfSpaceSolid(plane, False)
    )


CORNERS = [(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)]
FACES = [(1, 3, 2), (1, 2, 4), (2, 3, 4), (3, 1, 4)]


def mesh(model, faces=FACES):
    return model.file.createIfcTriangulatedFaceSet(model.file.createIfcCartesianPointList3D(CORNERS), CoordIndex=faces)


def brep(model):
    file, points = model.file, [model._point(corner) for corner in CORNERS]
    loops = [file.createIfcPolyLoop([points[n - 1] for n in face]) for face in FACES]
    faces = [file.createIfcFace([file.createIfcFaceOuterBound(loop, True)]) for loop in loops]
    return file.createIfcFacetedBrep(file.createIfcClosedShell(faces))


def mapped(model):
    shape = model.file.createIfcShapeRepresentation(model._body, "Body", "SweptSolid", [cube(model)])
    doubled = model.file.createIfcCartesianTransformationOperator3D(LocalOrigin=model._point((5, 0, 0)), Scale=2.0)
    return model.file.createIfcMappedItem(model.file.createIfcRepresentationMap(model._axes((0, 0, 0)), shape), doubled)


def cylinder(model):
    return model._extrusion(model.file.createIfcCircleProfileDef("AREA", None, None, 0.2), 3.0)


@pytest.mark.parametrize(
    ("shape", "expected"), [(clipping, 0.5), (mesh, 1 / 6), (brep, 1 / 6), (mapped, 8.0), (cylinder, 0.12 * math.pi)]
)
def test_shapes(shape, expected, tmp_path):
    model = Builder()
    model.element("IfcColumn", shape(model), (0, 0, 0))
    (element,) = read(model, tmp_path).elements
    assert is_closed(element.solid)
    # A circle is read as a polygon of 48 sides.
    assert volume(element.solid) == pytest.approx(expected, rel=0.005 if shape is cylinder else 1e-6)


def test_elements_that_share_a_shape_keep_their_own_place_and_openings(tmp_path):
    model = Builder(unit="mm", offset=(50, 0, 0), rotation=90)
    shape = model._extrusion(model._outline(box(0, 0, 2, 1)), 1.0)
    placed = [
        model.element("IfcBeam", shape, (x, 0, 0), x_axis=way)
        for x, way in ((0, (1, 0, 0)), (5, (0, 1, 0)), (9, (1, 0, 0)))
    ]
    model._cut(placed[2], cube(model), (9, 0, 0), (1, 0, 0))
    _, turned, cut = (element.solid for element in read(model, tmp_path).elements)
    assert [*turned.vertices.min(axis=0), *turned.vertices.max(axis=0)] == pytest.approx([48, 4, 0, 50, 5, 1])
    assert volume(cut) == pytest.approx(1.0, rel=1e-4)


def test_an_open_mesh_is_kept_and_a_body_that_gives_nothing_says_so(tmp_path):
    model = Builder()
    model.element("IfcSlab", mesh(model, FACES[:3]), (0, 0, 0), name="Open")
    model.element("IfcWall", model._extrusion(None, 1.0), (0, 0, 0), name="Broken")
    elements = by_name(read(model, tmp_path))
    assert len(elements["Open"].solid.triangles) == 3
    assert elements["Broken"].solid is None
    assert "IfcExtrudedAreaSolid" in elements["Broken"].geometry_error.en


def test_a_wall_exported_as_its_layers_is_one_layered_wall(tmp_path):
    model = Builder()
    wall = model.wall((0, 0), (4, 0), 0, 3, 0.3, name="Wall", material=None)
    wall.Representation = None
    layers = {"Intonaco": (0.0, 0.02), "Laterizio": (0.02, 0.27), "EPS": (0.27, 0.37)}
    parts = [
        model.prism("IfcBuildingElementPart", box(0, y0, 4, y1), 3, (0, 0, 0), material=name)
        for name, (y0, y1) in layers.items()
    ]
    ifcopenshell.api.aggregate.assign_object(model.file, parts, wall)
    building = read(model, tmp_path)
    (whole,) = [element for element in building.elements if element.solid]
    assert (whole.name, whole.material.family, volume(whole.solid)) == ("Wall", Family.MASONRY, pytest.approx(4.44))
    assert sorted(layer.thickness for layer in whole.layers) == pytest.approx([0.02, 0.1, 0.25])


def test_a_roof_whose_parts_repeat_its_body_weighs_once(tmp_path):
    model = Builder()
    roof = model.slab(box(0, 0, 4, 4), 3, 0.2, ifc_class="IfcRoof", material="Legno GL24h")
    halves = [model.slab(box(x, 0, x + 2, 4), 3, 0.2, material=None) for x in (0, 2)]
    ifcopenshell.api.aggregate.assign_object(model.file, halves, roof)
    solid = [element for element in read(model, tmp_path, ["IfcRoof"]).elements if element.solid]
    assert [(volume(element.solid), element.material.grade) for element in solid] == [(pytest.approx(1.6), "GL24h")] * 2


def test_concrete_over_clay_blocks_is_a_ribbed_floor(tmp_path):
    model = Builder(unit="mm")
    model.slab(box(0, 0, 4, 4), 3, 0.25, material=[("Laterizio", 0.16), ("Calcestruzzo", 0.04), ("Massetto", 0.05)])
    (floor,) = read(model, tmp_path).elements
    assert "latero-cemento" in floor.name_hints
    assert floor.material.family is Family.CONCRETE
    assert [layer.thickness for layer in floor.layers] == pytest.approx([0.16, 0.04, 0.05])
    assert floor.layer_direction == pytest.approx((0, 0, 1))


def test_a_wall_of_lightweight_concrete_is_blockwork_unless_it_has_a_class(tmp_path):
    model = Builder()
    for name in ("Leichtbeton", "Leichtbeton C20/25", "Stahlleichtbeton"):
        model.wall((0, 0), (4, 0), 0, 3, 0.3, material=name)
    model.slab(box(0, 0, 4, 4), 3, 0.2, material="Leichtbeton")
    assert [element.material.family for element in read(model, tmp_path).elements] == ["masonry"] + ["concrete"] * 3


def test_a_flag_written_as_a_label(tmp_path):
    model = hut()
    model.file.by_type("IfcPropertySingleValue")[0].NominalValue = model.file.createIfcLabel("False")
    assert by_name(read(model, tmp_path))["Wall"].load_bearing is False


@pytest.mark.parametrize(("stated", "strength"), [(35e6, 35e3), (35.0, 25e3)])
def test_material_properties_count_unless_their_unit_is_wrong(stated, strength, tmp_path):
    model = Builder()
    model.column((0, 0), 0, 3, (0.3, 0.3), material="Beton")
    values = ifcopenshell.api.pset.add_pset(model.file, model.file.by_type("IfcMaterial")[0], "Pset_MaterialConcrete")
    ifcopenshell.api.pset.edit_pset(model.file, values, properties={"CompressiveStrength": stated})
    material = read(model, tmp_path).elements[0].material
    assert (material.strength, material.strength_assumed) == (pytest.approx(strength), stated < 1e6)


def test_files_that_repeat_ids_keep_their_elements_apart(tmp_path):
    building = read_building([hut(offset=(x, 0, 0)).write(tmp_path / f"{x}.ifc") for x in (0, 10)], ["IfcWall"])
    assert len({element.guid for element in building.elements}) == 8
    assert len(building.selections["IfcWall"]) == len(building.storeys) == 2
    assert [finding.kind for finding in building.findings] == ["repeated_id"]


def test_selectors(tmp_path):
    path = hut().write(tmp_path / "a.ifc")
    names = {element.guid: element.name for element in read_building([path]).elements}
    expected = {
        "ifcwall + IFCBEAM": {"Wall", "Beam"},
        'IfcElement, location="Roof"': {"Beam", "Slab"},
        "IfcPile": set(),
    }
    assert {
        key: {names[guid] for guid in guids} for key, guids in match_selectors([path], list(expected)).items()
    } == expected
    for selector, cause in (("IfcWal", "no IFC class"), ("IfcWall, Name=", "cannot be read")):
        with pytest.raises(InputError, match=cause):
            match_selectors([path], [selector])


def test_an_export_with_an_apostrophe_in_an_escape(shared):
    assert read_building([shared / "ifc" / "jp_vectorworks.ifc"]).findings == ()
