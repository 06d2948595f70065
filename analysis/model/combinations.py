"""Load combinations, as the checks see them."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analysis.model.arrays import Floats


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


@dataclass(frozen=True, eq=False)
class Combinations:
    names: tuple[str, ...]
    states: tuple[LimitState, ...]
    factors: Floats
    """(combinations, cases)."""

    def __len__(self) -> int:
        return len(self.names)

    def of(self, *states: LimitState) -> "Combinations":
        rows = [row for row, state in enumerate(self.states) if state in states]
        return Combinations(
            tuple(self.names[row] for row in rows), tuple(self.states[row] for row in rows), self.factors[rows]
        )

    def combine(self, values: Floats) -> Floats:
        """From (cases, ..., components) to (combinations, ..., components), the components being concurrent.

        Modes do not combine linearly: average and integrate the values of the cases first, and combine last.
        """
        return np.tensordot(self.factors, values, axes=1)
