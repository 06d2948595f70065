"""One factorisation of a mesh, for all its load cases and modes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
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
_AIM = 1e-9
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
            applied, straining, settlement = self._load_columns(cases)
            motion, reactions = self._balance(applied, straining, settlement)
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
        self, masses: Floats, directions: Sequence[int] = (0, 1), share: float = 0.85, limit: int = 30
    ) -> Modes:
        """At most `limit` modes that move `share` of the mass along each of some global axes, however many are local.

        Modes with much mass are natural modes. Groups of the others are merged into Ritz vectors, orthogonal to them.
        Whatever mass is left out has a shorter period than these.
        """
        with self._timed("modes"):
            return self._vibration(masses).excited(directions, share, limit)

    @property
    def ground(self) -> sparse.csr_array:
        """The stiffness of springs and bedding, over all freedoms."""
        return self._stiffness.ground

    def flexibility(self, loads: Floats) -> Floats:
        """Motions under (freedoms, cases) of loads, unrefined and with no forces: for iterations."""
        return self._factor.solve(loads)

    def _vibration(self, masses: Floats) -> Vibration:
        vibration = Vibration(self._mesh, masses, self._factor.solve)
        if (unresisted := vibration.masses * abs(self._idle).sum(axis=0)).max() > _AIM * vibration.masses.max():
            raise mechanism_at(unresisted, self._mesh)
        return vibration

    def _load_columns(self, cases: Sequence[LoadCase]) -> Floats:
        """The applied loads, the loads that stand for free strains, and the motion of the ground."""
        if not cases:
            raise ValueError("There is no load case to solve.")
        stiffness = self._stiffness
        columns = np.zeros((3, len(cases), len(self._mesh.nodes), 6))
        for case, applied, straining, settlement in zip(cases, *columns, strict=True):
            applied += applied_loads(case, stiffness.areas, stiffness.beams)
            if case.shell_strain is not None:
                straining += stiffness.shells.strain_loads(case.shell_strain)
            if case.beam_strain is not None:
                straining += stiffness.beams.nodal_loads(replace(case, beam_load=None))
            if case.settlement is not None:
                settlement += case.settlement
            if not np.isfinite([applied, straining, settlement]).all():
                raise ValueError(f"Load case {case.name} has a value that is not a finite number.")
        return np.ascontiguousarray(columns.reshape(3, len(cases), -1).mT)

    def _balance(self, applied: Floats, straining: Floats, settlement: Floats) -> tuple[Floats, Floats]:
        """Motions and reactions, refined until the forces at every node and on the whole structure balance."""
        fixed, loads = self._mesh.fixed.reshape(-1, 1), applied + straining
        self._refuse_idle_loads(loads)
        motion = settlement * fixed
        residual = loads + self._stiffness.ground @ settlement
        if motion.any():
            residual = self._residual(loads, motion, settlement)
        size = np.maximum(np.abs(applied).sum(axis=0), np.abs(residual - applied).max(axis=0))
        error = np.inf
        for _ in range(_MAX_REFINEMENTS):
            correction = self._factor.solve(residual)
            motion += correction
            residual = self._residual(loads, motion, settlement)
            reactions = self._stiffness.ground @ (settlement - motion) - residual * fixed
            imbalance = np.maximum(np.abs(residual * ~fixed).max(axis=0), self._imbalance(applied + reactions))
            previous, error = error, float((imbalance / np.where(size > 0, size, 1)).max())
            if error < _AIM or error > previous / 2:
                break
        if not error < TOLERANCE:
            raise mechanism_at(np.abs(correction).max(axis=1), self._mesh)
        return motion, reactions

    def _residual(self, loads: Floats, motion: Floats, settlement: Floats) -> Floats:
        return loads - self._stiffness.internal_forces(motion) - self._stiffness.ground @ (motion - settlement)

    def _imbalance(self, forces: Floats) -> Floats:
        """For each case, the largest resultant force, or resultant moment over the size of the model."""
        arms = self._mesh.nodes - self._mesh.nodes.mean(axis=0)
        to_centre = rigid_arms(arms).reshape(-1, 6)
        to_centre[:, 3:] /= max(np.abs(arms).max(), 1)
        return np.abs(to_centre.T @ forces).max(axis=0)

    def _refuse_idle_loads(self, loads: Floats) -> None:
        unresisted = np.abs(self._idle.T @ (self._idle @ loads))
        unresisted[unresisted <= _AIM * np.abs(loads).max(axis=0)] = 0
        if unresisted.any():
            raise mechanism_at(unresisted.max(axis=1), self._mesh)

    @contextmanager
    def _timed(self, stage: str) -> Iterator[None]:
        start = perf_counter()
        yield
        self.timings[stage] = self.timings.get(stage, 0.0) + perf_counter() - start


def _by_case(columns: Floats) -> Floats:
    return np.ascontiguousarray(columns.T).reshape(columns.shape[1], -1, 6)
