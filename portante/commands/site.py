"""portante site"""

import json
from typing import Annotated, Any

import typer

from analysis.model.notes import InputError, Text
from portante.terminal import LanguageOption, Terminal


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def command(
    latitude: Annotated[str, _option("DEGREES", "North, such as 43.122.")],
    longitude: Annotated[str, _option("DEGREES", "East, such as 13.677.")],
    altitude: Annotated[str | None, _option("METRES", "Above sea level. Default: 0.")] = None,
    soil: Annotated[str | None, _option("A..E", "Category of the ground. Default: C.")] = None,
    topography: Annotated[str | None, _option("T1..T4", "Default: T1.")] = None,
    use_class: Annotated[str | None, _option("I..IV", "Default: II.")] = None,
    nominal_life: Annotated[str | None, _option("YEARS", "Default: 50.")] = None,
    interpolation: Annotated[str | None, _option("METHOD", "inverse-distance (default) or bilinear.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Print the seismic hazard, snow, wind and temperature of a site in Italy."""
    from analysis.actions.choices import BuildingChoices
    from analysis.actions.site import find_site
    from analysis.actions.site.summary import site_data, site_tables
    from portante.job.reading import job_from

    where = {"latitude": latitude, "longitude": longitude, "altitude": altitude}
    ground = {"soil": soil, "topography": topography, "interpolation": interpolation}
    tables = {"site": where | ground, "building": {"use_class": use_class, "nominal_life": nominal_life}}
    job = job_from({name: {k: v for k, v in keys.items() if v is not None} for name, keys in tables.items()})
    site = find_site(job.site.as_choices(), BuildingChoices(**dict(job.building)))
    if site.place is None:
        raise InputError(
            f"The site {latitude}, {longitude} is outside Italy, where NTC 2018 gives no actions: check the "
            "coordinates.",
            f"Il sito {latitude}, {longitude} è fuori dall'Italia, dove le NTC 2018 non danno azioni: controllare le "
            "coordinate.",
        )
    terminal = Terminal(lang)
    if as_json:
        assumed = [{"key": note.key, "text": note.text.say(terminal.language)} for note in site.assumptions]
        print(json.dumps(site_data(site) | {"assumptions": assumed}, indent=2))
        return
    for table in site_tables(site):
        terminal.say(table.title, "bold")
        rows = [[cell if isinstance(cell, str | Text) else f"{cell:g}" for cell in row] for row in table.rows]
        terminal.table(table.columns, rows)
        terminal.say()
    for note in site.assumptions:
        terminal.say(Text(f"Assumed: {note.text.en}", f"Ipotesi: {note.text.it}"), "yellow" if note.decisive else "")
