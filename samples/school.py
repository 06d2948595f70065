"""The nursery school of Soveria Mannelli. Write it with `python -m samples.school`.

Sizes are from Comune di Soveria Mannelli, "Scuola dell'infanzia, C1.02 relazione di calcolo strutturale", 2019. As
there, the axes of the foundation beams are at z = 0 and those of the ring beams at 4.50 m.
"""

from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from samples.builder import XYZ, Builder
from samples.sections import IPE160, IPE200, Section

GRID_X = (0.15, 6.8, 13.4, 20.0, 26.55)
GRID_Y = (0.15, 6.55, 13.55)
FOOTING, BEAM = (0.3, 0.8), (0.3, 0.5)
FLOOR, RIDGE_Y, RIDGE_Z = 4.5, 6.85, 6.6
# A tee with the area and inertias of the report's built-up bar (14 cm², 45.6 and 105.8 cm⁴) within 5 %.
TIE = Section(
    "T 128x60",
    "IfcTShapeProfileDef",
    {"Depth": 0.06, "FlangeWidth": 0.128, "WebThickness": 0.012, "FlangeThickness": 0.006},
)


class Column(NamedTuple):
    x: float
    y: float
    size_x: float
    size_y: float


def _columns() -> list[list[Column]]:
    """By row of the grid. Those at the corners are flush with the outer faces."""
    front = [Column(x, 0.3, 0.3, 0.6) if x in GRID_X[::4] else Column(x, GRID_Y[0], 0.6, 0.3) for x in GRID_X]
    middle = [Column(x, GRID_Y[1], 0.3, 0.6) for x in GRID_X]
    back = [Column(x, GRID_Y[2], 0.6, 0.3) for x in (0.3, *GRID_X[1:-1], 26.4)]
    return [front, middle, back]


def _add_foundations(model: Builder) -> None:
    half = FOOTING[0] / 2
    long = [((GRID_X[0] - half, y, 0.0), (GRID_X[-1] + half, y, 0.0)) for y in GRID_Y]
    cross = [((x, y0 + half, 0.0), (x, y1 - half, 0.0)) for x in GRID_X for y0, y1 in pairwise(GRID_Y)]
    for number, (start, end) in enumerate(long + cross, 1):
        name = f"Trave di fondazione {number}"
        model.beam(start, end, FOOTING, ifc_class="IfcFooting", predefined_type="FOOTING_BEAM", name=name)


def _add_columns(model: Builder) -> None:
    base, top = FOOTING[1] / 2, FLOOR + BEAM[1] / 2
    for number, column in enumerate((column for row in _columns() for column in row), 1):
        model.column(column[:2], base, top - base, column[2:], name=f"Pilastro {number}")


def _add_beams(model: Builder) -> None:
    spans: list[tuple[XYZ, XYZ]] = []
    for y, row in zip(GRID_Y, _columns(), strict=True):
        spans += [((a.x + a.size_x / 2, y, FLOOR), (b.x - b.size_x / 2, y, FLOOR)) for a, b in pairwise(row)]
    for x, line in zip(GRID_X, zip(*_columns(), strict=True), strict=True):
        spans += [((x, a.y + a.size_y / 2, FLOOR), (x, b.y - b.size_y / 2, FLOOR)) for a, b in pairwise(line)]
    for number, (start, end) in enumerate(spans, 1):
        model.beam(start, end, BEAM, name=f"Trave {number}")


def _roof_bars() -> list[tuple[str, XYZ, XYZ, Section]]:
    front, _, back = _columns()
    trusses = GRID_X[1:-1]
    bars: list[tuple[str, XYZ, XYZ, Section]] = []
    for corner, x in ((front[0], trusses[0]), (back[0], trusses[0]), (front[-1], trusses[-1]), (back[-1], trusses[-1])):
        bars.append(("Displuvio", (corner.x, corner.y, FLOOR), (x, RIDGE_Y, RIDGE_Z), IPE200))
    for x in trusses:
        apex, foot = (x, RIDGE_Y, RIDGE_Z), (x, RIDGE_Y, 4.9)
        bars.append(("Monaco", foot, apex, TIE))
        for eaves, middle in ((GRID_Y[0], 3.5), (GRID_Y[2], 10.2)):
            bars += [("Puntone", (x, eaves, FLOOR), apex, IPE160), ("Tirante", foot, (x, middle, 5.55), TIE)]
    for x0, x1 in pairwise(trusses):
        bars.append(("Colmo", (x0, RIDGE_Y, RIDGE_Z), (x1, RIDGE_Y, RIDGE_Z), IPE200))
        bars += [("Arcareccio", (x0, y, 5.55), (x1, y, 5.55), IPE160) for y in (3.5, 10.2)]
    return bars


def build() -> Builder:
    model = Builder("Scuola dell'infanzia", unit="mm", site=(39.0809, 16.3794, 765))
    model.storey("Fondazioni", 0.0)
    _add_foundations(model)
    _add_columns(model)
    model.storey("Impalcato", FLOOR)
    _add_beams(model)
    for number, (name, start, end, section) in enumerate(_roof_bars(), 1):
        model.beam(start, end, section, ifc_class="IfcMember", name=f"{name} {number}", material="Acciaio S235")
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_suffix(".ifc"))
