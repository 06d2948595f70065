import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from analysis.actions.choices import BuildingChoices, Hazard, SiteChoices
from analysis.actions.site import find_site
from analysis.actions.site.hazard import RETURN_PERIODS, cell_around
from analysis.actions.site.places import place_at
from analysis.actions.tables import arrays
from analysis.model.building import Building
from analysis.model.combinations import LimitState
from analysis.model.notes import InputError
from portante.cli import build_app
from portante.job.reading import job_from

FERMO = SiteChoices(43.122, 13.677, 200, "C")


def site_command(words):
    return CliRunner().invoke(build_app(), ["site", *words.split(), "--lang", "en"])


def test_the_school_lies_in_the_cell_that_its_report_names():
    corners, _ = cell_around(place_at(39.0809, 16.3794))
    assert arrays("hazard_grid.npz")["node"][corners].tolist() == [40781, 40782, 41003, 41004]


@pytest.mark.parametrize(
    ("latitude", "longitude", "code", "snow", "wind"),
    [
        (45.4375, 12.3358, "VE", "II", 1),
        (45.6495, 13.7768, "TS", "II", 8),
        (44.4056, 8.9463, "GE", "II", 7),
        (38.1113, 15.6473, "RC", "III", 4),
        (46.4983, 11.3548, "BZ", "I-A", 1),
        (39.2238, 9.1217, "CA", "III", 5),
        (40.5580, 8.3190, "SS", "III", 6),
        (42.8120, 10.3150, "LI", "III", 9),
        (40.7400, 13.9400, "NA", "III", 9),
    ],
)
def test_zones(latitude, longitude, code, snow, wind):
    site = find_site(SiteChoices(latitude, longitude, 0))
    assert (site.place.province.code, site.snow.zone, site.wind.zone) == (code, snow, wind)


@pytest.mark.parametrize("where", [(39.2238, 9.1217), (42.812, 10.315), (35.505, 12.605), (36.83, 11.95)])
def test_the_islands_of_table_2_share_one_hazard(where):
    spectrum = find_site(SiteChoices(*where)).seismicity.at(475)
    assert (spectrum.ag, spectrum.F0, spectrum.Tc_star) == pytest.approx((0.05, 2.88, 0.34))


def test_another_island_needs_its_values():
    lipari = SiteChoices(38.467, 14.954)
    with pytest.raises(InputError, match=r"site\.SLV"):
        find_site(lipari)
    spectra = find_site(replace(lipari, hazard={LimitState.SLV: Hazard(0.18, 2.4, 0.3)})).seismicity.spectra
    assert spectra[LimitState.SLD].ag < spectra[LimitState.SLV].ag == 0.18 < spectra[LimitState.SLC].ag


@given(st.integers(0, 10_750), st.sampled_from(["inverse-distance", "bilinear"]))
def test_a_site_on_a_node_has_its_values(index, interpolation):
    grid = arrays("hazard_grid.npz")
    latitude, longitude = grid["position"][:, index] / 1e5
    if (place := place_at(latitude, longitude)) and not place.shares_island_hazard:
        seismicity = find_site(SiteChoices(latitude, longitude, interpolation=interpolation)).seismicity
        ours = [seismicity.at(period).ag for period in RETURN_PERIODS]
        assert ours == pytest.approx(grid["values"][0, :, index] / 1e5, rel=1e-3)


def test_a_study_carries_over_to_the_states_that_it_leaves_out():
    on_grid = find_site(FERMO).seismicity.spectra
    doubled = Hazard(2 * on_grid[LimitState.SLV].ag, 2.5, 0.4)
    seismicity = find_site(replace(FERMO, hazard={LimitState.SLV: doubled})).seismicity
    assert [one.ag for one in seismicity.spectra.values()] == pytest.approx([2 * one.ag for one in on_grid.values()])


def test_return_periods_stay_within_the_grid():
    short, long = (find_site(FERMO, BuildingChoices(*use)).seismicity for use in (("I", 10), ("IV", 100)))
    assert (short.reference_period, short.return_period(LimitState.SLO)) == (35, 30)
    assert long.return_period(LimitState.SLC) == 2475
    assert short.at(10).ag < short.at(30).ag


def test_the_design_spectrum():
    """§3.2.3.5: it starts from ag·S whatever q is, and never falls under 0.2·ag."""
    spectrum = find_site(FERMO).seismicity.spectra[LimitState.SLV]
    expected = [spectrum.pga, spectrum.pga * spectrum.F0 / 4, 0.2 * spectrum.ag]
    assert spectrum.design([0, spectrum.TB, 4], 4) == pytest.approx(expected)
    assert spectrum.elastic(spectrum.TC, damping=15) == pytest.approx(np.sqrt(0.5) * spectrum.pga * spectrum.F0)


def test_the_site_of_a_model_counts_only_in_italy():
    italian, boston = Building((), latitude=43.122, longitude=13.677, altitude=300), Building((), "", (0, 0, 0))
    site = find_site(SiteChoices(soil="C"), building=italian)
    assert (site.altitude, site.place.province.code) == (300, "FM")
    assert not any(note.decisive for note in site.assumptions)
    for latitude, longitude in ((42.36, -71.06), (0, 0), (13.677, 43.122), (None, None)):
        site = find_site(SiteChoices(), building=replace(boston, latitude=latitude, longitude=longitude))
        assert (site.seismicity, site.snow, site.wind) == (None, None, None)
        assert [(note.decisive, "gravity only" in note.text.en) for note in site.assumptions] == [(True, True)]


def test_the_altitude_of_another_place_is_not_taken():
    site = find_site(SiteChoices(43.122, 13.677), building=Building((), latitude=49.1, longitude=8.4, altitude=110))
    assert {note.key for note in site.assumptions if note.decisive} == {"site.altitude", "site.soil"}


def test_a_site_abroad_is_checked_for_gravity():
    site = find_site(job_from({"site": {"latitude": 46.948, "longitude": 7.447}}).site.as_choices())
    assert site.seismicity is None and "outside Italy" in site.assumptions[0].text.en


def test_the_command_prints_the_public_keys():
    result = site_command("--latitude 39,0809 --longitude 16.3794 --altitude 765 --soil c --use-class III --json")
    data = json.loads(result.stdout)
    assert list(data["seismic"]) == ["SLO", "SLD", "SLV", "SLC"]
    assert data["seismic"]["SLV"].keys() >= {"return_period_y", "ag_g", "F0", "Tc_star_s", "Ss", "TB_s", "TC_s", "TD_s"}
    assert data["seismic"]["SLV"]["return_period_y"] == 712
    assert (data["snow"]["zone"], round(data["snow"]["qsk_kPa"], 2), data["wind"]["zone"]) == ("III", 1.8, 3)
    assert "Catanzaro" in site_command("--latitude 39.0809 --longitude 16.3794").stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--latitude 42 --longitude 16.5", "in the sea"),
        ("--latitude 43.2 --longitude 13.85", "in the sea"),
        ("--latitude 13.677 --longitude 43.122", "swapped"),
        ("--latitude 48.85 --longitude 2.35", "outside Italy"),
        ("--latitude 431 --longitude 13.7", "between -90 and 90"),
        ("--latitude nan --longitude 13.7", "latitude"),
        ("--latitude 43.1 --longitude 13.7 --soil F", '"F" is not one of'),
        ("--latitude 43.1 --longitude 13.7 --use-class V", '"V" is not one of'),
        ("--latitude 43.1 --longitude 13.7 --nominal-life 0", "nominal_life"),
    ],
)
def test_the_command_refuses(words, cause):
    result = site_command(words)
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"site": {"latitude": 40, "longitude": 12}}, "in the sea"),
        ({"site": {"latitude": 43.1}}, "both"),
        ({"site": {"province": "Firenzi"}}, "Firenze"),
        ({"building": {"behaviour_factor": 0.8}}, "between 1 and"),
        ({"building": {"behaviour_factor": 3, "ductility": "non-dissipative"}}, "1.5 at most"),
        ({"loads": [{"name": "E x", "kind": "Q", "select": "IfcSlab", "pressure": 1}]}, "earthquake"),
    ],
)
def test_a_job_is_refused(tables, cause):
    with pytest.raises(InputError, match=cause):
        job_from(tables)


def test_states_that_neither_the_study_nor_the_grid_gives_are_listed():
    site = find_site(SiteChoices(hazard={LimitState.SLV: Hazard(0.2, 2.4, 0.3)}))
    assert any(note.key == "site.SLO" and "SLO, SLD, SLC" in note.text.en for note in site.assumptions)
