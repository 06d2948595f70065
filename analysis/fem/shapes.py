"""The reference triangle and quadrilateral, sampled at their integration points.

Edge k runs from corner k to the next. Gradients are (points, 2, functions), along ξ and η.
"""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Shape:
    weights: Floats
    values: Floats
    """(points, corners): the corner functions."""
    gradients: Floats
    bubble_gradients: Floats
    """Of the quadratic functions that are 1 in the middle of one edge and 0 on the others."""
    edge_fields: Floats
    """(points, 2, edges): covariant vector fields whose line integral is 1 along one edge and 0 along the others."""
    incompatible_gradients: Floats
    """Of the membrane's internal modes."""

    @property
    def to_corners(self) -> Floats:
        """(corners, points): extrapolates from the integration points."""
        return np.asarray(np.linalg.inv(self.values), dtype=float)


def _by_point(along_xi: list[Floats], along_eta: list[Floats]) -> Floats:
    return np.array([along_xi, along_eta]).transpose(2, 0, 1)


def _quadrilateral() -> Shape:
    xi, eta = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / np.sqrt(3)
    left, right, low, high, zero = (1 - xi) / 2, (1 + xi) / 2, (1 - eta) / 2, (1 + eta) / 2, np.zeros(4)
    return Shape(
        weights=np.ones(4),
        values=np.array([left * low, right * low, right * high, left * high]).T,
        gradients=_by_point([-low, low, high, -high], [-left, -right, right, left]) / 2,
        bubble_gradients=2
        * _by_point(
            [-xi * low, low * high, -xi * high, -low * high], [-left * right, -eta * right, left * right, -eta * left]
        ),
        edge_fields=_by_point([low, zero, -high, zero], [zero, right, zero, -left]) / 2,
        incompatible_gradients=_by_point([xi, zero], [zero, eta]),
    )


def _triangle() -> Shape:
    values = np.full((3, 3), 1 / 6) + np.eye(3) / 2
    gradients = np.tile([[-1.0, 1, 0], [-1, 0, 1]], (3, 1, 1))
    forwards = values[:, None] * np.roll(gradients, -1, axis=2)
    backwards = np.roll(values, -1, axis=1)[:, None] * gradients
    return Shape(
        weights=np.full(3, 1 / 6),
        values=values,
        gradients=gradients,
        bubble_gradients=4 * (forwards + backwards),
        edge_fields=forwards - backwards,
        incompatible_gradients=np.zeros((3, 2, 0)),
    )


SHAPES = {3: _triangle(), 4: _quadrilateral()}
