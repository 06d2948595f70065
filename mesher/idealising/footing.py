"""What stands or lies on the ground, and how it is held there."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.building import Kind
from analysis.model.choices import Ground
from analysis.model.materials import Family
from analysis.model.structure import Use
from mesher.idealising.holding import holds
from mesher.idealising.layout import Layout
from mesher.idealising.levels import NEAR_GROUND, Terrain
from mesher.idealising.members import Piece
from mesher.planar import grown, lengths, polygons, segments
from mesher.prisms import BarShape, PlateShape, bottom, top

THINNEST_RAFT = 0.295
SMALLEST_PORCH = 4.0
HEADROOM = 1.9
"""Walls that go this far below a floor enclose a room, not soil."""


@dataclass(frozen=True, eq=False)
class Footing:
    piece: Piece
    kind: Literal["fixed", "pinned", "winkler"]
    use: Use | None = None
    line: Floats | None = None
    region: BaseGeometry | None = None
    """In plan."""


def find_footings(layout: Layout, terrains: dict[Piece, Terrain], ground: Ground) -> list[Footing]:
    return [
        footing
        for terrain in dict.fromkeys(terrains.values())
        for footing in _Site(layout, [p for p in layout.bearing() if terrains[p] == terrain], terrain, ground).find()
    ]


class _Site:
    """The pieces on one terrain."""

    def __init__(self, layout: Layout, pieces: list[Piece], terrain: Terrain, ground: Ground) -> None:
        self._layout, self._pieces, self._terrain, self._ground = layout, pieces, terrain, ground
        self._low = [piece for piece in pieces if bottom(piece.shape) < terrain.surface + NEAR_GROUND]
        self._footprints = np.array([piece.shape.footprint for piece in self._low], dtype=object)
        self._bottoms = np.array([bottom(piece.shape) for piece in self._low])
        self._tops = np.array([top(piece.shape) for piece in self._low])
        self._piles = {piece for piece in self._low if self._is_pile(piece)}
        self._is_room_wall = np.array(
            [piece.is_upright and piece not in self._piles for piece in self._low], dtype=bool
        )
        self._is_deck = np.array([piece.is_deck for piece in self._low], dtype=bool)
        self._hollows: dict[float, BaseGeometry] = {}

    def find(self) -> list[Footing]:
        free = [piece for piece in self._low if piece.member.choices.support is None]
        lying = [footing for piece in free if not piece.is_upright and (footing := self._lying(piece))]
        uses = {footing.piece: footing.use for footing in lying}
        standing = [piece for piece in free if piece.is_upright]
        founded = {piece for piece in standing if self._is_founded(piece, uses)}
        feet = [(piece, line) for piece in standing if piece not in founded for line in self._bare_foot(piece, uses)]
        # A few walls that are fixed beside foundations that settle would draw all the load.
        is_soft = self._ground.support == "winkler" or (
            self._ground.support is None and len(founded) > len({piece for piece, _ in feet})
        )
        footings = [
            Footing(piece, "winkler" if is_soft and piece.is_wall else "fixed", self._pile_use(piece), line)
            for piece, line in feet
        ]
        chosen = [piece for piece in self._pieces if piece.member.choices.support]
        return [*lying, *footings, *(footing for piece in chosen for footing in self._as_chosen(piece))]

    def _is_cap(self, piece: Piece) -> bool:
        return not piece.is_upright and any(other in self._piles for other, _ in self._layout.touching(piece))

    def _pile_use(self, piece: Piece) -> Use | None:
        return Use.PILE if piece in self._piles else None

    def _as_chosen(self, piece: Piece) -> list[Footing]:
        kind = piece.member.choices.support
        if kind is None or kind == "none":
            return []
        if piece.is_upright:
            return [Footing(piece, kind, self._pile_use(piece), line) for line in foot_lines(piece)]
        if isinstance(piece.shape, BarShape) and kind != "winkler":
            return [Footing(piece, kind, None, np.array([end, end])) for end in piece.shape.ends]
        return [Footing(piece, kind, Use.FOUNDATION)]

    def _is_pile(self, piece: Piece) -> bool:
        shape = piece.shape
        if not isinstance(shape, BarShape) or abs(shape.axis[2]) < 0.9:
            return False
        if piece.member.element.kind is Kind.PILE or piece.member.hinted("pile"):
            return True
        is_buried = top(shape) < self._terrain.surface + NEAR_GROUND and shape.length > max(4, 8 * shape.depth)
        heights = [touch.line[:, 2].min() for _, touch in self._layout.touching(piece)]
        return is_buried and all(height > top(shape) - 1.5 for height in heights)

    def _lying(self, piece: Piece) -> Footing | None:
        shape, member, level = piece.shape, piece.member, bottom(piece.shape)
        is_lowest = level < self._terrain.lowest + 0.105
        is_heavy = piece.family in (Family.CONCRETE, Family.MASONRY) and not piece.ribs
        is_ramp = top(shape) - shape.depth > self._terrain.surface + NEAR_GROUND
        is_footing = member.element.kind is Kind.FOOTING or member.hinted("footing")
        is_held_up = bool(self._piles) and (self._is_cap(piece) or not (is_footing or piece.is_cast))
        is_on_props = not piece.is_deck or any(holds(o, piece, touch) for o, touch in self._layout.touching(piece))
        if is_ramp or is_held_up or (is_on_props and not (is_heavy or is_lowest)):
            return None
        region = shape.footprint - self._beneath(piece, with_uprights=piece.is_beam)
        region = shapely.union_all(polygons(grown(grown(region, -0.03), 0.03)))
        if region.area < 0.3 * shape.footprint.area:
            # A porch may lie on the ground beside a basement; a floor's rim does not.
            region = shapely.union_all(polygons(grown(grown(region, -0.5), 0.5), SMALLEST_PORCH))
        if region.is_empty:
            return None
        is_foundation = is_footing or piece.is_beam or (self._is_raft(piece) and region.area > shape.footprint.area / 2)
        kind: Literal["fixed", "winkler"] = "fixed" if self._ground.support == "fixed" and is_foundation else "winkler"
        is_whole = region.area > 0.98 * shape.footprint.area or piece.is_beam
        is_spanning = region.area < 0.9 * shape.footprint.area and not is_foundation
        use = Use.FOUNDATION if is_foundation else Use.FLOOR if is_spanning else Use.GROUND_SLAB
        return Footing(piece, kind, use, None, None if is_whole else region)

    def _is_raft(self, piece: Piece) -> bool:
        is_thick = piece.thickness > THINNEST_RAFT and piece.is_cast and not piece.ribs
        carried = (other for other, _ in self._layout.touching(piece) if bottom(other.shape) > bottom(piece.shape))
        is_pad = piece.shape.footprint.area < SMALLEST_PORCH and any(
            other.is_column or other.is_beam for other in carried
        )
        return is_thick or is_pad or self._ground.support == "winkler"

    def _beneath(self, piece: Piece, with_uprights: bool) -> BaseGeometry:
        """In plan, where there is a room or some structure under a piece's lowest level."""
        level = round(bottom(piece.shape), 2)
        if level not in self._hollows:
            floors = self._footprints[self._is_deck & (self._tops < level - NEAR_GROUND)]
            walls = self._footprints[self._is_room_wall & (self._bottoms < level - HEADROOM) & (self._tops > level - 1)]
            rooms = [shapely.Polygon(part.exterior) for part in polygons(shapely.union_all(shapely.buffer(walls, 5)))]
            enclosed = shapely.buffer(shapely.union_all(rooms), -5, join_style="mitre")
            wide = [floor for floor in floors if not floor.buffer(-1).is_empty]
            self._hollows[level] = shapely.union_all([enclosed, *(shapely.buffer(wide, 0.05))])
        lower = (self._bottoms < level - 0.03) & (self._tops > level - NEAR_GROUND)
        lower &= (self._tops < level + 0.05) if with_uprights else self._is_deck & (self._tops < level + 0.05)
        lower &= shapely.intersects(self._footprints, piece.shape.footprint)
        return shapely.union_all([self._hollows[level], *self._footprints[lower]])

    def _is_founded(self, piece: Piece, uses: dict[Piece, Use | None]) -> bool:
        """Whether its foot is on a foundation, which may be a row of pads that it spans between."""
        if piece in self._piles:
            return False
        return any(
            (uses.get(other) is Use.FOUNDATION or other in self._piles or self._is_cap(other))
            and touch.line[:, 2].min() < bottom(piece.shape) + other.shape.depth + NEAR_GROUND
            and (bottom(other.shape) < bottom(piece.shape) + 0.05)
            for other, touch in self._layout.touching(piece)
        )

    def _bare_foot(self, piece: Piece, uses: dict[Piece, Use | None]) -> list[Floats]:
        """The stretches of its foot that have only soil, or a slab on the ground, beneath them."""
        lines = foot_lines(piece)
        if piece in self._piles:
            return lines
        level = bottom(piece.shape)
        self._beneath(piece, with_uprights=False)
        lower = [
            grown(other.shape.footprint, 0.05)
            for other in self._layout.near(piece)
            if other.bears and bottom(other.shape) < level - 0.03 and self._carries(other, level, uses.get(other))
        ]
        taken = shapely.union_all([self._hollows[round(level, 2)], *lower])
        if piece.is_column:
            return [] if shapely.intersects_xy(taken, *lines[0][0, :2]) else lines
        bare = []
        for line in lines:
            whole = shapely.linestrings(line[:, :2])
            for stretch in segments(whole - taken):
                shares = shapely.line_locate_point(whole, shapely.points(stretch), normalized=True)
                if np.linalg.norm(stretch[1] - stretch[0]) > min(0.6, 0.9 * whole.length):
                    bare.append(line[0] + np.outer(shares, line[1] - line[0]))
        return bare

    @staticmethod
    def _carries(lower: Piece, level: float, use: Use | None) -> bool:
        if lower.is_upright:
            return top(lower.shape) < level + NEAR_GROUND
        return use is None or use is Use.FOUNDATION


def foot_lines(piece: Piece) -> list[Floats]:
    """The lowest edges of a wall, or the lower end of a bar as a line of no length."""
    shape = piece.shape
    if not isinstance(shape, PlateShape):
        return [shape.ends[[0, 0]]]
    edges = segments(shapely.orient_polygons(shape.outline).exterior)
    is_under = edges[:, 1, 0] - edges[:, 0, 0] > 0.7 * lengths(edges)
    lowest = edges[..., 1].min(axis=1)
    is_low = lowest < lowest[is_under].min(initial=np.inf) + min(NEAR_GROUND, np.ptp(edges[..., 1]) / 2)
    return list(shape.frame.to_world(edges[is_under & is_low]))
