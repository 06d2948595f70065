"""The mesh of each part on its own, with nodes where its joints and supports are."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.structure import Bar, Part, Plate, Structure, Use
from mesher.meshing.grid import divided, grid_mesh, with_keys
from mesher.meshing.paving import gmsh_session, paved_mesh
from mesher.planar import lengths

SHORTEST_BEAM = 0.0401
BEAMS_PER_BAR = 8
"""A bar that is tied only at points is exact at its nodes: more of them would only draw its curve."""
_FEW_NODES = 1000
_LARGEST_PAD = 12.0
"""In m²."""


@dataclass(frozen=True, eq=False)
class PartMesh:
    nodes: Floats
    cells: Ints
    size: float
    in_joint: Bools | None = None

    def nodes_within(self, radius: float, centre: Floats) -> Floats:
        """And perhaps others."""
        return self.nodes if len(self.nodes) < _FEW_NODES else self.nodes[self._tree.query_ball_point(centre, radius)]

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.nodes, balanced_tree=False)


def mesh_parts(structure: Structure, size: float) -> list[PartMesh]:
    marks = defaultdict(list)
    for joint in structure.joints:
        for part in joint.parts:
            marks[part].append(joint.line)
    for support in structure.supports:
        if support.line is not None:
            marks[support.part].append(support.line)
    bedded = {support.part for support in structure.supports if support.kind == "winkler"}
    with gmsh_session():
        return [
            _mesh_part(part, np.reshape(marks[index], (-1, 2, 3)), size, index in bedded)
            for index, part in enumerate(structure.parts)
        ]


def plate_size(plate: Plate, size: float) -> float:
    """A small plate still needs several shells to bend."""
    if plate.use is Use.FOUNDATION:
        # Springs lumped at the nodes of n shells across are 2/n² too stiff in rocking.
        # A pad may press on only half of them.
        across = 16 if plate.outline.area < _LARGEST_PAD else 12
        return float(np.clip(round(np.sqrt(plate.outline.area) / across, 3), 4 * size / across, size))
    return float(np.clip(round(np.sqrt(plate.outline.area) / 6, 2), size / 2, size))


def _mesh_part(part: Part, marks: Floats, size: float, is_bedded: bool) -> PartMesh:
    local = part.frame.to_local(marks)
    if isinstance(part, Bar):
        return _mesh_bar(part, local[..., 0], size, is_bedded)
    size = plate_size(part, size)
    is_line = lengths(local[..., :2]) > 0
    lines, points = local[is_line, :, :2], local[~is_line, 0, :2]
    nodes, cells = grid_mesh(part.outline, lines, points, size) or paved_mesh(part.outline, lines, size)
    return PartMesh(part.frame.to_world(nodes), cells, size)


def _mesh_bar(bar: Bar, marks: Floats, size: float, is_bedded: bool) -> PartMesh:
    is_point = marks[:, 0] == marks[:, 1]
    stations = np.sort(marks[is_point, 0])
    keys = np.array([0.0, bar.length])
    if len(stations):
        beyond = stations[[0, -1]][[stations[0] < -SHORTEST_BEAM, stations[-1] > bar.length + SHORTEST_BEAM]]
        keys = with_keys(np.sort([*keys, *beyond]), stations, SHORTEST_BEAM)
    if is_point.all() and not is_bedded:
        size = max(size, bar.length / BEAMS_PER_BAR)
    size = min(size, max(bar.length / 4, 0.2))
    ticks = divided(with_keys(keys, np.sort(marks[~is_point].ravel()), size / 3), size)
    middles = (ticks[1:] + ticks[:-1]) / 2
    cells = np.arange(len(middles))[:, None] + np.arange(2)
    return PartMesh(bar.frame.to_world(ticks[:, None]), cells, size, (middles < 0) | (middles > bar.length))
