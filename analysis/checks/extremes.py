"""Finding the worst of many combinations at many places without trying them all."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from analysis.model.arrays import Floats, Ints

_FEW = 40


def outermost(points: Floats) -> Ints:
    """The rows of (points, dimensions) on their convex hull: a convex function is greatest at one of them."""
    if len(points) <= _FEW:
        return np.arange(len(points))
    centred = points - points.mean(axis=0)
    centred = centred / np.maximum(np.abs(centred).max(axis=0), 1e-9)
    variances, axes = np.linalg.eigh(centred.T @ centred)
    flat = centred @ axes[:, variances > 1e-14 * max(variances[-1], 1e-30)]
    if flat.shape[1] < 2:
        return np.unique([flat.argmin(), flat.argmax()]) if flat.size else np.zeros(1, dtype=np.int64)
    try:
        return np.sort(ConvexHull(flat).vertices)
    except QhullError:
        return np.arange(len(points))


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
