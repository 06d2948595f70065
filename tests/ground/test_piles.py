"""Expected values are hand calculations on a bored pile 0.6 m across and 15 m long, which weighs 106 kN."""

import numpy as np
import pytest

from analysis.checks.ground.pile_soil import PileInSoil, xi
from analysis.model.soil import Soil, Stratum
from tests.ground.sites import CLAY, checks, pile, push, run, verdict

HEAD, AREA, PERIMETER = [0, 0, 0], np.pi * 0.09, np.pi * 0.6
SHAFT, BASE = (0.7 - 0.35 * 35 / 45) * 60 * PERIMETER * 15, (9 * 60 + 19 * 15) * AREA
SAND = Stratum(unit_weight=19, friction_angle=np.radians(30))


def loaded(*loads, layers=(CLAY,), elements=(), **soil):
    return run(
        pile(), ground={"level": 0}, soil={"layers": list(layers), **soil}, loads=list(loads), elements=list(elements)
    )


def ring_moment(pull, radius):
    """A stress block over a segment of half-angle t, and a ring of steel that has yielded on both sides of it."""
    t = np.linspace(0.3, 1.5, 2000)
    block, pressed = 14_170 * 0.09 * (t - np.sin(2 * t) / 2), np.arccos(np.minimum(0.3 * np.cos(t) / radius, 1))
    at = np.abs(block - pull * (1 - 2 * pressed / np.pi)).argmin()
    return 14_170 * 2 / 3 * 0.3**3 * np.sin(t[at]) ** 3 + 2 * pull * radius * np.sin(pressed[at]) / np.pi


def in_soil(stratum, length=15.0, water=None):
    return PileInSoil(Soil(0.0, (stratum,), water), 0.0, -length, 0.6, PERIMETER, AREA, "bored", True)


@pytest.mark.parametrize("share", [0.95, 1.05])
def test_compression_and_tension(share):
    pressed = loaded(push(HEAD, share * (BASE / 1.35 + SHAFT / 1.15) / 1.6 / 1.3 - 106), boreholes=3)
    assert checks(pressed, "Pile")["pile_compression"].utilisation == pytest.approx(share, rel=0.01)
    pulled = loaded(push(HEAD, (share * SHAFT / 1.25 / 1.7 + 106) / 1.5, "up", "wind"))
    assert checks(pulled, "Pile")["pile_tension"].utilisation == pytest.approx(share, rel=0.01)


def test_correlation_factors_step_down_at_the_tabulated_counts():
    assert [xi(count) for count in (1, 2, 5, 6, 7, 9, 10, 40)] == [1.7, 1.65, 1.5, 1.5, 1.45, 1.45, 1.4, 1.4]


def test_drained_resistance_goes_by_effective_stress():
    """K0·tan φ on the mean stress, and Nq = 13.20 at 27°."""
    wet = in_soil(SAND, water=0.0)
    assert wet.shaft() == pytest.approx(0.5 * np.tan(np.radians(30)) * 9 * 7.5 * PERIMETER * 15, rel=0.001)
    assert wet.base() == pytest.approx(13.20 * 9 * 15 * AREA, rel=0.001)


def test_broms_closed_forms():
    """As Viggiani writes them, with My = 300 kNm."""
    clay, moment = Stratum(unit_weight=19, undrained_strength=60), np.array(300.0)
    scaled, unit = 300 / (60 * 0.6**3), 60 * 0.6**2
    assert in_soil(clay).lateral(moment, True) == pytest.approx(unit * (np.sqrt(182.25 + 36 * scaled) - 13.5), rel=0.01)
    assert in_soil(clay).lateral(moment, False) == pytest.approx(
        unit * (np.sqrt(182.25 + 18 * scaled) - 13.5), rel=0.01
    )
    assert in_soil(clay, 1.5).lateral(moment, True) == pytest.approx(9 * unit * (2.5 - 1.5), rel=0.01)
    unit = 3 * 19 * 0.6**3
    assert in_soil(SAND).lateral(moment, True) == pytest.approx(
        unit * (3.676 * 300 / (unit * 0.6)) ** (2 / 3), rel=0.01
    )


@pytest.mark.parametrize(("force", "passes"), [(40, True), (110, False)])
def test_lateral_resistance_rests_on_the_bars(force, passes):
    done = loaded(push(HEAD, force, "x", "wind"), elements=[{"select": "IfcPile", "bars": "12Ø20; links Ø10/150"}])
    check = checks(done, "Pile")["pile_lateral"]
    assert check.inputs["M_y"][0] == pytest.approx(ring_moment(12 * 314e-6 * 391e3, 0.22), rel=0.05)
    assert check.demand == pytest.approx(1.5 * force, rel=0.01)
    assert (check.utilisation <= 1) is passes


@pytest.mark.parametrize(("limit", "passes"), [("20 mm", True), ("2 mm", False)])
def test_settlement_is_randolph_and_wroths(limit, passes):
    shear, rigidity = 20_000 / 2.6, 31_476e3 * AREA
    shaft, toe = 2 * np.pi * shear / np.log(2.5 * 15 * 0.7 / 0.3), 4 * shear * 0.3 / 0.7
    decay = np.sqrt(shaft / rigidity)
    tanh = np.tanh(15 * decay)
    stiffness = decay * rigidity * (toe + decay * rigidity * tanh) / (decay * rigidity + toe * tanh)
    check = checks(loaded(push(HEAD, 500), settlement_limit=limit), "Pile")["settlement"]
    # The pile's weight is taken at its head, which adds 2 %.
    assert check.demand == pytest.approx(606e3 / stiffness, rel=0.03)
    assert (check.utilisation <= 1) is passes


@pytest.mark.parametrize(("layers", "reason"), [([], "describes none"), ([CLAY | {"thickness": 15.5}], "further down")])
def test_a_pile_in_unknown_soil_has_its_load_reported(layers, reason):
    done = loaded(push(HEAD, 500), layers=layers)
    assert reason in verdict(done, "Pile").unchecked.en
    (row,) = next(table for table in done.verification.tables if table.id == "piles").rows
    assert row[2:4] == (pytest.approx(788, rel=0.01), "–")
