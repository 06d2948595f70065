import json
from types import SimpleNamespace

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest

import portante
from analysis.checks.existing.chapter_8 import uncoupled
from analysis.model.notes import InputError
from portante.job.reading import job_from
from samples.builder import Builder
from tests.masonry.houses import DOOR, OF_1998, PERUGIA, checks, hut, levels, lone_wall, portal, run, verdict

TIMBER = "Legno C24"
BRICKWORK = {"type": "solid-brick"}
BEARING = [{"select": "IfcWall", "role": "structural"}]
TIES = {"kind": "ties", "select": "IfcWall"}


def old(model, folder, existing=OF_1998, masonry=BRICKWORK, **job):
    return run(model, folder, existing=existing, masonry=masonry, **job)


def test_a_free_wall_overturns_at_its_thickness_over_its_height(tmp_path):
    by_1998 = old(lone_wall(0.4, 2.0), tmp_path, elements=BEARING).safety.current.weakest["overturning"]
    assert (by_1998.inputs["α_0"][0], by_1998.level) == pytest.approx((0.2, 0.2 / 4))
    result = old(lone_wall(0.4, 2.0), tmp_path, {}, elements=BEARING, site=PERUGIA)
    by_2018 = result.safety.current.weakest["overturning"]
    assert by_2018.inputs["α_0"][0] == pytest.approx(0.2)
    assert by_2018.level == pytest.approx(2 * 0.2 / 1.35 / by_2018.inputs["a_Z"][0])
    assert by_2018.inputs["a_Z"][0] > result.safety.reference


def test_crushing_sets_the_hinge_in(tmp_path):
    found = old(lone_wall(0.4, 2.0), tmp_path, OF_1998 | {"crushing": True}, elements=BEARING).safety.current
    assert found.weakest["overturning"].inputs["α_0"][0] == pytest.approx(0.2 - 18 * 0.4 * 2 / (2 * 0.85 * 3000))


@pytest.fixture(scope="module")
def tied(tmp_path_factory):
    return old(hut(roof=TIMBER, storeys=2), tmp_path_factory.mktemp("tied"), repairs=[TIES])


def test_ties_are_sized_to_stop_overturning(tied):
    before, after = levels(tied.safety.as_built), levels(tied.safety.repaired)
    assert before["overturning"] < 0.02 < 0.07 <= after["overturning"]
    assert after["out_of_plane_bending"] > before["out_of_plane_bending"]
    assert len(next(table for table in tied.verification.tables if table.id == "ties").rows) == 8


def test_every_rule_is_computed_and_only_the_chosen_ones_count(tied):
    rules = {(one.id, one.clause.split(", ")[-1]) for one in tied.safety.current.alternatives}
    assert {("storey_shear", "VeT"), ("storey_shear", "D.M. 20/11/87"), ("in_plane_bending", "D.M. 20/11/87")} <= rules
    assert {
        one.clause.split(", ")[-1] for one in tied.safety.current.mechanisms if one.id == "storey_shear" and one.counts
    } == {"Circ. 21745/81"}


def test_the_three_shear_rules_agree_with_hand_sums_on_a_symmetric_storey(tmp_path):
    result = old(hut(openings=()), tmp_path, OF_1998 | {"directions": ["y"]})
    found = {
        one.clause.split(", ")[-1]: one
        for one in result.safety.current.mechanisms
        if one.case.endswith("min") and one.id == "storey_shear"
    }
    piers = [pier for pier in result.safety.current.piers if abs(pier.ends[0][0] - pier.ends[1][0]) < 0.01]
    areas = np.array([0.3 * abs(pier.ends[0][1] - pier.ends[1][1]) for pier in piers])
    strength = areas @ (120 * np.sqrt(1 + np.array([pier.axial for pier in piers]) / areas / 180))
    weight = found["VeT"].inputs["W"][0]
    assert found["Circ. 21745/81"].level == pytest.approx(strength / (4 * weight), rel=0.01)
    assert found["VeT"].level == pytest.approx(strength / (4 * weight), rel=0.03)
    assert found["D.M. 20/11/87"].level > 120 * areas.sum() / (4 * weight)


def test_flexible_floors_leave_the_weak_wall_to_itself(tmp_path):
    wide = hut(openings=[(0.8, 0, 3.8, 2.2)])
    rigid, flexible = (old(wide, tmp_path, OF_1998 | {"floors": kind}).safety.current for kind in ("rigid", "flexible"))
    assert levels(flexible)["storey_shear"] < 0.8 * levels(rigid)["storey_shear"]


def test_unknown_masonry_is_rubble_and_cannot_pass(tmp_path):
    result = old(hut(), tmp_path, masonry={})
    assert any(note.key == "masonry.type" and note.decisive for note in result.assumptions)
    assert next(table for table in result.verification.tables if table.id == "masonry").rows[0][1:3] == (0.5, 0.02)


def test_soft_ground_governs(tmp_path):
    result = old(hut(), tmp_path, OF_1998 | {"soil_pressure": 60})
    assert next(iter(result.safety.current.weakest)) == "foundation"
    assert result.verdict == "fail"


def test_a_repair_that_gains_nothing_is_refused_acceptance(tmp_path):
    result = old(hut(), tmp_path, repairs=[{"kind": "stiffened-floor", "select": "IfcSlab", "weight": 2}])
    assert result.safety.as_built.level > result.safety.repaired.level > result.safety.required
    assert not result.safety.is_accepted
    assert result.verdict == "fail"


def test_a_second_model_gives_what_the_same_repair_gives_in_the_job(tmp_path):
    hut().write(tmp_path / "before.ifc")
    closed = {"kind": "closed-opening", "select": 'IfcWall, Name="South"', "at": [3.7, 0, 1.5]}
    by_job = old(hut(), tmp_path, repairs=[closed]).safety
    by_model = old(hut(openings=[DOOR]), tmp_path, OF_1998 | {"as_built": "before.ifc"}).safety
    assert (len(by_job.as_built.piers), len(by_job.repaired.piers)) == (6, 5)
    assert levels(by_model.as_built) == pytest.approx(levels(by_job.as_built))
    assert levels(by_model.repaired) == pytest.approx(levels(by_job.repaired), rel=0.01)


def test_the_gain_in_the_index_reaches_the_results_the_model_and_the_report(tmp_path):
    repairs = [{"kind": kind, "select": "IfcWall"} for kind in ("ring-beam", "jacket")]
    repairs.append({"kind": "stiffened-floor", "select": "IfcSlab", "weight": 2})
    repairs.append({"kind": "closed-opening", "select": 'IfcWall, Name="South"'})
    job = {
        "existing": {"knowledge": "LC2"},
        "site": PERUGIA,
        "masonry": BRICKWORK,
        "repairs": repairs,
        "mesh": {"size": 0.8},
    }
    portante.check(hut(0.24, roof=TIMBER, storeys=2).write(tmp_path / "hut.ifc"), job, tmp_path / "out")
    found = json.loads((tmp_path / "out" / "results.json").read_text())["existing"]
    assert found["index"] > found["index_as_built"] + 0.1
    assert found["accepted"]
    assert found["C_required"] == pytest.approx(found["C0"] + 0.1 * found["C_reference"])
    assert {"overturning", "vertical_bending"} <= {mechanism["id"] for mechanism in found["mechanisms"]}
    checked = ifcopenshell.open(tmp_path / "out" / "hut.checked.ifc")
    written = ifcopenshell.util.element.get_pset(checked.by_type("IfcBuilding")[0], "Portante_Existing")
    assert (written["AsBuilt"], written["Repaired"]) == pytest.approx((found["index_as_built"], found["index"]))
    assert written["OverturningAsBuilt"] < written["OverturningRepaired"]
    assert "The repair is accepted" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_uncoupled_piers_take_the_couple_of_their_axial_forces_as_moments():
    """Two equal piers, 3 m apart, under ±10 kN."""
    piers = [SimpleNamespace(length=1.0, box=SimpleNamespace(centre=(x, 0))) for x in (0, 3)]
    freed = uncoupled(piers, np.array([[-10.0, 4, 5, 0], [10.0, 4, 5, 0]]))
    assert freed == pytest.approx(np.array([[0, 19, 5, 0]] * 2))


def test_a_wall_with_untied_spandrels_is_not_credited_with_their_coupling(tmp_path):
    doors = [(x, 0.0, 1.0, 2.1) for x in (0.9, 2.5, 3.9)]
    model = hut(0.4, openings=doors, roof=TIMBER, storeys=2)
    result = run(model, tmp_path, existing={"knowledge": "LC2"}, masonry=BRICKWORK, site=PERUGIA, mesh={"size": 0.8})
    south = next(element.guid for element in result.building.elements if element.name == "South")
    local = ("overturning", "vertical_bending")
    found = [one for one in result.safety.current.mechanisms if south in one.guids and one.id not in local]
    coupled, cracked = (one.level for one in found)
    assert cracked < 0.8 * coupled


@pytest.mark.parametrize(("width", "is_checked"), [(0.4, False), (0.3, True)])
def test_only_wide_beams_confine_a_joint(tmp_path, width, is_checked):
    """Four cantilevers meet a column of 500 mm, three quarters of which are 375."""
    model = Builder()
    model.column((0, 0), 0, 3.3, (0.5, 0.5), name="Column")
    for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        model.beam((0.25 * x, 0.25 * y, 3.1), (2 * x, 2 * y, 3.1), (width, 0.4), name="Beam")
    elements = [{"select": "IfcColumn, IfcBeam", "bars": "4Ø16; links Ø6/200"}]
    result = run(model, tmp_path, existing={"knowledge": "LC2"}, elements=elements, site=PERUGIA)
    assert ("joint" in levels(result.safety.current)) is is_checked


def framed(model, folder, links="links Ø6/200", **existing):
    options = existing if "knowledge" in existing else OF_1998 | {"directions": ["x"]} | existing
    elements = [
        {"select": "IfcColumn", "bars": f"4Ø16; {links}"},
        {"select": "IfcBeam", "bars": f"bottom 3Ø16; top 3Ø16; {links}"},
        {"select": "IfcWall", "role": "load", "opening_frame": "lintel"},
    ]
    loads = [{"name": "floor", "kind": "G2", "select": "IfcBeam", "line": 8}]
    return run(model, folder, existing=options, elements=elements, loads=loads, site=PERUGIA)


def kinds(result):
    return {finding.kind for finding in result.findings}


def struts(result):
    return next(table for table in result.verification.tables if table.id == "frame_struts").rows


def test_an_opening_weakens_its_strut_and_a_wide_one_removes_it(tmp_path):
    result = framed(portal([(0, 3.0, [(1.4, 0.8, 0.74, 1.5)]), (1, 3.0, [(0.8, 0.8, 2.0, 1.2)])]), tmp_path)
    assert [(row[0], row[4]) for row in struts(result)] == [(1, 0.65)]


def test_with_pinned_columns_the_struts_take_the_whole_storey_shear(tmp_path):
    result = framed(portal(), tmp_path, columns="pinned", structure_factor=1.0)
    columns, beams, upper_wall = 0.09 * 25 * 9, (0.09 * 25 + 8) * 4.3 * 2, 3.7 * 3 * 0.12 * 11
    shear = result.safety.current.weakest["infill_sliding"].inputs["H(C=1)"][0]
    assert shear == pytest.approx(columns + beams + upper_wall, rel=0.01)
    assert framed(portal([(1, 3.0, ())]), tmp_path, columns="pinned").safety.current.level == 0


def test_weak_edges_let_infill_fall_out(tmp_path):
    found = framed(portal(), tmp_path, contact_stress=40, criterion="limit-states").safety.current
    assert found.weakest["infill_out_of_plane"].level < 0.65 * 0.07
    assert {
        "infill_sliding",
        "infill_diagonal_tension",
        "infill_corner_crushing",
        "beam_bending",
    } <= found.weakest.keys()


def test_dangerous_shapes_are_flagged(tmp_path):
    assert not kinds(framed(portal(), tmp_path)) & {"soft_storey", "short_column", "torsion", "parapet"}
    model = portal([(0, 1.8, ()), (1, 3.0, ()), (2, 1.0, ())])
    model.column((2, 0), 6.6, 2.0, (0.3, 0.3))
    expected = {"soft_storey", "short_column", "parapet", "one_way_frames", "discontinuous_column"}
    assert expected <= kinds(framed(model, tmp_path))


def test_infill_on_one_side_is_flagged_for_torsion(tmp_path):
    model = Builder()
    for y in (0, 6):
        for x in (0, 4):
            model.column((x, y), 0, 3.0, (0.25, 0.25))
        model.beam((-0.125, y, 3.15), (4.125, y, 3.15), (0.25, 0.3))
    model.wall((0.125, 0), (3.875, 0), 0, 3.0, 0.25, material="Laterizio forato", load_bearing=False)
    assert "torsion" in kinds(framed(model, tmp_path))


def test_chapter_8_checks_concrete_with_its_own_bars(tmp_path):
    sparse, close = (framed(portal(()), tmp_path, links, knowledge="LC2") for links in ("links Ø5/400", "links Ø10/80"))
    before, after = levels(sparse.safety.current), levels(close.safety.current)
    assert {"column_bending", "column_shear", "beam_bending", "beam_shear", "joint"} == before.keys()
    assert after["column_shear"] > 2 * before["column_shear"]
    assert checks(sparse, "Column 1")["column_bending"].utilisation > 1
    assert any(note.key == "existing.steel_stress" and note.decisive for note in sparse.assumptions)
    assert [note.key for note in sparse.assumptions if note.key.startswith("concrete.")] == ["concrete.cover"]


def test_existing_concrete_without_bars_is_not_designed(tmp_path):
    result = run(portal(()), tmp_path, existing=OF_1998)
    column = verdict(result, "Column 1")
    assert (column.status, column.reinforcement, result.verdict) == ("unchecked", None, "incomplete")


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"repairs": [TIES]}, "add the table"),
        ({"existing": {"shear_rule": "1987"}}, "not used by the method"),
        ({"existing": {"as_built": "../other.ifc"}}, "job file's folder"),
        ({"existing": {"as_built": "/models/other.ifc"}}, "job file's folder"),
        ({"existing": {}, "repairs": [TIES | {"weight": 1}]}, "does not go with"),
        ({"existing": {}, "repairs": [TIES | {"in_place": True}]}, "cannot be sized"),
        ({"existing": {}, "repairs": [{"kind": "infill", "select": "IfcColumn"}]}, "needs its thickness"),
        (
            {"existing": {}, "repairs": [{"kind": "jacket", "select": "IfcColumn", "thickness": 0.08}]},
            "bars with links",
        ),
        ({"existing": OF_1998 | {"steel_stress": "400 MPa"}}, "is an allowable stress"),
        ({"masonry": {"strength": 5}}, "not between 200"),
    ],
)
def test_a_wrong_job_is_refused_with_its_cure(job, words):
    with pytest.raises(InputError, match=words):
        job_from(job)


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"existing": {}}, "needs its earthquake"),
        ({"existing": OF_1998 | {"as_built": "missing.ifc"}}, "not beside the job file"),
        ({"existing": OF_1998, "repairs": [TIES | {"select": "IfcSlab"}]}, "selects no bearing masonry wall"),
        ({"existing": OF_1998, "repairs": [{"kind": "closed-opening", "select": "IfcWall"}]}, "finds no opening"),
    ],
)
def test_a_job_that_does_not_fit_the_model_is_refused(tmp_path, job, words):
    with pytest.raises(InputError, match=words):
        run(lone_wall(), tmp_path, elements=BEARING, **job)
