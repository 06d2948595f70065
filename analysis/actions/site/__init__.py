"""The site's hazard and climate, from its coordinates and from what the job says in their place."""

from dataclasses import dataclass, replace

from analysis.actions.choices import BuildingChoices, SiteChoices
from analysis.actions.site import climate, defaults
from analysis.actions.site.climate import Snow, Wind
from analysis.actions.site.hazard import STATES, Seismicity, rock_hazard
from analysis.actions.site.places import Place, place_at, province_named, refuse_mistakes
from analysis.model.building import Building
from analysis.model.notes import Assumption, InputError

_SAME_SITE = 0.02
"""In degrees."""


@dataclass(frozen=True, eq=False)
class Site:
    """What is None is not applied, and a decisive assumption says so."""

    place: Place | None
    altitude: float
    seismicity: Seismicity | None
    snow: Snow | None
    wind: Wind | None
    assumptions: tuple[Assumption, ...]

    @property
    def air_temperatures(self) -> tuple[float, float] | None:
        return climate.air_temperatures(self.place.province.temperature_zone, self.altitude) if self.place else None


def find_site(chosen: SiteChoices, use: BuildingChoices | None = None, building: Building | None = None) -> Site:
    use, place = use or BuildingChoices(), _place(chosen, building)
    altitude = chosen.altitude if chosen.altitude is not None else _model_altitude(place, building)
    seismicity = _seismicity(place, chosen, use)
    snow, wind = _snow(place, chosen, altitude or 0.0), _wind(place, chosen, altitude or 0.0)
    by_altitude = (snow and chosen.snow_load is None) or (wind and chosen.wind_speed is None)
    notes = [
        not (seismicity and snow and wind) and defaults.missing(chosen, building, seismicity, snow, wind),
        place and chosen.latitude is None and defaults.from_model(place),
        by_altitude and altitude is None and defaults.SEA_LEVEL,
        by_altitude and (altitude or 0) > climate.HIGHEST_ALTITUDE and defaults.TOO_HIGH,
        seismicity and seismicity.rock is None and len(chosen.hazard) < len(STATES) and defaults.partial_study(chosen),
        seismicity and chosen.soil is None and defaults.SOIL,
        seismicity and chosen.topography is None and defaults.TOPOGRAPHY,
        seismicity and use.use_class is None and defaults.USE_CLASS,
        seismicity and use.nominal_life is None and defaults.NOMINAL_LIFE,
        wind and chosen.exposure_category is None and defaults.exposure(wind.category),
    ]
    listed = tuple(note for note in notes if isinstance(note, Assumption))
    return Site(place, altitude or 0.0, seismicity, snow, wind, listed)


def _place(chosen: SiteChoices, building: Building | None) -> Place | None:
    """The job's coordinates are refused if they cannot be meant. Those of a model are often an exporter's default."""
    place, province = None, chosen.province and province_named(chosen.province)
    if chosen.latitude is not None and chosen.longitude is not None:
        if (place := place_at(chosen.latitude, chosen.longitude)) is None:
            refuse_mistakes(chosen.latitude, chosen.longitude)
    elif building and building.latitude is not None and building.longitude is not None:
        place = place_at(building.latitude, building.longitude)
    return replace(place, province=province) if place and province else place


def _model_altitude(place: Place | None, building: Building | None) -> float | None:
    """Exporters write zero when nobody gave one."""
    if place is None or building is None or building.latitude is None or building.longitude is None:
        return None
    apart = max(abs(place.latitude - building.latitude), abs(place.longitude - building.longitude))
    return building.altitude if apart < _SAME_SITE and 0 < (building.altitude or 0) < 4810 else None


def _seismicity(place: Place | None, chosen: SiteChoices, use: BuildingChoices) -> Seismicity | None:
    rock = rock_hazard(place, chosen.interpolation) if place else None
    if rock is None and not chosen.hazard:
        if place is None:
            return None
        raise InputError(
            f"This island of the province of {place.province.name} is outside the hazard grid: give ag, F0 and "
            "Tc_star under [site.SLV] and [site.SLD] of a job file, from Allegato B, Tab. 2 of D.M. 14/01/2008.",
            f"Quest'isola della provincia di {place.province.name} è fuori dal reticolo: indicare ag, F0 e Tc_star "
            "sotto [site.SLV] e [site.SLD] di un file di lavoro, dalla Tab. 2 dell'Allegato B al D.M. 14/01/2008.",
        )
    soil, topography = chosen.soil or "C", chosen.topography or "T1"
    return Seismicity(rock, chosen.hazard, soil, topography, use.use_class or "II", use.nominal_life or 50)


def _snow(place: Place | None, chosen: SiteChoices, altitude: float) -> Snow | None:
    zone = chosen.snow_zone or (place.province.snow_zone if place else None)
    load = climate.ground_snow_load(zone, altitude) if zone and chosen.snow_load is None else chosen.snow_load
    return None if load is None else Snow(zone, load, chosen.snow_exposure or 1.0, altitude)


def _wind(place: Place | None, chosen: SiteChoices, altitude: float) -> Wind | None:
    zone = chosen.wind_zone or (place.wind_zone if place else None)
    speed = climate.base_wind_speed(zone, altitude) if zone and chosen.wind_speed is None else chosen.wind_speed
    # In doubt the ground is open country (§3.3.7), and Fig. 3.3.2 gives it these categories at worst.
    return None if speed is None else Wind(zone, speed, chosen.exposure_category or ("I" if zone in (6, 9) else "II"))
