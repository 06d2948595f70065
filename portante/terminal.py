"""Writing to a terminal, a pipe or a legacy console, in the user's language."""

import codecs
import io
import locale
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from analysis.model.notes import Language, Text

LanguageOption = Annotated[
    Language | None,
    typer.Option("--lang", case_sensitive=False, envvar="PORTANTE_LANG", help="Default: the system's language."),
]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNLIMITED = 10_000
_STAND_INS = {"Ø": "D", "×": "x", "·": "*", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "§": "par. ", "°": " deg"}


def tolerate_legacy_encodings() -> None:
    """A Windows pipe or an old console lacks most of an engineer's symbols: spell them out rather than crash."""
    codecs.register_error("portante", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="portante")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or unaccented or "?"


def system_language() -> Language:
    name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), None)
    if name is None and os.name == "nt":
        name = locale.getlocale()[0]
    return "it" if (name or "").casefold().startswith("it") else "en"


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """The reader has gone, as `head` does. The check goes on, and its exit status is still the verdict."""
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


class Terminal:
    """Whatever it is given is shown as text: never as markup, and with no control characters."""

    def __init__(self, language: Language | None = None, *, stderr: bool = False) -> None:
        self.language = language or system_language()
        self._console = _Console(stderr=stderr, markup=False, emoji=False, highlight=False)
        if not self._console.is_terminal:
            self._console.width = _UNLIMITED

    def say(self, text: Text | str = "", style: str = "") -> None:
        self._console.print(self._styled(text, style), soft_wrap=True)

    def table(self, columns: Sequence[Text | str], rows: Iterable[Sequence[Text | str]]) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for column in columns:
            table.add_column(self._styled(column), overflow="fold")
        for row in rows:
            table.add_row(*map(self._styled, row))
        self._console.print(table)

    def _styled(self, text: Text | str, style: str = "") -> Styled:
        words = text.say(self.language) if isinstance(text, Text) else text
        return Styled(_CONTROL.sub(" ", words), style=style)
