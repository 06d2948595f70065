"""Plates meet along lines: where their mid-planes cross, or along an edge when they are nearly parallel."""

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.structure import Frame
from mesher.contacts.touch import GRAZE, SHORTEST, TOLERANCE, Touch
from mesher.planar import (
    Interval,
    cell_centres,
    common,
    cross,
    grown,
    lengths,
    merged,
    polygons,
    reframed,
    segments,
    shadows,
)
from mesher.prisms import PlateShape

PARALLEL = np.sin(np.radians(19.5))
STITCH_SPACING = 1.0
_FAR = 1e4
_ALONG = np.array([1.0, 0.0])


def plate_to_plate(first: PlateShape, second: PlateShape, reach: float) -> list[Touch]:
    direction = cross(first.normal, second.normal)
    sine = float(np.linalg.norm(direction))
    if sine < PARALLEL:
        return _alongside(first, second, reach, sine)
    return _crossing(first, second, reach, direction / sine)


def _crossing(first: PlateShape, second: PlateShape, reach: float, direction: Floats) -> list[Touch]:
    planes = np.array([first.normal, second.normal, direction])
    offsets = np.array([first.normal @ first.frame.origin, second.normal @ second.frame.origin, 0.0])
    offsets[2] = direction @ first.frame.origin
    origin = np.linalg.solve(planes, offsets)
    near, inside, seats = [], [], []
    for own, other in ((first, second), (second, first)):
        frame = Frame(origin, np.array([direction, cross(own.normal, direction), own.normal]))
        outline = reframed(own.outline, own.frame, frame)
        slope = frame.axes[1] @ other.normal
        # The two solids can only share the parallelogram where the slabs between their faces cross.
        corners = np.subtract.outer(other.faces, np.multiply(own.faces, own.normal @ other.normal)) / slope
        near.append(_within(outline, corners.min() - reach, corners.max() + reach))
        if not near[-1]:
            return []
        inside += _within(outline, corners.min() + GRAZE, corners.max() - GRAZE)
        seats.append((frame, own.frame, abs(other.thickness / 2 / slope)))
    spans = common(*near) if reach > TOLERANCE else common(common(*near), merged(inside))
    found = []
    for start, end in spans:
        if end - start > SHORTEST:
            one, two = (reframed(shapely.box(start, -half, end, half), frame, own) for frame, own, half in seats)
            found.append(Touch(origin + np.outer([start, end], direction), (one, two)))
    return found


def _within(outline: BaseGeometry, low: float, high: float) -> list[Interval]:
    _, bottom, _, top = outline.bounds
    if high <= low or high < bottom or low > top:
        return []
    return shadows(outline & shapely.box(-_FAR, low, _FAR, high), _ALONG)


def _alongside(first: PlateShape, second: PlateShape, reach: float, sine: float) -> list[Touch]:
    heights = first.frame.to_local(second.corners)[:, 2]
    if heights.min() > first.faces[1] + reach or heights.max() < first.faces[0] - reach:
        return []
    shadow = shapely.make_valid(reframed(second.outline, second.frame, first.frame))
    margin = reach + sine * max(first.depth, second.depth)
    laps = [lap for lap in polygons(first.outline & shadow) if lap.area > TOLERANCE * lap.length / 2]
    rim = first.outline.boundary & grown(shadow, margin)
    if laps:
        rim -= grown(shapely.union_all(laps), margin + GRAZE)
    edges = segments(shapely.line_merge(shapely.multilinestrings(segments(rim))).simplify(1e-3) if rim.length else rim)
    # An edge that ends at the other plate comes within the margin over a short length only.
    butts = [(edge, GRAZE) for edge in edges if np.linalg.norm(edge[1] - edge[0]) > max(2.1 * margin, SHORTEST)]
    lines = [*butts, *((stitch, -reach) for lap in laps for stitch in _stitches(lap))]
    return [
        Touch(first.frame.to_world(line), (Polygon(), Polygon()))
        for line, needed in lines
        if _shared_depth(first, second, line.mean(axis=0)) > (needed if reach <= TOLERANCE else -reach)
    ]


def _stitches(lap: Polygon) -> Floats:
    """Lines along the length of an overlap."""
    corners = shapely.get_coordinates(lap.oriented_envelope)
    short, long = sorted((corners[1] - corners[0], corners[3] - corners[0]), key=lambda side: round(side @ side, 6))
    width = float(np.linalg.norm(short))
    starts = corners[0] + np.outer(cell_centres(0, width, STITCH_SPACING), short / width)
    pieces = segments(shapely.multilinestrings(np.stack([starts, starts + long], axis=1)) & lap)
    return pieces[lengths(pieces) > SHORTEST]


def _shared_depth(first: PlateShape, second: PlateShape, point: Floats) -> float:
    """By how much the thicknesses overlap at a point of the first plate; a gap is negative."""
    faces = first.frame.to_world(point) + np.outer(first.faces, first.normal)
    heights = second.frame.to_local(faces)[:, 2]
    return float(min(heights.max(), second.faces[1]) - max(heights.min(), second.faces[0]))
