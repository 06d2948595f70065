"""Which pieces are near each other, and where they touch."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from analysis.model.choices import Role
from mesher.contacts import TOLERANCE, Touch, touches
from mesher.graphs import components
from mesher.idealising.members import Member, Piece
from mesher.likeness import arrangement
from mesher.prisms import Shape, neighbours, shared_volume

WIDEST_GAP = 0.305
"""The furthest that a piece is reached for when it is all that could carry another."""

Contact = tuple[Piece, Piece, Touch]


class Layout:
    """Contacts are found when first asked for: those between two loads never are."""

    def __init__(self, members: list[Member]) -> None:
        self.pieces = [piece for member in members if member.role is not Role.IGNORED for piece in member.pieces]
        self._rank = {piece: index for index, piece in enumerate(self.pieces)}
        self._near: dict[Piece, list[Piece]] = defaultdict(list)
        for first, second in neighbours([piece.shape for piece in self.pieces], WIDEST_GAP):
            self._near[self.pieces[first]].append(self.pieces[second])
            self._near[self.pieces[second]].append(self.pieces[first])
        self._touches: dict[tuple[Piece, Piece], list[Touch]] = {}
        self._like_touches: dict[Hashable, tuple[Shape, list[Touch]]] = {}
        self._like_overlaps: dict[Hashable, float] = {}
        self._volumes: dict[bytes, float] = {}

    def bearing(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece.bears]

    def near(self, piece: Piece) -> list[Piece]:
        return [other for other in self._near[piece] if other.member.role is not Role.IGNORED]

    def between(self, piece: Piece, other: Piece) -> list[Touch]:
        if (known := self._touches.get((piece, other))) is not None:
            return known
        first, second = (piece, other) if self._rank[piece] < self._rank[other] else (other, piece)
        self.join(first, second, self._within(first.shape, second.shape, TOLERANCE))
        return self._touches[piece, other]

    def core_volume(self, piece: Piece) -> float:
        if piece.shape.form not in self._volumes:
            self._volumes[piece.shape.form] = piece.shape.body.volume()
        return self._volumes[piece.shape.form]

    def overlap(self, piece: Piece, other: Piece, least: float = 1e-6) -> float:
        """As `shared_volume`."""
        key = arrangement(piece.shape, other.shape), least
        if key not in self._like_overlaps:
            self._like_overlaps[key] = shared_volume(piece.shape, other.shape, least)
        return self._like_overlaps[key]

    def touching(self, piece: Piece) -> Iterator[tuple[Piece, Touch]]:
        """With the pieces that bear."""
        return ((other, touch) for other in self._near[piece] if other.bears for touch in self.between(piece, other))

    def across_gap(self, piece: Piece, other: Piece) -> tuple[float, list[Touch]]:
        """The least of a few reaches at which two pieces meet, and where."""
        if self._within(piece.shape, other.shape, WIDEST_GAP):
            for reach in (0.055, 0.105, 0.205, WIDEST_GAP):
                if found := self._within(piece.shape, other.shape, reach):
                    return reach, found
        return np.inf, []

    def join(self, piece: Piece, other: Piece, found: list[Touch]) -> None:
        self._touches[piece, other] = found
        self._touches[other, piece] = [touch.swapped() for touch in found]

    def part(self, piece: Piece, other: Piece) -> None:
        self.join(piece, other, [])

    def contacts(self) -> list[Contact]:
        """Each contact between pieces that bear, once."""
        return [
            (piece, other, touch)
            for piece in self.bearing()
            for other in self._near[piece]
            if other.bears and self._rank[piece] < self._rank[other]
            for touch in self.between(piece, other)
        ]

    def groups(self, pieces: list[Piece]) -> list[list[Piece]]:
        """The pieces, in sets that hang together."""
        index = {piece: place for place, piece in enumerate(pieces)}
        links = [
            (place, index[other])
            for piece, place in index.items()
            for other in self._near[piece]
            if index.get(other, -1) > place and self.between(piece, other)
        ]
        groups = defaultdict(list)
        for piece, label in zip(pieces, components(len(pieces), np.array(links)), strict=True):
            groups[label].append(piece)
        return list(groups.values())

    def _within(self, first: Shape, second: Shape, reach: float) -> list[Touch]:
        key = arrangement(first, second), reach
        if key not in self._like_touches:
            self._like_touches[key] = first, touches(first, second, reach)
        original, found = self._like_touches[key]
        return [touch.moved(first.frame.origin - original.frame.origin) for touch in found]
