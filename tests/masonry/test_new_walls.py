import numpy as np
import pytest

from analysis.checks.masonry.model import MasonryModel
from analysis.checks.subject import Subject
from analysis.model.masonry import MasonrySettings
from samples.builder import Builder, box
from tests.masonry.houses import BRICK, KNOWN, PERUGIA, checks, failed, hut, lone_wall, run, verdict

WALLS = ("South", "East", "North", "West")
BEARING = [{"select": "IfcWall", "role": "structural"}]


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    return run(hut(), tmp_path_factory.mktemp("hut"), masonry=KNOWN)


def model_of(result):
    return MasonryModel(Subject(result.structure, result.mesh, result.analysis), MasonrySettings())


def pushed(name, direction, **size):
    return {"name": "push", "kind": "wind", "select": f'IfcWall, Name="{name}"', "direction": direction, **size}


def test_an_ordinary_house_passes_under_gravity(house):
    assert {verdict(house, name).status for name in WALLS} == {"pass"}
    assert not any(note.key.startswith("masonry") and note.decisive for note in house.assumptions)


def test_piers_and_spandrels_follow_the_openings(house):
    south = next(panel for panel in model_of(house).panels if panel.spandrels)
    assert [pier.length for pier in south.piers] == pytest.approx([1.2, 1.0, 1.2], abs=0.16)
    assert [(box.width, box.height) for box in south.spandrels] == [pytest.approx((1.0, 0.7))] * 2
    assert [pier.span.height for pier in south.piers] == pytest.approx([2.8] * 3, abs=0.01)


def test_the_piers_of_a_storey_carry_what_is_above_them(tmp_path):
    result = run(hut(openings=()), tmp_path)
    base = sum(rows[0, 0, 0] for rows in model_of(result).rows.values())
    assert base == pytest.approx(-result.analysis.response.applied[0, 2], rel=0.02)


def test_a_cantilever_wall_has_the_forces_of_statics(tmp_path):
    loads = [{"name": "push", "kind": "wind", "direction": "x", "line": 5, "start": [0, 0, 2], "end": [4, 0, 2]}]
    result = run(lone_wall(), tmp_path, loads=loads, elements=BEARING)
    (rows,) = model_of(result).rows.values()
    push = [case.name for case in result.analysis.cases].index("push")
    assert rows[0, :, 0] == pytest.approx(18 * 0.4 * 4 * np.array([2, 1, 0]), abs=1.5)
    assert np.abs(rows[push, :2, 1:3]) == pytest.approx(np.array([[40, 20], [20, 20]]), rel=0.05)


def test_halving_the_mesh_moves_no_check_of_a_pier_by_a_tenth(house, tmp_path):
    fine = run(hut(), tmp_path, masonry=KNOWN, mesh={"size": 0.3})
    for name in WALLS:
        for key, check in checks(house, name).items():
            assert checks(fine, name)[key].utilisation == pytest.approx(check.utilisation, rel=0.1, abs=1e-6)


def test_weights_grow_down_a_corner_pier_only_by_its_own(house):
    for pier, rows in model_of(house).rows.items():
        foot, _, head = rows[0, :, 0]
        assert foot - head == pytest.approx(18 * 0.3 * pier.length * pier.box.height, rel=0.1)


def test_a_load_half_way_up_a_pier_reaches_its_foot_and_not_its_head(tmp_path):
    loads = [{"name": "shelf", "kind": "G2", "line": 25, "start": [0, 0, 1], "end": [4, 0, 1]}]
    result = run(lone_wall(), tmp_path, loads=loads, elements=BEARING)
    (rows,) = model_of(result).rows.values()
    shelf = [case.name for case in result.analysis.cases].index("shelf")
    assert rows[shelf, [0, 2], 0] == pytest.approx([100, 0], abs=3)


def test_a_wall_set_off_its_axis_loads_only_the_pier_under_it(tmp_path):
    """[4.5.7], with the upper wall 50 mm off and no floor: the masonry over the head of the pier is on its axis."""
    model = Builder()
    model.wall((0, 0), (5, 0), 0, 2, 0.4, openings=[(2, 0, 1, 1.5)], material=BRICK, load_bearing=True)
    model.wall((0, 0.05), (2, 0.05), 2, 1.5, 0.3, material=BRICK, load_bearing=True)
    found = model_of(run(model, tmp_path, elements=BEARING))
    tops = found.top_eccentricities(found.panels[0], lambda rows: rows[:1])
    upper, over_the_head = 2 * 1.5 * 0.3, 2.5 * 0.5 * 0.4
    assert np.concatenate([*tops.values()]) == pytest.approx([0.05 * upper / (upper + over_the_head), 0], abs=0.002)


def test_a_wall_that_sheds_load_keeps_the_eccentricity_of_its_floor(tmp_path):
    """[4.5.7]: a floor on one side bears at t/6, and gives each wall at least the load of a strip 0.5 m wide."""
    found = model_of(run(hut(openings=(), storeys=2), tmp_path))
    lower = next(panel for panel in found.panels if found.above[panel])
    (pier,), (upper,) = lower.piers, found.above[lower]
    found.rows[pier][:, :, 0] /= 2
    (top,) = found.top_eccentricities(lower, lambda rows: rows[:1]).values()
    floor, wall = 25 * 0.2 * 0.5, found.rows[upper.piers[0]][0, 0, 0] / upper.box.width
    assert 0.3 / 6 * floor / (floor + wall) < top[0] < 0.3 / 6 / 2


@pytest.mark.parametrize(("rise", "pushes"), [(0.3, False), (2.0, True)])
def test_only_pitched_rafters_push_through_a_wall_plate(tmp_path, rise, pushes):
    model = Builder()
    for y, height in ((0, 2), (4, 2 + rise)):
        model.wall((0, y), (3, y), 0, height, 0.3, name=f"Wall {y}", material=BRICK, load_bearing=True)
        model.beam((0, y, height + 0.08), (3, y, height + 0.08), (0.16, 0.16), material="Legno C24")
    for x in (0.5, 1.5, 2.5):
        model.beam((x, -0.2, 2.22 - rise / 20), (x, 4.2, 2.22 + 1.05 * rise), (0.1, 0.2), material="Legno C24")
    result = run(model, tmp_path, masonry=KNOWN, elements=BEARING)
    assert (checks(result, "Wall 0")["eccentricity"].inputs["M_v"][0] > 0) is pushes


def test_a_turned_and_distant_house_has_the_same_verdicts(house, tmp_path):
    moved = run(hut(rotation=37, offset=(5000, -800, 12), unit="mm"), tmp_path, masonry=KNOWN)
    for name in WALLS:
        for key, check in checks(house, name).items():
            assert checks(moved, name)[key].utilisation == pytest.approx(check.utilisation, rel=0.03, abs=1e-6)


def test_a_wall_in_pieces_is_one_pier(tmp_path):
    model = Builder()
    for start, end, base in ((0, 1.5, 0), (4, 1.5, 0), (0, 4, 1)):
        model.wall((start, 0), (end, 0), base, 1, 0.4, material=BRICK, load_bearing=True)
    result = run(model, tmp_path, elements=BEARING)
    assert [(pier.length, pier.span.height) for pier in model_of(result).rows] == [pytest.approx((4, 2), abs=0.01)]
    assert {one.status for one in result.verification.elements.values()} == {"pass"}


def test_an_unknown_type_cannot_pass(tmp_path):
    result = run(hut(), tmp_path, masonry={"strength": "5 MPa"})
    assert any(note.key == "masonry.type" and note.decisive for note in result.assumptions)
    assert result.verdict != "pass"


def test_thin_and_slender_walls_fail(tmp_path):
    result = run(hut(thickness=0.14, height=4.0), tmp_path, masonry=KNOWN, elements=BEARING)
    assert {"thickness", "slenderness"} <= failed(result, "South")
    assert verdict(result, "South").cure


def test_a_heavy_floor_crushes_the_piers(tmp_path):
    loads = [{"name": "store", "kind": "G2", "select": "IfcSlab", "pressure": 200}]
    assert "compression" in failed(run(hut(), tmp_path, masonry=KNOWN, loads=loads), "South")


def test_pressure_on_a_wall_gives_the_codes_eccentricity(tmp_path):
    result = run(hut(), tmp_path, masonry=KNOWN, loads=[pushed("South", "y", pressure=4)])
    check = checks(result, "South")["eccentricity"]
    width = {1.0: 2.0, 1.2: 1.7}[round(check.inputs["l"][0], 1)]
    solid = 1 - (2.1 + 1.2) / (5.4 * 2.8)
    assert check.inputs["M_v"][0] == pytest.approx(1.5 * 4 * solid * width * 2.8**2 / 8, rel=0.05)
    assert check.utilisation > 1


def test_a_strong_push_fails_piers_and_spandrels_in_their_plane(tmp_path):
    loads = [{"name": "push", "kind": "wind", "select": "IfcSlab", "direction": "x", "pressure": 40}]
    found = failed(run(hut(), tmp_path, masonry=KNOWN, loads=loads), "South")
    assert {"bending", "sliding", "diagonal_shear", "spandrel_shear"} <= found


def test_a_floor_that_lifts_its_walls_fails_them_in_tension(tmp_path):
    loads = [{"name": "lift", "kind": "wind", "select": "IfcSlab", "direction": "up", "pressure": 25}]
    assert "tension" in failed(run(hut(), tmp_path, masonry=KNOWN, loads=loads), "North")


def test_a_beam_crushes_its_seat(tmp_path):
    model = Builder()
    for y in (0, 4):
        model.wall((0, y), (3, y), 0, 2, 0.4, name=f"Wall {y}", material=BRICK, load_bearing=True)
    model.beam((1.5, -0.2, 2.15), (1.5, 4.2, 2.15), (0.1, 0.3), material="Legno GL24h")
    loads = [{"name": "heavy", "kind": "G1", "select": "IfcBeam", "line": 50}]
    check = checks(run(model, tmp_path, masonry=KNOWN, loads=loads), "Wall 0")["concentrated_load"]
    assert check.demand == pytest.approx(1.3 * (50 + 0.15) * 2.2, rel=0.01)
    assert check.inputs["A_b"][0] == pytest.approx(0.04)
    assert check.utilisation > 1


def test_a_masonry_column_is_checked_as_a_pier(tmp_path):
    model = Builder()
    for corner in box(0, 0, 3, 3):
        model.column(corner, 0, 2.6, (0.4, 0.4), name="Column", material=BRICK)
    model.slab(box(-0.2, -0.2, 3.2, 3.2), 2.8, 0.2)
    loads = [{"name": "store", "kind": "G2", "select": "IfcSlab", "pressure": 80}]
    result = run(model, tmp_path, masonry=KNOWN, loads=loads)
    assert checks(result, "Column")["slenderness"].demand == pytest.approx(6.5)
    assert "compression" in failed(result, "Column")


def test_a_stout_house_passes_its_earthquake_and_a_thin_one_does_not(tmp_path):
    job = {"masonry": KNOWN, "site": PERUGIA, "building": {"behaviour_factor": 2.5}}
    stout = run(hut(thickness=0.4), tmp_path, **job)
    assert all(not failed(stout, name) and "out_of_plane" in checks(stout, name) for name in WALLS)
    thin = run(hut(thickness=0.2, height=5.2), tmp_path, **job, elements=BEARING)
    assert {"seismic_geometry", "out_of_plane"} <= failed(thin, "South")
    assert "storey_height" in failed(run(hut(thickness=0.5, height=5.2), tmp_path, **job), "North")
