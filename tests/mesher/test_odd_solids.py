"""Whatever solids stand around it, a building is solved and every element has a role."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import Manifold

from analysis.model.building import Kind, Solid
from tests.mesher.solids import CONCRETE, MASONRY, PLASTER, STEEL, TIMBER, building, element, room, slab, weighed


def odd_element(random):
    """A hull, a skew box or a cross, from 20 mm to 6 m, of any class and material, and perhaps with faces missing."""
    first, second = np.exp(random.uniform(np.log(0.02), np.log(6), (2, 3)))
    body = [
        Manifold.hull_points(random.normal(size=(9, 3)) * first / 2),
        Manifold.cube(first).rotate(random.uniform(0, 90, 3) * random.integers(0, 2, 3)),
        Manifold.cube(first) + Manifold.cube(second).rotate(random.uniform(0, 90, 3)),
    ][random.integers(3)].translate((*random.uniform(0, 4, 2), random.choice([0, 3, 3.2, random.uniform(-1, 4)])))
    material = [CONCRETE, MASONRY, STEEL, TIMBER, PLASTER, None][random.integers(6)]
    made = element(list(Kind)[random.integers(len(Kind))], body, material)
    kept = random.random(len(made.solid.triangles)) < random.choice([1, 1, 1, 0.8, 0.2])
    return replace(made, solid=Solid(made.solid.vertices, made.solid.triangles[kept]))


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_odd_solids_around_a_house_spoil_nothing(seed):
    random = np.random.default_rng(seed)
    model = building(*room(), slab((0, 5), (0, 4), (3, 3.2)), *(odd_element(random) for _ in range(8)))
    result = weighed(model, size=1.0)
    assert [each.guid for each in result.structure.assignments] == [each.guid for each in model.elements]
    assert all(each.reason.en and each.reason.it and each.weight >= 0 for each in result.structure.assignments)
    assert result.imbalance < 1e-6
