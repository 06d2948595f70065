"""The tables of a seismic analysis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.actions.seismic.behaviour import Behaviour
from analysis.actions.seismic.drift import Drift
from analysis.actions.seismic.storeys import Storeys
from analysis.actions.tables import symbols
from analysis.model.analysis import Table
from analysis.model.arrays import Floats, Point
from analysis.model.notes import Text


@dataclass(frozen=True, eq=False)
class StoreyFigures:
    storeys: Storeys
    shears: Floats
    sensitivity: Floats
    drifts: list[Drift | None]


def storey_tables(blocks: Sequence[StoreyFigures], axes: Floats, origin: Point) -> tuple[Table, Table]:
    centres, forces = [], []
    for letter, figures in enumerate(blocks):
        storeys = figures.storeys
        places = [one @ axes[:2, :2] + origin[:2] for one in (storeys.mass_centres, storeys.stiffness_centres)]
        first = np.column_stack([storeys.block.levels[1:], storeys.weights, *places, storeys.torsional_radii])
        first = np.column_stack([first, storeys.gyration]).round(2)
        second = np.column_stack([figures.shears.round(1), (storeys.stiffness / 1e3).round(1)])
        for index, drift in enumerate(figures.drifts):
            name = f"{chr(ord('A') + letter) if len(blocks) > 1 else ''}{index + 1}"
            ratio = round(1e3 * drift.ratio, 2) if drift else "-"
            centres.append((name, *first[index].tolist()))
            forces.append((name, *second[index].tolist(), *figures.sensitivity[index].round(3).tolist(), ratio))
    storey = Text("Storey", "Piano")
    return (
        Table(
            "storeys",
            Text("Storeys: centres of mass (G) and of stiffness (R)", "Piani: centri di massa (G) e di rigidezza (R)"),
            (storey, *symbols("z [m]", "W [kN]", "xG [m]", "yG [m]", "xR [m]", "yR [m]", "r [m]", "ls [m]")),
            tuple(centres),
            "seismic",
        ),
        Table(
            "storey_shears",
            Text("Storeys: shear at the SLV, stiffness and drift", "Piani: taglio allo SLV, rigidezza e spostamento"),
            (storey, *symbols("Vx [kN]", "Vy [kN]", "Kx [kN/mm]", "Ky [kN/mm]", "θx", "θy", "q·dr/h [‰]")),
            tuple(forces),
            "seismic",
        ),
    )


def summary_table(behaviour: Behaviour, method: str, figures: dict[Text, float | Floats]) -> Table:
    answers = {True: Text("yes", "sì"), False: Text("no", "no")}
    methods = {"modal": Text("modal, by CQC", "modale, con CQC"), "static": Text("static", "statica")}
    classes = {"non-dissipative": Text("non-dissipative", "non dissipativa")}
    rows = (
        (Text("Analysis", "Analisi"), methods[method]),
        (Text("Structural type", "Tipologia strutturale"), behaviour.kind_name),
        (Text("Ductility class", "Classe di duttilità"), classes.get(behaviour.ductility, behaviour.ductility)),
        (Text("Regular in plan", "Regolare in pianta"), answers[behaviour.regular_in_plan]),
        (Text("Regular in height", "Regolare in altezza"), answers[behaviour.regular_in_height]),
        (Text("Behaviour factor q", "Fattore di comportamento q"), behaviour.factor),
        (Text("Its limit by §7.3.1", "Suo limite secondo il §7.3.1"), behaviour.limit),
        *((name, " / ".join(f"{round(x, 3) + 0:g}" for x in np.atleast_1d(value))) for name, value in figures.items()),
    )
    columns = (Text("Quantity", "Grandezza"), Text("Value", "Valore"))
    return Table("seismic", Text("Seismic analysis (§7.3)", "Analisi sismica (§7.3)"), columns, rows, "seismic")


def shear_comparison(by_modes: Floats, by_formula: Floats) -> Table:
    rows = tuple(
        (axis, round(float(modal)), round(float(static)), round(float(modal / static), 2))
        for axis, modal, static in zip("xy", by_modes, by_formula, strict=True)
    )
    columns = (
        Text("Direction", "Direzione"),
        Text("Modal [kN]", "Modale [kN]"),
        *symbols("Sd(T1)·W·λ/g [kN]"),
        Text("Ratio", "Rapporto"),
    )
    title = Text("Shear of the lowest storey at the SLV", "Taglio del primo piano allo SLV")
    return Table("base_shear", title, columns, rows, "plausibility")
