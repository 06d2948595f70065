"""Whether a floor or a beam is held often enough to stand."""

import numpy as np
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from analysis.model.arrays import Bools, Floats
from analysis.model.materials import Family
from mesher.contacts import Touch
from mesher.idealising.members import Piece
from mesher.planar import hull
from mesher.prisms import BarShape, bottom

_SPACING = 0.5
_PAIRS_WORTH_A_TREE = 50_000
_DECK_REACH = (20.0, 9.0)
_BAR_REACH = {Family.STEEL: (20.0, 12.0), Family.TIMBER: (15.0, 8.0)}
_OTHER_BAR_REACH = (15.0, 8.0)
"""In depths: the furthest from a support, and the furthest beyond the outermost ones."""


def holds(holder: Piece, held: Piece, touch: Touch) -> bool:
    if holder.is_upright:
        return bool(bottom(holder.shape) < touch.line[:, 2].min() - min(0.2, held.thickness))
    if not holder.is_beam:
        return False
    if held.is_deck:
        return touch.length > 0
    assert isinstance(holder.shape, BarShape)
    station = holder.shape.frame.to_local(touch.middle)[0]
    # A beam that ends at another, or lies on it, is the one that is carried.
    is_through = holder.shape.depth < station < holder.shape.length - holder.shape.depth
    is_under = held.shape.nearest(touch.line[:1])[0, 2] > holder.shape.nearest(touch.line[:1])[0, 2] + 0.02
    return touch.length == 0 and (is_under or (is_through and holder.thickness > 0.99 * held.thickness))


def points_along(touches: list[Touch]) -> Floats:
    """In plan."""
    return np.concatenate([np.zeros((0, 2)), *map(_points_on, touches)])


def _points_on(touch: Touch) -> Floats:
    ends, steps = touch.line[:, :2], 1 + int(touch.length / _SPACING)
    return ends if steps == 1 else ends[0] + np.arange(steps + 1)[:, None] * ((ends[1] - ends[0]) / steps)


class Span:
    """A floor, or a run of beams, and the points that hold it."""

    def __init__(self, pieces: list[Piece], held_at: Floats) -> None:
        samples = [piece.shape.skeleton(2 * _SPACING) for piece in pieces]
        self._places = np.concatenate(samples)
        self._points = self._places[:, :2]
        self._marks = shapely.points(self._points)
        self._reach = np.repeat([_reach(piece) for piece in pieces], [len(each) for each in samples], axis=0)
        self._held_at = held_at
        self._excess = self._excess_with(held_at)

    @property
    def is_held(self) -> bool:
        return not self._unheld.any()

    @property
    def _unheld(self) -> Bools:
        return self._excess > 0

    def is_helped_by(self, points: Floats) -> bool:
        """Whether these supports would come nearer to where it is not held."""
        if self.is_held:
            return False
        excess = self._excess_with(np.concatenate([self._held_at, points]))
        return bool(np.any(self._unheld & (excess < np.maximum(self._excess - 0.25, 0))))

    def worst_overhang(self) -> Floats | None:
        """The point that is furthest out, if it is twice as far as is usual."""
        beyond = shapely.distance(hull(self._held_at), self._marks)
        worst = np.argmax(beyond / self._reach[:, 1])
        return self._places[worst] if beyond[worst] > 2 * self._reach[worst, 1] else None

    def allow_any_span(self) -> None:
        """From now on only overhangs count."""
        self._reach[:, 0] = np.inf
        self._excess = self._excess_with(self._held_at)

    def add(self, points: Floats) -> None:
        self._held_at = np.concatenate([self._held_at, points])
        self._excess = self._excess_with(self._held_at)

    def _excess_with(self, held_at: Floats) -> Floats:
        if not len(held_at):
            return np.full(len(self._points), 1e6)
        is_small = len(held_at) * len(self._points) < _PAIRS_WORTH_A_TREE
        apart = cdist(self._points, held_at).min(axis=1) if is_small else KDTree(held_at).query(self._points)[0]
        beyond = shapely.distance(hull(held_at), self._marks)
        return np.maximum(apart - self._reach[:, 0], beyond - self._reach[:, 1])


def _reach(piece: Piece) -> Floats:
    if isinstance(piece.shape, BarShape):
        return np.multiply(_BAR_REACH.get(piece.family, _OTHER_BAR_REACH), piece.shape.sides[1])
    return np.multiply(_DECK_REACH, piece.thickness * (0.75 if piece.ribs or piece.family is Family.TIMBER else 1))
