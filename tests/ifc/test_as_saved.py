"""Files as people and exporters save them, and files that must be refused."""

import io
import re
import zipfile

import ifcopenshell
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.model.notes import InputError
from ifc_bridge import read_building, source
from ifc_bridge.solids import volume
from tests.ifc.models import by_name, checked, hut

NAME = "Parete più à l'est § 4"
ESCAPED = re.compile(r"'Parete pi.*? 4'")
RAW = "'" + NAME.replace("'", "''") + "'"


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    return hut(NAME).write(tmp_path_factory.mktemp("saved") / "hut.ifc").read_text()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def named(text, name):
    return ESCAPED.sub(lambda _: name, text)


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "one line": lambda text: text.replace("\n", "").encode(),
    "raw UTF-8": lambda text: named(text, RAW).encode(),
    "raw Latin-1": lambda text: named(text, RAW).encode("latin-1"),
    "UTF-16": lambda text: named(text, RAW).encode("utf-16"),
    "UTF-16 with no mark": lambda text: named(text, RAW).encode("utf-16-le"),
    "page escapes": lambda text: named(text, r"'Parete pi\S\y \X\E0 l''est \S\' 4'").encode(),
    "stars": lambda text: text.replace(",$", ",*").encode(),
    "comments": lambda text: ("/* it's */\n" + text.replace(";\n#", "; /* l'altro #7=X(); */\n#")).encode(),
    "DOS ending": lambda text: text.encode() + b"\r\n\x1a",
    "addendum": lambda text: text.replace("'IFC4'", "'IFC4_ADD2'").encode(),
    "zip": lambda text: zipped({"folder/Hut.IFC": text, "__MACOSX/._Hut.IFC": "x", "notes.txt": "x"}),
}


@pytest.mark.parametrize("form", SAVED)
def test_the_same_building_is_read_and_its_accents_are_written_back(text, form, tmp_path):
    path = tmp_path / "più.ifc"
    path.write_bytes(content := SAVED[form](text))
    building = read_building([path])
    assert volume(by_name(building)[NAME].solid) == pytest.approx((4 * 3 - 2) * 0.25, rel=1e-4)
    assert (len(building.elements), building.findings) == (4, ())
    target = checked(path)
    assert by_name(read_building([target])).keys() == by_name(building).keys()
    if form != "addendum":
        assert ifcopenshell.open(target).by_type("IfcWall")[0].Name == NAME
    assert path.read_bytes() == content


REFUSED = {
    "is empty": lambda text: b" \r\n",
    "is not an IFC file": lambda text: b"%PDF-1.7\n\xff\xfe\x00",
    "is cut short": lambda text: text[: len(text) // 2].encode(),
    "ifcXML.*convert": lambda text: b"<?xml version='1.0'?><ifcXML/>",
    "schema IFC2X_FINAL.*export it again": lambda text: text.replace("'IFC4'", "'IFC2X_FINAL'").encode(),
    "schema AUTOMOTIVE_DESIGN": lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'").encode(),
    "zip with 2 IFC models": lambda text: zipped({"a.ifc": text, "b.ifc": text}),
    "zip with 0 IFC models": lambda text: zipped({"a.dwg": text}),
    "damaged or encrypted zip": lambda text: zipped({"a.ifc": text})[:-30],
    "IfcLocalPlacement. through itself": lambda text: re.sub(
        r"(#\d+)(=IFCLOCALPLACEMENT\()#\d+", r"\1\2\1", text
    ).encode(),
    "IfcProject. through itself": lambda text: re.sub(r"(AGGREGATES.*,#1,\()", r"\1#1,", text).encode(),
    "breaks its schema": lambda text: text.replace("IFCDIRECTION((1.,0.,", "IFCDIRECTION((1.,0.,0.,").encode(),
    "unzips to over 200 times": lambda text: zipped({"a.ifc": text + " " * 70_000_000}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(text, cause, tmp_path):
    (tmp_path / "bad.ifc").write_bytes(REFUSED[cause](text))
    with pytest.raises(InputError, match=f"^bad.ifc .*{cause}") as refusal:
        read_building([tmp_path / "bad.ifc"])
    assert refusal.value.text.it.startswith("bad.ifc ")


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in ((tmp_path / "none.ifc", "does not exist"), (tmp_path, "is not a file")):
        with pytest.raises(InputError, match=cause):
            read_building([path])


def test_the_size_limit_holds_for_a_file_and_for_what_a_zip_holds(text, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", len(text) - 1)
    for content in (text.encode(), zipped({"a.ifc": text})):
        (tmp_path / "large.ifc").write_bytes(content)
        with pytest.raises(InputError, match="more than the limit"):
            read_building([tmp_path / "large.ifc"])


@given(data=st.data())
def test_a_lost_record_is_never_passed_over_in_silence(text, data, tmp_path_factory):
    lines = text.splitlines()
    referred = [n for n, line in enumerate(lines) if line[0] == "#" and re.search(line.split("=")[0] + r"[,)]", text)]
    del lines[data.draw(st.sampled_from(referred))]
    path = tmp_path_factory.mktemp("lost") / "a.ifc"
    path.write_text("\n".join(lines))
    try:
        building = read_building([path])
    except InputError:
        return
    assert any(finding.kind == "missing_entities" and finding.decisive for finding in building.findings)
