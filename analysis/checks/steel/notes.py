"""What the steel checks tell the user."""

from collections import Counter
from collections.abc import Sequence

from analysis.checks.frames.settings import FrameSettings
from analysis.checks.steel.recognition import Recognised
from analysis.checks.steel.resistance import yield_strength
from analysis.checks.steel.shapes import Form, Shape
from analysis.model.arrays import MPA
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.structure import Bar, Use

Found = Sequence[tuple[Bar, Recognised]]

SHELL = Text(
    "The tube is so thin that it buckles as a shell, which is not checked.",
    "Il tubo è così sottile da instabilizzarsi come un guscio, cosa che non è verificata.",
)
DISTORTION = Text(
    "It is a thin cold-formed section, whose distortional buckling (C4.2.12) is not checked.",
    "È un profilo sottile formato a freddo, la cui instabilità distorsionale (C4.2.12) non è verificata.",
)
_COLD_FORMED = Assumption(
    "steel.hollow_sections",
    Text("Hollow sections are cold-formed (buckling curve c).", "I profili cavi sono formati a freddo (curva c)."),
)
_LIMITS = Assumption(
    "elements.deflection_limit",
    Text(
        "Steel beams may deflect by L/250, by L/200 in a roof and by L/400 under a column (Tab. 4.2.XII), with no "
        "camber and no brittle finishes.",
        "Le travi in acciaio possono inflettersi di L/250, di L/200 in copertura e di L/400 sotto un pilastro "
        "(Tab. 4.2.XII), senza controfreccia né finiture fragili.",
    ),
)


def cure(shape: Shape) -> Text:
    return Text(
        f"{shape.label} is the lightest profile of its series that passes under the same forces.",
        f"{shape.label} è il profilo più leggero della serie che risulta verificato con le stesse sollecitazioni.",
    )


def no_cure(largest: Shape) -> Text:
    return Text(
        f"No profile of its series passes, up to {largest.label}: shorten it, brace it or change the series.",
        f"Nessun profilo della serie è verificato, fino a {largest.label}: ridurre la luce, controventare o cambiare "
        "serie.",
    )


def assumptions(found: Found, settings: FrameSettings) -> list[Assumption]:
    has_tubes = any(section.profile.form in (Form.BOX, Form.TUBE) for _, section in found)
    has_beams = any(bar.use is Use.BEAM and settings.of(bar.guid).deflection_limit is None for bar, _ in found)
    return [_COLD_FORMED] * (has_tubes and settings.hot_finished is None) + [_LIMITS] * has_beams


def findings(found: Found, slender: Sequence[str], slack: Sequence[str]) -> list[Finding]:
    groups = {
        "profile_mismatch": (
            [bar.guid for bar, section in found if section.overruled],
            "{} steel member(s) are named for one profile and drawn as another: the drawn one was checked.",
            "{} asta/e in acciaio hanno il nome di un profilo e la forma di un altro: è verificata la forma.",
        ),
        "profile_sketched": (
            [bar.guid for bar, section in found if section.is_sketch],
            "{} steel member(s) are drawn as solid blocks: the named profile was checked, but the analysis has the "
            "block's weight and stiffness.",
            "{} asta/e in acciaio sono disegnate piene: è verificato il profilo indicato dal nome, ma l'analisi usa "
            "peso e rigidezza del pieno.",
        ),
        "slender_member": (
            slender,
            "{} compressed steel member(s) are more slender than the 250 that §4.2.4.1.3.1 advises.",
            "{} asta/e compresse in acciaio superano la snellezza di 250 consigliata al §4.2.4.1.3.1.",
        ),
        "tension_only_braces": (
            slack,
            "{} crossed brace(s) buckle, and were checked in tension for the force of both diagonals. The analysis "
            "has both at work: the frame sways more than it shows, and its beams take more compression.",
            "{} diagonale/i a croce si instabilizzano e sono verificate a trazione per la forza di entrambe. "
            "Nell'analisi lavorano entrambe: gli spostamenti e la compressione nelle travi sono sottostimati.",
        ),
    }
    decisive = ("profile_sketched", "tension_only_braces")
    return [
        Finding(
            kind,
            Text(en.format(len(set(guids))), it.format(len(set(guids)))),
            tuple(dict.fromkeys(guids)),
            None,
            kind in decisive,
        )
        for kind, (guids, en, it) in groups.items()
        if guids
    ]


def tables(found: Found) -> tuple[Table, ...]:
    rows = Counter(_row(bar, section) for bar, section in found)
    symbols = ("f_yk [MPa]", "A [cm²]", "I_y [cm⁴]", "I_z [cm⁴]", "W_pl,y [cm³]", "I_t [cm⁴]")
    columns = (Text("Profile", "Profilo"), Text("Steel", "Acciaio"), *(Text(symbol, symbol) for symbol in symbols))
    table = Table(
        "steel_profiles",
        Text("Steel profiles", "Profili in acciaio"),
        (*columns, Text("Bars", "Aste")),
        tuple((*row, count) for row, count in sorted(rows.items())),
        "materials",
        note=Text(
            "In principal axes. γ_M0 = γ_M1 = 1.05 (Tab. 4.2.VII).",
            "Assi principali. γ_M0 = γ_M1 = 1,05 (Tab. 4.2.VII).",
        ),
    )
    return (table,) if rows else ()


def _row(bar: Bar, section: Recognised) -> tuple[str | float, ...]:
    profile = section.profile
    figures = (profile.area * 1e4, *(inertia * 1e8 for inertia in profile.inertia), profile.plastic_moduli[0] * 1e6)
    strength = yield_strength(bar.material.strength, profile.thickness) / MPA
    rounded = (float(f"{figure:.4g}") for figure in (strength, *figures, profile.torsion_constant * 1e8))
    return section.label, bar.material.grade, *rounded
