"""Expected values are closed forms from §7.4."""

import pytest

from samples.builder import Builder, box
from tests.concrete import models
from tests.concrete.models import FCD, FYD, area, checks, failed

BEAM = "bottom 4Ø16; top 4Ø16; links Ø8/100"


def designed(*arguments, **options):
    return models.frame(*arguments, **options).verdicts()


def test_non_dissipative_members_stay_below_first_yield_and_class_three_is_checked_at_sld():
    found = designed("non-dissipative")
    assert {verdict.status for verdict in found.values()} == {"pass"}
    for name in ("X 000", "Column 000", "Slab 0"):
        assert {"first_yield", "bending_sld"} <= checks(found[name]).keys()
        assert not {"capacity_shear", "strong_column", "bending_slv"} & checks(found[name]).keys()
    weak = models.frame("non-dissipative").verdicts({"Column 000": "4Ø6; links Ø8/90"})["Column 000"]
    assert {"first_yield", "bending_sld"} <= failed(weak)


@pytest.mark.parametrize("ductility", ["A", "B"])
def test_a_dissipative_frame_is_designed_with_critical_zones(ductility):
    found = designed(ductility)
    assert {name: failed(verdict) for name, verdict in found.items() if verdict.status != "pass"} == {}
    assert {"strong_column", "capacity_shear", "confinement", "joint_struts", "joint_hoops", "seismic_axial"} <= checks(
        found["Column 010"]
    ).keys()
    assert (
        "strong_column" not in checks(found["Column 110"])
        or checks(found["Column 110"])["strong_column"].location[2] < 4
    )
    links = [group for group in found["X 000"].reinforcement.groups if group.position == "links"]
    assert min(group.spacing for group in links) <= {"A": 6, "B": 8}[ductility] * 0.016


def test_capacity_design_follows_the_bars_of_the_beams():
    bars = dict.fromkeys(("X 000", "X 010", "Y 01"), BEAM) | {"Slab 0": "Ø10/200", "Column 010": "12Ø14; links 4xØ8/90"}
    found = models.frame().verdicts(bars)
    lever, flange = 0.5 - 2 * 0.051, 2 * area(5, 10) * 4 * 0.2
    sagging = models.moment_resistance(area(4, 16), 0.3, 0.449)
    hogging = sagging + flange * FYD * lever
    sway = 1.1 * (sagging + hogging) / 4.55
    assert sway < checks(found["X 000"])["capacity_shear"].demand < sway + (25 * 0.15 + 8 * 2.5) * 4.55 / 2
    column = checks(found["Column 010"])
    assert column["strong_column"].demand == pytest.approx(1.3 * (sagging + hogging) / 2, rel=0.03)
    assert column["strong_column"].utilisation > 1
    assert column["seismic_axial"].capacity == 0.65
    assert "joint_hoops" in failed(found["Column 010"])


def test_sparse_links_fail_in_the_critical_zones():
    bars = {"X 000": "bottom 4Ø20; top 4Ø20; links Ø6/300", "Column 000": "12Ø20; links Ø6/240"}
    found = models.frame().verdicts(bars)
    assert {"capacity_shear", "link_spacing"} <= failed(found["X 000"])
    assert {"confinement", "link_spacing", "bar_spacing"} <= failed(found["Column 000"])
    core = 0.45 - 0.07 - 0.006
    assert checks(found["Column 000"])["confinement"].capacity == pytest.approx(
        4 * area(1, 6) / (core * 0.24) * FYD / FCD, rel=0.01
    )


def test_small_columns_fail_their_joints():
    found = models.frame(column=0.2).verdicts()["Column 010"]
    assert {"joint_struts", "geometry", "strong_column"} <= failed(found)


def test_a_dissipative_wall_gets_confined_ends():
    found = designed(wall=True)
    assert found["Wall 0"].status == "pass"
    assert {"confinement", "hinge_sliding", "seismic_axial"} <= checks(found["Wall 0"]).keys()
    assert any(group.position == "hoops" for group in found["Wall 0"].reinforcement.groups)
    bare = models.frame(wall=True).verdicts({"Wall 0": "Ø5/400"})["Wall 0"]
    assert {"confinement", "least_steel", "wall_shear", "hinge_sliding"} <= failed(bare)


def test_a_squat_dissipative_wall_needs_inclined_bars():
    model = Builder()
    for y in (0, 4):
        model.wall((0, y), (4, y), 0, 3, 0.25, name=f"Wall {y}")
    for x in (0.125, 3.875):
        model.wall((x, 0.125), (x, 3.875), 0, 3, 0.25)
    model.slab(box(0, -0.125, 4, 4.125), 3.2, 0.2)
    box_house = models.solve(
        model, {"ductility": "B", "behaviour_factor": 2.0}, site=models.L_AQUILA, mesh={"size": 1.0}
    )
    designed = box_house.verdicts()["Wall 0"]
    assert designed.status == "pass"
    without = "; ".join(bars for bars in designed.reinforcement.notation.split("; ") if "diagonal" not in bars)
    assert failed(box_house.verdicts({"Wall 0": without})["Wall 0"]) == {"diagonals"}
