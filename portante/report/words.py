"""The reader's names for the terms of the model."""

from collections.abc import Mapping

from analysis.model.arrays import MM
from analysis.model.notes import Text
from analysis.model.verdicts import Reinforcement
from portante.report.voice import number

VERDICTS = {
    "pass": Text("Pass", "Verificato"),
    "fail": Text("Fail", "Non verificato"),
    "incomplete": Text("Incomplete", "Incompleto"),
}
VERDICT_MEANINGS = {
    "pass": Text(
        "Every structural element passes the checks that were made, under the assumptions listed.",
        "Tutti gli elementi strutturali soddisfano le verifiche eseguite, nelle ipotesi elencate.",
    ),
    "fail": Text(
        "At least one check is not satisfied, or there is a hard clash.",
        "Almeno una verifica non è soddisfatta, o c'è un'interferenza fisica.",
    ),
    "incomplete": Text(
        "No check fails, but this is not a pass: something was left unchecked, or a decisive input was assumed.",
        "Nessuna verifica è negativa, ma l'esito non è positivo: qualcosa non è stato esaminato, "
        "o un dato determinante è stato ipotizzato.",
    ),
}
STATUSES = {
    "fail": VERDICTS["fail"],
    "unchecked": Text("Unchecked", "Non esaminato"),
    "pass": VERDICTS["pass"],
}
ROLES = {
    "structural": Text("Structural", "Strutturale"),
    "load": Text("Load only", "Solo carico"),
    "ignored": Text("Ignored", "Ignorato"),
}
FAMILIES = {
    "concrete": Text("Concrete", "Calcestruzzo"),
    "masonry": Text("Masonry", "Muratura"),
    "steel": Text("Steel", "Acciaio"),
    "timber": Text("Timber", "Legno"),
    "non-structural": Text("Non-structural", "Non strutturale"),
    "unknown": Text("Unknown", "Sconosciuto"),
}
USES = {
    "wall": Text("Wall", "Parete"),
    "floor": Text("Floor", "Solaio"),
    "roof": Text("Roof", "Copertura"),
    "stair": Text("Stair", "Scala"),
    "ground slab": Text("Ground slab", "Soletta contro terra"),
    "foundation": Text("Foundation", "Fondazione"),
    "beam": Text("Beam", "Trave"),
    "column": Text("Column", "Pilastro"),
    "brace": Text("Brace", "Asta inclinata"),
    "pile": Text("Pile", "Palo"),
}
BAR_POSITIONS = {
    "bottom_x": Text("Bottom (−z), along x", "Inferiore (−z), lungo x"),
    "bottom_y": Text("Bottom (−z), along y", "Inferiore (−z), lungo y"),
    "top_x": Text("Top (+z), along x", "Superiore (+z), lungo x"),
    "top_y": Text("Top (+z), along y", "Superiore (+z), lungo y"),
    "bottom": Text("Bottom", "Inferiore"),
    "top": Text("Top", "Superiore"),
    "side": Text("Sides", "Di parete"),
    "longitudinal": Text("Longitudinal", "Longitudinale"),
    "links": Text("Links", "Staffe"),
    "studs": Text("Shear studs", "Pioli a taglio"),
}
WALL_BAR_POSITIONS = {
    "bottom_x": Text("Face −z, horizontal", "Faccia −z, orizzontale"),
    "bottom_y": Text("Face −z, vertical", "Faccia −z, verticale"),
    "top_x": Text("Face +z, horizontal", "Faccia +z, orizzontale"),
    "top_y": Text("Face +z, vertical", "Faccia +z, verticale"),
}
CLASH_KINDS = {
    "hard": Text("Hard", "Fisica"),
    "clearance": Text("Clearance", "Distanza"),
    "duplicate": Text("Duplicate", "Duplicato"),
}
LOAD_KINDS = {
    "G1": Text("structural permanent", "permanente strutturale"),
    "G2": Text("other permanent", "permanente non strutturale"),
    "Q": Text("imposed", "sovraccarico"),
    "snow": Text("snow", "neve"),
    "wind": Text("wind", "vento"),
    "temperature": Text("temperature", "temperatura"),
    "shrinkage": Text("shrinkage", "ritiro"),
    "settlement": Text("settlement", "cedimento"),
    "accidental": Text("accidental", "eccezionale"),
    "earth": Text("earth", "terreno"),
    "water": Text("water", "acqua"),
    "traffic": Text("traffic", "traffico"),
    "seismic": Text("seismic", "sisma"),
    "imperfection": Text("imperfection", "imperfezione"),
}
BAR_MODES = {
    "designed": Text("designed by Portante", "progettata da Portante"),
    "verified": Text("given, and verified", "assegnata e verificata"),
}
LIMIT_STATES = {
    "ULS": Text("ULS, set A1", "SLU, gruppo A1"),
    "ULS-A2": Text("ULS, set A2", "SLU, gruppo A2"),
    "EQU": Text("ULS, equilibrium", "SLU, equilibrio"),
    "accidental": Text("Accidental", "Eccezionale"),
    "rare": Text("SLS, characteristic", "SLE, rara"),
    "frequent": Text("SLS, frequent", "SLE, frequente"),
    "quasi-permanent": Text("SLS, quasi-permanent", "SLE, quasi permanente"),
}

ELEMENT = Text("Element", "Elemento")
CLASS = Text("IFC class", "Classe IFC")
STOREY = Text("Storey", "Piano")
ROLE = Text("Role", "Ruolo")
MATERIAL = Text("Material", "Materiale")
STATUS = Text("Outcome", "Esito")
UTILISATION = Text("Utilisation", "Sfruttamento")
CHECK = Text("Check", "Verifica")
GOVERNING = Text("Governing check", "Verifica determinante")
CLAUSE = Text("Clause", "Riferimento")
COMBINATION = Text("Combination", "Combinazione")
DEMAND = Text("Demand", "Domanda")
CAPACITY = Text("Capacity", "Capacità")
UNIT = Text("Unit", "Unità")
REASON = Text("Reason", "Motivo")
STEEL_KG = Text("Steel (kg)", "Acciaio (kg)")
LOAD_CASE = Text("Load case", "Caso di carico")
DISPLACEMENT = Text("Displacement", "Spostamento")
MODES = Text("Modes", "Modi di vibrare")
FINDINGS = Text("Findings", "Segnalazioni")
ASSUMPTIONS = Text("Assumptions", "Ipotesi")
NOT_COVERED = Text("Not covered by any check", "Aspetti non esaminati")
FAILURES = Text("Failures", "Verifiche non soddisfatte")
LEFT_UNCHECKED = Text("Left unchecked", "Elementi non esaminati")
WHY_UNCHECKED = Text("Why it is unchecked", "Perché non è esaminato")
GLOBAL_CHECKS = Text("Global checks", "Verifiche globali")
WHOLE = Text("Whole structure", "Intera struttura")
COMBINATIONS = Text("Load combinations", "Combinazioni di carico")
LIMIT_STATE = Text("Limit state", "Stato limite")
FACTORS = Text("Factors", "Coefficienti")
OUT_OF_BALANCE = Text("Out of balance (kN)", "Squilibrio (kN)")
USE = Text("Use", "Funzione")
COUNT = Text("Number", "Numero")
WEIGHT = Text("Weight (kN)", "Peso (kN)")
CLASHES = Text("Clashes", "Interferenze")
WHEN_CUT = Text("With the holes cut", "Con i fori praticati")
CONTENTS = Text("Contents", "Indice")
DECISIVE = Text("prevents a pass", "impedisce l'esito positivo")
SIGNS = Text(
    "Global axes are X, Y and Z, with Z up; local ones are x, y and z. On a wall x is level and y points up; on other "
    "plates z points up; on a bar x runs along it and z is the side nearest to up. In maps of forces tension is "
    "positive; in the checks of concrete and masonry, in N-M domains and on the soil, compression is. In a plate Mx is "
    "the moment of the stresses along x, positive when it stretches the −z face, so that a floor sags under positive "
    "moments. In a bar positive My stretches the +z side, so that a beam sags under negative My.",
    "Gli assi globali sono X, Y e Z, con Z verso l'alto; quelli locali x, y e z. Nelle pareti x è orizzontale e y è "
    "verticale; nelle altre piastre z è diretto verso l'alto; nelle aste x corre lungo l'asse e z è il lato più vicino "
    "alla verticale. Nelle mappe delle sollecitazioni è positiva la trazione; nelle verifiche di calcestruzzo e "
    "muratura, nei domini N-M e sul terreno è positiva la compressione. Nelle piastre Mx è il momento delle tensioni "
    "lungo x, positivo se tende la faccia −z: in un solaio il momento di campata è positivo. Nelle aste My è positivo "
    "se tende il lato +z: in una trave il momento di campata è negativo.",
)


def name_of(key: str, names: Mapping[str, Text]) -> Text:
    """A term that the reports do not know yet shows as it is."""
    return names.get(key) or Text(str(key), str(key))


def joined(*parts: Text | str, separator: str = " ") -> Text:
    return Text(
        separator.join(str(part) for part in parts),
        separator.join(part.it if isinstance(part, Text) else part for part in parts),
    )


def quantity(value: float, unit: str) -> str:
    return number(value) if unit in ("", "-", "–") else f"{number(value)}\u00a0{unit}"


def bars_note(bars: Reinforcement) -> Text:
    cover = joined(Text("cover", "copriferro"), f"{bars.cover / MM:.0f} mm")
    facts: tuple[Text | str, ...] = (bars.steel_grade, cover, bars.exposure, name_of(bars.mode, BAR_MODES))
    return joined(*filter(None, facts), separator=", ")
