"""What the assessment of an existing building assumes, and what it leaves out."""

from collections.abc import Iterator, Sequence

from analysis.model.arrays import MPA, Point
from analysis.model.notes import Assumption, Finding, Text
from analysis.model.repairs import ExistingSettings, Options

CONNECTIONS = Assumption(
    "elements.connected",
    Text(
        "Cast concrete floors are built into their walls and hold them; other floors and roofs only rest on them.",
        "I solai in c.a. gettato sono ammorsati alle pareti e le trattengono; gli altri solai e i tetti vi appoggiano.",
    ),
)
THRUST = Assumption(
    "elements.thrust",
    Text("Sloping roofs push on the walls at their eaves.", "Le falde inclinate spingono sulle pareti di gronda."),
)
NO_STRUTS = Finding(
    "infill_as_weight",
    Text(
        "Infill is only a weight, though it may overload the columns beside it: set struts = true in [existing].",
        "Le tamponature sono solo un peso, ma possono sovraccaricare i pilastri adiacenti: porre struts = true in "
        "[existing].",
    ),
)
UNKNOWN_BARS = Text(
    "It is of existing concrete, and its bars are not known: give them in the job file.",
    "È in calcestruzzo esistente, e le sue armature non sono note: indicarle nel file di lavoro.",
)
NOT_ASSESSED = Text(
    "The method for existing buildings has no mechanism for it.",
    "Il metodo per gli edifici esistenti non prevede alcun meccanismo che lo riguardi.",
)
BARS_STOP_SHORT = Text(
    'Some of its sections have no bars: give bars that run along the whole of it, such as "4Ø16; links Ø6/200".',
    'Alcune sue sezioni non hanno barre: indicare barre che corrano per tutta la lunghezza, come "4Ø16; links Ø6/200".',
)
OTHER_PARTS = Text(
    "Only its parts that are beams, columns or walls are assessed.",
    "Ne sono valutate solo le parti che sono travi, pilastri o pareti.",
)
PIERS_ONLY = Text(
    "Only its piers with known bars are assessed: not its work as a beam, over openings or between supports, nor "
    "against earth or water.",
    "Ne sono valutati solo i maschi con armature note: non il lavoro come trave, sopra le aperture o tra gli appoggi, "
    "né quello contro terra o acqua.",
)
BY_STRUTS = Text(
    "It is checked in the bare frame, without the thrust of the infill beside it.",
    "È verificato nel telaio nudo, senza la spinta della tamponatura adiacente.",
)
NOT_SHAKEN = Text(
    'The 1998 method does not check a frame of steel or timber in the earthquake: set method = "ntc-2018".',
    'Il metodo del 1998 non verifica al sisma un telaio in acciaio o in legno: porre method = "ntc-2018".',
)
NO_MECHANISM = Finding(
    "no_mechanism",
    Text(
        "The earthquake is not checked: the 1998 method needs bearing masonry, or a concrete frame with its bars.",
        "Il sisma non è verificato: il metodo del 1998 richiede muratura portante, o un telaio in c.a. con le sue "
        "armature.",
    ),
    decisive=True,
)
NO_BASELINE = Finding(
    "not_assessed_as_built",
    Text(
        "The building could not be assessed as built, so the gain of the repair is not known: give its old bars.",
        "Lo stato di fatto non è valutabile, e l'incremento dovuto all'intervento non è noto: indicare le armature "
        "preesistenti.",
    ),
    decisive=True,
)
CLASS_IV = Finding(
    "service_limit_states",
    Text(
        "In use class IV, §8.3 also asks for the service checks of §7.3.6. They are not made.",
        "In classe d'uso IV il §8.3 richiede anche le verifiche agli SLE del §7.3.6, che non sono svolte.",
    ),
    decisive=True,
)
WALL_IN_A_FRAME = Text(
    'The 1998 method does not check in its plane a bearing wall within a frame: set method = "ntc-2018".',
    'Il metodo del 1998 non verifica nel piano un muro portante in un telaio: porre method = "ntc-2018".',
)
JACKETS = Assumption(
    "repairs.bars",
    Text(
        "Jackets are of C25/30 or better, and their B450C bars run through the floors and are anchored at both ends. "
        "The old bars do not count, and joints keep their strength.",
        "Le camicie sono in C25/30 o migliore, e le loro barre B450C attraversano i solai e sono ancorate ai due "
        "estremi. Le armature preesistenti non contano, e i nodi mantengono la loro resistenza.",
    ),
)
TOPPINGS = Assumption(
    "repairs.thickness",
    Text(
        "A stiffened floor gains, in its plane, the stiffness of a concrete topping that has its added weight: 40 mm "
        "and 1 kPa if neither is given.",
        "Un solaio irrigidito acquista, nel suo piano, la rigidezza di una soletta in calcestruzzo del peso aggiunto: "
        "40 mm e 1 kPa se non sono indicati.",
    ),
)
WALL_JACKETS = Assumption(
    "repairs.weight",
    Text("A jacket on masonry weighs 1.5 kPa.", "Un intonaco armato pesa 1.5 kPa."),
)
NOT_COVERED = (
    Text(
        "Existing buildings: drift, masonry that crumbles, corner wedges, bending between ties, vaults, neighbours in "
        "a row, and light walls outside the bays of a frame.",
        "Edifici esistenti: spostamenti d'interpiano, disgregazione della muratura, cunei d'angolo, flessione tra le "
        "catene, volte, edifici in aggregato, e pareti non portanti fuori dalle campate dei telai.",
    ),
    Text(
        "Repairs: the strength of ring beams and toppings, and the connectors of these and of jackets.",
        "Interventi: resistenza di cordoli e solette, e i connettori di questi, di camicie e intonaci armati.",
    ),
)
NOT_COVERED_IN_CONCRETE = Text(
    "Existing concrete: slenderness, torsion, the sliding of walls, anchorages and laps, detailing, service limit "
    "states, fire, fatigue, prestress and precast connections.",
    "Calcestruzzo esistente: snellezza, torsione, scorrimento delle pareti, ancoraggi e sovrapposizioni, dettagli, "
    "stati limite di esercizio, incendio, fatica, precompressione e collegamenti di prefabbricati.",
)
_TIE = Text(
    'Tie the wall back at each floor: [[repairs]] of kind "ties" or "ring-beam".',
    'Trattenere la parete a ogni piano: [[repairs]] di tipo "ties" o "ring-beam".',
)
_STRENGTHEN = Text(
    'Strengthen the walls: [[repairs]] of kind "jacket", "grout" or "closed-opening".',
    'Rinforzare le pareti: [[repairs]] di tipo "jacket", "grout" o "closed-opening".',
)
_JACKET = Text(
    'Jacket the column: [[repairs]] of kind "jacket", with thickness and bars.',
    'Incamiciare il pilastro: [[repairs]] di tipo "jacket", con thickness e bars.',
)
CURES = {
    **dict.fromkeys(("overturning", "gable", "vertical_bending", "out_of_plane_bending"), _TIE),
    **dict.fromkeys(("storey_shear", "in_plane_bending", "pier_sliding", "pier_diagonal_shear"), _STRENGTHEN),
    **dict.fromkeys(("column_bending", "column_shear"), _JACKET),
}


def of_repairs(settings: ExistingSettings) -> Iterator[Assumption]:
    if any(repair.bars for repair in settings.repairs):
        yield JACKETS
    if any(one.kind == "stiffened-floor" and not one.thickness for one in settings.repairs):
        yield TOPPINGS
    if any(one.kind == "jacket" and not one.bars and one.weight is None for one in settings.repairs):
        yield WALL_JACKETS
    for one in (one for one in settings.repairs if one.kind == "ties"):
        strength = one.yield_strength / MPA
        text = Text(
            f"Ties yield at {strength:g} MPa. At each floor they hold a wall at its ends and at most {one.spacing:g} m "
            "apart, and one runs along it.",
            f"Le catene snervano a {strength:g} MPa. A ogni piano trattengono la parete agli estremi e a non più di "
            f"{one.spacing:g} m, e una corre lungo di essa.",
        )
        yield Assumption("repairs.spacing", text)


def idle_infill(positions: Sequence[Point]) -> Finding:
    count = len(positions)
    text = Text(
        f"{count} new panels are only a weight: a strut needs 0.5 ≤ h/l ≤ 2, and struts = true in [existing].",
        f"{count} nuove tamponature sono solo un peso: un puntone richiede 0.5 ≤ h/l ≤ 2, e struts = true in "
        "[existing].",
    )
    return Finding("idle_infill", text, position=positions[0])


def partial_repair(guids: tuple[str, ...]) -> Finding:
    text = Text(
        "Ties or a ring beam select only some of the elements that make a wall, and do not count: select them all.",
        "Catene o cordoli selezionano solo alcuni degli elementi di una parete, e non contano: selezionarli tutti.",
    )
    return Finding("partial_repair", text, guids)


def high_factor(factor: float, limit: float) -> Finding:
    text = Text(
        f"q = {factor:g} is above the {limit:.3g} of §C8.5.5 for this existing building: lower behaviour_factor. "
        "Masonry has a third more with regular_in_height = true.",
        f"q = {factor:g} supera il valore {limit:.3g} del §C8.5.5 per questo edificio esistente: ridurre "
        "behaviour_factor. La muratura ha un terzo in più con regular_in_height = true.",
    )
    return Finding("existing_behaviour_factor", text, decisive=True)


def as_built(note: Assumption) -> Assumption:
    return Assumption(note.key, Text(f"As built: {note.text.en}", f"Stato di fatto: {note.text.it}"), note.decisive)


def unknown_walls(guids: tuple[str, ...]) -> Finding:
    text = Text(
        f"{len(guids)} concrete walls are not assessed, so the building may be weaker than its mechanisms say: give "
        "the bars on both their faces.",
        f"{len(guids)} pareti in c.a. non sono valutate, e l'edificio può essere più debole di quanto dicono i "
        "meccanismi: indicarne le armature su entrambe le facce.",
    )
    return Finding("unknown_bars", text, guids, decisive=True)


def defaults_2018(options: Options) -> Iterator[Assumption]:
    if options.knowledge is None:
        text = Text("The level of knowledge is LC1: FC = 1.35.", "Il livello di conoscenza è LC1: FC = 1.35.")
        yield Assumption("existing.knowledge", text)


def defaults_1998(options: Options, *, is_frame: bool) -> Iterator[Assumption]:
    if options.reference_coefficient is None:
        text = Text("Crif is 0.07, that of seismic category II.", "Crif vale 0.07, come in II categoria sismica.")
        yield Assumption("existing.reference_coefficient", text, decisive=True)
    if options.amplification is None:
        text = Text("The site does not amplify the earthquake: ε = 1.", "Il sito non amplifica il sisma: ε = 1.")
        yield Assumption("existing.amplification", text, decisive=True)
    if options.structure_factor is None and is_frame:
        yield Assumption("existing.structure_factor", Text("The frame has β = 1.2.", "Il telaio ha β = 1.2."))
    text = Text("The 1998 method applies no wind.", "Il metodo del 1998 non applica il vento.")
    yield Assumption("existing.method", text)
    if len(options.directions) < 2:
        only = options.directions[0]
        text = Text(f"The earthquake acts only along {only}.", f"Il sisma agisce solo lungo {only}.")
        yield Assumption("existing.directions", text, decisive=True)


def floors(rigid: Sequence[bool]) -> Assumption:
    text = Text(
        f"Concrete and stiffened floors are rigid, and the others flexible: {sum(rigid)} of {len(rigid)} are rigid.",
        f"I solai in c.a. o irrigiditi sono rigidi, e gli altri deformabili: {sum(rigid)} su {len(rigid)} sono rigidi.",
    )
    return Assumption("existing.floors", text)
