import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from analysis.checks.existing import bending, kinematics, por, ties
from analysis.checks.existing.footprint import Footprint
from analysis.checks.existing.infill import InfillPanel
from analysis.checks.existing.sections import Limits, cyclic_shear, joint_stresses, resisting
from analysis.checks.masonry import strength
from analysis.checks.masonry.outline import split
from analysis.checks.masonry.properties import Strengths, masonry_of
from analysis.checks.masonry.sharing import shares
from analysis.model.grades import default_material
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.materials import Family
from analysis.model.notes import InputError
from analysis.model.repairs import Repair
from analysis.model.spectrum import Spectrum
from analysis.model.verdicts import BarGroup, Reinforcement

TUFF = Strengths(compression=2500, cohesion=80, friction=0.4, sliding_limit=300, diagonal=80)


def masonry(existing=None, knowledge="LC1", **choices):
    settings = MasonrySettings(MasonryChoices(**choices), existing=existing, knowledge=knowledge)
    return masonry_of("wall", default_material(Family.MASONRY), settings)


@pytest.mark.parametrize(
    ("slenderness", "m", "expected"),
    [(0, 0, 1.0), (10, 1.0, 0.45), (10, 2.0, 0.16), (20, 1.0, 0.23), (12.5, 0.75, 0.465), (15, 1.6, 0), (20.1, 0, 0)],
)
def test_the_reduction_factor_is_the_codes_table_and_is_never_extrapolated(slenderness, m, expected):
    assert strength.reduction_factor(slenderness, m) == pytest.approx(expected)


def test_cross_walls_shorten_a_wall_as_the_codes_table_says():
    assert [strength.lateral_restraint(3, spacing) for spacing in (8, 4, 3, 1.5)] == pytest.approx([1, 0.75, 0.5, 0.2])


def test_resistances_match_their_closed_forms():
    # A stress block of 0.85·fd, 0.4 m long, carries 102 kN at 0.8 m from the centre.
    assert strength.ultimate_moment(np.array([102.0, -5.0, 600.0]), 2.0, 0.3, 1000) == pytest.approx([81.6, 0, 0])
    assert strength.compressed_length(100.0, np.array([30.0, 50.0, 120.0]), 2.0) == pytest.approx([2, 1.5, 0])
    assert strength.sliding_resistance(np.array([100.0, 900.0]), 0.5, TUFF) == pytest.approx([80, 150])
    assert strength.diagonal_resistance(216.0, 2.0, 0.3, 4.0, 80) == pytest.approx(0.6 * 120 / 1.5 * 2)
    assert strength.spandrel_moment(1e4, 1.0, 0.3, 500) == pytest.approx(30 * (1 - 0.4 / 0.85))
    assert strength.bearing_enhancement(0, 3, 0.01, 1) == pytest.approx(1.25)
    assert strength.bearing_enhancement(0, 3, 0.45, 1) == pytest.approx(1.005)
    assert strength.wall_acceleration(0.3, 9, 9) == pytest.approx(0.25)


def test_knowledge_sets_the_strengths_and_the_confidence():
    levels = [masonry("ntc-2018", level, type="tuff") for level in ("LC1", "LC2", "LC3")]
    assert np.array([(one.compression, one.shear, one.confidence) for one in levels]) == pytest.approx(
        np.array([(2000, 40, 1.35), (2600, 60, 1.2), (2600, 60, 1.2)])
    )
    assert levels[0].elastic_modulus == pytest.approx(1_410_000)
    assert masonry("ntc-2018", "LC3", type="tuff", strength=3000, shear_strength=70).confidence == 1


@pytest.mark.parametrize(
    ("features", "stronger", "stiffer"),
    [
        (("good-mortar", "courses", "headers"), 1.5 * 1.5, 1.5),
        (("jacket", "headers"), 2.5, 2.5),
        (("grout", "jacket"), 3.5, 3.5),
        (("repointing",), 1.6, 1.3),
        (("poor-mortar",), 0.7, 0.8),
    ],
)
def test_improvements_combine_as_the_circolare_says(features, stronger, stiffer):
    improved = masonry("ntc-2018", type="rubble", features=features)
    assert (improved.compression, improved.elastic_modulus) == pytest.approx((1000 * stronger, 870_000 * stiffer))


def test_the_1998_table():
    grouted = masonry("umbria-marche-1998", type="rubble", features=("grout",))
    assert (grouted.shear, grouted.compression, grouted.shear_modulus) == pytest.approx((110, 3000, 121_000))
    assert masonry("umbria-marche-1998").shear == pytest.approx(20)
    with pytest.raises(InputError, match='no value for "grout" in tuff'):
        masonry("umbria-marche-1998", type="tuff", features=("grout",))


@given(st.lists(st.tuples(st.floats(0.4, 3), st.floats(0.5, 2), st.sampled_from([0, 0.9])), max_size=5))
def test_piers_and_openings_fill_a_wall(bays):
    edges = np.cumsum([0, *(size for pier, opening, _ in bays for size in (pier, opening)), 1.0])
    wall = shapely.box(0, 0, edges[-1], 3)
    for index, (_, _, sill) in enumerate(bays):
        wall -= shapely.box(edges[2 * index + 1], sill or -1, edges[2 * index + 2], 2.2)
    piers, spandrels = split(wall, lambda *_: False)
    assert [edge for pier in piers for edge in pier.box[::2]] == pytest.approx(edges, abs=0.002)
    assert sum(pier.tributary for pier in piers) == pytest.approx(edges[-1], abs=0.002)
    assert [spandrel.height for spandrel in spandrels] == pytest.approx([0.8] * len(bays))


def test_ducts_and_pockets_do_not_cut_a_pier():
    wall = shapely.box(0, 0, 5, 3) - shapely.box(1, 1, 1.2, 1.2) - shapely.box(3, 2.75, 3.4, 3.1)
    assert [pier.box.width for pier in split(wall, lambda *_: False)[0]] == [5]


@given(st.lists(st.tuples(st.floats(0.1, 100), st.floats(0.1, 200)), min_size=2, max_size=6))
def test_redistribution_keeps_the_total_and_the_codes_limits(piers):
    shears, capacities = np.array(piers).T
    shared = shares(shears, capacities, shears)
    assert shared.sum() == pytest.approx(shears.sum(), rel=1e-4)
    assert shared.sum() >= shears.sum()
    assert (np.abs(shared - shears) <= np.maximum(0.25 * shears, 0.1 * shears.sum()) + 1e-9).all()


def test_a_weak_pier_sheds_only_what_the_code_allows():
    shears = np.array([10.0, 90.0])
    assert shares(shears, np.array([2.0, 198.0]), shears) == pytest.approx([1, 99], rel=1e-4)
    assert shares(np.full(2, 50.0), np.array([2.0, 198.0]), np.full(2, 50.0)) == pytest.approx([37.5, 62.5], rel=1e-4)


@given(st.floats(0, 2 * np.pi), st.floats(-50, 50))
def test_a_symmetric_storey_reaches_the_sum_of_its_strengths_however_it_lies(angle, shift):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    centres, directions = np.array([[0, -2], [0, 2], [-3, 0], [3, 0]]), np.repeat(np.eye(2), 2, axis=0)
    springs = por.Springs(centres @ turn + shift, directions @ turn, np.full(4, 1e4))
    assert por.push(springs, np.full(4, 100.0), np.full(2, shift), turn[0], 1.5).ultimate == pytest.approx(
        200, rel=1e-4
    )


def test_walls_in_one_direction_hold_nothing_across_it():
    springs = por.Springs(np.array([[0.0, 0], [0, 4]]), np.array([[1.0, 0], [1, 0]]), np.full(2, 1e4))
    assert por.push(springs, np.full(2, 100.0), np.array([0, 2.0]), np.array([0, 1.0]), 1.5).ultimate == 0


def test_a_slender_or_crushed_wall_has_no_seismic_capacity():
    assert bending.seismic_eccentricity(50, 0.3, 1, 6.1, 2500) == 0
    assert bending.seismic_eccentricity(700, 0.3, 1, 3, 2500) == 0
    assert bending.moment_1981(800, 0.3, 1, 80, 2500) == 0


@given(st.floats(0, 200))
def test_vertical_bending_is_the_least_over_all_cracks(load):
    weight, thickness, height = 18.0, 0.3, 3.0
    share = np.linspace(0.01, 0.9999, 20_000)
    lifts = thickness * (1 + share / (1 - share) / 2)
    work = weight * share * thickness / 2 + (weight * (1 - share) + load) * lifts
    least = (work / (weight * share * height / 2)).min()
    assert kinematics.vertical_bending(weight, load, thickness, height).multiplier == pytest.approx(least, rel=1e-3)


def test_the_demand_on_a_wall_grows_with_its_height_in_the_building():
    spectrum = Spectrum(475, 0.2, 2.5, 0.3, 1.0, 1.0, 0.1, 0.3, 2.4)
    assert kinematics.demand(spectrum, 0.2, 3, 0.0) == pytest.approx(0.2)
    assert kinematics.demand(spectrum, 0.2, 3, 1.0) == pytest.approx(0.5 * 9 / 7 * 1.01**0.5)
    assert kinematics.demand(spectrum, 0.2, 3, 1.0, 0.2) == pytest.approx(0.5 * 9 / 7 * 1.01**0.5 * 1.1 / 0.05**0.5)


def test_a_tie_is_as_strong_as_its_weakest_part():
    limits = ties.Tie(0.02, 0.3, 0.01, 230_000).limits(0.3, TUFF)
    assert limits == pytest.approx((62.83, 26.67, 57.6, 450), rel=1e-3)
    sized = ties.anchored(Repair("ties", frozenset()), 0.02, 0.3, TUFF)
    assert (sized.plate, min(sized.limits(0.3, TUFF))) == pytest.approx((0.4, 235_000 / 1.15 * np.pi * 1e-4))


def test_a_rigid_footprint_matches_the_rectangles_closed_forms():
    footprint = Footprint(shapely.box(-3, -1, 3, 1))
    pressures = [footprint.peak_pressure(1200, np.array([offset, 0])) for offset in (0, 1, 2)]
    assert pressures == pytest.approx([100, 200, 2 * 1200 / (3 * 1 * 2)], rel=0.005)
    assert footprint.peak_pressure(1200, np.array([3.1, 0])) > 1e6


def test_infill_slides_at_the_root_of_its_equation():
    panel = InfillPanel(5.7, 3.0, 0.12, 1200, 50, 330_000, 11)
    force, area = panel.sliding(2), 5.7 * 0.12
    assert force == pytest.approx(area * 50 / 2 * np.sqrt(1 + (0.8 * 3 / 5.7 - 0.2) * force / (1.5 * 50 * area)))
    assert panel.is_strut
    for change in ({"thickness": 0.08}, {"length": 6.5}, {"opening_area": 26}, {"opening_width": 41}):
        assert not InfillPanel(**vars(panel) | change).is_strut


def test_an_uncracked_column_reaches_its_allowable_stress_at_the_closed_form():
    bars = Reinforcement("verified", (BarGroup("longitudinal", 0.016, 0, count=4),), "", 0.022)
    section = resisting(shapely.box(-0.15, -0.15, 0.15, 0.15), bars, 0, Limits(8500, 120_000, is_allowable=True))
    steel = 15 * np.pi * 0.016**2
    moment = (8500 - 500 / (0.09 + steel)) * (0.3**4 / 12 + steel * 0.12**2) / 0.15
    forces = np.array([[-500, 0, 0, 0, moment, 0], [-500, 0, 0, 0, -moment / 2, moment / 2], [-900, 0, 0, 0, 0, 0]])
    assert section.bending(forces) == pytest.approx([1, 1, 900 / (0.7 * 8500) / (0.09 + steel)], rel=0.002)


def test_a_beam_with_bars_in_one_face_is_strong_only_when_they_pull():
    bars = Reinforcement("verified", (BarGroup("bottom", 0.016, 0, count=3),), "", 0.032)
    section = resisting(shapely.box(-0.15, -0.25, 0.15, 0.25), bars, 0, Limits(15_000, 300_000))
    pull = 3 * np.pi * 0.008**2 * 300_000
    moment = pull * (0.46 - 0.51 * pull / (0.3 * 15_000))
    sagging, hogging = section.bending(np.array([[0, 0, 0, 0, -moment, 0], [0, 0, 0, 0, moment, 0]]))
    assert sagging == pytest.approx(1, rel=0.02)
    assert hogging > 10


def test_the_circolares_shear_and_joint_formulas():
    # With no axial force: 0.16·1·(1 − 0.16·5)·√16·0.075 MN and 40 kN of links, at a ductility of 3.
    assert cyclic_shear(0.0, (0.3, 0.3, 0.25), 1.5, 0.01, 16_000, 40, 3) == pytest.approx(0.9 * (9.6 + 40) / 1.15)
    assert joint_stresses(60.0, 40.0, 0.1) == pytest.approx((200, 800))
