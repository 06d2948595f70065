"""A contact between two shapes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from shapely import Polygon

from analysis.model.arrays import Floats
from mesher.planar import Interval

TOLERANCE = 0.0305
"""Solids this close are in contact."""
GRAZE = 0.008
"""An overlap below this is none: faces that bear on each other overlap by more in two directions."""
SHORTEST = 0.045

Seat: TypeAlias = Polygon | Interval


@dataclass(frozen=True, eq=False)
class Touch:
    """The line and the seats are those of `Joint`."""

    line: Floats
    seats: tuple[Seat, Seat]

    @classmethod
    def at(cls, point: Floats, seats: tuple[Seat, Seat]) -> "Touch":
        return cls(np.array([point, point]), seats)

    @cached_property
    def length(self) -> float:
        step = self.line[1] - self.line[0]
        return math.sqrt(step @ step)

    @property
    def middle(self) -> Floats:
        return (self.line[0] + self.line[1]) / 2

    def moved(self, shift: Floats) -> "Touch":
        return Touch(self.line + shift, self.seats)

    def swapped(self) -> "Touch":
        return Touch(self.line, (self.seats[1], self.seats[0]))
