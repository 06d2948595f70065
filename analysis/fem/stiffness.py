"""The stiffness of a whole mesh."""

import numpy as np
from scipy import sparse

from analysis.fem.assembly import Assembler
from analysis.fem.beams import BeamElements
from analysis.fem.facets import shell_axes
from analysis.fem.loads import tributary_areas
from analysis.fem.shells import ShellElements
from analysis.fem.ties import tie_matrices
from analysis.model.arrays import Floats
from analysis.model.mesh import Mesh


class Stiffness:
    """Elements, ties and ground are kept apart: summed, the round-off of stiff ties would swamp soft members."""

    def __init__(self, mesh: Mesh) -> None:
        assembler = Assembler(len(mesh.nodes), [mesh.shells.nodes, mesh.beams.nodes])
        self.shells = ShellElements(mesh, assembler)
        self.beams = BeamElements(mesh)
        assembler.add(mesh.beams.nodes, self.beams.stiffness())
        self.elements = assembler.matrix()
        self.areas = tributary_areas(mesh)
        self.ground = _ground(mesh, self.areas, self.beams)
        self._slip, self._tie_stiffness = tie_matrices(mesh)

    def total(self) -> sparse.csr_array:
        return self.elements + (self.ground + self._slip.T.tocsr() @ (self._tie_stiffness @ self._slip))

    def tie_forces(self, motion: Floats) -> Floats:
        """What the ties apply to the side with positive weights."""
        return -(self._tie_stiffness @ (self._slip @ motion))

    def internal_forces(self, motion: Floats) -> Floats:
        """The nodal forces that hold elements and ties in a motion of (freedoms, cases)."""
        return self.elements @ motion - self._slip.T @ self.tie_forces(motion)


def node_springs(mesh: Mesh, areas: sparse.csr_array) -> Floats:
    """(nodes, 6, 6): nodal springs, with the bedding of shells lumped at their nodes."""
    blocks = np.zeros((len(mesh.nodes), 6, 6))
    if mesh.springs is not None:
        blocks[:, np.arange(6), np.arange(6)] = mesh.springs
    if mesh.shells.bedding is not None:
        axes = shell_axes(mesh)
        moduli = axes.mT @ (mesh.shells.bedding[..., None] * axes)
        blocks[:, :3, :3] += (areas @ moduli.reshape(-1, 9)).reshape(-1, 3, 3)
    return blocks


def _ground(mesh: Mesh, areas: sparse.csr_array, beams: BeamElements) -> sparse.csr_array:
    nodes = np.arange(len(mesh.nodes))[:, None]
    assembler = Assembler(len(nodes), [nodes, mesh.beams.nodes])
    assembler.add(nodes, node_springs(mesh, areas))
    if (bedding := beams.bedding()) is not None:
        assembler.add(mesh.beams.nodes, bedding)
    return assembler.matrix()
