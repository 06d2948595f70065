"""Rigid diaphragms: at each floor, the walls and columns move together in plan."""

import numpy as np
from scipy.sparse import csr_array

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh, Ties
from analysis.model.structure import Bar, Part, Structure, Use
from mesher.graphs import components
from mesher.meshing.links import PENALTY, link

FLOOR_DEPTH = 0.6
"""Joints within this height of each other belong to one floor."""
_TIE_SIZE = 0.1


def diaphragm_ties(structure: Structure, mesh: Mesh, starts: Ints) -> list[Ties]:
    stiffness = np.zeros((2, 3, 3))
    stiffness[0, :2, :2] = PENALTY * _TIE_SIZE * max(p.material.elastic_modulus for p in structure.parts) * np.eye(2)
    ties = []
    for nodes, level in _floors(structure, mesh, starts):
        nodes = nodes[~mesh.fixed[nodes, 0]]
        if len(nodes) < 2:
            continue
        points = np.column_stack([mesh.nodes[nodes, :2], np.full(len(nodes), level)])
        # The leader's own turn about the vertical stands for the floor's.
        leader = np.argmin(np.linalg.norm(points - points.mean(axis=0), axis=1).round(4))
        led, points = np.delete(nodes, leader), np.delete(points, leader, axis=0)
        # Beams must not sway sideways between the columns, but stay free to stretch and to sag.
        beams, across = _level_beams(structure, mesh, level, points)
        held = np.concatenate([np.tile(stiffness, (len(led), 1, 1, 1)), stiffness[:, :1, :1] * across[:, None]])
        led = np.concatenate([led, beams])
        points = np.vstack([points, np.column_stack([mesh.nodes[beams, :2], np.full(len(beams), level)])])
        count = len(led)
        sides = [
            (sign, csr_array((np.ones(count), (np.arange(count), chosen)), shape=(count, len(mesh.nodes))), points)
            for sign, chosen in ((1.0, led), (-1.0, np.full(count, nodes[leader])))
        ]
        ties.append(link(mesh.nodes, sides, held, np.full(count, -1)))
    return ties


def _level_beams(structure: Structure, mesh: Mesh, level: float, uprights: Floats) -> tuple[Ints, Floats]:
    """The nodes of the beams at a floor's own level, and for each the projection on its beam's level normal."""
    is_beam = np.array([isinstance(part, Bar) and _is_floor(part) for part in structure.parts])[mesh.beams.part]
    ends = mesh.nodes[mesh.beams.nodes[:, 0]]
    within = ((ends[:, :2] > uprights[:, :2].min(axis=0) - 1) & (ends[:, :2] < uprights[:, :2].max(axis=0) + 1)).all(1)
    chosen = is_beam & within & (np.abs(ends[:, 2] - level) < _TIE_SIZE)
    normals = np.cross(np.diff(mesh.nodes[mesh.beams.nodes[chosen]], axis=1)[:, 0], [0, 0, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return mesh.beams.nodes[chosen, 0], normals[:, :, None] * normals[:, None]


def _floors(structure: Structure, mesh: Mesh, starts: Ints) -> list[tuple[Ints, float]]:
    """For each floor of each building, the nodes of its walls and columns, and its level."""
    building = components(len(structure.parts), np.array([joint.parts for joint in structure.joints]))
    held = sorted(
        (int(building[upright]), float(joint.line[:, 2].mean()), upright, index)
        for index, joint in enumerate(structure.joints)
        for upright, level in (joint.parts, joint.parts[::-1])
        if structure.parts[upright].use in (Use.WALL, Use.COLUMN) and _is_floor(structure.parts[level])
    )
    if not held:
        return []
    labels, heights = np.array([entry[:2] for entry in held]).T
    breaks = np.flatnonzero((np.diff(labels) != 0) | (np.diff(heights) > FLOOR_DEPTH)) + 1
    floors = []
    for group in np.split(np.arange(len(held)), breaks):
        level = float(np.median(heights[group]))
        uprights = {held[entry][2] for entry in group}
        rows = [starts[part] + _row_at(mesh.nodes[starts[part] : starts[part + 1]], level) for part in sorted(uprights)]
        floors.append((np.concatenate(rows), level))
    return floors


def _is_floor(part: Part) -> bool:
    if isinstance(part, Bar):
        return part.use is Use.BEAM and abs(part.axis[2]) < 0.1
    return part.use in (Use.FLOOR, Use.ROOF) and part.normal[2] > 0.99


def _row_at(points: Floats, level: float) -> Ints:
    apart = np.abs(points[:, 2] - level)
    return np.flatnonzero(apart < apart.min() + 1e-3)
