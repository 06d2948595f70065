"""What the user and the model say about reinforcement."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from analysis.checks.concrete import parameters as ntc
from analysis.model.notes import InputError
from analysis.model.rebar import ModelledBar, StoredBars
from analysis.model.verdicts import BarGroup


@dataclass(frozen=True)
class Choices:
    """None leaves the choice to the design."""

    cover: float | None = None
    exposure: str | None = None
    steel: str | None = None
    bars: tuple[BarGroup, ...] | None = None
    """As `notation.read` gives them."""

    def over(self, other: "Choices") -> "Choices":
        return Choices(
            self.cover or other.cover,
            self.exposure or other.exposure,
            self.steel or other.steel,
            self.bars or other.bars,
        )


@dataclass(frozen=True, eq=False)
class ConcreteSettings:
    elements: Mapping[str, Choices] = field(default_factory=dict)
    """From the job's [[elements]]. They come before all else."""
    defaults: Choices = field(default_factory=Choices)
    modelled: tuple[ModelledBar, ...] = ()
    stored: Mapping[str, StoredBars] = field(default_factory=dict)
    """From our own property sets. They come last."""
    creep: float | None = None
    nominal_life: float = 50.0
    redesign: bool = False
    """Leave aside the bars that the model holds."""


def exposure_class(text: str) -> str:
    return _one_of(text, ntc.EXPOSURES, "an exposure class", "una classe di esposizione")


def steel_grade(text: str) -> str:
    return _one_of(text, ntc.STEEL_GRADES, "a grade of bars", "un acciaio per armature")


def _one_of(text: str, names: Iterable[str], en: str, it: str) -> str:
    known = {name.casefold(): name for name in sorted(names)}
    if name := known.get("".join(text.split()).casefold()):
        return name
    listed = ", ".join(known.values())
    raise InputError(f'"{text}" is not {en}: use one of {listed}', f'"{text}" non è {it}: scegliere tra {listed}')
