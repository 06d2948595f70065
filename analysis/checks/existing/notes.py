"""What the assessment of an existing building assumes, and what it leaves out."""

from collections.abc import Iterator, Sequence

from analysis.model.notes import Assumption, Finding, Text
from analysis.model.repairs import Options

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
        "Under NTC 2018 infill is only a weight: its struts and its own failures are in the 1998 method.",
        "Con le NTC 2018 le tamponature sono solo un peso: i puntoni e le loro rotture sono nel metodo del 1998.",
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
NOT_COVERED = Text(
    "Existing buildings: masonry that crumbles, corner wedges, bending between ties, vaults, neighbours in a row, and "
    "the connectors of ring beams, jackets and stiffened floors.",
    "Edifici esistenti: disgregazione della muratura, cunei d'angolo, flessione tra le catene, volte, edifici in "
    "aggregato, e i connettori di cordoli, intonaci armati e solai irrigiditi.",
)
_TIE = Text(
    'Tie the wall back at each floor: [[repairs]] of kind "ties" or "ring-beam".',
    'Trattenere la parete a ogni piano: [[repairs]] di tipo "ties" o "ring-beam".',
)
_STRENGTHEN = Text(
    'Strengthen the walls: [[repairs]] of kind "jacket", "grout" or "closed-opening".',
    'Rinforzare le pareti: [[repairs]] di tipo "jacket", "grout" o "closed-opening".',
)
CURES = dict.fromkeys(("overturning", "gable", "vertical_bending", "out_of_plane_bending"), _TIE) | dict.fromkeys(
    ("storey_shear", "in_plane_bending", "pier_sliding", "pier_diagonal_shear"), _STRENGTHEN
)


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
