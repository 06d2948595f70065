"""What has no floor or roof above it."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.model.building import Kind
from analysis.model.choices import Role
from mesher.idealising.layout import Layout
from mesher.idealising.members import Piece
from mesher.prisms import top

OPEN_SHARE = 0.7
HIGHER = 0.505
"""What tops a deck by less is a layer of it."""


class Sky:
    def __init__(self, layout: Layout) -> None:
        decks = [piece.shape for piece in layout.pieces if piece.is_deck and piece.member.role is not Role.IGNORED]
        self._footprints = np.array([deck.footprint for deck in decks], dtype=object)
        self._tree = shapely.STRtree(self._footprints)
        self._tops = np.array([top(deck) for deck in decks])

    def is_open(self, footprint: BaseGeometry, level: float) -> bool:
        return (footprint & shapely.union_all(self._higher(footprint, level))).area <= (1 - OPEN_SHARE) * footprint.area

    def is_roof(self, piece: Piece) -> bool:
        footprint, level = piece.shape.footprint, top(piece.shape)
        if piece.member.element.kind is Kind.ROOF or not piece.shape.is_level:
            return self.is_open(footprint, level)
        return self.is_topmost(footprint, level)

    def is_topmost(self, footprint: BaseGeometry, level: float) -> bool:
        """A balcony or a terrace beside a higher storey is not: it is a floor, which has the heavier imposed load."""
        beside = shapely.area(self._higher(footprint, level)).sum()
        return self.is_open(footprint, level) and bool(beside < 0.25 * footprint.area)

    def _higher(self, footprint: BaseGeometry, level: float) -> np.ndarray:
        near = self._tree.query(footprint, predicate="dwithin", distance=1.0)
        return self._footprints[near[self._tops[near] > level + HIGHER]]
