"""Expected values are closed forms, with the section constants of the rolling mills' tables."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from shapely import box

from analysis.checks.frames.demands import to_non_dissipative
from analysis.checks.frames.outlines import in_axes
from analysis.checks.steel.shapes import Form, Shape
from analysis.model.choices import FloorType
from analysis.model.grades import material_from_grade
from analysis.model.structure import Ribs, Use
from tests.frames.rigs import Rig, bent, span, strut

FYD, E, G = 235e3 / 1.05, 210e6, 80.77e6
A, IY, IZ, WPL, AV, IT, IW = 53.8e-4, 8356e-8, 603.8e-8, 628.4e-6, 25.68e-4, 20.12e-8, 125.9e-9  # IPE 300
GIRDER = Shape(Form.I, 1.0, 0.3, 0.006, 0.02).outline()
CLASS_B = SimpleNamespace(ductility="B", behaviour_factor=4.0, use_class="II")


def even(section, length, load, kind="G1"):
    return span(section, length).load(0, (0, 0, -load), kind=kind)


def twisted(torque):
    rig = Rig()
    rig.hold(rig.bar((0, 0, 0), (1, 0, 0), "CHS 168.3x5"), (0, 0, 0))
    return rig.load(0, (0, 0, 0, torque, 0, 0), at=(1, 0, 0))


def post(section, height, force):
    rig = Rig()
    rig.hold(rig.bar((0, 0, 0), (0, 0, height), section, Use.COLUMN), (0, 0, 0))
    return rig.load(0, (*force, 0, 0, 0), at=(0, 0, height))


def uniform_buckling_moment(length):
    critical = np.pi / length * np.sqrt(E * IZ * (G * IT + np.pi**2 * E * IW / length**2))
    slenderness = np.sqrt(WPL * 235e3 / critical)
    phi = 0.5 * (1 + 0.34 * (slenderness - 0.4) + 0.75 * slenderness**2)
    return WPL * FYD / (phi + np.sqrt(phi**2 - 0.75 * slenderness**2))


def buckling_load(length):
    slenderness = np.sqrt(A * 235e3 * length**2 / (np.pi**2 * E * IZ))
    phi = 0.5 * (1 + 0.34 * (slenderness - 0.2) + slenderness**2)
    return A * FYD / (phi + np.sqrt(phi**2 - slenderness**2))


LIMITS = {
    "steel_tension": lambda k: strut("IPE 300", 3, -k * A * FYD),
    "steel_compression": lambda k: strut("IPE 300", 0.5, k * A * FYD),
    "steel_bending": lambda k: even("IPE 300", 4, k * WPL * FYD / 2),
    "steel_shear": lambda k: even("IPE 300", 1, 2 * k * AV * FYD / 3**0.5),
    "steel_torsion": lambda k: twisted(k * 203.4e-6 * FYD / 3**0.5),
    "steel_shear_buckling": lambda k: even(GIRDER, 4, k * 0.83 * 86.4 * 0.006**2 * FYD / 3**0.5 / 2),
    "steel_interaction": lambda k: bent("IPE 300", 1, *[k * WPL * FYD * 0.5 / (1 - 0.4034 / 2)] * 2).load(
        0, (k * A * FYD / 2, 0, 0, 0, 0, 0), at=(1, 0, 0)
    ),
    "steel_buckling": lambda k: strut("IPE 300", 4, k * buckling_load(4)),
    "steel_lateral_buckling": lambda k: bent("IPE 300", 6, *[k * uniform_buckling_moment(6)] * 2),
    "steel_beam_column": lambda k: (
        bent("IPE 300", 6, *[k * uniform_buckling_moment(6) / 2] * 2)
        .load(0, (0, 0, 0, 0, 0, k * 125.2e-6 * FYD / 2), at=(0, 0, 0))
        .load(0, (0, 0, 0, 0, 0, -k * 125.2e-6 * FYD / 2), at=(6, 0, 0))
    ),
    "steel_deflection": lambda k: even("IPE 300", 12, k * 384 * E * IY / (5 * 12**3 * 250)),
    "steel_live_deflection": lambda k: even("IPE 300", 12, k * 384 * E * IY / (5 * 12**3 * 300), "Q"),
    "sway": lambda k: post("IPE 300", 6, (k * 3 * E * IY / (6**2 * 300), 0, 0)),
}


@pytest.mark.parametrize("name", LIMITS)
@pytest.mark.parametrize("share", [0.95, 1.05])
def test_each_check_passes_below_its_limit_and_fails_above(name, share):
    # Shear deformation adds 0.7 % to the deflections.
    assert LIMITS[name](share).checks()[name].utilisation == pytest.approx(share, rel=0.012)


def test_high_shear_weakens_the_web_in_bending():
    """[4.2.32] at V = 0.9 Vc,Rd."""
    shear, rig = 0.9 * AV * FYD / 3**0.5, Rig()
    rig.hold(rig.bar((0, 0, 0), (0.4, 0, 0), "IPE 300"), (0, 0, 0))
    check = rig.load(0, (0, 0, -shear, 0, 0, 0), at=(0.4, 0, 0)).checks()["steel_interaction"]
    assert check.utilisation == pytest.approx(0.4 * shear / ((WPL - 0.64 * 0.2786**2 * 0.0071 / 4) * FYD), rel=0.005)


def test_a_section_on_its_side_bends_about_its_weak_axis():
    flat = in_axes(Shape(Form.I, 0.3, 0.15, 0.0071, 0.0107, 0.015).outline(), np.pi / 2)
    checks = even(flat, 4, 5).checks()
    assert checks["steel_bending"].capacity == pytest.approx(125.2e-6 * FYD, rel=0.005)
    assert "steel_lateral_buckling" not in checks


def test_a_load_on_the_top_flange_lowers_the_critical_moment():
    """The three-factor formula with C1 = 1.127 and C2 = 0.454."""
    euler, arm = np.pi**2 * E * IZ / 36, 0.454 * 0.15
    expected = 1.127 * euler * (np.sqrt(IW / IZ + G * IT / euler + arm**2) - arm)
    assert even("IPE 300", 6, 10).checks()["steel_lateral_buckling"].inputs["M_cr"][0] == pytest.approx(
        expected, rel=0.015
    )


def test_a_deck_holds_the_top_flange_but_not_the_bottom_one():
    def decked(load):
        rig = even("IPE 300", 8, load)
        deck = rig.plate((0, 0, 0.155), (8, 1), 0.01)
        rig.join(0, deck, (0, 0, 0.155), (8, 0, 0.155))
        rig.hold(deck, (0, 1, 0.155), "111000", end=(8, 1, 0.155))
        return rig.checks()["steel_lateral_buckling"]

    assert decked(10).inputs["χ_LT"][0] == 1
    assert even("IPE 300", 8, 10).checks()["steel_lateral_buckling"].inputs["χ_LT"][0] < 0.5
    assert 0.5 < decked(-10).inputs["χ_LT"][0] < 0.8


@pytest.mark.parametrize(("is_anchored", "length"), [(True, 3), (False, 6)])
def test_a_tie_halves_the_buckling_length_and_a_bracket_does_not(is_anchored, length):
    rig = strut("IPE 300", 6, 100)
    tie = rig.bar((3, 0, 0), (3, 2, 0), "SHS 60x4", y=(1, 0, 0))
    rig.join(tie, 0, (3, 0, 0))
    if is_anchored:
        rig.hold(tie, (3, 2, 0), "010000")
    assert rig.checks()["steel_buckling"].inputs["L_cr,z"][0] == pytest.approx(length, rel=0.01)


def test_a_splice_holds_nothing():
    rig = Rig()
    rig.join(rig.bar((0, 0, 0), (2, 0, 0), "IPE 300"), rig.bar((6, 0, 0), (2, 0, 0), "IPE 300"), (2, 0, 0))
    rig.hold(0, (0, 0, 0), "111100")
    rig.hold(1, (6, 0, 0), "011100")
    rig.load(0, (0, 0, -10)).load(1, (0, 0, -10)).load(1, (-100, 0, 0, 0, 0, 0), at=(6, 0, 0))
    whole = strut("IPE 300", 6, 100).load(0, (0, 0, -10)).checks()
    for name in ("steel_buckling", "steel_lateral_buckling", "steel_beam_column", "steel_deflection"):
        assert rig.checks(1)[name].utilisation == pytest.approx(whole[name].utilisation, rel=0.01)


def test_the_job_overrides_lengths_and_limits():
    rig = strut("IPE 300", 6, 100).load(0, (0, 0, -10))
    checks = rig.checks(buckling_length_z=4.0, lateral_buckling_length=0.0, deflection_limit=500.0)
    assert checks["steel_buckling"].capacity == pytest.approx(buckling_load(4), rel=0.005)
    assert checks["steel_lateral_buckling"].inputs["χ_LT"][0] == 1
    assert checks["steel_deflection"].capacity == pytest.approx(12)


def test_a_cantilever_buckles_over_twice_its_height_and_leans():
    checks = post("IPE 300", 2, (0, 0, -300)).checks(leaning=True)
    assert checks["steel_buckling"].capacity == pytest.approx(buckling_load(4), rel=0.01)
    assert checks["steel_bending"].demand == pytest.approx(300 * 2 / 200, rel=0.01)


def portal(column="HEB 200", beam="IPE 200", storeys=1, hinged=False):
    """Columns are parts 0 and 1; a beam for each storey follows."""
    rig, top = Rig(), 3.0 * storeys
    for x in (0, 5):
        rig.hold(rig.bar((x, 0, 0), (x, 0, top), column, Use.COLUMN), (x, 0, 0))
    for z in 3.0 * np.arange(1, storeys + 1):
        part = rig.bar((0, 0, z), (5, 0, z), beam)
        rig.join(part, 0, (0, 0, z), hinged=hinged)
        rig.join(part, 1, (5, 0, z), hinged=hinged)
    return rig


def test_a_frame_that_sways_buckles_as_a_whole():
    """Out of its plane this portal is two cantilevers, although a beam meets their tops."""
    rig = portal().load(0, (0, 0, -400, 0, 0, 0), at=(0, 0, 3)).load(1, (0, 0, -400, 0, 0, 0), at=(5, 0, 3))
    assert rig.checks(leaning=True)["steel_buckling"].inputs["L_cr,z"][0] == pytest.approx(6, rel=0.01)


@pytest.mark.parametrize(("force", "passes"), [(5, True), (60, False)])
def test_total_sway(force, passes):
    rig = Rig()
    rig.hold(rig.bar((0, 0, 0), (0, 0, 6), "HEB 400", Use.COLUMN), (0, 0, 0))
    rig.join(rig.bar((0, 0, 6), (0, 0, 8), "HEB 400", Use.COLUMN), 0, (0, 0, 6))
    check = rig.load(1, (force, 0, 0, 0, 0, 0), at=(0, 0, 8)).checks(1)["total_sway"]
    assert (check.capacity, check.utilisation <= 1) == (pytest.approx(16), passes)


def test_a_failure_names_the_lightest_profile_that_passes():
    cure = even("IPE 200", 5, 20).verify().elements["0"].cure.en
    assert cure.startswith("IPE 300")
    assert [even(name, 5, 20).verify().elements["0"].status for name in ("IPE 270", "IPE 300")] == ["fail", "pass"]


def shaken(rig, force=20, top=3):
    return rig.load(0, (force, 0, 0, 0, 0, 0), at=(0, 0, top), kind="seismic")


def test_strong_columns():
    """ΣMc against 1.3·Mb, with Wpl of 642.5 cm³ for HEB 200, 104.2 for HEB 100 and 220.6 for IPE 200."""
    strong, weak = (
        shaken(portal(name, storeys=2), 1).checks(seismic=CLASS_B)["steel_hierarchy"] for name in ("HEB 200", "HEB 100")
    )
    assert (strong.utilisation, weak.utilisation) == pytest.approx((1.3 * 220.6 / 1285, 1.3 * 220.6 / 208.4), rel=0.01)
    assert "steel_hierarchy" not in shaken(portal("HEB 100")).checks(seismic=CLASS_B)


def test_columns_take_the_beams_overstrength():
    rig = shaken(portal(), 70)
    plain, beam = (
        rig.checks(part, seismic=SimpleNamespace(ductility="non-dissipative", behaviour_factor=1.5)) for part in (0, 2)
    )
    gain = rig.checks(seismic=CLASS_B)["steel_bending"].demand / plain["steel_bending"].demand
    assert gain == pytest.approx(1.1 * 1.25 / beam["steel_bending"].utilisation, rel=0.005)


def test_an_important_building_also_resists_the_sld():
    """The rig's SLD is 1.2 times its SLV. Capacity design does not raise it."""
    rig, important = shaken(portal(), 70), SimpleNamespace(ductility="B", behaviour_factor=4.0, use_class="III")
    for part, gain in ((2, 1.2), (0, 1.0)):
        ordinary, raised = (rig.checks(part, seismic=one)["steel_bending"].demand for one in (CLASS_B, important))
        assert raised == pytest.approx(gain * ordinary)


@pytest.mark.parametrize(("beam", "passes"), [("HEB 300", True), ("HEA 300", False)])
def test_a_dissipative_beam_needs_a_ductile_section(beam, passes):
    rig = portal(beam=beam)
    rig.parts[2] = replace(rig.parts[2], material=material_from_grade("S355"))
    assert (shaken(rig).checks(2, seismic=CLASS_B)["steel_ductile_class"].utilisation <= 1) is passes


@pytest.mark.parametrize(("force", "load", "passes"), [(20, 5, True), (300, 40, False)])
def test_a_plastic_hinge_carries_little_else(force, load, passes):
    checks = shaken(portal(), force).load(2, (0, 0, -load)).checks(2, seismic=CLASS_B)
    assert checks["steel_hinge_shear"].demand == pytest.approx(2.5 * load + 2 * 220.6e-6 * FYD / 5, rel=0.01)
    assert [checks[name].utilisation <= 1 for name in ("steel_hinge_axial", "steel_hinge_shear")] == [passes] * 2


def braced(sections):
    """X bracing in each storey. The first brace is the part after the beams."""
    rig = portal(storeys=len(sections), hinged=True)
    for storey, section in enumerate(sections):
        for low, high in ((0, 1), (1, 0)):
            start, end = (5 * low, 0, 3 * storey), (5 * high, 0, 3 * storey + 3)
            brace = rig.bar(start, end, section, Use.BRACE)
            rig.join(brace, low, start, hinged=True)
            rig.join(brace, high, end, hinged=True)
    return rig


def test_a_slender_cross_works_in_tension_and_the_model_says_so():
    verification = braced([box(-0.004, -0.03, 0.004, 0.03)]).load(0, (60, 0, 0, 0, 0, 0), at=(0, 0, 3)).verify()
    assert "steel_buckling" not in {check.id for guid in "34" for check in verification.elements[guid].checks}
    tension = max(
        check.demand for guid in "34" for check in verification.elements[guid].checks if check.id == "steel_tension"
    )
    # The fixed feet of the columns take a few per cent of the shear.
    assert tension == pytest.approx(60 * 34**0.5 / 5, rel=0.12)
    assert [finding.decisive for finding in verification.findings if finding.kind == "tension_only_braces"] == [True]


@pytest.mark.parametrize(
    ("sections", "passes"), [(["SHS 100x6"] * 3, True), (["SHS 50x3", "SHS 100x8", "SHS 50x3"], False)]
)
def test_dissipative_braces(sections, passes):
    rig = shaken(braced(sections), 25, 9).load(1, (25, 0, 0, 0, 0, 0), at=(5, 0, 9), kind="seismic")
    verdicts = rig.verify(seismic=CLASS_B).elements.values()
    for name in ("steel_brace_slenderness", "steel_brace_overstrength"):
        assert (max(check.utilisation for one in verdicts for check in one.checks if check.id == name) <= 1) is passes


@pytest.mark.parametrize(
    ("section", "passes"), [("CHS 114.3x4", True), ("CHS 114.3x3", False), ("SHS 100x6", True), ("SHS 100x4", False)]
)
def test_a_hollow_dissipative_brace_needs_a_stocky_wall(section, passes):
    """All four are of class 1, which is not enough."""
    checks = shaken(braced([section])).checks(4, seismic=CLASS_B)
    assert checks["steel_ductile_class"].utilisation <= 1
    assert (checks["steel_brace_wall"].utilisation <= 1) is passes


def test_braces_of_one_storey_must_yield_together():
    rig = braced(["SHS 60x4"])
    rig.parts[4] = replace(rig.parts[4], material=material_from_grade("S355"))
    check = shaken(rig, 10).load(1, (10, 0, 0, 0, 0, 0), at=(5, 0, 3), kind="seismic").checks(4, seismic=CLASS_B)
    assert check["steel_brace_overstrength"].utilisation == pytest.approx(355 / 235 / 1.25, rel=0.01)


@pytest.mark.parametrize(
    ("ductility", "q", "factor"), [("B", 3.0, 2.0), ("B", 2.0, 1.5), ("B", 1.2, 1.2), ("non-dissipative", 1.5, 1.0)]
)
def test_what_does_not_dissipate_takes_the_earthquake_of_q_nd(ductility, q, factor):
    """[7.3.2]: two thirds of q, between 1 and 1.5."""
    assert to_non_dissipative(SimpleNamespace(ductility=ductility, behaviour_factor=q)) == pytest.approx(factor)


def deck(thickness, pressure, **more):
    rig = Rig()
    rig.plate((0, 0, 0), (2, 8), thickness, **more)
    for x in (0, 2):
        rig.hold(0, (x, 0, 0), "111000", end=(x, 8, 0))
    return rig.load(0, (0, 0, -pressure))


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_plates_and_joist_floors(share):
    """Von Mises' stress is 0.889 of beam theory's in the middle of a wide strip, and nears it at the free edges."""
    solid = deck(0.02, share * 2 * FYD * 0.02**2 / 6).checks()
    assert 0.889 * share < solid["steel_plate_stress"].utilisation < share
    joists = deck(0.2, share * 2 * 220.6e-6 * FYD / 0.9, ribs=Ribs(FloorType.STEEL_JOISTS, 0.9, 0.029, 0.004))
    assert joists.checks()["steel_bending"].utilisation == pytest.approx(share, rel=0.02)


@pytest.mark.parametrize(("push", "passes"), [(2, True), (60, False)])
def test_a_thin_plate_buckles(push, passes):
    check = deck(0.008, 0).load(0, (push, 0, 0)).checks()["steel_plate_buckling"]
    assert check.inputs["σ_cr,c"][0] == pytest.approx(190_000 * (0.008 / 2) ** 2, rel=0.01)
    assert (check.utilisation <= 1) is passes


def test_a_thin_lipped_channel_is_not_passed():
    lipped = box(0, 0, 0.07, 0.2) - box(0.002, 0.002, 0.068, 0.198) - box(0.06, 0.02, 0.08, 0.18)
    verification = even(in_axes(lipped, 0), 3, 0.5).verify()
    assert "distortional" in verification.elements["0"].unchecked.en
    assert "connections" in verification.not_covered[0].en
