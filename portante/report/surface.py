"""What is drawn: the architect's solids, or the finite elements with their thickness."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Building, Solid
from analysis.model.mesh import Mesh
from analysis.model.structure import Bar, Plate, Structure

_CREASE = np.cos(np.radians(25))
# A little thinner than the truth, so that the faces of parts that overlap do not flicker.
_SHELL_SLIM, _BEAM_SLIM = 0.96, 0.98
_BOX_FACES = np.array([[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])


@dataclass(frozen=True, eq=False)
class Surface:
    vertices: Floats
    faces: Ints
    """(faces, 4), anticlockwise from outside. A triangle repeats its third vertex."""
    element: Ints
    """For each face, its index in `Building.elements`."""
    cell: Ints
    """For each face, its shell, or its beam counted on from the shells; -1 on a solid."""
    node: Ints
    """For each vertex, the node that it moves with; -1 on a solid."""

    def only(self, kept: Bools) -> "Surface":
        """With some of its faces."""
        return replace(self, faces=self.faces[kept], element=self.element[kept], cell=self.cell[kept])

    def normals(self) -> Floats:
        a, b, c, d = self.vertices.take(self.faces.T, axis=0)
        normals = np.cross(c - a, d - b)
        return normals / np.maximum(np.sqrt(np.einsum("ij,ij->i", normals, normals)), 1e-30)[:, None]

    def in_closed_elements(self) -> Bools:
        """For each face, whether its element runs along every edge both ways, so that it never shows its back."""
        start, end = self.faces, np.roll(self.faces, -1, axis=1)
        is_paired = np.isin(start * len(self.vertices) + end, end * len(self.vertices) + start).all(axis=1)
        return ~np.isin(self.element, self.element[~is_paired])

    def creases(self) -> Ints:
        """(edges, 3): the two vertices and the element of each sharp or open edge."""
        edges, face, count = _edges(self.faces)
        first = np.cumsum(count) - count
        normals = self.normals()
        cosine = np.einsum("ij,ij->i", *normals.take(face[[first, first + count - 1]], axis=0))
        shown = first[(count != 2) | (np.abs(cosine) < _CREASE)]
        return np.column_stack([edges[shown], self.element[face[shown]]])


def join(surfaces: Sequence[Surface]) -> Surface:
    none = np.zeros(0, dtype=np.int64)
    every = [Surface(np.zeros((0, 3)), none.reshape(0, 4), none, none, none), *surfaces]
    starts = np.cumsum([0, *(len(surface.vertices) for surface in every[:-1])])
    return Surface(
        np.concatenate([surface.vertices for surface in every]),
        np.concatenate([surface.faces + start for surface, start in zip(every, starts, strict=True)]),
        np.concatenate([surface.element for surface in every]),
        np.concatenate([surface.cell for surface in every]),
        np.concatenate([surface.node for surface in every]),
    )


def solids_surface(building: Building, elements: Sequence[int]) -> Surface:
    return numbered_solids((index, building.elements[index].solid) for index in elements)


def numbered_solids(solids: Iterable[tuple[int, Solid | None]]) -> Surface:
    surfaces = []
    for index, solid in solids:
        if solid is None or not len(solid.triangles):
            continue
        inside_out = np.linalg.det((solid.vertices - solid.vertices[0])[solid.triangles]).sum() < 0
        faces = solid.triangles[:, [1, 0, 2, 2] if inside_out else [0, 1, 2, 2]]
        cells, nodes = np.full(len(faces), -1), np.full(len(solid.vertices), -1)
        surfaces.append(Surface(solid.vertices, faces, np.full(len(faces), index), cells, nodes))
    return join(surfaces)


def cell_elements(building: Building, structure: Structure, mesh: Mesh) -> Ints:
    """For each shell and then each beam, its index in `Building.elements`."""
    index = {element.guid: row for row, element in enumerate(building.elements)}
    of_part = np.array([index[part.guid] for part in structure.parts], dtype=np.int64)
    return of_part[np.concatenate([mesh.shells.part, mesh.beams.part])]


def mesh_surface(building: Building, structure: Structure, mesh: Mesh) -> Surface:
    owners = cell_elements(building, structure, mesh)
    return join([_thick_shells(structure, mesh, owners), _boxed_beams(structure, mesh, owners)])


def section_bounds(structure: Structure) -> Floats:
    """(parts, 4): the least y and z, then the greatest, of each bar's section."""
    bounds = [part.section.bounds if isinstance(part, Bar) else (0, 0, 0, 0) for part in structure.parts]
    return np.array(bounds, dtype=float).reshape(-1, 4)


def _edges(faces: Ints) -> tuple[Ints, Ints, Ints]:
    """The edges of all faces with equal ones side by side, the face of each, and the length of each run."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end) * (faces.max(initial=0) + 1) + np.maximum(start, end)
    order = np.argsort(keys, kind="stable")
    order = order[(start != end)[order]]
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return np.column_stack([start[order], end[order]]), order // 4, np.diff(firsts, append=len(order))


def _thick_shells(structure: Structure, mesh: Mesh, owners: Ints) -> Surface:
    shells = mesh.shells
    halves = [part.normal * part.thickness / 2 if isinstance(part, Plate) else np.zeros(3) for part in structure.parts]
    keys, inverse = np.unique(shells.part[:, None] * len(mesh.nodes) + shells.nodes, return_inverse=True)
    part, node = np.divmod(keys, max(len(mesh.nodes), 1))
    half = _SHELL_SLIM * np.reshape(halves, (-1, 3))[part]
    top, under = inverse.reshape(-1, 4), len(node)
    edges, face, count = _edges(top)
    rim = (np.cumsum(count) - count)[count == 1]
    sides = np.column_stack([edges[rim] + under, edges[rim, ::-1]])
    cell = np.concatenate([np.arange(len(shells)), np.arange(len(shells)), face[rim]])
    vertices = np.concatenate([mesh.nodes[node] + half, mesh.nodes[node] - half])
    faces = np.concatenate([top, top[:, [1, 0, 3, 2]] + under, sides])
    return Surface(vertices, faces, owners[cell], cell, np.tile(node, 2))


def _boxed_beams(structure: Structure, mesh: Mesh, owners: Ints) -> Surface:
    beams = mesh.beams
    shown = np.arange(len(beams)) if beams.in_joint is None else np.flatnonzero(~beams.in_joint)
    across = np.reshape([part.frame.axes[1:] for part in structure.parts], (-1, 2, 3))[beams.part[shown]]
    corners = _BEAM_SLIM * section_bounds(structure)[beams.part[shown]][:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
    vertices = mesh.beam_ends[shown][:, :, None] + (corners @ across)[:, None]
    faces = 8 * np.arange(len(shown))[:, None, None] + _BOX_FACES
    cell = np.repeat(len(mesh.shells) + shown, len(_BOX_FACES))
    return Surface(vertices.reshape(-1, 3), faces.reshape(-1, 4), owners[cell], cell, np.repeat(beams.nodes[shown], 4))
