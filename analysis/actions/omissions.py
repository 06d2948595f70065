"""What the code asks of these actions and Portante does not apply, where it could matter to this structure."""

from analysis.actions.action import Loading
from analysis.actions.choices import ActionChoices
from analysis.actions.site import Site
from analysis.actions.sky import FLAT, Sky
from analysis.model.combinations import Duration
from analysis.model.materials import Family
from analysis.model.notes import Text
from analysis.model.structure import Structure

_OVERHANGING_FROM = 800.0
"""The altitude above which snow hangs from eaves (C3.4.3.3.5)."""

_IMPOSED = Text(
    "Imposed loads: the concentrated Qk and the horizontal Hk of Tab. 3.1.II; loads on two adjacent bays alone; and "
    "loads on alternate bays when another action leads.",
    "Sovraccarichi: i concentrati Qk e gli orizzontali Hk della Tab. 3.1.II; i carichi su due sole campate contigue; i "
    "carichi a scacchiera quando domina un'altra azione.",
)
_ROOFS = Text(
    "Imposed loads: terraces and plant on roofs that are given no category, which are loaded for maintenance only (H).",
    "Sovraccarichi: terrazze e impianti sulle coperture senza categoria, caricate per la sola manutenzione (H).",
)
_WIND = Text(
    "Wind: friction, torsion, local peaks, dynamic effects and the speed-up over hills (cd = ct = 1).",
    "Vento: attrito, torsione, picchi locali, effetti dinamici e incremento sui rilievi (cd = ct = 1).",
)
_CANOPY = Text(
    "Wind: the eccentricity of the force on a canopy, and its action on one slope alone (C3.3.8.2).",
    "Vento: eccentricità della forza sulle tettoie e sua azione su una sola falda (C3.3.8.2).",
)
_SNOW = Text(
    "Snow: drifts against what is not in the model, and drifts and uneven snow when another action leads.",
    "Neve: accumuli contro ciò che non è nel modello, e accumuli e neve non uniforme quando domina un'altra azione.",
)
_SNOW_ON_SLOPES = Text(
    "Snow: drifts in valleys and on vaults (C3.4.3.3), and what guards and parapets hold on slopes over 30°.",
    "Neve: accumuli nei compluvi e sulle volte (C3.4.3.3), e neve trattenuta da barriere e parapetti oltre i 30°.",
)
_SNOW_ON_EAVES = Text(
    "Snow: what overhangs the eaves above 800 m (C3.4.3.3.5).",
    "Neve: aggetto dal bordo della copertura oltre gli 800 m (C3.4.3.3.5).",
)
_SNOW_ON_TIMBER = Text(
    "Snow that lies for over a week: under 1000 m it is of short duration for timber, where §4.4.4 leaves the class to "
    "the site.",
    "Neve che permane oltre una settimana: sotto i 1000 m è di breve durata per il legno, mentre il §4.4.4 rimette la "
    "classe al sito.",
)
_RESTRAINT = Text(
    "Temperature, shrinkage and settlement at full stiffness: the relief for cracked concrete (§4.1.1.1) also reaches "
    "the masonry.",
    "Temperatura, ritiro e cedimenti a rigidezza piena: la riduzione per il calcestruzzo fessurato (§4.1.1.1) "
    "interessa anche la muratura.",
)
_SLOSHING = Text("Liquids: sloshing in an earthquake.", "Liquidi: oscillazione del pelo libero in caso di sisma.")
_ROAD = Text(
    "Road: load schemes 2 to 6 (§5.1.3.3.3), centrifugal force, impact and fatigue.",
    "Strada: schemi di carico da 2 a 6 (§5.1.3.3.3), forza centrifuga, urti e fatica.",
)


def omissions(loading: Loading, structure: Structure, sky: Sky, site: Site, choices: ActionChoices) -> tuple[Text, ...]:
    kinds, families = {case.kind for case in loading.cases}, {part.material.family for part in structure.parts}
    has_snow, has_wind = "snow" in kinds, "wind" in kinds
    # A roof too steep for even snow has no such case, but its valleys fill.
    is_pitched = bool(site.snow and (sky.slopes[sky.areas > 0] > FLAT).any())
    is_brief = any(action.group == "snow" and action.duration is Duration.SHORT for action in loading.actions)
    applies = {
        _IMPOSED: "Q" in kinds,
        _ROOFS: any(action.fair_weather for action in loading.actions),
        _WIND: has_wind,
        _CANOPY: has_wind and choices.building.envelope == "open",
        _SNOW: has_snow,
        _SNOW_ON_SLOPES: is_pitched,
        _SNOW_ON_EAVES: has_snow and site.altitude > _OVERHANGING_FROM,
        _SNOW_ON_TIMBER: is_brief and Family.TIMBER in families,
        _RESTRAINT: Family.MASONRY in families and any(action.restraint for action in loading.actions),
        _SLOSHING: "liquid" in kinds and site.seismicity is not None,
        _ROAD: "traffic" in kinds,
    }
    return tuple(text for text, is_relevant in applies.items() if is_relevant)
