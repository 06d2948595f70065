"""Finds the earthquake at which a check first fails."""

from collections.abc import Callable

import numpy as np

from analysis.model.arrays import Floats

_STEPS = 24


def first_failure(utilisation: Callable[[Floats], Floats], greatest: float) -> float:
    """The last level that passes, from below. `utilisation` takes (levels,) and gives (levels, ...)."""
    low, high = 0.0, greatest
    for _ in range(4):
        levels = np.linspace(low, high, _STEPS + 1)
        fails = ~(utilisation(levels).reshape(len(levels), -1).max(axis=1) <= 1)
        if fails[0] or not fails.any():
            return low if fails[0] else high
        low, high = levels[np.argmax(fails) - 1], levels[np.argmax(fails)]
    return float(low)
