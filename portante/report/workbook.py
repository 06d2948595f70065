"""The checks and the bar schedule as a spreadsheet."""

import math
import re
from pathlib import Path
from typing import Any

from analysis.model.notes import Language, Table, Text
from portante.report import palette, tables, words
from portante.report.entries import entries_of, title_of, worst_first
from portante.report.voice import Cell, Ratio, Voice
from portante.run import Run

_WIDEST_COLUMN = 60
_LONGEST_NAME = 31
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\']")


def write_workbook(run: Run, target: Path, language: Language = "en") -> None:
    """Sheets for the verdict, the elements, their checks, the bars, and every other table of the run."""
    entries = worst_first(entries_of(run))
    sheets = (
        _summary(run),
        tables.elements(entries),
        tables.checks(entries),
        tables.global_checks(run),
        tables.bar_schedule(run, entries),
        tables.local_axes(run, entries),
        tables.clashes(run),
        tables.assumptions(run),
        tables.load_cases(run),
        tables.combinations(run),
        tables.modes(run),
        *tables.of_stages(run),
    )
    import xlsxwriter

    with target.open("wb") as stream, xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for table in sheets:
            if table.rows:
                _add_sheet(book, table, Voice(language))


def _summary(run: Run) -> Table:
    rows: list[tuple[Cell, Cell]] = [
        (words.STATUS, words.VERDICTS[run.verdict]),
        ("", words.VERDICT_MEANINGS[run.verdict]),
        *((words.FINDINGS, tables.flagged(finding.text, finding.decisive)) for finding in run.findings),
        *((words.NOT_COVERED, text) for text in run.verification.not_covered),
    ]
    return tables.table("summary", Text("Summary", "Sintesi"), ("Portante", title_of(run)), rows)


def _sheet_name(book: Any, title: str) -> str:
    """Excel wants them short, distinct, and without some characters."""
    name = _NOT_IN_NAMES.sub(" ", title.split(" (")[0])[:_LONGEST_NAME].strip() or "Portante"
    taken = [sheet.name.casefold() for sheet in book.worksheets()]
    return f"{name[: _LONGEST_NAME - 4]} {len(taken) + 1}" if name.casefold() in taken else name


def _add_sheet(book: Any, table: Table, say: Voice) -> None:
    sheet = book.add_worksheet(_sheet_name(book, say(table.title)))
    heading, utilisation = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "0.000"})
    styles: dict[Cell, Any] = {
        words.STATUSES["fail"]: book.add_format({"bold": True, "font_color": "white", "bg_color": palette.FAIL}),
        words.STATUSES["unchecked"]: book.add_format({"italic": True, "bg_color": palette.NO_VALUE}),
    }
    for row, cells in enumerate((table.columns, *table.rows)):
        for column, cell in enumerate(cells):
            if isinstance(cell, Text | str) or math.isinf(cell):
                # Never `write`, which makes a formula of a name that begins with "=".
                sheet.write_string(row, column, say(cell), styles.get(cell) if row else heading)
            elif not math.isnan(cell):
                sheet.write_number(row, column, cell, utilisation if isinstance(cell, Ratio) else None)
    for column, cells in enumerate(zip(table.columns, *table.rows, strict=True)):
        sheet.set_column(column, column, min(max(len(say(cell)) for cell in cells) + 3, _WIDEST_COLUMN))
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
