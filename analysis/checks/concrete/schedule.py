"""What bars weigh beyond their effective length, and the sizes that they come in."""

import math

from analysis.model.arrays import MM

DIAMETERS = tuple(size * MM for size in (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 30, 32))
LINK_DIAMETERS = tuple(size * MM for size in (8, 10, 12, 14))
STOCK_LENGTH = 12.0
LAP = 1.5
"""Anchorage lengths: α6 of EN 1992-1-1 8.7.3 with all the bars lapped at one section."""
HOOKS = 20
"""Diameters in the two hooks of a link (§7.4.6.2.1)."""
LEAST_GAP = 25 * MM
"""Between bars, for 20 mm aggregate: EN 1992-1-1 8.2."""


def with_laps(length: float, anchorage: float) -> float:
    lap = LAP * anchorage
    return length + lap * max(math.ceil((length - STOCK_LENGTH) / (STOCK_LENGTH - lap)), 0)


def rounded_down(length: float, step: float = 10 * MM) -> float:
    return round(math.floor(length / step + 1e-6) * step, 4)


def zone(*ends: float) -> tuple[float, ...]:
    """Rounded outwards to 50 mm."""
    half, step = len(ends) // 2, 50 * MM
    return (
        *(rounded_down(end, step) for end in ends[:half]),
        *(-rounded_down(-end, step) + 0.0 for end in ends[half:]),
    )
