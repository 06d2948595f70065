"""Where two shapes touch."""

from mesher.contacts.bar_to_bar import bar_to_bar
from mesher.contacts.bar_to_plate import bar_to_plate
from mesher.contacts.plate_to_plate import plate_to_plate
from mesher.contacts.touch import TOLERANCE, Touch
from mesher.prisms import BarShape, Shape

__all__ = ["TOLERANCE", "Touch", "touches"]


def touches(first: Shape, second: Shape, reach: float = TOLERANCE) -> list[Touch]:
    """Within the usual tolerance, shapes that meet only along an edge do not touch."""
    if isinstance(first, BarShape):
        return bar_to_bar(first, second, reach) if isinstance(second, BarShape) else bar_to_plate(first, second, reach)
    if isinstance(second, BarShape):
        return [touch.swapped() for touch in bar_to_plate(second, first, reach)]
    return plate_to_plate(first, second, reach)
