import hashlib
import re
import shutil
from dataclasses import replace

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.api.style
import ifcopenshell.geom
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from ifcopenshell.util.element import get_container, get_pset

from analysis.model.grades import default_material
from analysis.model.materials import Family
from analysis.model.notes import InputError
from benchmarks.round_trip import changed_entities, entity_ids, failed_specifications, new_errors
from ifc_bridge import WriteOptions, read_building, step, write_checked
from tests.ifc.made_up import results_for
from tests.ifc.models import EVERYTHING, by_name, checked, hut

SCHEMAS = {"IFC2X3": "mm", "IFC4": "m", "IFC4X3": "ft"}
METRES = {"mm": 0.001, "m": 1.0, "ft": 0.3048}
OFFSET = (600_000.0, 4_700_000.0, 0.0)


def styled(model):
    """The slab has a colour of its own."""
    style = ifcopenshell.api.style.add_style(model.file, "Grey")
    colour = {"SurfaceColour": {"Name": None, "Red": 0.5, "Green": 0.5, "Blue": 0.5}}
    ifcopenshell.api.style.add_surface_style(model.file, style, attributes=colour)
    body = model.file.by_type("IfcSlab")[0].Representation.Representations[0]
    ifcopenshell.api.style.assign_representation_styles(model.file, body, [style])
    return model


@pytest.fixture(scope="module", params=SCHEMAS)
def trip(request, tmp_path_factory):
    unit = SCHEMAS[request.param]
    path = styled(hut(schema=request.param, unit=unit, offset=OFFSET)).write(tmp_path_factory.mktemp("trip") / "a.ifc")
    target = checked(path)
    return path, target, ifcopenshell.open(target), METRES[unit]


def shape_of(product):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    material = shape.geometry.materials[0]
    colour = material.diffuse
    return np.reshape(shape.geometry.verts, (-1, 3)) - OFFSET, (colour.r(), colour.g(), colour.b())


def test_original_entities_are_unchanged_and_nothing_new_is_invalid(trip):
    path, target, model, _ = trip
    assert model.schema == ifcopenshell.open(path).schema
    assert changed_entities(path, target) == []
    assert new_errors(path, target, rules=True) == []
    assert failed_specifications(target) == []


def test_a_second_check_replaces_the_first(trip):
    path, target, _, _ = trip
    assert entity_ids(checked(target)) == entity_ids(target)
    copy = shutil.copy(path, path.with_name("b.ifc"))
    assert entity_ids(checked(target, WriteOptions())) == entity_ids(checked(copy, WriteOptions()))


def test_what_we_wrote_is_not_read_as_the_building(trip):
    path, target, _, _ = trip
    first, second = read_building([path]), read_building([target])
    assert [element.guid for element in second.elements] == [element.guid for element in first.elements]
    assert second.bars == ()
    stored = second.stored_bars[by_name(second)["Beam"].guid]
    assert (stored.mode, stored.notation) == ("designed", "bottom 3Ø16; top 2Ø16; links Ø8/150")
    assert stored.cover == pytest.approx(0.03)


def test_results_are_typed_and_in_the_files_units(trip):
    path, _, model, metres = trip
    wall, column, slab = (model.by_type(name)[0] for name in ("IfcWall", "IfcColumn", "IfcSlab"))
    result = get_pset(column, "Portante_Check")
    assert (result["CheckStatus"], result["CheckUtilisation"], result["GoverningCheck"]) == ("fail", 1.25, "bending")
    assert result["InputHash"] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert get_pset(wall, "Portante_Check", "CheckStatus") == "unchecked"
    assert get_pset(wall, "Portante_Check", "CheckUtilisation") is None
    pitches = get_pset(wall, "Pset_ReinforcementBarPitchOfWall")
    assert [pitches[f"{way}BarPitch"] * metres for way in ("Horizontal", "Vertical")] == pytest.approx([0.2, 0.25])
    assert get_pset(slab, "Portante_Reinforcement", "BottomXDiameter") * metres == pytest.approx(0.014)
    assert get_pset(column, "Pset_ConcreteElementGeneral", "ConcreteCoverAtMainBars") * metres == pytest.approx(0.038)


def test_a_viewer_shows_the_colours(trip):
    model = trip[2]
    column, (skin,) = model.by_type("IfcColumn")[0], model.by_type("IfcBuildingElementProxy")
    assert shape_of(column)[1] == pytest.approx((196 / 255, 22 / 255, 42 / 255), abs=1e-3)
    points, colour = shape_of(skin)
    assert colour[2] == pytest.approx(228 / 255, abs=1e-3)
    margins = [*(np.array([0, 0, 3.0]) - points.min(axis=0)), *(points.max(axis=0) - [4, 3, 3.2])]
    assert margins == pytest.approx([0.003] * 6, abs=2e-4)


def test_bars_lie_in_their_element_behind_the_cover(trip):
    _, _, model, metres = trip
    beam = model.by_type("IfcBeam")[0]
    rows = {bar.Name: bar for link in beam.ReferencedBy for bar in link.RelatedObjects if bar.is_a("IfcReinforcingBar")}
    assert set(rows) == {"bottom 3Ø16", "top 2Ø16", "links Ø8/150"}
    bottom = rows["bottom 3Ø16"]
    assert bottom.NominalDiameter * metres == pytest.approx(0.016)
    assert get_container(bottom).Name == "Roof"
    assert len(bottom.Representation.Representations[0].Items) == 3
    points = shape_of(bottom)[0]
    assert points.min(axis=0) == pytest.approx([0.03, 2.888, 2.538], abs=1e-3)
    assert points.max(axis=0) == pytest.approx([3.97, 3.112, 2.554], abs=1e-3)


def test_the_analysis_model_is_linked_to_its_elements(trip):
    _, _, model, metres = trip
    (analysis,) = model.by_type("IfcStructuralAnalysisModel")
    members = [item for item in analysis.IsGroupedBy[0].RelatedObjects if item.is_a("IfcStructuralMember")]
    if model.schema == "IFC2X3":
        owners = {m.ReferencesElement[0].RelatingElement.Name: m for m in members}
    else:
        owners = {
            r.RelatingProduct.Name: m for m in members for r in m.HasAssignments if r.is_a("IfcRelAssignsToProduct")
        }
    assert set(owners) == {"Wall", "Column", "Beam", "Slab"}
    assert owners["Slab"].Thickness * metres == pytest.approx(0.2)
    edge = owners["Column"].Representation.Representations[0].Items[0]
    origin = owners["Column"].ObjectPlacement.RelativePlacement.Location.Coordinates
    assert np.add(origin, edge.EdgeEnd.VertexGeometry.Coordinates) * metres - OFFSET == pytest.approx(
        [2, 3, 2.5], abs=1e-5
    )
    vertical = model.by_type("IfcBoundaryFaceCondition")[0][3]
    assert getattr(vertical, "wrappedValue", vertical) == 1e7


def test_a_shared_standard_set_is_left_alone(tmp_path):
    model = hut()
    beam, column = (model.file.by_type(name)[0] for name in ("IfcBeam", "IfcColumn"))
    shared = ifcopenshell.api.pset.add_pset(model.file, beam, "Pset_ConcreteElementGeneral")
    ifcopenshell.api.pset.edit_pset(model.file, shared, properties={"ExposureClass": "XS3"})
    ifcopenshell.api.pset.assign_pset(model.file, [column], shared)
    path = model.write(tmp_path / "a.ifc")
    target = checked(path)
    assert changed_entities(path, target) == []
    result = ifcopenshell.open(target)
    names = [link.RelatingPropertyDefinition.Name for link in result.by_id(column.id()).IsDefinedBy]
    assert names.count("Pset_ConcreteElementGeneral") == 1


def test_an_entity_that_the_parser_drops_is_kept_with_its_id(tmp_path):
    path = hut(schema="IFC2X3").write(tmp_path / "a.ifc")
    foreign = "#9000=IFCFOOTINGTYPE('0kF4kRGzL0Gf0L1xQ$0001',$,'Pad',$,$,$,$,$,$,.PAD_FOOTING.);\n"
    path.write_text(path.read_text().replace("DATA;\n", "DATA;\n" + foreign))
    text = checked(checked(path)).read_text()
    assert foreign in text
    assert len(re.findall(r"#9000=", text)) == 1


def test_results_are_replaced_after_another_program_has_saved_the_file(tmp_path):
    target = checked(styled(hut()).write(tmp_path / "a.ifc"))
    renumbered = re.sub(r"#(\d+)", lambda match: f"#{3 * int(match[1]) + 7}", target.read_text())
    ifcopenshell.file.from_string(renumbered).write(tmp_path / "b.ifc")
    assert len(entity_ids(checked(tmp_path / "b.ifc"))) == len(entity_ids(target))


def test_users_text_stays_text(tmp_path):
    nasty = "=1+1 <script>'); #1=IFCWALL(/* è § \\S\\' 壁"
    target = checked(hut(nasty).write(tmp_path / "a.ifc"), text=nasty)
    model = ifcopenshell.open(checked(target, text=nasty))
    (wall,) = model.by_type("IfcWall")
    assert wall.Name == get_pset(wall, "Portante_Check", "NotCheckedReason") == nasty


def test_an_assumed_class_is_not_written_as_a_specified_one(tmp_path):
    path = hut().write(tmp_path / "a.ifc")
    building = read_building([path])
    structure, verification = results_for(building)
    assumed = tuple(replace(each, material=default_material(Family.CONCRETE)) for each in structure.assignments)
    write_checked(path, tmp_path / "b.ifc", building, replace(structure, assignments=assumed), verification, EVERYTHING)
    model = ifcopenshell.open(tmp_path / "b.ifc")
    beam = model.by_type("IfcBeam")[0]
    assert get_pset(beam, "Portante_Reinforcement", "ConcreteClassAssumed") is True
    assert "StrengthClass" not in get_pset(beam, "Pset_ConcreteElementGeneral")


def test_each_file_of_a_building_gets_its_own_results_though_they_repeat_ids(tmp_path):
    paths = [hut(offset=(x, 0, 0)).write(tmp_path / f"{x}.ifc") for x in (0, 10)]
    building = read_building(paths)
    write_checked(paths[1], tmp_path / "out.ifc", building, *results_for(building), EVERYTHING, index=1)
    model = ifcopenshell.open(tmp_path / "out.ifc")
    assert len(model.by_type("IfcStructuralMember")) == 4
    assert get_pset(model.by_type("IfcBeam")[0], "Portante_Check", "OtherInputHashes") == building.hashes[0]


def test_a_model_that_changes_during_the_check_is_refused(tmp_path):
    path = hut().write(tmp_path / "a.ifc")
    building = read_building([path])
    hut("Another").write(path)
    with pytest.raises(InputError, match="changed while"):
        write_checked(path, tmp_path / "b.ifc", building, *results_for(building), EVERYTHING)


def test_the_audit_sees_what_is_wrong(tmp_path):
    path = hut().write(tmp_path / "a.ifc")
    target = checked(path)
    text = target.read_text().replace("'Column'", "'Pillar'").replace("IFCLABEL('fail')", "IFCLABEL('pass')")
    target.write_text(text.replace(".LOADING_3D.", "$"))
    assert len(changed_entities(path, target)) == len(new_errors(path, target)) == 1
    assert failed_specifications(target) == ["An element that passes is used up to 1"]


def test_the_architects_ids(tmp_path):
    model = hut(site=(43.1, 13.7, 200.0))
    path = model.write(tmp_path / "a.ifc")
    assert failed_specifications(path, "architect") == ["Walls, slabs and members say whether they bear"]
    for element in (*model.file.by_type("IfcColumn"), *model.file.by_type("IfcBeam"), *model.file.by_type("IfcSlab")):
        common = ifcopenshell.api.pset.add_pset(model.file, element, f"Pset_{element.is_a()[3:]}Common")
        ifcopenshell.api.pset.edit_pset(model.file, common, properties={"LoadBearing": True})
    assert failed_specifications(model.write(path), "architect") == []
    model.file.by_type("IfcMaterial")[0].Name = "Concrete"
    assert failed_specifications(model.write(path), "architect") == ["What bears names its strength"]


def test_no_property_is_written_without_a_value(trip):
    """FreeCAD 1.0 stops reading at one."""
    assert all(holder.NominalValue is not None for holder in trip[2].by_type("IfcPropertySingleValue"))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text(st.characters(exclude_categories=["Cs"], min_codepoint=1)) | st.floats(-1e30, 1e30) | st.booleans())
@example("a'b\\c \\S\\' \\X2\\00E8\\X0\\ è\n😀")
@example(1e22)
@example(100.0)
def test_the_parser_reads_a_value_as_it_was_written(value):
    kind = {str: "IFCTEXT", float: "IFCREAL", bool: "IFCBOOLEAN"}[type(value)]
    record = f"#1=IFCPROPERTYSINGLEVALUE('Name',$,{kind}({step.literal(value)}),$)"
    model = ifcopenshell.file.from_string(step.append(ifcopenshell.file().to_string(), [record]))
    assert model.by_id(1).NominalValue.wrappedValue == value
