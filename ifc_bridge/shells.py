"""The connected shells of a triangle mesh, and closing those that exporters leave open."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from analysis.model.arrays import Floats, Ints
from analysis.model.building import Solid


def shells_of(solid: Solid) -> list[Solid]:
    count, labels = csgraph.connected_components(edge_graph(solid.vertices, edges_of(solid)), directed=False)
    shells = []
    for label in range(count):
        used, triangles = np.unique(solid.triangles[labels[solid.triangles[:, 0]] == label], return_inverse=True)
        shells += [Solid(solid.vertices[used], triangles.reshape(-1, 3))] if len(used) else []
    return shells


def repaired(shell: Solid) -> Solid:
    """With its faces turned outwards, and a lid on each hole."""
    closed = _capped(_oriented(shell))
    is_inside_out = np.linalg.det((closed.vertices - closed.vertices.mean(axis=0))[closed.triangles]).sum() < 0
    return Solid(closed.vertices, closed.triangles[:, ::-1].copy()) if is_inside_out else closed


def edges_of(solid: Solid) -> Ints:
    return np.stack([solid.triangles.ravel(), np.roll(solid.triangles, 1, axis=1).ravel()], axis=1)


def edge_graph(vertices: Floats, edges: Ints) -> sparse.csr_array:
    starts, ends = np.unique(np.sort(edges, axis=1), axis=0).T.astype(np.int32)
    lengths = np.linalg.norm(vertices[starts] - vertices[ends], axis=1) + 1e-12
    return sparse.csr_array((lengths, (starts, ends)), shape=(len(vertices), len(vertices)))


def _oriented(shell: Solid) -> Solid:
    """Each triangle stands twice in a graph, as it is and turned over, linked to the neighbours that agree with it."""
    edges, count = edges_of(shell), len(shell.triangles)
    _, same, uses = np.unique(np.sort(edges, axis=1), axis=0, return_inverse=True, return_counts=True)
    order = np.argsort(same.ravel(), kind="stable")
    first, second = order[uses[same.ravel()[order]] == 2].reshape(-1, 2).T
    disagree = edges[first, 0] == edges[second, 0]
    rows = np.concatenate([first // 3, first // 3 + count])
    columns = np.concatenate([second // 3 + count * disagree, second // 3 + count * ~disagree])
    links = sparse.coo_array((np.ones(len(rows)), (rows, columns)), shape=(2 * count, 2 * count))
    labels = csgraph.connected_components(links, directed=False)[1]
    is_turned = labels[:count] > labels[count:]
    return Solid(shell.vertices, np.where(is_turned[:, None], shell.triangles[:, ::-1], shell.triangles))


def _capped(shell: Solid) -> Solid:
    edges, count = edges_of(shell), len(shell.vertices)
    rim = edges[~np.isin(edges[:, 0] * count + edges[:, 1], edges[:, 1] * count + edges[:, 0])]
    if not len(rim):
        return shell
    labels = csgraph.connected_components(edge_graph(shell.vertices, rim), directed=False)[1]
    _, hole, sizes = np.unique(labels[rim[:, 0]], return_inverse=True, return_counts=True)
    centres = np.zeros((len(sizes), 3))
    np.add.at(centres, hole, shell.vertices[rim[:, 0]] / sizes[hole, None])
    return Solid(
        np.vstack([shell.vertices, centres]), np.vstack([shell.triangles, np.column_stack([rim, count + hole])])
    )
