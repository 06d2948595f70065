"""Expected values are hand calculations on a pad 2 m square and 0.8 m thick, which weighs 88 kN with its column."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.checks.ground.bearing import drained_limit
from analysis.checks.ground.elasticity import corner_settlement
from analysis.model.combinations import LimitState
from analysis.model.soil import Soil, Stratum
from samples.builder import Builder
from tests.ground.sites import CLAY, SAND, checks, on_pad, pad, push, run, verdict

TOP = [0, 0, 2]
# Brinch-Hansen at 32°: Nq = 23.18, Nγ = 30.21, s = 1.3255 and dq = 1.1105.
WEIGHT_TERM, OVERBURDEN_TERM = 0.5 * 2 * 30.21 * 1.3255, 0.8 * 23.18 * 1.3255 * 1.1105


@pytest.mark.parametrize("share", [0.95, 1.05])
@pytest.mark.parametrize(
    ("name", "limit", "layer"),
    [("bearing", 19 * (WEIGHT_TERM + OVERBURDEN_TERM), SAND), ("bearing_undrained", 5.142 * 60 * 1.2 + 19 * 0.8, CLAY)],
)
def test_bearing(name, limit, layer, share):
    done = on_pad(push(TOP, share * limit / 2.3 * 4 / 1.3 - 88), layers=[layer])
    assert checks(done, "Pad")[name].utilisation == pytest.approx(share, rel=0.005)


def test_a_buried_pad_has_the_fill_on_it_and_beside_it():
    done = run(pad(), ground={"level": 1.2}, soil={"layers": [CLAY]}, loads=[push(TOP, 500)])
    check = checks(done, "Pad")["bearing_undrained"]
    assert check.capacity == pytest.approx((5.142 * 60 * 1.2 + 19 * 2) / 2.3, rel=0.005)
    assert check.demand == pytest.approx(1.3 * 147 + 1.5 * 19 * 1.2, rel=0.01)


def test_water_halves_the_bearing_resistance():
    capacity = checks(on_pad(push(TOP, 500), water=-0.8), "Pad")["bearing"].capacity
    assert capacity == pytest.approx((9 * WEIGHT_TERM + 19 * OVERBURDEN_TERM) / 2.3, rel=0.005)


def test_a_soft_layer_below_takes_the_spread_load():
    check = checks(on_pad(push(TOP, 1500), layers=[SAND | {"thickness": 1.8}, CLAY]), "Pad")["bearing_undrained"]
    assert (check.demand, check.capacity) == pytest.approx(
        (1.3 * 1588 / 9, (5.142 * 60 * 1.2 + 19 * 1.8) / 2.3), rel=0.005
    )


def test_approach_1_comes_on_top_of_approach_2():
    found = checks(on_pad(push(TOP, 500), layers=[CLAY], approach=1), "Pad")
    check = found["bearing_undrained_approach_1"]
    assert (check.demand, check.capacity) == pytest.approx((588 / 4, (5.142 * 60 / 1.4 * 1.2 + 15.2) / 1.8), rel=0.005)
    assert "bearing_undrained" in found


def test_annex_d_factors_as_tabulated():
    """At 30°: Nq = 18.40, Nc = 30.14 and Nγ = 20.09, on a strip."""
    soil = {"friction_angle": np.radians(30), "cohesion": 10, "unit_weight": 18, "overburden": 20, "depth": 1}
    limit = drained_limit((2, 1e6), 1, 0, **soil, method="eurocode")
    assert limit == pytest.approx(10 * 30.14 + 20 * 18.40 + 18 * 20.09, rel=0.001)


@given(st.floats(10, 44), st.floats(0, 50), st.floats(0.5, 5), st.floats(0, 0.4))
def test_bearing_rises_with_strength_and_falls_with_inclination(angle, cohesion, width, slope):
    def limit(angle, slope):
        soil = {"friction_angle": np.radians(angle), "cohesion": cohesion, "unit_weight": 18, "overburden": 15}
        return drained_limit((width, 5), 100, 100 * slope, **soil, depth=0.8)

    assert limit(angle + 1, slope) > limit(angle, slope) > limit(angle, slope + 0.05) > 0


@pytest.mark.parametrize("share", [0.95, 1.05])
def test_sliding_and_overturning(share):
    low = on_pad(
        push(TOP, 500), push([0, 0, 0], share * 588 * np.tan(np.radians(32)) / 1.1 / 1.5, "x", "wind"), base_friction=1
    )
    assert checks(low)["sliding"].utilisation == pytest.approx(share, rel=0.005)
    high = on_pad(push(TOP, 500), push(TOP, share * 0.9 * 588 / 2.8 / 1.5, "x", "wind"))
    assert checks(high)["overturning"].utilisation == pytest.approx(share, rel=0.005)
    assert verdict(high, "Pad").status == "fail"


def test_an_eccentric_load_bears_on_the_effective_area():
    check = checks(on_pad(push(TOP, 500), push(TOP, 40, "x", "wind")), "Pad")["bearing"]
    N = check.inputs["N_Ed"][0]
    assert check.demand == pytest.approx(N / (2 * (2 - 2 * 60 * 2.8 / N)), rel=0.005)


def test_settlement_on_a_half_space():
    """Schleicher: 1.122·q·B·(1 − ν²)/E at the centre of a square, however the soil is cut into layers."""
    stratum = Stratum(unit_weight=19, modulus=1e4, thickness=1.5)
    assert 4 * corner_settlement(Soil(0, (stratum,) * 3), 0, 1e5, 1, 1) == pytest.approx(
        1.122 * 2 * 0.91 / 1e4, rel=0.001
    )


@pytest.mark.parametrize(("modulus", "passes"), [(30_000, True), (4000, False)])
def test_settlement(modulus, passes):
    """Steinbrenner's Is is 0.507 for a square on a layer five widths deep."""
    check = checks(on_pad(push(TOP, 500), layers=[SAND | {"modulus": modulus}]), "Pad")["settlement"]
    assert check.demand == pytest.approx(1e3 * (147 - 15.2) * 4 * 0.91 * 0.507 / modulus, rel=0.005)
    assert (check.utilisation <= 1) is passes


@pytest.mark.parametrize(("force", "passes"), [(600, True), (1800, False)])
def test_unequal_pads_settle_apart(force, passes):
    model = pad(model=pad(), at=(5.0, 0.0), name="Other")
    model.beam((0.2, 0, 1.85), (4.8, 0, 1.85), (0.2, 0.3))
    done = run(model, ground={"level": 0}, soil={"layers": [SAND]}, loads=[push(TOP, 500), push([5, 0, 2], force)])
    first, second = checks(done, "Pad"), checks(done, "Other")
    assert first["distortion"].demand == pytest.approx(
        second["settlement"].demand - first["settlement"].demand, rel=0.01
    )
    assert (first["distortion"].utilisation <= 1) is passes


def test_the_subgrade_modulus_is_estimated_only_when_the_job_has_none():
    done = run(pad(), ground={"level": 0}, soil={"layers": [SAND]})
    centre, corner = 30_000 / (0.91 * 4 * 0.507), 30_000 / (0.91 * 2 * 0.455)
    assert done.structure.supports[0].moduli[0] == pytest.approx((4 * centre + corner) / 5, rel=0.005)
    assert [note.decisive for note in done.assumptions if note.key == "ground.subgrade_modulus"] == [False]


def test_a_strip_is_judged_at_its_worst_stretch_and_does_not_pull():
    model = Builder()
    model.beam((0, 0, -0.2), (24, 0, -0.2), (0.8, 0.4), ifc_class="IfcFooting", name="Strip")
    model.column((12, 0), 0, 2, (0.4, 0.4))
    done = run(
        model, ground={"level": 0, "subgrade_modulus": 50_000}, soil={"layers": [SAND]}, loads=[push([12, 0, 2], 900)]
    )
    # Hetényi's peak is P·β/2 over the width: a stretch of 2 m has a little less, and the whole strip a third of it.
    peak = 1.3 * (908 * (40_000 / (4 * 31_476e3 * 0.8 * 0.4**3 / 12)) ** 0.25 / 2 / 0.8 + 10)
    assert 0.7 * peak < checks(done, "Strip")["bearing"].demand < 1.05 * peak
    reactions = done.analysis.combinations.of(LimitState.ULS).combine(done.analysis.response.reactions[..., 2])
    assert np.minimum(reactions, 0).sum(axis=1).min() > -0.02 * 1100


@pytest.mark.parametrize(
    ("layers", "reason"),
    [
        ([], "describes none"),
        ([SAND | {"thickness": 1.5}], "further down"),
        ([{"unit_weight": 19, "friction_angle": 32}], "modulus"),
    ],
)
def test_soil_is_never_invented(layers, reason):
    done = on_pad(push(TOP, 500), layers=layers)
    assert reason in verdict(done, "Pad").unchecked.en
    assert verdict(done, "Pad").status == "unchecked"
    (row,) = next(table for table in done.verification.tables if table.id == "soil_pressures").rows
    assert row[5:7] == pytest.approx((147, 191.1), rel=0.001)
