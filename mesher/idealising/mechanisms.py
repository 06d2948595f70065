"""Hinges that would turn freely. Parts that are rigidly joined are one body, so the problem is small."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from analysis.model.arrays import Floats, Ints
from analysis.model.structure import Bar, Joint, Part, Support
from mesher.graphs import components

LEAST_LEVER = 0.01
"""A body that is held by a lever arm under this share of its size is as good as free."""
_PROBES = 4
_ITERATIONS = 6


def free_hinges(parts: list[Part], joints: list[Joint], supports: list[Support]) -> Ints:
    """Indices of the joints that turn in a mechanism."""
    hinged = np.flatnonzero([len(joint.released) > 0 for joint in joints])
    earth = len(parts)
    rigid = [joint.parts for joint in joints if not len(joint.released)]
    rigid += [(support.part, earth) for support in supports if support.kind != "pinned" or support.line is None]
    body = components(earth + 1, np.array(rigid))
    hinged = np.array([index for index in hinged if body[joints[index].parts[0]] != body[joints[index].parts[1]]], int)
    if not len(hinged):
        return hinged
    pins = [support for support in supports if support.kind == "pinned" and support.line is not None]
    pairs = body[np.array([*(joints[index].parts for index in hinged), *((pin.part, earth) for pin in pins)])]
    lines = np.array([*(joints[index].line for index in hinged), *(pin.line for pin in pins)])
    held = np.zeros((len(pairs), 3, 3))
    held[: len(hinged)] = [np.eye(3) - joints[index].released.T @ joints[index].released for index in hinged]
    centres, sizes = _bodies(parts, body)
    constraints = _constraints(pairs, lines, held, centres, sizes)
    motions = _null_motions(constraints, np.repeat(np.arange(len(sizes)) != body[earth], 6))
    turns = motions.reshape(len(sizes), 6, -1)[:, 3:] / sizes[:, None, None]
    relative = np.linalg.norm(turns[pairs[:, 0]] - turns[pairs[:, 1]], axis=(1, 2)) * sizes[pairs].min(axis=1)
    return hinged[relative[: len(hinged)] > 0.02]


def _bodies(parts: list[Part], body: Ints) -> tuple[Floats, Floats]:
    ends = [_diagonal(part) for part in parts]
    middles, lengths = np.mean(ends, axis=1), np.linalg.norm(np.diff(ends, axis=1)[:, 0], axis=1)
    count = body.max() + 1
    members = np.maximum(np.bincount(body[:-1], minlength=count), 1)
    centres = np.column_stack([np.bincount(body[:-1], middles[:, axis], count) for axis in range(3)]) / members[:, None]
    sizes = np.full(count, 0.1)
    np.maximum.at(sizes, body[:-1], np.linalg.norm(middles - centres[body[:-1]], axis=1) + lengths / 2)
    return centres, sizes


def _diagonal(part: Part) -> Floats:
    return part.ends if isinstance(part, Bar) else part.frame.to_world(np.reshape(part.outline.bounds, (2, 2)))


def _constraints(pairs: Ints, lines: Floats, held: Floats, centres: Floats, sizes: Floats) -> sparse.csr_array:
    """Rows: slip at both ends of each hinge, and turn about its held axes. A body's turn is scaled by its size."""
    blocks = np.zeros((len(pairs), 2, 9, 6))
    for side, sign in ((0, 1), (1, -1)):
        own = pairs[:, side]
        arms = (lines - centres[own, None]) / sizes[own, None, None]
        blocks[:, side, :6, :3] = sign * np.tile(np.eye(3), (2, 1))
        blocks[:, side, :6, 3:] = sign * np.cross(np.eye(3), arms[:, :, None]).swapaxes(2, 3).reshape(-1, 6, 3)
        # Along a line only the two ends hold; at a point a turn is resisted over a bar's depth.
        is_point = np.all(lines[:, 0] == lines[:, 1], axis=1)
        blocks[:, side, 6:, 3:] = sign * held * (0.2 * is_point / sizes[own])[:, None, None]
    rows = np.broadcast_to(9 * np.arange(len(pairs))[:, None, None, None] + np.arange(9)[:, None], blocks.shape)
    columns = np.broadcast_to(6 * pairs[:, :, None, None] + np.arange(6), blocks.shape)
    return sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(9 * len(pairs), 6 * len(sizes)))


def _null_motions(constraints: sparse.csr_array, is_free: np.ndarray) -> Floats:
    """Random motions, from which repeated filtering has taken all that strains a hinge."""
    matrix = constraints[:, is_free]
    shift = LEAST_LEVER**2
    factor = splu(sparse.csc_array(matrix.T @ matrix + shift * sparse.eye_array(matrix.shape[1])))
    probes = np.random.default_rng(0).standard_normal((matrix.shape[1], _PROBES))
    for _ in range(_ITERATIONS):
        probes = shift * factor.solve(probes)
    motions = np.zeros((len(is_free), _PROBES))
    motions[is_free] = probes
    return motions
