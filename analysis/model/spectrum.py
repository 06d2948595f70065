"""A response spectrum of NTC 2018 §3.2.3. Accelerations are in g."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import GRAVITY, Floats

_LEAST_DESIGN = 0.2
_VERTICAL_CORNERS = 0.05, 0.15, 1.0
"""Tab. 3.2.VI."""


@dataclass(frozen=True)
class Spectrum:
    return_period: float
    ag: float
    F0: float
    Tc_star: float
    Ss: float
    St: float
    TB: float
    TC: float
    TD: float
    Fv: float | None = None
    """Of the vertical component, which has it in place of F0."""

    @property
    def S(self) -> float:
        return self.Ss * self.St

    @property
    def pga(self) -> float:
        """At the surface."""
        return self.ag * self.S

    def elastic(self, periods: ArrayLike, damping: float = 5.0) -> Floats:
        """Se by [3.2.2] or [3.2.8], with the damping in %."""
        return self._ordinates(periods, max(np.sqrt(10 / (5 + damping)), 0.55))

    def design(self, periods: ArrayLike, behaviour_factor: float) -> Floats:
        """Sd (§3.2.3.5): η is 1/q, and the ordinate is never under 0.2·ag."""
        return np.maximum(self._ordinates(periods, 1 / behaviour_factor), _LEAST_DESIGN * self.ag)

    def displacement(self, periods: ArrayLike, damping: float = 5.0) -> Floats:
        """SDe in m, [3.2.10]."""
        return GRAVITY * self.elastic(periods, damping) * (np.asarray(periods) / (2 * np.pi)) ** 2

    def vertical(self) -> "Spectrum":
        """§3.2.3.2.2."""
        TB, TC, TD = _VERTICAL_CORNERS
        return replace(self, Ss=1.0, TB=TB, TC=TC, TD=TD, Fv=1.35 * self.F0 * self.ag**0.5)

    def _ordinates(self, periods: ArrayLike, eta: float) -> Floats:
        T = np.asarray(periods, dtype=float)
        rising = np.minimum(T / self.TB, 1)
        falling = self.TC / np.maximum(T, self.TC) * self.TD / np.maximum(T, self.TD)
        return self.pga * eta * (self.Fv or self.F0) * (rising + (1 - rising) / (eta * self.F0)) * falling
