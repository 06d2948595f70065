"""A SAF workbook: a sheet for each class of object, and a row for each object."""

import io
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import xlsxwriter

from analysis.model.notes import InputError

Row = dict[str, Any]
_MOST_ROWS = 1_048_575


class Book:
    def __init__(self, name: str) -> None:
        self._sheets: dict[str, list[Row]] = defaultdict(list)
        self._headings = {
            "Project": {"Name": name},
            "Model": {
                "Name": name,
                "Source application": "Portante",
                "SAF Version": "2.2.0",
                "Global coordinate system": "Z vertical",
                "LCS of cross-section": "ZYX",
                "System of units": "Metric",
                "National code": "EC-UNI-EN (Italian NA)",
            },
        }

    def add(self, sheet: str, prefix: str, row: Row) -> Row:
        """The row is named by its prefix and number, unless it has a name. It may still be changed."""
        rows = self._sheets[sheet]
        if len(rows) == _MOST_ROWS:
            raise InputError(
                f"The sheet {sheet} would have more rows than a workbook holds: set a larger mesh.size.",
                f"Il foglio {sheet} avrebbe più righe di quante ne contiene una cartella: aumentare mesh.size.",
            )
        rows.append({"Name": f"{prefix}{len(rows) + 1}"} | row)
        return rows[-1]

    def save(self, path: Path) -> None:
        buffer = io.BytesIO()
        with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
            for name, pairs in self._headings.items():
                _fill(workbook.add_worksheet(name), pairs.items())
            for name, rows in self._sheets.items():
                columns = list(dict.fromkeys(column for row in rows for column in row))
                _fill(workbook.add_worksheet(name), [columns, *([row.get(key) for key in columns] for row in rows)])
        path.write_bytes(buffer.getvalue())


def listed(names: Iterable[object]) -> str:
    return "; ".join(map(str, names))


def coordinates(point: Iterable[float]) -> Row:
    return {f"Coordinate {axis} [m]": value for axis, value in zip("XYZ", point, strict=True)}


def stretch(start: float, end: float) -> Row:
    return {"Coordinate definition": "Absolute", "Origin": "From start", "Start point [m]": start, "End point [m]": end}


def _fill(sheet: Any, rows: Iterable[Iterable[Any]]) -> None:
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, str):
                sheet.write_string(row, column, value)
            elif value is not None:
                sheet.write_number(row, column, value)
