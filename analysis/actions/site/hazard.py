"""Seismic hazard on rock, from the national grid or from a site study, and its spectra (§3.2)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.actions.choices import Hazard, Interpolation, Soil, Topography, UseClass
from analysis.actions.site.places import Place
from analysis.actions.tables import NTC, arrays
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.spectrum import Spectrum

STATES = (LimitState.SLO, LimitState.SLD, LimitState.SLV, LimitState.SLC)
RETURN_PERIODS = np.array([30, 50, 72, 101, 140, 201, 475, 975, 2475])
_ROW = 222
"""Node i makes a cell with i + 1, to the east, and with i + 222 and i + 223, to the south."""
_SCALES = np.array([1e5, 1e4, 1e5])[:, None]
_KM_PER_DEGREE = 111.2
_OFF_GRID = 6.0
"""In km, a little more than a cell."""
_LEAST_REFERENCE_PERIOD = 35
_GROWTH = 0.41
"""ag goes as about this power of the return period, which carries a site study to the periods that it leaves out."""


@dataclass(frozen=True, eq=False)
class Seismicity:
    rock: Floats | None
    """(3, return periods): ag, F0 and Tc*."""
    study: Mapping[LimitState, Hazard]
    soil: Soil
    topography: Topography
    use_class: UseClass
    nominal_life: float

    @property
    def reference_period(self) -> float:
        """VR [2.4.1]."""
        return max(self.nominal_life * NTC["use_coefficient"][self.use_class], _LEAST_REFERENCE_PERIOD)

    def return_period(self, state: LimitState) -> float:
        """[3.2.0], within the range of the grid."""
        return float(np.clip(-self.reference_period / np.log(1 - NTC["exceedance"][state]), *RETURN_PERIODS[[0, -1]]))

    @property
    def spectra(self) -> dict[LimitState, Spectrum]:
        return {
            state: self._spectrum(period, self.study.get(state) or self._hazard(period))
            for state, period in zip(STATES, map(self.return_period, STATES), strict=True)
        }

    def at(self, return_period: float) -> Spectrum:
        return self._spectrum(return_period, self._hazard(return_period))

    def _hazard(self, period: float) -> Hazard:
        """A study scales the grid by the ratio that it has to it at the nearest limit states."""
        studied = [state for state in STATES if state in self.study]
        if not studied:
            return Hazard(*map(float, self._on_grid(period)))
        periods = np.array([self.return_period(state) for state in studied])
        given = np.array([(one.ag, one.F0, one.Tc_star) for one in map(self.study.__getitem__, studied)])
        ratios = given / [self._on_grid(one) for one in periods]
        ag, F0, Tc_star = self._on_grid(period) * _log_log(period, periods, ratios.T)
        nearest = self.study[studied[np.abs(np.log(periods / period)).argmin()]]
        return Hazard(float(ag), float(F0), float(Tc_star), nearest.Ss, nearest.Cc)

    def _on_grid(self, period: float) -> Floats:
        if self.rock is None:
            return np.array([period**_GROWTH, 1, 1])
        values = _log_log(period, RETURN_PERIODS, self.rock)
        if period < RETURN_PERIODS[0]:
            slope = np.log(self.rock[0, 1] / self.rock[0, 0]) / np.log(RETURN_PERIODS[1] / RETURN_PERIODS[0])
            values[0] *= (period / RETURN_PERIODS[0]) ** slope
        return values

    def _spectrum(self, period: float, hazard: Hazard) -> Spectrum:
        soil = NTC["soil"][self.soil]
        Ss = hazard.Ss or float(np.clip(soil["a"] - soil["b"] * hazard.F0 * hazard.ag, *soil["limits"]))
        TC = (hazard.Cc or soil["c"] * hazard.Tc_star ** soil["d"]) * hazard.Tc_star
        St = NTC["topography"][self.topography]
        return Spectrum(period, hazard.ag, hazard.F0, hazard.Tc_star, Ss, St, TC / 3, TC, 4 * hazard.ag + 1.6)


def rock_hazard(place: Place, interpolation: Interpolation) -> Floats | None:
    """None on the small islands whose values are not here."""
    if place.shares_island_hazard:
        return np.array([NTC["island_hazard"][key] for key in ("ag", "F0", "Tc_star")])
    corners, offsets = cell_around(place)
    distances = np.linalg.norm(offsets, axis=1)
    if place.on_small_island and distances.min() > _OFF_GRID:
        return None
    weights = 1 / np.maximum(distances, 1e-9)
    if interpolation == "bilinear" and len(corners) == 4:
        weights = _bilinear(offsets)
    return arrays("hazard_grid.npz")["values"][:, :, corners] @ (weights / weights.sum()) / _SCALES


def cell_around(place: Place) -> tuple[Ints, Floats]:
    """The corners that the grid has, as indices, and their offsets east and north of the site in km."""
    grid = arrays("hazard_grid.npz")
    north, east = grid["position"] / 1e5 - [[place.latitude], [place.longitude]]
    offsets = _KM_PER_DEGREE * np.column_stack([east * np.cos(np.radians(place.latitude)), north])
    near = np.argsort(np.linalg.norm(offsets, axis=1))[:9]
    row, column = np.divmod(grid["node"][near] - 1, _ROW)
    # The lattice is so nearly straight that a linear fit gives the site's own row and column.
    fit = np.linalg.lstsq(np.column_stack([np.ones(len(near)), offsets[near]]), np.column_stack([row, column]))[0]
    first = np.floor(fit[0]).astype(int) @ [_ROW, 1] + 1
    corners = np.flatnonzero(np.isin(grid["node"], first + np.array([0, 1, _ROW, _ROW + 1])))
    corners = corners if len(corners) else near[:1]
    return corners, offsets[corners]


def _bilinear(offsets: Floats) -> Floats:
    sides = np.array([offsets[[1, 3]] - offsets[[0, 2]], offsets[2:] - offsets[:2]]).mean(axis=1)
    east, south = 0.5 + np.linalg.solve(sides.T, -offsets.mean(axis=0))
    return np.outer([1 - south, south], [1 - east, east]).ravel()


def _log_log(period: float, periods: np.ndarray, rows: Floats) -> Floats:
    return np.exp([np.interp(np.log(period), np.log(periods), np.log(row)) for row in rows])
