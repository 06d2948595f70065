"""Where the camera of a topic stands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats, Point
from analysis.model.building import Building

FIELD_OF_VIEW = 60.0
_SMALLEST_RADIUS = 1.5


@dataclass(frozen=True)
class View:
    eye: Point
    """In metres and in the model's coordinates."""
    direction: Point
    up: Point


class Views:
    def __init__(self, building: Building) -> None:
        self._origin = np.array(building.origin)
        self._boxes = {e.guid: _box(e.solid.vertices) for e in building.elements if e.solid}
        self._whole = _box(np.vstack(list(self._boxes.values()))) if self._boxes else np.zeros((2, 3))

    def of(self, guids: Sequence[str], positions: Sequence[Point]) -> View:
        """From above and from the nearest corner of the building, far enough to see all the elements."""
        points = [self._boxes[guid] for guid in guids if guid in self._boxes]
        points += [np.array(positions)] if positions else []
        low, high = _box(np.vstack(points)) if points else self._whole
        centre = (low + high) / 2
        outwards = centre - self._whole.mean(axis=0)
        direction = _unit(np.array([-0.8 if outwards[0] >= 0 else 0.8, -1.0 if outwards[1] > 0 else 1.0, -0.7]))
        radius = max(float(np.linalg.norm(high - low)) / 2, _SMALLEST_RADIUS)
        eye = self._origin + centre - direction * 1.1 * radius / math.sin(math.radians(FIELD_OF_VIEW / 2))
        up = _unit(np.cross(np.cross(direction, [0.0, 0.0, 1.0]), direction))
        return View(_point(eye), _point(direction), _point(up))


def _box(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)


def _point(vector: Floats) -> Point:
    x, y, z = vector.tolist()
    return x, y, z
