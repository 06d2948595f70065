"""The document as DOCX, with Word's own styles so that the engineer can edit and restyle it."""

import io
from copy import deepcopy
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from portante.report import words
from portante.report.document.blocks import Banner, Blank, Block, Document, FigureRow, Grid, Heading, Paragraph, Spans

_WIDTH_MM = 170
_LONGEST_PROPERTY = 255
_TINTS = {"pass": "E2EDF9", "fail": "FBE3E5", "incomplete": "FFEDC2", "unchecked": "ECECEC", "heading": "EEF1F5"}
_STYLES = {
    "body": "Normal", "note": "Note", "bullet": "List Bullet", "lead": "Heading 4", "working": "Working",
    "outcome": "Working",
}  # fmt: skip


def write_docx(document: Document, target: Path) -> None:
    file = docx.Document()
    _set_up(file, document)
    file.add_paragraph(document.title, "Title")
    file.add_paragraph(document.subject, "Subtitle")
    for block in document.cover:
        _add(file, block)
    _add_contents(file, document)
    for block in document.body:
        _add(file, block)
    with target.open("wb") as stream:
        file.save(stream)


def _set_up(file: Any, document: Document) -> None:
    properties, page, styles = file.core_properties, file.sections[0], file.styles
    properties.title = f"{document.title}: {document.subject}"[:_LONGEST_PROPERTY]
    properties.author, properties.comments = document.program, ""
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - _WIDTH_MM) / 2)
    page.top_margin = page.bottom_margin = Mm(23)
    page.different_first_page_header_footer = True
    styles["Normal"].font.name, styles["Normal"].font.size = "Times New Roman", Pt(10.5)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    language = {"it": "it-IT", "en": "en-GB"}[document.say.language]
    styles["Normal"].element.get_or_add_rPr().append(_tag("lang", val=language))
    for name, size in (("Note", 9), ("Working", 10), ("Cell", 8), ("Cell Number", 8), ("toc 1", 10), ("toc 2", 10)):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = styles["Normal"], Pt(size)
        if name.startswith(("Cell", "toc", "Working")):
            style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1)
            style.paragraph_format.line_spacing = 1
    styles["Note"].font.color.rgb = RGBColor.from_string("5F6B78")
    styles["Working"].paragraph_format.left_indent = styles["toc 2"].paragraph_format.left_indent = Mm(6)
    styles["Cell Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Caption"].paragraph_format.space_before = styles["Caption"].paragraph_format.space_after = Pt(4)
    page.header.paragraphs[0].style = page.footer.paragraphs[0].style = styles["Note"]
    page.header.paragraphs[0].text = f"{document.subject} · {document.title}"
    footer = page.footer.paragraphs[0]
    footer.text = f"{document.program} · "
    _open_field(footer, "PAGE")
    _mark_field(footer, "end")


def _add_contents(file: Any, document: Document) -> None:
    """A table of contents that lists the headings as it is, and gains page numbers when Word updates it."""
    file.add_paragraph(document.say(words.CONTENTS), "TOC Heading").paragraph_format.page_break_before = True
    for index, heading in enumerate(block for block in document.body if isinstance(block, Heading)):
        line = file.add_paragraph(style=f"toc {heading.level}")
        if index == 0:
            _open_field(line, r'TOC \o "1-2" \h')
        line.add_run(f"{heading.number} {heading.text}")
    _mark_field(line, "end")
    file.add_page_break()


def _add(file: Any, block: Block) -> None:
    match block:
        case Heading():
            heading = file.add_heading(f"{block.number} {block.text}", block.level)
            heading.paragraph_format.page_break_before = block.new_page or None
        case Paragraph():
            _add_spans(file.add_paragraph(style=_STYLES[block.style]), block.spans)
        case Grid():
            _add_grid(file, block)
        case FigureRow():
            _add_figures(file, block)
        case Banner():
            cell = _box(file)
            _tint(cell._tc, block.tone)
            cell.paragraphs[0].add_run(block.title, "Strong").font.size = Pt(13)
            cell.add_paragraph(block.text)
        case Blank():
            cell = _box(file)
            cell.paragraphs[0].style, cell.paragraphs[0].text = "Note", block.label
            for _ in range(block.lines):
                cell.add_paragraph()


def _add_spans(paragraph: Any, spans: Spans) -> None:
    for index, piece in enumerate(spans):
        paragraph.add_run(piece).font.subscript = index % 2 == 1 or None


def _box(file: Any) -> Any:
    table = file.add_table(1, 1, "Table Grid")
    file.add_paragraph(style="Cell")
    return table.cell(0, 0)


def _add_figures(file: Any, row: FigureRow) -> None:
    table = file.add_table(1, row.across)
    table.rows[0]._tr.get_or_add_trPr().append(_tag("cantSplit"))
    for cell, figure in zip(table.rows[0].cells, row.figures, strict=False):
        cell.paragraphs[0].add_run().add_picture(io.BytesIO(figure.png), width=Mm(_WIDTH_MM / row.across - 4))
        cell.add_paragraph(figure.caption, "Caption").alignment = WD_ALIGN_PARAGRAPH.CENTER
    file.add_paragraph(style="Cell")


def _add_grid(file: Any, grid: Grid) -> None:
    file.add_paragraph(grid.caption, "Caption").paragraph_format.keep_with_next = True
    table = file.add_table(2, len(grid.columns), "Table Grid")
    table.autofit = False
    heading, pattern = table.rows
    for index, (share, numeric) in enumerate(zip(grid.widths, grid.numeric, strict=True)):
        table.columns[index].width = Mm(_WIDTH_MM * share)
        for cell, spans in ((heading.cells[index], grid.columns[index]), (pattern.cells[index], (" ",))):
            cell.width, cell.paragraphs[0].style = Mm(_WIDTH_MM * share), "Cell Number" if numeric else "Cell"
            _add_spans(cell.paragraphs[0], spans)
        for run in heading.cells[index].paragraphs[0].runs:
            run.bold = True
        _tint(heading.cells[index]._tc, "heading")
    heading._tr.get_or_add_trPr().append(_tag("tblHeader"))
    pattern._tr.get_or_add_trPr().append(_tag("cantSplit"))
    # python-docx walks the whole table for each cell that it is asked for, so rows are copied as XML.
    table._tbl.remove(pattern._tr)
    for texts, tone in zip(grid.rows, grid.tones, strict=True):
        row = deepcopy(pattern._tr)
        for node, text in zip(row.iter(qn("w:t")), texts, strict=True):
            node.text = text
        for cell in row.tc_lst if tone else ():
            _tint(cell, tone)
        table._tbl.append(row)
    file.add_paragraph(style="Cell")


def _tint(cell: Any, tone: str) -> None:
    cell.get_or_add_tcPr().append(_tag("shd", val="clear", fill=_TINTS[tone]))


def _open_field(paragraph: Any, instruction: str) -> None:
    _mark_field(paragraph, "begin")
    code = _tag("instrText")
    code.text = instruction
    paragraph.add_run()._r.append(code)
    _mark_field(paragraph, "separate")


def _mark_field(paragraph: Any, mark: str) -> None:
    paragraph.add_run()._r.append(_tag("fldChar", fldCharType=mark))


def _tag(name: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})
