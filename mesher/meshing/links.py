"""Ties from weighted means of nodes."""

import numpy as np
from scipy.sparse import csr_array, diags_array

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Ties

PENALTY = 100.0
"""A tie is this many times as stiff as a cube of what it joins."""
_NEGLIGIBLE = 1e-7


def normalised(weights: csr_array) -> csr_array:
    """Each row adding up to one, without the terms that only round-off left."""
    weights = csr_array(diags_array(1 / weights.sum(axis=1)) @ weights)
    weights.data[np.abs(weights.data) < _NEGLIGIBLE] = 0
    weights.eliminate_zeros()
    return csr_array(diags_array(1 / weights.sum(axis=1)) @ weights)


def link(nodes: Floats, sides: list[tuple[float, csr_array, Floats]], stiffness: Floats, joint: Ints) -> Ties:
    """Each side is a sign, means of nodes, and the points that rigid arms carry those means to."""
    terms = []
    for sign, weights, points in sides:
        entries = weights.tocoo()
        terms.append((entries.row, entries.col, sign * entries.data, (points - weights @ nodes)[entries.row]))
    tie, node, weight, arm = map(np.concatenate, zip(*terms, strict=True))
    return Ties(stiffness, joint, tie.astype(np.int64), node.astype(np.int64), weight, arm)


def joined(groups: list[Ties]) -> Ties:
    groups = [Ties(), *groups]
    starts = np.cumsum([0, *map(len, groups)])
    return Ties(
        np.concatenate([group.stiffness for group in groups]),
        np.concatenate([group.joint for group in groups]),
        np.concatenate([group.term_tie + start for group, start in zip(groups, starts, strict=False)]),
        np.concatenate([group.term_node for group in groups]),
        np.concatenate([group.term_weight for group in groups]),
        np.concatenate([group.term_arm for group in groups]),
    )


def dyads(directions: Floats, values: Floats) -> Floats:
    """(n, 3, 3): a stiffness or a compliance along each direction."""
    return values[:, None, None] * directions[:, :, None] * directions[:, None, :]
