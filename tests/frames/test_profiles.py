import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import affinity, box
from structuralcodes.geometry import profiles as peer

from analysis.checks.frames.outlines import in_axes
from analysis.checks.steel.local_buckling import effective_section, section_class, slenderness_ratios
from analysis.checks.steel.profiles import measured_profile, profile_of
from analysis.checks.steel.recognition import recognise
from analysis.checks.steel.shapes import Form, Shape, catalogue, named

S235, S355 = 235e3, 355e3


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("IPE200", "IPE 200"),
        ("Trave ipe_200 S275", "IPE 200"),
        ("HE 340 B", "HEB 340"),
        ("HE-A 160", "HEA 160"),
        ("HE160A", "HEA 160"),
        ("UNP120", "UPN 120"),
        ("L 60×6", "L 60x60x6"),
        ("RHS120*60*4", "RHS 120x60x4"),
        ("CHS 244,5/10", "CHS 244.5x10"),
        ("SHS 110x4", "SHS 110x110x4"),
        ("IPE 200 A", None),
        ("IPE 205", None),
        ("PIPE 200", None),
        ("CHS 20x15", None),
    ],
)
def test_names(text, name):
    assert getattr(named(text), "name", None) == name


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("HEA 300", peer.HE("HEA300")),
        ("UPN 200", peer.UPN("UPN200")),
        ("IPN 200", peer.IPN("IPN200")),
        ("UPE 160", peer.UPE("UPE160")),
    ],
)
def test_properties_match_structuralcodes(ours, theirs):
    profile = profile_of(named(ours))
    found = (profile.area * 1e6, *np.multiply(profile.inertia, 1e12), *np.multiply(profile.plastic_moduli, 1e9))
    assert found == pytest.approx((theirs.A, theirs.Iy, theirs.Iz, theirs.Wply, theirs.Wplz), rel=0.01)


def test_an_angle_is_taken_in_its_principal_axes():
    theirs = peer.L("L60x60x6")
    assert np.multiply(profile_of(named("L 60x6")).inertia, 1e12) == pytest.approx((theirs.Icsi, theirs.Ieta), rel=0.01)


@given(st.sampled_from([shape for shape in catalogue() if shape.series not in ("UPN", "IPN")]), st.integers(0, 3))
def test_an_unnamed_outline_is_recognised_however_it_lies(shape, quarter):
    found = recognise(in_axes(shape.outline(), quarter * np.pi / 2), "", 1e-8).profile
    assert found.form is shape.form
    assert found.inertia == pytest.approx(profile_of(shape).inertia, rel=0.04)


def test_a_name_restores_the_fillets_but_never_overrules_the_solid():
    plain = Shape(Form.I, 0.2, 0.1, 0.0056, 0.0085).outline()
    assert recognise(plain, "IPE200", 1e-8).profile.area == pytest.approx(28.5e-4, rel=0.002)
    assert recognise(plain, "", 1e-8).profile.area == pytest.approx(plain.area)
    misnamed = recognise(plain, "IPE300", 1e-8)
    assert (misnamed.profile.area, misnamed.overruled.name) == (pytest.approx(plain.area), "IPE 300")
    assert recognise(box(-0.05, -0.1, 0.05, 0.1), "IPE200", 1e-8).is_sketch


def test_any_outline_gets_the_shear_centre_and_warping_of_thin_walled_theory():
    h, b, t = 0.2, 0.08, 0.003
    channel = box(0, -h / 2 - t / 2, b + t / 2, h / 2 + t / 2) - box(t, -h / 2 + t / 2, 1, h / 2 - t / 2)
    profile = measured_profile(channel, 1e-9)
    assert profile.shear_centre[0] == pytest.approx(t / 2 - 3 * b**2 / (6 * b + h) - channel.centroid.x, rel=0.02)
    assert profile.warping_constant == pytest.approx(t * b**3 * h**2 * (3 * b + 2 * h) / (6 * b + h) / 12, rel=0.03)
    assert sorted(profile.walls.is_outstand) == [False, True, True]


def test_a_built_up_outline_is_measured():
    """Two channels back to back, by the parallel-axis theorem."""
    one = affinity.translate(named("UPE 160").outline(), 0.04)
    pair = shapely.union_all([one, affinity.scale(one, -1, origin=(0, 0)), box(-0.006, 0, 0.006, 2e-4)])
    single, found = profile_of(named("UPE 160")), recognise(pair, "", 1e-7).profile
    assert found.inertia == pytest.approx(
        (2 * single.inertia[0], 2 * (single.inertia[1] + single.area * one.centroid.x**2)), rel=0.005
    )
    assert found.walls.is_outstand.sum() == 4


@pytest.mark.parametrize(
    ("name", "fy", "N", "My", "expected"),
    [
        ("IPE 300", S235, 0, 100, 1),
        ("IPE 300", S235, 1200, 0, 2),  # web c/t = 35.0
        ("IPE 450", S235, 2300, 0, 3),  # 40.3
        ("IPE 600", S235, 3600, 0, 4),  # 42.8
        ("IPE 600", S235, -3600, 0, 1),
        ("HEA 200", S355, 0, 100, 2),  # flange c/t = 9.7ε
        ("HEA 300", S355, 0, 100, 3),  # 10.4ε
        ("CHS 508x6", S355, 100, 0, 4),  # d/t = 128ε²
    ],
)
def test_classes_by_the_limits_of_the_code(name, fy, N, My, expected):
    assert section_class(slenderness_ratios(profile_of(named(name)), fy, [N], [My], [0.0]))[0] == expected


def test_effective_area_by_winters_formula():
    """A square box with c/t = 98: λp = 98/56.8 and ρ = (λp − 0.22)/λp²."""
    profile = profile_of(Shape(Form.BOX, 0.4, 0.4, 0.004, 0.004))
    rho = (98 / 56.8 - 0.22) / (98 / 56.8) ** 2
    effective = effective_section(profile, S235)
    assert effective.area == pytest.approx(profile.area - 4 * (1 - rho) * 0.392 * 0.004, rel=1e-3)
    assert 0.6 < effective.moduli[0] / profile.elastic_moduli[0] < 0.8
