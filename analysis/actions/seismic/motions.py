"""The earthquake of each limit state, as multiples of solved rows, and its combinations (§7.3.5)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.linalg import block_diag

from analysis.actions.combinations import formula
from analysis.actions.seismic.lateral import correlation
from analysis.model.arrays import GRAVITY, Floats
from analysis.model.combinations import Combinations, Duration, LimitState, Shaking
from analysis.model.spectrum import Spectrum

COMPONENTS = ("E x", "E y", "E z")
TORSION = ("E torsion x", "E torsion y")
_COMPANION = 0.3
"""[7.3.10]."""
_VERTICAL_FACTOR = 1.5


@dataclass(frozen=True, eq=False)
class Demand:
    """The earthquake of one limit state."""

    spectrum: Spectrum
    behaviour_factor: float
    lateral: Floats
    """Along each level axis, the multiple of the static cases, which hold the forces of the SLV."""
    amplification: Floats
    """Along each level axis, for second-order effects."""
    thrust: float
    """The multiple of the seismic thrust of earth and liquids, which is that of the SLV."""

    def accelerations(self, direction: int, periods: Floats) -> Floats:
        if direction == 2:
            return GRAVITY * self.spectrum.vertical().design(periods, min(self.behaviour_factor, _VERTICAL_FACTOR))
        return GRAVITY * self.amplification[direction] * self.spectrum.design(periods, self.behaviour_factor)


@dataclass(frozen=True, eq=False)
class Motions:
    cases: Sequence[str]
    demands: Mapping[LimitState, Demand]
    periods: Floats
    participation: Floats
    """(modes, directions), in the building's axes."""
    missing: Floats
    """The mass that the modes leave out along each direction. Its rows follow theirs."""
    thrusts: Mapping[tuple[int, int], Mapping[str, float]]
    """The cases that go with an earthquake along an axis, in each sense."""

    @property
    def directions(self) -> int:
        return len(self.missing)

    def generate(self, companions: Sequence[Floats]) -> Combinations:
        """Each component leads in turn, in every sense, with the centres of mass to either side."""
        names, rows, statics = [], [], []
        for state in self.demands:
            choices = product(companions, _components(self.directions), (1, -1))
            for number, (static, shares, side) in enumerate(choices, 1):
                terms = formula([*self.cases, *COMPONENTS[: len(shares)]], np.concatenate([static, shares]))
                names.append(f"{state} {number}: {terms}, e{'+' if side > 0 else '−'}")
                rows.append((state, shares, side))
                statics.append(static)
        return self.combinations(names, rows, np.array(statics))

    def combinations(
        self, names: Sequence[str], rows: Sequence[tuple[LimitState, Floats, int]], static: Floats | float = 0.0
    ) -> Combinations:
        """Each row is a limit state, the multiple of each component, and the side of the eccentricity or 0."""
        by_case = np.zeros((len(rows), len(self.cases)))
        by_motion = np.zeros((len(rows), len(self.demands), self.directions))
        for cases, motions, (state, shares, side) in zip(by_case, by_motion, rows, strict=True):
            demand = self.demands[state]
            motions[list(self.demands).index(state)] = shares
            for axis, (share, lateral) in enumerate(zip(shares, demand.lateral * demand.amplification, strict=False)):
                cases[self.cases.index(TORSION[axis])] = side * abs(share) * lateral
                for name, multiple in self.thrusts.get((axis, int(np.sign(share))), {}).items():
                    cases[self.cases.index(name)] += multiple * abs(share) * demand.thrust
                if COMPONENTS[axis] in self.cases:
                    cases[self.cases.index(COMPONENTS[axis])] = share * lateral
                    motions[:, axis] = 0
        amplitudes = np.array(
            [self._amplitudes(*one) for one in product(self.demands.values(), range(self.directions))]
        )
        totals = np.tile(np.vstack([self.participation, np.diag(self.missing)]).T, (len(self.demands), 1))
        coupling = block_diag(correlation(self.periods), np.eye(self.directions))
        shaking = Shaking(by_case, by_motion.reshape(len(rows), -1), amplitudes, amplitudes * totals, coupling)
        states = tuple(state for state, _, _ in rows)
        return Combinations(tuple(names), states, static + by_case, shaking, (Duration.INSTANTANEOUS,) * len(rows))

    def _amplitudes(self, demand: Demand, direction: int) -> Floats:
        """The missing mass has some period under the shortest found: it takes the worst ordinate there."""
        shorter = np.linspace(0, self.periods.min() if len(self.periods) else 0, 20)
        rigid = demand.accelerations(direction, shorter).max() * np.eye(self.directions)[direction]
        return np.concatenate([self.participation[:, direction] * demand.accelerations(direction, self.periods), rigid])


def _components(directions: int) -> Iterator[Floats]:
    for leading, senses in product(np.eye(directions), product((1, -1), repeat=directions)):
        yield np.maximum(leading, _COMPANION) * senses
