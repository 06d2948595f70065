"""What a stage tells the user: refusals, assumptions and model faults, each in both languages."""

from dataclasses import dataclass
from typing import Literal

from analysis.model.arrays import Point

Language = Literal["en", "it"]


@dataclass(frozen=True)
class Text:
    """Plain text, never markup: every output escapes it."""

    en: str
    it: str

    def __str__(self) -> str:
        return self.en

    def say(self, language: Language) -> str:
        return self.it if language == "it" else self.en


class InputError(ValueError):
    """Input that is refused, with one sentence that names the cause and the cure."""

    def __init__(self, en: str, it: str) -> None:
        super().__init__(en, it)
        self.text = Text(en, it)

    def __str__(self) -> str:
        return self.text.en


@dataclass(frozen=True)
class Assumption:
    """A default that was used, and the job key that replaces it."""

    key: str
    text: Text
    decisive: bool = False
    """The site, the ground or a strength was assumed, so the model cannot pass."""


@dataclass(frozen=True)
class Finding:
    """A warning or a fault of the model. The position is relative to `Building.origin`."""

    kind: str
    text: Text
    guids: tuple[str, ...] = ()
    position: Point | None = None
    decisive: bool = False
    """Something that may carry or add load is missing from the analysis, so the model cannot pass."""


@dataclass(frozen=True)
class Table:
    """Figures that a stage wants in the results and the report: the site, the spectra, the storeys."""

    id: str
    title: Text
    columns: tuple[Text, ...]
    rows: tuple[tuple[float | str | Text, ...], ...]
    chapter: Literal["structure", "materials", "loads", "seismic", "checks", "plausibility"] = "loads"
    """Where it stands in the calculation report. `plausibility` is for hand estimates beside the model's results."""
    curves: str = ""
    """A unit, if the other columns are to be drawn as curves over the first: the spectra, in g."""
    note: Text | None = None
    """The method and its clause, in a sentence or two."""
