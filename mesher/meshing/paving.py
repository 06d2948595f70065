"""Mostly quadrilaterals for any outline, from a small gmsh model of its own."""

from collections.abc import Iterator
from contextlib import contextmanager

import gmsh
import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats, Ints
from analysis.model.memory import remembered
from mesher.planar import divisions, grown, lengths, segments

CLEARANCE = 0.07
_FRONTAL_QUADS, _MESH_ADAPT = 8, 1
_TRIANGLE, _QUADRANGLE = 2, 3
_FLATTEST_CORNER = np.sin(np.radians(12))


@contextmanager
def gmsh_session() -> Iterator[None]:
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for option, value in {"General.Terminal": 0, "General.NumThreads": 1, "Mesh.Smoothing": 3}.items():
            gmsh.option.setNumber(option, value)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        yield
    finally:
        gmsh.finalize()


@remembered
def paved_mesh(outline: Polygon, lines: Floats, size: float) -> tuple[Floats, Ints]:
    """Nodes and cells, with the joints' lines drawn in. A triangle repeats its third node."""
    outline = shapely.transform(outline.simplify(0.01), lambda points: points.round(4))
    drawn = _clear_lines(outline, lines, size)
    for attempt, algorithm in ((drawn, _FRONTAL_QUADS), (drawn, _MESH_ADAPT), (drawn[:0], _MESH_ADAPT)):
        try:
            nodes, cells = _generate(outline, attempt, size, algorithm)
        except Exception:  # gmsh raises nothing more particular.
            continue
        nodes, cells = _tidied(nodes, cells)
        if abs(shapely.area(shapely.polygons(nodes[cells])).sum() / outline.area - 1) < 1e-3:
            return nodes, cells
    return _triangulated(outline, size)


def _clear_lines(outline: Polygon, lines: Floats, size: float) -> Floats:
    """The lines, the longest first, cut back from the edges and from each other so that no slivers arise."""
    room = grown(outline, -min(CLEARANCE, size / 3))
    kept = [np.zeros((0, 2, 2))]
    for line in lines[np.argsort(-lengths(lines).round(3), kind="stable")]:
        pieces = segments(shapely.linestrings(line) & room)
        pieces = pieces[lengths(pieces) > 1.21 * size]
        if len(pieces):
            room -= grown(shapely.multilinestrings(pieces), min(2 * CLEARANCE, size / 3))
            trim = (pieces[:, 1] - pieces[:, 0]) / lengths(pieces)[:, None] * size / 3
            kept.append((pieces + np.stack([trim, -trim], axis=1)).round(4))
    return np.concatenate(kept)


def _generate(outline: Polygon, lines: Floats, size: float, algorithm: int) -> tuple[Floats, Ints]:
    gmsh.clear()
    geo = gmsh.model.geo
    rings = [shapely.get_coordinates(ring) for ring in (outline.exterior, *outline.interiors)]
    surface = geo.addPlaneSurface([geo.addCurveLoop(_polyline(ring, size)) for ring in rings])
    inner = [curve for line in lines for curve in _polyline(line, size)]
    geo.synchronize()
    if inner:
        gmsh.model.mesh.embed(1, inner, 2, surface)
    gmsh.model.mesh.setRecombine(2, surface)
    gmsh.option.setNumber("Mesh.Algorithm", algorithm)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 2))
    nodes[tags] = coordinates.reshape(-1, 3)[:, :2]
    quads = gmsh.model.mesh.getElementsByType(_QUADRANGLE)[1].reshape(-1, 4)
    triangles = gmsh.model.mesh.getElementsByType(_TRIANGLE)[1].reshape(-1, 3)
    return nodes, np.concatenate([quads, triangles[:, [0, 1, 2, 2]]]).astype(np.int64)


def _polyline(points: Floats, size: float) -> list[int]:
    geo = gmsh.model.geo
    is_closed = np.array_equal(points[0], points[-1])
    tags = [geo.addPoint(x, y, 0) for x, y in (points[:-1] if is_closed else points)]
    curves = []
    for index, count in enumerate(divisions(np.linalg.norm(np.diff(points, axis=0), axis=1), size)):
        curves.append(geo.addLine(tags[index], tags[(index + 1) % len(tags)]))
        geo.mesh.setTransfiniteCurve(curves[-1], int(count) + 1)
    return curves


def _triangulated(outline: Polygon, size: float) -> tuple[Floats, Ints]:
    """The last resort, with nodes on the edges only."""
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(outline.segmentize(size)))
    nodes, cells = np.unique(shapely.get_coordinates(triangles), axis=0, return_inverse=True)
    return _tidied(nodes, cells.reshape(-1, 4)[:, [0, 1, 2, 2]])


def _tidied(nodes: Floats, cells: Ints) -> tuple[Floats, Ints]:
    """Anticlockwise, with quadrilaterals that are not convex cut in two, and no unused node."""
    is_quad = cells[:, 2] != cells[:, 3]
    backwards = _turn(nodes[cells[:, 2]] - nodes[cells[:, 0]], nodes[cells[:, 3]] - nodes[cells[:, 1]]) < 0
    cells = np.where(backwards[:, None], np.where(is_quad[:, None], cells[:, ::-1], cells[:, [1, 0, 2, 2]]), cells)
    quads = cells[is_quad]
    sides = np.roll(nodes[quads], -1, axis=1) - nodes[quads]
    sides /= np.linalg.norm(sides, axis=2, keepdims=True)
    before = np.roll(sides, 1, axis=1)
    sines = np.where((np.sum(before * sides, axis=2) > 0) | (_turn(before, sides) < 0), _turn(before, sides), 1)
    is_bad = sines.min(axis=1) < _FLATTEST_CORNER
    turned = np.take_along_axis(quads, (sines.argmin(axis=1)[:, None] + np.arange(4)) % 4, axis=1)[is_bad]
    cells = np.concatenate([quads[~is_bad], cells[~is_quad], turned[:, [0, 1, 2, 2]], turned[:, [0, 2, 3, 3]]])
    areas = _turn(nodes[cells[:, 2]] - nodes[cells[:, 0]], nodes[cells[:, 3]] - nodes[cells[:, 1]]) / 2
    used, cells = np.unique(cells[areas > 1e-7], return_inverse=True)
    return nodes[used], cells.reshape(-1, 4)


def _turn(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
