"""Interpolation at points of a mesh."""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], dtype=float)
_CANDIDATES = 10
_PART_SPACING = 1e4
"""Parts are set this far apart in a fourth dimension, so that one tree serves them all."""


def spread_points(mesh: Mesh, points: Floats, parts: Ints) -> csr_array:
    """(points, nodes): the shape functions at the place nearest to each point on its part."""
    # A beam is a quadrilateral of no width.
    cells = np.concatenate([mesh.shells.nodes, mesh.beams.nodes[:, [0, 1, 1, 0]]])
    owners = np.concatenate([mesh.shells.part, mesh.beams.part])
    parts = np.asarray(parts)
    corners = mesh.nodes[cells]
    tree = KDTree(np.column_stack([corners.mean(axis=1), owners * _PART_SPACING]), balanced_tree=False)
    targets = np.column_stack([points, parts * _PART_SPACING])
    cell = tree.query(targets)[1]
    shapes, misses, is_inside = _project(corners[cell], points)
    left = np.flatnonzero(~is_inside)
    others = tree.query(targets[left], k=[*range(2, _CANDIDATES + 1)])[1].clip(max=len(cells) - 1)
    for rank in range(others.shape[1]):
        tried = ~is_inside[left] & (owners[others[:, rank]] == parts[left])
        point, candidate = left[tried], others[tried, rank]
        new_shapes, new_misses, inside = _project(corners[candidate], points[point])
        better = new_misses < misses[point] - 1e-12
        point = point[better]
        cell[point], shapes[point], misses[point] = candidate[better], new_shapes[better], new_misses[better]
        is_inside[point] = inside[better]
    rows = np.repeat(np.arange(len(points)), 4)
    return csr_array((shapes.ravel(), (rows, cells[cell].ravel())), shape=(len(points), len(mesh.nodes)))


def _project(corners: Floats, points: Floats) -> tuple[Floats, Floats, np.ndarray]:
    """The shape functions at the foot of each point on its cell, the distance to it, and whether it is inside."""
    along, up, warp = (
        np.einsum("c,pcx->px", signs / 4, corners) for signs in (*_CORNERS.T, _CORNERS[:, 0] * _CORNERS[:, 1])
    )
    target = points - corners.mean(axis=1)
    xi, eta = np.zeros((2, len(points), 1))
    for _ in range(5):
        first, second = along + warp * eta, up + warp * xi
        residual = target - along * xi - up * eta - warp * xi * eta
        a, b, c = _dot(first, first), _dot(first, second), _dot(second, second)
        a, c = a + 1e-12 * (a + c), c + 1e-12 * (a + c)
        f, g = _dot(first, residual), _dot(second, residual)
        free = xi + (c * f - b * g) / (a * c - b * b), eta + (a * g - b * f) / (a * c - b * b)
        xi, eta = free[0].clip(-1, 1), free[1].clip(-1, 1)
    shapes = (1 + xi * _CORNERS[:, 0]) * (1 + eta * _CORNERS[:, 1]) / 4
    misses = np.linalg.norm(np.einsum("pc,pcx->px", shapes, corners) - points, axis=1)
    return shapes, misses, np.maximum(np.abs(free[0]), np.abs(free[1]))[:, 0] < 1 + 1e-6


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("px,px->p", first, second)[:, None]
