import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.model.building import Building
from analysis.model.choices import Ground, Role
from portante import InputError
from portante.job import text
from portante.job.reading import find_job, job_from, read_job, unmatched_selectors

JOB = """\
# Città di Forlì
[ground]
support = "winkler"        # or "fixed"
subgrade_modulus = "1.6 daN/cm³"
water_level = -2.5

[mesh]
size = 0.5
rigid_diaphragms = true

[[elements]]
select = 'IfcWall, Name="Unità 1,5"'
role = "load"

[[elements]]
select = "IfcSlab"
material = "C32/40"
span = 90
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "model.portante.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_job(path)

    return read


def test_tables_become_choices(read):
    job = read(JOB)
    assert job.ground.choices() == Ground("winkler", subgrade_modulus=16_000, water_level=-2.5)
    assert (job.mesh.choices().size, job.mesh.choices().rigid_diaphragms) == (0.5, True)
    assert job.selectors() == ('IfcWall, Name="Unità 1,5"', "IfcSlab")
    wall, slab = (entry.choices() for entry in job.elements)
    assert (wall.role, wall.material) == (Role.LOAD, None)
    assert (slab.material.strength, slab.material.strength_assumed, slab.span) == (32_000, False, math.pi / 2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_encoding_and_line_end(read, encoding, line_end):
    assert read(JOB.replace("\n", line_end).encode(encoding)) == read(JOB)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("-2.5", "-2,5"),
        ("-2.5", "-250 cm   # below the cellar"),
        ("0.5", '"0,5"'),
        ("0.5", ".5"),
        ('"1.6 daN/cm³"', "1,6 daN/cm3"),
        ('"winkler"', "Winkler"),
        ('"winkler"', "“WINKLER”"),
        ('"C32/40"', "C32/40"),
        ("true", "TRUE"),
        ("IfcWall, Name", "IfcWall,\u00a0Name"),
        ("[ground]", "[Ground]"),
        ("water_level", "Water-Level"),
        ("size = ", "size\u00a0= "),
        ('[[elements]]\nselect = "IfcSlab"', '[[ELEMENTS]]\nSelect = "IfcSlab"'),
    ],
)
def test_other_spellings_mean_the_same(read, old, new):
    assert read(JOB.replace(old, new)) == read(JOB)


def test_two_encodings_in_one_file(read):
    assert read("# Forlì\n".encode("cp1252") + JOB.encode()) == read(JOB)


@pytest.mark.parametrize("name", ["«Più»", "Größe", "città’ – 20 °C", "daN/m²", "Ø16 “è”…", "fundação"])
def test_windows_1252_keeps_its_letters(read, name):
    load = f'[[loads]]\nname = "{name}"\nkind = "G2"\nselect = "IfcSlab"\npressure = 1'
    assert read(load.encode("cp1252")).loads[0].name == name


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("混凝土", "gbk"), ("柱", "gbk"), ("più", "gbk"), ("コンクリート", "shift_jis"), ("Бетон", "cp1251")],
)
def test_another_code_page_is_refused_not_misread(read, name, encoding):
    with pytest.raises(InputError, match=r"line 2 .* save the file as UTF-8"):
        read(f'[[elements]]\nselect = "Name={name}"'.encode(encoding))


def test_a_job_may_name_its_format(read):
    assert read("format = 1\n" + JOB) == read(JOB)


def test_decimal_commas_in_an_inline_table(read):
    ground = read("ground = {level = 1,5, water_level = -2,25}").ground
    assert (ground.level, ground.water_level) == (1.5, -2.25)


def test_winkler_needs_no_modulus(read):
    assert read('[ground]\nsupport = "winkler"').ground.choices() == Ground("winkler")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "[ground]\nsubgrade_modolus = 9000",
            '[ground]: unknown key "subgrade_modolus": did you mean "subgrade_modulus"',
        ),
        ("[grund]", 'did you mean "ground"'),
        ("[mesh]\nwater_level = 1", '"water_level" belongs under [ground]'),
        ("[mesh]\nxyz = 1", "use one of size, rigid_diaphragms"),
        ("[mesh]\nsize = 0", "[mesh] size: 0 m is not between"),
        ("[mesh]\nsize = nan", "is not a length"),
        ('[mesh]\nsize = "3 kN"', "is not a length"),
        ("[mesh]\nsize = 1\nSize = 2", "given twice"),
        ("[mesh]\nsize = 1\nsize = 2", "line 3 (size = 2) repeats"),
        ("[ground]\nsubgrade_modulus = 1.6", "1.6 kN/m3 is not between"),
        ("[ground]\nsubgrade_modulus = 16,000", "write 16 or 16000"),
        ('[ground]\nsupport = "springs"', '"springs" is not one of "fixed" or "winkler"'),
        ('[[elements]]\nrole = "load"', "[[elements]] #1 select: is missing"),
        ('[[elements]]\nselect = " "', "cannot be empty"),
        ('[[elements]]\nselect = "IfcWall"\nmaterial = "cheese"', '#1 material: "cheese" is not a known material'),
        ("format = 2\n[newer]", "update Portante"),
        ("mesh = 3", "one table of keys"),
        ("\n[mesh\n", "line 2 ([mesh) is not TOML"),
        ("at = [1,5, 2]", "can be read in two ways"),
        ("ISO-10303-21;", "not a job file"),
        (b"\x81\x8d\xff", "it is not text"),
    ],
)
def test_refusals_name_the_place_and_the_cure(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)) as refusal:
        read(content)
    assert "model.portante.toml" in str(refusal.value)
    assert refusal.value.text.it.startswith("File di lavoro")


@given(st.integers(0, len(JOB)), st.integers(0, 12), st.text("\"'[]{}=,.#\\\n 1eé", max_size=4))
def test_a_damaged_job_is_read_or_refused_in_one_line(start, length, inserted):
    try:
        job = job_from(text.parse(JOB[:start] + inserted + JOB[start + length :]))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert len(job.elements) <= 2


def test_later_entries_win_key_by_key():
    job = job_from(
        {"elements": [{"select": "all", "role": "load", "joints": "hinged"}, {"select": "one", "role": "structural"}]}
    )
    merged = job.by_element(Building((), selections={"all": frozenset("ab"), "one": frozenset("b")}))
    assert (merged["a"].role, merged["b"].role, merged["b"].joints) == (Role.LOAD, Role.STRUCTURAL, "hinged")


def test_a_selector_that_matches_nothing_warns():
    job = job_from({"elements": [{"select": "IfcWall"}, {"select": "IfcPile"}]})
    (finding,) = unmatched_selectors(job, Building((), selections={"IfcWall": frozenset("a"), "IfcPile": frozenset()}))
    assert "IfcPile" in finding.text.en
    assert not finding.decisive


@pytest.mark.parametrize(
    ("model", "job"),
    [
        ("casa.v2.ifc", "casa.v2.portante.toml"),
        ("casa.ifczip", "casa.portante.toml"),
        ("casa.checked.ifc", "casa.portante.toml"),
        ("casa.ifc", "casa.portante.toml.txt"),
    ],
)
def test_the_job_beside_the_model_is_found(tmp_path, model, job):
    (tmp_path / "other.portante.toml").touch()
    assert find_job([tmp_path / model]) is None
    (tmp_path / job).touch()
    assert find_job([tmp_path / "first.ifc", tmp_path / model]) == tmp_path / job


def test_two_jobs_are_not_chosen_between(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.portante.toml").touch()
    with pytest.raises(InputError, match="--job"):
        find_job([tmp_path / "a.ifc", tmp_path / "b.ifc"])
