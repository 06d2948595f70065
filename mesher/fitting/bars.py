"""Bars from a surface: one where the solid is a prism, a chain where it tapers or curves."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import UP, Floats
from analysis.model.structure import Frame
from mesher.fitting.surface import Surface
from mesher.planar import across, cross, grown, main_direction, polygons, reframed, segments, unit
from mesher.prisms import BarShape

CHAIN_LINKS = 6


def long_axis(surface: Surface) -> Floats:
    """The direction of an edge that most of the surface runs along; the chord of a cambered bar."""
    steps = (np.roll(surface.corners, -1, axis=1) - surface.corners).reshape(-1, 3)
    sizes = np.linalg.norm(steps, axis=1)
    longest = np.argsort(-sizes)[:600]
    longest = longest[sizes[longest] > 1e-6]
    directions = steps[longest] / sizes[longest, None]
    # Graded, so that an edge of a slender pile comes before the diagonal of its facet.
    along = np.maximum(1 - np.abs(directions @ surface.normals.T) / 0.003, 0) @ surface.areas
    extents = np.ptp(surface.points @ directions.T, axis=0)
    best = np.argmax(along.round(7) * (extents > 0.3 * extents.max()))
    chord = _chord(surface)
    is_cambered = along[best] < 0.8 * surface.areas[np.abs(surface.normals @ chord) < 0.03].sum()
    return chord if is_cambered and abs(chord @ directions[best]) > 0.999 else directions[best]


def _chord(surface: Surface) -> Floats:
    # The midpoints of a triangle's sides integrate its second moments exactly.
    offsets = ((surface.corners + np.roll(surface.corners, 1, axis=1)) / 2 - surface.centre).reshape(-1, 3)
    return np.linalg.eigh(offsets.T * surface.areas.repeat(3) @ offsets)[1][:, -1]


def straight_bar(surface: Surface, axis: Floats) -> list[BarShape]:
    """A prism with the solid's typical section, ending where its centroidal axis leaves the solid."""
    start, end = surface.extent(axis)
    cuts = [_cut(surface, axis, start + share * (end - start)) for share in (0.23, 0.51, 0.77)]
    frame, section = sorted(cuts, key=lambda cut: round(cut[1].area, 7))[1]
    if section.is_empty:
        return []
    centroid = frame.to_world(shapely.get_coordinates(section.centroid))[0]
    start, end = _ends(surface, axis, centroid, section.area)
    return [_bar(centroid + (start - centroid @ axis) * axis, end - start, frame, section)]


def chained_bars(surface: Surface) -> list[BarShape]:
    """Short prisms through the centroids of successive cuts."""
    chord = _chord(surface)
    start, end = surface.extent(chord)
    cuts = [_cut(surface, chord, at) for at in start + (end - start) * np.linspace(0.02, 0.98, CHAIN_LINKS + 1)]
    if any(section.is_empty for _, section in cuts):
        return []
    path = np.array([frame.to_world(shapely.get_coordinates(section.centroid))[0] for frame, section in cuts])
    path[[0, -1]] += (path[[0, -1]] - path[[1, -2]]) * 0.02 * CHAIN_LINKS / 0.96
    bars = []
    for first, second in pairwise(path):
        axis = unit(second - first)
        frame, section = _cut(surface, axis, (first + second) @ axis / 2)
        if section.is_empty:
            return []
        bars.append(_bar(first, float(np.linalg.norm(second - first)), frame, section))
    return bars


def _cut(surface: Surface, axis: Floats, offset: float) -> tuple[Frame, Polygon]:
    frame = Frame(surface.centre + (offset - surface.centre @ axis) * axis, np.vstack([across(axis), axis]))
    figure = surface.slice(frame)
    if figure.is_empty and not surface.is_closed:
        figure = shapely.multipoints(frame.to_local(surface.points)[:, :2]).convex_hull
    pieces = polygons(figure, 1e-6)
    if len(pieces) > 1:
        # Twin boards and built-up profiles are held together by a hairline, which adds no stiffness to speak of.
        links = [grown(shapely.shortest_line(first, second), 1e-4) for first, second in pairwise(pieces)]
        pieces = polygons(shapely.union_all([*pieces, *links]))
    return frame, max(pieces, key=lambda piece: piece.area, default=Polygon())


def _ends(surface: Surface, axis: Floats, centroid: Floats, area: float) -> tuple[float, float]:
    """The mean position of each end's faces: right for square, skew and stepped cuts alike."""
    limits = surface.extent(axis)
    facing = surface.vector_areas @ axis
    offsets = surface.centres @ axis
    reach = min(2 * np.linalg.norm((surface.points - centroid) @ across(axis).T, axis=1).max(), np.ptp(limits) / 2)
    ends = []
    for limit, sense in zip(limits, (-1, 1), strict=True):
        cap = (np.abs(offsets - limit) < reach) & (facing * sense > 1e-9)
        is_whole = abs(facing[cap].sum() * sense - area) < 0.02 * area
        is_skew = is_whole and np.all(np.abs(surface.normals[cap] @ axis) < 0.9999)
        ends.append(float(np.average(offsets[cap], weights=facing[cap])) if is_skew else limit)
    return ends[0], ends[1]


def _bar(start: Floats, length: float, cut: Frame, section: Polygon) -> BarShape:
    axis = cut.axes[2]
    if axis[2] < -1e-6:
        start, axis = start + length * axis, -axis
    angle = main_direction(segments(section.exterior))
    side = np.array([np.cos(angle), np.sin(angle)]) @ cut.axes[:2]
    sides = np.array([side, cross(axis, side)])
    if abs(axis[2]) > 0.999:
        ring = cut.to_world(shapely.get_coordinates(section))
        z_axis = sides[np.argmax(np.ptp(ring @ sides.T, axis=0).round(4))]
    elif section.convex_hull.area > 0.9 * shapely.minimum_bounding_circle(section).area:
        z_axis = unit(UP - axis[2] * axis)
    else:
        z_axis = sides[np.argmax(np.abs(sides[:, 2]))]
        z_axis = z_axis * np.sign(z_axis[2])
    axes = np.array([axis, cross(z_axis, axis), z_axis])
    centroid = cut.to_world(shapely.get_coordinates(section.centroid))[0]
    own = reframed(section, cut, Frame(centroid, axes[[1, 2, 0]]))
    return BarShape(Frame(start, axes), round(length, 5), own)
