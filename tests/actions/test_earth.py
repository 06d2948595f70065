"""Expected values are hand sums of pressures on a box of 8 × 6 m between z = 0 and 3, with plates of 0.2 m."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.actions.ground import pressures
from analysis.model.combinations import LimitState
from analysis.model.notes import InputError
from analysis.model.structure import Use
from portante.job.reading import job_from
from tests.actions.models import AQUILA, Model, analysed, applied, case_named, house

SAND = {"unit_weight": 18, "saturated_weight": 20, "friction_angle": 30}


def box(ground, roof=True, length=8):
    return replace(house(length, storeys=1, roof=roof), ground=ground).slab(
        "raft", (0, length), (0, 6), 0, Use.FOUNDATION
    )


def push(model, analysis, case, guid, axis):
    mesh = model.mesh
    own = mesh.shells.part == [part.guid for part in model.parts].index(guid)
    return case_named(analysis, case).shell_pressure[own, axis] @ mesh.shell_areas[own]


def test_a_buried_box():
    model = box(4)
    analysis = analysed(model, backfill=SAND | {"surcharge": 10})
    ours = applied(analysis)
    assert push(model, analysis, "earth", "west", 0) == pytest.approx(0.5 * 18 * 2.5 * 18)
    assert push(model, analysis, "earth", "north", 1) == pytest.approx(-0.5 * 18 * 2.5 * 24)
    assert push(model, analysis, "surcharge", "west", 0) == pytest.approx(0.5 * 10 * 18)
    assert (ours["fill"][2], ours["surcharge"][2]) == pytest.approx((-18 * 0.9 * 48, -480))
    assert ours["earth"] == pytest.approx(np.zeros(3), abs=1e-6)


@pytest.mark.parametrize(("table", "head"), [(2, 2.1), (4, 3.2)])
def test_groundwater_lifts_by_the_volume_under_it(table, head):
    model = box(4)
    analysis = analysed(model, backfill=SAND, ground={"water_level": table})
    assert applied(analysis)["water"] == pytest.approx([0, 0, 10 * head * 48], abs=1e-6)
    wet, low = (push(model, analysis, case, "west", 0) for case in ("earth", "earth, drained"))
    assert wet + low == pytest.approx(0.5 * 18 * 2.5 * 18) and low > 0
    names = [case.name for case in analysis.cases]
    factors = analysis.combinations.of(LimitState.ULS).factors[:, [names.index("water"), names.index("earth, drained")]]
    assert set(map(tuple, factors)) == {(1.3, 0), (0, 1)}


def test_water_needs_no_soil_but_earth_does():
    analysis = analysed(box(4), ground={"water_level": 2})
    assert applied(analysis)["water"][2] == pytest.approx(21 * 48) and "earth" not in applied(analysis)
    (finding,) = analysis.findings
    assert (finding.kind, finding.decisive, len(finding.guids)) == ("no_backfill", True, 6)
    assert not analysed(box(0.5)).findings


def test_layers_press_each_with_its_own_coefficient():
    layers = [{"thickness": 1, "unit_weight": 20, "friction_angle": 30}, {"unit_weight": 20, "undrained_strength": 40}]
    model = box(3)
    analysis = analysed(model, soil={"layers": layers})
    assert push(model, analysis, "earth", "west", 0) == pytest.approx(6 * (0.5 * 10 + 1.0 * 40 * 2))


def test_inner_walls_and_floors_are_not_in_the_earth():
    model = box(3, roof=False).wall("inner", (4, 0), (4, 6), (0, 3))
    analysis = analysed(model, backfill=SAND)
    assert push(model, analysis, "earth", "inner", 0) == 0 and "fill" not in applied(analysis)


def test_a_free_wall_retains_the_side_that_the_job_names():
    model = Model(ground=3).wall("stem", (0, 0), (0, 6), (0, 3)).slab("base", (-1, 2), (0, 6), 0, Use.FOUNDATION)
    assert "earth" not in applied(analysed(model, backfill=SAND))
    analysis = analysed(model, backfill=SAND | {"behind": [5, 3], "pressure": "active"})
    assert applied(analysis)["earth"] == pytest.approx([-18 * 3.1**2 / 2 / 3 * 6, 0, 0], abs=0.2)
    assert applied(analysis)["fill"][2] == pytest.approx(-18 * 2.9 * 1.9 * 6)
    weak = analysis.combinations.of(LimitState.ULS_A2).factors[0, [case.name for case in analysis.cases].index("earth")]
    assert weak == pytest.approx(3 * np.tan(np.pi / 4 - np.arctan(np.tan(np.pi / 6) / 1.25) / 2) ** 2)


def test_mononobe_okabe():
    """Das, Principles of Foundation Engineering, tabulates K'a for an upright smooth wall, level fill and kv = 0."""
    assert [pressures.active(np.radians(30), kh) for kh in (0, 0.1, 0.2, 0.3)] == pytest.approx(
        [1 / 3, 0.397, 0.473, 0.569], abs=1e-3
    )


def test_the_seismic_increment_goes_with_the_earthquake():
    analysis = analysed(box(3), backfill=SAND, site=AQUILA)
    pga, names = analysis.seismic.spectra[LimitState.SLV].pga, [case.name for case in analysis.cases]
    assert applied(analysis)["earth, E -x"] == pytest.approx([-pga * 18 * 3.1**2 * 6, 0, 0], abs=1e-6)
    combinations = analysis.combinations.of(LimitState.SLV)
    along_x = combinations.shaking.motion_factors[:, 4]
    for label, sense in (("+x", 1), ("-x", -1)):
        assert combinations.factors[:, names.index(f"earth, E {label}")] == pytest.approx((sense * along_x).clip(0))


def test_each_cell_holds_its_liquid():
    model = box(0, roof=False).wall("inner", (3, 0), (3, 6), (0, 3))
    analysis = analysed(model, liquids=[{"name": "water", "level": 2}])
    ours = applied(analysis)
    assert (ours["water 1"][2], ours["water 2"][2]) == pytest.approx((-19 * 2.8 * 5.8, -19 * 4.8 * 5.8))
    assert push(model, analysis, "water 1", "inner", 0) == pytest.approx(20 * 6)
    assert push(model, analysis, "water 2", "inner", 0) == pytest.approx(-20 * 6)
    names = [case.name for case in analysis.cases]
    filled = analysis.combinations.of(LimitState.RARE).factors[:, [names.index("water 1"), names.index("water 2")]]
    assert set(map(tuple, filled)) == {(0, 0), (1, 0), (0, 1), (1, 1)}
    alone = applied(analysed(model, liquids=[{"level": 2, "unit_weight": 12, "at": [5, 3]}]))
    assert alone["liquid"][2] == pytest.approx(1.2 * ours["water 2"][2])


def test_a_liquid_shakes_its_walls_and_may_be_gone():
    analysis = analysed(box(0, roof=False), liquids=[{"level": 3}], site=AQUILA)
    pga = analysis.seismic.spectra[LimitState.SLV].pga
    assert applied(analysis)["liquid, E x"][0] == pytest.approx(2 * 7 / 12 * pga * 10 * 9 * 6, rel=0.02)
    column = [case.name for case in analysis.cases].index("liquid")
    assert set(analysis.combinations.of(LimitState.SLV).factors[:, column]) == {0, 0.8}


@pytest.mark.parametrize("liquid", [{"level": 5}, {"level": -1}, {"level": 2, "at": [20, 3]}])
def test_a_liquid_that_nothing_holds_is_refused(liquid):
    with pytest.raises(InputError, match="Nothing holds"):
        analysed(box(0), liquids=[liquid])


def test_a_road_over_a_culvert():
    """Two lanes over one span, 0.5 m above its mid-plane."""
    model = box(3.5)
    analysis = analysed(model, backfill=SAND, traffic={"direction": "x"})
    ours, centres = applied(analysis), model.mesh.shell_centres
    tandems = [case for case in analysis.cases if case.name[:7] == "tandem " and case.name[7].isdigit()]
    assert [ours[case.name][2] for case in tandems] == pytest.approx([-1000] * 6)
    places = {tuple(np.average(centres[:, :2], 0, case.shell_pressure[:, 2]).round(1)) for case in tandems}
    assert places == {(x, y) for x in (1.4, 4, 6.6) for y in (2.7, 3.3)}
    assert max(-case.shell_pressure[:, 2].min() for case in tandems) == pytest.approx(600 / (2.6 * 3))
    assert (ours["traffic, spread"][2], ours["traffic, braking"][0]) == pytest.approx((-9 * 48, 360 + 2.7 * 8))
    names = [case.name for case in analysis.cases]
    factors = analysis.combinations.of(LimitState.ULS).factors
    assert factors[:, [names.index(case.name) for case in tandems]].max(axis=0) == pytest.approx(1.35)
    assert factors[:, [names.index(case.name) for case in tandems]].sum(axis=1).max() == pytest.approx(1.35)
    braking = factors[factors[:, names.index("traffic, braking")] > 0]
    assert (factors[:, 0].max(), braking[:, names.index("tandem 1")].max()) == pytest.approx((1.35, 1.35 * 0.75))


def test_a_road_that_meets_nothing_stops_a_pass():
    assert [one.kind for one in analysed(box(0), traffic={"direction": "y"}).findings] == ["no_road"]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"backfill": {"unit_weight": 19}}, "both"),
        ({"backfill": SAND | {"friction_angle": 80}}, "between 5 and 50"),
        ({"backfill": SAND | {"saturated_weight": 12}}, "water included"),
        ({"liquids": [{"level": 1}, {"level": 2}]}, "own cell"),
        ({"traffic": {}}, "direction"),
    ],
)
def test_impossible_values_are_refused(tables, cause):
    with pytest.raises(InputError, match=cause):
        job_from(tables)
