"""What the checks of concrete assume, leave out, and tell the report."""

from collections.abc import Iterable, Sequence
from typing import Any

from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.settings import Choices, ConcreteSettings
from analysis.model.arrays import MM, MPA
from analysis.model.notes import Assumption, Table, Text

NOT_COVERED = (
    Text(
        "Concrete: fire, fatigue, prestress, precast connections, stages of construction and bursting under bearings.",
        "Calcestruzzo: incendio, fatica, precompressione, collegamenti di prefabbricati, fasi costruttive e fenditura "
        "sotto gli appoggi.",
    ),
    Text(
        "Concrete: the anchorage of bars in supports and joints, hangers at indirect supports, and the deflection "
        "limit for brittle partitions.",
        "Calcestruzzo: ancoraggio delle barre negli appoggi e nei nodi, sospensioni agli appoggi indiretti e limite di "
        "freccia per i tramezzi fragili.",
    ),
    Text(
        "Concrete: sway and lean of the whole building under static loads (NTC [4.1.43]). Each column is checked for "
        "its own sway, but beams and bracing walls get no load from it.",
        "Calcestruzzo: effetti globali del secondo ordine e fuori piombo sotto carichi statici (NTC [4.1.43]). Ogni "
        "pilastro è verificato per il proprio sbandamento, che però non carica travi e pareti di controvento.",
    ),
    Text(
        "Concrete: ribbed floors are taken as solid round the columns that punch them.",
        "Calcestruzzo: i solai nervati sono considerati pieni attorno ai pilastri che li punzonano.",
    ),
    Text(
        "Concrete: bars are detailed by rule only; a rule has a record only where it is not met.",
        "Calcestruzzo: i dettagli sono controllati solo con le regole elencate; una regola compare solo se violata.",
    ),
)
NOT_COVERED_IF_DISSIPATIVE = Text(
    "Dissipative concrete: the limits on flat beams, on columns and walls that stand on beams, on bar diameters "
    "through joints and on columns beside partial infill (NTC 7.4.3.2, 7.4.6); hierarchy in flat slabs.",
    "Calcestruzzo dissipativo: limiti su travi a spessore, pilastri e pareti in falso, diametri delle barre nei nodi "
    "e pilastri con tamponature parziali (NTC 7.4.3.2, 7.4.6); gerarchia delle resistenze nelle solette piene.",
)
RIGID_FOOTINGS = Assumption(
    "ground.support",
    Text(
        "Foundations that the analysis holds rigidly are designed on uniform elastic soil of 20000 kN/m³.",
        "Le fondazioni incastrate nell'analisi sono progettate su suolo elastico uniforme da 20000 kN/m³.",
    ),
)


def assumptions(used: Sequence[tuple[Choices, Basis]], settings: ConcreteSettings) -> list[Assumption]:
    """From the choices and the basis of each part."""
    found = []
    if grades := _listed(basis.steel_grade for choices, basis in used if not choices.steel):
        found.append(
            Assumption("concrete.bar_steel", Text(f"Bars are {grades}.", f"Le barre sono in acciaio {grades}."))
        )
    if classes := _listed(basis.exposure for choices, basis in used if not choices.exposure):
        text = Text(
            f"Concrete is in an ordinary environment: {classes}.",
            f"Il calcestruzzo è in ambiente ordinario: {classes}.",
        )
        found.append(Assumption("concrete.exposure", text))
    if covers := _listed(f"{basis.cover / MM:.0f}" for choices, basis in used if not choices.cover):
        text = Text(f"Covers follow the exposure: {covers} mm.", f"I copriferri seguono l'esposizione: {covers} mm.")
        found.append(Assumption("concrete.cover", text))
    if used and settings.creep is None:
        creep = f"{used[0][1].creep:g}"
        found.append(
            Assumption(
                "concrete.creep",
                Text(
                    f"The creep coefficient is {creep}, as indoors with h0 = 300 mm; thinner members creep more.",
                    f"Il coefficiente di viscosità è {creep}, come al chiuso con h0 = 300 mm; cresce se h0 è minore.",
                ),
            )
        )
    return found


def strengths(bases: Iterable[Basis]) -> Table:
    rows: set[tuple[Any, ...]] = {
        (
            *(round(value / MPA, 2) for value in (basis.concrete.fck, basis.concrete.fcd, basis.concrete.fctd)),
            basis.steel_grade,
            round(basis.steel.fyd / MPA, 1),
            basis.exposure,
            round(basis.cover / MM),
        )
        for basis in bases
    }
    columns = [Text(name, name) for name in ("f_ck (MPa)", "f_cd (MPa)", "f_ctd (MPa)")]
    columns += [
        Text("Bars", "Acciaio"),
        Text("f_yd (MPa)", "f_yd (MPa)"),
        Text("Exposure", "Esposizione"),
        Text("Cover (mm)", "Copriferro (mm)"),
    ]
    note = Text(
        "Parabola-rectangle concrete and elastic-plastic bars (NTC 4.1.2.1); cracked sections with n = 15 in service. "
        "Plates are checked by the sandwich model on strips about a metre wide, at the faces of their supports, and "
        "walls also as whole sections. An element with no bars given is designed: it passes if bars exist that work.",
        "Calcestruzzo a parabola-rettangolo e acciaio elasto-plastico (NTC 4.1.2.1); in esercizio sezioni fessurate "
        "con n = 15. Le piastre sono verificate con il modello sandwich su strisce di circa un metro, a filo degli "
        "appoggi, e le pareti anche come sezioni intere. Un elemento senza armature assegnate è progettato: "
        "verifica se esiste un'armatura adeguata.",
    )
    title = Text("Design strengths of reinforced concrete", "Resistenze di progetto del calcestruzzo armato")
    return Table("concrete_strengths", title, tuple(columns), tuple(sorted(rows)), chapter="materials", note=note)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(sorted(set(names)))
