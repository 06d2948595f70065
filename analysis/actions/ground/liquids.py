"""Stored liquid, in each cell that walls enclose."""

from itertools import product

import numpy as np
import shapely

from analysis.actions.action import Action, Arrangement, Loading
from analysis.actions.choices import Liquid
from analysis.actions.ground.buried import Buried, Faces
from analysis.actions.ground.pressures import westergaard
from analysis.actions.tables import psi
from analysis.model.arrays import Floats, Point
from analysis.model.combinations import Duration
from analysis.model.notes import InputError
from analysis.model.structure import Use


def liquid_loads(
    buried: Buried, liquids: tuple[Liquid, ...], axes: Floats, origin: Point, pga: float | None
) -> Loading:
    """All the cells are full, or one is, or all but one are."""
    carriers, count = buried.carriers, len(buried.carriers)
    cases, shaken = [], np.zeros((2, count, 3))
    for liquid in liquids:
        cells = _wetted(buried, liquid, origin)
        for number, faces in enumerate(cells, 1):
            name, depths = (
                f"{liquid.name} {number}" if len(cells) > 1 else liquid.name,
                liquid.level - faces.points[:, 2],
            )
            cases.append(carriers.case(name, "liquid", faces.forces(liquid.unit_weight * depths, count)))
            pressures = westergaard(pga or 0.0, liquid.unit_weight, depths.max(), depths)
            shaken += [faces.forces(-pressures * (faces.normals @ along), count) for along in axes[:2]]
    if not cases:
        return Loading()
    full = {case.name: 1.0 for case in cases}
    patterns: list[Arrangement] = [*({name: 1.0} for name in full), *(full | {name: 0.0} for name in full)]
    factors = dict.fromkeys(full, psi("E"))
    action = Action(
        "Q", (full,), factors, tuple(patterns[: 2 * len(full) * (len(full) > 1)]), duration=Duration.LONG, drains=True
    )
    if not pga:
        return Loading(tuple(cases), (action,))
    cases += [carriers.case(f"liquid, E {axis}", "seismic", forces) for axis, forces in zip("xy", shaken, strict=True)]
    thrusts = {(axis, sense): {cases[axis - 2].name: float(sense)} for axis, sense in product((0, 1), (1, -1))}
    return Loading(tuple(cases), (action, Action("seismic", (), gravity=False, thrusts=thrusts)))


def _wetted(buried: Buried, liquid: Liquid, origin: Point) -> list[Faces]:
    cells = sorted(buried.cells_at(liquid.level - 0.01), key=lambda cell: np.round(cell.bounds, 1).tolist())
    if liquid.at is not None:
        cells = [cell for cell in cells if shapely.contains_xy(cell, *np.subtract(liquid.at, origin[:2]))]
    front, back = buried.wall_sides
    tops = buried.tops.where(buried.tops.points[:, 2] < liquid.level)
    under_surface = (buried.carriers.points[:, 2] < liquid.level) & ~buried.carriers.used_as(Use.WALL)
    # The liquid lies on the highest floor under its surface.
    tops = tops.where(~buried.has_plate(tops.points, under_surface, 1) & buried.carriers.is_shell[tops.carriers])
    wetted = []
    for cell in cells:
        floor = _within(buried, tops, cell)
        if floor.areas.sum() > cell.area / 2:
            sides = front + back
            inside = shapely.contains_xy(cell, *(sides.points + 0.05 * sides.normals)[:, :2].T)
            is_wet = (sides.points[:, 2] < liquid.level) & (sides.points[:, 2] > floor.points[:, 2].min())
            wetted.append(floor + sides.where(inside & is_wet))
    if not wetted:
        raise InputError(
            f'Nothing holds the liquid "{liquid.name}": its level, a height z in the model, must be between a floor '
            "and the top of a ring of structural walls, and its point `at` inside them.",
            f'Nulla contiene il liquido "{liquid.name}": level, una quota z del modello, deve stare tra un fondo e la '
            "sommità di un anello di pareti strutturali, e il punto `at` al loro interno.",
        )
    return wetted


def _within(buried: Buried, tops: Faces, cell: shapely.Polygon) -> Faces:
    mesh = buried.carriers.mesh
    shells = shapely.polygons(mesh.nodes[mesh.shells.nodes[tops.carriers], :2])
    areas = shapely.area(shapely.intersection(shells, cell.buffer(-0.02, join_style="mitre")))
    return Faces(tops.carriers, tops.points, tops.normals, areas).where(areas > 1e-9)
