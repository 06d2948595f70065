"""The tables that describe what presses on buried structures and tanks."""

import math
from typing import Annotated, Literal, Self

from pydantic import StringConstraints, field_validator, model_validator

from analysis.actions.choices import EarthChoices, Liquid
from analysis.model.notes import InputError
from analysis.model.soil import WATER, Stratum
from portante.job.quantities import Degrees, ForcePerVolume, Length, Pressure, between
from portante.job.table import Table

_UnitWeight = Annotated[ForcePerVolume, between(3, 30, "kN/m3")]
_Coordinate = Annotated[Length, between(-1e8, 1e8, "m")]


class BackfillTable(Table):
    unit_weight: _UnitWeight | None = None
    saturated_weight: Annotated[ForcePerVolume, between(10.5, 30, "kN/m3")] | None = None
    friction_angle: Annotated[Degrees, between(5, 50, "°")] | None = None
    pressure: Literal["at-rest", "active"] | None = None
    surcharge: Annotated[Pressure, between(0, 1000, "kPa")] | None = None
    behind: tuple[_Coordinate, _Coordinate] | None = None

    @model_validator(mode="after")
    def _a_whole_soil(self) -> Self:
        if (self.unit_weight or self.friction_angle or self.saturated_weight) and not self.strata():
            raise InputError(
                "give both unit_weight and friction_angle, or neither to use [[soil.layers]]",
                "indicare sia unit_weight sia friction_angle, oppure nessuno dei due per usare [[soil.layers]]",
            )
        if (self.saturated_weight or math.inf) < (self.unit_weight or 0):
            raise InputError(
                "saturated_weight is under unit_weight: give the whole weight, water included",
                "saturated_weight è minore di unit_weight: indicare il peso totale, acqua compresa",
            )
        return self

    def strata(self) -> tuple[Stratum, ...]:
        if self.unit_weight is None or self.friction_angle is None:
            return ()
        saturated, angle = self.saturated_weight or max(self.unit_weight, WATER), math.radians(self.friction_angle)
        return (Stratum(unit_weight=self.unit_weight, saturated_weight=saturated, friction_angle=angle),)


class LiquidTable(Table):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)] = "liquid"
    level: Annotated[Length, between(-1000, 9000, "m")]
    unit_weight: _UnitWeight = WATER
    at: tuple[_Coordinate, _Coordinate] | None = None


class TrafficTable(Table):
    direction: Literal["x", "y"]


class EarthTables(Table):
    """Each field is a table of the job file."""

    backfill: BackfillTable = BackfillTable()
    liquids: tuple[LiquidTable, ...] = ()
    traffic: TrafficTable | None = None

    @field_validator("liquids")
    @classmethod
    def _one_to_a_cell(cls, liquids: tuple[LiquidTable, ...]) -> tuple[LiquidTable, ...]:
        if len(liquids) > 1 and len({liquid.at for liquid in liquids} - {None}) < len(liquids):
            raise InputError(
                "with several liquids, give each a point in its own cell: at = [x, y]",
                "con più liquidi, dare a ciascuno un punto nella propria cella: at = [x, y]",
            )
        return liquids

    def earth_choices(self, layers: tuple[Stratum, ...], water_level: float | None) -> EarthChoices:
        backfill = self.backfill
        return EarthChoices(
            backfill.strata() or layers,
            water_level,
            backfill.pressure,
            backfill.surcharge,
            backfill.behind,
            tuple(Liquid(**dict(liquid)) for liquid in self.liquids),
            self.traffic.direction if self.traffic else None,
        )
