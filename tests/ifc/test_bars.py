"""Bars read from a model, and bars laid out from a schedule."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from analysis.model.bar_layout import lay_out
from analysis.model.structure import Bar, Frame, Plate, Use
from analysis.model.verdicts import BarGroup, Reinforcement
from ifc_bridge import read_building
from ifc_bridge.earlier import MARK
from samples.builder import Builder, box
from tests.ifc.made_up import CONCRETE
from tests.ifc.models import checked, hut, read

COMMON = {"guid": "a", "frame": Frame(np.zeros(3), np.eye(3)), "material": CONCRETE}


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_swept_bars_are_read_where_they_lie(schema, tmp_path):
    target = checked(hut(schema=schema, unit="mm", offset=(5000, 0, 0)).write(tmp_path / "a.ifc"))
    target.write_text(target.read_text().replace(MARK, "Drawn by the engineer"))
    building = read_building([target])
    main = [bar for bar in building.bars if bar.diameter == 0.016]
    assert sorted(round(bar.points[0, 2], 4) for bar in main) == [2.546] * 3 + [2.954] * 2
    assert main[0].points[:, 0] + building.origin[0] == pytest.approx([5000.03, 5003.97])
    assert {bar.steel_grade for bar in building.bars} == {"B450C"}


def test_an_extruded_bar_gives_its_axis_and_a_lump_is_reported(tmp_path):
    model = Builder()
    rod = model._extrusion(model.file.createIfcCircleProfileDef("AREA", None, None, 0.007), 3.0)
    model.element("IfcReinforcingBar", rod, (1, 2, 0))
    lump = model.prism("IfcReinforcingBar", box(0, 0, 1, 1), 1, (0, 0, 0))
    building = read(model, tmp_path)
    (bar,) = building.bars
    assert (bar.diameter, length(bar.points)) == pytest.approx((0.014, 3.0), rel=0.01)
    assert bar.points[:, :2] == pytest.approx(np.array([[1, 2]] * 2), abs=1e-3)
    assert [(finding.kind, finding.guids) for finding in building.findings] == [("unread_bars", (lump.GlobalId,))]


def test_a_mesh_drawn_as_a_sheet_gives_its_wires(tmp_path):
    model = Builder()
    sheet = model.prism("IfcReinforcingMesh", box(0, 0, 3, 2), 0.014, (0, 0, 0))
    sheet.LongitudinalBarNominalDiameter, sheet.TransverseBarNominalDiameter = 0.008, 0.006
    sheet.LongitudinalBarSpacing, sheet.TransverseBarSpacing = 0.1, 0.2
    wires = [(bar.diameter, round(length(bar.points), 6)) for bar in read(model, tmp_path).bars]
    assert wires == [(0.008, 3.0)] * 21 + [(0.006, 2.0)] * 16


def test_the_public_model_with_bars(shared):
    building = read_building([shared / "ifc" / "allplan_rebar.ifc"])
    drawn = {element.guid for element in building.elements if element.ifc_class == "IfcReinforcingBar"}
    assert {bar.guid for bar in building.bars} >= drawn != set()
    concrete = np.vstack([element.solid.vertices for element in building.elements if element.solid])
    points = np.vstack([bar.points for bar in building.bars])
    assert ((points > concrete.min(axis=0)) & (points < concrete.max(axis=0)))[:, :2].all()


def lines(part, *groups):
    return [np.array(found) for _, found in lay_out([part], Reinforcement("designed", groups, "B450C", 0.03))]


def test_a_mesh_stops_at_a_hole_and_additions_lie_between_its_bars():
    slab = Plate(outline=shapely.box(0, 0, 4, 3) - shapely.box(1, 1, 2, 2), thickness=0.2, use=Use.FLOOR, **COMMON)
    base = BarGroup("bottom_x", 0.01, 0, 0.2)
    first, second, added = lines(
        slab, base, replace(base, position="bottom_y"), replace(base, additional=True, zone=(2.5, 0, 3.5, 0.9))
    )
    assert len(first) == 15 + 5
    assert shapely.distance(shapely.linestrings(first[..., :2]), slab.outline.boundary).min() == pytest.approx(
        0.035, abs=1e-5
    )
    assert (first[0, 0, 2], second[0, 0, 2]) == pytest.approx((-0.065, -0.055))
    assert added[:, 0, 1] == pytest.approx([0.2, 0.4, 0.6, 0.8])
    assert np.ptp(added[..., 0], axis=1) == pytest.approx([1.0] * 4, abs=1e-5)


def test_closer_links_take_the_place_of_the_others():
    beam = Bar(length=3.0, section=shapely.box(-0.15, -0.3, 0.15, 0.3), use=Use.BEAM, **COMMON)
    wide = BarGroup("links", 0.008, 0, 0.2)
    rest, close = lines(beam, wide, replace(wide, spacing=0.1, zone=(0.0, 1.0)))
    assert (len(close), close[:, 0, 0].max() < 1.0 < rest[:, 0, 0].min(), len(rest)) == (10, True, 10)


def test_a_columns_bars_stand_at_its_corners_and_along_its_long_sides():
    column = Bar(length=3.0, section=shapely.box(-0.15, -0.3, 0.15, 0.3), use=Use.COLUMN, **COMMON)
    bars, links = lines(column, BarGroup("longitudinal", 0.02, 0, count=6), BarGroup("links", 0.01, 0, 0.2, legs=2))
    assert sorted(bars[:, 0, 1:].round(6).tolist()) == [[y, z] for y in (-0.1, 0.1) for z in (-0.25, 0, 0.25)]
    assert (len(links), length(links[0])) == (15, pytest.approx(2 * (0.23 + 0.53)))
