"""A plane concrete frame with an open ground storey. Write it with `python -m samples.infilled_frame`.

Sizes are from Provincia di Perugia and Servizio Sismico Nazionale, "Terremoto in Umbria e Marche del 1997: criteri di
calcolo per la progettazione degli interventi". It is one frame of a building: the job file gives it its 5 m of floor.
"""

from pathlib import Path

from samples.builder import Builder

BAY, STOREY, SIDE, BEAM, INFILL = 6.0, 3.3, 0.3, (1.0, 0.3), 0.12
CONCRETE, HOLLOW_BRICK = "Calcestruzzo Rck 25", "Laterizio forato"
STOREYS = ("Piano terra", "Primo piano", "Secondo piano", "Terzo piano")


def build() -> Builder:
    model = Builder("Telaio tamponato")
    for storey, name in enumerate(STOREYS):
        level = (storey + 1) * STOREY
        foot, head = storey * STOREY + BEAM[1] / 2 if storey else 0.0, level - BEAM[1] / 2
        model.storey(name, foot)
        depths = [2 * SIDE if storey < 2 and line in (1, 2) else SIDE for line in range(4)]
        for line, depth in enumerate(depths):
            label = f"Pilastro {storey + 1}.{line + 1}"
            model.column((line * BAY, 0), foot, head - foot, (depth, SIDE), name=label, material=CONCRETE)
        model.beam((0, 0, level), (3 * BAY, 0, level), BEAM, name=f"Trave {storey + 1}", material=CONCRETE)
        for bay in range(3 if storey else 0):
            start, end = (bay * BAY + depths[bay] / 2, 0), ((bay + 1) * BAY - depths[bay + 1] / 2, 0)
            label = f"Tamponatura {storey + 1}.{bay + 1}"
            model.wall(start, end, foot, head - foot, INFILL, name=label, material=HOLLOW_BRICK, load_bearing=False)
    return model


if __name__ == "__main__":
    build().write(Path(__file__).with_suffix(".ifc"))
