"""Ties, as a stiffness Bᵀ·D·B."""

import numpy as np
from scipy import sparse

from analysis.fem.assembly import block_diagonal, rigid_arms
from analysis.model.mesh import Mesh


def tie_matrices(mesh: Mesh) -> tuple[sparse.csr_array, sparse.csr_array]:
    """B, which gives the slip and turn of every tie from nodal motions, and D, their stiffness."""
    ties = mesh.ties
    blocks = rigid_arms(ties.term_arm) * ties.term_weight[:, None, None]
    term, row, column = np.nonzero(blocks)
    places = (6 * ties.term_tie[term] + row).astype(np.int32), (6 * ties.term_node[term] + column).astype(np.int32)
    slip = sparse.csr_array((blocks[term, row, column], places), shape=(6 * len(ties), 6 * len(mesh.nodes)))
    return slip, block_diagonal(ties.stiffness.reshape(-1, 3, 3))
