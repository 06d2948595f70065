import json
import re

import pytest

import portante
from portante.job.reading import read_job
from samples.builder import Builder, box


def test_a_starter_changes_nothing_until_it_is_edited(run, hut):
    before = portante.check(hut)
    assert run("init", hut).exit_code == 0
    after = portante.check(hut)
    assert after.job.name == "hut.portante.toml"
    assert (after.elements, after.assumptions, after.warnings) == (before.elements, before.assumptions, before.warnings)


@pytest.mark.parametrize("language", ["en", "it"])
def test_every_commented_line_is_valid_and_gives_the_guess(run, hut, language):
    guessed = portante.check(hut)
    run("init", hut, "--lang", language)
    job = hut.with_suffix(".portante.toml")
    job.write_text(re.sub(r"(?m)^# ", "", job.read_text("utf-8")), "utf-8")
    entries = read_job(job).elements
    given = portante.check(hut, {"elements": [entry.model_dump(exclude_unset=True) for entry in entries]})
    assert len(entries) == 3
    for old, new in zip(guessed.elements, given.elements, strict=True):
        assert (new.role, new.material.grade, new.weight_kN) == (old.role, old.material.grade, old.weight_kN)


def test_overrides_survive_a_new_export_with_new_ids(run, hut):
    run("init", hut)
    job = hut.with_suffix(".portante.toml")
    job.write_text(job.read_text("utf-8").replace('# material = "C30/37"', 'material = "C45/55"'), "utf-8")
    model = Builder("Hut, revised", unit="mm")
    model.storey("Ground", 0.0)
    for x in (0.125, 1.5, 3.875):
        model.wall((x, 0), (x, 3), 0.0, 2.5, 0.25, name=f"Wall at {x}", material="Concrete C30/37")
    model.slab(box(0, 0, 4, 3), 2.7, 0.2, name="Roof", material="Concrete C30/37")
    model.write(hut)
    result = portante.check(hut)
    assert [element.material.grade for element in result.elements] == ["C45/55"] * 4
    assert [finding.kind for finding in result.warnings].count("empty_selector") == 1


def test_a_job_file_is_replaced_only_when_asked(run, hut):
    job = hut.with_suffix(".portante.toml")
    job.write_text("# mine")
    assert run("init", hut).exit_code == 2
    assert job.read_text() == "# mine"
    assert run("init", hut, "--force").exit_code == 0
    assert "[[elements]]" in job.read_text("utf-8")
    assert run("init", hut, "-o", hut, "--force").exit_code == 2


def test_the_job_command_edits_the_job_of_a_model(run, hut):
    def edit(soil):
        return run("job", hut, "--edit", input=json.dumps([{"table": "site", "values": {"soil": soil}}]))

    assert json.loads(edit("B").stdout)["tables"]["site"] == {"soil": "B"}
    assert edit("Z").exit_code == run("job", hut, "--edit", input="{").exit_code == 2
    assert read_job(hut.with_suffix(".portante.toml")).site.soil == "B"


def test_each_override_reaches_the_analysis(hut):
    def under_self_weight(**entry):
        (case, *_) = portante.check(hut, {"elements": [{"select": "IfcSlab, Name=Roof"} | entry]}).load_cases
        return -case.applied_kN[2], case.max_displacement_mm

    weight, sag = under_self_weight()
    assert under_self_weight(joints="hinged")[1] > 1.5 * sag
    assert under_self_weight(select="IfcWall", support="pinned")[1] > sag
    assert under_self_weight(role="load")[0] == pytest.approx(weight - 25 * 3 * 3 * 0.2, rel=0.01)
    across, along = (under_self_weight(floor="latero-cemento", span=angle) for angle in (0, 90))
    assert across[0] < weight
    assert along[1] > across[1]
