"""Roles that depend on the neighbours: infill, screeds, decks on joists, masonry that carries nothing."""

from collections.abc import Callable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.model.building import Kind
from analysis.model.choices import Role
from analysis.model.materials import Family
from analysis.model.notes import Text
from mesher.idealising import reasons
from mesher.idealising.layout import Layout
from mesher.idealising.members import Member, Piece
from mesher.prisms import bottom, centre, top

LONGEST_BAY = 9.5
WIDEST_JOIST_SPACING = 2.6
_FRAME_FAMILIES = (Family.CONCRETE, Family.STEEL)


def settle_roles(members: list[Member], layout: Layout) -> None:
    frames = _Frames(layout)
    for rule in (_screed, _on_joists, frames.infill, _idle_masonry):
        _apply(rule, members, layout)
    while _apply(frames.unfounded, members, layout):
        pass


def _apply(rule: Callable[[Piece, Layout], Text | None], members: list[Member], layout: Layout) -> bool:
    """Decides for all and then acts, so that the order of the file does not matter."""
    open_members = (member for member in members if member.bears and member.is_open_to_change and member.pieces)
    verdicts = [(member, [rule(piece, layout) for piece in member.pieces]) for member in open_members]
    demoted = [(member, found[0]) for member, found in verdicts if found[0] and all(found)]
    for member, reason in demoted:
        member.become(Role.LOAD, reason, is_reserve=member.pieces[0].is_upright)
    return bool(demoted)


def _screed(piece: Piece, layout: Layout) -> Text | None:
    """A slab that lies on a thicker one, or hangs just under it."""
    is_thick = piece.thickness > 0.155 and not piece.member.is_material_guessed
    if not piece.is_deck or is_thick or piece.member.element.kind is Kind.FOOTING:
        return None
    hosts = [
        other.shape
        for other in layout.near(piece)
        if other.bears and other.is_deck and other.member is not piece.member and _is_host(other, piece)
    ]
    footprint = piece.shape.footprint
    if (footprint & shapely.union_all([host.footprint for host in hosts])).area <= 0.7 * footprint.area:
        return None
    return reasons.SOFFIT if all(bottom(host) > bottom(piece.shape) for host in hosts) else reasons.SCREED


def _is_host(host: Piece, layer: Piece) -> bool:
    if host.shape.frame.axes[2] @ layer.shape.frame.axes[2] < 0.995:
        return False
    if centre(layer.shape)[2] > host.shape.nearest(centre(layer.shape)[None])[0, 2]:
        return host.thickness > layer.thickness - 0.001 or (layer.member.is_material_guessed and host.thickness > 0.115)
    return host.thickness > 1.5 * layer.thickness and not layer.is_cast


def _on_joists(piece: Piece, layout: Layout) -> Text | None:
    """Boards or a covering on closely spaced beams. A slab known to be concrete works with them."""
    if not piece.is_deck or (piece.family is Family.CONCRETE and not piece.member.is_material_guessed):
        return None
    runs = [
        touch.length
        for other, touch in layout.touching(piece)
        if other.is_beam and other.family is not Family.CONCRETE and touch.length > 0.5
    ]
    area = piece.shape.volume / piece.shape.depth
    is_light = piece.family is not Family.CONCRETE or not piece.shape.is_level or piece.thickness < 0.115
    return reasons.ON_JOISTS if is_light and len(runs) >= 3 and area / sum(runs) < WIDEST_JOIST_SPACING else None


def _is_girder(beam: Piece) -> bool:
    """Deeper than a ring beam."""
    return beam.family in _FRAME_FAMILIES and top(beam.shape) - bottom(beam.shape) > 0.395


class _Frames:
    """The zones in plan that columns of concrete or steel hold up, at each height."""

    def __init__(self, layout: Layout) -> None:
        columns = [piece for piece in layout.bearing() if piece.is_column and piece.family in _FRAME_FAMILIES]
        self._places = np.array([centre(column.shape)[:2] for column in columns]).reshape(-1, 2)
        self._heights = np.array([(bottom(column.shape), top(column.shape)) for column in columns]).reshape(-1, 2)
        self._lowest = self._heights[:, 0].min(initial=np.inf)
        walls = [piece.shape for piece in layout.bearing() if piece.is_wall]
        self._walls = np.array([wall.footprint for wall in walls], dtype=object)
        self._wall_heights = np.array([(bottom(wall), top(wall)) for wall in walls]).reshape(-1, 2)
        self._zones: dict[bytes, BaseGeometry] = {}

    def infill(self, piece: Piece, layout: Layout) -> Text | None:
        if not piece.is_wall or piece.family is not Family.MASONRY:
            return None
        level = centre(piece.shape)[2]
        posts = {
            tuple(centre(other.shape)[:2].round(1))
            for other, touch in layout.touching(piece)
            if other.is_column and other.family in _FRAME_FAMILIES and touch.length > 0.5
        }
        footprint = piece.shape.footprint
        is_framed = len(posts) >= 2 and footprint.length / 2 < (len(posts) - 1) * LONGEST_BAY + 1
        beams = (touch for other, touch in layout.touching(piece) if other.is_beam and _is_girder(other))
        is_under_girder = sum(touch.length for touch in beams if touch.middle[2] > level) > footprint.length / 4
        if is_framed or (is_under_girder and self._zone(level).dwithin(footprint, 3.0)):
            return reasons.INFILL
        if self._is_frame_building(level) and self._zone(level).convex_hull.dwithin(footprint, 3.0):
            return None if piece.member.element.load_bearing else reasons.INFILL
        is_inside = (
            not piece.member.element.load_bearing and (footprint & self._zone(level)).area > 0.7 * footprint.area
        )
        return reasons.INFILL if is_inside else None

    def unfounded(self, piece: Piece, layout: Layout) -> Text | None:
        """Masonry on a beam or an overhang of the frame, with no wall under it."""
        if not piece.is_wall or piece.family is not Family.MASONRY or piece.member.element.load_bearing:
            return None
        low, footprint = bottom(piece.shape), piece.shape.footprint
        if not self._zone(low - 1.0).dwithin(footprint, 3.0):
            return None
        floors = [other for other in layout.near(piece) if other.bears and not other.is_upright]
        floors = [other for other in floors if bottom(other.shape) < low + 0.05]
        under = {wall for floor in (piece, *floors) for wall in layout.near(floor) if wall.bears and wall.is_wall}
        feet = [wall.shape.footprint for wall in under if bottom(wall.shape) < low - 0.5 < top(wall.shape) + 0.5]
        is_founded = (footprint & shapely.union_all(feet).buffer(0.1)).area > 0.5 * footprint.area
        return reasons.INFILL if floors and not is_founded and low > self._lowest + 2.0 else None

    def _is_frame_building(self, level: float) -> bool:
        """Whether the columns at a level spread over most of the plan, and are not a few props inside masonry."""
        present = (self._wall_heights[:, 0] < level) & (level < self._wall_heights[:, 1])
        zone = self._zone(level)
        return zone.area > 0.6 * shapely.geometrycollections([zone, *self._walls[present]]).convex_hull.area

    def _zone(self, level: float) -> BaseGeometry:
        present = (self._heights[:, 0] < level) & (level < self._heights[:, 1])
        if present.tobytes() not in self._zones:
            bays = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(self._places[present])))
            corners = shapely.get_coordinates(bays).reshape(-1, 4, 2)
            # The longest side is a bay's diagonal.
            sides = np.sort(np.linalg.norm(np.diff(corners, axis=1), axis=2), axis=1)
            zone = shapely.union_all(bays[sides[:, 1] < LONGEST_BAY]).buffer(0.6)
            self._zones[present.tobytes()] = zone
        return self._zones[present.tobytes()]


def _idle_masonry(piece: Piece, layout: Layout) -> Text | None:
    """A parapet, or a wall that stops short of the floor above."""
    if not piece.is_wall or piece.family is not Family.MASONRY or piece.member.element.load_bearing:
        return None
    low, high = bottom(piece.shape), top(piece.shape)
    is_on_floor = False
    for other, touch in layout.touching(piece):
        is_low = touch.line[:, 2].max() < low + min(0.35, (high - low) / 2)
        if not other.is_upright and not is_low:
            return None
        if other.is_upright and bottom(other.shape) > high - 0.35:
            return None
        is_on_floor |= not other.is_upright and is_low
    # A gap under the floor above, or a roof that is only a load, still leaves it something to carry.
    is_covered = any(not other.is_upright and top(other.shape) > high - 0.01 for other in layout.near(piece))
    if is_covered or not is_on_floor:
        return None
    return None if _is_roofless(piece, layout) else reasons.CARRIES_NOTHING


def _is_roofless(wall: Piece, layout: Layout) -> bool:
    """Whether its building has only the floor that it stands on, so that the walls are all there is to check."""
    building = wall.member.element.building
    own = (other for other in layout.pieces if other.bears and other.member.element.building == building)
    level = bottom(wall.shape)
    return all(
        bottom(other.shape) > level - 2 and (other.is_upright or top(other.shape) < level + 0.35) for other in own
    )
