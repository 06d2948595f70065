"""The trailer shelter of Fermo's biomethane plant. Write it with `python -m samples.shelter`.

Sizes are from Comune di Fermo, "Box carri bombolai, relazione di calcolo", rev. 02, 2025. The layout of the walls is
inferred from its bar schedule, and that of the piles from the walls.
"""

from itertools import product
from pathlib import Path

from samples.builder import Builder, box
from samples.sections import circle

WIDTH, LENGTH, CLEAR_HEIGHT = 10.0, 15.85, 5.2
WALL, ROOF, RAFT = 0.3, 0.3, 0.5
PILE_DIAMETER, PILE_LENGTH = 0.6, 15.0
PILES_X, PILES_Y = (0.6, 5.0, 9.4), (0.8, 5.55, 10.3, 15.05)
CONCRETE, PILE_CONCRETE = "Calcestruzzo C32/40", "Calcestruzzo C25/30"


def build() -> Builder:
    model = Builder("Box carri bombolai", site=(43.122, 13.677, 200))
    plan = box(0, 0, WIDTH, LENGTH)
    model.storey("Piano terra", 0.0)
    model.slab(plan, 0.0, RAFT, name="Platea", material=[(CONCRETE, RAFT)], predefined_type="BASESLAB")
    back = LENGTH - WALL / 2
    walls = {
        "Parete sinistra": ((WALL / 2, 0.0), (WALL / 2, LENGTH - WALL)),
        "Parete centrale": ((WIDTH / 2, 0.0), (WIDTH / 2, LENGTH - WALL)),
        "Parete destra": ((WIDTH - WALL / 2, 0.0), (WIDTH - WALL / 2, LENGTH - WALL)),
        "Parete di fondo": ((0.0, back), (WIDTH, back)),
    }
    for name, (start, end) in walls.items():
        model.wall(start, end, 0.0, CLEAR_HEIGHT, WALL, name=name, material=[(CONCRETE, WALL)], load_bearing=True)
    top = CLEAR_HEIGHT + ROOF
    model.storey("Copertura", top)
    model.slab(plan, top, ROOF, name="Soletta di copertura", material=[(CONCRETE, ROOF)], predefined_type="ROOF")
    model.storey("Pali", -RAFT)
    for number, (x, y) in enumerate(product(PILES_X, PILES_Y), 1):
        toe, head = (x, y, -RAFT - PILE_LENGTH), (x, y, -RAFT)
        model.beam(toe, head, circle(PILE_DIAMETER), ifc_class="IfcPile", name=f"Palo {number}", material=PILE_CONCRETE)
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_suffix(".ifc"))
