"""The tables that describe the soil and the anchors in it."""

import math
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from analysis.model.building import Building
from analysis.model.notes import InputError
from portante.job.quantities import Degrees, Force, ForcePerVolume, Length, LineLoad, Number, Pressure, between
from portante.job.table import Selector, Table

if TYPE_CHECKING:
    from analysis.checks.ground.settings import GroundSettings
    from analysis.model.soil import Stratum
    from portante.job.schema import Job


class LayerTable(Table):
    name: str = ""
    thickness: Annotated[Length, between(0.05, 500, "m")] | None = None
    unit_weight: Annotated[ForcePerVolume, between(10.5, 30, "kN/m3")]
    saturated_weight: Annotated[ForcePerVolume, between(10.5, 30, "kN/m3")] | None = None
    friction_angle: Annotated[Degrees, between(5, 50, "°")] | None = None
    cohesion: Annotated[Pressure, between(0, 1000, "kPa")] = 0.0
    undrained_strength: Annotated[Pressure, between(2, 2000, "kPa")] | None = None
    modulus: Annotated[Pressure, between(200, 1e8, "kPa")] | None = None
    poisson: Annotated[Number, between(0, 0.5)] = 0.3
    lateral_modulus: Annotated[ForcePerVolume, between(100, 1e8, "kN/m3")] | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.friction_angle is None and self.undrained_strength is None:
            raise InputError(
                "a soil needs a strength: give friction_angle, undrained_strength or both",
                "un terreno deve avere una resistenza: indicare friction_angle, undrained_strength o entrambi",
            )
        if self.cohesion and self.friction_angle is None:
            raise InputError(
                "cohesion is the drained c′: give friction_angle with it, or give undrained_strength alone",
                "cohesion è la c′ drenata: indicare anche friction_angle, oppure solo undrained_strength",
            )
        if (self.saturated_weight or math.inf) < self.unit_weight:
            raise InputError(
                "saturated_weight cannot be less than unit_weight: give the total weight, not the submerged one",
                "saturated_weight non può essere minore di unit_weight: indicare il peso totale, non quello immerso",
            )
        return self

    def stratum(self) -> "Stratum":
        from analysis.model.soil import Stratum

        given = {key: value for key, value in self if value is not None}
        if self.friction_angle is not None:
            given["friction_angle"] = math.radians(self.friction_angle)
        return Stratum(**given)


class SoilTable(Table):
    layers: tuple[LayerTable, ...] = ()
    approach: Literal[1, 2] = 2
    bearing_method: Literal["brinch-hansen", "eurocode"] = "brinch-hansen"
    embedment: Annotated[Length, between(0, 30, "m")] | None = None
    base_friction: Annotated[Number, between(0.1, 1)] | None = None
    settlement_limit: Annotated[Length, between(0.001, 0.5, "m")] | None = None
    distortion_limit: Annotated[Number, between(100, 5000)] | None = None
    pile_type: Literal["bored", "driven", "cfa"] | None = None
    boreholes: Annotated[int, Field(strict=True), between(1, 1000)] | None = None

    @field_validator("layers")
    @classmethod
    def _stacked(cls, layers: tuple[LayerTable, ...]) -> tuple[LayerTable, ...]:
        if any(layer.thickness is None for layer in layers[:-1]):
            raise InputError(
                "only the last layer may go without a thickness: give one to each of the others",
                "solo l'ultimo strato può essere senza thickness: indicarlo per ciascuno degli altri",
            )
        return layers

    def strata(self) -> tuple["Stratum", ...]:
        return tuple(layer.stratum() for layer in self.layers)


class AnchorTable(Table):
    select: Selector | None = None
    resistance_per_metre: Annotated[LineLoad, between(1, 1e5, "kN/m")] | None = None
    at: tuple[tuple[Length, Length], ...] = ()
    resistance: Annotated[Force, between(1, 1e5, "kN")] | None = None
    stretch: Annotated[Length, between(1e-4, 0.2, "m")] | None = None

    @field_validator("at", mode="before")
    @classmethod
    def _one_point_or_many(cls, points: object) -> object:
        is_one = isinstance(points, list | tuple) and points and not isinstance(points[0], list | tuple)
        return [points] if is_one else points

    @model_validator(mode="after")
    def _along_walls_or_at_points(self) -> Self:
        given = [bool(key) for key in (self.select, self.resistance_per_metre, self.at, self.resistance)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise InputError(
                "give either select and resistance_per_metre, for walls, or at and resistance, for points",
                "indicare select e resistance_per_metre, per le pareti, oppure at e resistance, per i punti",
            )
        return self


class SoilTables(Table):
    """Each field is a table of the job file."""

    soil: SoilTable = SoilTable()
    anchors: tuple[AnchorTable, ...] = ()


def ground_settings(job: "Job", building: Building) -> "GroundSettings":
    from analysis.checks.ground.settings import Anchors, GroundSettings

    anchors = tuple(
        Anchors(
            entry.resistance or entry.resistance_per_metre or 0.0,
            entry.stretch,
            building.selections[entry.select] if entry.select else frozenset(),
            tuple((x - building.origin[0], y - building.origin[1]) for x, y in entry.at),
        )
        for entry in job.anchors
    )
    keys = {key: value for key, value in job.soil if key != "layers"}
    return GroundSettings(
        job.ground.choices(), job.soil.strata(), anchors=anchors, walls_yield=job.backfill.pressure == "active", **keys
    )
