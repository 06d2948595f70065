"""Expected values are those of shear buildings: rigid floors on columns with k = 12·E·I/h³."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh

from analysis.actions.seismic.behaviour import greatest_factor
from analysis.actions.seismic.infill import floor_acceleration
from analysis.actions.seismic.lateral import correlation
from analysis.model.combinations import LimitState
from analysis.model.materials import Family
from analysis.model.notes import InputError
from analysis.model.structure import Use
from tests.actions.models import AQUILA, CONCRETE, Model, analysed, applied, block, frame, house, table_of

SLD, SLV = LimitState.SLD, LimitState.SLV
BARE = {"finishes": 0, "partitions": 0, "category": "H", "stiffness_factor": 1, "behaviour_factor": 1.5}
ALONG_X = [{"name": "x", "state": "SLV", "factors": {"E x": 1}}]


def shear_building(storeys=1, side=0.15, floor=100.0, **options):
    model = frame((0, 8), (0, 6), storeys, side=side, slab=1.5, column_weight=0.0, size=1.0, **options)
    model.parts = [replace(part, weight=floor) if part.use is Use.FLOOR else part for part in model.parts]
    return model


def stiffness(side=0.15):
    return 4 * 30e6 * side**4 / 27


def shaken(model, **building):
    return analysed(model, site=AQUILA, building=BARE | building, combinations=ALONG_X)


def check(analysis, name):
    return next(one for one in analysis.global_checks if one.id == name)


@pytest.fixture(scope="module")
def three_storeys():
    return shaken(shear_building(3))


def test_periods_and_storey_shears_by_cqc(three_storeys):
    mass, spectrum = 100 / 9.81, three_storeys.seismic.spectra[SLV]
    squares, shapes = eigh(stiffness() * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]]), mass * np.eye(3))
    periods = 2 * np.pi / np.sqrt(squares)
    forces = mass**2 * shapes * shapes.sum(axis=0) * 9.81 * spectrum.design(periods, 1.5)
    shears = forces[::-1].cumsum(axis=0)[::-1]
    expected = np.sqrt(np.einsum("si,ij,sj->s", shears, correlation(periods), shears))
    assert three_storeys.seismic.period == pytest.approx(periods[0], rel=0.005)
    table = table_of(three_storeys, "storey_shears")
    assert table["Vx [kN]"] == pytest.approx(expected, rel=0.015)
    assert table["Kx [kN/mm]"] == pytest.approx([stiffness() / 1e3] * 3, abs=0.06)
    reaction = three_storeys.combinations.combine(three_storeys.response.reactions[..., 0].sum(axis=1))[-1]
    assert -reaction == pytest.approx(expected[0], rel=0.015)


def test_the_correlation_of_close_modes():
    """Chopra, Dynamics of Structures, eq. 13.7.10, at 5 % damping."""
    assert correlation(np.array([1.0, 0.9, 0.5]))[0] == pytest.approx([1, 0.473, 0.018], abs=1e-3)


def test_each_direction_leads_with_three_tenths_of_the_other(three_storeys):
    combinations = three_storeys.combinations
    shears = combinations.of(SLV).combine(three_storeys.response.applied)[:-1]
    full = combinations.combine(three_storeys.response.applied)[-1, 0]
    shares = {(round(x / full, 1), round(y / full, 1)) for x, y, _ in shears}
    assert shares == {(a * x, b * y) for x, y in ((1, 0.3), (0.3, 1)) for a in (1, -1) for b in (1, -1)}
    assert shears[:, 2] == pytest.approx(-300, abs=0.1)
    assert {state: combinations.states.count(state) for state in ("SLO", "SLD", "SLC")} == dict.fromkeys(
        ("SLO", "SLD", "SLC"), 16
    )


def test_the_static_method_and_the_accidental_torsion():
    model = shear_building(3, side=0.2)
    analysis = shaken(model, seismic_method="static")
    design = analysis.seismic
    shear = 0.85 * 300 * design.spectra[SLV].design(design.period, 1.5)
    assert applied(analysis)["E y"] == pytest.approx([0, shear, 0], abs=1e-3)
    assert table_of(analysis, "storey_shears")["Vy [kN]"] == pytest.approx(shear * np.array([6, 5, 3]) / 6, abs=0.06)
    for case, width in zip(analysis.cases[-2:], (6, 8), strict=True):
        assert np.cross(model.mesh.nodes, case.nodal[:, :3]).sum(axis=0)[2] == pytest.approx(0.05 * width * shear, 5e-3)
    assert not analysis.findings
    assert [one.kind for one in shaken(model, seismic_method="static", regular_in_height=False).findings] == [
        "seismic_method"
    ]


@pytest.mark.parametrize("top", [Family.CONCRETE, Family.STEEL])
def test_cracking_softens_only_the_earthquake(top):
    """With a floor of steel the model is factorised again; with one of concrete it is scaled."""
    model = shear_building()
    model.parts[-1] = replace(model.parts[-1], material=replace(CONCRETE, family=top))
    whole, halved = shaken(model), shaken(model, stiffness_factor=0.5)
    assert halved.seismic.period == pytest.approx(whole.seismic.period * np.sqrt(2), rel=1e-3)
    assert halved.response.displacements[0] == pytest.approx(whole.response.displacements[0])
    sway = halved.combinations.combine(halved.response.displacements[..., 0])[-1].max()
    expected = 100 * halved.seismic.spectra[SLV].design(halved.seismic.period, 1.5) / (stiffness() / 2)
    assert sway == pytest.approx(expected, rel=0.005)


def test_the_mass_has_a_share_of_the_imposed_load():
    analysis = shaken(shear_building(), category="C1", finishes=2)
    assert 9.81 * analysis.seismic.masses.sum() == pytest.approx(100 + 48 * (2 + 0.6 * 3))


def test_a_stiff_heavy_base_moves_with_the_ground():
    """Its mass is in no slow mode, and still it is in the base shear."""
    model = shear_building().slab("plinth", (0, 8), (0, 6), 1, weight=12.0, thickness=1.5)
    for x, y in ((1, 1), (7, 1), (1, 5), (7, 5)):
        model.bar(f"stub {x} {y}", Use.COLUMN, (x, y, 0), (x, y, 1), 1.0, weight=0.0)
    analysis = shaken(model)
    spectrum, moved = analysis.seismic.spectra[SLV], analysis.combinations.combine(analysis.response.reactions[..., 0])
    on_stubs = np.isin(model.mesh.nodes[:, 0], (1, 7))
    sway = 100 * spectrum.design(analysis.seismic.period, 1.5)
    total = analysis.combinations.combine(analysis.response.applied[:, 0])[-1]
    assert np.hypot(sway, 12 * spectrum.pga) <= 1.001 * total <= 1.01 * np.hypot(sway, 12 * spectrum.design(0.2, 1.5))
    assert np.abs(moved[-1, on_stubs]).sum() > sway


@pytest.mark.parametrize(("side", "passes"), [(0.2, True), (0.11, False)])
def test_drift(side, passes):
    analysis = shaken(shear_building(side=side), behaviour_factor=1)
    drift, spectrum = check(analysis, "drift"), analysis.seismic.spectra[SLD]
    centre = 1e3 * 100 * spectrum.elastic(analysis.seismic.period) / stiffness(side)
    # The torsion adds (0.05·8 + 0.3·0.05·6) · 4 / 25 at the corners.
    assert drift.demand == pytest.approx(centre * (1 + 0.49 * 4 / 25), rel=0.015)
    assert (drift.capacity, drift.utilisation <= 1) == (pytest.approx(15), passes)


def test_a_school_is_checked_for_drift_in_operation():
    drift = check(shaken(shear_building(), use_class="III", infill="ductile"), "drift")
    assert drift.combination.startswith("SLO") and drift.capacity == pytest.approx(2 / 3 * 7.5 * 3)


@pytest.mark.parametrize(
    ("floor", "verdict"), [(100, "neglected"), (600, "amplified"), (1100, "open"), (1500, "fails")]
)
def test_second_order(floor, verdict):
    analysis = shaken(shear_building(floor=floor))
    theta, design = 1.5 * floor / (stiffness() * 3), analysis.seismic
    second_order = check(analysis, "second_order")
    if verdict != "neglected":
        assert second_order.demand == pytest.approx(theta, rel=0.005)
    shear = analysis.combinations.combine(analysis.response.applied[:, 0])[-1]
    factor = 1 if verdict == "neglected" else 1 / (1 - min(theta, 0.3))
    assert shear == pytest.approx(factor * floor * design.spectra[SLV].design(design.period, 1.5), rel=0.005)
    assert any(one.decisive for one in analysis.findings) == (verdict == "open")
    assert (second_order.utilisation > 1) == (verdict == "fails")


@pytest.mark.parametrize("turn", [0, 25])
def test_the_centre_of_stiffness(turn):
    model = Model(size=1.0, turn=turn)
    for x, side in ((0, 0.2), (8, 0.15)):
        for y in (0, 6):
            model.bar(f"{x} {y}", Use.COLUMN, (x, y, 0), (x, y, 3), side, weight=0.0)
    analysis = shaken(model.slab("floor", (0, 8), (0, 6), 3, thickness=1.5, weight=100.0))
    table = table_of(analysis, "storeys")
    expected = model._turned((4, 3, 0), (8 * 0.15**4 / (0.15**4 + 0.2**4), 3, 0))[:, :2].ravel()
    assert [table[f"{axis}{centre} [m]"][0] for centre in "GR" for axis in "xy"] == pytest.approx(expected, abs=0.02)
    assert table_of(analysis, "seismic")["Value"][3].en == "no"


def test_two_buildings_in_one_model_have_their_own_storeys():
    model = shear_building(2)
    other = frame((20, 28), (0, 6), height=4, size=1.0)
    model.parts += [replace(part, guid=f"other {part.guid}") for part in other.parts]
    table = table_of(shaken(model), "storeys")
    assert dict(zip(table["Storey"], table["z [m]"], strict=True)) == {"A1": 4, "B1": 3, "B2": 6}


def with_beams(model, along="xy"):
    for z in {part.frame.origin[2] for part in model.parts if part.use is Use.FLOOR}:
        for y in (0, 6) if "x" in along else ():
            model.bar(f"beam x {y} {z}", Use.BEAM, (0, y, z), (8, y, z), weight=0.0)
        for x in (0, 8) if "y" in along else ():
            model.bar(f"beam y {x} {z}", Use.BEAM, (x, 0, z), (x, 6, z), weight=0.0)
    return model


@pytest.mark.parametrize(
    ("storeys", "along", "ductility", "factor"),
    [(1, "xy", "B", 2.5), (1, "xy", "A", 3.5), (2, "", "B", 1.5), (2, "x", "A", 1.5), (1, "y", "B", 1.5)],
)
def test_one_storey_and_flat_slabs_do_not_take_the_factor_of_a_frame(storeys, along, ductility, factor):
    """Tab. 7.3.II for the framed inverted pendulum of one storey; [7.3.2] where beams are missing."""
    analysis = shaken(with_beams(shear_building(storeys), along), behaviour_factor=None, ductility=ductility)
    assert analysis.seismic.behaviour_factor == factor


def test_a_frames_factor_on_flat_slabs_cannot_pass():
    findings = shaken(shear_building(2), behaviour_factor=3).findings
    assert ("behaviour_factor", True) in [(one.kind, one.decisive) for one in findings]


def test_the_default_factor_follows_type_and_regularity():
    chosen = {"behaviour_factor": None}
    assert shaken(shear_building(2), **chosen).seismic.behaviour_factor == 1.5
    assert shaken(with_beams(shear_building(2)), **chosen, ductility="B").seismic.behaviour_factor == 3.6
    soft = shear_building(2)
    soft.parts[-1] = replace(soft.parts[-1], weight=50.0)
    assert shaken(with_beams(soft), **chosen, ductility="A").seismic.behaviour_factor == pytest.approx(4.5 * 1.2 * 0.8)
    squat = shaken(house(storeys=1, size=1.0), **chosen)
    assert (table_of(squat, "seismic")["Value"][1].en, squat.seismic.behaviour_factor) == ("walls", 1)


@pytest.mark.parametrize(("ys", "redundancy"), [((0, 6), 1.2), ((0, 4, 8), 1.3)])
def test_a_frame_of_one_bay_either_way_is_less_redundant(ys, redundancy):
    model = frame((0, 3, 6, 9, 12), ys, storeys=2, size=1.0)
    stated = {"structural_type": "frame", "regular_in_plan": True, "regular_in_height": True}
    analysis = shaken(model, behaviour_factor=None, ductility="B", **stated)
    assert analysis.seismic.behaviour_factor == pytest.approx(3 * redundancy)


def test_walls_along_one_axis_make_a_structure_of_walls():
    """They take about three quarters of the shear along x, and next to none along y."""
    model = frame((0, 4, 8), (0, 12), side=0.4, size=1.0)
    for y in (0, 12):
        model.wall(f"wall {y}", (1, y), (3, y), (0, 3), thickness=0.08)
    assert table_of(shaken(model), "seismic")["Value"][1].en == "walls"


def test_a_roof_on_one_steel_column_is_an_inverted_pendulum():
    model = Model(size=1.0).slab("roof", (-2, 2), (-2, 2), 3)
    model.bar("column", Use.COLUMN, (0, 0, 0), (0, 0, 3), material=replace(CONCRETE, family=Family.STEEL))
    assert shaken(model, behaviour_factor=None, ductility="B").seismic.behaviour_factor <= 2


def test_the_unmeasured_condition_of_regularity_is_listed():
    for stated, is_listed in ((None, True), (True, False)):
        keys = [note.key for note in shaken(shear_building(2), regular_in_height=stated).assumptions]
        assert ("building.regular_in_height" in keys) == is_listed


def test_table_7_3_ii():
    assert greatest_factor("frame", "B", redundancy=1.3, in_plan=False) == pytest.approx(3 * 1.15)
    assert greatest_factor("walls", "B", wall_aspect=1.1) == pytest.approx(3 * 0.7)
    assert greatest_factor("masonry", "B", in_height=False) == pytest.approx(1.75 * 1.7 * 0.8)
    assert greatest_factor("steel-frame", "B", redundancy=1.3) == 4
    assert greatest_factor("torsionally-flexible", "non-dissipative") == pytest.approx(4 / 3, abs=1e-3)


def test_too_high_a_factor_cannot_pass():
    analysis = shaken(shear_building(), behaviour_factor=5)
    assert ("behaviour_factor", True) in [(one.kind, one.decisive) for one in analysis.findings]
    with pytest.raises(InputError, match="above 3"):
        shaken(shear_building(), behaviour_factor=5, structural_type="walls")


@pytest.mark.parametrize("use", [Use.FLOOR, Use.ROOF])
def test_a_long_overhang_brings_the_vertical_component(use):
    model = frame(size=1.0, slab=0.5).slab("overhang", (6, 11), (0, 4), 3, use, thickness=0.5)
    analysis = shaken(model)
    lifted = analysis.combinations.of(SLV).combine(analysis.response.applied[:, 2])[:-1]
    assert len(lifted) == 48 and np.ptp(lifted) > 0.2 * -lifted.mean()
    assert len(shaken(model, vertical_seismic=False).combinations.of(SLD)) == 16


def test_the_demand_on_infill():
    model = shear_building().carried("infill", block((0, 0, 0), (8, 0.2, 3)), [(4, 0, 3)], 48, "floor 1", use="wall")
    analysis = shaken(model)
    own, (period, pga) = (
        18 / np.pi * np.sqrt(2 / 9.81 / 1000),
        (analysis.seismic.period, analysis.seismic.spectra[SLV].pga),
    )
    table = table_of(analysis, "infill")
    assert table["Ta [s]"] == pytest.approx([own], abs=1e-3)
    assert table["Fa [kPa]"] == pytest.approx([2 * floor_acceleration(pga, 0.5, own, period) / 2], rel=0.05)
    # [C7.2.11] and Tab. C7.2.II: a rigid element, one in resonance, and a very slow one.
    assert [floor_acceleration(0.2, 1, one, 0.4) for one in (0, 0.4, 9)] == pytest.approx([0.4, 2.0, 0.2])
