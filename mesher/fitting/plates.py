"""Plates from a surface: one where the solid is flat, several where it is stepped, bent or curved."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import UP, Floats
from analysis.model.structure import Frame
from mesher.fitting.surface import Surface
from mesher.planar import GRID, across, cross, grown, main_direction, polygons, reframed, segments, unit
from mesher.prisms import PlateShape

MAX_THICKNESS = 2.5
DETAIL = 0.02
"""Slits and fins narrower than twice this are left out of an outline."""
MIN_HOLE = 0.03
MIN_AREA = 0.01
FACET_ANGLE = np.radians(6)
MAX_FACET_DIRECTIONS = 80


def face_directions(surface: Surface, count: int, angle: float = 0.01) -> list[Floats]:
    """The directions that most of the surface faces, or faces away from, in that order."""
    areas, normals = surface.areas.copy(), surface.normals
    directions: list[Floats] = []
    while len(directions) < count and areas.sum() > 1e-3 * surface.areas.sum():
        seeds = np.argsort(-areas)[:40]
        alike = np.abs(normals[seeds] @ normals.T) > np.cos(angle)
        best = np.argmax((alike @ areas).round(6) * (areas[seeds] > 0))
        signs = np.sign(normals @ normals[seeds[best]])
        directions.append(unit((areas * signs * alike[best]) @ normals))
        areas[alike[best]] = 0
    return directions


def flat_plates(surface: Surface, normal: Floats) -> list[PlateShape]:
    """The solid's cut half-way between its main faces in a direction."""
    facing = surface.normals @ normal
    offsets = surface.centres @ normal
    front, back = facing > 0.995, facing < -0.995
    low, high = surface.extent(normal)
    if front.any() and back.any():
        # Faces between layers come in opposite pairs, so the outermost large face of each side is taken.
        low = -_outer_face(-offsets[back], surface.areas[back])
        high = _outer_face(offsets[front], surface.areas[front])
    if not 0.002 < high - low < MAX_THICKNESS:
        return []
    frame = _plane(surface.centre, normal, (low + high) / 2)
    outline = surface.slice(frame) if surface.is_closed else Polygon()
    return plates_of(surface.projection(frame) if outline.is_empty else outline, frame, high - low)


def envelope_plates(surface: Surface, normal: Floats) -> list[PlateShape]:
    """The solid's whole shadow and depth, with its voids filled."""
    low, high = surface.extent(normal)
    frame = _plane(surface.centre, normal, (low + high) / 2)
    return plates_of(surface.projection(frame), frame, high - low) if 0.002 < high - low < MAX_THICKNESS else []


@dataclass(frozen=True)
class _Facing:
    """Two opposite faces with material between them."""

    frame: Frame
    thickness: float
    both: BaseGeometry
    either: BaseGeometry


def folded_plates(surface: Surface) -> list[PlateShape]:
    """A plate for each pair of opposite faces, the most slender first, until the solid is used up."""
    facings = _facings(surface)
    plates: list[PlateShape] = []
    for facing in sorted(facings, key=lambda pair: -round(np.sqrt(pair.both.area) / pair.thickness, 3)):
        if not all(_is_free(plate, plates) for plate in plates_of(facing.both, facing.frame, facing.thickness)):
            continue
        # At a fold one face is longer than the other: follow it, so that the plates meet.
        margin = facing.either & grown(facing.both, facing.thickness) & surface.slice(facing.frame)
        for other in facings:
            # At a step, each thickness keeps to its own faces.
            if other is not facing and _overlap(facing.frame, facing.thickness, other.frame, other.thickness):
                margin -= reframed(other.both, other.frame, facing.frame)
        outline = shapely.union_all([facing.both, *polygons(margin)])
        for plate in plates:
            if _overlap(facing.frame, facing.thickness, plate.frame, plate.depth):
                outline -= reframed(plate.outline, plate.frame, facing.frame)
        plates += plates_of(outline, facing.frame, facing.thickness)
    return plates


def _overlap(first: Frame, thickness: float, second: Frame, other_thickness: float) -> bool:
    """Whether two layers are parallel and share some depth."""
    apart = abs(first.to_local(second.origin)[2])
    return bool(abs(first.axes[2] @ second.axes[2]) > 0.9999 and apart < (thickness + other_thickness) / 2.01)


def plates_of(figure: BaseGeometry, frame: Frame, thickness: float) -> list[PlateShape]:
    return [_squared(outline, frame, round(thickness, 5)) for outline in _tidied(figure)]


def _facings(surface: Surface) -> list[_Facing]:
    facings = []
    unused = np.ones(len(surface.areas), dtype=bool)
    for normal in face_directions(surface, MAX_FACET_DIRECTIONS, FACET_ANGLE):
        facing = surface.normals @ normal * unused
        unused &= np.abs(facing) <= np.cos(FACET_ANGLE)
        frame = _plane(surface.centre, normal, 0.0)
        fronts = _faces(surface, facing > np.cos(FACET_ANGLE), frame)
        backs = _faces(surface, facing < -np.cos(FACET_ANGLE), frame)
        for high, front in fronts:
            exposed = front
            for low, back in sorted(backs, key=lambda face: -face[0]):
                if not (0.002 < high - low < MAX_THICKNESS and exposed.intersects(back)):
                    continue
                both = shapely.union_all(polygons(exposed & back, MIN_AREA))
                if not both.is_empty:
                    facings.append(
                        _Facing(_plane(surface.centre, normal, (low + high) / 2), high - low, both, front | back)
                    )
                    exposed -= back
    return facings


def _faces(surface: Surface, chosen: np.ndarray, frame: Frame) -> list[tuple[float, BaseGeometry]]:
    """Each patch of the chosen triangles, as its mean offset along the frame's z and its shadow."""
    offsets = surface.centres @ frame.axes[2]
    return [
        (float(np.average(offsets[patch], weights=surface.areas[patch])), surface.projection(frame, patch))
        for patch in surface.patches(chosen)
        if surface.areas[patch].sum() > MIN_AREA
    ]


def _is_free(plate: PlateShape, taken: list[PlateShape]) -> bool:
    left = plate.body
    for other in taken:
        left = left - other.body
    return bool(left.volume() > plate.volume / 2)


def _outer_face(offsets: Floats, areas: Floats) -> float:
    levels, level = np.unique(offsets.round(3), return_inverse=True)
    totals = np.bincount(level, areas)
    outer = np.flatnonzero(totals >= 0.6 * totals.max())[-1]
    near = np.abs(offsets - levels[outer]) < 0.002
    return float(np.average(offsets[near], weights=areas[near] + 1e-30))


def _plane(near: Floats, normal: Floats, offset: float) -> Frame:
    return Frame(near + (offset - near @ normal) * normal, np.vstack([across(normal), normal]))


def _tidied(figure: BaseGeometry) -> list[Polygon]:
    figure = shapely.union_all(polygons(shapely.make_valid(figure))).simplify(20 * GRID)
    smooth = grown(grown(grown(figure, DETAIL / 2), -1.5 * DETAIL), DETAIL)
    outlines = []
    for outline in polygons(smooth, MIN_AREA):
        holes = [ring for ring in outline.interiors if Polygon(ring).area > MIN_HOLE]
        outlines.append(Polygon(outline.exterior, holes).normalize().simplify(DETAIL / 2))
    return outlines


def _squared(outline: Polygon, frame: Frame, thickness: float) -> PlateShape:
    """In axes that belong to the plate and not to the model, so that turning the model changes nothing."""
    normal = frame.axes[2] * (-1 if frame.axes[2, 2] < -1e-6 else 1)
    if normal[2] < 0.9995:
        x_axis = unit(cross(UP, normal))
    else:
        angle = main_direction(segments(outline.boundary))
        x_axis = np.array([np.cos(angle), np.sin(angle)]) @ frame.axes[:2]
        ring = frame.to_world(shapely.get_coordinates(outline))
        if np.ptp(ring @ x_axis) < np.ptp(ring @ cross(normal, x_axis)) - 1e-3:
            x_axis = cross(normal, x_axis)
    # Of the two senses, the one with the bulk of the plate ahead: gmsh paves a turned outline differently.
    ring = frame.to_world(shapely.get_coordinates(outline))
    bulk = frame.to_world(shapely.get_coordinates(outline.centroid))[0]
    sides = np.array([x_axis, cross(normal, x_axis)])
    leaning = bulk @ sides.T - ((ring @ sides.T).min(axis=0) + (ring @ sides.T).max(axis=0)) / 2
    if normal[2] >= 0.9995 and leaning[int(abs(leaning[0]) < 1e-3)] < -1e-3:
        x_axis = -x_axis
    axes = np.array([x_axis, cross(normal, x_axis), normal])
    turned = Frame(frame.origin, axes)
    own = Frame(turned.to_world(np.array(reframed(outline, frame, turned).bounds[:2])), axes)
    rounded = shapely.transform(reframed(outline, frame, own), lambda points: points.round(4)).buffer(0)
    return PlateShape(
        own, max(polygons(rounded), key=lambda part: part.area).normalize(), thickness, (-thickness / 2, thickness / 2)
    )
