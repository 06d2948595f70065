"""Measuring and joining triangle meshes."""

from collections.abc import Sequence

import manifold3d
import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Floats
from analysis.model.building import Solid

_WELD = 1e-6
_BEFORE = np.array([2, 0, 1])
_OVERCUT = 4e-5
"""A void that ends on a face, but for rounding, would leave a film there."""


def welded(vertices: Floats, triangles: NDArray[np.integer]) -> Solid:
    corners = vertices[triangles.ravel()]
    cells = np.round((corners - corners[0]) / _WELD).astype(np.int64)
    # As np.unique by rows, which is many times slower.
    order = np.lexsort(cells.T[::-1])
    is_first = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    joined = np.empty(triangles.shape, dtype=np.int64)
    joined.flat[order] = np.cumsum(is_first) - 1
    return Solid(corners[order[is_first]], joined[(joined != joined[:, _BEFORE]).all(axis=1)])


def transformed(solid: Solid, matrix: Floats) -> Solid:
    mirrored = np.linalg.det(matrix[:3, :3]) < 0
    triangles = solid.triangles[:, ::-1].copy() if mirrored else solid.triangles
    return Solid(solid.vertices @ matrix[:3, :3].T + matrix[:3, 3], triangles)


def merge(solids: Sequence[Solid]) -> Solid:
    """The union, or the shells side by side when one of them is not closed."""
    if len(solids) == 1:
        return solids[0]
    centre = solids[0].vertices[0]
    bodies = [as_manifold(solid, centre) for solid in solids]
    if all(body.volume() > 0 for body in bodies):
        union = manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Add).as_original().simplify(_WELD)
        if not union.is_empty():
            return as_solid(union, centre)
    starts = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
    triangles = [solid.triangles + start for solid, start in zip(solids, starts, strict=False)]
    return welded(np.vstack([solid.vertices for solid in solids]), np.vstack(triangles))


def subtracted(solid: Solid, voids: Sequence[Solid]) -> Solid | None:
    """None when one of them is not closed, or nothing is left."""
    centre = solid.vertices[0]
    bodies = [as_manifold(each, centre) for each in (solid, *(inflated(void, _OVERCUT) for void in voids))]
    if not all(body.volume() > 0 for body in bodies):
        return None
    rest = manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Subtract).as_original().simplify(2 * _WELD)
    return None if rest.is_empty() else as_solid(rest, centre)


def is_closed(solid: Solid) -> bool:
    """Every edge is run as often one way as the other."""
    starts, ends = solid.triangles.ravel(), solid.triangles[:, _BEFORE].ravel()
    count = len(solid.vertices)
    return np.array_equal(np.sort(starts * count + ends), np.sort(ends * count + starts))


def volume(solid: Solid) -> float:
    return abs(float(np.linalg.det((solid.vertices - solid.vertices.mean(axis=0))[solid.triangles]).sum())) / 6


def area_vectors(solid: Solid) -> Floats:
    first, second, third = solid.vertices[solid.triangles].transpose(1, 0, 2)
    return np.cross(second - first, third - first) / 2


def face_normal(solid: Solid) -> Floats:
    """The direction that most of its surface faces."""
    areas = area_vectors(solid)
    sizes = np.linalg.norm(areas, axis=1)
    largest = np.argsort(sizes)[-32:]
    largest = largest[sizes[largest] > 0]
    normals = areas[largest] / sizes[largest, None]
    facing = np.abs(areas @ normals.T) > 0.999 * sizes[:, None]
    return normals[np.argmax(sizes @ facing)]


def outward_normals(solid: Solid) -> Floats:
    """At the vertices, also of a solid that is inside out."""
    areas = area_vectors(solid)
    sums = np.zeros_like(solid.vertices)
    np.add.at(sums, solid.triangles, areas[:, None])
    return sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-30) * _outwards(solid, areas)


def inflated(solid: Solid, distance: float) -> Solid:
    """With every face moved outwards, also of a solid that is inside out."""
    areas = area_vectors(solid)
    normals = areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), 1e-30) * _outwards(solid, areas)
    sums, products = np.zeros_like(solid.vertices), np.zeros((len(solid.vertices), 3, 3))
    np.add.at(sums, solid.triangles, normals[:, None])
    np.add.at(products, solid.triangles, (normals[:, :, None] * normals[:, None, :])[:, None])
    # Least squares over the faces at a vertex, damped so that a knife edge does not shoot away.
    moves = np.linalg.solve(products + 0.02 * np.eye(3), sums[:, :, None])[:, :, 0]
    return Solid(solid.vertices + distance * moves, solid.triangles)


def _outwards(solid: Solid, areas: Floats) -> int:
    return 1 if np.sum(areas * (solid.vertices[solid.triangles[:, 0]] - solid.vertices.mean(axis=0))) >= 0 else -1


def lies_within(inner: Solid, outer: Solid, margin: float = 0.01) -> bool:
    """By their bounding boxes."""
    low, high = outer.vertices.min(axis=0) - margin, outer.vertices.max(axis=0) + margin
    return bool(((inner.vertices >= low) & (inner.vertices <= high)).all())


def as_solid(body: manifold3d.Manifold, centre: Floats) -> Solid:
    mesh = body.to_mesh64()
    return welded(mesh.vert_properties + centre, np.asarray(mesh.tri_verts))


def as_manifold(solid: Solid, centre: Floats) -> manifold3d.Manifold:
    """Empty when the solid is not closed."""
    try:
        return manifold3d.Manifold(manifold3d.Mesh64(solid.vertices - centre, solid.triangles.astype(np.uint64)))
    except manifold3d.ManifoldError:
        return manifold3d.Manifold()
