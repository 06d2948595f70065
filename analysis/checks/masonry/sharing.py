"""The limited redistribution of shear among the piers of one wall (§7.8.1.5.2).

Within a wall the resultant cannot move, so this holds for rigid and for flexible floors alike.
"""

from collections.abc import Sequence

import numpy as np

from analysis.checks.masonry import piers
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.properties import Strengths
from analysis.checks.masonry.resultants import Forces
from analysis.checks.masonry.walls import Pier
from analysis.model.arrays import Bools, Floats

_OF_PIER, _OF_WALL = 0.25, 0.1
"""[7.8.0]."""
_GREATEST_GROWTH = 4.0
_HALVINGS = 12

Loaded = tuple[Pier, Floats, Floats]
"""A pier with its forces from weights and from sideways actions, each (..., sections, 4)."""


def in_plane(wall: Sequence[Loaded], thickness: float, strengths: Strengths) -> list[list[Comparison]]:
    """The checks of each pier. Where one would fail, the others take over what the code lets it shed."""

    def compare(index: int, growth: Floats | float) -> list[Comparison]:
        pier, weights, sideways = wall[index]
        forces = weights + sideways
        forces[..., 1:3] += sideways[..., 1:3] * np.expand_dims(np.subtract(growth, 1), (-1, -2))
        return piers.in_plane(pier, thickness, strengths, Forces.of(forces))

    def fails(found: list[Comparison]) -> Bools:
        return np.max([comparison.utilisation.max(axis=-1) for comparison in found], axis=0) > 1

    elastic = [compare(index, 1.0) for index in range(len(wall))]
    is_needed = np.any([fails(found) for found in elastic], axis=0)
    if len(wall) < 2 or not is_needed.any():
        return elastic
    room = np.zeros((len(wall), *is_needed.shape))
    for step in _GREATEST_GROWTH / 2 ** np.arange(1, _HALVINGS + 1):
        for index in range(len(wall)):
            room[index] += step * ~fails(compare(index, room[index] + step))
    shears = np.array([np.abs(sideways[..., 2]).max(axis=-1) for _, _, sideways in wall]) + 1e-9
    # A moment that the pier's own shear does not explain is shed only as the shear that would cause it.
    causes = np.array([np.abs(sideways[..., 1]).max(axis=-1) / pier.span.height for pier, _, sideways in wall])
    growth = np.where(is_needed, shares(shears, room * shears, np.maximum(shears, causes)) / shears, 1.0)
    return [compare(index, growth[index]) for index in range(len(wall))]


def shares(shears: Floats, capacities: Floats, causes: Floats) -> Floats:
    """The same total, in proportion to the capacities as far as the limits allow. Piers are the first axis."""
    total = shears.sum(axis=0)
    change = np.maximum(_OF_PIER * shears, _OF_WALL * total)
    least, most = shears * np.maximum(1 - np.maximum(change, _OF_PIER * causes) / causes, 0), shears + change
    low, high = np.full_like(total, 1e-5), np.full_like(total, 1e5)
    for _ in range(24):
        middle = np.sqrt(low * high)
        is_short = np.clip(middle * capacities, least, most).sum(axis=0) < total
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    found = np.clip(high * capacities, least, most)
    return np.where(found.sum(axis=0) >= total, found, shears)
