"""The storm-water tank of Segrate. Write it with `python -m samples.tank`.

Sizes are from Città metropolitana di Milano, S.P. 103 Tratta B, "Relazione di calcolo vasche 03-04", 2015. The top of
the raft is at z = 0. The report does not draw the end walls: they are taken as thick as the long ones.
"""

from itertools import accumulate
from pathlib import Path

from samples.builder import Builder, box

WIDTH, LENGTH, CLEAR_HEIGHT = 28.76, 36.5, 5.0
WALL, ROOF, RAFT = 0.6, 0.45, 0.8
PIER, PIER_PITCH, PIERS_IN_A_ROW = (0.5, 2.0), 4.0, 9
DOWNSTAND = 0.6
CLEAR_SPANS = (3.53, 4.5, 4.5, 4.5, 4.5, 3.53)
ROWS = tuple(WALL + reach - PIER[0] / 2 for reach in accumulate(span + PIER[0] for span in CLEAR_SPANS[:-1]))
CONCRETE = "Calcestruzzo Rck 40"


def build() -> Builder:
    model = Builder("Vasca di laminazione", site=(45.4951, 9.3011, 115))
    plan = box(0, 0, WIDTH, LENGTH)
    model.storey("Fondo", 0.0)
    model.slab(plan, 0.0, RAFT, name="Platea", material=CONCRETE, predefined_type="BASESLAB")
    half = WALL / 2
    walls = {
        "Parete ovest": ((half, 0.0), (half, LENGTH)),
        "Parete est": ((WIDTH - half, 0.0), (WIDTH - half, LENGTH)),
        "Testata sud": ((WALL, half), (WIDTH - WALL, half)),
        "Testata nord": ((WALL, LENGTH - half), (WIDTH - WALL, LENGTH - half)),
    }
    for name, (start, end) in walls.items():
        model.wall(start, end, 0.0, CLEAR_HEIGHT, WALL, name=name, material=CONCRETE, load_bearing=True)
    for row, x in enumerate(ROWS, 1):
        for number in range(PIERS_IN_A_ROW):
            y = LENGTH / 2 + PIER_PITCH * (number - PIERS_IN_A_ROW // 2)
            model.column(
                (x, y), 0.0, CLEAR_HEIGHT - DOWNSTAND, PIER, name=f"Setto {row}.{number + 1}", material=CONCRETE
            )
    top, depth = CLEAR_HEIGHT + ROOF, DOWNSTAND + ROOF
    model.storey("Copertura", top)
    for row, x in enumerate(ROWS, 1):
        ends = (x, WALL, top - depth / 2), (x, LENGTH - WALL, top - depth / 2)
        model.beam(*ends, (PIER[0], depth), name=f"Trave {row}", material=CONCRETE)
    model.slab(plan, top, ROOF, name="Soletta di copertura", material=CONCRETE, predefined_type="ROOF")
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_suffix(".ifc"))
