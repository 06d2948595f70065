"""Interpolation at points of a mesh."""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.mesh import Mesh

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], dtype=float)
_SIGNS = np.array([*_CORNERS.T, _CORNERS.prod(axis=1)])
_CANDIDATES = 10
_PART_SPACING = 1e4
"""Parts are set this far apart in a fourth dimension, so that one tree serves them all."""


def spread_points(mesh: Mesh, points: Floats, parts: Ints) -> csr_array:
    return Locator(mesh).spread(points, np.asarray(parts))


class Locator:
    def __init__(self, mesh: Mesh) -> None:
        self._nodes = mesh.nodes
        # A beam is a quadrilateral of no width.
        self._cells = np.concatenate([mesh.shells.nodes, mesh.beams.nodes[:, [0, 1, 1, 0]]])
        self._owners = np.concatenate([mesh.shells.part, mesh.beams.part])
        corners = mesh.nodes[self._cells]
        centres = corners.mean(axis=1)
        self._tree = KDTree(np.column_stack([centres, self._owners * _PART_SPACING]), balanced_tree=False)
        self._maps = np.concatenate([centres.T[None], (_SIGNS / 4 @ corners).transpose(1, 2, 0)])

    def spread(self, points: Floats, parts: Ints) -> csr_array:
        """(points, nodes): the shape functions at the place nearest to each point on its part."""
        targets = np.column_stack([points, parts * _PART_SPACING])
        cell = self._tree.query(targets)[1]
        shapes, misses, is_inside = _project(self._maps.take(cell, axis=2), points)
        left = np.flatnonzero(~is_inside)
        others = self._tree.query(targets[left], k=[*range(2, _CANDIDATES + 1)])[1].clip(max=len(self._cells) - 1)
        for rank in range(others.shape[1]):
            tried = ~is_inside[left] & (self._owners[others[:, rank]] == parts[left])
            point, candidate = left[tried], others[tried, rank]
            new_shapes, new_misses, inside = _project(self._maps.take(candidate, axis=2), points[point])
            better = new_misses < misses[point] - 1e-12
            point = point[better]
            cell[point], shapes[point], misses[point] = candidate[better], new_shapes[better], new_misses[better]
            is_inside[point] = inside[better]
        rows = np.repeat(np.arange(len(points)), 4)
        return csr_array((shapes.ravel(), (rows, self._cells[cell].ravel())), shape=(len(points), len(self._nodes)))


def _project(maps: Floats, points: Floats) -> tuple[Floats, Floats, Bools]:
    """The shape functions at the foot of each point on its cell, the distance to it, and whether it is inside.

    `maps` is (4, 3, points): a cell's centre, and the terms of its position in ξ, in η and in their product.
    """
    centre, along, up, warp = maps
    residual = target = np.ascontiguousarray(points.T) - centre
    xi, eta = np.zeros((2, len(points)))
    for _ in range(5 if np.abs(warp).max(initial=0) > 1e-12 else 2):
        first, second = along + warp * eta, up + warp * xi
        a, b, c = _dot(first, first), _dot(first, second), _dot(second, second)
        a, c = a + 1e-12 * (a + c), c + 1e-12 * (a + c)
        f, g = _dot(first, residual), _dot(second, residual)
        free = xi + (c * f - b * g) / (a * c - b * b), eta + (a * g - b * f) / (a * c - b * b)
        xi, eta = free[0].clip(-1, 1), free[1].clip(-1, 1)
        residual = target - along * xi - up * eta - warp * (xi * eta)
    shapes = (1 + xi[:, None] * _CORNERS[:, 0]) * (1 + eta[:, None] * _CORNERS[:, 1]) / 4
    return shapes, np.sqrt(_dot(residual, residual)), np.maximum(np.abs(free[0]), np.abs(free[1])) < 1 + 1e-6


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("xp,xp->p", first, second)
