"""Closed forms for a 300 × 500 rectangle and for an I section."""

import numpy as np
import pytest
import shapely

from analysis.checks.net_sections import Hole, chord_levers, force_factors

RECTANGLE = shapely.box(-0.15, -0.25, 0.15, 0.25)
THROUGH = shapely.box(-1, -0.1, 1, 0.1)


def test_a_hole_through_the_web():
    shear, strong = 0.5 / 0.3, 0.5**3 / (0.5**3 - 0.2**3)
    assert force_factors(RECTANGLE, THROUGH) == pytest.approx([shear, shear, shear, shear**2, strong, shear])
    # Each chord takes V/2 over half the hole's length.
    moment_in_chord = 0.5 * 0.4 / 2
    assert chord_levers(RECTANGLE, Hole(1.0, 1.4, THROUGH)) == pytest.approx([0, moment_in_chord * (0.5 / 0.15) ** 2])


def test_a_notch_has_no_chords():
    notch = shapely.box(-1, -1, 1, -0.15)
    assert force_factors(RECTANGLE, notch)[4] == pytest.approx((0.5 / 0.4) ** 2)
    assert not chord_levers(RECTANGLE, Hole(1.0, 1.4, notch)).any()


def test_the_flanges_of_an_i_section_do_not_make_up_for_its_web():
    section = RECTANGLE - shapely.box(0.005, -0.23, 1, 0.23) - shapely.box(-1, -0.23, -0.005, 0.23)
    assert force_factors(section, THROUGH)[[0, 2]] == pytest.approx([0.0166 / 0.0146, 0.5 / 0.3])


def test_a_severed_bar_has_no_capacity():
    assert np.all(force_factors(RECTANGLE, shapely.box(-1, -1, 1, 1)) == 999)
    assert not chord_levers(RECTANGLE, Hole(1.0, 1.4, shapely.box(-1, -1, 1, 1))).any()
