"""The name of each mechanism, by its id, and of each kind of repair."""

from collections.abc import Mapping

from analysis.model.arrays import Point
from analysis.model.existing import MAX_LEVEL, Mechanism
from analysis.model.notes import Text

TITLES = {
    "storey_shear": Text("Storey shear", "Taglio di piano"),
    "overturning": Text("Overturning", "Ribaltamento"),
    "gable": Text("Overturning of a gable", "Ribaltamento del timpano"),
    "vertical_bending": Text("Vertical bending", "Flessione verticale"),
    "out_of_plane_bending": Text("Bending out of plane", "Pressoflessione fuori piano"),
    "in_plane_bending": Text("Bending in plane", "Pressoflessione nel piano"),
    "pier_sliding": Text("Sliding of a pier", "Scorrimento del maschio"),
    "pier_diagonal_shear": Text("Diagonal cracking of a pier", "Fessurazione diagonale del maschio"),
    "spandrel_shear": Text("Spandrel in shear", "Taglio nella fascia"),
    "spandrel_bending": Text("Spandrel in bending", "Pressoflessione nella fascia"),
    "foundation": Text("Pressure on the ground", "Pressione sul terreno"),
    "column_bending": Text("Column in bending", "Pressoflessione nel pilastro"),
    "column_shear": Text("Column in shear", "Taglio nel pilastro"),
    "beam_bending": Text("Beam in bending", "Flessione nella trave"),
    "beam_shear": Text("Beam in shear", "Taglio nella trave"),
    "column_core": Text("Old core of a jacketed column", "Nucleo preesistente del pilastro incamiciato"),
    "wall_bending": Text("Concrete wall in bending", "Pressoflessione nella parete in c.a."),
    "wall_shear": Text("Concrete wall in shear", "Taglio nella parete in c.a."),
    "joint": Text("Beam-column joint", "Nodo trave-pilastro"),
    "infill_sliding": Text("Sliding of infill", "Scorrimento della tamponatura"),
    "infill_diagonal_tension": Text("Diagonal cracking of infill", "Trazione diagonale nella tamponatura"),
    "infill_corner_crushing": Text("Crushing of an infill's corner", "Schiacciamento dello spigolo della tamponatura"),
    "infill_out_of_plane": Text("Infill out of plane", "Tamponatura fuori piano"),
}
REPAIRS = {
    "ties": Text("Ties", "Catene"),
    "ring-beam": Text("Ring beam", "Cordolo"),
    "jacket": Text("Jacket", "Camicia o intonaco armato"),
    "grout": Text("Grouting", "Iniezioni"),
    "repointing": Text("Repointing", "Ristilatura"),
    "stiffened-floor": Text("Stiffened floor", "Irrigidimento del solaio"),
    "thrust-free-roof": Text("Roof freed of thrust", "Eliminazione delle spinte"),
    "closed-opening": Text("Closed opening", "Chiusura di aperture"),
    "infill": Text("New infill", "Nuova tamponatura"),
}


def mechanism(
    name: str,
    clause: str,
    level: float,
    case: str,
    guids: tuple[str, ...],
    location: Point | None,
    inputs: Mapping[str, tuple[float, str]],
    formula: str = "",
    *,
    counts: bool = True,
) -> Mechanism:
    # Written so that NaN gives no capacity.
    level = min(float(level), MAX_LEVEL) if level > 0 else 0.0
    figures = {symbol: (float(value), unit) for symbol, (value, unit) in inputs.items()}
    return Mechanism(name, TITLES[name], clause, level, case, guids, location, figures, formula, counts)


def heads(*words: str | tuple[str, str]) -> tuple[Text, ...]:
    """Column heads: a pair of words in English and Italian, or a symbol that both share."""
    return tuple(Text(word, word) if isinstance(word, str) else Text(*word) for word in words)
