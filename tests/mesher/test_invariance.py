"""However a building is drawn, placed, ordered or measured, it is the same structure."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.model.choices import Role
from ifc_bridge import read_building
from mesher.graphs import components
from samples.builder import Builder, box
from tests.mesher.solids import CONCRETE, MASONRY, beam, building, column, slab, wall, weighed


def drawn(seed, sloppiness):
    """Storeys of walls, columns and beams. Each butt is off by up to `sloppiness`, and each wall-top is either kind."""
    shape, slips = np.random.default_rng(seed), np.random.default_rng(seed + 1)
    width, depth, height = shape.uniform((5, 3.5, 2.7), (8, 5, 3.4)).round(2)
    material = (CONCRETE, MASONRY)[shape.integers(2)]

    def off(start, end):
        # Half at each of two faces that meet.
        return tuple(np.add((start, end), slips.uniform(-0.5, 0.5, 2) * sloppiness))

    elements = []
    for storey in range(shape.integers(1, 4)):
        floor, under, level = storey * height, (storey + 1) * height - 0.22, (storey + 1) * height
        tops = [under if not sloppiness or slips.random() < 0.5 else level for _ in range(3)]
        elements += [
            wall(off(0, width), (0, 0.3), off(floor, tops[0]), material),
            wall((0, 0.3), off(0.3, depth), off(floor, tops[1]), material),
            wall((width - 0.3, width), off(0.3, depth), off(floor, tops[2]), material),
            column((width / 2, width / 2 + 0.3), (depth - 0.3, depth), off(floor, under - 0.3)),
            beam(off(0.3, width - 0.3), (depth - 0.3, depth), off(under - 0.3, under)),
            slab(off(0, width), off(0, depth), (under, level)),
        ]
    return [elements[index] for index in slips.permutation(len(elements))] if sloppiness else elements


@settings(max_examples=12)
@given(st.integers(0, 10**6))
def test_a_sloppy_building_is_connected_balanced_and_like_the_tidy_one(seed):
    tidy, sloppy = (weighed(building(*drawn(seed, sloppiness)), size=0.7) for sloppiness in (0, 0.02))
    structure = sloppy.structure
    assert not structure.findings
    assert all(each.role is Role.STRUCTURAL and not each.unsolved for each in structure.assignments)
    assert components(len(structure.parts), [joint.parts for joint in structure.joints]).max() == 0
    assert sloppy.imbalance < 1e-6
    assert sloppy.weight == pytest.approx(tidy.weight, rel=0.02)
    assert sloppy.deflection == pytest.approx(tidy.deflection, rel=0.15)


def test_the_order_of_the_elements_changes_nothing():
    elements = drawn(7, 0.02)
    first, second = (weighed(building(*order), size=0.7) for order in (elements, elements[::-1]))
    assert np.array_equal(first.response.displacements, second.response.displacements)


def pavilion(folder, **placing):
    """With a door, a window, a slab that is not a rectangle and has a hole, a column and a beam."""
    model = Builder("Pavilion", **placing)
    model.storey("Ground", 0)
    model.footing(box(-0.5, -0.5, 8.5, 6.5), 0, 0.4, name="raft")
    model.wall((0, 0), (8, 0), 0, 3, 0.25, openings=[(1, 0, 1.2, 2.2), (4, 1, 2, 1.3)], name="front")
    model.wall((0.125, 0.125), (0.125, 6), 0, 3, 0.25, name="side")
    model.column((7.8, 5.8), 0, 2.6, (0.3, 0.4), name="column")
    model.beam((0.25, 5.8, 2.8), (7.95, 5.8, 2.8), (0.3, 0.4), name="beam")
    model.slab(
        [(0, -0.125), (8, -0.125), (9.3, 3), (8, 6), (0, 6)], 3.22, 0.22, holes=[box(2, 2, 3.1, 3.3)], name="roof"
    )
    read = read_building([model.write(folder / "pavilion.ifc")], ())
    result = weighed(read)
    names = {element.guid: element.name for element in read.elements}
    part_names = np.array([names[part.guid] for part in result.structure.parts])
    mesh, response = result.mesh, result.response
    figures = {"weight": result.weight, "deflection": result.deflection}
    figures["soil"] = response.reactions[0, :, 2].sum()
    for name in ("column", "beam"):
        forces = response.beam_forces[0, part_names[mesh.beams.part] == name]
        figures[f"{name} force"] = np.linalg.norm(forces[..., :3], axis=-1).max()
        figures[f"{name} moment"] = np.linalg.norm(forces[..., 4:], axis=-1).max()
    for name in ("roof", "front", "raft"):
        own = part_names[mesh.shells.part] == name
        moments = response.shell_forces[0, own, :, 3:5].mean(axis=1).sum(axis=1)
        figures[f"{name} moment"] = np.sqrt(np.average(moments**2, weights=mesh.shell_areas[own]))
    return figures


@pytest.fixture(scope="module")
def at_home(tmp_path_factory):
    return pavilion(tmp_path_factory.mktemp("home"))


@pytest.mark.parametrize(
    "placing",
    [
        {"offset": (612_345.678, 4_812_345.6, 231.7)},
        {"rotation": 37},
        {"rotation": 90},
        {"unit": "mm"},
        {"unit": "ft", "rotation": -131.5, "offset": (-40, 17, -12), "schema": "IFC2X3"},
    ],
    ids=["moved", "turned", "quarter turn", "millimetres", "all at once"],
)
def test_moving_turning_or_changing_units_changes_no_result(tmp_path, at_home, placing):
    assert pavilion(tmp_path, **placing) == pytest.approx(at_home, rel=0.01)
