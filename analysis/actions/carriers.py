"""Everything that a load can be put on, in one list: shells, then beams, then the points of dead loads."""

from collections.abc import Callable, Collection
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from analysis.fem import nodal_loads
from analysis.model.arrays import UP, Bools, Floats, Ints
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh
from analysis.model.structure import Structure, Use

Spread = Callable[[Mesh, Floats, Ints], csr_array]
"""The interpolation weights, (points, nodes), of points on given parts."""


class Carriers:
    """A load is an array of forces, one for each carrier."""

    def __init__(self, structure: Structure, mesh: Mesh, spread: Spread) -> None:
        self.structure, self.mesh, self._spread = structure, mesh, spread
        loads = structure.dead_loads
        shells, beams = len(mesh.shells), len(mesh.beams)
        self.shells, self.beams = slice(0, shells), slice(shells, shells + beams)
        self.landings = slice(shells + beams, None)
        self.points = np.vstack([mesh.shell_centres, mesh.beam_ends.mean(axis=1), *(load.points for load in loads)])
        self.part = np.concatenate([mesh.shells.part, mesh.beams.part, *(load.parts for load in loads)]).astype(int)
        counts = [shells + beams, *(len(load.weights) for load in loads)]
        self.dead_load = np.repeat(np.arange(-1, len(loads)), counts)
        """The index of a landing point's dead load, and -1 on shells and beams."""
        self.is_member = self.dead_load < 0
        self.is_shell = np.arange(len(self)) < shells
        lengths = mesh.beam_lengths if mesh.beams.in_joint is None else mesh.beam_lengths * ~mesh.beams.in_joint
        self.size = np.concatenate([mesh.shell_areas, lengths, *(np.maximum(load.weights, 1e-12) for load in loads)])
        """Area, length or weight: what a load that is spread evenly goes by."""
        self.owner = np.where(self.is_member, self.part, len(structure.parts) + self.dead_load)
        """An index into the parts followed by the dead loads."""
        self.guids = [part.guid for part in structure.parts] + [load.guid for load in loads]
        totals = np.bincount(self.owner, self.size, len(self.guids))[self.owner]
        self.share = np.divide(self.size, totals, out=np.zeros(len(self)), where=totals > 0)
        """Of its part or its dead load."""

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def normals(self) -> Floats:
        """Local z of shells, and up elsewhere."""
        corners = self.mesh.nodes[self.mesh.shells.nodes]
        normals = np.tile(UP, (len(self), 1))
        normals[self.shells] = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        return normals / np.linalg.norm(normals, axis=1, keepdims=True)

    @cached_property
    def plan_areas(self) -> Floats:
        """Of shells, and of the stairs and roof coverings that land on points."""
        areas = self.of_dead_loads([load.plan_area for load in self.structure.dead_loads]) * self.share
        return np.where(self.is_shell, self.size * np.abs(self.normals[:, 2]), areas)

    def of_parts(self, values: Collection[float]) -> Floats:
        """From a value for each part to one for each of its shells and beams, with zero on landing points."""
        return np.array([*values], dtype=float)[self.part] * self.is_member

    def of_dead_loads(self, values: Collection[float]) -> Floats:
        return np.array([*values, 0.0], dtype=float)[self.dead_load]

    def used_as(self, *uses: Use) -> Bools:
        return self.of_parts([part.use in uses for part in self.structure.parts]) > 0

    def landing_from(self, *uses: str) -> Bools:
        return self.of_dead_loads([load.use in uses for load in self.structure.dead_loads]) > 0

    def belonging_to(self, guids: Collection[str]) -> Bools:
        return np.array([guid in guids for guid in self.guids], dtype=bool)[self.owner] & (self.size > 0)

    def on_parts_of(self, chosen: Bools) -> Bools:
        """Everything on the parts that hold any of the chosen carriers."""
        return np.isin(self.part, self.part[chosen])

    def weights_at(self, points: Floats, parts: Ints) -> csr_array:
        return self._spread(self.mesh, points, parts) if len(points) else csr_array((0, len(self.mesh.nodes)))

    @cached_property
    def _landing_weights(self) -> csr_array:
        return self.weights_at(self.points[self.landings], self.part[self.landings])

    def case(self, name: str, kind: str, forces: Floats) -> LoadCase:
        """From forces, (carriers, 3), or from weights, (carriers,)."""
        forces = np.outer(forces, -UP) if forces.ndim == 1 else forces
        intensities = np.divide(forces, self.size[:, None], out=np.zeros_like(forces), where=self.size[:, None] > 0)
        nodal = None
        if forces[self.landings].any():
            nodal = np.pad(self._landing_weights.T @ forces[self.landings], ((0, 0), (0, 3)))
        return LoadCase(name, kind, nodal, intensities[self.shells], intensities[self.beams])

    def nodal_weights(self, case: LoadCase) -> Floats:
        """The downward loads of a case, lumped at the nodes."""
        return np.maximum(-nodal_loads(self.mesh, case)[:, 2], 0)
