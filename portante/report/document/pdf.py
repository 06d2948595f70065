"""The document as PDF. The template gets it as JSON data, so nothing in it is ever read as typst markup."""

import json
import tempfile
from pathlib import Path
from typing import Any

import typst

from portante.report import words
from portante.report.document.blocks import Block, Document, FigureRow
from portante.report.drawing import FONTS
from portante.report.page import read_asset


def write_pdf(document: Document, target: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="portante-") as scratch:
        folder = Path(scratch)
        data = {
            "language": document.say.language,
            "title": document.title,
            "subject": document.subject,
            "program": document.program,
            "contents": document.say(words.CONTENTS),
            "cover": [_data(block, folder) for block in document.cover],
            "body": [_data(block, folder) for block in document.body],
        }
        (folder / "document.json").write_text(json.dumps(data), encoding="ascii")
        (folder / "report.typ").write_text(read_asset("report.typ"), encoding="utf-8")
        target.write_bytes(typst.compile(folder / "report.typ", font_paths=[FONTS], format="pdf", pdf_tags=False))


def _data(block: Block, folder: Path) -> dict[str, Any]:
    if not isinstance(block, FigureRow):
        return {"kind": type(block).__name__, **vars(block)}
    figures = []
    for figure in block.figures:
        name = f"{id(figure)}.png"
        (folder / name).write_bytes(figure.png)
        figures.append({"file": name, "caption": figure.caption})
    return {"kind": "FigureRow", "across": block.across, "figures": figures}
