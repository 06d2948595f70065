import pytest

from analysis.model.building import Building
from portante import InputError
from portante.job import text
from portante.job.editing import Edit, allowed_words, as_typed, edited
from portante.job.reading import job_from
from portante.job.starter import starter

JOB = """\
# Città di Forlì
[Site]
Soil = "c"   # from the boreholes
altitude = 12,5

[[elements]]
select = "IfcWall"
role = "load"

[[elements]]
select = "IfcSlab"
material = "C25/30"
span = 90
"""


def edit(content, table, entry=None, **values):
    return edited(content, [Edit(table=table, entry=entry, values=values)])


def test_values_are_read_as_typed():
    tables = as_typed(JOB)
    assert tables["site"] == {"soil": "c", "altitude": "12,5"}
    assert tables["elements"][0] == {"select": "IfcWall", "role": "load"}
    assert (tables["ground"], tables["loads"]) == ({}, [])
    assert allowed_words()["site"]["soil"] == list("ABCDE")


def test_an_edit_keeps_comments_and_other_keys():
    after = edit(JOB, "site", soil="B", altitude=None, latitude="43.122", longitude="13,677")
    assert "# Città di Forlì" in after
    assert 'Soil = "B"   # from the boreholes' in after
    assert "latitude = 43.122" in after
    job = job_from(text.parse(after))
    assert (job.site.soil, job.site.altitude, job.site.longitude) == ("B", None, 13.677)
    assert job.elements == job_from(text.parse(JOB)).elements


@pytest.mark.parametrize("content", ["", JOB, "ground.level = 1\n", "ground = {level = 1}\n", "[mesh]\nsize = 1"])
def test_a_table_is_added_or_extended_however_it_was_written(content):
    assert job_from(text.parse(edit(content, "ground", water_level="-250 cm"))).ground.water_level == -2.5


def test_a_key_takes_the_place_of_its_comment_in_a_starter():
    before = starter(Building(()), None, [], "en").splitlines()
    after = edit("\n".join(before), "mesh", size="0.3", rigid_diaphragms=True).splitlines()
    changed = [new for old, new in zip(before, after, strict=True) if old != new]
    assert changed == ["size = 0.3", "rigid_diaphragms = true"]


def test_a_new_entry_goes_last_and_replaces_what_it_overrides():
    after = edit(
        edit(JOB, "elements", select="IfcWall", role="structural"), "elements", select="IfcSlab", material="C30/37"
    )
    assert as_typed(after)["elements"] == [
        {"select": "IfcSlab", "span": 90},
        {"select": "IfcWall", "role": "structural"},
        {"select": "IfcSlab", "material": "C30/37"},
    ]


@pytest.mark.parametrize(
    "one", ['[elements]\nselect = "IfcWall"\nrole = "load"', 'elements = [{select = "IfcWall", role = "load"}]']
)
def test_a_list_of_one_can_grow(one):
    assert len(as_typed(edit(one, "elements", select="IfcSlab", role="load"))["elements"]) == 2


def test_an_entry_left_with_no_key_goes():
    assert [entry["select"] for entry in as_typed(edit(JOB, "elements", 0, role=None))["elements"]] == ["IfcSlab"]


@pytest.mark.parametrize("before", ["", "[[soil.layers]]\nUnit-Weight = 18\nfriction_angle = 30\n[mesh]\nsize = 1"])
def test_a_list_within_a_table_is_replaced_whole(before):
    kept = as_typed(before)["soil"].get("layers", [])
    assert all(layer["unit_weight"] == 18 for layer in kept)
    layers = [{"thickness": "2", "unit_weight": "19,5", "friction_angle": 28, "cohesion": None}, *kept]
    job = job_from(text.parse(edit(before, "soil", layers=layers)))
    assert [layer.unit_weight for layer in job.soil.layers] == [19.5, *[18] * len(kept)]


def test_text_stays_text():
    selector = 'IfcWall, Name="a\\b\n[site]"'
    assert as_typed(edit("", "elements", select=selector, role="load"))["elements"][0]["select"] == selector


@pytest.mark.parametrize(
    ("table", "entry", "values", "message"),
    [
        ("site", None, {"soil": "Z"}, '"Z" is not one of'),
        ("site", None, {"latitude": "43"}, "both latitude and longitude"),
        ("sito", None, {"soil": "A"}, 'did you mean "site"'),
        ("elements", 2, {"role": "load"}, "not as it was read"),
    ],
)
def test_an_edit_that_spoils_the_job_is_refused(table, entry, values, message):
    with pytest.raises(InputError, match=message):
        edit(JOB, table, entry, **values)
