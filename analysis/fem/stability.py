"""Finds freedoms that nothing holds, and mechanisms."""

import numpy as np
from scipy import sparse

from analysis.fem.errors import MechanismError
from analysis.fem.factor import Factor
from analysis.model.arrays import Floats
from analysis.model.mesh import Mesh

_NO_STIFFNESS = 1e-14
"""A stiffness this small beside the diagonal of the matrix is round-off."""


def idle_directions(stiffness: sparse.csr_array, mesh: Mesh) -> sparse.csr_array:
    """(directions, freedoms): unit motions of single nodes that nothing resists, such as a truss node's rotations.

    The matrix is positive semi-definite, so such a motion is coupled to no other, and holding it changes nothing.
    """
    blocks = np.zeros((2 * len(mesh.nodes), 3, 3))
    for row, column in zip(*np.triu_indices(3), strict=True):
        blocks[:, row, column] = blocks[:, column, row] = stiffness.diagonal(column - row)[row::3]
    fixed = mesh.fixed.reshape(-1, 3)
    scale = np.einsum("bii->b", blocks)
    blocks /= np.where(scale > 0, scale, 1)[:, None, None]
    blocks = np.where(fixed[:, None] | fixed[:, :, None], np.eye(3), blocks)
    suspects = np.flatnonzero(np.linalg.det(blocks) < _NO_STIFFNESS)
    values, vectors = np.linalg.eigh(blocks[suspects])
    block, which = np.nonzero(values < _NO_STIFFNESS)
    columns = (3 * suspects[block, None] + np.arange(3)).astype(np.int32)
    layout = (vectors[block, :, which].ravel(), columns.ravel(), 3 * np.arange(len(block) + 1, dtype=np.int32))
    return sparse.csr_array(layout, shape=(len(block), stiffness.shape[0]))


def is_stable(matrix: sparse.csr_array, factor: Factor, mesh: Mesh) -> bool:
    """Round-off can leave a mechanism a positive pivot, so the softest motion is looked at too."""
    if not factor.is_positive:
        return False
    if mesh.fixed.all():
        return True
    motion = _softest_motions(factor, matrix.diagonal() * ~mesh.fixed.ravel(), count=1, steps=2)
    return bool(np.vdot(motion, matrix @ motion) > _NO_STIFFNESS)


def locate_mechanism(matrix: sparse.csr_array, mesh: Mesh) -> MechanismError:
    diagonal = matrix.diagonal() * ~mesh.fixed.ravel()
    shifted = Factor(matrix + sparse.diags_array(10 * _NO_STIFFNESS * diagonal), mesh.fixed)
    motions = _softest_motions(shifted, diagonal, count=4, steps=5)
    return mechanism_at(np.abs(motions).max(axis=1) * np.sqrt(diagonal), mesh)


def mechanism_at(amplitudes: Floats, mesh: Mesh) -> MechanismError:
    """The error for the nodes whose freedoms have a sizeable amplitude."""
    by_node = amplitudes.reshape(-1, 6).max(axis=1)
    nodes = np.argsort(-by_node, kind="stable")[: np.count_nonzero(by_node >= 1e-5 * by_node.max())]
    return MechanismError.at_nodes(nodes, mesh)


def _softest_motions(factor: Factor, diagonal: Floats, count: int, steps: int) -> Floats:
    """Inverse iteration; each motion would have unit energy if only the diagonal resisted it."""
    weights = diagonal[:, None]
    motions = np.random.default_rng(0).standard_normal((len(diagonal), count)) / np.sqrt(
        np.where(weights > 0, weights, 1)
    )
    for _ in range(steps):
        motions = factor.solve(weights * motions)
        motions /= np.sqrt((weights * motions**2).sum(axis=0))
    return motions
