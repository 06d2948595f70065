"""Flat shells: a membrane and a plate on each facet, joined to the nodes by rigid arms where a quad is warped."""

from dataclasses import dataclass

import numpy as np

from analysis.fem.assembly import Assembler, summing_matrix
from analysis.fem.facets import Facets, facets_of, strain_rows
from analysis.fem.membrane import membrane_matrices
from analysis.fem.plate import plate_matrices
from analysis.fem.shear_recovery import ShearRecovery, edge_twists
from analysis.model.arrays import Bools, Floats
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh


@dataclass(frozen=True, eq=False)
class _Chunk:
    """What turns the local motions of some facets into their forces."""

    facets: Facets
    membrane_forces: Floats
    moments: Floats
    nodal_moment_sum: Floats
    """(facets, 2, plate freedoms)."""


class ShellElements:
    """Adds the shells to an assembler, and keeps what their loads and forces need."""

    def __init__(self, mesh: Mesh, assembler: Assembler) -> None:
        self._mesh = mesh
        sections = mesh.shells.sections
        self._membrane = np.array([section.membrane for section in sections]).reshape(-1, 3, 3)
        self._bending = np.array([section.bending for section in sections]).reshape(-1, 3, 3)
        self._shear = np.array([section.shear for section in sections])
        self._clamped = _on_clamped_edges(mesh)
        self._bending_share = np.zeros((len(mesh.shells), 4))
        self._chunks = [self._assemble(facets, assembler) for facets in facets_of(mesh)]
        self._shear_recovery = ShearRecovery(mesh, [chunk.facets for chunk in self._chunks], self._bending_share)

    def strain_loads(self, strain: Floats) -> Floats:
        """(nodes, 6): the loads that give the free strain."""
        loads = np.zeros((len(self._mesh.nodes), 6))
        forces, _ = self._restraint(strain)
        for chunk in self._chunks:
            facets = chunk.facets
            count = facets.nodes.shape[1]
            gradients = np.einsum("fp,fpij->fij", facets.point_areas, facets.inverse_jacobians @ facets.shape.gradients)
            local = np.zeros((len(gradients), 6 * count))
            local[:, : 2 * count] = np.einsum("fi,fij->fj", forces[facets.index], strain_rows(gradients))
            curvature_work = np.einsum("fpij,fp->fij", chunk.moments, facets.corner_areas)
            local[:, 3 * count :] = strain[facets.index, 1:] * curvature_work[:, :2].sum(axis=1)
            nodal = np.einsum("fcij,fic->fcj", _to_local(facets), local.reshape(-1, 6, count))
            loads += summing_matrix(facets.nodes, len(loads)) @ nodal.reshape(-1, 6)
        return loads

    def forces(self, motion: Floats, cases: list[LoadCase]) -> Floats:
        """(cases, shells, 4, 8), from motions of (nodes, 6, cases). A shell's are stored together, as they are read."""
        shell_count = len(self._mesh.shells)
        forces = np.empty((shell_count, 4, 8, len(cases)))
        twists = np.zeros((shell_count, 4, len(cases)))
        moment_sums = np.empty((shell_count, 2, len(cases)))
        for chunk in self._chunks:
            facets = chunk.facets
            size, count = facets.nodes.shape
            local = (_to_local(facets) @ motion[facets.nodes]).transpose(0, 2, 1, 3).reshape(size, 6 * count, -1)
            membrane = chunk.membrane_forces @ local[:, None, : 2 * count]
            moments = chunk.moments @ local[:, None, 3 * count :]
            corners = slice(None) if count == 4 else [0, 1, 2, 2]
            forces[facets.index, :, :3], forces[facets.index, :, 3:6] = membrane[:, corners], -moments[:, corners]
            twists[facets.index, :count] = edge_twists(facets, moments)
            moment_sums[facets.index] = chunk.nodal_moment_sum @ local[:, 3 * count :]
        self._shear_recovery.fill(forces[:, :, 6:], -moment_sums, -twists)
        forces = forces.transpose(3, 0, 1, 2)
        for row, case in zip(forces, cases, strict=True):
            if case.shell_strain is not None:
                membrane, moments = self._restraint(case.shell_strain)
                row[..., :6] += np.concatenate([-membrane, moments], axis=1)[:, None]
        return forces

    def _assemble(self, facets: Facets, assembler: Assembler) -> _Chunk:
        size, count = facets.nodes.shape
        section = self._mesh.shells.section[facets.index]
        membrane, membrane_forces = membrane_matrices(facets, self._membrane[section], self._clamped[facets.nodes])
        plate = plate_matrices(facets, self._bending[section], self._shear[section])
        transformation = np.zeros((size, 6, count, count, 6))
        transformation[:, :, np.arange(count), np.arange(count)] = _to_local(facets).transpose(0, 2, 1, 3)
        halves = transformation.reshape(size, 2, 3 * count, 6 * count)
        local = np.stack([membrane, plate.stiffness], axis=1) @ halves
        square = (size, 6 * count, 6 * count)
        assembler.add(facets.nodes, halves.reshape(square).mT @ local.reshape(square))
        self._bending_share[facets.index, :count] = plate.bending_share
        moment_sum = plate.stiffness[:, count:].reshape(size, 2, count, -1).sum(axis=2)
        return _Chunk(facets, membrane_forces, plate.moments, moment_sum)

    def _restraint(self, strain: Floats) -> tuple[Floats, Floats]:
        """The forces and moments that would cause the free strain."""
        section = self._mesh.shells.section
        forces = self._membrane[..., :2].sum(axis=2)[section] * strain[:, :1]
        return forces, self._bending[..., :2].sum(axis=2)[section] * strain[:, 1:]


def _to_local(facets: Facets) -> Floats:
    """(facets, corners, 6, 6): u, v, the drilling rotation, w, βx and βy on the mean plane, from a node's motion."""
    x_axis, y_axis, z_axis = facets.axes.transpose(1, 0, 2)[:, :, None]
    matrices = np.zeros((*facets.nodes.shape, 6, 6))
    matrices[..., 0, :3], matrices[..., 1, :3], matrices[..., 3, :3] = x_axis, y_axis, z_axis
    matrices[..., 2, 3:], matrices[..., 4, 3:], matrices[..., 5, 3:] = z_axis, y_axis, -x_axis
    matrices[..., :2, 3:] = -facets.warp[..., None, None] * matrices[..., 4:, 3:]
    return matrices


def _on_clamped_edges(mesh: Mesh) -> Bools:
    """For each node, whether it ends a shell's edge that is fixed in all its freedoms."""
    starts, ends = mesh.shells.nodes, np.roll(mesh.shells.nodes, -1, axis=1)
    is_fixed = mesh.fixed.sum(axis=1) == 6
    clamped = is_fixed[starts] & is_fixed[ends] & (starts != ends)
    return np.isin(np.arange(len(mesh.nodes)), [starts[clamped], ends[clamped]])
