"""Loss of contact. Soil cannot pull, so where a footing lifts, the ground under it is made to follow.

The gap is a load case with no loads. It is solved exactly for the combinations that lift most, and every other one
takes the sum of those gaps that has the least energy. The model stays linear for all that comes after.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from analysis.actions.solving import with_cases
from analysis.checks.ground import notes
from analysis.checks.ground.plan import Plan, resultant
from analysis.fem import Solver
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.loading import LoadCase

LIFT_OFF = "lift-off"
_NEGLIGIBLE = 0.02
"""What a footing may pull, as a share of what it presses with."""
_TOLERABLE = 0.2
_ROUNDS, _GAPS_A_ROUND, _ITERATIONS = 3, 4, 120
_STATES = (LimitState.ULS, LimitState.ACCIDENTAL, LimitState.RARE, LimitState.FREQUENT, LimitState.QUASI_PERMANENT)


def soil_reactions(plan: Plan, analysis: Analysis, nodes: Ints) -> Floats:
    """(rows, nodes, 6) at nodes of the footings, without what anchors there apply."""
    reactions = analysis.response.reactions[:, nodes]
    if plan.mesh.springs is not None:
        reactions += plan.mesh.springs[nodes] * analysis.response.displacements[:, nodes]
    return reactions


def with_lift_off(analysis: Analysis, plan: Plan, solver: Solver) -> Analysis:
    nodes = np.flatnonzero(np.isin(plan.node_parts, plan.footings) & (solver.ground.diagonal()[2::6] > 0))
    rows = np.flatnonzero([state in _STATES for state in analysis.combinations.states])
    if not len(nodes) or not len(rows):
        return analysis
    bed = _Bed(plan, solver, nodes, np.abs(soil_reactions(plan, analysis, nodes)[0, :, 2]))
    linear = _pressing(analysis, plan, nodes, rows)
    lifting = bed.pull(linear) > _NEGLIGIBLE
    if not lifting.any():
        return analysis
    rows, linear = rows[lifting], linear[:, lifting]
    gaps, relief, shares = np.zeros((len(nodes), 0)), np.zeros((len(nodes), 0)), np.zeros((0, len(rows)))
    for _ in range(_ROUNDS):
        left = linear + relief @ shares
        if not (chosen := _most_unlike(np.maximum(-left, 0), bed.pull(left))):
            break
        found = bed.gaps(linear[:, chosen], gaps @ shares[:, chosen])
        gaps, relief = np.hstack([gaps, found]), np.hstack([relief, bed.relief(found)])
        shares = _least_energy(gaps.T @ relief, gaps.T @ linear)
    used = shares.any(axis=1)
    factors = np.zeros((len(analysis.combinations), used.sum()))
    factors[rows] = shares[used].T
    pull = float(bed.pull(linear + relief @ shares).max())
    parts = plan.node_parts[nodes[(gaps @ shares).max(axis=1) > 0]]
    finding = notes.lift_off({plan.structure.parts[part].guid for part in parts}, len(rows), pull, pull > _TOLERABLE)
    analysis = replace(analysis, findings=(*analysis.findings, finding))
    return _with_gaps(analysis, bed, gaps[:, used], factors) if used.any() else analysis


@dataclass(frozen=True, eq=False)
class _Bed:
    """The vertical springs under the footings. Arrays are (nodes, combinations)."""

    plan: Plan
    solver: Solver
    nodes: Ints
    own_weight: Floats

    @cached_property
    def anchors(self) -> Floats:
        springs = self.plan.mesh.springs
        return np.zeros(len(self.nodes)) if springs is None else springs[self.nodes, 2]

    @cached_property
    def _lifting(self) -> sparse.csr_array:
        """From gaps to the loads that stand for them."""
        freedoms, count = 6 * self.nodes + 2, len(self.nodes)
        anchors = sparse.csr_array((self.anchors, (freedoms, np.arange(count))), (self.solver.ground.shape[0], count))
        return self.solver.ground[:, freedoms] - anchors

    @cached_property
    def _by_footing(self) -> sparse.csr_array:
        footing = np.unique(self.plan.node_parts[self.nodes], return_inverse=True)[1]
        return sparse.csr_array((np.ones(len(footing)), (footing, np.arange(len(footing)))))

    def pull(self, reactions: Floats) -> Floats:
        """In each combination, of the footing that pulls most."""
        pressing = np.maximum(
            self._by_footing @ np.maximum(reactions, 0), (self._by_footing @ self.own_weight)[:, None]
        )
        return (self._by_footing @ np.maximum(-reactions, 0) / np.maximum(pressing, 1e-9)).max(axis=0)

    def relief(self, gaps: Floats) -> Floats:
        """How gaps change the reactions."""
        loads = self._lifting @ gaps
        return loads[6 * self.nodes + 2] - self._lifting.T @ self.solver.flexibility(loads)

    def gaps(self, linear: Floats, start: Floats) -> Floats:
        """Such that no node pulls and none presses across a gap, by accelerated projected gradients."""
        stiffness = np.maximum(abs(self._lifting[6 * self.nodes + 2]).sum(axis=1), 1e-9)[:, None]
        gaps, ahead, steps = start, start, np.zeros(linear.shape[1])
        for _ in range(_ITERATIONS):
            reactions = linear + self.relief(ahead)
            moved = np.maximum(ahead - reactions / stiffness, 0)
            steps = np.where(np.sum(stiffness * (ahead - moved) * (moved - gaps), axis=0) > 0, 0, steps + 1)
            error = -stiffness * np.abs(moved - ahead)
            gaps, ahead = moved, moved + steps / (steps + 3) * (moved - gaps)
            if self.pull(error).max() < _NEGLIGIBLE / 20:
                break
        return gaps


def _pressing(analysis: Analysis, plan: Plan, nodes: Ints, rows: Ints) -> Floats:
    """The linear reactions. A block that floats or overturns has no equilibrium, and is left to those checks."""
    combinations = analysis.combinations.take(rows)
    linear = combinations.combine(soil_reactions(plan, analysis, nodes)[..., 2]).T
    blocks = plan.blocks[plan.node_parts]
    for block in (block for block in np.unique(blocks[nodes]) if plan.rests_on_footings(block)):
        own = np.flatnonzero(blocks == block)
        _, _, N, Mx, My, _ = combinations.combine(_vertical(analysis, plan, own)).T
        x, y = -My / np.maximum(N, 1e-9), Mx / np.maximum(N, 1e-9)
        stands = (N > 0) & shapely.contains_xy(shapely.affinity.scale(plan.hull(block), 0.95, 0.95), x, y)
        linear[np.ix_(blocks[nodes] == block, ~stands)] = 0
    return linear


def _vertical(analysis: Analysis, plan: Plan, nodes: Ints) -> Floats:
    return resultant(analysis.response.reactions[:, nodes] * [0, 0, 1, 1, 1, 0], plan.mesh.nodes[nodes], np.zeros(3))


def _most_unlike(tension: Floats, pull: Floats) -> list[int]:
    """The combination that pulls most, then the worst ones that pull elsewhere."""
    patterns, pull = tension / np.maximum(np.linalg.norm(tension, axis=0), 1e-12), pull.copy()
    chosen: list[int] = []
    while len(chosen) < _GAPS_A_ROUND and pull.max() > _NEGLIGIBLE:
        chosen.append(int(pull.argmax()))
        pull[patterns[:, chosen[-1]] @ patterns > 0.9] = 0
    return chosen


def _least_energy(stiffness: Floats, work: Floats) -> Floats:
    """The shares a ≥ 0 that minimise ½·aᵀ·stiffness·a + aᵀ·work, for each column of work."""
    shares = np.zeros(work.shape)
    for _ in range(300):
        for gap in np.flatnonzero(stiffness.diagonal() > 0):
            shares[gap] = np.maximum(shares[gap] - (stiffness[gap] @ shares + work[gap]) / stiffness[gap, gap], 0)
    return shares


def _with_gaps(analysis: Analysis, bed: _Bed, gaps: Floats, factors: Floats) -> Analysis:
    """An anchor does not follow the soil: a force at its node undoes that, and counts with the reactions."""
    settlement, undoing = np.zeros((2, gaps.shape[1], len(bed.plan.mesh.nodes), 6))
    settlement[:, bed.nodes, 2], undoing[:, bed.nodes, 2] = gaps.T, -bed.anchors * gaps.T
    cases = [
        LoadCase(f"Lift-off {number}", LIFT_OFF, nodal if nodal.any() else None, settlement=ground)
        for number, (nodal, ground) in enumerate(zip(undoing, settlement, strict=True), 1)
    ]
    response = bed.solver.solve(cases)
    response = replace(response, reactions=response.reactions + undoing, applied=0 * response.applied)
    return with_cases(analysis, cases, response, factors)
