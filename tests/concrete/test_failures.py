"""Punching, crushing and the limits on concrete, each where it fails. Expected values are closed forms."""

import math

import pytest

from samples.builder import Builder, box
from tests.concrete import models
from tests.concrete.models import FCD, area, checks, failed

BARS, DEPTH = "Ø16/100", 0.24 - 0.03 - 0.016
SOLID = [{"select": "IfcSlab", "floor": "solid"}]


def mushroom(column, pressure):
    """A slab of 4 × 4 m on one column."""
    model = Builder()
    model.column((0, 0), 0, 3, (column, column))
    model.slab(box(-2, -2, 2, 2), 3.24, 0.24, name="Slab")
    return models.solve(model, elements=SOLID, loads=[models.load("IfcSlab", pressure=pressure)])


def test_a_thin_column_crushes_the_slab_at_its_face():
    found = checks(mushroom(0.2, 40).verdicts({"Slab": BARS})["Slab"])["punching_face"]
    force = 16 * (1.3 * 6 + 1.5 * 40)
    assert found.demand == pytest.approx(1.15 * force / (0.8 * DEPTH) / 1e3, rel=0.02)
    assert found.utilisation > 1


def test_the_slab_punches_beyond_too_few_studs():
    """Two rings reach 0.5·d + 130 mm from the face, and the perimeter lies 1.5·d beyond (EN 1992-1-1 6.4.5)."""
    verdict = mushroom(0.4, 30).verdicts({"Slab": f"{BARS}; studs 28 14xØ14/130 at 1.4 1.4 2.6 2.6"})["Slab"]
    found, perimeter = checks(verdict)["punching_outer"], 1.6 + 2 * math.pi * (2 * DEPTH + 0.13)
    force = 16 * (1.3 * 6 + 1.5 * 30)
    assert found.demand == pytest.approx(1.15 * force / (perimeter * DEPTH) / 1e3, rel=0.02)
    assert found.capacity == pytest.approx(0.24 * (100 * area(10, 16) / DEPTH * 25) ** (1 / 3), rel=0.01)
    assert found.utilisation > 1


def test_a_short_slab_is_crushed_in_shear():
    """0.9·d·0.5·fcd/2, for struts at 45°."""
    found = checks(models.one_way_slab(span=1.2, pressure=900).verdicts({"Slab": BARS})["Slab"])["shear_crushing"]
    assert found.capacity == pytest.approx(0.9 * found.inputs["d"][0] / 1e3 * 0.5 * FCD / 2)
    assert found.utilisation > 1


@pytest.mark.parametrize(("kind", "most"), [("inverted-pendulum", 0.65), ("single-storey-pendulum", 0.30)])
def test_a_small_dissipative_column_is_too_compressed(kind, most):
    model = Builder()
    model.column((0, 0), 0, 2, (0.3, 0.3), name="Post")
    loads = [models.load("IfcColumn", force=900, at=(0, 0, 2))]
    post = models.solve(model, {"ductility": "B", "structural_type": kind}, site=models.ROME, loads=loads).verdicts()[
        "Post"
    ]
    found = checks(post)["seismic_axial"]
    assert (found.demand, found.capacity) == pytest.approx(((900 + 25 * 0.18) / (0.09 * FCD), most), rel=0.01)
    assert "seismic_axial" in failed(post)


def test_weak_concrete_may_not_be_reinforced():
    model = Builder()
    model.column((0, 0), 0, 2, (0.4, 0.4), name="Post")
    post = models.solve(model, elements=[{"select": "IfcColumn", "material": "C12/15"}]).verdicts()["Post"]
    assert failed(post) == {"concrete_class"}
    assert checks(post)["concrete_class"].utilisation == pytest.approx(16 / 12)
