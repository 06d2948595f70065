"""What the geotechnical checks tell the user, and the defaults that they name."""

from collections.abc import Collection, Sequence

import numpy as np

from analysis.checks.ground.settings import GroundSettings
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.soil import Soil

SETTLEMENT_LIMIT, DISTORTION_LIMIT = 0.05, 500.0
"""EN 1997-1 annex H, for ordinary buildings."""
BASE_FRICTION = 2 / 3
PILE_MODULUS = 15_000.0

Rows = Sequence[tuple[float | str, ...]]

NO_SOIL = Text(
    "The soil under it was not checked, because the job describes none: add [[soil.layers]].",
    "Il terreno di fondazione non è verificato, perché il file di lavoro non lo descrive: aggiungere [[soil.layers]].",
)
TOO_SHALLOW = Text(
    "The soil under it was not checked, because [[soil.layers]] ends too near it: describe the soil further down.",
    "Il terreno di fondazione non è verificato, perché [[soil.layers]] termina troppo presto: descriverlo "
    "più in profondità.",
)
NO_MODULUS = Text(
    "Its settlement was not checked: give a modulus to each of [[soil.layers]].",
    "Il cedimento non è verificato: indicare modulus per ciascuno dei [[soil.layers]].",
)
MORE_BARS = Text(
    "A long pile fails sideways by bending: more bars, or a wider pile, raise its lateral resistance.",
    "Un palo lungo cede lateralmente per flessione: più armatura, o un diametro maggiore, ne aumenta la resistenza.",
)
ANCHOR_STRETCH = Assumption(
    "anchors.stretch",
    Text(
        "Anchors stretch 10 mm under their design resistance.",
        "Gli ancoraggi si allungano di 10 mm sotto la resistenza di progetto.",
    ),
)


def bare_piles(modulus: float) -> Assumption:
    text = Text(
        f"With no soil moduli, piles stand on a fixed toe between lateral springs of {modulus:,.0f} kN/m³.",
        f"In mancanza dei moduli del terreno, i pali hanno la punta fissa e molle laterali di {modulus:.0f} kN/m³.",
    )
    return Assumption("soil.layers", text, decisive=True)


def estimated_modulus(least: float, most: float) -> Assumption:
    figures = " – ".join(dict.fromkeys(f"{value:.0f}" for value in (least, most)))
    text = Text(
        f"The subgrade modulus is estimated from the layers and each footing's size, after Bowles: {figures} kN/m³.",
        "La costante di sottofondo è stimata dagli strati e dalle dimensioni di ogni fondazione, secondo "
        f"Bowles: {figures} kN/m³.",
    )
    return Assumption("ground.subgrade_modulus", text)


def assumptions(settings: GroundSettings, has_footings: bool, has_piles: bool) -> tuple[Assumption, ...]:
    defaults = (
        ("settlement_limit", True, "Foundations may settle 50 mm.", "Le fondazioni possono cedere di 50 mm."),
        (
            "distortion_limit",
            has_footings,
            "Neighbouring pads may settle apart by 1/500 of their distance.",
            "Plinti vicini possono avere un cedimento differenziale di 1/500 della distanza.",
        ),
        (
            "embedment",
            has_footings,
            "Only the soil beside a footing's own thickness helps it to bear, unless it is a pad under fill.",
            "Al carico limite contribuisce solo il terreno a lato dello spessore della fondazione, salvo per "
            "i plinti ricoperti.",
        ),
        (
            "base_friction",
            has_footings,
            "Under a footing, friction angle and adhesion are two thirds of the soil's.",
            "Sotto la fondazione, angolo di attrito e adesione sono due terzi di quelli del terreno.",
        ),
        ("pile_type", has_piles, "Piles are bored.", "I pali sono trivellati."),
        (
            "boreholes",
            has_piles,
            "The soil is known from one borehole (ξ = 1.7).",
            "Il terreno è noto da una sola verticale di indagine (ξ = 1,7).",
        ),
    )
    found = [
        Assumption(f"soil.{key}", Text(en, it))
        for key, applies, en, it in defaults
        if applies and settings.strata and getattr(settings, key) is None
    ]
    if settings.strata and settings.ground.water_level is None:
        found.append(Assumption("ground.water_level", Text("There is no groundwater.", "Non c'è falda.")))
    return tuple(found)


def not_covered(has_piles: bool) -> tuple[Text, ...]:
    site = Text(
        "The stability of the site and of slopes, liquefaction, piping, and how settlement grows with time.",
        "La stabilità del sito e dei pendii, la liquefazione, il sifonamento e il decorso dei cedimenti nel tempo.",
    )
    piles = Text(
        "Negative skin friction on piles, and their kinematic bending in an earthquake.",
        "L'attrito negativo sui pali e la loro flessione cinematica in condizioni sismiche.",
    )
    return (site, piles) if has_piles else (site,)


def lift_off(guids: Collection[str], combinations: int, left: float, decisive: bool) -> Finding:
    text = Text(
        f"{len(guids)} footing(s) lose contact with the soil in {combinations} static combination(s). The forces allow "
        f"for it; the springs of a footing still pull with at most {left:.0%} of what it presses with.",
        f"{len(guids)} fondazione/i perdono il contatto con il terreno in {combinations} combinazione/i statiche. Le "
        f"sollecitazioni ne tengono conto; la trazione residua nelle molle è al più il {left:.0%} della compressione.",
    )
    return Finding("lift_off", text, tuple(sorted(guids)), decisive=decisive)


def floats(needed: float) -> Finding:
    text = Text(
        f"The structure floats: it needs [[anchors]] with a design resistance of {needed:.0f} kN in all, or "
        "more weight.",
        f"La struttura galleggia: servono [[anchors]] con resistenza di progetto totale di {needed:.0f} kN, o "
        "più peso.",
    )
    return Finding("uplift", text)


def held_by_piles(needed: float) -> Finding:
    text = Text(
        f"The piles must hold the structure down with {needed:.0f} kN, which was not checked: add [[soil.layers]].",
        f"I pali devono trattenere la struttura con {needed:.0f} kN, e ciò non è verificato: aggiungere "
        "[[soil.layers]].",
    )
    return Finding("uplift", text, decisive=True)


def unloaded_water(guids: Collection[str]) -> Finding:
    text = Text(
        "Foundations lie below the water table, but no load case has its pressure, so uplift was not checked.",
        "Le fondazioni sono sotto falda, ma nessun caso di carico ne contiene la spinta: il sollevamento non "
        "è verificato.",
    )
    return Finding("uplift", text, tuple(sorted(guids)), decisive=True)


def strata_table(soil: Soil) -> Table:
    rows = [
        (
            stratum.name or str(number),
            round(float(top), 2),
            stratum.unit_weight,
            stratum.saturated_weight or stratum.unit_weight,
            "–" if stratum.friction_angle is None else round(float(np.degrees(stratum.friction_angle)), 2),
            stratum.cohesion,
            stratum.undrained_strength or "–",
            stratum.modulus / 1e3 if stratum.modulus else "–",
            stratum.poisson,
        )
        for number, (stratum, top) in enumerate(zip(soil.strata, [soil.level, *soil.bottoms], strict=False), 1)
    ]
    symbols = _symbols("γ [kN/m³]", "γ_sat [kN/m³]", "φ′ [°]", "c′ [kPa]", "c_u [kPa]", "E [MPa]", "ν")
    columns = (Text("Layer", "Strato"), Text("Top [m]", "Tetto [m]"), *symbols)
    note = Text(
        "Characteristic values, as the job gives them.", "Valori caratteristici, come indicati nel file di lavoro."
    )
    return Table("soil", Text("Soil", "Terreno"), columns, tuple(rows), "materials", note=note)


def pressure_table(rows: Rows) -> Table:
    columns = _symbols("x [m]", "y [m]", "z [m]", "B [m]", "L [m]", "q_G [kPa]", "q_Ed [kPa]", "e/B")
    note = Text(
        "The mean pressure under each footing, or under the worst stretch of a strip: for the permanent loads, and the "
        "greatest in an ultimate combination. Beyond e/B = 0.17 part of it lifts.",
        "Pressione media sotto ogni fondazione, o sotto il tratto peggiore di una trave: per i carichi "
        "permanenti, e la "
        "massima nelle combinazioni ultime. Oltre e/B = 0,17 una parte si solleva.",
    )
    return Table(
        "soil_pressures",
        Text("Pressures on the soil", "Pressioni sul terreno"),
        columns,
        tuple(rows),
        "checks",
        note=note,
    )


def pile_table(rows: Rows) -> Table:
    symbols = _symbols(
        "x [m]", "y [m]", *(f"{name} [kN]" for name in ("N_Ed", "R_c,d", "T_Ed", "R_t,d", "H_Ed", "R_tr,d"))
    )
    note = Text(
        "Compression, with the pile's own weight, tension and lateral load, each beside its design resistance in the "
        "combination that governs.",
        "Compressione, compreso il peso del palo, trazione e carico trasversale, ciascuno accanto alla resistenza di "
        "progetto nella combinazione determinante.",
    )
    return Table("piles", Text("Piles", "Pali"), (*symbols, Text("Bars", "Armatura")), tuple(rows), "checks", note=note)


def _symbols(*symbols: str) -> tuple[Text, ...]:
    return tuple(Text(symbol, symbol) for symbol in symbols)
