"""Every section and joint of existing concrete is checked, with the bars that it has. Values are closed forms."""

import numpy as np
import pytest
import shapely

from analysis.checks.concrete import notation
from analysis.checks.existing.members import Stations
from analysis.checks.existing.sections import Limits, resisting
from analysis.model.structure import Bar, Frame, Use
from analysis.model.verdicts import Reinforcement
from samples.builder import Builder
from tests.masonry.houses import OF_1998, checks, levels, run, verdict
from tests.masonry.test_existing_concrete import BARS, assessed, concrete_wall, one_bay, walled

LIMITS = Limits(15_000, 300_000)
LEG = np.pi * 0.004**2


def given(text):
    return Reinforcement("verified", notation.read(text), "", 0.024)


def rectangle(width, depth):
    return shapely.box(-width / 2, -depth / 2, width / 2, depth / 2)


def stations(text, positions, use=Use.BEAM):
    frame = Frame(np.zeros(3), np.eye(3))
    bar = Bar(guid="", frame=frame, material=None, use=use, length=4.0, section=rectangle(0.3, 0.6))
    return Stations.of(bar, np.array(positions), given(text), LIMITS)


def test_two_zones_with_the_same_bars_are_both_checked():
    both_ends = stations("bottom 2Ø16; top 3Ø16 at 0 1; top 3Ø16 at 3 4", [0.0, 2.0, 4.0])
    pull = 3 * np.pi * 0.008**2 * 300_000
    forces = np.zeros((3, 6))
    forces[[0, 2], 4] = pull * 0.55
    assert both_ends.utilisation("bending", forces) == pytest.approx([1, 0, 1], abs=0.03)


def test_the_inner_legs_of_a_beams_links_work_only_upright():
    section = resisting(rectangle(0.6, 0.6), given("4Ø16; links 4xØ8/400"), 0, LIMITS)
    by_two_legs = 2.5 * 0.9 * 0.56 * 2 * LEG / 0.4 * 300_000
    along_y, along_z = section.shear_strengths(np.zeros(1), np.full((1, 2), 9.0), 1.0)[0]
    assert (along_y, along_z) == pytest.approx((by_two_legs, 2 * by_two_legs))


def test_a_round_column_has_the_core_and_the_hoops_of_the_circolare():
    """[C8.7.2.8] and [C8.7.2.10], at a ductility of 3. The circle of the bars stands for the core, on the safe side."""
    section = resisting(shapely.Point(0, 0).buffer(0.2), given("6Ø16; links Ø8/100"), 0, LIMITS)
    core = np.pi * 0.344**2 / 4
    concrete = 0.16 * 100 * 6 * np.pi * 0.008**2 / core * 0.2 * np.sqrt(15) * 1000 * core
    strength = 0.9 * (concrete + np.pi / 2 * LEG / 0.1 * 300_000 * 0.352) / 1.15
    assert 0.9 < section.shear_strengths(np.zeros(1), np.full((1, 2), 9.0), 3.0).max() / strength <= 1


def test_the_shear_span_is_the_moment_over_the_shear():
    """Bent in one curve, a column 3 m long and 600 mm deep has Lv/h = 5, and not 2.5."""
    column = stations("4Ø16; links Ø8/200", [0.0, 3.0], Use.COLUMN)
    forces = np.array([[0, 0, 100, 0, -300, 0], [0, 0, 100, 0, 0, 0]])
    concrete = 0.16 * 0.5 * (1 - 0.16 * 5) * np.sqrt(15) * 1000 * 0.3 * 0.56
    strength = 0.9 * (concrete + 0.9 * 0.56 * 2 * LEG / 0.2 * 300_000) / 1.15
    assert column.utilisation("shear", forces, 1.5, 3.0) == pytest.approx(100 / strength)


@pytest.mark.parametrize("existing", [{"knowledge": "LC3"}, OF_1998])
def test_a_member_whose_bars_stop_short_does_not_pass(tmp_path, existing):
    model = Builder()
    model.column((0, 0), 0, 4.0, (0.5, 0.5), name="Column")
    for level in (1.85, 3.85):
        model.beam((0.25, 0, level), (1, 0, level), (0.3, 0.3), name="Beam")
    elements = [*BARS, {"select": "IfcColumn", "bars": "8Ø20 at 0 2.2; links Ø8/100"}]
    site = {"latitude": 45.46, "longitude": 9.19, "altitude": 100}
    result = run(model, tmp_path, existing=existing, elements=elements, site=site)
    assert verdict(result, "Column").status == "unchecked"


def test_a_beam_is_checked_where_its_bars_end(tmp_path):
    """Between columns too slender to hold it, it is simply supported: M = q·x·(l − x)/2."""
    model = Builder()
    for x in (0, 6):
        model.column((x, 0), 0, 3.0, (0.15, 0.3), name="Column")
    model.beam((-0.075, 0, 3.35), (6.075, 0, 3.35), (0.3, 0.7), name="Beam")
    bars = "bottom 2Ø12; top 2Ø12; bottom +5Ø20 at 1.075 5.075; links Ø8/100"
    loads = [{"name": "floor", "kind": "G1", "select": "IfcBeam", "line": 30}]
    result = assessed(model, tmp_path, elements=[BARS[0], {"select": "IfcBeam", "bars": bars}], loads=loads)
    moment = 1.3 * (30 + 0.21 * 25) * 1 * 5 / 2
    assert checks(result, "Beam")["static_beam_bending"].demand == pytest.approx(moment, rel=0.06)


def test_bars_of_another_part_do_not_count(tmp_path):
    elements = [BARS[0], {"select": "IfcBeam", "bars": "bottom 3Ø16 part 2; top 3Ø16 part 2; links Ø8/100"}]
    assert verdict(assessed(one_bay(), tmp_path, elements=elements), "Beam").status == "unchecked"


def test_a_narrow_beam_works_only_its_share_of_a_wide_column(tmp_path):
    """bj = 0.25 + 0.3/2 and hjc = 0.21 (§7.4.4.3.1). With no column above, σjt = M/(z·Aj), with z of that beam."""
    model = Builder()
    model.column((0, 0), 0, 3.3, (0.3, 1.2), name="Column", material="C20/25")
    model.beam((0.15, 0, 3.15), (2, 0, 3.15), (0.25, 0.3), name="Beam")
    model.beam((0, 0.6, 2.9), (0, 1.0, 2.9), (0.3, 0.8), name="Deep")
    limit = 0.3 * np.sqrt(20 / 1.5) * 1000 * 0.4 * 0.21 * 0.9 * 0.26
    found = []
    for share in (0.8, 1.0):
        loads = [{"name": "tip", "kind": "G1", "force": share * limit / 2, "at": [2, 0, 3.15]}]
        found.append(assessed(model, tmp_path, loads=loads).safety.current)
    assert found[0].weakest["joint"].inputs["A_j"][0] == pytest.approx(0.4 * 0.21)
    assert levels(found[0])["joint"] > 0 == levels(found[1])["joint"]


@pytest.mark.parametrize("along", [(1, 0), (0, 1)])
def test_the_shear_of_the_column_above_relieves_a_joint(tmp_path, along):
    """A push H at a height a over a propped beam: Vj = H·a/z − H, less what the slender column beneath takes."""
    x, y = along
    model = Builder()
    model.column((0, 0), 0, 7.5, (0.3, 0.3), name="Column", material="C20/25")
    model.beam((0.15 * x, 0.15 * y, 6), (2 * x, 2 * y, 6), (0.3, 0.8), name="Beam")
    model.wall((2 * x, 2 * y), (6 * x, 6 * y), 0, 6.4, 0.3, material="C20/25", load_bearing=True)
    limit = 0.3 * np.sqrt(20 / 1.5) * 1000 * 0.3 * 0.21 / (1.5 / (0.9 * 0.76) - 1)
    found = []
    for share in (0.85, 1.2):
        push = {"name": "push", "kind": "G1", "direction": "xy"[y], "force": share * limit, "at": [0, 0, 7.5]}
        found.append(levels(assessed(model, tmp_path, loads=[push], mesh={"size": 1.0}).safety.current)["joint"])
    assert found[0] > 0 == found[1]


def test_a_shallow_beam_opposite_a_deep_one_does_not_confine_a_joint(tmp_path):
    model = Builder()
    model.column((0, 0), 0, 3.3, (0.3, 0.3), name="Column")
    for x, y, depth in ((1, 0, 0.24), (-1, 0, 0.5), (0, 1, 0.5), (0, -1, 0.5)):
        level = 3.3 - depth / 2
        model.beam((0.15 * x, 0.15 * y, level), (1.5 * x, 1.5 * y, level), (0.3, depth), name="Beam")
    assert "joint" in levels(assessed(model, tmp_path).safety.current)


def test_a_wall_that_spans_as_a_beam_does_not_pass(tmp_path):
    model = Builder()
    for x in (0.2, 2.8):
        model.column((x, 0), 0, 2.0, (0.4, 0.4), name="Column")
    model.wall((0, 0), (3, 0), 2.0, 1.5, 0.25, name="Wall", material="C20/25", load_bearing=True)
    assert verdict(walled(model, tmp_path), "Wall").status == "unchecked"


def test_a_wall_on_a_footing_and_the_one_over_it_are_wholly_checked(tmp_path):
    model = concrete_wall()
    model.wall((0, 0), (3, 0), 3.0, 0.8, 0.2, name="Upper", material="C20/25", load_bearing=True)
    model.footing([(-1, -1.5), (4, -1.5), (4, 1.5), (-1, 1.5)], 0, 0.5)
    result = walled(model, tmp_path, "Ø16/100", mesh={"size": 1.0})
    assert [verdict(result, name).unchecked for name in ("Wall", "Upper")] == [None, None]
