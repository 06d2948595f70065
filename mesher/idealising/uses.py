"""What each piece is in the building: wall, floor, roof, column, brace ..."""

import numpy as np

from analysis.model.building import Kind
from analysis.model.materials import Family
from analysis.model.structure import Use
from mesher.idealising.footing import Footing
from mesher.idealising.layout import Layout
from mesher.idealising.levels import NEAR_GROUND, Terrain
from mesher.idealising.load_path import is_stair_part
from mesher.idealising.members import Piece
from mesher.idealising.sky import Sky
from mesher.prisms import BarShape, top

_FLATTEST_BRACE = np.sin(np.radians(20))
_LONGEST_STRUT = 2.2


def name_uses(layout: Layout, footings: list[Footing], terrains: dict[Piece, Terrain], sky: Sky) -> None:
    for footing in footings:
        footing.piece.use = footing.use
    grounded = {footing.piece for footing in footings}
    for piece in layout.bearing():
        if piece.material.precast and not piece.is_column:
            piece.is_dry_laid = not (piece.is_beam and any(o.is_deck and o.is_cast for o, _ in layout.touching(piece)))
        if piece.use:
            continue
        is_low = top(piece.shape) < terrains[piece].surface + NEAR_GROUND
        is_footing = piece.member.element.kind is Kind.FOOTING or piece.member.hinted("footing")
        is_cap = any(other.use is Use.PILE for other, _ in layout.touching(piece))
        if piece.is_wall:
            piece.use = Use.WALL
        elif not piece.is_upright and (is_cap or (is_footing and is_low)):
            piece.use = Use.FOUNDATION
        elif piece.is_deck:
            is_roof = not is_low and sky.is_roof(piece)
            piece.use = Use.STAIR if is_stair_part(piece.member) else Use.ROOF if is_roof else Use.FLOOR
        elif piece not in grounded and _is_brace(piece, layout):
            piece.use = Use.BRACE
        else:
            piece.use = Use.COLUMN if piece.is_upright else Use.BEAM


def _is_brace(piece: Piece, layout: Layout) -> bool:
    """A diagonal, or a post of a truss: joined at its two ends only, with nothing lying on it."""
    shape = piece.shape
    if not isinstance(shape, BarShape) or piece.family not in (Family.STEEL, Family.TIMBER):
        return False
    if piece.member.hinted("brace") or piece.member.element.predefined_type == "BRACE":
        return True
    if abs(shape.axis[2]) < _FLATTEST_BRACE or len(piece.member.pieces) > 1:
        return False
    joined = list(layout.touching(piece))
    # The other half of a cross meets it in the middle.
    held = [(other, touch) for other, touch in joined if not _crosses(piece, other)]
    stations = np.array([shape.frame.to_local(touch.line)[:, 0] for _, touch in held]).ravel() / shape.length
    near_end = min(0.3, (0.2 + 2 * shape.depth) / shape.length)
    if not (np.any(stations < 0.5) and np.any(stations > 0.5) and np.all(np.abs(stations - 0.5) > 0.5 - near_end)):
        return False
    if piece.is_upright:
        return shape.length < _LONGEST_STRUT and all(other.is_beam for other, _ in held)
    covers = (other for other in layout.near(piece) if other.is_deck)
    return not any(touch.length > shape.length / 2 for other in covers for touch in layout.between(piece, other))


def _crosses(piece: Piece, other: Piece) -> bool:
    one, two = piece.shape, other.shape
    if not (isinstance(one, BarShape) and isinstance(two, BarShape)):
        return False
    return bool(np.linalg.norm(one.ends.mean(axis=0) - two.ends.mean(axis=0)) < 0.1 * min(one.length, two.length))
