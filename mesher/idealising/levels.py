"""Where the ground is."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.model.building import Building
from analysis.model.choices import Ground
from mesher.idealising.layout import Layout
from mesher.idealising.members import Piece
from mesher.likeness import form_of
from mesher.planar import grown
from mesher.prisms import bottom, top

NEAR_GROUND = 0.355
"""What ends this little above the ground stands on it."""
TALL = 2.0
_STOREY = 2.0


@dataclass(frozen=True)
class Terrain:
    surface: float
    """What reaches this level, with nothing beneath it, stands on the ground."""
    lowest: float


def find_terrains(building: Building, layout: Layout, ground: Ground) -> dict[Piece, Terrain]:
    """One for the whole model, and one each for the buildings that stand apart on higher ground."""
    candidates = [piece for piece in layout.pieces if piece.bears or piece.member.is_reserve]
    common = _terrain(candidates, building, ground.level)
    terrains = dict.fromkeys(layout.pieces, common)
    for pieces in (*_plots(layout, candidates), *_named_buildings(layout)):
        bearing = [piece for piece in pieces if piece.bears]
        if bearing and (own := _terrain(bearing, building, None)).lowest > common.surface:
            terrains.update(dict.fromkeys(pieces, own))
    return terrains


def _plots(layout: Layout, candidates: list[Piece]) -> list[list[Piece]]:
    """Whole buildings that are apart in plan."""
    footprints = {form_of(shapely.get_coordinates(p.shape.footprint)): p.shape.footprint for p in candidates}
    plots = shapely.get_parts(shapely.union_all([grown(footprint, 0.5) for footprint in footprints.values()]))
    places = shapely.point_on_surface([piece.shape.footprint for piece in layout.pieces])
    plot, inside = shapely.STRtree(places).query(plots, predicate="contains")
    groups = [[layout.pieces[index] for index in inside[plot == label]] for label in np.unique(plot)]
    return [pieces for pieces in groups if len(groups) > 1 and _is_whole([piece for piece in pieces if piece.bears])]


def _is_whole(pieces: list[Piece]) -> bool:
    tall = [piece for piece in pieces if piece.is_upright and top(piece.shape) - bottom(piece.shape) > TALL]
    return len(tall) >= 3 and any(not piece.is_upright for piece in pieces)


def _named_buildings(layout: Layout) -> list[list[Piece]]:
    """Those of one file's several buildings that nothing else comes near."""
    groups = defaultdict(list)
    for piece in layout.pieces:
        groups[piece.member.element.source, piece.member.element.building].append(piece)
    sources = Counter(source for source, _ in groups)
    return [
        pieces
        for (source, name), pieces in groups.items()
        if name and sources[source] > 1 and set(pieces).issuperset(o for piece in pieces for o in layout.near(piece))
    ]


def _terrain(pieces: list[Piece], building: Building, given: float | None) -> Terrain:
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
