"""The tables and keys that describe the site, the use and the loads."""

from typing import Annotated, Literal, Self

from pydantic import StringConstraints, field_validator, model_validator

from analysis.actions import choices
from analysis.model.combinations import LimitState
from analysis.model.notes import InputError
from portante.job.loads import LoadTable, same_name_same_action
from portante.job.quantities import (
    Degrees,
    Length,
    LineLoad,
    Number,
    Pressure,
    Seconds,
    Speed,
    Temperature,
    Years,
    between,
)
from portante.job.table import Table

_FloorLoad = Annotated[Pressure, between(0, 500, "kPa")]
_Coefficient = Annotated[Number, between(-2, 2)]


class HazardTable(Table):
    ag: Annotated[Number, between(0.001, 1, "g")]
    F0: Annotated[Number, between(2, 5)]
    Tc_star: Annotated[Seconds, between(0.05, 1.5, "s")]
    Ss: Annotated[Number, between(0.5, 4)] | None = None
    Cc: Annotated[Number, between(0.5, 4)] | None = None


class SiteTable(Table):
    latitude: Annotated[Degrees, between(-90, 90, "°")] | None = None
    longitude: Annotated[Degrees, between(-180, 180, "°")] | None = None
    altitude: Annotated[Length, between(-20, 4810, "m")] | None = None
    soil: choices.Soil | None = None
    topography: choices.Topography | None = None
    interpolation: choices.Interpolation = "inverse-distance"
    province: str | None = None
    snow_zone: choices.SnowZone | None = None
    snow_load: Annotated[Pressure, between(0, 30, "kPa")] | None = None
    snow_exposure: Annotated[Number, between(0.9, 1.1)] | None = None
    wind_zone: choices.WindZone | None = None
    wind_speed: Annotated[Speed, between(0, 80, "m/s")] | None = None
    exposure_category: choices.Exposure | None = None
    SLO: HazardTable | None = None
    SLD: HazardTable | None = None
    SLV: HazardTable | None = None
    SLC: HazardTable | None = None

    @model_validator(mode="after")
    def _a_real_place(self) -> Self:
        if self.latitude is None and self.longitude is None and self.province is None:
            return self
        from analysis.actions.site.places import place_at, province_named, refuse_mistakes

        if (self.latitude is None) != (self.longitude is None):
            raise InputError("give both latitude and longitude", "indicare sia latitude sia longitude")
        if self.latitude is not None and self.longitude is not None and not place_at(self.latitude, self.longitude):
            refuse_mistakes(self.latitude, self.longitude)
        if self.province is not None:
            province_named(self.province)
        return self

    def as_choices(self) -> choices.SiteChoices:
        keys = dict(self)
        studies = {LimitState(state): keys.pop(state) for state in ("SLO", "SLD", "SLV", "SLC")}
        hazard = {state: choices.Hazard(**dict(study)) for state, study in studies.items() if study}
        return choices.SiteChoices(**keys, hazard=hazard)


class BuildingTable(Table):
    use_class: choices.UseClass | None = None
    nominal_life: Annotated[Years, between(5, 500)] | None = None
    category: choices.Category | None = None
    finishes: _FloorLoad | None = None
    partitions: _FloorLoad | None = None
    partition_weight: Annotated[LineLoad, between(0, 5, "kN/m")] | None = None
    pattern_loading: bool = True
    all_combinations: bool = False
    envelope: Literal["closed", "open"] | None = None
    internal_pressure: tuple[_Coefficient, _Coefficient] | None = None
    temperature: Annotated[Temperature, between(0, 100, "°C")] | None = None
    behaviour_factor: Annotated[Number, between(1, 6.5)] | None = None
    stiffness_factor: Annotated[Number, between(0.1, 1)] | None = None
    ductility: choices.Ductility | None = None
    structural_type: choices.StructuralType | None = None
    regular_in_plan: bool | None = None
    regular_in_height: bool | None = None
    seismic_method: Literal["modal", "static"] = "modal"
    vertical_seismic: bool | None = None
    infill: choices.Infill | None = None

    @model_validator(mode="after")
    def _possible_factor(self) -> Self:
        if self.ductility == "non-dissipative" and (self.behaviour_factor or 1) > 1.5:
            raise InputError(
                'a non-dissipative behaviour_factor is 1.5 at most [7.3.2]: lower it, or set ductility = "B"',
                'un behaviour_factor non dissipativo non supera 1.5 [7.3.2]: ridurlo, o porre ductility = "B"',
            )
        return self


class CombinationTable(Table):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    state: LimitState = LimitState.ULS
    factors: dict[str, Annotated[Number, between(-100, 100)]]


class ActionTables(Table):
    """Each field is a table of the job file."""

    site: SiteTable = SiteTable()
    building: BuildingTable = BuildingTable()
    loads: tuple[LoadTable, ...] = ()
    combinations: tuple[CombinationTable, ...] = ()

    _consistent_loads = field_validator("loads")(same_name_same_action)


class ActionKeys(Table):
    """Each field is a key of [[elements]]."""

    category: choices.Category | None = None
    imposed: _FloorLoad | None = None
    finishes: _FloorLoad | None = None
    partitions: _FloorLoad | None = None
