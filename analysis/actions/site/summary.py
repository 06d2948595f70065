"""A site's figures, as tables for people and as data for programs."""

from typing import Any

from analysis.actions.site import Site
from analysis.actions.site.hazard import Seismicity
from analysis.actions.tables import symbols
from analysis.model.analysis import Table
from analysis.model.notes import Text

_Row = tuple[Text, float | str]


def site_tables(site: Site) -> tuple[Table, ...]:
    rows = tuple(_rows(site))
    table = Table("site", Text("Site", "Sito"), (Text("Quantity", "Grandezza"), Text("Value", "Valore")), rows)
    return (*([table] if rows else []), *([_spectra(site.seismicity)] if site.seismicity else []))


def site_data(site: Site) -> dict[str, Any]:
    """Of a site in Italy. The keys are public."""
    place, seismicity, snow, wind = site.place, site.seismicity, site.snow, site.wind
    assert place and seismicity and snow and wind and site.air_temperatures
    return {
        "latitude": place.latitude,
        "longitude": place.longitude,
        "altitude_m": site.altitude,
        "province": {"code": place.province.code, "name": place.province.name},
        "soil": seismicity.soil,
        "topography": seismicity.topography,
        "use_class": seismicity.use_class,
        "reference_period_y": seismicity.reference_period,
        "seismic": {
            str(state): {
                "return_period_y": round(one.return_period),
                "ag_g": round(one.ag, 5),
                "F0": round(one.F0, 4),
                "Tc_star_s": round(one.Tc_star, 4),
                "Ss": round(one.Ss, 4),
                "St": one.St,
                "Cc": round(one.TC / one.Tc_star, 4),
                "TB_s": round(one.TB, 4),
                "TC_s": round(one.TC, 4),
                "TD_s": round(one.TD, 4),
                "Fv": round(one.vertical().Fv or 0.0, 4),
            }
            for state, one in seismicity.spectra.items()
        },
        "snow": {"zone": snow.zone, "qsk_kPa": round(snow.ground_load, 4)},
        "wind": {"zone": wind.zone, "vr_m_s": round(wind.speed, 3), "qr_kPa": round(wind.reference_pressure, 4)},
        "temperature": {
            "zone": place.province.temperature_zone,
            "min_C": round(site.air_temperatures[0], 2),
            "max_C": round(site.air_temperatures[1], 2),
        },
    }


def _rows(site: Site) -> list[_Row]:
    rows: list[_Row] = []
    if place := site.place:
        rows += [
            (Text("Coordinates", "Coordinate"), f"{place.latitude:.4f} N, {place.longitude:.4f} E"),
            (Text("Province", "Provincia"), place.province.name),
            (Text("Altitude [m]", "Altitudine [m]"), site.altitude),
        ]
    if seismicity := site.seismicity:
        rows += [
            (Text("Ground, topography", "Sottosuolo, topografia"), f"{seismicity.soil}, {seismicity.topography}"),
            (Text("Use class", "Classe d'uso"), seismicity.use_class),
            (Text("Nominal life [years]", "Vita nominale [anni]"), seismicity.nominal_life),
            (Text("Reference period VR [years]", "Periodo di riferimento VR [anni]"), seismicity.reference_period),
        ]
    if snow := site.snow:
        rows += [
            (Text("Snow zone", "Zona neve"), snow.zone or "-"),
            (Text("Snow on the ground qsk [kPa]", "Neve al suolo qsk [kPa]"), round(snow.ground_load, 2)),
            (Text("Snow on a flat roof [kPa]", "Neve su copertura piana [kPa]"), round(float(snow.on_roof(0)), 2)),
        ]
    if wind := site.wind:
        rows += [
            (Text("Wind zone", "Zona vento"), str(wind.zone or "-")),
            (Text("Wind speed vr [m/s]", "Velocità del vento vr [m/s]"), round(wind.speed, 1)),
            (Text("Wind pressure qr [kPa]", "Pressione cinetica qr [kPa]"), round(wind.reference_pressure, 3)),
            (Text("Exposure category", "Categoria di esposizione"), wind.category),
        ]
    if place and (air := site.air_temperatures):
        rows += [
            (Text("Temperature zone", "Zona di temperatura"), place.province.temperature_zone),
            (Text("Least air temperature [°C]", "Temperatura minima dell'aria [°C]"), round(air[0], 2)),
            (Text("Greatest air temperature [°C]", "Temperatura massima dell'aria [°C]"), round(air[1], 2)),
        ]
    return rows


def _spectra(seismicity: Seismicity) -> Table:
    rows: list[tuple[float | str | Text, ...]] = []
    for state, one in seismicity.spectra.items():
        values = (one.ag, one.F0, one.Tc_star, one.Ss, one.St, one.TB, one.TC, one.TD)
        source = Text("study", "studio") if seismicity.study else Text("grid", "reticolo")
        rows.append((str(state), round(one.return_period), *(round(value, 3) for value in values), source))
    columns = (
        Text("State", "Stato"),
        Text("TR [years]", "TR [anni]"),
        *symbols("ag/g", "F0", "Tc* [s]", "Ss", "St", "TB [s]", "TC [s]", "TD [s]"),
        Text("Source", "Fonte"),
    )
    return Table(
        "spectra", Text("Elastic spectra (§3.2.3)", "Spettri elastici (§3.2.3)"), columns, tuple(rows), "seismic"
    )
