"""Where the ground is."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.model.building import Building
from mesher.idealising.members import Piece
from mesher.prisms import bottom, top

NEAR_GROUND = 0.355
"""What ends this little above the ground stands on it."""
_STOREY = 2.0


@dataclass(frozen=True)
class Terrain:
    surface: float
    """What reaches this level, with nothing beneath it, stands on the ground."""
    lowest: float


def terrain(pieces: list[Piece], building: Building, given: float | None) -> Terrain:
    lowest = min(bottom(piece.shape) for piece in pieces)
    if given is not None:
        return Terrain(max(given, lowest), lowest)
    zeros = [
        (abs(storey.stated_elevation), storey.elevation)
        for storey in building.storeys
        if storey.stated_elevation is not None and abs(storey.stated_elevation) < 0.5
    ]
    level = _broad_base(pieces, lowest)
    # Files that give every storey the elevation zero say nothing of the ground.
    is_telling = zeros and np.ptp([elevation for _, elevation in zeros]) < 1
    if is_telling and min(zeros)[1] < max(top(piece.shape) for piece in pieces) - _STOREY:
        level = max(level, min(zeros)[1])
    return Terrain(level, lowest)


def _broad_base(pieces: list[Piece], lowest: float) -> float:
    """The lowest level by which the feet spread over half the building: a lift pit is not the ground."""
    uprights = sorted((piece for piece in pieces if piece.is_upright), key=lambda piece: bottom(piece.shape))
    if not uprights:
        return lowest
    feet = [piece.shape.footprint for piece in uprights]
    whole = shapely.geometrycollections(feet).convex_hull.area
    hull = shapely.Polygon()
    for piece, foot in zip(uprights, feet, strict=True):
        if bottom(piece.shape) > bottom(uprights[0].shape) + _STOREY:
            break
        hull = shapely.geometrycollections([hull, foot]).convex_hull
        if hull.area > whole / 2:
            return bottom(piece.shape) if bottom(piece.shape) < lowest + _STOREY else lowest
    return bottom(uprights[0].shape) if bottom(uprights[0].shape) < lowest + _STOREY else lowest
