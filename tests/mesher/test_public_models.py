"""Real exports, with no job file."""

from dataclasses import replace
from functools import cache

import manifold3d
import pytest

from analysis.model.choices import ElementChoices, Role
from ifc_bridge import read_building
from mesher import idealise
from mesher.fitting.surface import Surface
from tests.mesher.solids import CONCRETE, kinds_of_finding, weighed


@pytest.fixture(scope="module")
def read(shared):
    return cache(lambda name: read_building([shared / "ifc" / f"{name}.ifc"], ()))


@pytest.mark.parametrize("name", ["fzk_haus", "jp_archicad", "handbuch_arch", "rc_10storey"])
def test_the_structure_weighs_what_the_union_of_its_solids_does(read, name):
    """All of one material, so that the weight is a volume; finishes are part of a layered solid."""
    model = read(name)
    structural = {each.guid for each in idealise(model).assignments if each.role is Role.STRUCTURAL}
    plain = replace(model, elements=tuple(map(_unlayered, model.elements)))
    choices = {
        element.guid: ElementChoices(Role.STRUCTURAL, CONCRETE)
        if element.guid in structural
        else ElementChoices(Role.IGNORED)
        for element in model.elements
    }
    bodies = [Surface.of(element.solid).manifold() for element in model.elements if element.guid in structural]
    assert not any(body.is_empty() for body in bodies)
    union = manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Add)
    assert sum(part.weight for part in idealise(plain, choices).parts) == pytest.approx(25 * union.volume(), rel=0.01)


def _unlayered(element):
    return replace(element, layers=(), name_hints=frozenset())


@pytest.mark.parametrize("name", ["fzk_haus", "handbuch_arch", "duplex", "openhouse", "pcert_struct"])
def test_a_house_stands_whole(read, name):
    result = weighed(read(name), size=0.8)
    assert result.weight == pytest.approx(
        sum(a.weight for a in result.structure.assignments if a.role is Role.STRUCTURAL)
    )
    assert result.imbalance < 1e-6
    assert 0.0005 < result.deflection < 0.015


def test_one_design_from_two_exporters_is_one_structure(read):
    first, second = (
        weighed(model, {element.guid: ElementChoices(material=CONCRETE) for element in model.elements})
        for model in map(read, ("jp_archicad", "jp_vectorworks"))
    )
    assert (second.weight, second.deflection) == pytest.approx((first.weight, first.deflection), rel=0.05)


def test_a_floor_over_a_glazed_end_is_pointed_out(read):
    assert "long_overhang" in kinds_of_finding(idealise(read("sample_house")))
