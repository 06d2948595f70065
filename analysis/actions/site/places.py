"""Where a pair of coordinates is: in which province, abroad, or in the sea."""

import csv
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

import numpy as np
import shapely

from analysis.actions.tables import DATA, arrays
from analysis.model.notes import InputError

_REACH = 0.01
"""In degrees, about a kilometre: outlines are simplified, and quays lie beyond them."""
_CELLS_PER_DEGREE = 20
_SARDINIAN_DIVIDE = np.array([[38.865, 8.645], [41.213, 9.405]])
"""Capo Teulada and La Maddalena (Tab. 3.3.I)."""
_OPEN_SEA_ZONE = 9


@dataclass(frozen=True)
class Province:
    code: str
    name: str
    snow_zone: str
    wind_zone: str
    temperature_zone: str

    @property
    def is_sardinian(self) -> bool:
        return "|" in self.wind_zone


@dataclass(frozen=True)
class Place:
    province: Province
    latitude: float
    longitude: float
    on_small_island: bool

    @property
    def wind_zone(self) -> int:
        if self.on_small_island:
            return _OPEN_SEA_ZONE
        is_west = self.longitude < np.interp(self.latitude, *_SARDINIAN_DIVIDE.T)
        return int(self.province.wind_zone.split("|")[-1 if is_west else 0])

    @property
    def shares_island_hazard(self) -> bool:
        """Sardinia and the Tuscan, Egadi, Pelagie and Ponza islands and Pantelleria. Ventotene is east of Ponza."""
        code = self.province.code
        is_listed = code in ("LI", "GR", "TP", "AG") or (code == "LT" and self.longitude < 13.2)
        return self.province.is_sardinian or (self.on_small_island and is_listed)


def place_at(latitude: float, longitude: float) -> Place | None:
    """None outside Italy."""
    tree, codes, is_island = _outlines()
    found = tree.query_nearest(shapely.Point(longitude, latitude), max_distance=_REACH)
    if not len(found):
        return None
    return Place(_provinces()[codes[found[0]]], latitude, longitude, bool(is_island[found[0]]))


def refuse_mistakes(latitude: float, longitude: float) -> None:
    """Of coordinates that are not in Italy, only those of foreign land can be meant."""
    where = f"{latitude:g}, {longitude:g}"
    if swapped := place_at(longitude, latitude):
        name, right = swapped.province.name, f"latitude = {longitude:g}, longitude = {latitude:g}"
        raise InputError(
            f"The coordinates {where} are swapped: for the province of {name}, write {right}.",
            f"Le coordinate {where} sono scambiate: per la provincia di {name}, scrivere {right}.",
        )
    bits = arrays("foreign_land.npz")["bits"]
    row = min(int((90 - latitude) * _CELLS_PER_DEGREE), len(bits) - 1)
    if not np.unpackbits(bits[row])[int((longitude + 180) % 360 * _CELLS_PER_DEGREE)]:
        raise InputError(
            f"The site {where} is in the sea: give latitude (north) and longitude (east) in decimal degrees.",
            f"Il sito {where} è in mare: indicare latitude (nord) e longitude (est) in gradi decimali.",
        )


def province_named(words: str) -> Province:
    known = {key.casefold(): one for one in _provinces().values() for key in (one.code, one.name)}
    if (key := words.strip().casefold()) in known:
        return known[key]
    example = next((known[close].name for close in get_close_matches(key, known, n=1)), "Fermo")
    raise InputError(
        f'There is no province "{words}": write its name or its two letters, such as "{example}".',
        f'La provincia "{words}" non esiste: scriverne il nome o la sigla, per esempio "{example}".',
    )


@cache
def _provinces() -> dict[str, Province]:
    rows = csv.DictReader((DATA / "provinces.csv").read_text(encoding="utf-8").splitlines())
    return {row["code"]: Province(**row) for row in rows}


@cache
def _outlines() -> tuple[shapely.STRtree, np.ndarray, np.ndarray]:
    data = arrays("provinces.npz")
    points = np.ascontiguousarray(data["steps"].cumsum(axis=1).T / 1e4)
    polygons = shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, (data["rings"], data["polygons"]))
    return shapely.STRtree(polygons), data["code"], data["is_island"]
