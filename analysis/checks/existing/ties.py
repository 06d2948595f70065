"""A steel tie with a square anchor plate."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from analysis.checks.masonry.properties import Strengths
from analysis.model.repairs import Repair

DIAMETERS = (0.016, 0.018, 0.020, 0.022, 0.024, 0.027, 0.030, 0.033, 0.036)
_PLATES = (0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6)
_PLATE_STEP = 0.005
_STEEL_FACTOR = 1.15


class Limits(NamedTuple):
    """The force at which each part fails."""

    bar: float
    plate: float
    punching: float
    contact: float


@dataclass(frozen=True)
class Tie:
    diameter: float
    plate: float
    plate_thickness: float
    yield_strength: float

    def limits(self, wall: float, strengths: Strengths) -> Limits:
        """The plate is a cantilever on each side of the bar, and its pressure spreads to a perimeter t/2 out."""
        steel = self.yield_strength / _STEEL_FACTOR
        return Limits(
            bar=steel * math.pi * self.diameter**2 / 4,
            plate=steel * 4 / 3 * self.plate_thickness**2,
            punching=4 * (self.plate + wall) * wall * strengths.diagonal,
            contact=self.plate**2 * strengths.compression * min(2.0, (self.plate + wall) / self.plate),
        )


def anchored(repair: Repair, diameter: float, wall: float, strengths: Strengths) -> Tie:
    """Where the job leaves it open, with the smallest plate that develops the bar, or else the largest."""
    for side in (repair.plate,) if repair.plate else _PLATES:
        limits = Tie(diameter, side, 1.0, repair.yield_strength).limits(wall, strengths)
        if min(limits) == limits.bar:
            break
    needed = math.sqrt(min(limits) / limits.plate)
    thickness = repair.plate_thickness or _PLATE_STEP * math.ceil(needed / _PLATE_STEP)
    return Tie(diameter, side, thickness, repair.yield_strength)


def count(repair: Repair, length: float) -> int:
    """At one floor of a wall: one at each end, and the rest no further apart than the spacing."""
    return math.ceil(length / repair.spacing - 1e-6) + 1
