"""Load combinations, as the checks see them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from analysis.model.arrays import Floats, Ints


class LimitState(StrEnum):
    ULS = "ULS"
    """Set A1, for the strength of members."""
    ULS_A2 = "ULS-A2"
    EQU = "EQU"
    ACCIDENTAL = "accidental"
    RARE = "rare"
    FREQUENT = "frequent"
    QUASI_PERMANENT = "quasi-permanent"
    SLO = "SLO"
    SLD = "SLD"
    SLV = "SLV"
    SLC = "SLC"


class Duration(StrEnum):
    """Classes of load duration (Tab. 4.4.I), longest first."""

    PERMANENT = "permanent"
    LONG = "long"
    MEDIUM = "medium"
    SHORT = "short"
    INSTANTANEOUS = "instantaneous"


@dataclass(frozen=True, eq=False)
class Shaking:
    """The earthquake in each combination. A motion is one spectrum acting along one axis."""

    case_factors: Floats
    """(combinations, cases): the share of `Combinations.factors` that is earthquake."""
    motion_factors: Floats
    """(combinations, motions)."""
    amplitudes: Floats
    """(motions, modes): the multiple of each modal row of the response."""
    base_shears: Floats
    """(motions, modes): of each modal row at its amplitude, along the motion."""
    correlation: Floats
    """(modes, modes)."""

    def peaks(self, modal: Floats) -> Floats:
        """From (modes, values) to (motions, values) by CQC [7.3.4]; zero for motions that no combination uses.

        Each peak takes the sign that the value tends to have when the base shear peaks. So the forces at a section
        all peak at once, which is safe, and with the signs that they have together.
        """
        peaks = np.zeros((len(self.amplitudes), modal.shape[1]))
        for motion in np.flatnonzero(self.motion_factors.any(axis=0)):
            amplitudes = self.amplitudes[motion]
            correlated = (amplitudes[:, None] * self.correlation * amplitudes) @ modal
            squares = np.einsum("mv,mv->v", modal, correlated)
            leaning = (self.base_shears[motion] @ self.correlation * amplitudes) @ modal
            peaks[motion] = np.copysign(np.sqrt(np.maximum(squares, 0)), leaning)
        return peaks


@dataclass(frozen=True, eq=False)
class Combinations:
    names: tuple[str, ...]
    states: tuple[LimitState, ...]
    factors: Floats
    """(combinations, cases). Modes are not here, but in `shaking`."""
    shaking: Shaking | None = None
    durations: tuple[Duration, ...] = ()
    """Of the shortest action in each combination. Left out, all are permanent."""

    def __post_init__(self) -> None:
        if not self.durations:
            object.__setattr__(self, "durations", (Duration.PERMANENT,) * len(self.names))

    def __len__(self) -> int:
        return len(self.names)

    def of(self, *states: LimitState) -> "Combinations":
        return self.take([row for row, state in enumerate(self.states) if state in states])

    def take(self, rows: Sequence[int] | Ints) -> "Combinations":
        rows = list(rows)
        shaking = self.shaking and replace(
            self.shaking, case_factors=self.shaking.case_factors[rows], motion_factors=self.shaking.motion_factors[rows]
        )
        names, kept = tuple(self.names[row] for row in rows), tuple(self.states[row] for row in rows)
        return Combinations(names, kept, self.factors[rows], shaking, tuple(self.durations[row] for row in rows))

    def amplified(self, factor: float | Floats) -> "Combinations":
        """With the earthquake multiplied, by one factor or a column of them: for brittle checks and capacity design."""
        if self.shaking is None:
            return self
        cases, motions = self.shaking.case_factors, self.shaking.motion_factors
        shaking = replace(self.shaking, case_factors=factor * cases, motion_factors=factor * motions)
        return replace(self, factors=self.factors + (factor - 1) * cases, shaking=shaking)

    def combine(self, values: Floats) -> Floats:
        """From (rows of the response, ..., components) to (combinations, ..., components), which are concurrent.

        Modes do not combine linearly: average, rotate and integrate the values of the rows first, and combine last.
        """
        factors, terms = self.linear(values)
        return (factors @ terms).reshape(len(self), *values.shape[1:])

    def linear(self, values: Floats) -> tuple[Floats, Floats]:
        """Factors, and the rows that they multiply: the cases in use, then the peak of each motion."""
        flat = values.reshape(len(values), values[0].size)
        used = np.flatnonzero(self.factors.any(axis=0))
        factors, terms = self.factors[:, used], flat[used]
        if self.shaking is not None and self.shaking.motion_factors.any():
            moving = self.shaking.motion_factors.any(axis=0)
            factors = np.hstack([factors, self.shaking.motion_factors[:, moving]])
            terms = np.vstack([terms, self.shaking.peaks(flat[self.factors.shape[1] :])[moving]])
        return factors, terms
