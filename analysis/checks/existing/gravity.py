"""The weights that go with the earthquake, and the floors at which they are lumped."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.checks.subject import Subject
from analysis.fem import nodal_loads
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import LimitState

_PERMANENT = ("G1", "G2", "fill")


@dataclass(frozen=True, eq=False)
class Gravity:
    """Each array holds a factor for every row of the response."""

    states: dict[str, Floats]
    """What presses down, the least first."""
    mass: Floats
    """What shakes the storeys."""
    local_mass: Floats
    """What shakes a wall."""


def gravity_1998(analysis: Analysis) -> Gravity:
    permanent, imposed = _of_kind(analysis, *_PERMANENT), _of_kind(analysis, "Q")
    # Drifted and even snow exclude each other: the heaviest counts.
    rare = _padded(analysis, analysis.combinations.of(LimitState.RARE).factors) * _of_kind(analysis, "snow")
    snow = rare[np.argmin(rare @ analysis.response.applied[:, 2])]
    states = {"min": permanent, "max": 1.4 * permanent + 1.5 * (imposed + 0.7 * snow)}
    return Gravity(states, permanent + 0.33 * (imposed + snow), permanent + imposed + snow)


def gravity_2018(analysis: Analysis) -> Gravity:
    """[2.5.5] and [2.5.7]."""
    companions = _padded(analysis, analysis.combinations.of(LimitState.SLV).amplified(0).factors[:1])[0]
    companions = companions * _of_kind(analysis, *_PERMANENT, "Q", "snow")
    return Gravity({LimitState.SLV.value: companions}, companions, companions)


def nodal_weights(subject: Subject, factors: Floats) -> Floats:
    weights = np.zeros(len(subject.mesh.nodes))
    for factor, case in zip(factors, subject.analysis.cases, strict=False):
        if factor:
            weights -= factor * nodal_loads(subject.mesh, case)[:, 2]
    return np.maximum(weights, 0)


@dataclass(frozen=True, eq=False)
class Floors:
    """The base is level 0. Every weight goes to the nearest level, so a floor takes half of each storey beside it."""

    levels: Floats
    of_node: Ints
    weights: Floats
    """Of each node."""

    @classmethod
    def lumped(cls, subject: Subject, levels: Sequence[float], factors: Floats) -> "Floors":
        heights = np.array(levels)
        of_node = np.searchsorted((heights[1:] + heights[:-1]) / 2, subject.mesh.nodes[:, 2])
        return cls(heights, of_node, nodal_weights(subject, factors))

    @property
    def totals(self) -> Floats:
        return np.bincount(self.of_node, self.weights, len(self.levels)).astype(float)

    @property
    def distribution(self) -> Floats:
        """γ of each level."""
        return distribution(self.levels - self.levels[0], self.totals)

    @property
    def forces(self) -> Floats:
        """γ·W of each node."""
        return self.distribution[self.of_node] * self.weights


def distribution(heights: Floats, weights: Floats) -> Floats:
    """γi = hi·ΣW/Σ(h·W), of what is above the base."""
    return heights * weights[heights > 0].sum() / (heights @ weights)


def _of_kind(analysis: Analysis, *kinds: str) -> Floats:
    return _padded(analysis, np.array([[case.kind in kinds for case in analysis.cases]], dtype=float))[0]


def _padded(analysis: Analysis, factors: Floats) -> Floats:
    return np.pad(factors, ((0, 0), (0, len(analysis.response.applied) - factors.shape[1])))
