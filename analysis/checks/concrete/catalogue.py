"""Records of checks, from the catalogue of their titles and clauses."""

import tomllib
from collections.abc import Mapping
from importlib.resources import files

from analysis.model.arrays import MM, MPA, Point
from analysis.model.notes import Text
from analysis.model.verdicts import Check

_TABLES = tomllib.loads(files(__package__).joinpath("catalogue.toml").read_text(encoding="utf-8"))
CHECKS: dict[str, list[str]] = _TABLES["checks"]
RULES: dict[str, list[str]] = _TABLES["rules"]
_SIZES = {"MPa": MPA, "mm": MM, "mm²": MM**2, "mm²/m": MM**2}
_ROUND_OFF = 1e-6

Inputs = Mapping[str, tuple[float, str]]


def record(
    name: str,
    demand: float,
    capacity: float,
    combination: str = "",
    location: Point | None = None,
    inputs: Inputs | None = None,
    unit: str | None = None,
) -> Check:
    """All values are given in m, kN and kPa, and are converted to the units that they name."""
    en, it, clause, usual_unit, formula = CHECKS.get(name) or RULES[name]
    unit = usual_unit if unit is None else unit
    shown = {symbol: (float(value) / _SIZES.get(own, 1), own) for symbol, (value, own) in (inputs or {}).items()}
    size = _SIZES.get(unit, 1)
    demand, capacity = float(demand) / size, float(capacity) / size
    return Check(name, Text(en, it), clause, combination, demand, capacity, unit, location, shown, formula)


def broken(
    name: str, demand: float, capacity: float, location: Point | None = None, unit: str | None = None
) -> list[Check]:
    """The record of a rule, if it is not met."""
    return [] if demand <= capacity * (1 + _ROUND_OFF) else [record(name, demand, capacity, "", location, unit=unit)]


def bending_record(
    name: str,
    used: float,
    forces: tuple[float, float],
    depth: float,
    combination: str,
    location: Point,
    inputs: Inputs,
    per: str = "",
) -> Check:
    """It shows the moment, or the axial force where there is next to no moment."""
    axial, moment = forces
    used = max(float(used), 1e-12)
    demand, unit = (abs(moment), "kNm") if abs(moment) > 0.02 * depth * abs(axial) else (abs(axial), "kN")
    shown = {"N_Ed": (axial, f"kN{per}"), "M_Ed": (moment, f"kNm{per}"), "N_Rd": (axial / used, f"kN{per}"), **inputs}
    return record(name, demand, demand / used, combination, location, shown, unit + per)
