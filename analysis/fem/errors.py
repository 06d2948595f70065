"""Why a mesh cannot be solved."""

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.notes import InputError


class MechanismError(InputError):
    """Some of the structure moves freely, or so nearly that no result can be trusted."""

    def __init__(self, nodes: Ints, parts: Ints, position: Floats) -> None:
        where = "({:.2f}, {:.2f}, {:.2f})".format(*position)
        super().__init__(
            f"The structure is a mechanism near {where} m: support that part, or join it to the rest.",
            f"La struttura è labile vicino a {where} m: vincolare quella parte o collegarla al resto.",
        )
        self.nodes = nodes
        """The nodes that move, the one that moves most first."""
        self.parts = parts
        """The parts that those nodes belong to, in the same order."""
        self.position = position

    @classmethod
    def at_nodes(cls, nodes: Ints, mesh: Mesh) -> "MechanismError":
        rank = np.full(len(mesh.nodes), len(nodes))
        rank[nodes] = np.arange(len(nodes))
        ranks = np.concatenate([rank[elements.nodes].min(axis=1) for elements in (mesh.shells, mesh.beams)])
        order = np.argsort(ranks, kind="stable")[: np.count_nonzero(ranks < len(nodes))]
        parts = np.concatenate([mesh.shells.part, mesh.beams.part])[order]
        return cls(nodes, parts[np.sort(np.unique(parts, return_index=True)[1])], mesh.nodes[nodes[0]])

    def __reduce__(self) -> tuple[type, tuple[Ints, Ints, Floats]]:
        return type(self), (self.nodes, self.parts, self.position)
