"""What an assessment may not take for granted."""

from dataclasses import replace

import pytest

import portante
from analysis.checks.existing.chapter_8 import greatest_factor
from analysis.checks.existing.outcome import required_level
from analysis.checks.existing.titles import mechanism
from analysis.checks.masonry.properties import with_masonry
from analysis.model.existing import Assessment
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.notes import InputError
from analysis.model.repairs import Options
from samples.builder import Builder
from tests.masonry.houses import BRICK, OF_1998, PERUGIA, hut, lone_wall, portal, run, verdict
from tests.masonry.test_existing_concrete import BARS, JACKET, STIFF, assessed, one_bay, post

INFILL = {"kind": "infill", "select": "IfcColumn", "thickness": 0.2, "masonry": STIFF}


def decisive(result):
    return {note.kind for note in result.findings if note.decisive} | {
        note.key for note in result.assumptions if note.decisive
    }


def test_no_gain_is_counted_from_a_state_that_was_not_assessed(tmp_path):
    safety = assessed(post(), tmp_path, elements=[], repairs=[JACKET]).safety
    assert safety.required == 1
    assert "0.000" not in safety.conclusion.en


def test_a_strength_assumed_only_as_built_keeps_the_gain_from_passing(tmp_path):
    result = run(post(), tmp_path, existing={}, elements=BARS[:1], repairs=[JACKET], site=PERUGIA)
    assert "existing.steel_stress" in decisive(result)


def test_bars_that_were_only_designed_are_not_taken_to_exist(tmp_path):
    portante.check(post().write(tmp_path / "post.ifc"), {}, tmp_path)
    result = portante.check(tmp_path / "post.checked.ifc", {"existing": OF_1998}, tmp_path / "again")
    assert [(one.status, one.reinforcement) for one in result.elements] == [("unchecked", None)]


def test_old_bars_are_not_reported_as_new_steel(tmp_path):
    bars = verdict(run(post(), tmp_path, existing=OF_1998, elements=BARS[:1]), "Column").reinforcement
    assert (bars.steel_grade, bars.cover, bars.exposure) == ("", 0.03, "")


def test_a_frame_too_sensitive_to_sway_cannot_pass(tmp_path):
    """θ = P·h²/(3·E·I) is above 0.3, with half the stiffness, before any ductility."""
    loads = [{"name": "heavy", "kind": "G1", "force": 1200, "at": [0, 0, 3]}]
    assert "second_order" in decisive(assessed(post(), tmp_path, elements=BARS[:1], loads=loads))


def test_use_class_iv_and_a_high_behaviour_factor_cannot_pass(tmp_path):
    building = {"use_class": "IV", "ductility": "A", "structural_type": "frame"}
    result = assessed(one_bay(), tmp_path, building=building)
    assert {"service_limit_states", "existing_behaviour_factor"} <= decisive(result)


def test_the_greatest_behaviour_factors_are_those_of_the_circolare():
    assert greatest_factor("frame", set(), is_regular=False) == 3
    assert greatest_factor("masonry", {"tuff", "solid-brick"}, is_regular=True) == 2 * 1.5
    assert greatest_factor("masonry", {"tuff", "perforated-brick"}, is_regular=False) == 0.75 * 1.75 * 1.5


def test_the_1998_method_does_not_pass_steel_columns_that_it_never_shakes(tmp_path):
    model = Builder()
    for x in (0, 4):
        model.column((x, 0), 0, 3.0, (0.1, 0.1), name="Column", material="S275")
    model.beam((-0.05, 0, 3.05), (4.05, 0, 3.05), (0.1, 0.1), name="Beam", material="S275")
    result = run(model, tmp_path, existing=OF_1998 | {"soil_pressure": 300, "footing_width": 2})
    assert verdict(result, "Column").status == "unchecked"


def test_a_building_with_no_mechanism_of_the_1998_method_cannot_pass(tmp_path):
    model = Builder()
    model.wall((0, 0), (3, 0), 0, 2.0, 0.2, name="Wall", material="Legno C24", load_bearing=True)
    assert "no_mechanism" in decisive(run(model, tmp_path, existing=OF_1998))


def test_two_repairs_that_share_a_column_both_fill_their_bays(tmp_path):
    model = Builder()
    for number in range(3):
        model.column((4 * number, 0), 0, 3.0, (0.2, 0.2), name=f"C{number}")
    model.beam((-0.1, 0, 3.15), (8.1, 0, 3.15), (0.2, 0.3), name="Beam")
    solid = INFILL | {"masonry": STIFF | {"type": "solid-brick"}}
    repairs = [solid | {"select": f"IfcColumn, Name=/C[{pair}]/"} for pair in ("01", "12")]
    result = run(model, tmp_path, existing=OF_1998, elements=BARS, repairs=repairs)
    weight = sum(load.weights.sum() for load in result.structure.dead_loads)
    assert weight == pytest.approx(2 * 3.8 * 3 * 0.2 * 18, rel=0.02)
    assert "repairs.masonry" in {note.key for note in result.assumptions}


@pytest.mark.parametrize(
    ("repair", "words"),
    [
        (INFILL | {"select": 'IfcColumn, Name="None"'}, "change its select"),
        (INFILL | {"thickness": 0.08}, "at least 120 mm"),
        ({"kind": "jacket", "select": "IfcColumn"}, "give thickness and bars"),
        (JACKET | {"weight": 1}, "remove weight"),
    ],
)
def test_a_repair_that_would_do_nothing_is_refused(tmp_path, repair, words):
    with pytest.raises(InputError, match=words):
        run(portal(()), tmp_path, existing=OF_1998, repairs=[repair])


def test_new_infill_needs_a_bay(tmp_path):
    with pytest.raises(InputError, match="finds no bay"):
        run(post(), tmp_path, existing=OF_1998, repairs=[INFILL])


def test_a_ring_beam_on_half_a_wall_does_not_hold_the_other_half(tmp_path):
    """Each half overturns at t/h."""
    model = Builder()
    for name, start in (("Left", 0), ("Right", 2)):
        model.wall((start, 0), (start + 2, 0), 0, 2.0, 0.4, name=name, material=BRICK, load_bearing=True)
    repairs = [{"kind": kind, "select": 'IfcWall, Name="Left"'} for kind in ("ring-beam", "ties")]
    elements = [{"select": "IfcWall", "role": "structural"}]
    result = run(model, tmp_path, existing=OF_1998, elements=elements, repairs=repairs)
    assert result.safety.repaired.weakest["overturning"].inputs["α_0"][0] == pytest.approx(0.2)
    assert sum(finding.kind == "partial_repair" for finding in result.findings) == 1


def test_a_topping_with_no_weight_adds_no_stiffness(tmp_path):
    topping = {"kind": "stiffened-floor", "select": "IfcSlab", "weight": 0, "in_place": True}
    result = run(hut(roof="Legno C24"), tmp_path, existing=OF_1998, repairs=[topping], mesh={"size": 1.5})
    assert not any(getattr(part, "overlay", 0) for part in result.structure.parts)


def test_a_low_required_index_does_not_excuse_a_repair_from_its_gain():
    as_built = Assessment((mechanism("overturning", "", 0.75, "", (), None, {}),))
    levels = [required_level(Options(required_index=index), as_built, True, "II")[0] for index in (0.3, 0.8, 1.2)]
    assert levels == pytest.approx([0.85, 0.8, 1.2])
    assert required_level(Options(required_index=0.3), as_built, False, "II")[0] == 0.3


def test_work_in_place_takes_the_confidence_factor_and_is_listed(tmp_path):
    repairs = [one | {"in_place": True} for one in (JACKET, INFILL)]
    result = assessed(one_bay(), tmp_path, {"knowledge": "LC1"}, repairs=repairs)
    found = result.safety.current.weakest
    assert found["column_bending"].inputs["f_y"][0] == pytest.approx(450 / 1.15 / 1.35)
    assert found["infill_sliding"].inputs["γ"][0] == pytest.approx(2 * 1.35)
    (table,) = (one for one in result.verification.tables if one.id == "repairs")
    assert [(kind.en, count, state.en) for kind, _, count, state in table.rows] == [
        ("Jacket", 2, "in place"),
        ("New infill", 2, "in place"),
    ]


@pytest.mark.parametrize(("thickness", "factor"), [(0.6, 2.5), (1.05, 2.0)])
def test_a_jacket_does_less_for_a_thick_wall(tmp_path, thickness, factor):
    """Rubble at LC1 has f = 1 MPa, and Tab. C8.5.II gives its jacket 2.5 up to 0.7 m."""
    job = {"masonry": {"type": "rubble"}, "repairs": [{"kind": "jacket", "select": "IfcWall"}], "site": PERUGIA}
    result = run(lone_wall(thickness), tmp_path, existing={}, **job)
    (table,) = (one for one in result.verification.tables if one.id == "masonry")
    assert [row[1] for row in table.rows] == [factor]
    assert result.structure.parts[0].material.strength == pytest.approx(1000 * factor)
    assert any(note.key == "masonry.features" for note in result.assumptions) == (thickness > 0.7)


def test_each_plate_of_a_stepped_wall_has_the_jacket_of_its_own_thickness(tmp_path):
    """Rubble has f = 1 MPa and weighs 19 kN/m³ (Tab. C8.5.I)."""
    structure = run(lone_wall(), tmp_path).structure
    (plate,) = structure.parts
    stepped = replace(structure, parts=(replace(plate, thickness=1.05), replace(plate, thickness=0.6)))
    settings = MasonrySettings(MasonryChoices(type="rubble", features=("jacket",)), existing="ntc-2018")
    thick, thin = with_masonry(stepped, settings).parts
    assert [thick.material.strength, thin.material.strength] == pytest.approx([2000, 2500])
    assert thick.material.elastic_modulus / thin.material.elastic_modulus == pytest.approx(2.0 / 2.5)
    assert thick.weight == thin.weight == pytest.approx(plate.weight * 19 / plate.material.unit_weight)
