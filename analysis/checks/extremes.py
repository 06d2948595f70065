"""Finding the worst of many combinations at many places without trying them all."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from analysis.model.arrays import Floats, Ints

_FEW, _MANY = 40, 2000
_SAMPLING = 37
_CACHED = 2000
"""Points at a time: their products with every facet stay in the processor's cache."""


def outermost(points: Floats) -> Ints:
    """The rows of (points, dimensions) on their convex hull: a convex function is greatest at one of them."""
    if len(points) <= _FEW:
        return np.arange(len(points))
    centred = np.ascontiguousarray(points.T)
    centred = centred - centred.mean(axis=1, keepdims=True)
    centred /= np.maximum(np.abs(centred).max(axis=1, keepdims=True), 1e-9)
    variances, axes = np.linalg.eigh(centred @ centred.T)
    flat = centred.T @ axes[:, variances > 1e-14 * max(variances[-1], 1e-30)]
    if flat.shape[1] < 2:
        return np.unique([flat.argmin(), flat.argmax()]) if flat.size else np.zeros(1, dtype=np.int64)
    try:
        kept = _beyond_core(flat) if len(flat) > _MANY else np.arange(len(flat))
        return kept[np.unique(_hull(flat[kept]).simplices)]
    except QhullError:
        return np.arange(len(points))


def _hull(points: Floats) -> ConvexHull:
    # Q5 leaves out a last pass that only measures the round-off.
    return ConvexHull(points, qhull_options="Q5")


def _beyond_core(points: Floats) -> Ints:
    """Those that are not well inside the hull of a sample and of the extremes: most are, and products are cheap."""
    ends = np.concatenate([points.argmin(axis=0), points.argmax(axis=0), np.arange(0, len(points), _SAMPLING)])
    planes = _hull(points[ends]).equations.astype(np.float32)
    lifted = np.ones((planes.shape[1], len(points)), dtype=np.float32)
    lifted[:-1] = points.T
    heights = [(planes @ lifted[:, start : start + _CACHED]).max(axis=0) for start in range(0, len(points), _CACHED)]
    return np.flatnonzero(np.concatenate(heights) > -1e-5)


def refined(bounds: Floats, exact: Callable[[Ints], Floats], above: float = np.inf) -> tuple[int, Floats]:
    """The place with the greatest exact value, and values that are exact there and wherever they exceed `above`.

    `bounds` are never below the exact values. Places are tried from the highest bound down, until none can win.
    """
    values, order = bounds.copy(), np.argsort(-bounds, kind="stable")
    best, done, batch = order[0], 0, 4
    while done < len(order) and (not done or bounds[order[done]] > min(values[best] * (1 + 1e-6), above)):
        places = order[done : done + batch]
        values[places] = exact(places)
        tried = np.r_[best, places]
        best = tried[np.argmax(values[tried])]
        done, batch = done + batch, min(4 * batch, 1024)
    return int(best), np.minimum(values, values[best])
