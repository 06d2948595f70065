"""Each element gets the role that an engineer would give it, and its weight reaches what carries it."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.model.building import Element, Kind
from analysis.model.choices import ElementChoices, Role
from analysis.model.materials import Family
from analysis.model.notes import InputError, Text
from analysis.model.structure import Use
from mesher import idealise
from tests.mesher.solids import (
    MASONRY,
    PLASTER,
    STEEL,
    TIMBER,
    assignments,
    beam,
    block,
    building,
    column,
    element,
    kinds_of_finding,
    room,
    slab,
    wall,
)


def frame(storeys=1):
    """Four columns, 5 m apart, with a slab every 3 m."""
    spots = [(0, 0.3), (5, 5.3)]
    columns = [column(x, y, (0, 3 * storeys)) for x in spots for y in spots]
    return columns + [slab((0, 5.3), (0, 5.3), (3 * n - 0.25, 3 * n), name=f"slab {n}") for n in range(1, storeys + 1)]


def roles(structure, *names):
    return [assignments(structure)[name].role for name in names]


def carried_by(structure, name):
    (load,) = (load for load in structure.dead_loads if load.guid == name)
    guids = np.array([structure.parts[part].guid for part in load.parts])
    return {str(guid): load.weights[guids == guid].sum() for guid in set(guids)}


def test_masonry_between_columns_is_infill_and_loads_the_floor_under_it():
    infill = wall((0.3, 5), (0, 0.3), (3, 5.75), MASONRY, "infill")
    structure = idealise(building(*frame(2), infill))
    assert roles(structure, "infill") == [Role.LOAD]
    assert "infill" not in {part.guid for part in structure.parts}
    assert carried_by(structure, "infill")["slab 1"] == pytest.approx(4.7 * 0.3 * 2.75 * 18, rel=0.05)


def test_infill_drawn_through_all_storeys_loads_each_floor():
    structure = idealise(building(*frame(3), wall((0.3, 5), (0, 0.3), (0, 9), MASONRY, "infill")))
    carried, storey = carried_by(structure, "infill"), 4.7 * 0.3 * 2.75 * 18
    assert (carried["slab 1"], carried["slab 2"]) == pytest.approx((storey, storey), rel=0.12)


def test_masonry_that_carries_a_floor_bears_and_a_partition_does_not():
    partition = wall((2, 2.1), (0.3, 3.7), (0, 3), MASONRY, "partition")
    walls = room(material=MASONRY)
    structure = idealise(building(*walls, partition, slab((0, 5), (0, 4), (3, 3.2))))
    assert roles(structure, walls[0].guid, "partition") == [Role.STRUCTURAL, Role.LOAD]


def test_thin_walls_bear_when_the_floor_has_nothing_else():
    walls = room(material=MASONRY, thickness=0.12)
    structure = idealise(building(*walls, slab((0, 5), (0, 4), (3, 3.2))))
    assert roles(structure, *(each.guid for each in walls)) == [Role.STRUCTURAL] * 4
    assert not structure.findings


def test_concrete_walls_bear_whatever_their_flag_says():
    walls = [replace(each, load_bearing=index == 0) for index, each in enumerate(room())]
    assert roles(idealise(building(*walls)), walls[1].guid) == [Role.STRUCTURAL]


def test_a_screed_and_a_parapet_are_loads_on_their_slab():
    screed = slab((0.3, 4.7), (0.3, 3.7), (3.2, 3.28), name="screed")
    parapet = wall((0, 5), (0, 0.25), (3.2, 4.2), MASONRY, "parapet")
    structure = idealise(building(*room(), slab((0, 5), (0, 4), (3, 3.2), name="slab"), screed, parapet))
    assert carried_by(structure, "screed") == pytest.approx({"slab": 4.4 * 3.4 * 0.08 * 25}, rel=1e-3)
    assert carried_by(structure, "parapet") == pytest.approx({"slab": 5 * 0.25 * 18}, rel=1e-3)


def test_boards_on_joists_load_them_evenly_and_bring_their_area_once():
    joists = [beam((x, x + 0.1), (0, 4), (3, 3.2), TIMBER, f"joist {n}") for n, x in enumerate(np.arange(0.45, 4.5, 1))]
    layers = [slab((0, 5), (0, 4), (3.2, 3.24), TIMBER, "boards"), slab((0, 5), (0, 4), (3.24, 3.3), PLASTER, "tiles")]
    structure = idealise(building(*room(), *joists, *layers))
    areas = {load.use: load.plan_area for load in structure.dead_loads}
    assert areas == pytest.approx({"roof": 20, "finish": 0}, rel=0.01)
    assert carried_by(structure, "boards")["joist 2"] == pytest.approx(4 * 0.04 * 5, rel=0.2)


def test_a_stair_is_a_load_with_an_area():
    flight = element(
        Kind.STAIR, block((0, 4), (0, 1), (0, 0.2)).rotate((0, -30, 0)).translate((1, 0.3, 3)), name="stair"
    )
    structure = idealise(building(*room(heights=(0, 6)), flight))
    (load,) = structure.dead_loads
    assert (load.use, load.weights.sum()) == ("stair", pytest.approx(0.8 * 25))
    assert load.plan_area == pytest.approx(4 * np.cos(np.pi / 6) + 0.1, rel=0.01)


def test_a_roof_with_nothing_under_it_is_carried_and_reported():
    structure = idealise(building(*room(9, 8), slab((0, 9), (0, 8), (3, 3.1), PLASTER, "roof")))
    assert sum(carried_by(structure, "roof").values()) == pytest.approx(7.2 * 15)
    assert [(finding.kind, finding.decisive) for finding in structure.findings] == [("no_structure_under", True)]


def test_paving_and_furniture_are_ignored():
    paving = slab((7, 12), (0, 4), (-0.05, 0), PLASTER, "paving", name_hints=frozenset({"paving"}))
    structure = idealise(building(*room(), paving, Element("chair", "IfcFurniture", Kind.OTHER)))
    assert roles(structure, "paving", "chair") == [Role.IGNORED] * 2
    assert not structure.dead_loads


def test_overlaps_weigh_once_and_duplicates_not_at_all():
    walls = room(heights=(0, 3.2))
    twin = replace(walls[0], guid="twin")
    structure = idealise(building(*walls, twin, slab((0, 5), (0, 4), (3, 3.2))))
    assert sum(part.weight for part in structure.parts) == pytest.approx(25 * (20 * 3.2 - 4.4 * 3.4 * 3), rel=1e-4)
    (finding,) = structure.findings
    assert (finding.kind, set(finding.guids)) == ("duplicate", {"twin", walls[0].guid})


def test_an_unknown_material_is_a_decisive_assumption_until_the_job_gives_one():
    model = building(wall((0, 5), (0, 0.3), (0, 3), None, "wall"))
    guessed = idealise(model)
    assert guessed.parts[0].material.family is Family.MASONRY
    assert [note.key for note in guessed.assumptions if note.decisive] == ["elements.material"]
    chosen = idealise(model, {"wall": ElementChoices(material=MASONRY)})
    assert not any(note.decisive for note in chosen.assumptions)


def test_the_job_overrides_a_role():
    model = building(*frame(), wall((0.3, 5), (0, 0.3), (0, 2.75), MASONRY, "wall"))
    for role in Role:
        assert roles(idealise(model, {"wall": ElementChoices(role=role)}), "wall") == [role]


def test_a_structural_element_without_geometry_is_unsolved():
    broken = Element("broken", "IfcWall", Kind.WALL, geometry_error=Text("Unreadable.", "Illeggibile."))
    assignment = assignments(idealise(building(*room(), broken)))["broken"]
    assert (assignment.role, assignment.unsolved.en) == (Role.STRUCTURAL, "Unreadable.")


def test_a_diagonal_is_a_pinned_brace():
    diagonal = block((0, 4.75), (0.03, 0.07), (-0.02, 0.02)).rotate((0, -36.9, 0)).translate((0.1, 0, 0.5))
    tall = beam((0, 4), (0, 0.1), (3.3, 3.4), STEEL)
    posts = [column((x, x + 0.1), (0, 0.1), (0, 3.3), STEEL) for x in (0, 3.9)]
    structure = idealise(building(*posts, tall, element(Kind.MEMBER, diagonal, STEEL, "brace")))
    (index,) = (index for index, part in enumerate(structure.parts) if part.use is Use.BRACE)
    assert {len(joint.released) for joint in structure.joints if index in joint.parts} == {2}
    assert {len(joint.released) for joint in structure.joints if index not in joint.parts} == {0}
    assert not kinds_of_finding(structure)


@pytest.mark.parametrize(
    "elements",
    [[], [Element("chair", "IfcFurniture", Kind.OTHER)], room(material=PLASTER, thickness=0.1)],
    ids=["empty", "furniture", "partitions"],
)
def test_a_model_with_nothing_structural_is_refused(elements):
    with pytest.raises(InputError, match="nothing structural"):
        idealise(building(*elements))


def test_partitions_with_a_stray_landing_are_refused():
    landing = slab((0.1, 1.3), (0.1, 2.5), (1.4, 1.55), predefined_type="LANDING")
    with pytest.raises(InputError, match="no floors"):
        idealise(building(*room(material=PLASTER, thickness=0.1), landing))


def test_masonry_in_a_long_bay_of_a_frame_is_infill_too():
    spots = [(x, y) for x in (0, 6, 12, 24, 30, 36) for y in (0, 6)]
    columns = [column((x, x + 0.4), (y, y + 0.4), (0, 3)) for x, y in spots]
    structure = idealise(
        building(*columns, slab((0, 36.4), (0, 6.4), (3, 3.45)), wall((18, 18.2), (1, 5), (0, 3), MASONRY, "wall"))
    )
    assert roles(structure, "wall") == [Role.LOAD]
