"""Snow on the ground (§3.4.2), the wind's reference pressure (§3.3) and the air's temperature (§3.5.2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.actions.tables import NTC, Psi, psi
from analysis.model.arrays import Floats
from analysis.model.combinations import Duration

HIGHEST_ALTITUDE = 1500.0
"""Above it the formulas give only a least value, and local data must be sought."""
_LOWLAND = 200.0
_MOUNTAIN = 1000.0
_AIR_DENSITY = 1.25e-3


@dataclass(frozen=True)
class Snow:
    zone: str | None
    ground_load: float
    """qsk."""
    exposure: float
    """CE."""
    altitude: float

    @property
    def duration(self) -> Duration:
        """§4.4.4."""
        return Duration.MEDIUM if self.altitude >= _MOUNTAIN else Duration.SHORT

    @property
    def psi(self) -> Psi:
        return psi("snow_above_1000_m" if self.altitude > _MOUNTAIN else "snow")

    def on_roof(self, slopes: ArrayLike) -> Floats:
        """qs [3.4.1] per area in plan, from slopes in degrees."""
        shape = NTC["snow_shape"]
        return self.ground_load * self.exposure * np.interp(np.asarray(slopes), shape["slope"], shape["mu"])


@dataclass(frozen=True)
class Wind:
    zone: int | None
    speed: float
    """vr, for a return period of 50 years."""
    category: str

    @property
    def reference_pressure(self) -> float:
        """qr [3.3.6]."""
        return _AIR_DENSITY * self.speed**2 / 2

    def exposure(self, heights: ArrayLike) -> Floats:
        """ce [3.3.7], on level ground."""
        kr, z0, lowest = NTC["wind_exposure"][self.category]
        logarithm = np.log(np.maximum(heights, lowest) / z0)
        return kr**2 * logarithm * (7 + logarithm)

    def peak_pressure(self, heights: ArrayLike) -> Floats:
        return self.reference_pressure * self.exposure(heights)


def ground_snow_load(zone: str, altitude: float) -> float:
    """[3.4.2] to [3.4.5]."""
    row = NTC["snow_zone"][zone]
    return row["low"] if altitude <= _LOWLAND else row["a"] * (1 + (min(altitude, HIGHEST_ALTITUDE) / row["b"]) ** 2)


def base_wind_speed(zone: int, altitude: float) -> float:
    """vb [3.3.1]."""
    at_sea_level, a0, ks = NTC["wind_zone"][str(zone)]
    return at_sea_level * (1 + ks * max(min(altitude, HIGHEST_ALTITUDE) / a0 - 1, 0))


def air_temperatures(zone: str, altitude: float) -> tuple[float, float]:
    """Tmin and Tmax, [3.5.1] to [3.5.8]."""
    row = NTC["air_temperature"][zone]
    low, high = (at_sea_level + change * altitude / 1000 for at_sea_level, change in (row["min"], row["max"]))
    return low, high
