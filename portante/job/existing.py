"""The tables and keys that describe an existing building and its repairs."""

from dataclasses import fields, replace
from pathlib import PureWindowsPath
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from analysis.model import repairs
from analysis.model.building import Building
from analysis.model.existing import Method
from analysis.model.masonry import Knowledge, MasonryChoices
from analysis.model.notes import InputError
from analysis.model.verdicts import BarGroup
from portante.job.concrete import Bars
from portante.job.masonry import MasonryTable
from portante.job.quantities import Length, Number, Pressure, between
from portante.job.table import Selector, Table

_Coordinate = Annotated[Length, between(-1e8, 1e8, "m")]
_ONLY_2018 = {"knowledge", "required_index"}
_SHARED = {"method", "as_built", "crushing", "steel_stress", "struts", "contact_stress"}
_THINNEST_JACKET, _THINNEST_STRUT = 0.06, 0.12
_GREATEST_ALLOWABLE = 260_000
"""In kPa: a higher stress in the bars is a yield strength."""
_REPAIR_KEYS: dict[str, set[str]] = {
    "ties": {"diameter", "spacing", "plate", "plate_thickness", "yield_strength"},
    "jacket": {"weight", "thickness", "bars"},
    "stiffened-floor": {"weight", "thickness"},
    "closed-opening": {"at"},
    "infill": {"thickness", "masonry"},
}


def _beside_the_job(name: str) -> str:
    path = PureWindowsPath(name)
    if not name.strip() or "\0" in name or path.anchor or ".." in path.parts:
        raise InputError(
            "name a file in the job file's folder, or in a folder within it",
            "indicare un file nella cartella del file di lavoro, o in una sua sottocartella",
        )
    return path.as_posix()


class ExistingTable(Table):
    method: Method = "ntc-2018"
    as_built: tuple[Annotated[str, AfterValidator(_beside_the_job)], ...] = ()
    crushing: bool = False
    knowledge: Knowledge | None = None
    required_index: Annotated[Number, between(0.1, 2)] | None = None
    reference_coefficient: Annotated[Number, between(0.01, 0.2)] | None = None
    amplification: Annotated[Number, between(1, 3)] | None = None
    importance: Annotated[Number, between(1, 1.4)] = 1.0
    structure_factor: Annotated[Number, between(1, 4)] | None = None
    floors: Literal["rigid", "flexible"] | None = None
    shear_rule: repairs.ShearRule = "por"
    bending_rule: repairs.BendingRule = "1981"
    pier_ductility: Annotated[Number, between(1, 2)] = 1.5
    soil_pressure: Annotated[Pressure, between(20, 10_000, "kPa")] | None = None
    footing_width: Annotated[Length, between(0.2, 5, "m")] | None = None
    directions: tuple[repairs.Direction, ...] = ("x", "y")
    criterion: Literal["allowable-stresses", "limit-states"] = "allowable-stresses"
    steel_stress: Annotated[Pressure, between(80_000, 600_000, "kPa")] | None = None
    columns: Literal["continuous", "pinned"] = "continuous"
    gravity: Literal["frame", "tributary"] = "frame"
    struts: bool | None = None
    contact_stress: Annotated[Pressure, between(0, 2000, "kPa")] | None = None

    @model_validator(mode="after")
    def _of_its_method(self) -> Self:
        for key in sorted(self.model_fields_set - _SHARED):
            if (key in _ONLY_2018) != (self.method == "ntc-2018"):
                raise InputError(
                    f'"{key}" is not used by the method "{self.method}": remove it, or change method',
                    f'"{key}" non è usato dal metodo "{self.method}": toglierlo, o cambiare method',
                )
        is_allowable = self.method != "ntc-2018" and self.criterion == "allowable-stresses"
        if is_allowable and (self.steel_stress or 0.0) > _GREATEST_ALLOWABLE:
            raise InputError(
                "steel_stress is an allowable stress here, at most 260 MPa: lower it, or set criterion = "
                '"limit-states"',
                "steel_stress è qui una tensione ammissibile, al più 260 MPa: ridurla, o porre criterion = "
                '"limit-states"',
            )
        if not self.directions:
            raise InputError('directions needs "x", "y" or both', 'directions richiede "x", "y" o entrambe')
        return self

    def options(self) -> repairs.Options:
        options = repairs.Options(**{item.name: getattr(self, item.name) for item in fields(repairs.Options)})
        struts = self.method != "ntc-2018" if self.struts is None else self.struts
        return replace(options, directions=tuple(sorted(set(self.directions))), struts=struts)


class RepairTable(Table):
    kind: repairs.RepairKind
    select: Selector
    in_place: bool = False
    diameter: Annotated[Length, between(0.008, 0.06, "m")] | None = None
    spacing: Annotated[Length, between(0.5, 8, "m")] | None = None
    plate: Annotated[Length, between(0.1, 1, "m")] | None = None
    plate_thickness: Annotated[Length, between(0.005, 0.08, "m")] | None = None
    yield_strength: Annotated[Pressure, between(100_000, 1_000_000, "kPa")] | None = None
    thickness: Annotated[Length, between(0.02, 0.6, "m")] | None = None
    weight: Annotated[Pressure, between(0, 10, "kPa")] | None = None
    at: tuple[_Coordinate, _Coordinate, _Coordinate] | None = None
    masonry: MasonryTable | None = None
    bars: Bars | None = None

    @model_validator(mode="after")
    def _of_its_kind(self) -> Self:
        for key in sorted(self.model_fields_set - {"kind", "select", "in_place"} - _REPAIR_KEYS.get(self.kind, set())):
            raise InputError(
                f'"{key}" does not go with a repair of kind "{self.kind}": remove it',
                f'"{key}" non si accompagna a un intervento di tipo "{self.kind}": toglierlo',
            )
        if self.kind == "infill" and (self.thickness or 0.0) < _THINNEST_STRUT - 1e-6:
            raise InputError(
                "new infill needs its thickness, which is at least 120 mm for a strut",
                "una nuova tamponatura richiede thickness, di almeno 120 mm per fare da puntone",
            )
        if self.bars and self.weight is not None:
            raise InputError(
                "a jacket on concrete columns has the weight of its thickness: remove weight",
                "una camicia su pilastri in c.a. ha il peso del suo spessore: togliere weight",
            )
        if self.kind == "jacket" and (self.bars or self.thickness) and not self._is_jacket_of_concrete():
            raise InputError(
                "a jacket on concrete columns needs a thickness of at least 60 mm, and bars with links, such as "
                '"8Ø16; links Ø8/100"; one on masonry takes neither',
                "una camicia su pilastri in c.a. richiede thickness di almeno 60 mm, e bars con le staffe, come "
                "\"8Ø16; links Ø8/100\"; un intonaco armato su muratura non usa né l'uno né l'altro",
            )
        if self.kind == "ties" and self.in_place and _REPAIR_KEYS["ties"] - self.model_fields_set:
            raise InputError(
                "ties that are in place cannot be sized: give diameter, spacing, plate, plate_thickness and "
                "yield_strength",
                "le catene esistenti non si dimensionano: indicare diameter, spacing, plate, plate_thickness e "
                "yield_strength",
            )
        return self

    def _is_jacket_of_concrete(self) -> bool:
        groups = self._bar_groups()
        has_bars = any(one.count and not (one.spacing or one.zone) and one.position != "diagonal" for one in groups)
        has_links = any(one.position in ("links", "hoops") for one in groups)
        return has_bars and has_links and (self.thickness or 0.0) >= _THINNEST_JACKET

    def _bar_groups(self) -> tuple[BarGroup, ...]:
        from analysis.checks.concrete import notation

        return notation.read(self.bars) if self.bars else ()

    def on(self, building: Building, masonry: MasonryChoices) -> repairs.Repair:
        sizes = _REPAIR_KEYS.get(self.kind, set()) - {"at", "masonry", "bars"}
        x, y, z = (given - origin for given, origin in zip(self.at or building.origin, building.origin, strict=True))
        return repairs.Repair(
            self.kind,
            building.selections[self.select],
            at=(x, y, z) if self.at else None,
            masonry=self.masonry.over(masonry) if self.masonry else masonry,
            bars=self._bar_groups(),
            in_place=self.in_place,
            **{key: getattr(self, key) for key in sizes if getattr(self, key) is not None},
        )


class ExistingTables(Table):
    """Each field is a table of the job file."""

    existing: ExistingTable | None = None
    repairs: tuple[RepairTable, ...] = ()

    @model_validator(mode="after")
    def _repairs_what_exists(self) -> Self:
        if self.repairs and self.existing is None:
            raise InputError(
                "[[repairs]] are for an existing building: add the table [existing]",
                "i [[repairs]] riguardano un edificio esistente: aggiungere la tabella [existing]",
            )
        return self


class ExistingKeys(Table):
    """Each field is a key of [[elements]]."""

    connected: bool | None = None
    thrust: bool | None = None
    opening_frame: repairs.OpeningFrame | None = None
