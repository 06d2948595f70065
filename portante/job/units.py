"""Quantities as people type them: "190 daN/m²", "1,6 daN/cm3", "30 cm"."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.model.arrays import GRAVITY
from analysis.model.notes import InputError, Text

_LENGTHS = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001}
# Engineers write kg and t for the weight of that mass.
_WEIGHTS = {"kg": GRAVITY / 1e3, "kgf": GRAVITY / 1e3, "t": GRAVITY, "tf": GRAVITY}
_FORCES = {"kN": 1.0, "daN": 0.01, "N": 0.001, "MN": 1e3, **_WEIGHTS}
_NUMBER = re.compile(r"([+-]?(?:\d[\d.,' ]*|[.,]\d+))(e[+-]?\d+)?\s*(.*)", re.IGNORECASE | re.DOTALL)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:{0}\d{{3}})+"


@dataclass(frozen=True)
class Dimension:
    name: Text
    units: Mapping[str, float]
    """The size of each unit in the first one, which is the unit of a bare number."""
    reaches_thousands: bool = True
    """Whether 1,250 could be meant as more than a thousand."""

    @property
    def base(self) -> str:
        return next(iter(self.units))


def _force_over_length(power: int) -> dict[str, float]:
    exponent = "" if power == 1 else str(power)
    return {f"{force}/{per}{exponent}": f / s**power for per, s in _LENGTHS.items() for force, f in _FORCES.items()}


NUMBER = Dimension(Text("a number", "un numero"), {"": 1.0, "%": 0.01, "‰": 0.001}, reaches_thousands=False)
LENGTH = Dimension(Text("a length", "una lunghezza"), _LENGTHS)
FORCE = Dimension(Text("a force", "una forza"), _FORCES)
LINE_LOAD = Dimension(Text("a force per length", "una forza per unità di lunghezza"), _force_over_length(1))
PRESSURE = Dimension(
    Text("a pressure", "una pressione"),
    {"kPa": 1.0, "daN/m2": 0.01, "MPa": 1e3, "Pa": 1e-3, "GPa": 1e6, "bar": 100.0, **_force_over_length(2)},
)
FORCE_PER_VOLUME = Dimension(
    Text("a force per volume", "una forza per unità di volume"),
    {"kN/m3": 1.0, "daN/cm3": 1e4, "MPa/m": 1e3, "kPa/m": 1.0, **_force_over_length(3)},
)
MOMENT = Dimension(
    Text("a moment", "un momento"),
    {force + arm: f * s for arm, s in _LENGTHS.items() for force, f in _FORCES.items()},
)
DEGREES = Dimension(
    Text("an angle", "un angolo"),
    {"°": 1.0, "deg": 1.0, "rad": 180 / math.pi, "gradi": 1.0, "degrees": 1.0},
    reaches_thousands=False,
)
TEMPERATURE = Dimension(
    Text("a temperature", "una temperatura"), {"°C": 1.0, "K": 1.0, "C": 1.0, "°": 1.0}, reaches_thousands=False
)
SECONDS = Dimension(Text("a time", "un tempo"), {"s": 1.0, "ms": 1e-3, "sec": 1.0}, reaches_thousands=False)
YEARS = Dimension(Text("a number of years", "un numero di anni"), {"years": 1.0, "y": 1.0, "anni": 1.0})
SPEED = Dimension(Text("a speed", "una velocità"), {"m/s": 1.0, "km/h": 1 / 3.6}, reaches_thousands=False)


def parse_quantity(value: object, dimension: Dimension, bare: str | None = None) -> float:
    """The value in the dimension's base unit. `bare` is the unit of a number that names none, if not the base."""
    bare_size = dimension.units[dimension.base if bare is None else bare]
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return _scaled(value, bare_size)
    match = _NUMBER.fullmatch(_plain(value)) if isinstance(value, str) else None
    if match is None:
        raise _not_a(dimension, value)
    digits, exponent, unit = match.groups(default="")
    size = _unit_size(unit, dimension, value) if unit else bare_size
    _refuse_ambiguous(digits.strip(), dimension, small_unit=size < bare_size)
    try:
        number = _scaled(float(_with_decimal_point(digits.strip()) + exponent), size)
    except ValueError:
        raise _not_a(dimension, value) from None
    if not math.isfinite(number):
        raise _not_a(dimension, value)
    return number


def _scaled(number: float, size: float) -> float:
    """Without the last bits of noise, so that "35 cm" is the same as 0.35."""
    return float(number) if size == 1 else float(f"{number * size:.14g}")


def _plain(text: str) -> str:
    text = text.replace("º", "°").replace("−", "-").replace("–", "-").replace("’", "'")
    return unicodedata.normalize("NFKC", text).strip()


def _spelling(unit: str) -> str:
    unit = re.sub(r"[\s^*·.]", "", unit).casefold()
    return unit.replace("mq", "m2").replace("mc", "m3").replace("/ml", "/m")


def _unit_size(unit: str, dimension: Dimension, value: object) -> float:
    for name, size in dimension.units.items():
        if _spelling(name) == _spelling(unit):
            return size
    raise _not_a(dimension, value)


def _refuse_ambiguous(digits: str, dimension: Dimension, small_unit: bool) -> None:
    """1,250 is read a thousand times apart in Italian and in English; so is 1.250 of a unit as small as the daN."""
    marks = ",." if small_unit else ","
    if dimension.reaches_thousands and re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}[{marks}]\d{{3}}", digits):
        whole = re.sub("[.,]", "", digits)
        decimal = digits.replace(",", ".")
        decimal = f"{float(decimal):g}" if decimal.endswith("0") else decimal + "0"
        raise InputError(
            f"{digits} can be read in two ways: write {decimal} or {whole}",
            f"{digits} si può leggere in due modi: scrivere {decimal} oppure {whole}",
        )


def _with_decimal_point(digits: str) -> str:
    for mark in " '.,":
        match = re.fullmatch(f"({_GROUPED.format(re.escape(mark))})([.,]\\d+)?", digits)
        if match and not (match[2] or "").startswith(mark) and (mark in " '" or match[2] or digits.count(mark) > 1):
            return match[1].replace(mark, "") + (match[2] or "").replace(",", ".")
    return digits.replace(",", ".")


def _not_a(dimension: Dimension, value: object) -> InputError:
    units = ", ".join(list(dimension.units)[:4])
    en, it = (f" (units: {units} ...)", f" (unità: {units} ...)") if dimension.base else ("", "")
    return InputError(f'"{value}" is not {dimension.name.en}{en}', f'"{value}" non è {dimension.name.it}{it}')
