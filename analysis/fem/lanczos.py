"""Block Lanczos iteration, with full reorthogonalisation, for the largest eigenvalues of a symmetric operator."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats

_DEPENDENT = 1e-10
"""What is left of a unit vector, once the basis is taken out of it, when it brings nothing new."""


@dataclass(frozen=True, eq=False)
class RitzPairs:
    """The best estimates of eigenpairs in a basis, largest value first."""

    values: Floats
    coordinates: Floats
    """(basis, pairs)."""
    errors: Floats
    """The residual of each pair over its value. The error of the value goes as the square of this."""


class Krylov:
    """An orthonormal basis that grows a block at a time. Vectors are columns."""

    def __init__(self, operator: Callable[[Floats], Floats], start: Floats) -> None:
        self._operator = operator
        self._rows = np.empty((0, len(start)))
        self._projected = np.empty((0, 0))
        self._residual = np.empty((0, 0))
        self._next = self._new_directions(start)

    def __len__(self) -> int:
        return len(self._projected)

    @property
    def is_exhausted(self) -> bool:
        return not self._next.shape[1]

    def grow(self) -> None:
        old = len(self)
        self._append(self._next)
        image = self._operator(self._next)
        overlap = self.project(image)
        self._projected[:, old:], self._projected[old:] = overlap, overlap.T
        self._next = self._new_directions(image, overlap)
        self._residual = self._next.T @ image

    def widen(self, vectors: Floats) -> None:
        """Add directions that the iteration would not reach by itself."""
        self._next = self._new_directions(np.hstack([self._next, vectors]))

    def pairs(self) -> RitzPairs:
        values, coordinates = np.linalg.eigh(self._projected)
        values, coordinates = np.maximum(values[::-1], np.finfo(float).eps * values[-1]), coordinates[:, ::-1]
        residuals = np.linalg.norm(self._residual @ coordinates[-self._residual.shape[1] :], axis=0)
        return RitzPairs(values, coordinates, residuals / values)

    def project(self, vectors: Floats) -> Floats:
        return (vectors.T @ self._rows[: len(self)].T).T

    def expand(self, coordinates: Floats) -> Floats:
        # BLAS is three times as fast this way round.
        return (coordinates.T @ self._rows[: len(self)]).T

    def _append(self, block: Floats) -> None:
        old, new = len(self), len(self) + block.shape[1]
        if new > len(self._rows):
            rows = np.empty((min(2 * new + 64, len(block)), len(block)))
            rows[:old] = self._rows[:old]
            self._rows = rows
        self._rows[old:new] = block.T
        self._projected = np.pad(self._projected, (0, new - old))

    def _new_directions(self, vectors: Floats, overlap: Floats | None = None) -> Floats:
        lengths = np.sqrt(np.einsum("ij,ij->j", vectors, vectors))
        remainder = vectors - self.expand(self.project(vectors) if overlap is None else overlap)
        directions = _spanning(remainder / np.where(lengths > 0, lengths, 1))[:, : len(vectors) - len(self)]
        # One pass leaves round-off along the basis, which normalising a small remainder magnifies.
        directions -= self.expand(self.project(directions))
        return directions @ np.linalg.inv(np.linalg.cholesky(directions.T @ directions)).T


def _spanning(vectors: Floats) -> Floats:
    """Nearly orthonormal columns, the strongest first. Their products serve unless some are nearly dependent."""
    squares, turns = np.linalg.eigh(vectors.T @ vectors)
    if len(squares) and squares[0] > _DEPENDENT:
        return vectors @ (turns / np.sqrt(squares))[:, ::-1]
    directions, sizes, _ = np.linalg.svd(vectors, full_matrices=False)
    return directions[:, sizes > _DEPENDENT]
