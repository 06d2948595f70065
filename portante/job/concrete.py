"""The tables and keys that describe reinforced concrete."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator

from analysis.model.building import Building
from portante.job.quantities import Length, Number, between
from portante.job.table import Table

if TYPE_CHECKING:
    from analysis.checks.concrete.settings import Choices, ConcreteSettings
    from portante.job.schema import Job

# The checks load numerical libraries, so they are imported only when a key needs them.


def _readable_bars(text: str) -> str:
    from analysis.checks.concrete import notation

    notation.read(text)
    return text


def _known_exposure(text: str) -> str:
    from analysis.checks.concrete.settings import exposure_class

    return exposure_class(text)


def _known_steel(text: str) -> str:
    from analysis.checks.concrete.settings import steel_grade

    return steel_grade(text)


Bars = Annotated[str, AfterValidator(_readable_bars)]


class _Durability(Table):
    cover: Annotated[Length, between(0.01, 0.15, "m")] | None = None
    exposure: Annotated[str, AfterValidator(_known_exposure)] | None = None
    bar_steel: Annotated[str, AfterValidator(_known_steel)] | None = None


class ConcreteTable(_Durability):
    creep: Annotated[Number, between(0, 6)] | None = None
    redesign: bool = False


class ConcreteTables(Table):
    """Each field is a table of the job file."""

    concrete: ConcreteTable = ConcreteTable()


class ConcreteKeys(_Durability):
    """Each field is a key of [[elements]]."""

    bars: Bars | None = None


def concrete_settings(job: "Job", entries: Mapping[str, ConcreteKeys], building: Building) -> "ConcreteSettings":
    from analysis.checks.concrete.settings import ConcreteSettings

    return ConcreteSettings(
        elements={guid: _choices(entry, entry.bars) for guid, entry in entries.items()},
        defaults=_choices(job.concrete),
        modelled=building.bars,
        stored=building.stored_bars,
        creep=job.concrete.creep,
        redesign=job.concrete.redesign,
        nominal_life=job.building.nominal_life or ConcreteSettings.nominal_life,
    )


def _choices(keys: _Durability, bars: str | None = None) -> "Choices":
    from analysis.checks.concrete import notation
    from analysis.checks.concrete.settings import Choices

    return Choices(keys.cover, keys.exposure, keys.bar_steel, notation.read(bars) if bars else None)
