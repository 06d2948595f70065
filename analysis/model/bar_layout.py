"""Where the bars of a schedule lie, for drawing. They are straight and end at their zone: no hooks, no laps."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats
from analysis.model.structure import Bar, Part, Plate
from analysis.model.verdicts import BarGroup, Reinforcement

_FACES = {"bottom": -1, "top": 1}


def lay_out(parts: Sequence[Part], bars: Reinforcement) -> list[tuple[BarGroup, list[Floats]]]:
    """Each group with its centre lines, (points, 3) relative to `Building.origin`. `parts` are the structure's."""
    laid = []
    # The schedule does not say which way diagonal bars lean.
    for group in (group for group in bars.groups if group.position != "diagonal"):
        part = parts[group.part]
        mates = [other for other in bars.groups if other.part == group.part]
        local = (
            _in_bar(part, group, mates, bars.cover)
            if isinstance(part, Bar)
            else _in_plate(part, group, mates, bars.cover)
        )
        laid.append((group, [part.frame.to_world(line) for line in local]))
    return laid


def _stations(start: float, end: float, spacing: float, *, between: bool = False) -> Floats:
    """Centred on the range; or halfway between those of a base mesh."""
    count = int((end - start) / spacing + 1e-6) + 1 - between
    return (start + end) / 2 + (np.arange(max(count, 1)) - (max(count, 1) - 1) / 2) * spacing


def _thickest(groups: Sequence[BarGroup], position: str) -> float:
    return max((group.diameter for group in groups if group.position == position), default=0.0)


def _in_plate(plate: Plate, group: BarGroup, mates: Sequence[BarGroup], cover: float) -> list[Floats]:
    inside = plate.outline.buffer(-cover - group.diameter / 2, join_style="mitre")
    region = inside & shapely.box(*group.zone) if len(group.zone) == 4 else inside
    if region.is_empty:
        return []
    reach = plate.thickness / 2 - cover - group.diameter / 2
    face, _, way = group.position.partition("_")
    if face in _FACES:
        z = _FACES[face] * (reach - (_thickest(mates, f"{face}_x") if way == "y" else 0.0))
        across = 0 if way == "y" else 1
        return [np.column_stack([run, [z, z]]) for run in _runs(region, across, _levels(plate, inside, group, across))]
    x0, y0, x1, y1 = region.bounds
    if group.spacing is None:
        return _in_rows(group, (x0, y0, x1, y1), reach)
    if group.position == "hoops":
        ring = [(x0, -reach), (x1, -reach), (x1, reach), (x0, reach), (x0, -reach)]
        return [np.array([(x, y, z) for x, z in ring]) for y in _stations(y0, y1, group.spacing)]
    points = _rings(group, region) if group.position == "studs" else _grid(region, group.spacing)
    return [np.array([(x, y, -reach), (x, y, reach)]) for x, y in points[shapely.intersects_xy(region, *points.T)]]


def _levels(plate: Plate, inside: Polygon, group: BarGroup, across: int) -> Floats:
    """Where the bars of a layer cross the other axis. Counted bars are those of each rib."""
    start, end = inside.bounds[across], inside.bounds[across + 2]
    if group.spacing:
        return _stations(start, end, group.spacing, between=group.additional)
    count = group.count or 1
    if plate.ribs is None:
        return np.linspace(start, end, count)
    offsets = (np.arange(count) - (count - 1) / 2) * plate.ribs.width / (count + 1)
    return np.add.outer(_stations(start, end, plate.ribs.spacing), offsets).ravel()


def _runs(region: Polygon, across: int, levels: Floats) -> list[Floats]:
    """The stretches of each line that lie in the region."""
    ends = np.tile(np.reshape(region.bounds, (2, 2)), (len(levels), 1, 1))
    ends[:, :, across] = levels[:, None]
    runs = shapely.get_parts(shapely.intersection(shapely.linestrings(ends), region.buffer(1e-6, join_style="mitre")))
    return [shapely.get_coordinates(run)[[0, -1]] for run in runs if run.length > 0.05]


def _in_rows(group: BarGroup, bounds: tuple[float, float, float, float], reach: float) -> list[Floats]:
    """Counted bars in a wall, as at its ends: upright, on the two faces in turn."""
    count = group.count or 0
    columns = np.linspace(bounds[0], bounds[2], (count + 1) // 2)
    return [np.array([(columns[n // 2], y, reach * (-1) ** n) for y in bounds[1::2]]) for n in range(count)]


def _grid(region: Polygon, spacing: float) -> Floats:
    x0, y0, x1, y1 = region.bounds
    return np.stack(np.meshgrid(_stations(x0, x1, spacing), _stations(y0, y1, spacing)), axis=-1).reshape(-1, 2)


def _rings(group: BarGroup, region: Polygon) -> Floats:
    """From the edge of the zone inwards."""
    low, high = np.reshape(group.zone if len(group.zone) == 4 else region.bounds, (2, 2))
    per_ring = group.legs or 8
    turns = 2 * np.pi * np.arange(per_ring) / per_ring
    steps = np.arange(max((group.count or 0) // per_ring, 1)) * (group.spacing or 0.0)
    radii = np.maximum((high - low) / 2 - steps[:, None], group.diameter)
    return ((low + high) / 2 + radii[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])).reshape(-1, 2)


def _in_bar(bar: Bar, group: BarGroup, mates: Sequence[BarGroup], cover: float) -> list[Floats]:
    start, end = group.zone if len(group.zone) == 2 else (0.0, bar.length)
    # Hoops lie in the joint, which may be past the bar's end.
    if group.position != "hoops":
        start, end = max(start, cover), min(end, bar.length - cover)
    link = 0.0 if group.spacing else max(_thickest(mates, "links"), _thickest(mates, "hoops"))
    cores = shapely.get_parts(bar.section.buffer(-cover - link - group.diameter / 2, join_style="mitre"))
    core = max(cores, key=lambda polygon: polygon.area)
    if core.is_empty or end <= start:
        return []
    if group.spacing:
        shapes = [shapely.get_coordinates(core.exterior), *_inner_legs(core, (group.legs or 2) - 2)]
        stations = _stations(start, end, group.spacing, between=group.additional)
        for other in mates if not group.zone else ():
            if other.spacing and len(other.zone) == 2 and not other.additional:
                stations = stations[(stations < other.zone[0]) | (stations > other.zone[1])]
        return [np.column_stack([np.full(len(shape), x), shape]) for x in stations for shape in shapes]
    return [np.array([(start, y, z), (end, y, z)]) for y, z in _section_points(core, group)]


def _inner_legs(core: Polygon, count: int) -> list[Floats]:
    return _runs(core, 0, np.linspace(core.bounds[0], core.bounds[2], count + 2)[1:-1]) if count > 0 else []


def _section_points(core: Polygon, group: BarGroup) -> Floats:
    count = group.count or 0
    _, low, _, high = core.bounds
    if group.position in _FACES:
        # Additional bars go in a second layer.
        z = (low, high)[group.position == "top"] - _FACES[group.position] * 2 * group.diameter * group.additional
        left, right = _width_at(core, z)
        across = np.linspace(left, right, count) if count > 1 else np.full(count, (left + right) / 2)
        return np.column_stack([across, np.full(count, z)])
    if group.position == "side":
        levels = np.linspace(low, high, (count + 1) // 2 + 2)[1:-1]
        return np.array([(y, z) for z in levels for y in _width_at(core, z)]).reshape(-1, 2)[:count]
    return _around(core, count)


def _width_at(core: Polygon, z: float) -> tuple[float, float]:
    left, low, right, high = core.bounds
    level = min(max(z, low + 1e-6), high - 1e-6)
    chord = core & shapely.LineString([(left, level), (right, level)])
    return (left, right) if chord.is_empty else (chord.bounds[0], chord.bounds[2])


def _around(core: Polygon, count: int) -> Floats:
    """One at each corner and the rest along the longest sides; evenly when there are more corners than bars."""
    corners = shapely.get_coordinates(core.simplify(1e-4).exterior)
    lengths = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    if len(lengths) > count:
        return shapely.get_coordinates(core.exterior.interpolate(np.arange(count) / count, normalized=True))
    gaps = np.ones(len(lengths), dtype=int)
    for _ in range(count - len(lengths)):
        gaps[np.argmax(np.round(lengths / gaps, 6))] += 1
    return np.vstack([np.linspace(corners[n], corners[n + 1], gaps[n], endpoint=False) for n in range(len(lengths))])
