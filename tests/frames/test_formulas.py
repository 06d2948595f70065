"""Interaction formulas have no steps where their branches meet."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.checks.frames.lateral import alpha_m
from analysis.checks.steel import local_buckling, resistance, stability
from analysis.checks.steel.profiles import profile_of
from analysis.checks.steel.shapes import named
from analysis.checks.timber import strengths

share = st.floats(0.02, 0.98)
sections = st.sampled_from(["IPE 300", "HEB 200", "RHS 120x60x4", "CHS 168.3x5", "UPN 200"])


def assert_continuous(function, low, high, step=0.004):
    """A sweep this fine crosses every branch; the code's own rounded constants leave steps of up to 0.3 %."""
    values = np.array(function(np.linspace(low, high, 8001)))
    assert np.abs(np.diff(values)).max() < step * max(np.abs(values).max(), 1e-9)


@given(sections, share, share)
def test_plastic_interaction(name, my, mz):
    def utilisation(n):
        return resistance.plastic_utilisation(profile_of(named(name)), n, my + 0 * n, mz + 0 * n)

    assert_continuous(utilisation, 0, 1.5)
    assert np.diff(utilisation(np.linspace(0.5, 1.5, 20))).min() > 0


def test_plastic_interaction_is_the_codes_on_its_surface():
    """[4.2.33], [4.2.35] and [4.2.38] at n = 0.5."""
    profile = profile_of(named("HEB 200"))
    a = 1 - 2 * 0.2 * 0.015 / profile.area
    my = 0.6 * 0.5 / (1 - a / 2)
    mz = (1 - 0.6**2) ** (1 / 2.5) * (1 - ((0.5 - a) / (1 - a)) ** 2)
    assert resistance.plastic_utilisation(profile, *np.array([[0.5], [my], [mz]])) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("n", [0, 0.1, 0.199])
def test_biaxial_bending_under_a_light_axial_force_is_a_plain_sum(n):
    """[4.2.39], with [4.2.33] and [4.2.34]."""
    profile = profile_of(named("HEB 200"))
    a = 1 - 2 * 0.2 * 0.015 / profile.area
    my = 0.6 * min((1 - n) / (1 - a / 2), 1)
    assert resistance.plastic_utilisation(profile, *np.array([[n], [my], [0.4]])) == pytest.approx(1, abs=1e-3)


@given(share, st.floats(0.4, 1), st.booleans(), st.booleans(), st.booleans())
def test_annex_b(n, factor, is_plastic, twists, is_open):
    def factors(slenderness):
        flags = {"is_plastic": is_plastic, "twists": twists, "is_open": is_open}
        return stability.interaction_factors((n, n), (slenderness, slenderness), (factor,) * 3, **flags)

    assert_continuous(factors, 0, 2)


def test_annex_b_by_hand():
    found = stability.interaction_factors(
        (0.2, 0.5), (0.6, 1.3), (0.9, 0.6, 0.75), is_plastic=True, twists=True, is_open=True
    )
    assert found == pytest.approx((0.9 * 1.08, 0.6 * 0.6 * 1.7, 0.9, 0.6 * 1.7))


@given(st.floats(-1, 1))
def test_equivalent_moment(end):
    assert_continuous(lambda span: alpha_m(1 + 0 * span, span, end + 0 * span), -4, 4)
    assert alpha_m(*np.array([1, (1 + end) / 2, end])) == pytest.approx(max(0.6 + 0.4 * end, 0.4))


@given(st.sampled_from(list(stability.IMPERFECTION.values())), share)
def test_reduction_factors(alpha, ratio):
    assert_continuous(lambda slenderness: stability.chi(slenderness, alpha), 0, 3)
    assert_continuous(lambda slenderness: stability.chi(slenderness, alpha, 0.4, 0.75), 0, 3)
    assert_continuous(resistance.rho, 0, 1.2)
    assert_continuous(lambda alpha: local_buckling.internal_limits(alpha, ratio)[:2], 0.3, 1)
    assert_continuous(strengths.k_crit_m, 0, 3)
    assert_continuous(lambda slenderness: strengths.k_crit_c(slenderness, ratio > 0.5), 0, 3)
    assert_continuous(lambda axial: strengths.section_ratio(axial, ratio, 0.4, 0.7), -1, 1)
    assert_continuous(lambda bending: strengths.section_ratio(-ratio, bending, 0.4, 0.7), 0, 1)
