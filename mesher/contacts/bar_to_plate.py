"""A bar meets a plate along a line where it runs with it, and otherwise at a point."""

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats
from mesher.contacts.touch import GRAZE, TOLERANCE, Touch
from mesher.planar import grown, hull, polygons, shadows, unit
from mesher.prisms import BarShape, PlateShape

ALONG = 0.35
"""The sine of the steepest angle at which a bar can run along a plate."""
_BOX_EDGES = np.array([(corner, corner | bit) for corner in range(8) for bit in (1, 2, 4) if not corner & bit])


def bar_to_plate(bar: BarShape, plate: PlateShape, reach: float) -> list[Touch]:
    corners = plate.frame.to_local(bar.corners)
    shared_depth = min(corners[:, 2].max(), plate.faces[1]) - max(corners[:, 2].min(), plate.faces[0])
    if shared_depth < -reach:
        return []
    imprint = _imprint(corners, plate.faces[0] - reach, plate.faces[1] + reach)
    if imprint.geom_type != "Polygon":
        return []
    patches = polygons(grown(imprint, reach) & plate.outline)
    if shared_depth < GRAZE and reach <= TOLERANCE:
        patches = [patch for patch in patches if patch.intersects(grown(imprint, -GRAZE / 4))]
    if not patches:
        return []
    if abs(bar.axis @ plate.normal) > ALONG:
        return [_end_on(bar, plate, imprint, patches)]
    return _running_along(bar, plate, imprint, patches)


def _imprint(corners: Floats, low: float, high: float) -> Polygon:
    """The shadow of what lies of a box between two planes."""
    start, end = corners[_BOX_EDGES[:, 0]], corners[_BOX_EDGES[:, 1]]
    points = [corners[(corners[:, 2] >= low) & (corners[:, 2] <= high)]]
    for level in (low, high):
        crosses = (start[:, 2] > level) != (end[:, 2] > level)
        first, second = start[crosses], end[crosses]
        points.append(first + (second - first) * (level - first[:, 2:]) / (second[:, 2:] - first[:, 2:]))
    return hull(np.concatenate(points)[:, :2])


def _end_on(bar: BarShape, plate: PlateShape, imprint: Polygon, patches: list[Polygon]) -> Touch:
    slope = bar.axis @ plate.normal
    station = float((plate.frame.origin - bar.frame.origin) @ plate.normal / slope)
    touched = bar.frame.to_local(plate.frame.to_world(shapely.get_coordinates(patches)))[:, 0]
    station = float(np.clip(station, touched.min() - bar.depth / 2, touched.max() + bar.depth / 2))
    half = abs(plate.thickness / 2 / slope)
    return Touch.at(bar.frame.origin + station * bar.axis, ((station - half, station + half), imprint))


def _running_along(bar: BarShape, plate: PlateShape, imprint: Polygon, patches: list[Polygon]) -> list[Touch]:
    start = plate.frame.to_local(bar.frame.origin)[:2]
    step = plate.frame.axes[:2] @ bar.axis
    direction, scale = unit(step), np.linalg.norm(step)
    side = np.array([-direction[1], direction[0]]) * 10 * bar.depth
    found = []
    for shadow in shadows(patches[0] if len(patches) == 1 else shapely.multipolygons(patches), direction):
        low, high = np.clip((np.array(shadow) - start @ direction) / scale, 0, bar.length)
        ends = start + np.outer([low - TOLERANCE, high + TOLERANCE], step)
        seat = imprint & Polygon([ends[0] - side, ends[1] - side, ends[1] + side, ends[0] + side])
        seats = ((float(low), float(high)), seat if seat.geom_type == "Polygon" else imprint)
        if high - low > min(max(1.5 * bar.depth, 0.3), 0.8 * bar.length):
            found.append(Touch(plate.frame.to_world(start + np.outer([low, high], step)), seats))
            continue
        # A bar that only butts against an edge is joined at its very end.
        station = (low + high) / 2
        if high - low < 2 * TOLERANCE and min(station, bar.length - station) < TOLERANCE:
            station = 0.0 if station < bar.length / 2 else bar.length
            seats = ((station, station), seats[1])
        found.append(Touch.at(bar.frame.origin + station * bar.axis, seats))
    return found
