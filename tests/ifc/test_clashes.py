"""Generated cases, whose overlaps are known in closed form."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from manifold3d import Manifold

from analysis.model.building import Building, Element, Kind, Solid
from analysis.model.choices import Role
from analysis.model.clashes import ClashRule, OtherModels
from ifc_bridge import find_clashes, read_building, read_others
from ifc_bridge.solids import as_solid, volume
from samples.builder import Builder

CLEAR = [ClashRule(clearance=0.05)]


def block(low, high):
    return Manifold.cube(np.subtract(high, low)).translate(low)


def pipe(diameter, x=2.0, z=1.5, sides=48):
    return (
        Manifold.cylinder(2.0, diameter / 2, diameter / 2, sides, center=True).rotate((90, 0, 0)).translate((x, 0, z))
    )


wall = partial(block, (0, 0, 0), (4, 0.25, 3))
beam = partial(block, (0, 0, 2.5), (6, 0.3, 3))
slab = partial(block, (0, 0, 3), (6, 5, 3.2))
duct = partial(block, (1, -1, 1), (1.3, 1, 1.2))
opening = partial(block, (0.98, -1, 0.98), (1.32, 1, 1.22))


def element(name, kind, body, turn):
    solid = body if isinstance(body, Solid) else as_solid(body.rotate(turn), np.zeros(3))
    return Element(name, "IfcDuctSegment" if kind is Kind.OTHER else f"Ifc{kind.title()}", kind, name, solid=solid)


def clashes(host, other, kind=Kind.OTHER, rules=(), turn=(0, 0, 0)):
    building = Building((element("host", Kind.WALL, host, turn),))
    others = OtherModels((element("other", kind, other, turn),))
    return find_clashes(building, {"host": Role.STRUCTURAL}, others, rules)[0]


def cases():
    return {
        "crossing": (wall(), duct(), Kind.OTHER, ("hard", 200, "passes through")),
        "contained": (wall(), block((1, 0.1, 1), (1.2, 0.18, 1.2)), Kind.OTHER, ("hard", 80, "lies inside")),
        "enclosing": (beam(), block((-1, -1, 2), (7, 1, 4)), Kind.OTHER, ("hard", 300, "encloses")),
        "aligned overlap": (beam(), beam().translate((0, 0.25, 0)), Kind.OTHER, ("hard", 50, "runs into")),
        "aligned beams": (beam(), beam().translate((3, 0, 0)), Kind.BEAM, ("hard", 300, "runs into")),
        "aligned walls": (wall(), wall().translate((0, 0.2, 0)), Kind.WALL, ("hard", 50, "runs into")),
        "duplicate": (wall(), wall(), Kind.WALL, ("duplicate", 250, "repeats")),
        "duplicate with plaster": (
            wall(),
            block((0, -0.02, 0), (4, 0.27, 3)),
            Kind.WALL,
            ("duplicate", 250, "repeats"),
        ),
        "a duct where the beam is": (beam(), beam(), Kind.OTHER, ("hard", 300, "lies inside")),
        "touching": (wall(), block((1, 0.25, 1), (3, 0.5, 1.2)), Kind.OTHER, None),
        "within tolerance": (wall(), block((1, 0.247, 1), (3, 0.5, 1.2)), Kind.OTHER, None),
        "past tolerance": (wall(), block((1, 0.243, 1), (3, 0.5, 1.2)), Kind.OTHER, ("hard", 7, "runs into")),
        "through an opening": (wall() - opening(), duct(), Kind.OTHER, None),
        "filling its opening": (wall() - duct(), duct(), Kind.OTHER, None),
        "in a faceted opening": (wall() - pipe(0.3, sides=20), pipe(0.3), Kind.OTHER, None),
        "beside its opening": (
            wall() - opening(),
            duct().translate((0.06, 0, 0)),
            Kind.OTHER,
            ("hard", 40, "runs into"),
        ),
        "too large for its opening": (wall() - pipe(0.26), pipe(0.3), Kind.OTHER, ("hard", 18.5, "runs into")),
        "a sheet": (wall(), block((1, 0.1, 1), (2, 1, 1.001)), Kind.OTHER, ("hard", 150, "runs into")),
        "a sheet just under the face": (wall(), block((1, 0.002, 1), (2, 0.003, 2)), Kind.OTHER, None),
        "a wire": (wall(), pipe(0.003), Kind.OTHER, ("hard", 250, "passes through")),
        "a pipe that ends on the face": (wall(), (pipe(0.1) - pipe(0.098)).translate((0, -0.997, 0)), Kind.OTHER, None),
        "hollow": (wall(), pipe(0.2) - pipe(0.198), Kind.OTHER, ("hard", 200, "passes through")),
        "through a thin web": (block((0, 0, 0), (4, 0.003, 3)), pipe(0.2), Kind.OTHER, ("hard", 3, "passes through")),
        "a casing": (
            beam(),
            block((1, -0.05, 2.45), (2, 0.35, 3.05)) - block((0, 0.001, 2.501), (3, 0.299, 2.999)),
            Kind.OTHER,
            None,
        ),
        "a beam that bears in a wall": (wall(), block((1, 0.05, 2), (1.2, 4, 2.4)), Kind.BEAM, None),
        "walls at a corner": (wall(), block((0, 0, 0), (0.25, 4, 3)), Kind.WALL, None),
        "beams that lap": (beam(), beam().translate((5.8, 0, 0)), Kind.BEAM, None),
        "a beam in a slab": (slab(), block((0, 2, 2.7), (6, 2.3, 3.2)), Kind.BEAM, None),
        "a column through a slab": (slab(), block((2, 2, 0), (2.3, 2.3, 6)), Kind.COLUMN, None),
        "a beam through a beam": (
            beam(),
            block((3, -3, 2.6), (3.2, 3, 2.9)),
            Kind.BEAM,
            ("hard", 200, "passes through"),
        ),
        "a beam through a wall": (wall(), block((2, -3, 1), (2.2, 3, 1.3)), Kind.BEAM, ("hard", 200, "passes through")),
    }


@pytest.mark.parametrize("turn", [0, 33])
@pytest.mark.parametrize("case", list(cases()))
def test_each_case_gives_exactly_its_clash(case, turn):
    *pair, expected = cases()[case]
    found = clashes(*pair, turn=(0, 0, turn))
    assert len(found) == bool(expected)
    if expected:
        assert (found[0].kind, found[0].depth * 1e3) == (expected[0], pytest.approx(expected[1], abs=0.5))
        assert expected[2] in found[0].text.en


def test_clearance():
    beside = block((1, 0.28, 1), (3, 0.5, 1.2))
    (clash,) = clashes(wall(), beside, rules=CLEAR)
    assert (clash.kind, clash.depth) == ("clearance", pytest.approx(0.02))
    assert clash.position == pytest.approx((2, 0.28, 1.1), abs=1e-3)
    assert clash.text.en == 'IfcDuctSegment "other" is 30 mm from IfcWall "host", where 50 mm must stay clear.'
    assert clashes(wall(), beside) == clashes(wall(), beside.translate((0, 0.02, 0)), rules=CLEAR) == []
    assert clashes(wall() - opening(), duct(), rules=CLEAR) == []
    assert clashes(slab(), wall(), Kind.WALL, rules=CLEAR) == []


def test_later_rules_win_key_by_key():
    ignore, restore = ClashRule(ignore=True, tolerance=0.1), ClashRule(others=frozenset({"other"}), ignore=False)
    assert clashes(wall(), duct(), rules=[ignore]) == []
    assert len(clashes(wall(), duct(), rules=[ignore, restore])) == 1
    assert clashes(wall(), duct(), rules=[ignore, replace(restore, hosts=frozenset({"another"}))]) == []
    assert clashes(wall(), wall().translate((0, 0.2, 0)), rules=[ignore, restore]) == []


def test_a_hollow_duct_takes_its_bore_out_of_the_wall():
    (clash,) = clashes(wall(), duct() - block((1.001, -2, 1.001), (1.299, 2, 1.199)))
    assert sum(map(volume, clash.pieces)) == pytest.approx(0.3 * 0.2 * 0.25)


@pytest.mark.parametrize("fault", ["open", "inside out", "mixed"])
def test_a_faulty_mesh_is_repaired_and_not_taken_for_its_hull(fault):
    def spoilt(body):
        solid = as_solid(body, np.zeros(3))
        triangles = solid.triangles.copy()
        if fault == "open":
            return Solid(solid.vertices, triangles[np.ptp(solid.vertices[triangles, 1], axis=1) > 0])
        turned = slice(None, None, 1 if fault == "inside out" else 3)
        triangles[turned] = triangles[turned, ::-1]
        return Solid(solid.vertices, triangles)

    assert clashes(wall(), spoilt(duct()))[0].depth == pytest.approx(0.2)
    bend = block((-1, -1, 1), (-0.5, 1, 1.2)) + block((-1, 0.5, 1), (3, 1, 1.2))
    assert clashes(wall(), spoilt(bend)) == []


@given(st.tuples(*[st.integers(-45, 45)] * 3), st.tuples(*[st.integers(0, 359)] * 3))
def test_the_depth_of_two_boxes_is_their_least_overlap_however_they_are_turned(centimetres, turn):
    shift = np.array(centimetres) / 100
    expected = (np.array([0.6, 0.4, 0.3]) - np.abs(shift)).min()
    box = block((0, 0, 0), (0.6, 0.4, 0.3))
    depths = [clash.depth for clash in clashes(box, box.translate(shift), turn=turn)]
    assert depths == pytest.approx([expected] if expected > 0.005 else [], abs=1e-5)


def from_files(folder, change=lambda services: None, rules=(), **placing):
    far = (600_000.0, 4_700_000.0, 0.0)
    structure, services = Builder("A", offset=far), Builder("B", **{"unit": "mm", "offset": far, **placing})
    structure.wall((0, 0), (4, 0), 0, 3, 0.25, openings=[(0.9, 0.9, 0.5, 0.5)], name="{Wall}")
    services.beam((1.15, -1, 1.15), (1.15, 1, 1.15), (0.3, 0.2), ifc_class="IfcFlowSegment", name="In the opening")
    services.beam((3, -1, 2), (3, 1, 2), (0.3, 0.2), ifc_class="IfcFlowSegment", name="Duct")
    services.beam((2, -1, 2), (2, 1, 2), (0.02, 0.02), ifc_class="IfcMechanicalFastener")
    change(services)
    building = read_building([structure.write(folder / "a.ifc")])
    others = read_others([services.write(folder / "b.ifc")], building)
    return building, *find_clashes(building, {building.elements[0].guid: Role.STRUCTURAL}, others, rules)


def test_files_in_other_units_and_far_from_their_origin(tmp_path):
    building, (clash,), findings = from_files(tmp_path, schema="IFC2X3")
    assert clash.text.en == 'IfcFlowSegment "Duct" passes through IfcWall "{Wall}": they overlap by 200 mm.'
    assert np.add(clash.position, building.origin) == pytest.approx([600_003, 4_700_000, 2], abs=1e-6)
    assert findings == []


def test_the_id_lasts_when_the_duct_moves(tmp_path):
    first, second = (from_files(tmp_path, offset=(600_000.0 + x, 4_700_000.0, 0.0))[1][0] for x in (0.0, 0.05))
    assert first.id == second.id
    assert first.position != second.position


def test_what_could_not_be_tested_keeps_the_model_from_passing(tmp_path):
    def break_duct(services):
        services.file.by_type("IfcExtrudedAreaSolid")[1].SweptArea = None

    for change, kind in (({"offset": (0, 0, 0)}, "clash_model_apart"), ({"change": break_duct}, "clash_untested")):
        _, found, findings = from_files(tmp_path, **change)
        assert found == []
        assert [(finding.kind, finding.decisive) for finding in findings] == [(kind, True)]


def test_a_model_against_itself_tests_its_own_services(tmp_path):
    model = Builder()
    model.wall((0, 0), (4, 0), 0, 3, 0.25)
    model.beam((3, -1, 2), (3, 1, 2), (0.3, 0.2), ifc_class="IfcDuctSegment", name="Duct")
    path = model.write(tmp_path / "a.ifc")
    assert [other.name for other in read_others([path], read_building([path])).elements] == ["Duct"]


def test_finishes_are_tested_only_when_a_rule_names_them():
    screed = replace(element("host", Kind.SLAB, wall(), (0, 0, 0)), name_hints=frozenset({"screed"}))
    arguments = (
        Building((screed,)),
        {"host": Role.LOAD},
        OtherModels((element("other", Kind.OTHER, duct(), (0, 0, 0)),)),
    )
    assert find_clashes(*arguments)[0] == []
    assert len(find_clashes(*arguments, [ClashRule(hosts=frozenset({"host"}))])[0]) == 1
