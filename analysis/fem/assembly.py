"""Sums element matrices into a sparse matrix of 6 × 6 node blocks."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from analysis.model.arrays import Floats, Ints


class Assembler:
    """The pattern is fixed first, so that element matrices can be added a chunk at a time and dropped."""

    def __init__(self, node_count: int, connectivities: Iterable[Ints]) -> None:
        self._node_count = node_count
        pairs = np.sort(np.concatenate([self._pairs(nodes) for nodes in connectivities]))
        self._keys = pairs[np.diff(pairs, prepend=-1) > 0]
        self._blocks = np.zeros((len(self._keys), 36))

    def add(self, nodes: Ints, matrices: Floats) -> None:
        count = nodes.shape[1]
        blocks = matrices.reshape(-1, count, 6, count, 6).transpose(0, 1, 3, 2, 4).reshape(-1, 36)
        keys, slots = np.unique(self._pairs(nodes), return_inverse=True)
        self._blocks[np.searchsorted(self._keys, keys)] += summing_matrix(slots, len(keys)) @ blocks

    def matrix(self) -> sparse.csr_array:
        rows, columns = np.divmod(self._keys, self._node_count)
        starts = np.searchsorted(rows, np.arange(self._node_count + 1))
        layout = (self._blocks.reshape(-1, 6, 6), columns.astype(np.int32), starts.astype(np.int32))
        matrix = sparse.bsr_array(layout, shape=(6 * self._node_count,) * 2).tocsr()
        matrix.eliminate_zeros()
        return matrix

    def _pairs(self, nodes: Ints) -> Ints:
        return (nodes[:, :, None].astype(np.int64) * self._node_count + nodes[:, None, :]).ravel()


def summing_matrix(targets: Ints, size: int) -> sparse.csc_array:
    """Multiplying by it adds row i to row `targets[i]`."""
    count = targets.size
    return sparse.csc_array((np.ones(count), targets.ravel(), np.arange(count + 1)), shape=(size, count))


def block_diagonal(blocks: Floats) -> sparse.csr_array:
    count, size = blocks.shape[:2]
    matrix = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1)), shape=(count * size,) * 2).tocsr()
    matrix.eliminate_zeros()
    return matrix


def rigid_arms(arms: Floats) -> Floats:
    """(..., 6, 6): the motion at the end of each arm, from the motion of its node."""
    matrices = np.tile(np.eye(6), (*arms.shape[:-1], 1, 1))
    matrices[..., :3, 3:] = np.cross(arms[..., None, :], np.eye(3))
    return matrices
