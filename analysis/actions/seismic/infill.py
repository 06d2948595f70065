"""The demand across their plane on walls that are not structure (§7.2.3)."""

import numpy as np

from analysis.actions.rays import area_vectors, triangles_of
from analysis.actions.seismic.blocks import Block
from analysis.actions.tables import NTC, symbols
from analysis.model.analysis import Table
from analysis.model.arrays import GRAVITY, MPA
from analysis.model.building import Building, Element
from analysis.model.materials import Family
from analysis.model.notes import Text
from analysis.model.structure import Structure

_BEHAVIOUR_FACTOR = 2.0
"""qa of walls, Tab. C7.2.I."""
_USUAL_MODULUS = 1500 * MPA
_SMALLEST_PANEL = 1.0


def floor_acceleration(pga: float, height_share: float, own_period: float, period: float) -> float:
    """Sa [C7.2.11] in g, at a share z/H of the height of a building with this period."""
    table = NTC["floor_spectrum"]
    a, b, peak = table["parameters"][int(np.searchsorted(table["period"], period))]
    detuning = max(1 - own_period / (a * period), own_period / (b * period) - 1, 0)
    return pga * max((1 + height_share) * peak / (1 + (peak - 1) * detuning**2), 1)


def infill_demand(building: Building, structure: Structure, block: Block, pga: float, period: float) -> Table | None:
    """For each storey, its wall with the greatest moment, as a strip hinged at the top and the foot."""
    weights = {one.guid: one.weight for one in structure.assignments}
    for load in structure.dead_loads:
        weights[load.guid] = weights.get(load.guid) or float(load.weights.sum())
    walls = {load.guid for load in structure.dead_loads if load.use == "wall"}
    by_storey: dict[int, list[tuple[float | str, ...]]] = {}
    for element in building.elements:
        if element.guid in walls and (panel := _panel(element, weights[element.guid])):
            middle, height, pressure, own_period = panel
            share = float(np.clip((middle - block.levels[0]) / np.ptp(block.levels), 0, 1))
            acceleration = floor_acceleration(pga, share, own_period, period)
            demand = acceleration * pressure / _BEHAVIOUR_FACTOR
            figures = (height, pressure, own_period, acceleration, demand, demand * height**2 / 8)
            storey = int(np.searchsorted(block.levels, middle).clip(1))
            by_storey.setdefault(storey, []).append((element.name or element.guid, *(round(x, 3) for x in figures)))
    rows = tuple(
        (storey, len(panels), *max(panels, key=lambda panel: float(panel[-1])))
        for storey, panels in sorted(by_storey.items())
    )
    columns = (
        *(Text("Storey", "Piano"), Text("Walls", "Pareti"), Text("Worst", "Più sollecitata")),
        *symbols("h [m]", "Wa [kPa]", "Ta [s]", "Sa/g", "Fa [kPa]", "M [kNm/m]"),
    )
    title = Text(
        "Infill and partitions: demand out of plane at the SLV (§7.2.3); their capacity is not checked",
        "Tamponature e tramezzi: domanda fuori piano allo SLV (§7.2.3); la capacità non è verificata",
    )
    return Table("infill", title, columns, rows, "seismic") if rows else None


def _panel(element: Element, weight: float) -> tuple[float, float, float, float] | None:
    """The level of its middle, its height, its weight per area and its period."""
    if element.solid is None or weight <= 0:
        return None
    triangles = triangles_of([element.solid])
    faces = area_vectors(triangles)
    normal = np.linalg.svd(faces[:, :2], full_matrices=False)[2][0]
    area = float(np.abs(faces[:, :2] @ normal).sum() / 2)
    low, high = element.solid.vertices[:, 2].min(), element.solid.vertices[:, 2].max()
    if min(area, high - low) < _SMALLEST_PANEL:
        return None
    thickness = float(np.clip(np.ptp(element.solid.vertices[:, :2] @ normal), 0.02, 0.6))
    material = element.material
    is_solid = material is not None and material.family in (Family.MASONRY, Family.CONCRETE)
    modulus = material.elastic_modulus if material and is_solid and material.elastic_modulus else _USUAL_MODULUS
    period = 2 * (high - low) ** 2 / np.pi * np.sqrt(weight / area / GRAVITY / (modulus * thickness**3 / 12))
    return float(low + high) / 2, float(high - low), weight / area, float(period)
