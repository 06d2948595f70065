"""The stiffness of each storey and its centre, from the motion under lateral forces and under torsion."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.actions.seismic.blocks import FLOOR_DEPTH, NEAR_DECK, Block
from analysis.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Storeys:
    """Arrays run over storeys, from the lowest, and then over the building's two axes."""

    block: Block
    weights: Floats
    """Of the floor on top of each storey."""
    mass_centres: Floats
    gyration: Floats
    """ls."""
    stiffness: Floats
    stiffness_centres: Floats
    torsional_stiffness: Floats
    distortion: Floats
    """How far the floor's motion in plan is from a rigid one, as a share of it."""

    @property
    def heights(self) -> Floats:
        return np.diff(self.block.levels)

    @property
    def torsional_radii(self) -> Floats:
        """r [C7.4.1]."""
        return np.sqrt(self.torsional_stiffness / self.stiffness.max(axis=1))

    def sensitivity(self, ductility: Floats) -> Floats:
        """θ [7.3.3], from μd along each axis."""
        carried = self.weights[::-1].cumsum()[::-1]
        return (carried / self.heights)[:, None] * ductility / self.stiffness


def probes(block: Block) -> Floats:
    """(3, nodes, 2): a unit base shear along each axis, and a torsion."""
    pushes = [np.outer(block.shares, along) for along in np.eye(2)]
    return np.array([*pushes, block.twisting(0) + block.twisting(1)])


def measure(block: Block, motions: Floats) -> Storeys:
    """From the motion in plan under each of the `probes`, (3, nodes, 2)."""
    plan, centres = block.points[:, :2], block.centres(block.masses)
    fits, distortions = zip(*(_rigid_fit(block, level, motions) for level in range(len(block.levels))), strict=True)
    relative = np.diff(fits, axis=0)
    shears = block.above(block.shares).clip(1e-12)
    acting_at = block.above(block.shares[:, None] * plan) / shears[:, None]
    twists = relative[:, 2]
    drifts = relative[:, [0, 1], [0, 1]] + twists[:, :2] * acting_at[:, ::-1] * [-1, 1]
    torsion = probes(block)[2]
    torques = block.above(plan[:, 0] * torsion[:, 1] - plan[:, 1] * torsion[:, 0])
    torsional = np.abs(torques / np.maximum(np.abs(twists[:, 2]), 1e-20))
    # A shear twists its storey by its moment about the centre of stiffness.
    offsets = (twists[:, :2] * (torsional / shears)[:, None])[:, ::-1] * [-1, 1]
    masses = block.by_level(block.masses).clip(1e-12)
    inertia = block.by_level(block.masses * ((plan - centres[block.level_of]) ** 2).sum(axis=1))
    return Storeys(
        block,
        block.floor_weights,
        centres[1:],
        np.sqrt(inertia / masses)[1:],
        shears[:, None] / np.maximum(np.abs(drifts), 1e-20),
        acting_at + offsets,
        torsional,
        np.array(distortions[1:]),
    )


def _rigid_fit(block: Block, level: int, motions: Floats) -> tuple[Floats, float]:
    """(3, probes): the translation of the origin and the turn that fit a floor best; and what they leave."""
    chosen = _heads(block, block.levels[level], is_base=level == 0)
    weights, plan, moved = np.full(len(chosen), 1 / len(chosen)), block.points[chosen, :2], motions[:, chosen]
    centre, mean = weights @ plan, weights @ moved
    turning = (plan - centre)[:, ::-1] * [-1, 1]
    turn = (moved * turning).sum(axis=2) @ weights / max(weights @ (turning**2).sum(axis=1), 1e-12)
    left = ((moved - mean[:, None] - turn[:, None, None] * turning) ** 2).sum(axis=2) @ weights
    distortion = np.sqrt(left / ((moved**2).sum(axis=2) @ weights).clip(1e-40))[:2].max()
    return np.vstack([(mean - np.outer(turn, centre[::-1] * [-1, 1])).T, turn]), float(distortion)


def _heads(block: Block, height: float, is_base: bool) -> Ints:
    """The nodes of walls and columns at a floor. The local sway of its own beams says nothing of the storey."""
    nodes = np.flatnonzero(block.on_upright) if block.on_upright.any() else np.arange(len(block.nodes))
    points, decks = block.points[nodes], block.points[block.on_deck]
    apart = np.abs(points[:, 2] - height)
    near = points[apart < max(FLOOR_DEPTH, apart.min() + 0.02)]
    if len(decks) and not is_base and (is_held := KDTree(decks).query(near)[0] < NEAR_DECK).any():
        near = near[is_held]
    return nodes[np.unique(KDTree(points).query(near * [1, 1, 0] + [0, 0, height])[1])]
