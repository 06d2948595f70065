"""The calculation report and the workbook, read back by other libraries."""

import io
import re
from dataclasses import replace

import docx
import numpy as np
import openpyxl
import pypdf
import pytest
from PIL import Image

from analysis.model.notes import Table
from portante.report import Snapshots, palette, write_documents, write_workbook
from portante.report.document import blocks
from portante.report.voice import Voice
from tests.browser import showing
from tests.report.handmade import HOSTILE, handmade_run, same

NAME = " ".join(HOSTILE[2::-1])


def squeezed(text):
    return re.sub(r"[\s\xad]", "", text)


def written(folder, run, language):
    """The text of the PDF and of the DOCX, without spaces."""
    write_documents(run, [folder / "report.pdf", folder / "report.docx"], language)
    pdf = "".join(page.extract_text() for page in pypdf.PdfReader(folder / "report.pdf").pages)
    word = "".join(node.text or "" for node in docx.Document(folder / "report.docx").element.xpath("//w:t"))
    return {"pdf": squeezed(pdf), "docx": squeezed(word)}


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    run = handmade_run()
    chapters = ("structure", "materials", "loads", "seismic", "checks", "plausibility")
    novel = tuple(Table(name, same(f"Novel {name}"), (same("a"),), ((1.0,),), name) for name in chapters)
    run = replace(run, verification=replace(run.verification, tables=novel))
    return written(tmp_path_factory.mktemp("english"), run, "en")


@pytest.mark.parametrize("kind", ["pdf", "docx"])
def test_it_says_what_fails_what_is_unchecked_and_what_was_assumed(english, kind):
    for expected in (
        "Outcome: Fail", "Passed: 1; failed: 1; unchecked: 1", "Shear was not checked. (Wall 0)",
        "Soil C. [prevents a pass]", "A gap.", "Fire.", "The duct crosses the wall.",
        "Demand / Capacity = 100.4 kNm / 100 kNm = 1.01: Fail", "MEd ≤ MRd", "b = 1000 mm", "Ø14/200",
        "1.3 G1 + 1.5 Q", "N-M domains", "The engineer's judgement", "Place, date, stamp and signature",
    ):  # fmt: skip
        assert squeezed(expected) in english[kind], expected


@pytest.mark.parametrize("kind", ["pdf", "docx"])
def test_tables_that_it_does_not_know_stand_in_their_chapters(english, kind):
    order = (
        "Novel structure", "Structural materials", "Novel materials", "A new table", "Novel loads", "Curves",
        "Novel seismic", "Combinations by limit state", "Novel checks", "Hand estimates", "Novel plausibility",
    )  # fmt: skip
    places = [english[kind].rindex(squeezed(title)) for title in order]
    assert places == sorted(places)


def test_names_stay_text_in_italian(tmp_path):
    for kind, text in written(tmp_path, handmade_run(text=f"{NAME} {HOSTILE[3]}"), "it").items():
        assert squeezed("Relazione di calcolo strutturale") in text, kind
        assert text.count(squeezed(NAME)) > 20, kind


def test_a_listing_that_is_cut_short_says_so():
    document = blocks.Document(Voice("en"), "", "", "")
    document.table(Table("long", same("Long"), (same("a"),), ((1.0,),) * (blocks.MOST_ROWS + 7)))
    assert document.body[-1].spans == ("7 more rows are in the workbook (--report xlsx).",)


def test_the_workbook_has_numbers_as_numbers(tmp_path):
    write_workbook(handmade_run(), tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    checks = list(book["Checks"].values)
    assert checks[1] == ("Column 0", "column-0", "A new check", "4.1.2", "ULS 1", 100.4, 100, "kNm", 1.004, "Fail")
    assert ("Wall 0", "Shear was not checked.", "Unchecked") in [(row[0], row[2], row[-1]) for row in checks]
    assert list(book["Bar schedule"].values)[1][3:] == ("Ø14/200", "all over", 80, 97)
    assert list(book["Clashes"].values)[1][:3] == ("Hard", "The duct crosses the wall.", 200)
    assert list(book["A new table"].values) == [("a", "b"), ("c", 1.5)]


@pytest.mark.parametrize("name", HOSTILE)
def test_the_workbook_holds_no_formula(tmp_path, name):
    write_workbook(handmade_run(text=name), tmp_path / "report.xlsx", "it")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert book["Verifiche"]["A2"].value == (
        name if name.isprintable() else "bell\ufffd nul\ufffd lone\ufffd line break"
    )


def test_a_snapshot_closes_in_on_its_element():
    snapshot = Snapshots(handmade_run(bays=3).building)
    whole, column = (np.array(Image.open(io.BytesIO(snapshot(guids))), float) for guids in ([], ["column-1"]))
    assert not showing(whole, palette.SELECTED).any()
    rows, columns = np.nonzero(showing(column, palette.SELECTED))
    assert np.ptp(rows) > 100
    assert columns.mean() == pytest.approx(column.shape[1] / 2, abs=10)
