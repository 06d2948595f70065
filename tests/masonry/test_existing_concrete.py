"""Struts under NTC 2018, jackets, walls and toppings. Expected values are closed forms."""

import numpy as np
import pytest
import shapely

from analysis.checks.existing.sections import Limits, Resisting
from analysis.model.notes import InputError
from samples.builder import Builder
from tests.masonry.houses import BRICK, OF_1998, PERUGIA, checks, hut, levels, portal, run, verdict

BARS = [
    {"select": "IfcColumn", "bars": "4Ø16; links Ø6/200"},
    {"select": "IfcBeam", "bars": "bottom 3Ø16; top 3Ø16; links Ø8/100"},
]
JACKET = {"kind": "jacket", "select": "IfcColumn", "thickness": 0.1, "bars": "4Ø20; links Ø10/100"}
STIFF = {"strength": "5 MPa", "shear_strength": "0.3 MPa", "elastic_modulus": "5000 MPa"}


def assessed(model, folder, existing=None, elements=BARS, **job):
    existing = {"knowledge": "LC3", "steel_stress": "400 MPa"} | (existing or {})
    return run(model, folder, existing=existing, elements=elements, site=PERUGIA, **job)


def post():
    model = Builder()
    model.column((0, 0), 0, 3.0, (0.3, 0.3), name="Column", material="C20/25")
    return model


def one_bay():
    model = Builder()
    for x in (0, 4):
        model.column((x, 0), 0, 3.0, (0.2, 0.2), name="Column")
    model.beam((-0.1, 0, 3.15), (4.1, 0, 3.15), (0.2, 0.3), name="Beam")
    return model


def test_stiff_new_infill_takes_the_storey_shear_and_is_itself_checked(tmp_path):
    """The strut is 20 times as stiff as the columns, and the frame is so short that its period is on the ramp."""
    repair = {"kind": "infill", "select": "IfcColumn", "thickness": 0.4, "masonry": STIFF}
    loads = [{"name": "roof", "kind": "G2", "select": "IfcBeam", "line": 50}]
    building = {"behaviour_factor": 1.5, "seismic_method": "static"}
    result = assessed(one_bay(), tmp_path, {"contact_stress": 10}, repairs=[repair], loads=loads, building=building)
    found = result.safety.repaired.weakest
    weight, diagonal = 50 * 4.2 + 25 * (0.06 * 4.2 + 0.04 * 3), np.hypot(4, 3.15)
    stiffness = 5e6 * 0.1 * np.hypot(3.8, 3) * 0.4 * 4**2 / diagonal**3
    period = 2 * np.pi * np.sqrt(weight / 9.81 / stiffness)
    shear = weight * result.analysis.seismic.spectra["SLV"].design(period, 1.5)
    assert found["infill_diagonal_tension"].inputs["H"][0] == pytest.approx(shear, rel=0.1)
    assert found["infill_diagonal_tension"].level == pytest.approx(300 * 3.8 * 0.4 / 0.6 / 2.4 / shear, rel=0.1)
    assert found["infill_out_of_plane"].level < 1
    assert not any(key.startswith("infill") for key in levels(result.safety.as_built))
    added = 3.8 * 3 * 0.4 * 11
    assert sum(load.weights.sum() for load in result.structure.dead_loads) == pytest.approx(added, rel=0.02)


def test_struts_shear_their_columns_and_leave_gravity_to_the_frame(tmp_path):
    elements = [*BARS, {"select": "IfcWall", "role": "load"}]
    bare, braced = (assessed(portal(), tmp_path, {"struts": on}, elements, masonry=STIFF) for on in (False, True))
    assert "infill_as_weight" in {finding.kind for finding in bare.findings}
    assert "infill_sliding" in levels(braced.safety.current).keys() - levels(bare.safety.current).keys()
    static = [checks(one, "Beam")["static_beam_bending"].demand for one in (bare, braced)]
    assert static[1] == pytest.approx(static[0])
    assert any(note.key == "existing.contact_stress" and note.decisive for note in braced.assumptions)


def test_a_jacket_resists_with_nine_tenths_of_its_own_bars(tmp_path):
    """Two Ø20 at 450 mm in a square of 500, with next to no axial load: the lever is about 0.95 of their depth."""
    result = assessed(post(), tmp_path, elements=BARS[:1], repairs=[JACKET])
    found = result.safety.repaired.weakest["column_bending"]
    axial = found.inputs["N"][0]
    assert axial == pytest.approx(25 * 0.25 * 3, rel=0.02)
    assert found.inputs["f_y"][0] == pytest.approx(450 / 1.15)
    about_one_axis = 0.9 * (628 * 0.3913 * 0.95 * 0.45 + axial * 0.22)
    # The earthquake along the other axis adds 0.3 of the moment, and the two add up in full.
    assert found.inputs["M_Rd"][0] == pytest.approx(about_one_axis * np.hypot(1, 0.3) / 1.3, rel=0.05)


def test_the_old_core_keeps_the_permanent_load(tmp_path):
    loads = [{"name": "heavy", "kind": "G1", "force": 1000, "at": [0, 0, 3]}]
    result = assessed(post(), tmp_path, elements=BARS[:1], repairs=[JACKET], loads=loads)
    check = checks(result, "Column")["static_column_core"]
    assert check.capacity == pytest.approx(0.09 * 0.85 * 20_000 / 1.5)
    assert check.utilisation > 1


def test_a_jacket_goes_only_around_columns(tmp_path):
    with pytest.raises(InputError, match="only around concrete columns"):
        assessed(one_bay(), tmp_path, repairs=[JACKET | {"select": "IfcColumn, IfcBeam"}])


def concrete_wall(openings=()):
    model = Builder()
    model.wall((0, 0), (3, 0), 0, 3.0, 0.25, openings=openings, name="Wall", material="C20/25", load_bearing=True)
    return model


def walled(model, folder, bars="Ø10/200", **job):
    elements = [{"select": "IfcWall", "role": "structural"} | ({"bars": bars} if bars else {})]
    return assessed(model, folder, elements=elements, **job)


def test_a_concrete_wall_resists_as_a_section_with_spread_bars(tmp_path):
    """M = A·fy·l/2·(1 + N/(A·fy))·(1 − x/l), by Cardenas and Magura, at the design strengths."""
    loads = [{"name": "push", "kind": "wind", "direction": "x", "line": 120, "start": [0, 0, 3], "end": [3, 0, 3]}]
    found = checks(walled(concrete_wall(), tmp_path, loads=loads), "Wall")
    check, steel = found["static_wall_bending"], 2 * 78.5e-6 / 0.2 * 3 * 400_000 / 1.15
    axial = check.inputs["N"][0]
    depth = (steel + axial) / (2 * steel + 0.8 * 0.25 * 3 * 0.85 * 20_000 / 1.5)
    assert check.demand == pytest.approx(1.5 * 360 * 3, rel=0.05)
    assert 0.75 < check.capacity / ((steel + axial) * 1.5 * (1 - depth)) < 1.02
    assert check.utilisation > 1
    assert found["static_wall_shear"].demand == pytest.approx(1.5 * 360, rel=0.05)
    assert {"wall_bending", "wall_shear"} <= found.keys()


def test_what_a_concrete_wall_leaves_unverified_is_said(tmp_path):
    assert verdict(walled(concrete_wall(), tmp_path), "Wall").status == "pass"
    assert verdict(walled(concrete_wall([(1, 0, 1, 2)]), tmp_path), "Wall").status == "unchecked"
    unknown = walled(concrete_wall(), tmp_path, bars=None)
    assert verdict(unknown, "Wall").status == "unchecked"
    assert any(finding.kind == "unknown_bars" and finding.decisive for finding in unknown.findings)


def test_a_topping_adds_its_stiffness_in_the_plane_of_a_floor_only(tmp_path):
    topping = {"kind": "stiffened-floor", "select": "IfcSlab", "thickness": 0.05, "in_place": True}
    job = {"existing": OF_1998, "masonry": {"type": "solid-brick"}, "mesh": {"size": 1.0}}
    decks = []
    for repairs in ([], [topping]):
        result = run(hut(roof="Legno C24"), tmp_path, repairs=repairs, **job)
        decks.append(next(one for one in result.mesh.shells.sections if one.thickness == pytest.approx(0.2)))
    assert decks[1].membrane[2, 2] - decks[0].membrane[2, 2] == pytest.approx(30e6 / 2.4 * 0.05)
    assert decks[1].bending == pytest.approx(decks[0].bending)


@pytest.mark.parametrize(("side", "share"), [(0.3, 0.7), (0.2, 0.7 * 0.85)])
def test_the_allowable_mean_stress_is_less_than_that_at_an_edge(side, share):
    bars = tuple((y * side, z * side, 2e-4) for y in (-0.4, 0.4) for z in (-0.4, 0.4))
    section = Resisting(shapely.box(*[-side / 2] * 2, *[side / 2] * 2), bars, (0.0, 0.0), Limits(8500, 120_000, True))
    axial = share * 8500 * (side**2 + 15 * 8e-4)
    assert section.bending(np.array([-axial, 0, 0, 0, 0, 0])) == pytest.approx(1, rel=0.01)


def test_the_1998_method_does_not_pass_a_bearing_wall_within_a_frame(tmp_path):
    model = portal(())
    model.wall((8, 0), (9, 0), 0, 1.0, 0.5, name="Wall", material=BRICK, load_bearing=True)
    elements = [*BARS, {"select": "IfcWall", "role": "structural"}]
    result = run(model, tmp_path, existing=OF_1998, elements=elements, masonry={"type": "solid-brick"})
    assert verdict(result, "Wall").status == "unchecked"
