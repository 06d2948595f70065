"""One factorisation of a mesh, for all its load cases and modes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import compress
from time import perf_counter

import numpy as np
from scipy import sparse

from analysis.fem.assembly import rigid_arms
from analysis.fem.factor import Factor
from analysis.fem.loads import applied_loads
from analysis.fem.modes import Vibration
from analysis.fem.stability import idle_directions, is_stable, locate_mechanism, mechanism_at
from analysis.fem.stiffness import Stiffness
from analysis.model.arrays import Floats
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.mesh import Mesh

TOLERANCE = 1e-6
"""Of residual forces and of global equilibrium, relative to the loads. Beyond it there is no result."""
_AIM = TOLERANCE / 100
_ROUND_OFF = 1e-9
_MAX_REFINEMENTS = 10


def factorise(mesh: Mesh) -> "Solver":
    """Assemble and factorise. Raises `MechanismError` if some of the mesh can move freely."""
    return Solver(mesh)


class Solver:
    """Inside, loads and motions are (freedoms, cases)."""

    def __init__(self, mesh: Mesh) -> None:
        self.timings: dict[str, float] = {}
        """Seconds spent so far to `assemble`, `factorise`, `solve` and find `modes`."""
        self._mesh = mesh
        with self._timed("assemble"):
            self._stiffness = Stiffness(mesh)
            matrix = self._stiffness.total()
            if not np.isfinite(matrix.data).all():
                raise ValueError("The mesh has a stiffness that is not a finite number.")
            self._idle = idle_directions(matrix, mesh)
            if self._idle.nnz:
                scale = np.maximum(matrix.diagonal().reshape(-1, 3).sum(axis=1), 1).repeat(3)
                matrix = matrix + sparse.diags_array(scale) @ self._idle.T @ self._idle
        with self._timed("factorise"):
            self._factor = Factor(matrix, mesh.fixed)
            if not is_stable(matrix, self._factor, mesh):
                raise locate_mechanism(matrix, mesh)

    def solve(self, cases: Sequence[LoadCase]) -> Response:
        """Raises `MechanismError` if a load meets no stiffness, or if forces do not balance to `TOLERANCE`."""
        with self._timed("solve"):
            applied, loads, settlement = self._load_columns(cases)
            motion, reactions = self._balance(applied, loads, settlement)
            by_node = (len(self._mesh.nodes), 6, len(cases))
            return Response(
                displacements=_by_case(motion),
                reactions=_by_case(reactions),
                applied=applied.reshape(by_node)[:, :3].sum(axis=0).T,
                shell_forces=self._stiffness.shells.forces(motion.reshape(by_node), list(cases)),
                beam_forces=self._stiffness.beams.forces(
                    motion.reshape(by_node), settlement.reshape(by_node), list(cases)
                ),
                tie_forces=_by_case(self._stiffness.tie_forces(motion)),
            )

    def modes(self, masses: Floats, count: int) -> Modes:
        """The `count` natural modes of longest period, or all of them if there are fewer.

        Masses are in tonnes: (nodes,), (nodes, 3) along the global axes, or (nodes, 6) with rotary inertias.
        """
        with self._timed("modes"):
            return self._vibration(masses).lowest(count)

    def seismic_modes(
        self,
        masses: Floats,
        directions: Sequence[int] = (0, 1),
        shares: Sequence[float] = (0.85,),
        limit: int = 30,
        rigid_period: float = 0.0,
    ) -> Modes:
        """At most `limit` modes that move a share of the mass along each of some global axes, however many are local.

        Modes with much mass are natural modes. Groups of the others are merged into Ritz vectors, orthogonal to them.
        Whatever mass is left out has a shorter period than these. Above `rigid_period`, the next share is tried.
        """
        with self._timed("modes"):
            return self._vibration(masses).excited(directions, shares, limit, rigid_period)

    @property
    def ground(self) -> sparse.csr_array:
        """The stiffness of springs and bedding, over all freedoms."""
        return self._stiffness.ground

    def flexibility(self, loads: Floats) -> Floats:
        """Motions under (freedoms, cases) of loads, unrefined and with no forces: for iterations."""
        return self._factor.solve(loads)

    def _vibration(self, masses: Floats) -> Vibration:
        vibration = Vibration(self._mesh, masses, self._factor.solve)
        if (unresisted := vibration.masses * abs(self._idle).sum(axis=0)).max() > _ROUND_OFF * vibration.masses.max():
            raise mechanism_at(unresisted, self._mesh)
        return vibration

    def _load_columns(self, cases: Sequence[LoadCase]) -> tuple[Floats, Floats, Floats]:
        """The applied loads, the same with those that stand for free strains, and the motion of the ground."""
        if not cases:
            raise ValueError("There is no load case to solve.")
        stiffness = self._stiffness
        applied = np.array([applied_loads(case, stiffness.areas, stiffness.beams).ravel() for case in cases]).T.copy()
        loads, settlement = applied.copy(), np.zeros(applied.shape)
        for number, case in enumerate(cases):
            if case.shell_strain is not None:
                loads[:, number] += stiffness.shells.strain_loads(case.shell_strain).ravel()
            if case.beam_strain is not None:
                loads[:, number] += stiffness.beams.nodal_loads(replace(case, beam_load=None)).ravel()
            if case.settlement is not None:
                settlement[:, number] = np.broadcast_to(case.settlement, self._mesh.fixed.shape).ravel()
        for case in compress(cases, ~np.isfinite(loads.sum(axis=0) + settlement.sum(axis=0))):
            raise ValueError(f"Load case {case.name} has a value that is not a finite number.")
        return applied, loads, settlement

    def _balance(self, applied: Floats, loads: Floats, settlement: Floats) -> tuple[Floats, Floats]:
        """Motions and reactions, refined until the forces at every node and on the whole structure balance."""
        fixed, ground = np.flatnonzero(self._mesh.fixed), self._stiffness.ground
        self._refuse_idle_loads(loads)
        motion, residual = np.zeros(loads.shape), loads
        if settles := settlement.any():
            motion[fixed], loads = settlement[fixed], loads + ground @ settlement
            residual = loads - self._stiffness.internal_forces(motion) - ground @ motion
        size = np.maximum(np.abs(applied).sum(axis=0), _largest(residual - applied))
        error = np.inf
        for _ in range(_MAX_REFINEMENTS):
            correction = self._factor.solve(residual)
            motion += correction
            reactions = ground @ -motion
            residual = loads + reactions
            residual -= self._stiffness.internal_forces(motion)
            if settles:
                reactions = ground @ (settlement - motion)
            reactions[fixed] -= residual[fixed]
            residual[fixed] = 0
            imbalance = np.maximum(_largest(residual), self._imbalance(applied + reactions))
            previous, error = error, float((imbalance / np.where(size > 0, size, 1)).max())
            if error < _AIM or error > previous / 2:
                break
        if not error < TOLERANCE:
            raise mechanism_at(np.abs(correction).max(axis=1), self._mesh)
        return motion, reactions

    def _imbalance(self, forces: Floats) -> Floats:
        """For each case, the largest resultant force, or resultant moment over the size of the model."""
        arms = self._mesh.nodes - self._mesh.nodes.mean(axis=0)
        to_centre = rigid_arms(arms).reshape(-1, 6)
        to_centre[:, 3:] /= max(np.abs(arms).max(), 1)
        return np.abs(to_centre.T @ forces).max(axis=0)

    def _refuse_idle_loads(self, loads: Floats) -> None:
        if not self._idle.nnz:
            return
        unresisted = np.abs(self._idle.T @ (self._idle @ loads))
        unresisted[unresisted <= _ROUND_OFF * np.abs(loads).max(axis=0)] = 0
        if unresisted.any():
            raise mechanism_at(unresisted.max(axis=1), self._mesh)

    @contextmanager
    def _timed(self, stage: str) -> Iterator[None]:
        start = perf_counter()
        yield
        self.timings[stage] = self.timings.get(stage, 0.0) + perf_counter() - start


def _largest(columns: Floats) -> Floats:
    return np.maximum(columns.max(axis=0), -columns.min(axis=0))


def _by_case(columns: Floats) -> Floats:
    return np.ascontiguousarray(columns.T).reshape(columns.shape[1], -1, 6)
