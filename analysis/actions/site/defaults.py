"""What the user is told when something about the site is not given."""

from analysis.actions.choices import SiteChoices
from analysis.actions.site.climate import Snow, Wind
from analysis.actions.site.hazard import STATES, Seismicity
from analysis.actions.site.places import Place
from analysis.model.building import Building
from analysis.model.notes import Assumption, Text

SEA_LEVEL = Assumption(
    "site.altitude",
    Text("Snow and wind are those at sea level.", "Neve e vento sono quelli al livello del mare."),
    decisive=True,
)
TOO_HIGH = Assumption(
    "site.snow_load",
    Text(
        "Above 1500 m snow and wind come from local data: with no snow_load and wind_speed, those of 1500 m are used.",
        "Oltre i 1500 m neve e vento derivano da dati locali: senza snow_load e wind_speed valgono quelli a 1500 m.",
    ),
    decisive=True,
)
SOIL = Assumption(
    "site.soil",
    Text("The ground is of category C (Tab. 3.2.II).", "Il sottosuolo è di categoria C (Tab. 3.2.II)."),
    decisive=True,
)
TOPOGRAPHY = Assumption(
    "site.topography", Text("The ground is level (category T1).", "La superficie è pianeggiante (categoria T1).")
)
USE_CLASS = Assumption("building.use_class", Text("The use class is II (§2.4.2).", "La classe d'uso è la II (§2.4.2)."))
NOMINAL_LIFE = Assumption(
    "building.nominal_life", Text("The nominal life is 50 years (§2.4.1).", "La vita nominale è di 50 anni (§2.4.1).")
)


def exposure(category: str) -> Assumption:
    text = Text(
        f"The wind blows over open country (exposure category {category}).",
        f"Il vento spira su terreno aperto (categoria di esposizione {category}).",
    )
    return Assumption("site.exposure_category", text)


def partial_study(chosen: SiteChoices) -> Assumption:
    states = [state.value for state in STATES if state not in chosen.hazard]
    text = Text(
        f"The site is not on the hazard grid, so {', '.join(states)} are estimated from the states that are given.",
        f"Il sito non è sul reticolo di pericolosità: {', '.join(states)} sono stimati dagli stati limite indicati.",
    )
    return Assumption(f"site.{states[0]}", text)


def from_model(place: Place) -> Assumption:
    where = f"{place.latitude:.4f} N, {place.longitude:.4f} E ({place.province.name})"
    text = Text(f"The site is the model's own: {where}.", f"Il sito è quello del modello: {where}.")
    return Assumption("site.latitude", text)


def missing(
    chosen: SiteChoices, building: Building | None, seismicity: Seismicity | None, snow: Snow | None, wind: Wind | None
) -> Assumption:
    if chosen.latitude is not None:
        cause = Text("The site is outside Italy", "Il sito è fuori dall'Italia")
    elif building and building.latitude is not None:
        cause = Text("The model's site is not in Italy", "Il sito del modello non è in Italia")
    else:
        cause = Text("No site is given", "Il sito non è indicato")
    actions = ((seismicity, "earthquake", "sisma"), (snow, "snow", "neve"), (wind, "wind", "vento"))
    en, it = (", ".join(names[language] for known, *names in actions if not known) for language in (0, 1))
    if seismicity or snow or wind:
        text = Text(f"{cause.en}, so these are not applied: {en}.", f"{cause.it}, quindi non si applicano: {it}.")
    else:
        text = Text(
            f"{cause.en}, so the check is for gravity only: no earthquake, snow, wind or temperature.",
            f"{cause.it}, quindi si verificano i soli carichi gravitazionali: niente sisma, neve, vento, temperatura.",
        )
    return Assumption("site.latitude", text, decisive=True)
