"""What the checks of masonry tell the user beside their figures."""

from collections.abc import Iterator, Sequence

from analysis.checks.masonry import rules
from analysis.checks.masonry.properties import Masonry
from analysis.model.arrays import MPA
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.notes import Assumption, Table, Text

NOT_A_WALL = Text(
    "Masonry is checked only in upright walls and solid columns, not in vaults, arches, beams or floors.",
    "La muratura è verificata solo in pareti verticali e pilastri pieni, non in volte, archi, travi o solai.",
)
NO_PIER = Text(
    "No pier was found in it: nowhere does it run from one floor to the next.",
    "Non vi è alcun maschio murario: in nessun punto è continua da un piano all'altro.",
)
BY_1998 = Text("It is left to the 1998 method.", "È demandato al metodo del 1998.")
NOT_COVERED = (
    Text(
        "Masonry: lintels, ring beams and the detailing of §7.8.6; what §7.8.1.2 asks of units and mortar; reinforced "
        "and confined masonry; level bending between cross walls.",
        "Muratura: architravi, cordoli e dettagli del §7.8.6; requisiti di elementi e malta del §7.8.1.2; muratura "
        "armata e confinata; flessione orizzontale tra i muri trasversali.",
    ),
)

_THICKER = Text(
    "Thicken the wall, or hold it with cross walls.", "Ispessire la parete, o irrigidirla con muri di spina."
)
_LONGER = Text(
    "Lengthen the pier, load it with a floor, or add walls in its direction.",
    "Allungare il maschio, caricarlo con un solaio, o aggiungere pareti nella sua direzione.",
)
_STRONGER = Text(
    "Thicken or lengthen the pier, or use stronger masonry.",
    "Ispessire o allungare il maschio, o usare una muratura più resistente.",
)
_DEEPER = Text(
    "Deepen the spandrel, or couple the piers with a beam.",
    "Aumentare l'altezza della fascia, o accoppiare i maschi con una trave.",
)
CURES = {
    rules.THICKNESS.id: Text(
        'Thicken the wall, or give it role = "load" if it is a partition.',
        'Ispessire la parete, o assegnarle role = "load" se è un tramezzo.',
    ),
    rules.TENSION.id: Text(
        'A floor hangs from it: put a wall or a beam under it, or give it role = "load".',
        'Un solaio vi è appeso: sostenerla con un muro o una trave, o assegnarle role = "load".',
    ),
    rules.BEARING.id: Text("Set the beam on a padstone.", "Appoggiare la trave su un dormiente di ripartizione."),
    **dict.fromkeys((rules.SLENDERNESS.id, rules.ECCENTRICITY.id, rules.OUT_OF_PLANE.id, rules.SECONDARY.id), _THICKER),
    **dict.fromkeys((rules.BENDING.id, rules.SLIDING.id), _LONGER),
    **dict.fromkeys((rules.COMPRESSION.id, rules.DIAGONAL.id), _STRONGER),
    **dict.fromkeys((rules.SPANDREL_SHEAR.id, rules.SPANDREL_BENDING.id), _DEEPER),
}


def defaults(choices: Sequence[MasonryChoices], settings: MasonrySettings) -> Iterator[Assumption]:
    if settings.existing == "umbria-marche-1998":
        return
    if any(one.partial_factor is None for one in choices):
        text = Text(
            "Masonry has γM = 3, the greatest of Tab. 4.5.II, outside the earthquake.",
            "Per le azioni non sismiche la muratura ha γM = 3, il massimo della Tab. 4.5.II.",
        )
        yield Assumption("masonry.partial_factor", text)
    if settings.existing is None and any(one.shear_strength is None for one in choices):
        text = Text(
            "Masonry has fvk0 = 0.10 MPa, the least of Tab. 11.10.VIII.",
            "La muratura ha fvk0 = 0.10 MPa, il minimo della Tab. 11.10.VIII.",
        )
        yield Assumption("masonry.shear_strength", text)
    if any(one.bearing_depth is None for one in choices):
        text = Text(
            "Floors bear on the whole thickness of masonry walls, and beams on at least 150 mm of it.",
            "I solai appoggiano sull'intero spessore dei muri, e le travi su almeno 150 mm.",
        )
        yield Assumption("masonry.bearing_depth", text)


def material_table(masonries: set[Masonry], settings: MasonrySettings) -> Table:
    symbols = {None: ("fk", "fvk0"), "ntc-2018": ("f", "τ0"), "umbria-marche-1998": ("σk", "τk")}[settings.existing]
    heads = (*(f"{symbol} [MPa]" for symbol in (*symbols, "E", "G")), "w [kN/m³]", "γM", "γM SLV", "FC")
    rows = tuple(
        (
            one.type or Text("not known", "non noto"),
            *(round(value / MPA, 3) for value in (one.compression, one.shear, one.elastic_modulus, one.shear_modulus)),
            round(one.unit_weight, 1),
            one.partial_factor,
            round(one.seismic_factor, 2),
            one.confidence,
        )
        for one in sorted(masonries, key=lambda one: (one.type or "", one.compression, one.unit_weight))
    )
    columns = (Text("Type", "Tipo"), *(Text(head, head) for head in heads))
    return Table("masonry", Text("Masonry", "Muratura"), columns, rows, chapter="materials")
