"""Expected values are closed forms for a C24 section of 100 × 200 mm under a medium-term load."""

import numpy as np
import pytest

from analysis.checks.frames.settings import FrameSettings
from analysis.checks.timber.strengths import grade_of
from analysis.model.choices import FloorType
from analysis.model.combinations import Duration
from analysis.model.grades import material_from_grade
from analysis.model.structure import Ribs, Use
from tests.frames.rigs import Rig, bent, rectangle, span, strut

SECTION, AREA, MODULUS, RIGIDITY = rectangle(0.1, 0.2), 0.02, 0.1 * 0.2**2 / 6, 11e6 * 0.1 * 0.2**3 / 12
FM, FT, FC, FC90, FV = np.array([24e3, 14.5e3, 21e3, 2.5e3, 4e3]) * 0.8 / 1.5


def even(length, load, kind="G1", section=SECTION):
    return span(section, length, "C24").load(0, (0, 0, -load), kind=kind)


def k_c(slenderness):
    relative = slenderness / np.pi * np.sqrt(21 / 7400)
    k = 0.5 * (1 + 0.2 * (relative - 0.3) + relative**2)
    return 1 / (k + np.sqrt(k**2 - relative**2))


def twisted(torque):
    rig = Rig("C24")
    rig.hold(rig.bar((0, 0, 0), (1, 0, 0), SECTION), (0, 0, 0))
    return rig.load(0, (0, 0, 0, torque, 0, 0), at=(1, 0, 0))


def propped(force):
    """A post of 100 mm square stands on the middle of the beam."""
    rig = span(SECTION, 1, "C24")
    rig.join(rig.bar((0.5, 0, 0), (0.5, 0, 1), rectangle(0.1, 0.1), Use.COLUMN), 0, (0.5, 0, 0), seat=0.1)
    return rig.load(1, (0, 0, -force, 0, 0, 0), at=(0.5, 0, 1))


def slab(pressure, **more):
    rig = Rig("C24")
    rig.plate((0, 0, 0), (4, 3), 0.2, **more)
    for x in (0, 4):
        rig.hold(0, (x, 0, 0), "111000", end=(x, 3, 0))
    return rig.load(0, (0, 0, -pressure))


def pushed(rig, force):
    return rig.load(0, (-force, 0, 0, 0, 0, 0), at=rig.parts[0].ends[1])


JOISTS = Ribs(FloorType.TIMBER_JOISTS, 0.5, 0.08, 0.02)
LIMITS = [
    ("timber_tension", lambda k: strut(SECTION, 3, -k * AREA * FT, "C24")),
    ("timber_compression", lambda k: strut(SECTION, 0.4, k * AREA * FC, "C24")),
    ("timber_bearing", lambda k: propped(k * 1.25 * FC90 * 0.1 * 0.16)),
    ("timber_bending", lambda k: even(4, k * FM * MODULUS / 2)),
    ("timber_interaction", lambda k: pushed(bent(SECTION, 1, *[(k - 0.25) * FM * MODULUS] * 2, "C24"), AREA * FC / 2)),
    ("timber_shear", lambda k: even(1, 2 * k * 0.5 * FV * AREA / 1.5)),
    ("timber_torsion", lambda k: twisted(k * 1.3 * FV * 0.2 * 0.1**2 / 3.9)),
    ("timber_buckling", lambda k: strut(SECTION, 3, k * k_c(3 * 12**0.5 / 0.1) * AREA * FC, "C24")),
    (
        "timber_lateral_buckling",
        lambda k: even(
            8, k * 0.78 * 0.04**2 * 7.4e6 / (0.2 * 7.6) * FM / 24e3 * 0.4 * MODULUS / 8, section=rectangle(0.04, 0.2)
        ),
    ),
    (
        "timber_beam_column",
        lambda k: pushed(
            bent(SECTION, 3, *[(k - 0.6) / 0.7 * FM * MODULUS] * 2, "C24"), 0.6 * k_c(3 * 12**0.5 / 0.1) * AREA * FC
        ),
    ),
    ("timber_deflection", lambda k: even(8, k * 384 * RIGIDITY / (5 * 8**3 * 200 * 1.8))),
    ("timber_live_deflection", lambda k: even(8, k * 384 * RIGIDITY / (5 * 8**3 * 300), "Q")),
    ("timber_bending", lambda k: slab(k * FM * 0.2**2 / 12 / 2)),
    ("timber_bending", lambda k: slab(k * FM * 0.08 * 0.18**2 / 6 / 0.5 / 2, ribs=JOISTS)),
]


@pytest.mark.parametrize(("name", "rig"), LIMITS)
@pytest.mark.parametrize("share", [0.95, 1.05])
def test_each_check_passes_below_its_limit_and_fails_above(name, rig, share):
    # Shear deformation adds 1 % to the deflections.
    assert rig(share).checks()[name].utilisation == pytest.approx(share, rel=0.012)


@pytest.mark.parametrize(("upright", "sideways", "expected"), [(0.8, 0.5, 0.8 + 0.35), (0.3, 0.6, 0.21 + 0.6)])
def test_lateral_buckling_joins_bending_about_the_minor_axis(upright, sideways, expected):
    """[4.4.5] with k_crit,m·f_m,d about y, on a joist of 40 × 200 mm whose k_h about z is 1.3."""
    about_y = 0.78 * 0.04**2 * 7.4e6 / (0.2 * 7.6) * FM / 24e3 * 0.04 * 0.2**2 / 6
    about_z = 1.3 * FM * 0.2 * 0.04**2 / 6
    rig = even(8, upright * about_y / 8, section=rectangle(0.04, 0.2)).load(0, (0, sideways * about_z / 8, 0))
    checks = rig.checks()
    assert checks["timber_lateral_buckling"].utilisation == pytest.approx(expected, rel=0.012)
    assert checks["timber_interaction"].utilisation < 1


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_rolling_shear_of_a_panel(share):
    """Shear is read half a thickness from the support."""
    check = slab(share * 0.8e3 * 0.8 / 1.5 * 0.2 / 1.5 / 1.9).checks()["timber_rolling_shear"]
    assert check.utilisation == pytest.approx(share, rel=0.02)


def test_a_panel_deflects_between_its_supports_and_its_layers_are_an_assumption():
    verification = slab(5).verify()
    check = next(check for check in verification.elements["0"].checks if check.id == "timber_deflection")
    bending, shear = 5 * 5 * 4**4 / (384 * 5.5e6 * 0.2**3 / 12), 5 * 4**2 / (8 * 11e6 / 16 * 0.2 / 4)
    assert (check.demand, check.capacity) == pytest.approx((1.8e3 * (bending + shear), 20), rel=0.07)
    assert any(assumption.decisive for assumption in verification.assumptions)


@pytest.mark.parametrize(("weight", "passes"), [(5, True), (40, False)])
def test_a_free_standing_wall_buckles_over_twice_its_height(weight, passes):
    rig = Rig("C24")
    rig.plate((0, 0, 0), (2, 3), 0.1, Use.WALL, axes=((1, 0, 0), (0, 0, 1)))
    rig.hold(0, (0, 0, 0), end=(2, 0, 0))
    check = rig.load(0, (0, 0, -weight)).checks()["timber_beam_column"]
    assert check.utilisation == pytest.approx(2.95 * weight / (0.05 * k_c(6 * 12**0.5 / 0.1) * FC), rel=0.03)
    assert (check.utilisation <= 1) is passes


def test_strength_follows_duration_and_service_class():
    def strength(duration, **settings):
        return even(4, 1).checks(duration=duration, settings=FrameSettings(**settings))["timber_bending"].capacity

    assert strength(Duration.PERMANENT) == pytest.approx(24 * 0.6 / 1.5)
    assert strength(Duration.INSTANTANEOUS, controlled_production=True) == pytest.approx(24 * 1.1 / 1.45)
    assert strength(Duration.SHORT, service_class=3) == pytest.approx(24 * 0.7 / 1.5)


@pytest.mark.parametrize(
    ("text", "name"),
    [("GL28c", "GL28c"), ("GL26h", "GL24h"), ("D40", "D40"), ("legno", "C24"), ("timber 26 MPa", "C24")],
)
def test_a_class_that_is_not_tabulated_takes_the_next_weaker(text, name):
    assert grade_of(material_from_grade(text)).name == name
