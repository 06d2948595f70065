"""Expected values are closed forms, worked here from statics and the code's formulas."""

import math

import pytest

from tests.concrete import models
from tests.concrete.models import FCD, FYD, area, checks, failed

BEAM = "bottom 5Ø20; top 2Ø12; links Ø8/150"
BEAM_LOAD = 1.3 * 25 * 0.15 + 1.5 * 20


def test_a_simple_beam_meets_the_formulas():
    verdict = models.simple_beam().verdicts({"Beam": BEAM})["Beam"]
    found, depth = checks(verdict), 0.5 - 0.035 - 0.008 - 0.01
    assert found["bending"].demand == pytest.approx(BEAM_LOAD * (36 - 0.3**2) / 8, rel=0.01)
    # The two top bars add 3 %.
    assert found["bending"].capacity == pytest.approx(
        1.03 * models.moment_resistance(area(5, 20), 0.3, depth), rel=0.02
    )
    assert found["shear"].demand == pytest.approx(BEAM_LOAD * 5.7 / 2, rel=0.01)
    assert found["shear"].capacity == pytest.approx(0.9 * depth * area(2, 8) / 0.15 * FYD * 2.5, rel=0.01)
    assert verdict.status == "pass"


def test_the_schedule_has_anchorages_and_hooks():
    groups = {
        group.position: group for group in models.simple_beam().verdicts({"Beam": BEAM})["Beam"].reinforcement.groups
    }
    anchorage = 0.02 * FYD / (4 * 2.25 * 0.7 * 2565 / 1.5)
    assert groups["bottom"].kg == pytest.approx(7850 * area(5, 20) * (5.7 + 2 * anchorage), rel=0.001)
    assert groups["links"].length == pytest.approx(38 * (2 * (0.222 + 0.422) + 0.16), rel=0.001)


@pytest.mark.parametrize(
    ("bars", "expected"),
    [
        ("bottom 2Ø12; top 2Ø12; links Ø8/150", {"bending", "steel_stress", "crack_permanent", "deflection"}),
        ("bottom 5Ø20; top 2Ø12; links Ø5/330", {"shear", "least_links"}),
        ("bottom 5Ø20; top 2Ø12; links Ø12/400", {"link_spacing"}),
        ("bottom 5Ø20; top 2Ø12", {"shear", "least_links"}),
        ("bottom 2Ø20; bottom +3Ø20 at 2.5 3.2; top 2Ø12; links Ø8/150", {"bending"}),
        ("bottom 2Ø8; bottom +5Ø20 at 0.3 5.4; top 2Ø12; links Ø8/150", {"end_tie"}),
        ("bottom 10Ø30; top 2Ø12; links Ø8/150", {"most_steel", "neutral_axis"}),
    ],
)
def test_a_badly_reinforced_beam_fails_the_right_check(bars, expected):
    assert expected <= failed(models.simple_beam().verdicts({"Beam": bars})["Beam"])


def test_a_shallow_beam_names_a_section_that_passes():
    verdict = models.simple_beam(depth=0.25).verdicts()["Beam"]
    assert verdict.status == "fail"
    assert "passes with a section of" in verdict.cure.en


def test_a_stocky_column_has_only_its_imperfection():
    found = checks(models.post(height=2.0).verdicts({"Post": "8Ø16; links Ø8/150"})["Post"])["bending"]
    length = 2 * (1 + 0.1 / 1.1) * 2
    assert found.inputs["l_0"][0] == pytest.approx(length, rel=0.01)
    assert found.demand == pytest.approx(1.5 * 10 * 2 + found.inputs["N_Ed"][0] * length / 300, rel=0.01)


def test_a_slender_column_gets_its_second_order_moment():
    found = checks(models.post(height=5.0).verdicts({"Post": "8Ø16; links Ø8/150"})["Post"])["bending"]
    length = 2 * (1 + 0.1 / 1.1) * 5
    # EN 1992-1-1 5.8.8 with Kr = 1; λ = 94 leaves Kφ = 1.
    deflection = FYD / 210e6 / (0.45 * 0.32) * length**2 / 10
    assert found.demand == pytest.approx(75 + found.inputs["N_Ed"][0] * (length / 300 + deflection), rel=0.01)
    assert found.utilisation > 1


@pytest.mark.parametrize(
    ("loads", "bars", "expected"),
    [
        ({"push": 60.0}, "4Ø12; links Ø8/140", {"bending", "bar_spacing"}),
        ({"force": 2000.0, "height": 1.5}, "8Ø12; links Ø8/140", {"bending", "concrete_stress_permanent"}),
        ({"torque": 40.0}, "8Ø20; links Ø6/240", {"torsion"}),
        ({}, "8Ø8; links Ø8/250", {"least_steel", "bar_diameter", "link_spacing"}),
        ({}, "40Ø20; links Ø8/150", {"most_steel", "bar_clearance"}),
        ({"height": 9.0, "side": 0.25, "force": 10.0, "push": 0.1}, "4Ø20; links Ø8/150", {"slenderness"}),
    ],
)
def test_a_badly_reinforced_column_fails_the_right_check(loads, bars, expected):
    assert expected <= failed(models.post(**loads).verdicts({"Post": bars})["Post"])


def test_torsion_by_the_thin_walled_tube():
    found = checks(models.post(torque=40.0, push=0.001).verdicts({"Post": "8Ø20; links Ø8/150"})["Post"])["torsion"]
    wall = 0.102
    enclosed = (0.4 - wall) ** 2
    links, struts = 2 * enclosed * area(1, 8) / 0.15 * FYD, 2 * enclosed * wall * 0.5 * FCD
    cot_theta = math.sqrt(struts / links - 1)
    assert found.utilisation == pytest.approx(60 / (links * cot_theta), rel=0.01)


def test_long_term_deflection_of_a_beam():
    found = checks(models.simple_beam().verdicts({"Beam": BEAM})["Beam"])["deflection"]
    modulus, steel, depth, load = 31476e3 / 3.3, area(5, 20), 0.447, 23.75
    n = 210e6 / modulus
    x = n * steel / 0.3 * (math.sqrt(1 + 2 * 0.3 * depth / (n * steel)) - 1)
    cracked = 0.3 * x**3 / 3 + n * steel * (depth - x) ** 2
    # It is cracked nearly all along; the top bars and the concrete between cracks take off a few per cent.
    assert 0.9 < found.demand / (5 * load * 6**4 / 384 / (modulus * cracked) * 1e3) < 1
    assert found.capacity == pytest.approx(24)
