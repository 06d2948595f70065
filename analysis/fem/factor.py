"""The sparse factorisation: the one place that knows which library does it."""

import numpy as np
import rslab
from scipy import sparse

from analysis.model.arrays import Bools, Floats
from analysis.model.cores import core_count


class Factor:
    """L·D·Lᵀ of a symmetric matrix. A singular one gives a factor that is not `is_positive`, or has tiny pivots."""

    def __init__(self, matrix: sparse.csr_array, fixed: Bools) -> None:
        self._fixed = np.flatnonzero(fixed)
        # Minimum fill suits frames, and nested dissection walls: the smaller factor wins.
        self._ldlt = rslab.ldlt(
            _node_blocks(matrix, fixed).T, race_candidates=["amf"], threads=core_count(), force_accept=True
        )

    @property
    def is_positive(self) -> bool:
        return bool(self._ldlt.inertia[0] == self._ldlt.n)

    def solve(self, loads: Floats) -> Floats:
        """For loads of (freedoms, cases). Fixed freedoms do not move."""
        motion: Floats = self._ldlt.solve_many(np.ascontiguousarray(loads))
        motion[self._fixed] = 0
        return motion


def _node_blocks(matrix: sparse.csr_array, fixed: Bools) -> sparse.csr_array:
    """The upper triangle of 6 × 6 blocks, with fixed freedoms uncoupled.

    With their zeros kept, the freedoms of a node look alike and are ordered as one, which halves the work.
    """
    blocks = (matrix + sparse.diags_array(fixed.ravel().astype(float))).tobsr((6, 6))
    rows = np.repeat(np.arange(len(fixed)), np.diff(blocks.indptr))
    is_held = fixed.sum(axis=1) == 6
    kept = np.flatnonzero(
        (rows == blocks.indices) | ((rows < blocks.indices) & ~is_held[rows] & ~is_held[blocks.indices])
    )
    kept = kept[np.lexsort([blocks.indices[kept], rows[kept]])]
    rows, columns, values = rows[kept], blocks.indices[kept], blocks.data[kept]
    del blocks
    values[fixed[rows]] = 0
    values.mT[fixed[columns]] = 0
    node, freedom = np.nonzero(fixed)
    values[np.flatnonzero(rows == columns)[node], freedom, freedom] = 1
    starts = np.searchsorted(rows, np.arange(len(fixed) + 1)).astype(columns.dtype)
    full = sparse.bsr_array((values, columns, starts), shape=matrix.shape).tocsr()
    del values
    # Each row starts with its diagonal block, of which the first few entries are below the diagonal.
    below, is_upper = np.arange(matrix.shape[0]) % 6, np.ones(len(full.data), dtype=bool)
    row, step = np.nonzero(np.arange(6) < below[:, None])
    is_upper[full.indptr[row] + step] = False
    ends = full.indptr - np.r_[0, np.cumsum(below)].astype(full.indptr.dtype)
    return sparse.csr_array((full.data[is_upper], full.indices[is_upper], ends), shape=matrix.shape)
