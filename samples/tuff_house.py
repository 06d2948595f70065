"""A three-storey house of tuff. Write it with `python -m samples.tuff_house`.

The plan, the piers and the loads are from Provincia di Perugia and Servizio Sismico Nazionale, "Terremoto in Umbria e
Marche del 1997: criteri di calcolo per la progettazione degli interventi". The source gives neither the heights of the
openings nor the shape of the roof: those are ours.
"""

import math
from pathlib import Path

from samples.builder import Builder, box

LENGTH, WIDTH, STOREY, FLOOR, ROOF = 10.5, 9.8, 3.3, 0.3, 0.3
SPINE, CROSS, RISE, HEAD = 4.0, 7.45, 0.7, 2.5
TUFF, TIMBER = "Muratura di tufo", "Legno C24"
STOREYS = ("Piano terra", "Primo piano", "Secondo piano")

# From and to along each wall, for each storey.
OPENINGS = {
    "Parete sud": ([(0.6, 3.1), (4.35, 6.85), (8.3, 9.5)], [(5.1, 6.3)], [(5.1, 6.3)]),
    "Parete di spina": ([(1.8, 5.8), (8.15, 9.55)], [(4.2, 5.4), (7.95, 9.35)], [(4.2, 5.4)]),
    "Parete nord": (
        [(1.8, 2.8), (5.6, 6.4)],
        [(1.75, 2.95), (5.35, 6.55), (8.35, 9.85)],
        [(1.75, 2.95), (5.35, 6.55), (8.35, 9.85)],
    ),
    "Parete ovest": ([(0.65, 3.2), (5.2, 6.4)], [(1.55, 2.75), (5.3, 6.1)], [(1.55, 2.75), (5.3, 6.1)]),
    "Parete interna": ([(4.5, 5.7)], [(2.65, 3.45), (4.2, 5.4)], [(2.8, 3.7), (4.4, 5.6)]),
    "Parete est": ([(0.9, 2.9)], [(1.3, 2.5)], [(1.3, 2.5)]),
}


def build() -> Builder:
    model = Builder("Casa in tufo")
    for storey, name in enumerate(STOREYS):
        model.storey(name, storey * STOREY)
        _walls(model, storey)
        plan = box(0, 0, LENGTH, WIDTH)
        model.slab(
            plan,
            (storey + 1) * STOREY,
            FLOOR,
            name=f"Solaio {storey + 1}",
            material="Acciaio S235",
            predefined_type="FLOOR",
        )
    model.storey("Copertura", 3 * STOREY)
    _roof(model)
    return model


def _walls(model: Builder, storey: int) -> None:
    """They run from axis to axis, as the source measures its piers. The long fronts are flush outside."""
    thickness, step = (0.3, 0.05) if storey else (0.4, 0.0)
    axes = {
        "Parete sud": ((0, -step), (LENGTH, -step)),
        "Parete di spina": ((0, SPINE), (LENGTH, SPINE)),
        "Parete nord": ((0, WIDTH + step), (LENGTH, WIDTH + step)),
        "Parete ovest": ((0, 0), (0, WIDTH)),
        "Parete interna": ((CROSS, 0), (CROSS, WIDTH)),
        "Parete est": ((LENGTH, 0), (LENGTH, WIDTH)),
    }
    for name, (start, end) in axes.items():
        openings = [(left, 0.0, right - left, HEAD) for left, right in OPENINGS[name][storey]]
        model.wall(
            start,
            end,
            storey * STOREY,
            STOREY,
            thickness,
            openings=openings,
            name=name,
            material=TUFF,
            load_bearing=True,
        )


def _roof(model: Builder) -> None:
    """Two pitches between two gables. Their rafters run from a low wall over the spine down to the long fronts."""
    eaves, south, north = 3 * STOREY, -0.2, WIDTH + 0.2
    masonry = {"material": TUFF, "load_bearing": True}
    for name, x in (("Timpano ovest", 0.0), ("Timpano est", LENGTH)):
        outline = [(south, 0), (north, 0), (SPINE, RISE)]
        model.prism("IfcWall", outline, 0.3, (x - 0.15, 0, eaves), (1, 0, 0), (0, 1, 0), name=name, **masonry)
    model.wall((0.15, SPINE), (LENGTH - 0.15, SPINE), eaves, RISE, 0.3, name="Muretto di colmo", **masonry)
    timber = {"material": TIMBER, "predefined_type": "ROOF"}
    for name, origin, side in (("Falda sud", (-0.15, south), 1), ("Falda nord", (LENGTH + 0.15, north), -1)):
        run = abs(SPINE - origin[1])
        pitch, normal = box(0, 0, LENGTH + 0.3, math.hypot(run, RISE)), (0, -side * RISE, run)
        model.prism("IfcSlab", pitch, ROOF, (*origin, eaves), normal, (side, 0, 0), name=name, **timber)


if __name__ == "__main__":
    build().write(Path(__file__).with_suffix(".ifc"))
