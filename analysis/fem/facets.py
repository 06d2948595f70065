"""The flat geometry of shells, in chunks of one shape."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.fem.shapes import SHAPES, Shape
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh

CHUNK = 1024
"""Elements handled at once: their matrices stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Facets:
    """Shells projected on their mean planes."""

    index: Ints
    nodes: Ints
    axes: Floats
    """(facets, 3, 3): rows are local x, y and z."""
    corners: Floats
    """(facets, corners, 2), from the mean of the corners."""
    warp: Floats
    """(facets, corners): the height of each node above the plane."""
    inverse_jacobians: Floats
    """(facets, points, 2, 2): turn gradients along ξ and η into gradients along x and y."""
    point_areas: Floats
    """(facets, points)."""

    @property
    def shape(self) -> Shape:
        return SHAPES[self.nodes.shape[1]]

    @property
    def corner_areas(self) -> Floats:
        return self.point_areas @ self.shape.values

    @property
    def edges(self) -> Floats:
        return np.roll(self.corners, -1, axis=1) - self.corners


def facets_of(mesh: Mesh) -> Iterator[Facets]:
    is_triangle = mesh.shells.nodes[:, 2] == mesh.shells.nodes[:, 3]
    for corner_count, chosen in ((4, ~is_triangle), (3, is_triangle)):
        index = np.flatnonzero(chosen)
        for start in range(0, len(index), CHUNK):
            yield _project(mesh, index[start : start + CHUNK], corner_count)


def shell_axes(mesh: Mesh, index: Ints | slice = slice(None)) -> Floats:
    points = mesh.nodes[mesh.shells.nodes[index]]
    normal = np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1])
    y_axis = np.cross(normal, mesh.shells.x_axis[index])
    return unit(np.stack([np.cross(y_axis, normal), y_axis, normal], axis=1))


def unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    if not (lengths > 0).all():
        raise ValueError("An element has no size, or no direction for its local axes.")
    return vectors / lengths


def strain_rows(gradients: Floats) -> Floats:
    """(..., 3, 2·functions): xx, yy and xy strains of a plane vector field, all x components first."""
    count = gradients.shape[-1]
    rows = np.zeros((*gradients.shape[:-2], 3, 2 * count))
    rows[..., 0, :count] = rows[..., 2, count:] = gradients[..., 0, :]
    rows[..., 1, count:] = rows[..., 2, :count] = gradients[..., 1, :]
    return rows


def integrate(strains: Floats, stresses: Floats, areas: Floats) -> Floats:
    """The sum over points of area·strainsᵀ·stresses, for arrays of (facets, points, components, freedoms)."""
    flat = (len(strains), strains.shape[1] * strains.shape[2], -1)
    return (strains * areas[:, :, None, None]).reshape(flat).mT @ stresses.reshape(flat)


def at_corners(shape: Shape, sampled: Floats) -> Floats:
    return (shape.to_corners @ sampled.reshape(*sampled.shape[:2], -1)).reshape(sampled.shape)


def _project(mesh: Mesh, index: Ints, corner_count: int) -> Facets:
    shape = SHAPES[corner_count]
    nodes = mesh.shells.nodes[index, :corner_count]
    axes = shell_axes(mesh, index)
    points = mesh.nodes[nodes]
    local = (points - points.mean(axis=1, keepdims=True)) @ axes.mT
    jacobians = shape.gradients @ local[:, None, :, :2]
    determinants = jacobians[..., 0, 0] * jacobians[..., 1, 1] - jacobians[..., 0, 1] * jacobians[..., 1, 0]
    folded = (determinants <= 0).any(axis=1)
    if folded.any():
        raise ValueError(f"Shell {index[folded][0]} is folded over itself.")
    inverses = jacobians[..., ::-1, ::-1].mT * [[1, -1], [-1, 1]] / determinants[..., None, None]
    return Facets(index, nodes, axes, local[..., :2], local[..., 2], inverses, determinants * shape.weights)
