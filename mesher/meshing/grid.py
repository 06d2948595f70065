"""Rectangles for a plate whose edges all run along its axes, and the same division for a bar."""

from itertools import accumulate

import numpy as np
import shapely
from shapely import Polygon

from analysis.model.arrays import Floats, Ints
from mesher.planar import divisions, lengths, segments

SQUARE = 0.004
"""An edge whose ends differ by less than this across an axis runs along it."""
CORNER_SNAP = 0.0251
JOINT_SNAP = 0.0551
MAX_CROWDING = 2.5
"""How many times the cells of an even grid the lines through all corners and joints may give."""


def grid_mesh(outline: Polygon, lines: Floats, points: Floats, size: float) -> tuple[Floats, Ints] | None:
    """Nodes and quadrilaterals, with grid lines through the joints; None where a grid does not suit."""
    edges = segments(outline.boundary)
    if np.abs(edges[:, 1] - edges[:, 0]).min(axis=1).max() > SQUARE:
        return None

    lines = lines[np.argsort(-lengths(lines).round(3), kind="stable")]
    ticks = []
    for axis in (0, 1):
        along = lines[np.abs(lines[:, 1, axis] - lines[:, 0, axis]) < 5 * SQUARE]
        keys = _snapped(edges[:, 0, axis])
        keys = with_keys(keys, along[:, :, axis].mean(axis=1), min(JOINT_SNAP, size / 3))
        keys = with_keys(keys, np.sort(points[:, axis]), 0.401 * size)
        ticks.append(divided(with_keys(keys, np.sort(lines[:, :, axis].ravel()), 0.601 * size), size))
    x, y = ticks
    inside = shapely.contains_xy(outline, *np.meshgrid((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2, indexing="ij"))
    if not 0 < inside.sum() <= max(MAX_CROWDING * outline.area / size**2, 150):
        return None
    column, row = np.nonzero(inside)
    used, cells = np.unique((column * len(y) + row)[:, None] + [0, len(y), len(y) + 1, 1], return_inverse=True)
    return np.column_stack([x[used // len(y)], y[used % len(y)]]), cells.reshape(-1, 4)


def with_keys(keys: Floats, wanted: Floats, clearance: float) -> Floats:
    """Adds, in their order, the positions that are between the keys and clear of those already there."""
    kept = keys.tolist()
    for position in dict.fromkeys(wanted[(wanted > keys[0]) & (wanted < keys[-1])].round(5).tolist()):
        if all(abs(position - key) > clearance for key in kept):
            kept.append(position)
    return np.sort(kept)


def divided(keys: Floats, size: float) -> Floats:
    ends = [0, *accumulate(divisions(keys[1:] - keys[:-1], size).tolist())]
    return keys if ends[-1] < len(keys) else np.interp(np.arange(ends[-1] + 1), ends, keys)


def _snapped(values: Floats) -> Floats:
    return with_keys(np.array([values.min(), values.max()]), np.sort(values), CORNER_SNAP)
