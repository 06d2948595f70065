"""What the user is told about a seismic analysis."""

from analysis.model.notes import Assumption, Finding, Text

CRACKED = Assumption(
    "building.stiffness_factor",
    Text(
        "In an earthquake, concrete and masonry have half their uncracked stiffness (§7.2.6).",
        "In caso di sisma, calcestruzzo e muratura hanno metà della rigidezza non fessurata (§7.2.6).",
    ),
)
BRITTLE_INFILL = Assumption(
    "building.infill",
    Text(
        "Infill is brittle and tied to the structure, which sets the limit of drift [7.3.11a].",
        "Le tamponature sono fragili e collegate alla struttura: ne deriva il limite di spostamento [7.3.11a].",
    ),
)
EVEN_OVERSTRENGTH = Assumption(
    "building.regular_in_height",
    Text(
        "The building is regular in height: its storeys are taken to have much the same ratio of capacity to demand, "
        "which is not measured (§7.2.1 f).",
        "L'edificio è regolare in altezza: si assume che i piani abbiano un rapporto simile tra capacità e domanda, "
        "che non è misurato (§7.2.1 f).",
    ),
)
NON_STRUCTURAL = Text(
    "Earthquake: the capacity of infill, partitions and plant (§7.3.6.2, §7.3.6.3), the stiffness of infill, and the "
    "gap between neighbouring structures (§7.2.1).",
    "Sisma: capacità di tamponature, tramezzi e impianti (§7.3.6.2, §7.3.6.3), rigidezza delle tamponature e distanza "
    "tra costruzioni contigue (§7.2.1).",
)
MINOR_BLOCKS = Text(
    "Earthquake: drift and θ of separate structures that weigh under 5 % of the heaviest.",
    "Sisma: spostamento d'interpiano e θ delle strutture separate che pesano meno del 5 % della maggiore.",
)
NOTHING_STANDS = Finding(
    "no_earthquake",
    Text(
        "The model has no wall or column that carries mass, so no earthquake is applied: check the whole building.",
        "Il modello non ha pareti o pilastri che portino massa, quindi il sisma non è applicato: verificare l'intero "
        "edificio.",
    ),
    decisive=True,
)
STATIC_NOT_ALLOWED = Finding(
    "seismic_method",
    Text(
        "The static method needs a building that is regular in height, with a period under 2.5·TC and TD (§7.3.3.2): "
        'set seismic_method = "modal".',
        "L'analisi statica richiede un edificio regolare in altezza, con periodo inferiore a 2,5·TC e a TD (§7.3.3.2): "
        'porre seismic_method = "modal".',
    ),
    decisive=True,
)
NO_DRIFT = Finding(
    "no_drift",
    Text(
        "No wall or column runs from one floor to the next, so drift is not checked.",
        "Nessuna parete o pilastro va da un piano al successivo, quindi lo spostamento d'interpiano non è verificato.",
    ),
    decisive=True,
)


def vertical(is_applied: bool) -> Assumption:
    applied = Text(
        "The vertical component is applied: there is a span over 20 m, an overhang over 4 m or a planted column "
        "(§7.2.2).",
        "Si applica la componente verticale: c'è una luce oltre 20 m, uno sbalzo oltre 4 m o un pilastro in falso "
        "(§7.2.2).",
    )
    left_out = Text(
        "The vertical component is left out: no span over 20 m, overhang over 4 m or planted column was found, and "
        "nothing is taken to thrust or to be prestressed (§7.2.2).",
        "La componente verticale è trascurata: non risultano luci oltre 20 m, sbalzi oltre 4 m o pilastri in falso, e "
        "si escludono strutture spingenti o precompresse (§7.2.2).",
    )
    return Assumption("building.vertical_seismic", applied if is_applied else left_out)


def too_sensitive(sensitivity: float) -> Finding:
    text = Text(
        f"θ = {sensitivity:.2f} is above 0.2, where §7.3.1 asks for a non-linear analysis: stiffen the structure.",
        f"θ = {sensitivity:.2f} supera 0,2, oltre cui il §7.3.1 richiede un'analisi non lineare: irrigidire la "
        "struttura.",
    )
    return Finding("second_order", text, decisive=True)


def too_slow(period: float) -> Finding:
    text = Text(
        f"A mode has a period of {period:.1f} s, and the spectra hold up to 4 s (§3.2.3.2): look for a part that is "
        "hardly held.",
        f"Un modo ha periodo di {period:.1f} s e gli spettri valgono fino a 4 s (§3.2.3.2): cercare una parte quasi "
        "labile.",
    )
    return Finding("long_period", text, decisive=True)
