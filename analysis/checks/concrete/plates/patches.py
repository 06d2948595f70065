"""Rectangles of local bars that cover the places which need them, with little waste."""

import numpy as np

from analysis.model.arrays import Floats, Ints

_LEAST_GAIN = 0.9
_SPARSE = 0.5
_DEEPEST = 12


def patches(boxes: Floats, needs: Floats, overhang: Floats, trouble: float) -> list[tuple[Floats, float]]:
    """From (places, 4) boxes and the steel that each needs, to boxes with the steel of their neediest place.

    Bars run beyond a box by `overhang` along x and y. One more rectangle is worth `trouble`, as a volume of steel.
    """

    def cost(low: Floats, high: Floats, need: Floats) -> Floats:
        return need * (high - low + overhang).prod(axis=-1) + trouble

    def running(order: Ints) -> Floats:
        low, high = np.minimum.accumulate(boxes[order, :2]), np.maximum.accumulate(boxes[order, 2:])
        return cost(low, high, np.maximum.accumulate(needs[order]))

    def split(index: Ints, depth: int) -> tuple[float, list[tuple[Floats, float]]]:
        low, high, need = boxes[index, :2].min(axis=0), boxes[index, 2:].max(axis=0), needs[index].max()
        whole = float(cost(low, high, need)), [(np.r_[low, high], float(need))]
        if len(index) < 2 or depth > _DEEPEST or whole[0] < 3 * trouble:
            return whole
        orders = [index[np.argsort(middles[index, axis], kind="stable")] for axis in (0, 1)]
        costs = np.array([running(order)[:-1] + running(order[::-1])[-2::-1] for order in orders])
        axis, cut = np.unravel_index(costs.argmin(), costs.shape)
        if costs[axis, cut] > _LEAST_GAIN * whole[0]:
            # No one cut helps a ring or a lattice, but halving it leads to cuts that do.
            cells = np.unique((middles[index] / size).round() @ [1, 1e6], return_inverse=True)[1]
            useful = np.zeros(cells.max() + 1)
            np.maximum.at(useful, cells, needs[index])
            if useful.sum() * size**2 > _SPARSE * need * (high - low).prod() and costs[axis, cut] >= whole[0]:
                return whole
            axis, cut = (
                (axis, cut) if costs[axis, cut] < 0.97 * whole[0] else (np.argmax(high - low), len(index) // 2 - 1)
            )
        first, second = split(orders[axis][: cut + 1], depth + 1), split(orders[axis][cut + 1 :], depth + 1)
        return min(whole, (first[0] + second[0], first[1] + second[1]), key=lambda option: option[0])

    middles, size = (boxes[:, :2] + boxes[:, 2:]) / 2, 1.0
    return split(np.arange(len(needs)), 0)[1] if len(needs) else []
