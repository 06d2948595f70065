"""Shells and beams as solid bricks, and the motion of our nodes in terms of theirs.

CalculiX turns its own shells and beams into bricks, but its equations cannot hold their rotations as ties do.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from analysis.fem.beams import beam_axes
from analysis.fem.facets import facets_of, shell_axes
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.mesh import BeamSection, Mesh
from portante.export.problem import Layer, layers

BRICKS_PER_BEAM = 3
_CORNERS = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


@dataclass(frozen=True, eq=False)
class Block:
    """Bricks of one orthotropic material."""

    cells: Ints
    """(bricks, 8). A wedge repeats its third and seventh node."""
    axes: Floats
    constants: tuple[float, ...]
    """E1, E2, E3, ν12, ν13, ν23, G12, G13, G23."""


class Bricks:
    """Points start with our nodes. Forms are sparse rows over the three translations of every point.

    Each section belongs to one flat plate or straight bar, whose nodes are its own.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._points = [mesh.nodes]
        self._motion: list[tuple[Ints, Ints, Floats]] = []
        self._sheets: list[tuple[Ints, Ints, float]] = []
        self.blocks: list[Block] = []
        self.around = np.full((len(mesh.nodes), 4), -1)
        """The points that stand for each node, or -1."""
        self.sprung: Bools = ~np.array([_is_solid(section) for section in mesh.beams.sections], dtype=bool)[
            mesh.beams.section
        ]
        """Beams that no brick twists like. Their nodes move by themselves, and a second point holds their rotations."""
        for section in np.unique(mesh.shells.section):
            self._add_plate(np.flatnonzero(mesh.shells.section == section))
        axes = beam_axes(mesh)
        for section in np.unique(mesh.beams.section[~self.sprung]):
            beams = np.flatnonzero(mesh.beams.section == section)
            self._add_bar(beams, axes[beams[0]])
        bare = np.unique(mesh.beams.nodes[self.sprung])
        self.around[bare, :2] = np.column_stack([bare, self._add_points(mesh.nodes[bare])])
        self._depend(bare, self.around[bare, :2], np.eye(6).reshape(6, 2, 3))
        self._add_drilling()
        self.points = np.concatenate(self._points)

    def motion(self) -> sparse.csr_array:
        """The forms of the six freedoms of every node."""
        rows, columns, values = map(np.concatenate, zip(*self._motion, strict=True))
        return sparse.csr_array((values, (rows, columns)), shape=(6 * len(self._mesh.nodes), self.points.size))

    def followers(self) -> tuple[Ints, sparse.csr_array]:
        """The points of thin sheets, and the forms that they follow."""
        points, forms = [np.zeros(0, dtype=np.int64)], [sparse.csr_array((0, len(self.points)))]
        for thin, thick, ratio in self._sheets:
            weights = np.tile([1 + ratio, 1 - ratio, 1 - ratio, 1 + ratio], len(thin)) / 2
            places = np.arange(thin.size).repeat(2), np.tile(thick, 2).ravel()
            points.append(thin.ravel())
            forms.append(sparse.csr_array((weights, places), shape=(thin.size, len(self.points))))
        return np.concatenate(points), sparse.kron(sparse.vstack(forms), sparse.eye_array(3), format="csr")

    def _add_points(self, points: Floats) -> Ints:
        start = sum(map(len, self._points))
        self._points.append(points.reshape(-1, 3))
        return start + np.arange(points.size // 3).reshape(points.shape[:-1])

    def _depend(self, nodes: Ints, points: Ints, weights: Floats) -> None:
        """Weights are ([nodes,] 6, points of a node, 3)."""
        rows = 6 * nodes[:, None, None, None] + np.arange(6)[:, None, None]
        columns = 3 * points[:, None, :, None] + np.arange(3)
        rows, columns, values = np.broadcast_arrays(rows, columns, weights)
        kept = np.abs(values) > 1e-12
        self._motion.append((rows[kept], columns[kept], values[kept]))

    def _add_plate(self, shells: Ints) -> None:
        mesh = self._mesh
        nodes, cells = np.unique(mesh.shells.nodes[shells], return_inverse=True)
        axes = shell_axes(mesh, shells[:1])[0]
        section = mesh.shells.sections[mesh.shells.section[shells[0]]]
        sheets = layers(section)
        # A brick has one curvature. MacNeal's residual flexibility, as shear, gives back the bending that this misses.
        size_squared = np.average(areas := _areas(mesh, shells), weights=areas)
        stiffer = 1 + section.shear.diagonal() * size_squared / (12 * section.bending.diagonal()[:2])
        faces = []
        for sheet in sheets:
            faces.append(self._add_points(mesh.nodes[nodes, None] + np.outer([-0.5, 0.5], sheet.thickness * axes[2])))
            corners = faces[-1][cells.reshape(-1, 4)].mT.reshape(-1, 8)
            self.blocks.append(Block(corners, axes, _sheet_constants(sheet, stiffer)))
        self._sheets += [(thin, faces[0], sheets[1].thickness / sheets[0].thickness) for thin in faces[1:]]
        self.around[nodes, :2] = faces[0]
        self._depend(nodes, faces[0], _best_fit(np.outer([-0.5, 0.5], sheets[0].thickness * axes[2])))

    def _add_bar(self, beams: Ints, axes: Floats) -> None:
        mesh = self._mesh
        section = mesh.beams.sections[mesh.beams.section[beams[0]]]
        sides = _sides(section)
        arms = _CORNERS * sides @ axes[1:]
        nodes, ends = np.unique(mesh.beams.nodes[beams], return_inverse=True)
        self.around[nodes] = self._add_points(mesh.nodes[nodes, None] + arms)
        self._depend(nodes, self.around[nodes], _best_fit(arms, twist=axes * [[1], *sides[:, None]]))
        first, last = nodes[ends.reshape(-1, 2)].T
        steps = np.arange(1, BRICKS_PER_BEAM)[:, None] / BRICKS_PER_BEAM
        between = mesh.nodes[first, None] * (1 - steps) + mesh.nodes[last, None] * steps
        inner = self._add_points(between[:, :, None] + arms)
        rings = np.concatenate([self.around[first, None], inner, self.around[last, None]], axis=1)
        young = section.elastic_modulus * section.area / sides.prod()
        shear = section.shear_modulus * np.array([section.shear_area_y, section.shear_area_z]) / sides.prod()
        cells = np.concatenate([rings[:, :-1], rings[:, 1:]], axis=2).reshape(-1, 8)
        self.blocks.append(Block(cells, axes, (young, young, young, 0, 0, 0, *shear, young / 2)))

    def _add_drilling(self) -> None:
        """A node of a plate turns about the normal as the shells round it do, on average."""
        mesh = self._mesh
        totals = np.zeros(len(mesh.nodes))
        for facets in facets_of(mesh):
            np.add.at(totals, facets.nodes, facets.point_areas.sum(axis=1, keepdims=True))
        for facets in facets_of(mesh):
            size, count = facets.nodes.shape
            gradients = np.einsum("fp,fpij->fji", facets.point_areas, facets.inverse_jacobians @ facets.shape.gradients)
            spins = gradients[..., ::-1] * [-0.5, 0.5] @ facets.axes[:, :2]
            weights = np.zeros((size, 6, 2 * count, 3))
            weights[:, 3:] = facets.axes[:, 2, :, None, None] * spins.repeat(2, axis=1)[:, None] / 2
            for nodes in facets.nodes.T:
                points = self.around[facets.nodes, :2].reshape(size, -1)
                self._depend(nodes, points, weights / totals[nodes, None, None, None])


def _areas(mesh: Mesh, shells: Ints) -> Floats:
    corners = mesh.nodes[mesh.shells.nodes[shells]]
    return np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1) / 2


def _best_fit(arms: Floats, twist: Floats | None = None) -> Floats:
    """(6, points, 3): the rigid motion nearest to that of some points round a node.

    Given a bar's axis and its sides as vectors, the twist is the mean turn of the two sides, which warps neither.
    """
    turns = np.cross(np.eye(3)[:, None], arms)
    weights = np.linalg.pinv(turns.reshape(3, -1).T).reshape(turns.shape)
    if twist is not None:
        axis, sides = twist[0], twist[1:]
        gradients = arms @ sides.T @ (sides / (sides**2).sum(axis=1, keepdims=True) ** 2)
        about = np.cross(axis, gradients) / 2
        weights += axis[:, None, None] * (about - np.tensordot(axis, weights, 1))
    return np.concatenate([np.tile(np.eye(3)[:, None], (1, len(arms), 1)) / len(arms), weights])


def _sheet_constants(sheet: Layer, stiffer: Floats) -> tuple[float, ...]:
    young_x, young_y, poisson, shear = sheet.constants
    return young_x, young_y, young_x, poisson, 0, 0, shear, *(sheet.shear_moduli / stiffer)


def _sides(section: BeamSection) -> Floats:
    """Of the rectangle with the section's radii of gyration."""
    return np.sqrt(12 * np.array([section.inertia_z, section.inertia_y]) / section.area)


def _is_solid(section: BeamSection) -> bool:
    flexibility = 3 / (_sides(section)[::-1] ** 2 * [section.shear_area_y, section.shear_area_z])
    is_symmetric = abs(section.inertia_yz) < 1e-6 * section.inertia_y
    return bool(is_symmetric and abs(flexibility.sum() * section.torsion_constant - 1) < 0.1)
