"""What a review of a plate asks the design for, apart from its strips."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from analysis.model.verdicts import BarGroup

Box = tuple[float, float, float, float]


@dataclass(eq=False)
class Needs:
    areas: dict[tuple[Hashable, int, int], tuple[Box, float]] = field(default_factory=dict)
    """By who asks, the axis of the bars and their face: where, and the area per width."""
    groups: dict[Hashable, BarGroup] = field(default_factory=dict)
    """Studs, hoops and diagonals, by who asks."""

    def ask(self, who: Hashable, axis: int, face: int, box: Box, area: float) -> None:
        """A need never shrinks, so that the design cannot go round in circles."""
        key = who, axis, face
        old, least = self.areas.get(key, (box, area))
        self.areas[key] = (
            (min(old[0], box[0]), min(old[1], box[1]), max(old[2], box[2]), max(old[3], box[3])),
            max(area, least),
        )


def box_of(axis: int, along: tuple[float, float], across: tuple[float, float]) -> Box:
    x, y = (across, along) if axis else (along, across)
    return float(x[0]), float(y[0]), float(x[1]), float(y[1])
