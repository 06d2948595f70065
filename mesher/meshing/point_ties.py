"""Ties at a point: between two bars, or from a bar to the mean motion of the patch of plate that it covers."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse import csr_array

from analysis.model.arrays import Floats
from analysis.model.mesh import Mesh, Ties
from analysis.model.structure import Bar, Joint, Plate, Structure
from mesher.contacts import TOLERANCE
from mesher.contacts.bar_to_plate import ALONG
from mesher.meshing.links import PENALTY, link, normalised
from mesher.meshing.locate import Locator
from mesher.meshing.parts import PartMesh
from mesher.planar import cross, nearest_in, unit

_SAMPLES = (np.arange(8) + 0.5) / 8
_ALONG, _UP = (grid.reshape(-1, 1) for grid in np.meshgrid(_SAMPLES, _SAMPLES))
_HALF_PLANE = 16.67 / np.pi
"""A beam's root turns by this times M / (E·t·h²) in a half-plane (O'Donnell, 1960)."""
_SIGNS = ((0, 1.0), (1, -1.0))


def point_ties(structure: Structure, mesh: Mesh, meshes: list[PartMesh], locator: Locator) -> list[Ties]:
    indices = np.array([index for index, joint in enumerate(structure.joints) if joint.is_point])
    if not len(indices):
        return []
    joints = [structure.joints[index] for index in indices]
    points = np.array([joint.line[0] for joint in joints])
    all_patches = [[_patch(structure, joint, side) for joint in joints] for side in (0, 1)]
    stiffness = _stiffness(structure, joints)
    levers = np.zeros((len(joints), 2, 3))
    for index, joint in enumerate(joints):
        for side, part in enumerate(joint.parts):
            plate, bar = structure.parts[part], structure.parts[joint.parts[1 - side]]
            if isinstance(plate, Plate) and isinstance(bar, Bar):
                patch = all_patches[side][index]
                levers[index] = _lever(plate, bar, joint, patch)
                for axis, compliance in _give(plate, joint, patch, levers[index], meshes[part].size):
                    stiffness[index, 1] = _in_series(stiffness[index, 1], axis, compliance)
    in_plane = np.flatnonzero(levers.any(axis=(1, 2)))
    means, halves = [], []
    for side, patches in enumerate(all_patches):
        owner = np.repeat(np.arange(len(joints)), [len(patch) for patch in patches])
        samples = np.concatenate(patches)
        centres = np.column_stack([np.bincount(owner, values) for values in samples.T]) / np.bincount(owner)[:, None]
        shapes = locator.spread(samples, np.array([j.parts[side] for j in joints])[owner])
        places = owner, np.arange(len(owner))
        means.append(normalised(csr_array((np.ones(len(owner)), places)) @ shapes))
        offsets = np.einsum("si,si->s", samples - centres[owner], levers[owner, 1])
        shares = [csr_array((np.maximum(sense * offsets, 0) + 1e-9, places))[in_plane] for sense in (1, -1)]
        halves.append([normalised(share @ shapes) for share in shares] if len(in_plane) else [])
    ties = []
    if len(in_plane):
        couples, ends = _couples(mesh.nodes, halves, levers[in_plane], stiffness[in_plane, 1])
        normals = np.cross(levers[in_plane, 0], levers[in_plane, 1])
        others = np.eye(3) - normals[:, :, None] * normals[:, None]
        stiffness[in_plane, 1] = others @ stiffness[in_plane, 1] @ others
        sides = [(sign * sense, halves[side][end], ends[end]) for side, sign in _SIGNS for end, sense in _SIGNS]
        ties.append(link(mesh.nodes, sides, couples, indices[in_plane]))
    return [link(mesh.nodes, [(sign, means[side], points) for side, sign in _SIGNS], stiffness, indices), *ties]


def _couples(
    nodes: Floats, halves: list[list[csr_array]], levers: Floats, turning: Floats
) -> tuple[Floats, list[Floats]]:
    """A bar in a plate's plane bends it by a push and a pull on the halves of its patch, not by a drilling moment.

    The slip of such a tie is the difference of the slips at two points. Returns its stiffness, and those points.
    """
    centres = [[half @ nodes for half in side] for side in halves]
    spreads = [np.abs(np.einsum("ti,ti->t", side[0] - side[1], levers[:, 1])) for side in centres]
    is_first = (spreads[0] > spreads[1])[:, None]
    ends = [np.where(is_first, centres[0][end], centres[1][end]) for end in (0, 1)]
    normals = np.cross(levers[:, 0], levers[:, 1])
    along = np.einsum("ti,tij,tj->t", normals, turning, normals) / np.maximum(np.maximum(*spreads), 0.02) ** 2
    stiffness = np.zeros((len(levers), 2, 3, 3))
    stiffness[:, 0] = along[:, None, None] * levers[:, 0, :, None] * levers[:, 0, None]
    return stiffness, ends


def _lever(plate: Plate, bar: Bar, joint: Joint, patch: Floats) -> Floats:
    """For a bar that bends in the plane of a plate, the directions along and across it there; else zeros."""
    if len(joint.released) or abs(bar.axis @ plate.normal) > ALONG:
        return np.zeros((2, 3))
    sideways = unit(cross(plate.normal, bar.axis))
    if np.ptp(patch @ sideways) < 0.05:
        return np.zeros((2, 3))
    return np.array([cross(sideways, plate.normal), sideways])


def _give(plate: Plate, joint: Joint, patch: Floats, lever: Floats, size: float) -> Iterator[tuple[Floats, float]]:
    """Axes about which the plate yields more than its mesh shows, and by how much."""
    modulus, thickness = plate.material.elastic_modulus, plate.thickness
    place = plate.frame.to_local(joint.line[:1])[:, :2]
    gap = ((place - nearest_in(plate.outline, place)) @ plate.frame.axes[:2])[0]
    if (reach := float(np.linalg.norm(gap))) > 0.01:
        # The strip that is missing between the plate's edge and the joint, as in a tie along a line.
        edge = cross(plate.normal, gap / reach)
        yield edge, 12 * reach / (modulus * _width(patch, edge) * thickness**3)
    if lever.any():
        depth = _width(patch, lever[1])
        # Shells of about half the bar's depth show all of its root's turn, and larger ones a share of it.
        if (unresolved := 1 - (0.55 * depth / size) ** 2) > 0:
            yield plate.normal, unresolved * _HALF_PLANE / (modulus * thickness * depth**2)


def _width(patch: Floats, direction: Floats) -> float:
    return max(float(np.ptp(patch @ direction) / np.ptp(_SAMPLES)), 0.05)


def _in_series(stiffness: Floats, axis: Floats, compliance: float) -> Floats:
    moment = stiffness @ axis
    return stiffness - np.outer(moment, moment) / (1 / compliance + axis @ moment)


def _patch(structure: Structure, joint: Joint, side: int) -> Floats:
    """Points spread evenly over what the joint holds of one part."""
    part, seat = structure.parts[joint.parts[side]], joint.seats[side]
    if isinstance(part, Bar) or isinstance(seat, tuple):
        return joint.line[:1]
    corners = shapely.get_coordinates(seat.oriented_envelope)
    points = corners[0] + _ALONG * (corners[1] - corners[0]) + _UP * (corners[3] - corners[0])
    nearest = nearest_in(part.outline, points)
    misses = np.linalg.norm(nearest - points, axis=1)
    # The row of points nearest to an edge stands for a bar that only butts against it.
    return part.frame.to_world(nearest[misses < misses.min() + TOLERANCE])


def _stiffness(structure: Structure, joints: list[Joint]) -> Floats:
    """From the softer material and the smaller bar."""
    sections = [part.section if isinstance(part, Bar) else None for part in structure.parts]
    areas, bounds = shapely.area(sections), shapely.bounds(sections)
    pairs = np.array([joint.parts for joint in joints])
    bar = pairs[np.arange(len(pairs)), np.nanargmin(areas[pairs], axis=1)]
    modulus = np.array([part.material.elastic_modulus for part in structure.parts])[pairs].min(axis=1)
    depth = (bounds[bar, 2:] - bounds[bar, :2]).max(axis=1)[:, None, None]
    slip = (PENALTY * modulus * areas[bar])[:, None, None] / depth
    released = np.array([joint.released.T @ joint.released for joint in joints])
    return np.stack([slip * np.eye(3), slip * depth**2 / 12 * (np.eye(3) - released)], axis=1)
