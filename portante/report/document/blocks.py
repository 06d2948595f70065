"""The content of a document, in one language and with no markup. Each format only lays these blocks out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from analysis.model.notes import Table, Text
from portante.report import words
from portante.report.voice import MISSING, Cell, Voice

Spans = tuple[str, ...]
"""Pieces of a line: on the baseline and as a subscript, in turn."""

Style = Literal["body", "note", "bullet", "lead", "working", "outcome"]
"""A worked check is a lead, lines of working and an outcome, kept together."""

MOST_ROWS = 2500
# After a symbol of one or two letters, and so not in a job key.
_SUBSCRIPT = re.compile(r"(?<![^\W\d_]{3})(?<=[^\W_]|['′])_([^\W_]+(?:,[^\W_]+)*)")
_WIDE = re.compile("[A-Zmw]")
_FIGURE = re.compile(rf"[-+−]?[\d.]+(e[-+]\d+)?( %)?|{MISSING}|∞|")
_LETTERS_ACROSS, _WIDEST_WORD, _PADDING = 116, 27, 3.0
_TONES: dict[Cell, str] = {words.STATUSES["fail"]: "fail", words.STATUSES["unchecked"]: "unchecked"}


@dataclass(frozen=True)
class Heading:
    text: str
    level: int
    number: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    spans: Spans
    style: Style = "body"


@dataclass(frozen=True)
class Banner:
    title: str
    text: str
    tone: str


@dataclass(frozen=True)
class Grid:
    caption: str
    columns: tuple[Spans, ...]
    rows: tuple[tuple[str, ...], ...]
    widths: tuple[float, ...]
    """Shares of the page's width."""
    numeric: tuple[bool, ...]
    tones: tuple[str, ...]
    """For each row: fail, unchecked, or nothing."""


@dataclass(frozen=True)
class Figure:
    png: bytes
    caption: str


@dataclass(frozen=True)
class FigureRow:
    figures: tuple[Figure, ...]
    across: int


@dataclass(frozen=True)
class Blank:
    """Room for the engineer to write in."""

    label: str
    lines: int


Block = Heading | Paragraph | Banner | Grid | FigureRow | Blank


@dataclass
class Document:
    say: Voice
    title: str
    subject: str
    program: str
    cover: list[Block] = field(default_factory=list)
    body: list[Block] = field(default_factory=list)
    _counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(["chapter", "section", "table", "figure"], 0))
    _annexes: int = 0

    def chapter(self, title: Text) -> None:
        self._counts["section"] = 0
        self.body.append(Heading(self.say(title), 1, str(self._next("chapter"))))

    def section(self, title: Text | str) -> None:
        self.body.append(Heading(self.say(title), 2, f"{self._counts['chapter']}.{self._next('section')}"))

    def annex(self, title: Text) -> None:
        self._annexes += 1
        number = f"{self.say(Text('Annex', 'Allegato'))} {chr(ord('A') + self._annexes - 1)}"
        self.body.append(Heading(self.say(title), 1, number, new_page=self._annexes == 1))

    def text(self, text: Text | str, style: Style = "body") -> None:
        self.body.append(Paragraph((self.say(text),), style))

    def write(self, en: str, it: str) -> None:
        self.text(Text(en, it))

    def bullets(self, items: Iterable[Text | str]) -> None:
        for item in items:
            self.text(item, "bullet")

    def symbols(self, text: Text | str, style: Style = "working") -> None:
        """For the program's own formulas, where M_Ed has a subscript: never for a user's text."""
        self.body.append(Paragraph(_spans(self.say(text)), style))

    def table(self, table: Table) -> None:
        if not table.rows:
            return
        if table.note:
            self.symbols(table.note, "body")
        columns = tuple(map(self.say, table.columns))
        rows = tuple(tuple(map(self.say, row)) for row in table.rows[:MOST_ROWS])
        caption = f"{self.say(Text('Table', 'Tabella'))} {self._next('table')}. {self.say(table.title)}"
        cells = list(zip(*rows, strict=True))
        numeric = tuple(all(_FIGURE.fullmatch(cell) for cell in column) for column in cells)
        tones = tuple(next((_TONES[cell] for cell in row if cell in _TONES), "") for row in table.rows[:MOST_ROWS])
        self.body.append(Grid(caption, tuple(map(_spans, columns)), rows, _widths(columns, cells), numeric, tones))
        if rest := len(table.rows) - len(rows):
            more = f"{rest} more rows are in the workbook", f"Altre {rest} righe sono nel foglio di calcolo"
            self.text(Text(*(f"{sentence} (--report xlsx)." for sentence in more)), "note")

    def figures(self, pictures: Sequence[tuple[bytes, Text]], across: int = 1) -> None:
        word = self.say(Text("Figure", "Figura"))
        figures = [Figure(png, f"{word} {self._next('figure')}. {self.say(caption)}") for png, caption in pictures]
        self.body += [FigureRow(tuple(figures[at : at + across]), across) for at in range(0, len(figures), across)]

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]


def _spans(text: str) -> Spans:
    return tuple(_SUBSCRIPT.split(text))


def _length(text: str) -> float:
    """In letters of middling width."""
    return len(text) + 0.5 * len(_WIDE.findall(text))


def _widths(headings: Sequence[str], columns: Sequence[Sequence[str]]) -> tuple[float, ...]:
    """Each column gets its longest word, and the room that is left goes where lines would wrap."""
    longest = [
        max((_length(word) for cell in (heading, *cells) for word in cell.split(" ")), default=0)
        for heading, cells in zip(headings, columns, strict=True)
    ]
    least = np.minimum(longest, _WIDEST_WORD) + _PADDING
    lines = [np.percentile([_length(cell) for cell in cells], 90) for cells in columns]
    wanted = np.maximum(np.array(lines) + _PADDING - least, 0)
    widths = least + wanted * np.clip((_LETTERS_ACROSS - least.sum()) / max(wanted.sum(), 1), 0, 1)
    return tuple((widths / widths.sum()).tolist())
