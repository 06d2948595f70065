"""The tables and keys that describe masonry."""

from dataclasses import replace
from typing import Annotated

from analysis.model.masonry import Feature, MasonryChoices, MasonryType
from portante.job.quantities import ForcePerVolume, Length, Number, Pressure, between
from portante.job.table import Table

_Modulus = Annotated[Pressure, between(1e4, 3e7, "kPa")]


class MasonryTable(Table):
    type: MasonryType | None = None
    strength: Annotated[Pressure, between(200, 30_000, "kPa")] | None = None
    shear_strength: Annotated[Pressure, between(5, 1000, "kPa")] | None = None
    unit_strength: Annotated[Pressure, between(1000, 200_000, "kPa")] | None = None
    elastic_modulus: _Modulus | None = None
    shear_modulus: _Modulus | None = None
    unit_weight: Annotated[ForcePerVolume, between(3, 30, "kN/m3")] | None = None
    partial_factor: Annotated[Number, between(2, 5)] | None = None
    bearing_depth: Annotated[Length, between(0.03, 2, "m")] | None = None
    features: tuple[Feature, ...] = ()

    def over(self, defaults: MasonryChoices) -> MasonryChoices:
        """Another type is another masonry: it keeps none of the figures of the default one."""
        given = {key: getattr(self, key) for key in self.model_fields_set}
        if self.type and defaults.type not in (None, self.type):
            defaults = MasonryChoices(partial_factor=defaults.partial_factor, bearing_depth=defaults.bearing_depth)
        return replace(defaults, **given)


class MasonryTables(Table):
    """Each field is a table of the job file."""

    masonry: MasonryTable = MasonryTable()


class MasonryKeys(Table):
    """Each field is a key of [[elements]]."""

    masonry: MasonryTable | None = None
