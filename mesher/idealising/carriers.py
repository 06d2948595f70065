"""Which part each point of a load comes down on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from analysis.model.arrays import Bools, Floats, Ints
from mesher.idealising.levels import NEAR_GROUND
from mesher.idealising.members import Piece

NEAR = 0.45
"""From a load to the face of a part, through any finishes."""
_SKELETON = 0.2

LoadUse = Literal["wall", "finish", "stair", "roof", "floor", "other"]


@dataclass(frozen=True, eq=False)
class Landing:
    points: Floats
    gaps: Floats
    """From each point to the face of its part."""
    parts: Ints
    on_ground: Bools


class _Nearest:
    def __init__(self, pieces: list[Piece], skeletons: list[Floats], chosen: list[int]) -> None:
        self._points = np.concatenate([np.full((1, 3), 1e9), *(skeletons[index] for index in chosen)])
        self._owner = np.repeat([0, *chosen], [1, *(len(skeletons[index]) for index in chosen)])
        self._half_depth = np.array([piece.shape.depth / 2 for piece in pieces])
        self._deepest = float(self._half_depth[chosen].max(initial=0))
        self._tree = KDTree(self._points, balanced_tree=False)

    def query(self, points: Floats, reach: float = np.inf) -> tuple[Floats, Ints, Floats]:
        """About the distance to the nearest part's face, that part, and the level of its middle there.

        A distance beyond `reach` may be given as infinite, which is far quicker to find.
        """
        distances, nearest = self._tree.query(points, distance_upper_bound=reach + self._deepest)
        nearest %= len(self._points)
        return distances - self._half_depth[self._owner[nearest]], self._owner[nearest], self._points[nearest, 2]


class Carriers:
    def __init__(self, pieces: list[Piece], ground_level: float) -> None:
        """The pieces are those of the structure, in the order of its parts."""
        self.pieces = pieces
        self._ground_level = ground_level

    @cached_property
    def _skeletons(self) -> list[Floats]:
        return [piece.shape.skeleton(_SKELETON) for piece in self.pieces]

    @cached_property
    def _any(self) -> _Nearest:
        return self._among(lambda _: True)

    @cached_property
    def _level(self) -> _Nearest:
        return self._among(lambda piece: not piece.is_upright)

    @cached_property
    def _floors(self) -> _Nearest:
        return self._among(lambda piece: piece.is_deck)

    def _among(self, wanted: Callable[[Piece], bool]) -> _Nearest:
        return _Nearest(self.pieces, self._skeletons, [row for row, piece in enumerate(self.pieces) if wanted(piece)])

    def are_on_floors(self, points: Floats) -> Bools:
        return self._floors.query(points, NEAR)[0] < NEAR

    def land(self, points: Floats, use: LoadUse, lowest: float) -> Landing:
        is_grounded = lowest < self._ground_level + NEAR_GROUND
        if use == "wall":
            points = self._feet(points, lowest, is_grounded)
        gaps, parts, _ = self._any.query(points)
        if use != "other":
            level_gaps, level_parts, _ = self._level.query(points)
            is_level = level_gaps < np.maximum(gaps, 0) + (0.15 if use == "wall" else 0.3)
            gaps, parts = np.where(is_level, level_gaps, gaps), np.where(is_level, level_parts, parts)
        heights = np.maximum(points[:, 2] - self._ground_level, 0)
        on_ground = (gaps > NEAR) & ((heights < gaps + NEAR_GROUND) | (gaps.min() > NEAR)) & is_grounded
        return Landing(points, gaps, parts, on_ground)

    def _feet(self, points: Floats, lowest: float, is_grounded: bool) -> Floats:
        """Each point of a wall, moved down to the first floor or beam that it passes, or else to its foot."""
        feet = points.copy()
        gaps, _, levels = self._level.query(points, NEAR)
        falling = np.arange(len(points))
        for level in np.unique(levels[(gaps < NEAR) & (levels > lowest + NEAR)].round(1))[::-1]:
            above = falling[points[falling, 2] > level + NEAR / 2]
            stops = np.column_stack([points[above, :2], np.full(len(above), level)])
            is_caught = self._level.query(stops, NEAR)[0] < NEAR / 2 + _SKELETON / 2
            feet[above[is_caught]] = stops[is_caught]
            falling = np.setdiff1d(falling, above[is_caught], assume_unique=True)
        stops = np.column_stack([points[falling, :2], np.full(len(falling), lowest)])
        # With nothing under it, it hangs from what is beside it.
        stands = (self._any.query(stops, NEAR)[0] < NEAR) | is_grounded
        feet[falling[stands]] = stops[stands]
        return feet
