"""Modes of vibration with lumped masses.

The eigenproblem is that of the flexibility √M·K⁻¹·√M on the freedoms that have mass: its eigenvalues are 1/ω², and
its unit eigenvectors are √M·φ.
"""

from collections.abc import Callable, Sequence

import numpy as np

from analysis.fem.assembly import rigid_arms
from analysis.fem.lanczos import Krylov, RitzPairs
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.loading import Modes
from analysis.model.mesh import Mesh

_BLOCK = 8
_CONVERGED = 1e-3
"""A residual that leaves an error of about a millionth in a period."""
_ALWAYS_KEPT = 0.05
"""NTC 2018 §7.3.3.1: every mode with more than this share of the mass is considered."""
_NOTABLE = 0.01
_APART = 0.9
"""The ratio of two periods at which the correlation of their modes falls to a half."""
_FEWEST_MODES = 3
_LARGEST_SEISMIC_BASIS = 160
_CONDENSED_BLOCKS = 3


class Vibration:
    def __init__(self, mesh: Mesh, masses: Floats, flexibility: Callable[[Floats], Floats]) -> None:
        lumped = _by_freedom(masses, len(mesh.nodes)) * ~mesh.fixed
        self._flexibility = flexibility
        self.masses = lumped.ravel()
        self._massive = np.flatnonzero(lumped)
        if not len(self._massive):
            raise ValueError("No mass is free to move.")
        self._roots = np.sqrt(self.masses[self._massive, None])
        centre = np.average(mesh.nodes, axis=0, weights=lumped.sum(axis=1))
        self._rigid = self._roots * rigid_arms(mesh.nodes - centre).reshape(-1, 6)[self._massive]
        """(massive freedoms, 6): √M times the rigid motions."""

    def lowest(self, count: int) -> Modes:
        """Random starting vectors reach every mode, whatever its symmetry."""
        if count < 1:
            raise ValueError("Ask for at least one mode.")
        size, random = len(self._massive), np.random.default_rng(0)
        krylov = Krylov(self._apply, random.standard_normal((size, _BLOCK)))
        width, least = _BLOCK, count
        while True:
            krylov.grow()
            pairs = krylov.pairs()
            converged = len(krylov) >= least and (pairs.errors[:count] < _CONVERGED).all()
            # A block finds no more copies of a repeated mode than it has columns.
            complete = converged and _most_copies(pairs.values[:count]) < width
            if complete or len(krylov) == size:
                break
            if converged or krylov.is_exhausted:
                krylov.widen(random.standard_normal((size, width)))
                width, least = min(2 * width, size), max(count, 3 * len(krylov) if converged else 0)
        return self._modes(pairs.values[:count], krylov.expand(pairs.coordinates[:, :count]))

    def excited(self, directions: Sequence[int], shares: Sequence[float], limit: int, rigid_period: float) -> Modes:
        """Starting from the inertia of rigid motions reaches only what shaking the ground can excite."""
        start = self._rigid[:, [*directions, 5]]
        lengths = np.linalg.norm(start, axis=0)
        if not lengths[:-1].all():
            raise ValueError("No mass is free to move in one of the directions.")
        start = start / np.where(lengths > 0, lengths, 1)
        if limit < (_CONDENSED_BLOCKS + 1) * start.shape[1]:
            raise ValueError(f"Allow at least {(_CONDENSED_BLOCKS + 1) * start.shape[1]} modes.")
        krylov = Krylov(self._apply, start)
        krylov.grow()
        start_coordinates = krylov.project(start)
        for share in shares:
            values, coordinates = _condense(*_settled(krylov, start_coordinates, share), limit)
            if 2 * np.pi * np.sqrt(values.min()) <= rigid_period:
                break
        return self._modes(values, krylov.expand(coordinates))

    def _deflect(self, vectors: Floats) -> Floats:
        loads = np.zeros((len(self.masses), vectors.shape[1]))
        loads[self._massive] = self._roots * vectors
        return self._flexibility(loads)

    def _apply(self, vectors: Floats) -> Floats:
        return self._roots * self._deflect(vectors)[self._massive]

    def _modes(self, values: Floats, vectors: Floats) -> Modes:
        # The sign of an eigenvector is arbitrary: fix it, so that runs agree.
        vectors = vectors * np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(values))])
        shapes = self._deflect(vectors) / values
        errors = np.linalg.norm(self._roots * shapes[self._massive] - vectors, axis=0)
        shapes[self._massive] = vectors / self._roots
        participation = vectors.T @ self._rigid[:, :3]
        total = (self._rigid[:, :3] ** 2).sum(axis=0)
        return Modes(
            periods=2 * np.pi * np.sqrt(values),
            shapes=np.ascontiguousarray(shapes.T).reshape(len(values), -1, 6),
            participation=participation,
            mass_ratios=participation**2 / np.where(total > 0, total, 1),
            is_natural=errors < 10 * _CONVERGED,
        )


def _by_freedom(masses: Floats, node_count: int) -> Floats:
    if masses.shape not in ((node_count,), (node_count, 3), (node_count, 6)):
        raise ValueError("Masses are one, three or six numbers for each node.")
    if not (np.isfinite(masses) & (masses >= 0)).all():
        raise ValueError("A mass is negative, or not a finite number.")
    lumped = np.zeros((node_count, 6))
    lumped[:, : 6 if masses.shape[1:] == (6,) else 3] = masses.reshape(node_count, -1)
    return lumped


def _most_copies(values: Floats) -> int:
    """Of one eigenvalue, other than the last: more copies of that would not be among these."""
    others = values[values > values[-1] * (1 + _CONVERGED)]
    return int(np.isclose(others[:, None], others, rtol=_CONVERGED, atol=0).sum(axis=1).max(initial=0))


def _settled(krylov: Krylov, start_coordinates: Floats, share: float) -> tuple[RitzPairs, Floats]:
    """Grows the basis until the modes that matter converge. With the participation of those that reach the share."""
    while True:
        pairs = krylov.pairs()
        participation = pairs.coordinates[: len(start_coordinates)].T @ start_coordinates
        count = _needed(participation[:, :-1] ** 2, share)
        matters = (participation[:count] ** 2 > _NOTABLE).any(axis=1) | (np.arange(count) < _FEWEST_MODES)
        settled = (pairs.errors[:count][matters] < _CONVERGED).all()
        if settled or krylov.is_exhausted or len(krylov) >= _LARGEST_SEISMIC_BASIS:
            return pairs, participation[: _next_gap(pairs.values, count)]
        krylov.grow()


def _needed(ratios: Floats, share: float) -> int:
    """How many of the modes, longest period first, reach the share and leave out no large one."""
    short = (np.cumsum(ratios, axis=0) < share).any(axis=1).sum()
    large = np.flatnonzero((ratios > _ALWAYS_KEPT).any(axis=1))
    return min(max(short + 1, large.max(initial=0) + 1, _FEWEST_MODES), len(ratios))


def _next_gap(values: Floats, count: int) -> int:
    """Modes of like period cancel each other in part, so a group of them is not cut through."""
    gaps = np.flatnonzero(values[count:] < _APART**2 * values[count - 1 : -1])
    return count + int(gaps[0]) if len(gaps) else len(values)


def _condense(pairs: RitzPairs, participation: Floats, limit: int) -> tuple[Floats, Floats]:
    """At most `limit` vectors: the modes with most mass as they are, and the rest merged with all their mass."""
    count, width = participation.shape
    values, coordinates = pairs.values[:count], pairs.coordinates[:, :count]
    if count <= limit:
        return values, coordinates
    kept: Bools = np.zeros(count, dtype=bool)
    by_mass: Ints = np.argsort(-(participation**2).max(axis=1), kind="stable")
    kept[by_mass[: limit - _CONDENSED_BLOCKS * width]] = True
    rest = Krylov(lambda vectors: values[~kept, None] * vectors, participation[~kept])
    for _ in range(_CONDENSED_BLOCKS):
        if not rest.is_exhausted:
            rest.grow()
    if not len(rest):
        return values[kept], coordinates[:, kept]
    merged = rest.pairs()
    all_values = np.concatenate([values[kept], merged.values])
    all_coordinates = np.hstack([coordinates[:, kept], coordinates[:, ~kept] @ rest.expand(merged.coordinates)])
    order = np.argsort(-all_values, kind="stable")
    return all_values[order], all_coordinates[:, order]
