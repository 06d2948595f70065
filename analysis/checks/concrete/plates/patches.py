"""Rectangles of local bars that cover the places which need them, with little waste and no overlap."""

import numpy as np

from analysis.model.arrays import Floats, Ints

CELL = 0.1
_CLEAR_GAIN = 0.97
_SPARSE = 0.55

Patch = tuple[tuple[float, ...], int]


def patches(boxes: Floats, rungs: Ints, ladder: Floats, overhang: Floats, trouble: float) -> list[Patch]:
    """From (places, 4) boxes that each need a rung of a ladder of steel areas, to boxes with their highest rung.

    Bars run beyond a box by `overhang` along x and y. One more rectangle is worth `trouble`, as a volume of steel.
    """
    cells = np.hstack([np.floor(boxes[:, :2] / CELL + 1e-6), np.ceil(boxes[:, 2:] / CELL - 1e-6)]).astype(np.int64)
    ticks = [np.unique(cells[:, axis::2]) for axis in (0, 1)]
    areas = np.r_[0.0, ladder]
    levels = _painted(np.column_stack([np.searchsorted(ticks[end % 2], cells[:, end]) for end in range(4)]), rungs + 1)
    edges: list[Floats] = [np.multiply(each, CELL) for each in ticks]

    def split(low: list[int], high: list[int]) -> tuple[float, list[Patch]]:
        block = levels[low[0] : high[0], low[1] : high[1]]
        tops = [block.max(axis=1), block.max(axis=0)]
        used = [np.flatnonzero(each) for each in tops]
        block = block[used[0][0] : used[0][-1] + 1, used[1][0] : used[1][-1] + 1]
        tops = [top[own[0] : own[-1] + 1] for top, own in zip(tops, used, strict=True)]
        low = [start + int(own[0]) for start, own in zip(low, used, strict=True)]
        high = [start + size for start, size in zip(low, block.shape, strict=True)]
        x, y = (each[start : stop + 1] for each, start, stop in zip(edges, low, high, strict=True))
        level = int(tops[0].max())
        volume = areas[level] * (x[-1] - x[0] + overhang[0]) * (y[-1] - y[0] + overhang[1])
        whole = volume + trouble, [(tuple(round(float(end), 3) for end in (x[0], y[0], x[-1], y[-1])), level - 1)]
        if volume < 2 * trouble or block.min() == level:
            return whole
        costs = [
            _costs(block > 0, areas[tops[0]], x, y, overhang),
            _costs(block.T > 0, areas[tops[1]], y, x, overhang[::-1]),
        ]
        axis = int(costs[1].min(initial=np.inf) < costs[0].min(initial=np.inf))
        cut = int(costs[axis].argmin()) + 1
        if costs[axis].min() + trouble > _CLEAR_GAIN * volume:
            # No one cut helps a ring or a lattice, but halving it leads to cuts that do.
            if (
                np.diff(x) @ areas[block] @ np.diff(y)
                > _SPARSE * areas[level] * (x[-1] - x[0]) * (y[-1] - y[0]) - 3 * trouble
            ):
                return whole
            axis = int(block.shape[1] > block.shape[0])
            cut = block.shape[axis] // 2
        middle_high, middle_low = list(high), list(low)
        middle_high[axis] = middle_low[axis] = low[axis] + cut
        first, second = split(low, middle_high), split(middle_low, high)
        return min(whole, (first[0] + second[0], first[1] + second[1]), key=lambda option: option[0])

    return split([0, 0], list(levels.shape))[1] if levels.any() else []


def _painted(boxes: Ints, levels: Ints) -> Ints:
    """The highest level in each cell, from boxes of cell numbers."""
    x0, y0, x1, y1 = boxes.T
    shape = x1.max() + 1, y1.max() + 1
    painted = np.zeros(shape, dtype=np.int8)
    for level in np.unique(levels):
        own, corners = levels == level, np.zeros(shape, dtype=np.int32)
        for x, y, sign in ((x0, y0, 1), (x1, y1, 1), (x0, y1, -1), (x1, y0, -1)):
            np.add.at(corners, (x[own], y[own]), sign)
        painted[corners.cumsum(axis=0).cumsum(axis=1) > 0] = level
    return painted[:-1, :-1]


def _costs(is_needed: np.ndarray, areas: Floats, x: Floats, y: Floats, overhang: Floats) -> Floats:
    """The steel in the two rectangles that each cut across the first axis leaves."""
    is_used = areas > 0
    low = np.where(is_used, y[is_needed.argmax(axis=1)], np.inf)
    high = np.where(is_used, y[::-1][is_needed[:, ::-1].argmax(axis=1)], -np.inf)
    sides = []
    for step, lengths in ((1, x[1:] - x[0]), (-1, x[-1] - x[:-1])):
        need, length, top = np.maximum.accumulate(np.array([areas, lengths * is_used, high])[:, ::step], axis=1)
        width = top - np.minimum.accumulate(low[::step])
        sides.append((need * (length + overhang[0]) * (width + overhang[1]))[::step])
    return sides[0][:-1] + sides[1][1:]
