"""The root of a function of one number."""

from collections.abc import Callable
from typing import Any


def root_between(function: Callable[[float], Any], low: float, high: float, tolerance: float = 2e-12) -> float:
    # Few checks need scipy.optimize, and it is slow to import.
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=tolerance))
