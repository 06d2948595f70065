"""The sparse factorisation: the one place that knows which library does it."""

import os

import numpy as np
import rslab
from scipy import sparse

from analysis.model.arrays import Floats

_MAX_THREADS = 8


class Factor:
    """L·D·Lᵀ of a symmetric matrix. A singular one gives a factor that is not `is_positive`, or has tiny pivots."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self._size = matrix.shape[0]
        if self._size:
            # The transpose of a symmetric matrix is the column layout that rslab wants, with no copy.
            self._ldlt = rslab.ldlt(matrix.T, ordering="amd", threads=_threads(), force_accept=True)

    @property
    def is_positive(self) -> bool:
        return not self._size or self._ldlt.inertia[0] == self._size

    def solve(self, loads: Floats) -> Floats:
        """For loads of (freedoms, cases)."""
        return self._ldlt.solve_many(np.ascontiguousarray(loads)) if loads.size else np.zeros_like(loads)


def _threads() -> int:
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return int(limit) if limit.isdecimal() else min(os.cpu_count() or 1, _MAX_THREADS)
