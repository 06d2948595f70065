"""Imposed loads by category of use (§3.1.4), and their patterns."""

import numpy as np

from analysis.actions.action import Action, Arrangement, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices
from analysis.actions.floors import Floors
from analysis.actions.spans import Spans
from analysis.actions.tables import NTC, psi, symbols
from analysis.model.analysis import Table
from analysis.model.arrays import Floats
from analysis.model.combinations import Duration
from analysis.model.notes import Assumption, Finding, Text

DEFAULT_CATEGORY = "A"


def imposed_loads(
    carriers: Carriers, floors: Floors, spans: Spans, roof_areas: Floats, choices: ActionChoices
) -> Loading:
    """`roof_areas` are those open to the sky: of a roof in several layers, only the top one is walked on."""
    areas = np.where(floors.is_roof & ~carriers.is_member, roof_areas, floors.areas)
    chosen = floors.categories()
    usual = np.where(floors.is_roof, "H", choices.building.category or DEFAULT_CATEGORY)
    categories = np.where(chosen == "", usual, chosen)
    pressures = floors.given("imposed")
    for category, (room, passage) in NTC["imposed"].items():
        is_open = (categories == category) & np.isnan(pressures)
        pressures[is_open] = np.where(floors.is_stair | spans.overhangs, passage, room)[is_open]
    letters = categories.astype("U1")
    weights = {str(letter): areas * pressures * (letters == letter) for letter in np.unique(letters[areas > 0])}
    weights = {letter: loads for letter, loads in weights.items() if loads.any()}
    roofs = weights.pop("H", None)
    loading = _floor_loads(carriers, weights, spans if choices.building.pattern_loading else None)
    if roofs is not None:
        action = Action("Q", ({"Q roof": 1.0},), {"Q roof": psi("H")}, fair_weather=True)
        loading += Loading((carriers.case("Q roof", "Q", roofs),), (action,))
    if choices.building.category is None and ((chosen == "") & ~floors.is_roof & (areas > 0)).any():
        loading += Loading(assumptions=(_assumed_category(),))
    if floors.is_bare_roof.any():
        loading += Loading(assumptions=(_assumed_roof(areas[floors.is_bare_roof].sum()),))
    if not areas[~floors.is_bare_roof].any():
        loading += Loading(findings=(_no_floors(decisive=not choices.loads),))
    return loading + Loading(tables=(_table(categories, pressures, areas),) if areas.any() else ())


def _floor_loads(carriers: Carriers, weights: dict[str, Floats], spans: Spans | None) -> Loading:
    """All categories lead together, and each accompanies with its own ψ."""
    if not weights:
        return Loading()
    names = {letter: "Q" if len(weights) == 1 else f"Q {letter}" for letter in weights}
    loads = {names[letter]: (letter, weights[letter]) for letter in weights}
    whole = dict.fromkeys(loads, 1.0)
    patterns: list[Arrangement] = []
    for axis, is_odd in zip("xy", spans.odd if spans else (), strict=False):
        odd = {
            f"{names[one]} odd {axis}": (one, weights[one] * is_odd) for one in weights if weights[one][is_odd].any()
        }
        if odd:
            loads |= odd
            patterns += [dict.fromkeys(odd, 1.0), whole | dict.fromkeys(odd, -1.0)]
    factors = {name: psi(letter) for name, (letter, _) in loads.items()}
    action = Action("Q", (whole,), factors, tuple(patterns), duration=duration_of(*weights))
    return Loading(tuple(carriers.case(name, "Q", forces) for name, (_, forces) in loads.items()), (action,))


def duration_of(*categories: str) -> Duration:
    """What is stored stays long (§4.4.4)."""
    return Duration.LONG if any(category.startswith("E") for category in categories) else Duration.MEDIUM


def _table(categories: np.ndarray, pressures: Floats, areas: Floats) -> Table:
    rows = []
    for category in map(str, np.unique(categories[areas > 0])):
        here = (categories == category) & (areas > 0)
        for pressure in np.unique(pressures[here]):
            area = float(areas[here & (pressures == pressure)].sum())
            rows.append((category, float(pressure), round(area, 1), *psi(category)))
    columns = (Text("Category", "Categoria"), *symbols("qk [kPa]", "A [m²]", "ψ0", "ψ1", "ψ2"))
    return Table("imposed", Text("Imposed loads (§3.1.4)", "Sovraccarichi (§3.1.4)"), columns, tuple(rows))


def _assumed_category() -> Assumption:
    room, passage = NTC["imposed"][DEFAULT_CATEGORY]
    return Assumption(
        "building.category",
        Text(
            f"The use is residential (category A): {room:g} kPa on floors, {passage:g} on stairs and balconies.",
            f"L'uso è residenziale (categoria A): {room:g} kPa sui solai, {passage:g} su scale e balconi.",
        ),
    )


def _assumed_roof(area: float) -> Assumption:
    text = Text(
        f"{area:.0f} m² over the top beams have no covering in the model: a flat roof is taken to rest on them.",
        f"{area:.0f} m² sopra le travi di sommità non hanno manto nel modello: vi si considera una copertura piana.",
    )
    return Assumption("building.envelope", text)


def _no_floors(decisive: bool) -> Finding:
    text = Text(
        "The model has no floor to take imposed load: give what its members carry as [[loads]].",
        "Il modello non ha solai che ricevano sovraccarichi: assegnare con [[loads]] ciò che gli elementi portano.",
    )
    return Finding("no_floors", text, decisive=decisive)
