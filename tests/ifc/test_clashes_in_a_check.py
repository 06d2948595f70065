"""Clashes from the files to the outputs: their rank, the penetrations cut, and what changes between revisions."""

import json

import pytest
from bcf import bcfxml
from typer.testing import CliRunner

import portante
from portante.cli import build_app
from samples.builder import Builder, box

CONCRETE, TIMBER = "Calcestruzzo C30/37", "Legno GL24h"
JOB = """
[[elements]]
select = 'Name="Partition"'
role = "load"

[[elements]]
select = 'Name="Wall" + Name="Back wall"'
role = "structural"

[[loads]]
name = "plant"
kind = "G2"
select = 'Name="Beam"'
line = {load}
"""


def frames(material=CONCRETE):
    """Two portals, of which one is loaded, and beside them a roof on two walls with a partition under it."""
    model = Builder("Frames")
    for name, y in (("Beam", 0.0), ("Idle beam", 3.0)):
        model.beam((0, y, 2.75), (6, y, 2.75), (0.3, 0.5), name=name, material=material)
        for x in (0.2, 5.8):
            model.column((x, y), 0, 2.5, (0.4, 0.3), material=material)
    for name, y in (("Wall", 6.1), ("Back wall", 8.9)):
        model.wall((0, y), (3, y), 0, 2.8, 0.2, name=name, material=CONCRETE)
    model.wall((0, 7.5), (3, 7.5), 0, 2.7, 0.1, name="Partition", material="Cartongesso")
    model.slab(box(0, 6, 3, 9), 3.0, 0.2, name="Roof", material=CONCRETE)
    return model


def ducts(*names):
    runs = {
        "Beam": (1.0, 0.0, 2.75, (0.3, 0.2)),
        "Idle beam": (1.0, 3.0, 2.75, (0.3, 0.2)),
        "Wall": (1.5, 6.1, 2.0, (2.0, 0.9)),
        "Back wall": (1.5, 8.9, 2.0, (0.05, 0.05)),
        "Partition": (1.5, 7.5, 2.0, (0.6, 0.6)),
    }
    model = Builder("Services", unit="mm")
    for name, (x, y, z, size) in runs.items():
        # One that is taken away is moved, so that the others keep their GlobalIds.
        z += 0 if name in names or not names else 5
        model.beam((x, y - 0.5, z), (x, y + 0.5, z), size, ifc_class="IfcDuctSegment", name=name, material=None)
    return model


def run(*words):
    return CliRunner().invoke(build_app(), list(map(str, words)), env={"PORTANTE_LANG": "en"})


def check(folder, services, load, *options, material=CONCRETE, more=""):
    folder.mkdir(exist_ok=True)
    (folder / "a.portante.toml").write_text(JOB.format(load=load) + more)
    against = ("--clash-with", services.write(folder / "b.ifc")) if services else ()
    outcome = run("check", frames(material).write(folder / "a.ifc"), *against, "-o", folder / "out", *options)
    assert outcome.exit_code in (1, 3), outcome.output
    return outcome, portante.Result.model_validate_json((folder / "out" / "results.json").read_bytes())


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    return folder / "out", *check(folder, ducts(), 60, "--cut-penetrations")


def test_a_duct_through_a_highly_used_beam_ranks_first_and_cutting_it_raises_its_utilisation(first):
    clashes = first[2].clashes
    assert [(clash.other_name, clash.hits) for clash in clashes][::4] == [
        ("Beam", "bar"),
        ("Partition", "non-structural"),
    ]
    assert [clash.rank for clash in clashes] == [1, 2, 3, 4, 5]
    assert 0.8 < clashes[0].utilisation <= 1 < clashes[0].utilisation_cut
    idle = next(clash for clash in clashes if clash.other_name == "Idle beam")
    assert idle.utilisation < idle.utilisation_cut < 1


def test_a_wall_is_solved_again_with_its_hole_and_a_small_hole_claims_nothing(first):
    clashes = {clash.other_name: clash for clash in first[2].clashes}
    assert clashes["Wall"].utilisation_cut > clashes["Wall"].utilisation
    assert clashes["Back wall"].utilisation_cut is None
    assert "not known" in clashes["Back wall"].text
    table = next(table for table in first[2].tables if table.id == "penetrations")
    assert {row[0] for row in table.rows} >= {"Beam", "Idle beam", "Wall"}


def test_clashes_fail_the_model_and_reach_the_terminal_and_the_bcf(first):
    folder, outcome, result = first
    assert (outcome.exit_code, result.verdict, [file.name for file in result.clash_inputs]) == (1, "fail", ["b.ifc"])
    assert "fail" not in {element.status for element in result.elements}
    assert 'IfcDuctSegment "Beam" passes through IfcBeam "Beam": they overlap by 200 mm.' in outcome.output
    with bcfxml.load(folder / "issues.bcf") as issues:
        topics = [topic for topic in issues.topics.values() if topic.topic.topic_type == "Clash"]
        selected = {tuple(view.get_selected_guids()) for topic in topics for view in topic.viewpoints.values()}
    assert selected == {clash.guids for clash in result.clashes}


def test_rules_by_selector(tmp_path):
    rules = """
[[clashes]]
ignore = true
[[clashes]]
select = "IfcBeam"
against = 'IfcDuctSegment, Name="Beam"'
ignore = false
cut = true
[[clashes]]
select = "IfcColumn"
ignore = false
clearance = "50 cm"
[[clashes]]
against = "IfcPipeSegment"
"""
    _, result = check(tmp_path, ducts(), 20, material=TIMBER, more=rules)
    assert [(clash.kind, clash.depth_mm) for clash in result.clashes] == [("hard", 200), *[("clearance", 25.7)] * 2]
    assert result.clashes[0].utilisation_cut > result.clashes[0].utilisation
    assert ["IfcPipeSegment" in note.text for note in result.warnings if note.kind == "empty_selector"] == [True]


def test_a_pipe_beside_a_column_is_in_its_punching_zone(tmp_path):
    model, pipes = Builder("Flat slab"), Builder("Pipes")
    model.slab(box(0, 0, 6, 6), 3.0, 0.22)
    for at in box(0.8, 0.8, 5.2, 5.2):
        model.column(at, 0, 2.78, (0.3, 0.3))
    for name, at in (("Mid-span", (3.0, 3.0)), ("Near", (1.3, 0.8))):
        pipes.prism("IfcPipeSegment", box(0, 0, 0.12, 0.12), 4, (*at, 0), name=name)
    result = portante.check(model.write(tmp_path / "a.ifc"), clash_with=pipes.write(tmp_path / "b.ifc"))
    assert [(clash.other_name, clash.hits) for clash in result.clashes] == [("Near", "punching"), ("Mid-span", "plate")]


def test_a_notch_that_cuts_the_bottom_bars_leaves_no_capacity(tmp_path):
    services = Builder("Services")
    services.beam((3, 2.5, 2.55), (3, 3.5, 2.55), (0.1, 0.1), ifc_class="IfcPipeSegment")
    (clash,) = check(tmp_path, services, 1, "--cut-penetrations")[1].clashes
    assert clash.utilisation < 0.5
    assert clash.utilisation_cut > 10


def test_the_next_revision(first, tmp_path):
    more = '[[elements]]\nselect = \'Name="Beam"\'\nbars = "bottom 3Ø12; top 3Ø12; links Ø8/150"\n'
    _, result = check(tmp_path, ducts("Beam", "Wall"), 60, more=more)
    outcome = run("compare", first[0], tmp_path / "out" / "results.json", "--json")
    changes = portante.Comparison.model_validate(json.loads(outcome.output))
    assert (outcome.exit_code, changes) == (1, portante.compare(first[2], result))
    assert {(change.state, change.name) for change in changes.failures} == {("new", "Beam")}
    assert [change.state for change in changes.clashes] == ["persisting"] * 2 + ["resolved"] * 3
    assert changes.utilisations[0].name == "Beam"
    back = run("compare", tmp_path / "out", first[0])
    assert "Clashes: 3 new, 2 persisting, 0 resolved" in back.output
    assert run("compare", first[0], first[0]).exit_code == 0


def edited(result, name, **changes):
    elements = [each.model_copy(update=changes) if each.name == name else each for each in result.elements]
    return result.model_copy(update={"elements": elements})


def test_what_was_not_looked_at_again_is_never_called_resolved(first):
    result = first[2]
    beam = next(element for element in result.elements if element.name == "Beam")
    failing = edited(result, "Beam", checks=[beam.checks[0].model_copy(update={"utilisation": 1.4})])
    blind = edited(result, "Beam", checks=[], status="unchecked", utilisation=None, not_checked_reason="No path")
    changes = portante.compare(failing, blind.model_copy(update={"clashes": [], "clash_inputs": []}))
    assert {change.state for change in (*changes.failures, *changes.clashes)} == {"unverified"}
    assert [change.state for change in portante.compare(failing, result).failures] == ["resolved"]
    renamed = portante.compare(failing, edited(failing, "Beam", guid="A new export"))
    assert ([change.state for change in renamed.failures], renamed.utilisations) == (["persisting"], [])


def test_refusals(first, tmp_path):
    model = frames().write(tmp_path / "a.ifc")
    (tmp_path / "other.json").write_text("{}")
    for words, cause in (
        (("check", model, "--clash-with", tmp_path / "none.ifc", "-o", tmp_path / "out"), "none.ifc does not exist"),
        (("check", model, "--cut-penetrations", "-o", tmp_path / "out"), "--clash-with"),
        (("compare", first[0], tmp_path / "other.json"), "is not a results.json"),
        (("compare", tmp_path, first[0]), "cannot be read"),
    ):
        outcome = run(*words)
        assert (outcome.exit_code, cause in outcome.output) == (2, True)
