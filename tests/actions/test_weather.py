"""Expected values are hand sums with the coefficients of §3.4.3 and C3.3.8."""

import numpy as np
import pytest

from analysis.model.structure import Use
from tests.actions.models import Model, analysed, applied, case_named, frame, house

WIND = {"wind_speed": 40, "exposure_category": "II"}
"""qr is 1 kPa."""


def peak(height):
    return 0.19**2 * np.log(height / 0.05) * (7 + np.log(height / 0.05))


def gabled(rise):
    model = house(storeys=1, roof=False)
    slope = np.hypot(3, rise)
    model.size = 0.5
    for name, y, run in (("south slope", 0, 3), ("north slope", 6, -3)):
        model.plate(name, Use.ROOF, (0, y, 3), (8, 0, 0), (0, run, rise))
    return model, slope


@pytest.mark.parametrize(("rise", "shape"), [(1, 0.8), (3, 0.4), (6, 0)])
def test_snow_by_slope(rise, shape):
    ours = applied(analysed(gabled(rise)[0], site={"snow_load": 2}))
    assert -ours.get("snow", np.zeros(3))[2] == pytest.approx(48 * 2 * shape)
    if shape:
        assert ours["snow one side"] == pytest.approx(ours["snow"] / 2)


def test_snow_falls_only_on_what_is_open_to_the_sky():
    ours = applied(analysed(house(storeys=3).slab("terrace", (8, 10), (0, 6), 3), site={"snow_load": 1}))
    assert -ours["snow"][2] == pytest.approx(0.8 * 60)


def test_snow_drifts_against_a_higher_part():
    """μw = (8 + 8) / (2·3) over ls = 6 m, which is a triangle above the even 0.8."""
    model = house().slab("low roof", (8, 16), (0, 6), 3, Use.ROOF).wall("end", (16, 0), (16, 6), (0, 3))
    drift = -applied(analysed(model, site={"snow_load": 1}))["snow drift"][2]
    assert drift == pytest.approx((16 / 6 - 0.8) * 6 / 2 * 6, rel=0.08)


@pytest.mark.parametrize("turn", [0, 30])
def test_wind_on_a_box(turn):
    model = house(12, 8, turn=turn)
    ours, q = applied(analysed(model, site=WIND)), peak(6.1)
    along = model._turned((1, 0, 0), (0, 1, 0))
    for axis, name, depth, breadth in ((0, "x", 12.2, 8.2), (1, "y", 8.2, 12.2)):
        drag = q * (1.0 + 0.3 * 6.1 / depth) * breadth * 6.1
        assert along @ ours[f"wind +{name} up"] == pytest.approx(drag * np.eye(2)[axis], abs=0.015 * drag)
        assert along[axis] @ ours[f"wind -{name} down"] == pytest.approx(-drag, rel=0.015)
    # The first b/2 of the roof has -0.8 and the rest ±0.2, with +0.2 or -0.3 inside.
    assert ours["wind +x up"][2] == pytest.approx(q * 8 * (4 * 1.0 + 8 * 0.4))
    assert ours["wind +x down"][2] == pytest.approx(q * 8 * (4 * 0.5 - 8 * 0.5))


def test_walls_take_the_outer_and_the_inner_pressure():
    model = house(12, 8)
    analysis, mesh, q = analysed(model, site=WIND), model.mesh, peak(6.1)

    def push(case, wall, axis):
        own = mesh.shells.part == [part.guid for part in model.parts].index(wall)
        return case_named(analysis, case).shell_pressure[own, axis] @ mesh.shell_areas[own]

    assert push("wind +x down", "west", 0) == pytest.approx(q * (0.75 + 0.3) * 8.2 * 6.1, rel=0.015)
    assert push("wind +x up", "north", 1) == pytest.approx(q * (0.9 + 0.2) * 12.2 * 6.1, rel=0.015)


def test_a_bare_frame_takes_the_wind_of_its_cladding():
    ours = applied(analysed(frame(xs=(0, 6, 12), ys=(0, 8), storeys=2), site=WIND))
    assert ours["wind +y up"][1] == pytest.approx(peak(6.1) * (1 + 0.3 * 6.1 / 8) * 12 * 6.1, rel=0.01)


def test_wind_on_the_slopes_of_a_gable():
    model, _ = gabled(np.sqrt(3))
    analysis, q = analysed(model, site=WIND), peak(3 + np.sqrt(3) + 0.09)
    mesh, windward = model.mesh, model.mesh.shells.part == 4

    def coefficient(case, chosen):
        return -(case_named(analysis, case).shell_pressure[chosen, 2] / np.cos(np.radians(30))).mean() / q

    leeward = mesh.shells.part == 5
    assert coefficient("wind +y up", windward) == pytest.approx(-0.4 - 0.2, rel=0.02)
    assert coefficient("wind +y down", windward) == pytest.approx(0.4 + 0.3, rel=0.02)
    assert coefficient("wind +y up", leeward) == pytest.approx(-0.45 - 0.2, rel=0.02)


def test_the_sides_of_a_hipped_roof_have_more_suction_than_those_of_a_gable():
    """At 30°, behind the front strip: −1.0 by Tab. C3.3.XIII, against −0.5 by Tab. C3.3.X."""
    rise = np.sqrt(3)
    gable, hipped = gabled(rise)[0], gabled(rise)[0]
    hipped.plate("hip", Use.ROOF, (-3, 0, 3 - rise), (0, 6, 0), (3, 0, rise))
    for model, expected in ((gable, -0.5), (hipped, -1.0)):
        mesh = model.mesh
        behind = np.isin(mesh.shells.part, (4, 5)) & (mesh.nodes[mesh.shells.nodes, 0].min(axis=1) > 4)
        lift = case_named(analysed(model, site=WIND), "wind +x up").shell_pressure[behind, 2].mean()
        assert -lift / np.cos(np.radians(30)) / peak(3 + rise + 0.09) == pytest.approx(expected - 0.2, rel=0.02)


def test_a_wide_flat_roof_keeps_more_snow():
    """Lc = 2·60 − 60²/120 = 90 m."""
    ours = applied(analysed(house(120, 60, storeys=1, height=6, size=6.0), site={"snow_load": 1}))
    assert -ours["snow"][2] == pytest.approx(0.8 * (1.25 - 0.25 * np.exp(-0.2)) * 7200, rel=1e-3)


def test_an_open_canopy():
    ours = applied(analysed(frame(height=5), site=WIND, building={"envelope": "open"}))
    q = peak(5.1)
    assert ours["wind +x up"] == pytest.approx(q * np.array([2 * 0.4 * 20, 0, 1.4 * 24]), abs=1e-6)
    assert ours["wind +x down"][2] == pytest.approx(-q * 0.2 * 24)


def test_a_free_wall_takes_both_its_faces():
    model = Model().wall("wall", (0, 0), (10, 0), (0, 4))
    assert applied(analysed(model, site=WIND))["wind +y up"][1] == pytest.approx(peak(4) * 1.5 * 40, rel=0.01)


def test_only_the_difference_from_the_foundations_strains_a_building():
    """A slab on two columns 6 m apart that are too thin to hold it: they bend by a third of its expansion."""
    model = frame(side=0.05, slab=0.3)
    analysis = analysed(model, building={"temperature": 15})
    row = [case.name for case in analysis.cases].index("temperature")
    sway = analysis.response.displacements[row, :, 0] * np.sign(model.mesh.nodes[:, 0] - 3)
    assert sway.max() == pytest.approx(15e-5 * 3, rel=1e-3)
    assert sway[model.mesh.fixed[:, 0]] == pytest.approx(10e-5 * 3)
