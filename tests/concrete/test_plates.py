"""Expected values are closed forms, worked here from statics and the code's formulas."""

import math

import numpy as np
import pytest

from analysis.checks.concrete.settings import Choices
from samples.builder import Builder, box
from tests.concrete import models
from tests.concrete.models import FCD, FYD, area, checks, failed

SLAB_LOAD = 1.3 * 5 + 1.5 * 5


def test_a_one_way_slab_meets_the_beam_formulas():
    found = checks(models.one_way_slab().verdicts({"Slab": "bottom Ø14/150; top Ø8/200"})["Slab"])
    steel, depth = area(1 / 0.15, 14), 0.2 - 0.03 - 0.007
    # A narrow plate is not quite a beam: Poisson's effect and the walls' thrust change a few per cent.
    assert found["bending"].demand == pytest.approx(SLAB_LOAD * 25 / 8, rel=0.03)
    assert found["bending"].capacity == pytest.approx(models.moment_resistance(steel, 1, depth), rel=0.03)
    assert found["shear"].demand == pytest.approx(SLAB_LOAD * (2.5 - 0.1 - 0.154), rel=0.08)
    plain = 0.12 * 2 * (100 * steel / depth * 25) ** (1 / 3) * 1e3 * depth
    assert found["shear"].capacity == pytest.approx(plain, rel=0.02)


def test_long_term_deflection_is_between_the_uncracked_and_the_cracked():
    found = checks(models.one_way_slab().verdicts({"Slab": "bottom Ø14/150; top Ø8/200"})["Slab"])["deflection"]
    modulus, steel, depth = 31476e3 / 3.3, area(1 / 0.15, 14), 0.163
    n = 210e6 / modulus
    x = n * steel * (math.sqrt(1 + 2 * depth / (n * steel)) - 1)
    cracked, whole = x**3 / 3 + n * steel * (depth - x) ** 2, 0.2**3 / 12 + n * steel * 0.063**2
    share = 1 - 0.5 * (2565 * 0.2**2 / 6 / (10 * 25 / 8)) ** 2
    at_midspan = 5 * 10 * 5**4 / 384 / modulus * (share / cracked + (1 - share) / whole) * 1e3
    # Taking the whole span as cracked as its middle overstates it a little.
    assert 0.85 * at_midspan < found.demand < at_midspan
    assert found.capacity == pytest.approx(20, rel=0.02)


def test_an_under_reinforced_slab_fails_in_bending_and_names_bars_that_pass():
    verdict = models.one_way_slab(4.0).verdicts({"Slab": "Ø8/200"})["Slab"]
    assert verdict.reinforcement.mode == "verified"
    assert {"bending", "steel_stress"} <= failed(verdict)
    bars = verdict.cure.en.split("bars: ")[1].rstrip(".")
    assert models.one_way_slab(4.0).verdicts({"Slab": bars})["Slab"].status == "pass"


def test_a_thin_slab_names_the_thickness_that_passes():
    verdict = models.one_way_slab(thickness=0.14).verdicts()["Slab"]
    assert "deflection" in failed(verdict)
    thickness = int(verdict.cure.en.split()[-2]) / 1e3
    # The cure is for the same forces, so the pressure gives way to the extra weight.
    assert models.one_way_slab(5.0, thickness, 5 - 25 * (thickness - 0.14)).verdicts()["Slab"].status == "pass"


def test_exposure_decides_the_crack_limit_and_the_cover():
    model, bars = models.one_way_slab(), {"Slab": "Ø14/200"}
    assert checks(model.verdicts(bars)["Slab"])["crack_permanent"].capacity == pytest.approx(0.3)
    harsh = model.verdicts(bars, Choices(exposure="XS3", cover=0.03))["Slab"]
    assert {"crack_permanent", "crack_frequent", "cover"} <= failed(harsh)
    assert "55 mm" in harsh.cure.en


def test_a_short_slab_under_a_heavy_load_fails_in_shear_until_it_has_links():
    model = models.one_way_slab(2.5, 0.3, 125.0)
    assert failed(model.verdicts({"Slab": "Ø20/150"})["Slab"]) == {"shear"}
    assert not failed(model.verdicts({"Slab": "Ø20/150; ties Ø8/150"})["Slab"])
    assert "ties" in model.verdicts()["Slab"].reinforcement.notation


def test_too_much_steel_fails_the_neutral_axis():
    assert "neutral_axis" in failed(
        models.one_way_slab(pressure=8.0).verdicts({"Slab": "bottom Ø20/100; top Ø8/200"})["Slab"]
    )


def test_ribs_are_designed_as_t_sections():
    model = models.one_way_slab(4.5, 0.24, 3.0, "latero-cemento")
    slab = next(part for part in model.solved.structure.parts if part.guid == model.guids["Slab"])
    found = checks(model.verdicts({"Slab": "bottom_x Ø12/250; top Ø6/200"})["Slab"])
    pressure = 1.3 * slab.weight / slab.outline.area + 1.5 * (3 + slab.finish_weight / slab.outline.area)
    assert found["bending"].demand == pytest.approx(pressure * 4.5**2 / 8, rel=0.04)
    assert found["bending"].capacity == pytest.approx(models.moment_resistance(area(4, 12), 1, 0.204), rel=0.06)
    assert found["shear"].inputs["b_w"][0] == pytest.approx(1e3 * slab.ribs.width / slab.ribs.spacing)
    assert model.verdicts()["Slab"].status == "pass"


def test_hollow_core_planks_are_not_passed():
    assert models.one_way_slab(4.5, 0.24, 3.0, "hollow-core").verdicts()["Slab"].status == "unchecked"


def test_punching_at_an_inner_column():
    model = models.flat_slab()
    found = checks(model.verdicts({"Slab": "Ø16/100"})["Slab"])["punching"]
    depth, rows = 0.24 - 0.03 - 0.016, model.solved.analysis.combinations
    mesh, reactions = model.solved.mesh, model.solved.analysis.response.reactions
    foot = np.linalg.norm(mesh.nodes + model.solved.building.origin - [6, 6, 0], axis=1).argmin()
    force = rows.combine(reactions[:, foot, 2]).max() - 1.3 * 25 * 0.16 * 3
    assert found.demand == pytest.approx(1.15 * force / ((1.6 + 4 * math.pi * depth) * depth) / 1e3, rel=0.01)
    assert found.capacity == pytest.approx(0.24 * (100 * area(10, 16) / depth * 25) ** (1 / 3), rel=0.01)
    assert found.utilisation > 1


def test_design_cures_punching_with_studs_and_an_opening_makes_it_worse():
    verdict = models.flat_slab(pressure=3.0).verdicts()["Slab"]
    assert verdict.status == "pass"
    assert any(group.position == "studs" for group in verdict.reinforcement.groups)
    whole, holed = (
        checks(models.flat_slab(hole=hole).verdicts({"Slab": "Ø16/100"})["Slab"])["punching"] for hole in (False, True)
    )
    # The opening's tangents are 0.6 m apart at 0.5 m from the centre, and the perimeter lies at 0.59 m.
    assert whole.inputs["u"][0] - holed.inputs["u"][0] == pytest.approx(690, rel=0.05)


@pytest.mark.parametrize("support", ["fixed", "winkler"])
def test_a_pad_bends_under_the_soil_however_it_is_held(support):
    found = checks(models.pad(support).verdicts({"Pad": "Ø16/150"})["Pad"])
    pressure = (1.5 * 800 + 1.3 * 8) / 4
    # The middle strip takes more than the mean moment at the column's face.
    assert 1 < found["bending"].demand / (pressure * 0.8**2 / 2) < 1.55
    distance, depth = (found["punching"].inputs[key][0] / 1e3 for key in "ad")
    outside = 4 - (0.16 + 1.6 * distance + math.pi * distance**2)
    assert found["punching"].demand == pytest.approx(
        pressure * outside / (1.6 + 2 * math.pi * distance) / depth / 1e3, rel=0.02
    )
    assert "bending" in failed(models.pad(support).verdicts({"Pad": "Ø8/300"})["Pad"])


def test_a_wall_as_a_whole_section():
    found = checks(models.shear_wall().verdicts({"Wall": "Ø12/200"})["Wall"])
    assert found["wall_bending"].demand == pytest.approx(1.5 * 600 * 6, rel=0.01)
    assert found["wall_shear"].demand == pytest.approx(1.5 * 600, rel=0.05)
    links, struts = area(10, 12) * FYD, 0.25 * 0.5 * FCD
    # Links and struts fail together; the wall's own compression adds 2 % to the struts.
    assert found["wall_shear"].capacity == pytest.approx(0.8 * 6 * links * math.sqrt(struts / links - 1), rel=0.025)
    # Cardenas and Magura's formula for evenly spread bars, at the axial force that the record gives.
    steel, axial = area(60, 12) * FYD, found["wall_bending"].inputs["N_Rd"][0]
    xi = (steel + axial) / (2 * steel + 0.81 * FCD * 1.5)
    assert found["wall_bending"].capacity == pytest.approx(0.5 * (steel + axial) * 6 * (1 - xi), rel=0.04)


def test_under_reinforced_walls_fail_the_right_check():
    model = models.shear_wall()
    assert "wall_bending" in failed(model.verdicts({"Wall": "vertical Ø6/300; horizontal Ø12/200"})["Wall"])
    weak_web = failed(model.verdicts({"Wall": "vertical Ø20/150; horizontal Ø5/400"})["Wall"])
    assert "wall_shear" in weak_web
    assert "wall_bending" not in weak_web
    assert {"struts", "wall_shear", "wall_sliding"} <= failed(
        models.shear_wall(push=4500.0).verdicts({"Wall": "Ø16/200"})["Wall"]
    )


@pytest.mark.parametrize(
    ("build", "name", "bars"),
    [
        (lambda size: models.flat_slab(size, pressure=3.0), "Slab", "Ø14/150"),
        (models.pierced_wall, "Wall", "Ø14/150"),
    ],
    ids=["flat slab", "pierced wall"],
)
def test_halving_the_mesh_changes_little(build, name, bars):
    coarse, fine = (build(size).verdicts()[name] for size in (0.5, 0.25))
    assert fine.reinforcement.steel_kg == pytest.approx(coarse.reinforcement.steel_kg, rel=0.1)
    assert fine.utilisation == pytest.approx(coarse.utilisation, rel=0.1)
    # Design drives the utilisation towards one on any mesh, so given bars are the sterner test.
    coarse, fine = (build(size).verdicts({name: bars})[name] for size in (0.5, 0.25))
    assert fine.utilisation == pytest.approx(coarse.utilisation, rel=0.1)
    assert checks(fine)["bending"].utilisation == pytest.approx(checks(coarse)["bending"].utilisation, rel=0.1)


def test_twin_columns_punch_together():
    model = Builder()
    for x in (-0.225, 0.225):
        model.column((x, 0), 0, 3, (0.3, 0.3))
    model.slab(box(-2.5, -2.5, 2.5, 2.5), 3.24, 0.24, name="Slab")
    solved = models.solve(
        model, elements=[{"select": "IfcSlab", "floor": "solid"}], loads=[models.load("IfcSlab", pressure=8)]
    )
    found = checks(solved.verdicts({"Slab": "Ø16/100"})["Slab"])["punching"]
    assert found.inputs["V_Ed"][0] == pytest.approx(25 * (1.3 * 6 + 1.5 * 8), rel=0.01)
    assert found.inputs["u"][0] == pytest.approx(2 * (750 + 300) + 4 * math.pi * 194, rel=0.01)
