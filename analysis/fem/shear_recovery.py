"""Transverse shears from equilibrium.

The shear strain of a thin element misses what the twisting moments carry. Instead, the mean shear of a shell is the
integral of the moments round its edge, over its area; and its slope is fitted to the means of its neighbours.
"""

import numpy as np
from scipy import sparse

from analysis.fem.assembly import summing_matrix
from analysis.fem.facets import Facets, unit
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh

_ALIKE = 0.9
"""Neighbours whose axes meet at a smaller cosine belong to another surface."""


class ShearRecovery:
    def __init__(self, mesh: Mesh, chunks: list[Facets], bending_share: Floats) -> None:
        count = len(mesh.shells)
        self._areas = mesh.shell_areas
        axes, centroids = np.zeros((count, 3, 3)), mesh.shell_centres
        self._edges, self._corners = np.zeros((count, 4, 2)), np.zeros((count, 4, 2))
        edge_keys = -1 - np.arange(4 * count).reshape(count, 4)
        for facets in chunks:
            index, corner_count = facets.index, facets.nodes.shape[1]
            centroid = np.einsum("fc,fci->fi", facets.corner_areas, facets.corners) / self._areas[index, None]
            axes[index] = facets.axes
            centroids[index] += np.einsum("fi,fij->fj", centroid, facets.axes[:, :2])
            self._corners[index] = facets.corners[:, [0, 1, 2, corner_count - 1]] - centroid[:, None]
            self._edges[index, :corner_count] = facets.edges
            ends = np.sort([facets.nodes, np.roll(facets.nodes, -1, axis=1)], axis=0).astype(np.int64)
            edge_keys[index, :corner_count] = ends[0] * len(mesh.nodes) + ends[1]
        self._edges *= bending_share[..., None]
        pairs = _neighbours(mesh, axes)
        self._edge_mean = _edge_mean(edge_keys, pairs)
        self._slopes = _slope_fit(pairs, centroids, axes, self._areas)

    def fill(self, shears: Floats, moment_sums: Floats, twists: Floats) -> None:
        """Write (shells, 4, 2, cases) shears, given the sum of each shell's nodal moments and its edges' twists.

        A thin edge passes its twisting moment to the nodes as a pair of forces, so the nodal moments lack it.
        """
        count, _, cases = twists.shape
        shared_twists = (self._edge_mean @ twists.reshape(-1, cases)).reshape(twists.shape)
        means = (moment_sums + self._edges.mT @ shared_twists) / self._areas[:, None, None]
        means = means.reshape(count, 2 * cases)
        slopes = (self._slopes @ means).reshape(count, 2, 2 * cases)
        np.add(means.reshape(count, 1, 2, cases), (self._corners @ slopes).reshape(shears.shape), out=shears)


def edge_twists(facets: Facets, moments: Floats) -> Floats:
    """(facets, edges, cases): the twisting moment in the middle of each edge, from moments at the corners."""
    cos, sin = unit(facets.edges).transpose(2, 0, 1)
    weights = np.stack([cos * sin, -cos * sin, sin**2 - cos**2], axis=-1)
    return (weights[:, :, None] @ (moments + np.roll(moments, -1, axis=1)))[:, :, 0] / 2


def _neighbours(mesh: Mesh, axes: Floats) -> Ints:
    """(2, pairs): shells of one surface that share a node where nothing else acts on it."""
    shells, ties = mesh.shells, mesh.ties
    held = mesh.fixed[:, :3] if mesh.springs is None else mesh.fixed[:, :3] | (mesh.springs[:, :3] > 0)
    normals = axes[:, 2]
    is_plain = np.ones(len(mesh.nodes), dtype=bool)
    is_plain[shells.nodes[(np.abs(normals[:, None]) * held[shells.nodes]).max(axis=2) > 0.1]] = False
    is_plain[mesh.beams.nodes] = False
    is_plain[ties.term_node[(ties.joint[ties.term_tie] >= 0) & (ties.term_weight != 0)]] = False
    any_normal = np.zeros((len(mesh.nodes), 3))
    any_normal[shells.nodes] = normals[:, None]
    is_plain[shells.nodes[np.abs(np.einsum("sci,si->sc", any_normal[shells.nodes], normals)) < _ALIKE]] = False

    shell, corner = np.nonzero(is_plain[shells.nodes])
    touches = sparse.csr_array(
        (np.ones(len(shell)), (shell, shells.nodes[shell, corner])), shape=(len(shells), len(mesh.nodes))
    )
    first, second = (touches @ touches.T).nonzero()
    alike = (np.einsum("pij,pij->pi", axes[first], axes[second]) > _ALIKE).all(axis=1)
    return np.array([first, second])[:, alike & (first != second)]


def _edge_mean(edge_keys: Ints, pairs: Ints) -> sparse.csr_array:
    """Averages a value over the two sides of each edge between neighbours."""
    keys, count = edge_keys.ravel(), len(edge_keys)
    order = np.argsort(keys)
    shared = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = order[shared], order[shared + 1]
    joined = np.isin(one // 4 * count + other // 4, pairs[0].astype(np.int64) * count + pairs[1])
    sides = sparse.csr_array((np.ones(joined.sum()), (one[joined], other[joined])), shape=(len(keys),) * 2)
    sides = sides + sides.T + sparse.eye_array(len(keys))
    return sparse.diags_array(1 / sides.sum(axis=1)) @ sides


def _slope_fit(pairs: Ints, centroids: Floats, axes: Floats, areas: Floats) -> sparse.csr_array:
    """(2·shells, shells): least-squares slopes along local x and y of a value known at the centroids."""
    shell, neighbour = pairs
    count = len(areas)
    offsets = np.einsum("pij,pj->pi", axes[shell, :2], centroids[neighbour] - centroids[shell])
    weighted = offsets * (areas[neighbour] / (offsets**2).sum(axis=1))[:, None]
    spread = summing_matrix(shell, count) @ (weighted[:, :, None] * offsets[:, None]).reshape(-1, 4)
    # Neighbours that lie in one row say nothing about the slope across it.
    inverse = np.linalg.pinv(spread.reshape(-1, 2, 2), rcond=0.03, hermitian=True)
    weights = np.einsum("pij,pj->pi", inverse[shell], weighted).ravel()
    rows = (2 * shell[:, None] + [0, 1]).ravel()
    places = np.tile(rows, 2), np.repeat(np.concatenate([neighbour, shell]), 2)
    return sparse.csr_array((np.concatenate([weights, -weights]), places), shape=(2 * count, count))
