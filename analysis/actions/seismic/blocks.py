"""The separate structures in a model, each with its floors and its mass."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from analysis.actions.plan import corners
from analysis.actions.seismic.lateral import distribute
from analysis.model.arrays import GRAVITY, Bools, Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.structure import Part, Plate, Structure, Use

UPRIGHT = (Use.WALL, Use.COLUMN)
DECK = (Use.FLOOR, Use.ROOF, Use.BEAM)
_STANDING = (*UPRIGHT, Use.BRACE)
_GROUND = (Use.FOUNDATION, Use.GROUND_SLAB, Use.PILE)
FLOOR_DEPTH = 0.6
NEAR_DECK = 0.8
"""A wall or a column this close to a floor or a beam is held by it."""
_LOWEST_STOREY, _NODE_REACH = 1.8, 0.5
_LEAST_FLOOR = 0.12
"""Of the largest floor. Less is a landing or a ridge."""
_ECCENTRICITY = 0.05
"""§7.2.6."""


@dataclass(frozen=True, eq=False)
class Block:
    """Arrays run over its own nodes."""

    parts: list[Part]
    nodes: Ints
    points: Floats
    """In the building's axes."""
    masses: Floats
    """Of what stands above the foundations."""
    on_deck: Bools
    on_upright: Bools
    levels: Floats
    """The base, then each floor."""

    @property
    def weight(self) -> float:
        return GRAVITY * float(self.masses.sum())

    @property
    def floors(self) -> int:
        return len(self.levels) - 1

    @cached_property
    def level_of(self) -> Ints:
        return np.searchsorted((self.levels[1:] + self.levels[:-1]) / 2, self.points[:, 2])

    @cached_property
    def shares(self) -> Floats:
        """Of the base shear."""
        return distribute(1.0, self.masses, self.points[:, 2] - self.levels[0])

    @property
    def floor_weights(self) -> Floats:
        """From halfway down a storey to halfway up the next. A node near the cut is shared, whatever the mesh."""
        cuts = (self.levels[1:] + self.levels[:-1])[:, None] / 2
        carried = np.clip((self.points[:, 2] - cuts) / _NODE_REACH + 0.5, 0, 1) @ self.masses
        return GRAVITY * -np.diff(carried, append=0).clip(max=-1e-12)

    def by_level(self, values: Floats) -> Floats:
        """Sums from (nodes, ...) to (levels, ...)."""
        return (self.level_of == np.arange(len(self.levels))[:, None]).astype(float) @ values

    def above(self, values: Floats) -> Floats:
        """For each storey, the sum over the floors that it carries."""
        return self.by_level(values)[:0:-1].cumsum(axis=0)[::-1]

    def centres(self, weights: Floats) -> Floats:
        """(levels, 2)."""
        return self.by_level(weights[:, None] * self.points[:, :2]) / self.by_level(weights).clip(1e-12)[:, None]

    def twisting(self, direction: int) -> Floats:
        """(nodes, 2): on each floor, the couple of a unit base shear along an axis at its accidental eccentricity."""
        arms = self.points[:, :2] - self.centres(self.shares)[self.level_of]
        across = [self.points[self.level_of == level, 1 - direction] for level in range(len(self.levels))]
        widths = np.array([np.ptp(line) if len(line) else 0.0 for line in across])
        inertia = self.by_level(self.shares * (arms**2).sum(axis=1))
        spin = _ECCENTRICITY * widths * self.by_level(self.shares) / np.where(inertia > 1e-9, inertia, np.inf)
        return (self.shares * spin[self.level_of])[:, None] * arms[:, ::-1] * [-1, 1]


def find_blocks(structure: Structure, mesh: Mesh, masses: Floats, axes: Floats) -> list[Block]:
    """Heaviest first. A slab that only lies on the ground is none."""
    tied = mesh.ties
    first_term = np.zeros(len(tied), dtype=int)
    first_term[tied.term_tie] = tied.term_node
    elements = [(one.nodes[:, 0].repeat(one.nodes.shape[1]), one.nodes.ravel()) for one in (mesh.shells, mesh.beams)]
    links = np.hstack([*elements, (first_term[tied.term_tie], tied.term_node)])
    labels = connected_components(coo_array((np.ones(links.shape[1]), links), shape=(len(masses),) * 2))[1]
    on_deck, on_upright, on_ground = (_nodes_of(structure, mesh, uses) for uses in (DECK, _STANDING, _GROUND))
    standing = masses * ~on_ground * ~mesh.fixed[:, 0]
    blocks = []
    for label in np.flatnonzero(np.bincount(labels, standing) > 0):
        nodes = np.flatnonzero(labels == label)
        inside = np.concatenate([one.part[labels[one.nodes[:, 0]] == label] for one in (mesh.shells, mesh.beams)])
        parts = [structure.parts[index] for index in np.unique(inside)]
        if len(levels := _levels(parts)) > 1:
            points = mesh.nodes[nodes] @ axes.T
            blocks.append(Block(parts, nodes, points, standing[nodes], on_deck[nodes], on_upright[nodes], levels))
    return sorted(blocks, key=lambda block: -block.weight)


def _nodes_of(structure: Structure, mesh: Mesh, uses: Sequence[Use]) -> Bools:
    found, is_used = np.zeros(len(mesh.nodes), dtype=bool), np.array([part.use in uses for part in structure.parts])
    for elements in (mesh.beams, mesh.shells):
        found[elements.nodes[is_used[elements.part]]] = True
    return found


def deck_level(part: Part) -> float:
    """Of a slope, its eaves."""
    return float(corners(part)[:, 2].min())


def _levels(parts: Sequence[Part]) -> Floats:
    heights = [corners(part)[:, 2] for part in parts if part.use in _STANDING]
    if not heights:
        return np.zeros(0)
    base, top = min(map(min, heights)), max(map(max, heights))
    decks = [part for part in parts if part.use in DECK and deck_level(part) > base + _LOWEST_STOREY]
    at = np.array([deck_level(part) for part in decks])
    # A beam counts as a strip of floor, narrow enough that a slab on it sets the level.
    sizes = np.array([part.outline.area if isinstance(part, Plate) else part.length / 2 for part in decks])
    near = (np.abs(at - at[:, None]) < FLOOR_DEPTH) @ sizes if decks else sizes
    levels = [base]
    for index in np.lexsort((-sizes, -near.round(3))):
        if near[index] > _LEAST_FLOOR * near.max() and np.abs(np.array(levels) - at[index]).min() > _LOWEST_STOREY:
            levels.append(at[index])
    return np.sort(levels if len(levels) > 1 or top < base + FLOOR_DEPTH else [base, top])
