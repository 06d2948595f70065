"""What stands on the ground is held there, and what does not is named and left out."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.model.building import Storey
from analysis.model.choices import ElementChoices, Ground, MeshOptions
from analysis.model.notes import InputError
from analysis.model.structure import Use
from mesher import build_mesh, idealise, leave_out, loose_parts
from tests.mesher.solids import (
    MASONRY,
    PLASTER,
    TIMBER,
    assignments,
    beam,
    building,
    column,
    footing,
    kinds_of_finding,
    room,
    slab,
    wall,
    weighed,
)

GROUND_FLOOR = (Storey("Ground", 0.0, 0.0),)


def house():
    return [*room(), slab((0, 5), (0, 4), (3, 3.2), name="roof")]


def held(structure):
    return {structure.parts[support.part].guid: support.kind for support in structure.supports}


def test_walls_with_no_foundation_are_fixed_and_it_is_said():
    structure = idealise(building(*house()))
    assert list(held(structure).values()) == ["fixed"] * 4
    assert "ground.support" in {note.key for note in structure.assumptions}


def test_a_raft_settles_by_its_load_over_the_subgrade_modulus():
    model = building(*house(), footing((0, 5), (0, 4), (-0.6, 0), name="raft"))
    result = weighed(model, ground=Ground(subgrade_modulus=10_000))
    assert held(result.structure) == {"raft": "winkler"}
    assert result.deflection == pytest.approx(result.weight / 20 / 10_000, rel=0.05)
    assert not any(note.decisive for note in result.structure.assumptions)
    assert [note.key for note in idealise(model).assumptions if note.decisive] == ["ground.subgrade_modulus"]


def test_the_floor_over_a_basement_spans_and_the_porch_beside_it_lies_on_the_ground():
    basement = [*room(heights=(-3, -0.2)), slab((0, 5), (0, 4), (-3.2, -3), name="base")]
    floors = [slab((0, 5), (0, 4), (-0.2, 0), name="floor"), slab((5, 9), (0, 4), (-0.2, 0), name="porch")]
    structure = idealise(building(*basement, *floors, *house(), storeys=GROUND_FLOOR))
    uses = {part.guid: part.use for part in structure.parts}
    assert (uses["base"], uses["floor"], uses["porch"], uses["roof"]) == (
        Use.GROUND_SLAB,
        Use.FLOOR,
        Use.GROUND_SLAB,
        Use.ROOF,
    )
    assert set(held(structure)) == {"base", "porch", *(each.guid for each in basement[:4])}


def test_a_lift_pit_is_not_the_ground():
    pit = room(1.8, 1.8, (-1.2, 0), thickness=0.2)
    walls = room(12, 10)
    assert {each.guid for each in walls} <= set(held(idealise(building(*pit, *walls))))


def test_a_slab_on_the_ground_does_not_hang_on_columns_that_pass_it():
    pads = [footing((x - 0.6, x + 0.9), (-0.6, 0.9), (-1.5, -1)) for x in (0, 5)]
    posts = [column((x, x + 0.3), (0, 0.3), (-1, 3)) for x in (0, 5)]
    model = building(*pads, *posts, slab((-2, 7), (-2, 2), (-0.15, 0), name="slab"), storeys=GROUND_FLOOR)
    structure = idealise(model)
    assert "slab" not in {structure.parts[part].guid for joint in structure.joints for part in joint.parts}


def test_long_bars_under_a_cap_are_piles_and_the_cap_has_no_soil():
    piles = [column((x, x + 0.4), (y, y + 0.4), (-9, -0.6)) for x in (0, 4.6) for y in (0, 3.6)]
    structure = idealise(
        building(*piles, footing((0, 5), (0, 4), (-0.6, 0), name="cap"), *house(), storeys=GROUND_FLOOR)
    )
    assert [structure.parts[support.part].use for support in structure.supports] == [Use.PILE] * 4


def test_a_floating_part_is_named_located_and_left_out():
    result = weighed(building(*house(), slab((10, 14), (0, 4), (5, 5.2), name="loose")))
    (finding,) = result.structure.findings
    assert (finding.kind, finding.guids, finding.decisive) == ("no_path_to_ground", ("loose",), True)
    assert finding.position == pytest.approx((12, 2, 5))
    assignment = assignments(result.structure)["loose"]
    assert assignment.unsolved and assignment.weight == pytest.approx(80)
    assert result.imbalance < 1e-9


def test_a_gap_under_a_wall_is_reported_and_the_wall_not_verified():
    structure = idealise(building(*house(), wall((0, 5), (0, 0.3), (3.28, 6), name="upper")))
    (finding,) = structure.findings
    assert (finding.kind, finding.guids, finding.decisive) == ("gap_under_wall", ("upper", "roof"), True)
    assert assignments(structure)["upper"].approximate


def test_a_wall_on_a_screed_has_no_gap():
    screed = slab((0, 5), (0, 4), (3.2, 3.28), PLASTER)
    assert not idealise(building(*house(), screed, wall((0, 5), (0, 0.3), (3.28, 6)))).findings


def test_a_column_on_nothing_is_reported():
    model = building(
        *room(heights=(0, 6)), slab((0, 5), (0, 4), (6, 6.2)), column((2, 2.3), (2, 2.3), (3, 6), name="c")
    )
    (finding,) = idealise(model).findings
    assert (finding.kind, finding.guids, finding.decisive) == ("column_on_nothing", ("c",), True)
    assert finding.position == pytest.approx((2.15, 2.15, 3))


def test_a_long_overhang_is_pointed_out():
    assert kinds_of_finding(idealise(building(*room(), slab((0, 10), (0, 4), (3, 3.2))))) == ["long_overhang"]


def test_each_building_of_a_file_stands_on_its_own_ground():
    downhill = [*house(), slab((0, 5), (0, 4), (-0.2, 0))]
    uphill = [*room(heights=(12, 15)), slab((0, 5), (0, 4), (15, 15.2))]
    model = building(*(replace(e, building="A") for e in downhill), *(replace(e, building="B") for e in uphill))
    structure = idealise(model)
    assert (len(structure.supports), structure.findings) == (9, ())
    assert any(note.decisive and "12.00" in note.text.en for note in structure.assumptions)


def test_a_floor_on_masonry_is_hinged_unless_the_job_says_otherwise():
    walls = [wall(x, (0, 2), (0, 3), MASONRY) for x in ((0, 0.3), (6, 6.3))]
    model = building(*walls, slab((0, 6.3), (0, 2), (3, 3.2), name="slab"))
    hinged = weighed(model).deflection
    assert hinged == pytest.approx(5 * 5 * 6**4 / (384 * 31.476e6 * 0.2**3 / 12), rel=0.05)
    assert weighed(model, {"slab": ElementChoices(joints="continuous")}).deflection < 0.8 * hinged


def test_hinges_that_would_be_a_mechanism_are_kept_rigid_and_it_is_said():
    model = building(*room(), beam((4.7, 6.5), (2, 2.1), (3, 3.2), TIMBER, "bracket"))
    result = weighed(model)
    assert result.deflection < 0.005
    assert [note.key for note in result.structure.assumptions if note.decisive] == ["elements.joints"]
    insisted = idealise(model, {"bracket": ElementChoices(joints="hinged")})
    assert kinds_of_finding(insisted) == ["mechanism"] and assignments(insisted)["bracket"].approximate


def test_the_job_sets_or_takes_a_support():
    walls = room()
    choices = {walls[0].guid: ElementChoices(support="none"), walls[1].guid: ElementChoices(support="pinned")}
    supports = held(idealise(building(*walls), choices))
    assert [supports.get(each.guid) for each in walls] == [None, "pinned", "fixed", "fixed"]


def test_what_hangs_by_a_thread_is_left_out_with_what_it_holds():
    thread = beam((4.7, 14), (2, 2.07), (2, 2.07), name="thread")
    result = weighed(building(*house(), thread, slab((14, 16), (1, 3), (1.93, 2.13), name="weight")))
    loose, position = loose_parts(result.mesh, result.response.displacements[0])
    structure = leave_out(result.structure, loose, position)
    assert {part.guid for part in result.structure.parts} - {part.guid for part in structure.parts} == {
        "thread",
        "weight",
    }
    assert "mechanism" in kinds_of_finding(structure) and assignments(structure)["weight"].unsolved
    assert max(max(joint.parts) for joint in structure.joints) == len(structure.parts) - 1
    with pytest.raises(InputError, match="whole structure"):
        leave_out(structure, np.array([support.part for support in structure.supports]), position)


def test_too_fine_a_mesh_is_refused_at_once():
    with pytest.raises(InputError, match=r"mesh\.size"):
        build_mesh(idealise(building(*house())), MeshOptions(size=0.005))


def test_a_joist_that_touches_a_wall_plate_and_its_wall_is_simply_supported():
    walls = [wall(x, (0, 2), (0, 3.2), MASONRY) for x in ((-0.3, 0), (4, 4.3))]
    plates = [beam(x, (0, 2), (2.9, 3), TIMBER) for x in ((0, 0.1), (3.9, 4))]
    result = weighed(building(*walls, *plates, beam((-0.2, 4.2), (1, 1.08), (3, 3.16), TIMBER, "joist")))
    (joist,) = (index for index, part in enumerate(result.structure.parts) if part.guid == "joist")
    forces = result.response.beam_forces[0, result.mesh.beams.part == joist]
    load = result.structure.parts[joist].weight / 4.4
    assert np.abs(forces[..., 4]).max() == pytest.approx(load * (3.9**2 / 8 - 0.25**2 / 2), rel=0.05)
    assert not any(note.decisive for note in result.structure.assumptions)


def test_cracked_torsion_is_listed_even_when_the_job_gives_every_joint():
    model = building(*room(), beam((0, 5), (2, 2.3), (3, 3.4)))
    structure = idealise(model, {each.guid: ElementChoices(joints="continuous") for each in model.elements})
    assert any("torsional" in note.text.en for note in structure.assumptions)
