"""What each footing puts on the soil, with no tension."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.checks.ground.contact import soil_reactions
from analysis.checks.ground.plan import Plan, Tile, resultant
from analysis.checks.ground.settings import GroundSettings
from analysis.checks.ground.situations import Situation, situations
from analysis.model.analysis import Analysis
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.combinations import Combinations
from analysis.model.soil import Soil

RAFT = 4.0
"""A narrower footing below the ground has soil on it."""
_COVERED = 0.85
"""The share of its area. The rest is under its column."""
_AFLOAT = 1.2
"""Of weight over uplift. Tab. 6.2.III asks for 1.1/0.9 at least."""


@dataclass(frozen=True, eq=False)
class Bearings:
    """(combinations, tiles)."""

    N: Floats
    sides: Floats
    """(2, combinations, tiles): of the effective area."""
    eccentricity: Floats
    """(2, combinations, tiles), along B and L."""
    forces: Floats
    """(combinations, tiles, 6): as the analysis has them, about the middle of each underside."""


@dataclass(frozen=True, eq=False)
class Footings:
    plan: Plan
    analysis: Analysis
    settings: GroundSettings

    @cached_property
    def soil(self) -> Soil:
        return self.settings.soil(self.plan.structure)

    @property
    def tiles(self) -> list[Tile]:
        return self.plan.tiles

    @cached_property
    def points(self) -> Floats:
        return np.array([tile.point for tile in self.tiles])

    @cached_property
    def areas(self) -> Floats:
        return np.array([tile.area for tile in self.tiles])

    @cached_property
    def groups(self) -> Ints:
        return self.plan.groups[[tile.part for tile in self.tiles]]

    @cached_property
    def rows(self) -> Floats:
        """(rows of the response, tiles, 6)."""
        plan, analysis = self.plan, self.analysis
        shared = (soil_reactions(plan, analysis, tile.nodes) * tile.shares[:, None] for tile in self.tiles)
        pairs = zip(shared, self.tiles, strict=True)
        return np.stack([resultant(forces, plan.mesh.nodes[tile.nodes], tile.point) for forces, tile in pairs], axis=1)

    def of_kinds(self, *kinds: str) -> Ints:
        return np.flatnonzero([case.kind in kinds for case in self.analysis.cases])

    def is_described(self, tile: Tile) -> bool:
        """Whether the strata reach as deep as it could fail."""
        return bool(self.soil.strata) and self.soil.bottoms[-1] <= tile.level - min(tile.width, 10.0) + 1e-6

    def cover(self, index: int) -> float:
        """The effective weight of soil on a footing, if the analysis has not put it there."""
        tile = self.tiles[index]
        is_loaded = self.rows[self.of_kinds("fill"), index, 2].sum() > 0.01 * tile.area
        return 0.0 if is_loaded or tile.width > RAFT else float(self.soil.effective_stress(tile.level + tile.thickness))

    def embedment(self, index: int) -> float:
        """The height of soil that helps a footing to bear: all that is over it, where fill weighs on it all round."""
        tile, soil, given = self.tiles[index], self.soil, self.settings.embedment
        depth, above = max(soil.level - tile.level, 0.0), float(soil.effective_stress(tile.level + tile.thickness))
        is_covered = self.rows[self.of_kinds("fill"), index, 2].sum() > _COVERED * above * tile.area
        return min(depth, given if given is not None else depth if is_covered and not tile.is_strip else tile.thickness)

    def bearings(self, combinations: Combinations, is_seismic: bool = False) -> Bearings:
        forces = combinations.combine(self.rows)
        N = forces[..., 2].copy()
        blocks = self.plan.blocks[[tile.part for tile in self.tiles]]
        for own in (blocks == block for block in np.unique(blocks)):
            N[:, own] = _reseated(N[:, own], self.points[own, :2], self.areas[own])
        axes, whole = (
            np.array([tile.shape.axes for tile in self.tiles]),
            np.array([tile.shape.sides for tile in self.tiles]),
        )
        is_strip, halves = np.array([(tile.is_strip, tile.thickness / 2) for tile in self.tiles]).T
        couples, shears = (
            np.einsum("tij,ctj->cti", axes, pair) for pair in (forces[..., [4, 3]] * [-1, 1], forces[..., :2])
        )
        # The springs act at mid-depth. Where a footing is tied, its ties take the couple of that lever.
        eccentricity = np.abs(couples + self._is_tied * shears * halves[:, None]) / np.maximum(N, 1e-9)[..., None]
        # Along a strip, the stretches on either side share the load.
        eccentricity[:, is_strip > 0, 1] = 0
        # Where the analysis lets it pull, a tied footing turns as much as that says, and presses with a triangle.
        turned = whole / 2 - whole / 3 * np.sqrt(whole / np.maximum(6 * eccentricity, whole))
        pulls = self._is_tied & (is_seismic | (is_strip[:, None] > 0))
        eccentricity = np.where(pulls, np.minimum(eccentricity, turned), eccentricity)
        is_grazing = N.sum(axis=1, keepdims=True) * self.areas / self.areas.sum() > 20 * N
        N *= ~(is_grazing & self._is_tied.any(axis=1))
        sides = np.maximum(whole - 2 * eccentricity, 0)
        return Bearings(N, sides.transpose(2, 0, 1), eccentricity.transpose(2, 0, 1), forces)

    @cached_property
    def _is_tied(self) -> Bools:
        """(tiles, 2): whether other foundations of its group, off to the side, keep it from turning along B and L."""
        plan = self.plan
        heads = np.reshape([plan.structure.parts[part].frame.origin for part in plan.piles], (-1, 3))
        points, groups = np.vstack([self.points, heads])[:, :2], np.concatenate([self.groups, plan.groups[plan.piles]])
        reach = [
            np.ptp(points[groups == group] @ tile.shape.axes.T, axis=0)
            for tile, group in zip(self.tiles, self.groups, strict=True)
        ]
        return np.array(reach) > [0.6 * tile.shape.sides for tile in self.tiles]

    def is_afloat(self, combinations: Combinations) -> Bools:
        """(combinations, tiles): nearer to floating than the check of uplift allows, which judges instead."""
        weight, uplift = self._buoyancy(combinations)
        return (uplift > 0) & (weight < _AFLOAT * uplift)

    def with_grounded(self, combinations: Combinations) -> Combinations:
        """Adds each combination that is afloat again, with the greatest factor on water, not under 1, that is not.

        Or else a structure that barely passes uplift would never be checked for sliding when it is lightest.
        """
        water = self.of_kinds("water")
        if not self.tiles or not len(water) or not len(combinations):
            return combinations
        weight, uplift = self._buoyancy(combinations)
        shares = np.where(self.is_afloat(combinations), weight / np.maximum(_AFLOAT * uplift, 1e-9), 1).min(axis=1)
        given = combinations.factors[:, water].max(axis=1)
        rows = np.flatnonzero((shares < 1) & (given > 1))
        eased = np.maximum(0.999 * shares[rows] * given[rows], 1)
        both = combinations.take([*range(len(combinations)), *rows])
        both.factors[len(combinations) :, water] *= (eased / given[rows])[:, None]
        names = (f"{combinations.names[row]} (γ_w = {factor:.2f})" for row, factor in zip(rows, eased, strict=True))
        return replace(both, names=(*combinations.names, *names))

    def situations(self) -> list[Situation]:
        found = situations(self.analysis, self.settings.approach)
        return [replace(one, combinations=self.with_grounded(one.combinations)) for one in found]

    def _buoyancy(self, combinations: Combinations) -> tuple[Floats, Floats]:
        """(combinations, tiles): the weight of the structure that each belongs to, and the water's thrust under it."""
        blocks = self.plan.blocks[self.plan.node_parts]
        reactions = self.analysis.response.reactions[: combinations.factors.shape[1], :, 2]
        totals = np.array([np.bincount(blocks, row) for row in reactions])[
            :, self.plan.blocks[[tile.part for tile in self.tiles]]
        ]
        weights, water = self.of_kinds("G1", "G2", "fill", "liquid"), self.of_kinds("water")
        return combinations.factors[:, weights] @ totals[weights], -combinations.factors[:, water] @ totals[water]


def _reseated(N: Floats, points: Floats, areas: Floats) -> Floats:
    """Where some footings would pull, the building tilts as a rigid body until the others carry it all."""
    rows = np.flatnonzero((N < 0).any(axis=1) & (N.sum(axis=1) > 0))
    modes = np.column_stack([np.ones(len(points)), points - points.mean(axis=0)])
    linear, trial = N[rows], N[rows]
    whole = modes.T * areas @ modes
    for _ in range(30 if len(rows) else 0):
        stiffness = np.einsum("ct,ti,tj->cij", (trial > 0) * areas, modes, modes) + 1e-3 * whole + 1e-9 * np.eye(3)
        step = np.linalg.solve(stiffness, ((linear - np.maximum(trial, 0)) @ modes)[..., None])[..., 0]
        trial = trial + step @ modes.T * areas
    seated = np.maximum(N, 0) * (N.sum(axis=1, keepdims=True) > 0)
    # With no equilibrium the building overturns or is held down, and the linear pressures stand.
    balances = np.abs(np.maximum(trial, 0).sum(axis=1) / linear.sum(axis=1) - 1) < 0.01
    seated[rows[balances]] = np.maximum(trial[balances], 0)
    return seated
