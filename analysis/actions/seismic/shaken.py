"""A structure's masses and modes, and the loads that stand for their inertia."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.actions.carriers import Carriers
from analysis.actions.seismic import storeys
from analysis.actions.seismic.blocks import Block
from analysis.actions.seismic.cracking import CrackedSolver
from analysis.model.arrays import GRAVITY, Floats
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.structure import Use

_MASSLESS = ("earth", "water", "liquid")
"""These press on a structure without moving with it: their seismic thrust is a load case."""


def seismic_masses(carriers: Carriers, cases: Sequence[LoadCase], factors: Floats) -> Floats:
    """At each node, in tonnes [2.5.7]."""
    weighing = [(case, factor) for case, factor in zip(cases, factors, strict=True) if case.kind not in _MASSLESS]
    sums = {
        key: np.sum(terms, axis=0)
        for key in ("nodal", "shell_pressure", "beam_load")
        if (terms := [k * getattr(case, key) for case, k in weighing if k and getattr(case, key) is not None])
    }
    return carriers.nodal_weights(LoadCase("", "", **sums)) / GRAVITY


@dataclass(frozen=True, eq=False)
class Shaken:
    """Forces and motions in plan are along the building's axes."""

    carriers: Carriers
    solver: CrackedSolver
    axes: Floats
    masses: Floats
    blocks: list[Block]
    directions: int

    @cached_property
    def modes(self) -> Modes:
        return self.solver.modes(self.masses, self.directions)

    @cached_property
    def participation(self) -> Floats:
        """(modes, directions)."""
        return self.modes.participation @ self.axes[: self.directions].T

    @cached_property
    def inertia(self) -> Floats:
        """(modes + directions, nodes, 3), in global axes: M·φ, then the mass that the modes leave out of a motion."""
        free = self.masses[:, None] * ~self.carriers.mesh.fixed[:, :3]
        modal = free * self.modes.shapes[..., :3]
        missing = free * self.axes[: self.directions, None] - np.tensordot(self.participation.T, modal, axes=1)
        return np.concatenate([modal, missing])

    @property
    def missing(self) -> Floats:
        return np.einsum("dnk,dk->d", self.inertia[-self.directions :], self.axes[: self.directions])

    def periods(self, block: Block) -> Floats:
        """Along each level axis, of the mode that moves most of a block's mass among those that sway it."""
        shares = np.zeros(len(self.masses))
        shares[block.nodes] = block.shares
        sways = (shares @ self.modes.shapes)[:, :3] @ self.axes[:2].T
        return self.modes.periods[np.abs(sways * self.participation[:, :2]).argmax(axis=0)]

    def case(self, name: str, forces: Sequence[Floats]) -> LoadCase:
        """From the forces in plan on each block."""
        nodal = np.zeros((len(self.masses), 6))
        for block, own in zip(self.blocks, forces, strict=True):
            nodal[block.nodes, :3] = own @ self.axes[:2]
        return LoadCase(name, "seismic", nodal)

    @cached_property
    def _probed(self) -> Response:
        by_block = [storeys.probes(block) for block in self.blocks]
        return self.solver.solve([self.case("probe", forces) for forces in zip(*by_block, strict=True)])

    def storeys(self, block: Block) -> storeys.Storeys:
        return storeys.measure(block, self._probed.displacements[:, block.nodes, :3] @ self.axes[:2].T)

    def wall_shares(self, block: Block) -> Floats:
        """Of the shear of the lowest storey, what its bars do not take, along each level axis."""
        parts, mesh = self.carriers.structure.parts, self.carriers.mesh
        if not any(part.use is Use.WALL for part in block.parts):
            return np.zeros(2)
        cut, ends = block.levels[:2].mean() + 1e-3, mesh.beam_ends
        crossing = (np.ptp(np.sign(ends[..., 2] - cut), axis=1) > 1) & np.isin(mesh.beams.nodes[:, 0], block.nodes)
        frames = np.array([parts[index].frame.axes for index in mesh.beams.part[crossing]]).reshape(-1, 3, 3)
        upwards = np.sign(frames[:, 0, 2])
        taken = np.einsum(
            "dbl,blk,dk,b->d", self._probed.beam_forces[:2, crossing, 0, :3], frames, self.axes[:2], upwards
        )
        return np.clip(1 - taken / max(block.shares[block.points[:, 2] > cut].sum(), 1e-9), 0, 1)
