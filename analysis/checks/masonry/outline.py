"""Cuts one storey of a wall into piers and spandrels. In an outline x runs along the wall and y is up."""

from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

_DUCT = 0.3
"""A hole no wider than this is not an opening."""
_RECESS = 0.35
"""Nor is a pocket for a beam or a floor, up to this deep."""
_LEAST_PIER = 0.1


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


class PierShape(NamedTuple):
    box: Box
    """As tall as the openings beside it, or as the storey if there are none."""
    tributary: float
    """Its width and half of theirs."""
    opening_height: float


class _Strip(NamedTuple):
    left: float
    right: float
    solids: list[tuple[float, float]]
    """From the bottom up, at its middle."""
    void: tuple[float, float] | None
    """The opening that it crosses; None within a pier."""


def split(outline: Polygon, is_held: Callable[[float, float], bool]) -> tuple[list[PierShape], list[Box]]:
    """The piers from left to right, and the spandrels that join them.

    `is_held` tells whether a floor or a roof rests at a point, which makes the low end of a stepped wall a pier.
    """
    outline = Polygon(outline.exterior, [ring for ring in outline.interiors if np.ptp(ring.xy[0]) > _DUCT])
    runs = [list(run) for _, run in groupby(_strips(outline, is_held), key=lambda strip: strip.void is None)]
    piers, spandrels = [], []
    for index, run in enumerate(runs):
        beside = runs[max(index - 1, 0) : index] + runs[index + 1 : index + 2]
        if run[0].void is None and run[-1].right - run[0].left >= _LEAST_PIER:
            piers.append(_pier(outline, run, beside))
        elif run[0].void and len(beside) == 2 and (spandrel := _spandrel(run)):
            spandrels.append(spandrel)
    return piers, spandrels


def _strips(outline: Polygon, is_held: Callable[[float, float], bool]) -> list[_Strip]:
    hull = outline.convex_hull
    strips = []
    for left, right in pairwise(np.unique(shapely.get_coordinates(outline)[:, 0].round(3)).tolist()):
        middle = (left + right) / 2
        solids, whole = _upright_cuts(outline, middle), _upright_cuts(hull, middle)
        if not solids or not whole:
            continue
        bottom, top = whole[0]
        edges = [bottom, *(edge for solid in solids for edge in solid), top]
        voids = list(zip(edges[::2], edges[1::2], strict=True))
        if is_held(middle, solids[-1][1]):
            voids.pop()
        is_through = len(solids) == 1 or solids[-1][0] > top - 2 * _RECESS or solids[0][1] < bottom + _RECESS
        low, high = max(voids, key=lambda void: void[1] - void[0])
        strips.append(_Strip(left, right, solids, None if is_through and high - low <= _RECESS else (low, high)))
    return strips


def _upright_cuts(shape: Polygon, x: float) -> list[tuple[float, float]]:
    _, bottom, _, top = shape.bounds
    pieces = shapely.get_parts(shape.intersection(shapely.LineString([(x, bottom - 1), (x, top + 1)])))
    return sorted((piece.bounds[1], piece.bounds[3]) for piece in pieces if piece.length > 0)


def _pier(outline: Polygon, run: list[_Strip], beside: list[list[_Strip]]) -> PierShape:
    left, right = run[0].left, run[-1].right
    own = outline.intersection(shapely.box(left, outline.bounds[1], right, outline.bounds[3]))
    bottom = float(np.average([strip.solids[0][0] for strip in run], weights=[s.right - s.left for s in run]))
    mean = own.area / (right - left)
    # Under a slope, only the low part of a pier has all its width.
    ends = [_upright_cuts(outline, x) for x in (left + 0.005, right - 0.005)]
    lowest = min([strip.solids[-1][1] for strip in run] + [cut[-1][1] for cut in ends if cut])
    top = max(lowest, bottom + mean / 3)
    voids = [strip.void for other in beside for strip in other if strip.void]
    if voids:
        sill, head = max(min(low for low, _ in voids), bottom), min(max(high for _, high in voids), top)
        if head - sill > (top - bottom) / 3:
            bottom, top = sill, head
    tributary = right - left + sum(other[-1].right - other[0].left for other in beside) / 2
    return PierShape(Box(left, bottom, right, top), tributary, max((high - low for low, high in voids), default=0.0))


def _spandrel(run: list[_Strip]) -> Box | None:
    """The masonry over an opening, if it runs all the way across."""
    if any(strip.void is None or strip.solids[-1][0] < strip.void[1] - 1e-6 for strip in run):
        return None
    bottom, top = max(strip.solids[-1][0] for strip in run), min(strip.solids[-1][1] for strip in run)
    return Box(run[0].left, bottom, run[-1].right, top) if top - bottom > _LEAST_PIER else None
