"""Snow, wind, temperature and seismic hazard

Three public calculation reports: Comune di Fermo, Box carri bombolai (2025); Comune di Soveria Mannelli, Scuola
dell'infanzia (2019); Città metropolitana di Milano, S.P. 103, vasche 03-04 at Segrate (2015). The limit is the last
printed digit. The three cities are an independent interpolation of the table of D.M. 14/01/2008.
"""

import pytest

from analysis.actions.choices import BuildingChoices, Hazard, SiteChoices
from analysis.actions.site import find_site
from analysis.actions.strains import autogenous_shrinkage, drying_shrinkage
from analysis.model.combinations import LimitState

SLO, SLD, SLV, SLC = map(LimitState, ("SLO", "SLD", "SLV", "SLC"))


def test_the_climate_of_fermo(compare):
    site = find_site(SiteChoices(43.122, 13.677, 200))
    assert (site.snow.zone, site.wind.zone, site.place.province.temperature_zone) == ("II", 3, "III")
    compare("Fermo: qsk", site.snow.ground_load, 1.00, within=0.005, unit="kPa")
    compare("Fermo: snow on the roof", site.snow.on_roof(0), 0.80, within=0.005, unit="kPa")
    compare("Fermo: vr", site.wind.speed, 27, within=0.005, unit="m/s")
    compare("Fermo: qr", site.wind.reference_pressure, 0.456, within=0.0005, unit="kPa")
    compare("Fermo: ce, category II at 3 m", site.wind.exposure(3), 1.80, within=0.005)
    compare("Fermo: qr·ce", site.wind.peak_pressure(3), 0.82, within=0.005, unit="kPa")
    compare("Fermo: Tmin", site.air_temperatures[0], -9.40, within=0.005, unit="°C")
    compare("Fermo: Tmax", site.air_temperatures[1], 41.94, within=0.005, unit="°C")


def test_the_site_study_of_fermo(compare):
    study = {SLO: Hazard(0.097, 2.502, 0.472), SLD: Hazard(0.126, 2.658, 0.435), SLV: Hazard(0.280, 2.314, 0.463)}
    site = find_site(SiteChoices(43.122, 13.677, 200, "C", "T2", hazard=study), BuildingChoices("III", 50))
    spectra = site.seismicity.spectra
    for state, years in ((SLO, 45), (SLD, 75), (SLV, 712)):
        compare(f"Fermo, {state}: TR", spectra[state].return_period, years, within=0.5, unit="years")
    assert spectra[SLO].Ss == 1.5
    compare("Fermo, SLO: Ss", spectra[SLO].Ss, 1.554, note="The report exceeds the limit of 1.50 for ground C.")
    compare("Fermo, SLD: Ss", spectra[SLD].Ss, 1.499, within=0.0005)
    compare("Fermo, SLV: Ss", spectra[SLV].Ss, 1.311, within=0.0005)


def test_the_climate_of_soveria_mannelli(compare):
    """The school's report prints no snow and the wind zone of the open sea, 9. Its site is in zones III and 3."""
    site = find_site(SiteChoices(39.0809, 16.3794, 765))
    assert (site.place.province.name, site.snow.zone, site.wind.zone) == ("Catanzaro", "III", 3)
    compare("Soveria Mannelli: qsk", site.snow.ground_load, 1.80, within=0.005, unit="kPa")
    wind = find_site(SiteChoices(39.0809, 16.3794, 765, wind_zone=9)).wind
    compare("Soveria Mannelli, as zone 9: qr", wind.reference_pressure, 0.82, within=0.005, unit="kPa")
    compare("Soveria Mannelli, as zone 9: ce at 2 m", wind.exposure(2), 1.88, within=0.005)


@pytest.fixture(scope="module")
def segrate():
    chosen = SiteChoices(45.4951, 9.3011, 120, "C", "T1", "bilinear")
    return find_site(chosen, BuildingChoices("II", 100)).seismicity.spectra


@pytest.mark.parametrize(
    ("state", "years", "printed"),
    [
        (SLO, 60, (0.029, 2.547, 0.206)),
        (SLD, 101, (0.035, 2.571, 0.225)),
        (SLV, 949, (0.070, 2.646, 0.295)),
        (SLC, 1950, (0.085, 2.692, 0.307)),
    ],
)
def test_the_hazard_of_segrate(compare, segrate, state, years, printed):
    spectrum = segrate[state]
    compare(f"Segrate, {state}: TR", spectrum.return_period, years, within=0.5, unit="years")
    for name, value in zip(("ag", "F0", "Tc_star"), printed, strict=True):
        compare(f"Segrate, {state}: {name.replace('_star', '*')}", getattr(spectrum, name), value, within=0.0005)


def test_the_spectra_of_segrate(compare, segrate):
    spectrum, vertical = segrate[SLV], segrate[SLV].vertical()
    for name, ours, printed in (
        ("Ss", spectrum.Ss, 1.5),
        ("Cc", spectrum.TC / spectrum.Tc_star, 1.571),
        ("TB", spectrum.TB, 0.155),
        ("TC", spectrum.TC, 0.464),
        ("TD", spectrum.TD, 1.879),
        ("Se/g at 0 s", spectrum.elastic(0), 0.105),
        ("Se/g on the plateau", spectrum.elastic(0.3), 0.277),
        ("Se/g at 1.003 s", spectrum.elastic(1.003), 0.128),
        ("Se/g at TD", spectrum.elastic(spectrum.TD), 0.068),
        ("Se/g at 4 s", spectrum.elastic(4), 0.015),
        ("Fv", vertical.Fv, 0.944),
        ("vertical plateau", vertical.elastic(0.1), 0.066),
    ):
        compare(f"Segrate, SLV: {name}", ours, printed, within=0.0005)


def test_the_shrinkage_of_the_tank(compare):
    """The tables give εc0 = −0.2604 ‰. The printed strains follow from −0.26 ‰, so their last digit may differ."""
    drying, autogenous = 1e3 * drying_shrinkage(33.2, 80, 0.45), 1e3 * autogenous_shrinkage(33.2)
    compare("Tank: drying shrinkage", drying, -0.185, within=0.001, unit="‰")
    compare("Tank: autogenous shrinkage", autogenous, -0.058, within=0.0005, unit="‰")
    compare("Tank: shrinkage", drying + autogenous, -0.243, within=0.001, unit="‰")


@pytest.mark.parametrize(
    ("city", "latitude", "longitude", "ag", "F0", "Tc_star"),
    [
        ("L'Aquila", 42.3499, 13.3995, 0.261, 2.36, 0.347),
        ("Milan", 45.4642, 9.1900, 0.050, 2.66, 0.280),
        ("Rome", 41.9028, 12.4964, 0.120, 2.62, 0.297),
    ],
)
def test_the_hazard_of_cities(compare, city, latitude, longitude, ag, F0, Tc_star):
    spectrum = find_site(SiteChoices(latitude, longitude)).seismicity.at(475)
    compare(f"{city}, 475 years: ag", spectrum.ag, ag, within=0.0005)
    compare(f"{city}, 475 years: F0", spectrum.F0, F0, within=0.005)
    compare(f"{city}, 475 years: Tc*", spectrum.Tc_star, Tc_star, within=0.0005)
