"""The centre lines of reinforcing bars, from the solids that stand for them."""

from collections.abc import Iterator

import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell import entity_instance
from ifcopenshell.util.placement import get_mappeditem_transformation
from scipy.sparse import csgraph

from analysis.model.arrays import Floats
from analysis.model.building import Solid
from ifc_bridge.shells import edge_graph, edges_of
from ifc_bridge.solids import area_vectors, outward_normals, volume

_DEEPEST_MAPPING = 8


def placed_items(
    shape: entity_instance, matrix: Floats, depth: int = _DEEPEST_MAPPING
) -> Iterator[tuple[entity_instance, Floats]]:
    """Each item with the matrix that places it, in the file's unit."""
    for item in shape.Items or ():
        mapping = get_mappeditem_transformation(item) if item.is_a("IfcMappedItem") and depth else None
        if mapping is None:
            yield item, matrix
        else:
            yield from placed_items(item.MappingSource.MappedRepresentation, matrix @ mapping, depth - 1)


def curve_points(curve: entity_instance, metres: float) -> Floats | None:
    """In order and in the file's unit, with arcs as chords."""
    if curve.is_a("IfcPolyline"):
        return np.array([(*point.Coordinates, 0.0)[:3] for point in curve.Points])
    try:
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), curve)
    except RuntimeError:
        return None
    vertices, edges = np.reshape(shape.verts, (-1, 3)), np.reshape(shape.edges, (-1, 2)).astype(int)
    if not len(edges):
        return None
    _, first, same = np.unique(vertices.round(6), axis=0, return_index=True, return_inverse=True)
    edges = first[same.ravel()][edges]
    ends = np.flatnonzero(np.bincount(edges.ravel()) == 1)
    start = int(ends[0] if len(ends) else edges[0, 0])
    order = csgraph.depth_first_order(edge_graph(vertices, edges), start, directed=False, return_predecessors=False)
    if len(order) != len(np.unique(edges)):
        return None
    return vertices[order if len(ends) else [*order, start]] / metres


def tube_axis(tube: Solid) -> tuple[Floats, float] | None:
    """The centre line and the diameter of a faceted bar, straight or bent. None when the solid is no tube."""
    content, surface = volume(tube), float(np.linalg.norm(area_vectors(tube), axis=1).sum())
    if content <= 0:
        return None
    diameter = 4 * content / surface
    graph = edge_graph(tube.vertices, edges_of(tube))
    end = int(np.argmax(csgraph.dijkstra(graph, directed=False, indices=0)))
    order = np.argsort(csgraph.dijkstra(graph, directed=False, indices=end))
    centres = (tube.vertices - outward_normals(tube) * diameter / 2)[order]
    rings = [[centres[0]]]
    for centre in centres[1:]:
        if np.linalg.norm(centre - rings[-1][0]) > 1.5 * diameter:
            rings.append([])
        rings[-1].append(centre)
    line = np.array([np.mean(ring, axis=0) for ring in rings])
    length = float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum())
    is_tube = length > 5 * diameter and abs(length * np.pi * diameter / surface - 1) < 0.25
    return (line, diameter) if is_tube else None


def sheet_wires(sheet: Solid, spacings: tuple[float, float]) -> tuple[list[Floats], list[Floats]] | None:
    """The wires along and across a flat, rectangular mesh that is drawn as one solid."""
    centre = sheet.vertices.mean(axis=0)
    axes = np.linalg.svd(sheet.vertices - centre, full_matrices=False)[2]
    local = (sheet.vertices - centre) @ axes.T
    hull = shapely.MultiPoint(local[:, :2]).convex_hull
    rectangle = hull.minimum_rotated_rectangle
    if np.ptp(local[:, 2]) > min(spacings) / 2 or hull.area <= 0.9 * rectangle.area:
        return None
    corners = centre + np.array(rectangle.exterior.coords) @ axes[:2]
    short, long = sorted((corners[1] - corners[0], corners[3] - corners[0]), key=lambda side: float(side @ side))

    def wires(along: Floats, across: Floats, spacing: float) -> list[Floats]:
        width = float(np.linalg.norm(across))
        count = int(width / spacing + 1e-6) + 1
        shares = 0.5 + (np.arange(count) - (count - 1) / 2) * spacing / width
        return [corners[0] + share * across + np.outer([0, 1], along) for share in shares]

    return wires(long, short, spacings[0]), wires(short, long, spacings[1])
