"""An entry of [[loads]]."""

import re
from typing import Annotated, Any, Self, get_args

from pydantic import BeforeValidator, StringConstraints, TypeAdapter, ValidationError, model_validator

from analysis.actions import choices
from analysis.model.notes import InputError
from portante.job.quantities import Force, Length, LineLoad, Moment, Number, Pressure, Temperature, between
from portante.job.table import Selector, Table

_Coordinate = Annotated[Length, between(-1e8, 1e8, "m")]
_Point = tuple[_Coordinate, _Coordinate, _Coordinate]
_Pressure = Annotated[Pressure, between(-1e5, 1e5, "kPa")]
_Line = Annotated[LineLoad, between(-1e5, 1e5, "kN/m")]
_Moment = Annotated[Moment, between(-1e7, 1e7, "kNm")]
_Degrees = Annotated[Temperature, between(-200, 200, "°C")]
_Psi = Annotated[Number, between(0, 1)]

# What each size of load may be given with.
_FORCE_KEYS = {
    "pressure": {"pressure_end", "projected", "area", "start", "end", "direction"},
    "line": {"line_end", "start", "end", "direction"},
    "force": {"at", "moment", "area", "direction"},
    "moment": {"at"},
}
_KEYS: dict[str, dict[str, set[str]]] = {
    "temperature": {"temperature": {"gradient"}, "gradient": set()},
    "shrinkage": {"humidity": set()},
    "settlement": {"settlement": {"area", "direction"}},
}
_COMMON = {"name", "kind", "select", "category", "psi", "group"}
_NEEDS = {"pressure_end": "start", "line_end": "start", "start": "end", "end": "start", "moment": "at"}


def _direction(value: Any) -> Any:
    if value in get_args(choices.Direction):
        return value
    try:
        vector = TypeAdapter(tuple[Number, Number, Number]).validate_python(value)
    except ValidationError:
        vector = (0, 0, 0)
    if not any(vector):
        words = ", ".join(f'"{word}"' for word in get_args(choices.Direction))
        raise InputError(f"write one of {words}, or [x, y, z]", f"scrivere uno tra {words}, oppure [x, y, z]")
    return vector


class LoadTable(Table):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
    kind: choices.LoadKind
    select: Selector | None = None
    category: choices.Category | None = None
    psi: tuple[_Psi, _Psi, _Psi] | None = None
    group: str | None = None
    direction: Annotated[choices.Direction | tuple[float, float, float], BeforeValidator(_direction)] = "down"
    pressure: _Pressure | None = None
    pressure_end: _Pressure | None = None
    projected: bool = False
    area: tuple[tuple[_Coordinate, _Coordinate], ...] | None = None
    line: _Line | None = None
    line_end: _Line | None = None
    start: _Point | None = None
    end: _Point | None = None
    force: Annotated[Force, between(-1e7, 1e7, "kN")] | None = None
    moment: tuple[_Moment, _Moment, _Moment] | None = None
    at: _Point | None = None
    temperature: _Degrees | None = None
    gradient: _Degrees | None = None
    humidity: Annotated[Number, between(0.2, 100)] | None = None
    settlement: Annotated[Length, between(-0.5, 0.5, "m")] | None = None

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        given = {key for key in self.model_fields_set if getattr(self, key) is not None} - _COMMON
        sizes = _KEYS.get(self.kind, _FORCE_KEYS)
        size = next((key for key in sizes if key in given), None)
        if size is None:
            raise InputError(
                f'a load of kind "{self.kind}" needs one of {", ".join(sizes)}',
                f'un carico di tipo "{self.kind}" richiede uno tra {", ".join(sizes)}',
            )
        for key in sorted(given - sizes[size] - {size}):
            raise InputError(
                f'"{key}" does not go with "{size}": remove it, or give it an entry of its own',
                f'"{key}" non si accompagna a "{size}": toglierlo, o dargli una voce a parte',
            )
        for key, needed in _NEEDS.items():
            if key in given and needed not in given:
                raise InputError(f'"{key}" needs "{needed}": add it', f'"{key}" richiede "{needed}": aggiungerlo')
        return self

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        is_placed = self.select or self.at or (self.line is not None and self.start)
        if not is_placed and self.kind not in ("temperature", "shrinkage"):
            raise InputError('say what it loads: add select = "IfcSlab"', 'indicare cosa carica: select = "IfcSlab"')
        if self.start and self.start == self.end:
            raise InputError("start and end are the same point: move one", "start ed end coincidono: spostarne uno")
        if self.area is not None and len(set(self.area)) < 3:
            raise InputError("area needs three corners or more", "area richiede almeno tre vertici")
        if self.name == "G1":
            raise InputError('"G1" is the self-weight: choose another name', '"G1" è il peso proprio: cambiare nome')
        if re.fullmatch(r"E( torsion)? [xyz]", self.name):
            raise InputError(f'"{self.name}" is the earthquake: rename it', f'"{self.name}" è il sisma: cambiare nome')
        return self

    def as_choices(self) -> choices.Load:
        # "80 %" arrives as a fraction.
        humidity = self.humidity * 100 if self.humidity is not None and self.humidity <= 1 else self.humidity
        return choices.Load(**{**dict(self), "humidity": humidity})


def same_name_same_action(loads: tuple[LoadTable, ...]) -> tuple[LoadTable, ...]:
    first: dict[str, LoadTable] = {}
    for load in loads:
        for key in ("kind", "category", "psi", "group"):
            if getattr(load, key) not in (None, getattr(first.setdefault(load.name, load), key)):
                raise InputError(
                    f'the loads named "{load.name}" are one load case, but differ in {key}: rename one',
                    f'i carichi di nome "{load.name}" sono un solo caso, ma differiscono per {key}: rinominarne uno',
                )
    return loads
