"""Ties along a line, by the mortar method with Wohlmuth's dual functions.

There is one tie for each node of the finer side. It holds that node to a weighted mean of the other side, so unmatched
meshes pass a uniform force evenly, and matched ones are tied node to node. Where a plate stops short of the line, the
tie is as flexible as the missing strip: a wall under a slab and a wall through it give the same centre-line model.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh, Ties
from analysis.model.structure import Bar, Joint, Part, Plate, Structure
from mesher.meshing.grid import divided
from mesher.meshing.links import PENALTY, dyads, link, normalised
from mesher.meshing.locate import Locator
from mesher.meshing.parts import PartMesh
from mesher.planar import nearest_in

_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2
_DUALS = np.array([(2.0, -1.0), (-3.0, 3.0)])
"""Of an interval's two ends: their values at its start, and their slopes."""


@dataclass(frozen=True, eq=False)
class _Seam:
    """One joint: its ties' places and shares of the length, and the points that it is integrated at."""

    stations: Floats
    shares: Floats
    samples: Floats
    interval: Ints
    """For each sample, the tie before it."""
    duals: Floats
    """(samples, 2): its weight in that tie and in the next."""


def line_ties(structure: Structure, mesh: Mesh, meshes: list[PartMesh], locator: Locator) -> list[Ties]:
    indices = np.array([index for index, joint in enumerate(structure.joints) if not joint.is_point])
    if not len(indices):
        return []
    joints = [structure.joints[index] for index in indices]
    seams = [_seam(joint, meshes) for joint in joints]
    owner = np.repeat(np.arange(len(joints)), [len(seam.shares) for seam in seams])
    parts = np.array([joint.parts for joint in joints])
    means = _means(structure, locator, seams, parts)
    points, shares = np.concatenate([s.stations for s in seams]), np.concatenate([s.shares for s in seams])
    directions = np.array([joint.line[1] - joint.line[0] for joint in joints])[owner]
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    arms = [points - mean @ mesh.nodes for mean in means]
    slip, turn, centres = _compliance(structure.parts, parts[owner], arms, directions)
    is_hinged = np.array([len(joint.released) > 0 for joint in joints])[owner]
    points = points + centres * ~is_hinged[:, None]
    stiffness = np.stack([np.linalg.inv(slip), dyads(directions, ~is_hinged / turn)], axis=1)
    stiffness *= shares[:, None, None, None]
    sliding = np.flatnonzero(np.array([joint.slides for joint in joints])[owner])
    lengthwise = np.zeros((len(sliding), 2, 3, 3))
    along = np.einsum("ti,tij,tj->t", directions, stiffness[:, 0], directions)
    lengthwise[:, 0] = dyads(directions, along)[sliding]
    stiffness[sliding] -= lengthwise
    ties = [link(mesh.nodes, [(1, means[0], points), (-1, means[1], points)], stiffness, indices[owner])]
    if len(sliding):
        slid, row = np.unique(owner[sliding], return_inverse=True)
        mean = normalised(csr_array((shares[sliding], (row, sliding)), shape=(len(slid), len(owner))))
        sides = [(sign, normalised(mean @ means[side]), mean @ points) for side, sign in enumerate((1.0, -1.0))]
        ties.append(link(mesh.nodes, sides, lengthwise[np.unique(row, return_index=True)[1]], indices[slid]))
    return ties


def _seam(joint: Joint, meshes: list[PartMesh]) -> _Seam:
    start, step = joint.line[0], joint.line[1] - joint.line[0]
    length = math.sqrt(step @ step)
    direction = step / length
    first, second = (_nodes_along(meshes[part], start, direction, length) for part in joint.parts)
    ticks = first if len(first) >= len(second) else second
    breaks = np.array(sorted({*first.round(7).tolist(), *second.round(7).tolist()}))
    widths, steps = breaks[1:] - breaks[:-1], ticks[1:] - ticks[:-1]
    at = (breaks[:-1, None] + widths[:, None] * _GAUSS).ravel()
    interval = ticks[1:-1].searchsorted(at)
    progress = ((at - ticks[interval]) / steps[interval])[:, None]
    duals = (_DUALS[0] + _DUALS[1] * progress) * (widths / 2).repeat(2)[:, None]
    samples = start + at[:, None] * direction
    return _Seam(start + ticks[:, None] * direction, np.convolve(steps, [0.5, 0.5]), samples, interval, duals)


def _nodes_along(part: PartMesh, start: Floats, direction: Floats, length: float) -> Floats:
    """The line's ends, and the row of nodes nearest to it."""
    clearance, reach = min(part.size, length) / 10, 2 * part.size
    # The nodes around the line hold the row, unless the line lies off the part.
    for nodes in (part.nodes_within(math.hypot(length / 2, reach), start + length / 2 * direction), part.nodes):
        offsets = nodes - start
        along = offsets @ direction
        within = (along > clearance) & (along < length - clearance)
        aside = offsets[within] - along[within, None] * direction
        apart = np.sqrt(np.einsum("nx,nx->n", aside, aside))
        limit = apart.min(initial=np.inf) + 0.003
        if limit < reach or nodes is part.nodes:
            break
    row = pairwise([-math.inf, *sorted(along[within][apart < limit].tolist())])
    kept = (station for before, station in row if station - before > clearance)
    return divided(np.array([0.0, *kept, length]), 1.25 * part.size)


def _onto(structure: Structure, points: Floats, owners: Ints) -> Floats:
    """Each point, moved to the nearest place on its part if that is a plate."""
    moved, order = points.copy(), np.argsort(owners, kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(owners[order])) + 1):
        if isinstance(part := structure.parts[owners[own[0]]], Plate):
            moved[own] = part.frame.to_world(nearest_in(part.outline, part.frame.to_local(points[own])[:, :2]))
    return moved


def _means(structure: Structure, locator: Locator, seams: list[_Seam], parts: Ints) -> list[csr_array]:
    """For each side, (ties, nodes)."""
    starts = np.cumsum([0, *(len(seam.shares) for seam in seams)])
    before = np.concatenate([seam.interval + start for seam, start in zip(seams, starts, strict=False)])
    places = (before[:, None] + [0, 1]).ravel(), np.repeat(np.arange(len(before)), 2)
    duals = csr_array((np.concatenate([seam.duals for seam in seams]).ravel(), places))
    owners = np.repeat(parts, [len(seam.interval) for seam in seams], axis=0)
    samples = np.concatenate([seam.samples for seam in seams])
    return [normalised(duals @ locator.spread(_onto(structure, samples, side), side)) for side in owners.T]


def _compliance(
    parts: tuple[Part, ...], pairs: Ints, arms: list[Floats], directions: Floats
) -> tuple[Floats, Floats, Floats]:
    """Per unit length, against slip and against turn about the line, and from the line to the spring's centre."""
    is_plate = np.array([not isinstance(part, Bar) for part in parts])
    depths = np.array([np.sqrt(part.section.area) if isinstance(part, Bar) else part.thickness for part in parts])
    moduli = np.array([(part.material.elastic_modulus, part.material.shear_modulus) for part in parts])
    normals = np.array([part.frame.axes[2] for part in parts])
    least = 1 / (PENALTY * moduli[pairs, 0].min(axis=1))
    slip, turn = least[:, None, None] * np.eye(3), least * 12 / depths[pairs].min(axis=1) ** 2
    moment = np.zeros_like(directions)
    for part, arm in zip(pairs.T, arms, strict=True):
        modulus, shear_modulus, thickness = moduli[part, 0], moduli[part, 1], depths[part]
        outwards = np.cross(normals[part], directions)
        reach = np.einsum("ti,ti->t", arm, outwards) * is_plate[part]
        gap = np.abs(reach)
        bending = gap * 12 / (modulus * thickness**3)
        slip = slip + dyads(outwards, gap / (modulus * thickness))
        slip += dyads(directions, gap / (shear_modulus * thickness))
        slip += dyads(normals[part], 1.2 * gap / (shear_modulus * thickness) + bending * gap**2 / 12)
        turn = turn + bending
        moment -= outwards * (bending * reach / 2)[:, None]
    return slip, turn, moment / turn[:, None]
