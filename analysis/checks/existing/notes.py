"""What the assessment of an existing building assumes, and what it leaves out."""

from collections.abc import Iterator, Sequence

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
PIERS_ONLY = Text(
    "Only its piers with known bars are assessed: not the beams over its openings, nor its work against earth or "
    "water.",
    "Ne sono valutati solo i maschi con armature note: non le travi sopra le aperture, né il lavoro contro terra o "
    "acqua.",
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
        "A stiffened floor gains, in its plane, the stiffness of a concrete topping that has its added weight.",
        "Un solaio irrigidito acquista, nel suo piano, la rigidezza di una soletta in calcestruzzo del peso aggiunto.",
    ),
)
NOT_COVERED = Text(
    "Existing buildings: masonry that crumbles, corner wedges, bending between ties, vaults, neighbours in a row, the "
    "slenderness of concrete members, the sliding of concrete walls, and the connectors of ring beams, jackets and "
    "stiffened floors.",
    "Edifici esistenti: disgregazione della muratura, cunei d'angolo, flessione tra le catene, volte, edifici in "
    "aggregato, snellezza degli elementi in c.a., scorrimento delle pareti in c.a., e i connettori di cordoli, "
    "camicie, intonaci armati e solai irrigiditi.",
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
    is_open = any(repair.kind == "stiffened-floor" and not repair.thickness for repair in settings.repairs)
    if is_open and settings.options.method == "ntc-2018":
        yield TOPPINGS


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
