"""The Timoshenko beam, with a product of inertia, end releases, rigid offsets and Winkler bedding."""

from dataclasses import astuple

import numpy as np

from analysis.fem.assembly import rigid_arms, summing_matrix
from analysis.fem.errors import MechanismError
from analysis.fem.facets import unit
from analysis.model.arrays import Bools, Floats
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh

_ROUND_OFF = 1e-11
_LINEAR_OVERLAP = np.array([[2, 1], [1, 2]]) / 6
_CUBIC_OVERLAP = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420


class BeamElements:
    """Local matrices run over the six freedoms of the first end, then of the second."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.lengths = mesh.beam_lengths
        self.axes = beam_axes(mesh)
        self._rigidity, shear_flexibility = _section_matrices(mesh)
        self.releases = _releases(mesh)
        held = _stiffness(self.lengths, self._rigidity, shear_flexibility)
        self._stiffness, self._freed, self._loose = _release(held, self.releases.reshape(-1, 12))
        self._bedding = None
        if mesh.beams.bedding is not None:
            self._bedding = self._freed.mT @ _bedding(self.lengths, mesh.beams.bedding) @ self._freed
        self._to_local = _transformation(self.axes, mesh.beams.offsets)

    def stiffness(self) -> Floats:
        return self._to_local.mT @ self._stiffness @ self._to_local

    def bedding(self) -> Floats | None:
        return None if self._bedding is None else self._to_local.mT @ self._bedding @ self._to_local

    def end_loads(self, case: LoadCase) -> Floats:
        """(beams, 12): the local end loads that stand for the line load and the free strain."""
        loads = np.zeros((len(self.lengths), 2, 6))
        if case.beam_load is not None:
            total = np.einsum("bij,bj->bi", self.axes, case.beam_load) * self.lengths[:, None]
            if self._mesh.beams.in_joint is not None:
                total[self._mesh.beams.in_joint] = 0
            moment = np.cross([1, 0, 0], total) * self.lengths[:, None] / 12
            loads[:, :, :3] = total[:, None] / 2
            loads[:, :, 3:] = moment[:, None] * [[1], [-1]]
            self._refuse_loose_loads(loads.reshape(-1, 12))
        if case.beam_strain is not None:
            strain = np.zeros((len(loads), 6))
            strain[:, [0, 5, 4]] = case.beam_strain * [1, -1, 1]
            loads += np.einsum("bij,bj->bi", self._rigidity, strain)[:, None] * [[-1], [1]]
        return np.einsum("bji,bj->bi", self._freed, loads.reshape(-1, 12))

    def nodal_loads(self, case: LoadCase) -> Floats:
        loads = np.einsum("bji,bj->bi", self._to_local, self.end_loads(case))
        return summing_matrix(self._mesh.beams.nodes, len(self._mesh.nodes)) @ loads.reshape(-1, 6)

    def forces(self, motion: Floats, settlement: Floats, cases: list[LoadCase]) -> Floats:
        """(cases, beams, 2, 6), from motions of (nodes, 6, cases)."""
        nodes, shape = self._mesh.beams.nodes, (len(self.lengths), 12, len(cases))
        local = self._to_local @ motion[nodes].reshape(shape)
        forces = self._stiffness @ local
        if self._bedding is not None:
            forces += self._bedding @ (local - self._to_local @ settlement[nodes].reshape(shape))
        forces = forces.transpose(2, 0, 1) - [self.end_loads(case) for case in cases]
        return forces.reshape(len(cases), -1, 2, 6) * [[-1], [1]]

    def _refuse_loose_loads(self, loads: Floats) -> None:
        unresisted = np.abs(np.einsum("bji,bj->bi", self._loose, loads)).max(axis=1)
        falling = np.flatnonzero(unresisted > _ROUND_OFF * np.abs(loads).max(axis=1))
        if len(falling):
            beams = self._mesh.beams
            middle = self._mesh.beam_ends[falling[0]].mean(axis=0)
            raise MechanismError(np.unique(beams.nodes[falling]), np.unique(beams.part[falling]), middle)


def beam_axes(mesh: Mesh) -> Floats:
    ends = mesh.beam_ends
    along = ends[:, 1] - ends[:, 0]
    z_axis = np.cross(along, mesh.beams.y_axis)
    return unit(np.stack([along, np.cross(z_axis, along), z_axis], axis=1))


def _section_matrices(mesh: Mesh) -> tuple[Floats, Floats]:
    """The rigidity for N, T, My and Mz (in their places among the six forces), and the flexibility for Vy and Vz."""
    table = np.array([astuple(section) for section in mesh.beams.sections], dtype=float).reshape(-1, 9)
    young, shear, area, inertia_y, inertia_z, torsion, shear_y, shear_z, inertia_yz = table[mesh.beams.section].T
    rigidity = np.zeros((len(mesh.beams), 6, 6))
    rigidity[:, 0, 0], rigidity[:, 3, 3] = young * area, shear * torsion
    rigidity[:, 4, 4], rigidity[:, 5, 5] = young * inertia_y, young * inertia_z
    rigidity[:, 4, 5] = rigidity[:, 5, 4] = -young * inertia_yz
    return rigidity, 1 / np.stack([shear * shear_y, shear * shear_z], axis=1)


def _stiffness(lengths: Floats, rigidity: Floats, shear_flexibility: Floats) -> Floats:
    """Seen from the middle of the beam, stretching, twisting, uniform bending and sway are uncoupled."""
    length = lengths[:, None, None]
    middle = rigidity / length
    bending = rigidity[:, 5:3:-1, 5:3:-1] * [[1, -1], [-1, 1]]
    softening = np.eye(2) * length**3 / 12 + length * shear_flexibility[:, None] * bending
    middle[:, 1:3, 1:3] = np.linalg.solve(softening, bending)
    half = np.outer(lengths / 2, [1, 0, 0])
    gap = np.concatenate([-rigid_arms(half), rigid_arms(-half)], axis=2)
    return gap.mT @ middle @ gap


def _releases(mesh: Mesh) -> Bools:
    """The given releases, and the torsion of trusses at nodes that nothing else keeps from turning."""
    beams = mesh.beams
    if beams.releases is None:
        return np.zeros((len(beams), 2, 6), dtype=bool)
    is_truss = beams.releases[:, :, 4:].all(axis=(1, 2))
    turns_freely = mesh.fixed[:, 3:].sum(axis=1) == 0
    if mesh.springs is not None:
        turns_freely &= ~mesh.springs[:, 3:].any(axis=1)
    resists_turn = mesh.ties.stiffness[mesh.ties.term_tie, 1].any(axis=(1, 2))
    for others in (mesh.shells.nodes, beams.nodes[~is_truss], mesh.ties.term_node[resists_turn]):
        turns_freely[others] = False
    releases = beams.releases.copy()
    releases[:, :, 3] |= turns_freely[beams.nodes]
    return releases


def _release(held: Floats, released: Bools) -> tuple[Floats, Floats, Floats]:
    """Condense the released freedoms.

    Returns the stiffness; the motion of the beam's own ends for each motion of its joints; and, as columns, the
    motions that the releases leave unresisted.
    """
    stiffness, freed, loose = held.copy(), np.tile(np.eye(12), (len(held), 1, 1)), np.zeros_like(held)
    scale = np.sqrt(np.einsum("bii->bi", held))
    for freedom in np.flatnonzero(released.any(axis=0)):
        chosen = np.flatnonzero(released[:, freedom])
        matrix = stiffness[chosen]
        pivot = matrix[:, freedom, freedom, None]
        follows = np.divide(matrix[:, freedom], pivot, out=np.eye(12)[[freedom] * len(chosen)], where=pivot > 0)
        loose[chosen, :, freedom] = freed[chosen, :, freedom] * (pivot <= 0)
        freed[chosen] -= freed[chosen, :, freedom, None] * follows[:, None]
        matrix -= matrix[:, :, freedom, None] * follows[:, None]
        # What round-off leaves would act as a weak spring, and hide a mechanism.
        matrix[np.abs(matrix) < _ROUND_OFF * scale[chosen, :, None] * scale[chosen, None]] = 0
        stiffness[chosen] = matrix
    return stiffness, freed, loose


def _bedding(lengths: Floats, moduli: Floats) -> Floats:
    matrices = np.zeros((len(lengths), 12, 12))
    totals = (moduli * lengths[:, None])[:, :, None, None]
    for axis in (0, 3):
        matrices[:, axis::6, axis::6] = totals[:, axis] * _LINEAR_OVERLAP
    for axis, rotation, slope in ((1, 5, lengths), (2, 4, -lengths)):
        freedoms = np.array([axis, rotation, axis + 6, rotation + 6])
        scale = np.stack([np.ones_like(slope), slope] * 2, axis=1)
        matrices[:, freedoms[:, None], freedoms] = totals[:, axis] * _CUBIC_OVERLAP * scale[:, None] * scale[..., None]
    return matrices


def _transformation(axes: Floats, offsets: Floats | None) -> Floats:
    matrices = np.zeros((len(axes), 12, 12))
    for start in range(0, 12, 3):
        matrices[:, start : start + 3, start : start + 3] = axes
    if offsets is not None:
        arms = rigid_arms(offsets)
        matrices[:, :6, :6] = matrices[:, :6, :6] @ arms[:, 0]
        matrices[:, 6:, 6:] = matrices[:, 6:, 6:] @ arms[:, 1]
    return matrices
