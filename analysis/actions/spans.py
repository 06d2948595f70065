"""The bays of each floor, numbered odd and even along both axes, and what overhangs its supports."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from analysis.actions.carriers import Carriers
from analysis.actions.plan import corners, footprint
from analysis.model.arrays import Bools, Floats
from analysis.model.structure import Use

_LEVEL_GAP = 0.6
_UNDER_FLOOR = 0.9
"""How far under a floor's mid-plane the axis of its beam, or the top of its wall, may lie."""
_CUT = 0.45
"""Half the width of the cut along a support: it closes the gaps that thicknesses leave between axes."""
_LONGEST_BAY = 15.0
_OUT_OF_LINE = 1.0


@dataclass(frozen=True, eq=False)
class Spans:
    odd: Bools
    """(2, carriers): in an odd bay, counting along x and along y. Odd bays stand over even ones."""
    overhang: Floats
    """How far a floor reaches beyond the walls and columns under it."""

    @property
    def overhangs(self) -> Bools:
        return self.overhang > 0.4


def find_spans(carriers: Carriers, axes: Floats) -> Spans:
    parts = carriers.structure.parts
    heights = np.array([(points[:, 2].min(), points[:, 2].max()) for points in map(corners, parts)])
    shapes = np.array([footprint(part, axes) for part in parts])
    uses = np.array([part.use for part in parts])
    odd, overhang = np.zeros((2, len(carriers)), dtype=bool), np.zeros(len(carriers))
    for number, level in enumerate(_levels(heights.mean(axis=1), uses == Use.FLOOR)):
        low, high = heights[level].min(), heights[level].max()
        under = (heights[:, 1] > low - _UNDER_FLOOR) & (heights[:, 0] < high + 0.1)
        stands = under & (heights[:, 0] < high - 0.5)
        columns = shapely.get_coordinates(shapely.centroid(shapes[stands & (uses == Use.COLUMN)]))
        lines = [*shapes[stands & (uses == Use.WALL) | under & (uses == Use.BEAM)], *_column_lines(columns)]
        shells = np.isin(carriers.part, level) & carriers.is_shell
        points = shapely.points(carriers.points[shells] @ axes[:2].T)
        odd[:, shells] = _odd_bays(shapely.union_all(shapes[level]), lines, points, bool(number % 2))
        uprights = shapes[stands & np.isin(uses, (Use.WALL, Use.COLUMN))]
        if len(uprights):
            overhang[shells] = shapely.distance(shapely.GeometryCollection(list(uprights)).convex_hull, points)
    return Spans(odd, overhang)


def _levels(heights: Floats, is_floor: Bools) -> list[np.ndarray]:
    floors = np.flatnonzero(is_floor)[np.argsort(heights[is_floor])]
    return np.split(floors, np.flatnonzero(np.diff(heights[floors]) > _LEVEL_GAP) + 1) if len(floors) else []


def _column_lines(columns: Floats) -> list[shapely.LineString]:
    """A flat slab spans between rows of columns as if beams joined them. A row runs on to the floor's edge."""
    lines = []
    for along in (0, 1):
        offsets = columns[None] - columns[:, None]
        in_row = (np.abs(offsets[..., 1 - along]) < _OUT_OF_LINE) & (np.abs(offsets[..., along]) > _OUT_OF_LINE)
        for sense in (1, -1):
            gaps = np.where(in_row & (sense * offsets[..., along] > 0), np.abs(offsets[..., along]), np.inf)
            for column, row, mates in zip(columns, gaps, in_row, strict=True):
                if row.min() < _LONGEST_BAY:
                    lines.append(shapely.LineString([column, columns[row.argmin()]]))
                elif mates.any():
                    lines.append(shapely.LineString([column, column + 3.0 * sense * np.eye(2)[along]]))
    return lines


def _odd_bays(floor: shapely.Geometry, lines: Sequence[shapely.Geometry], points: np.ndarray, first: bool) -> Bools:
    cuts = shapely.union_all(shapely.buffer(np.array(lines, dtype=object), _CUT, cap_style="square", quad_segs=1))
    bays = shapely.get_parts(floor.buffer(0.05, join_style="mitre").difference(cuts))
    bays = bays[shapely.area(bays) > 0.5]
    odd = np.zeros((2, len(points)), dtype=bool)
    if len(bays) < 2:
        return odd
    tree = shapely.STRtree(bays)
    pairs = tree.query(bays, predicate="dwithin", distance=2.2 * _CUT)
    graph = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(bays), len(bays))).tocsr()
    bounds = shapely.bounds(bays).reshape(-1, 2, 2)
    parity = np.zeros((len(bays), 2), dtype=bool)
    for root in np.unique(connected_components(graph)[1], return_index=True)[1]:
        order, parents = breadth_first_order(graph, root)
        for bay in order[1:]:
            pair = bounds[[bay, parents[bay]]]
            overlap = pair[:, 1].min(axis=0) - pair[:, 0].max(axis=0)
            parity[bay] = parity[parents[bay]] ^ ((overlap <= 0) | (overlap == overlap.min()))
    parity ^= first & parity.any(axis=0)
    point, bay = tree.query_nearest(points, all_matches=False)
    odd[:, point] = parity[bay].T
    return odd
