"""The weight of what is not structure, put on the parts that carry it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from analysis.model.arrays import Floats, Ints
from analysis.model.building import Kind
from analysis.model.choices import Role
from analysis.model.notes import Finding
from analysis.model.structure import DeadLoad
from mesher.fitting.surface import Surface
from mesher.idealising import findings, reasons
from mesher.idealising.levels import NEAR_GROUND
from mesher.idealising.load_path import is_stair_part
from mesher.idealising.members import Member, Piece
from mesher.idealising.weights import load_weight

SAMPLE_AREA = 0.125
MAX_SAMPLES = 4000
NEAR = 0.45
"""From a load to the face of a part, through any finishes."""
FURTHEST = 3.0
UNFRAMED = 2.0
"""A deck that is this far from any part spans on its own."""
NOTABLE = 1.0
"""kN."""
_SKELETON = 0.2

LoadUse = Literal["wall", "finish", "stair", "roof", "floor", "other"]


@dataclass(frozen=True)
class Carried:
    loads: list[DeadLoad]
    findings: list[Finding]


class _Nearest:
    def __init__(self, pieces: list[Piece], chosen: list[int]) -> None:
        skeletons = [pieces[index].shape.skeleton(_SKELETON) for index in chosen]
        self._owner = np.repeat(np.array(chosen, dtype=np.int64), [len(skeleton) for skeleton in skeletons])
        self._half_depth = np.array([piece.shape.depth / 2 for piece in pieces])
        self._tree = KDTree(np.concatenate(skeletons), balanced_tree=False) if chosen else None

    def query(self, points: Floats) -> tuple[Floats, Ints]:
        """About the distance to the nearest part's face, and that part."""
        if self._tree is None:
            return np.full(len(points), np.inf), np.zeros(len(points), dtype=np.int64)
        distances, nearest = self._tree.query(points)
        return distances - self._half_depth[self._owner[nearest]], self._owner[nearest]


def carry_loads(members: list[Member], pieces: list[Piece], ground_level: float) -> Carried:
    """`pieces` are those of the structure, in the order of its parts."""
    anything = _Nearest(pieces, list(range(len(pieces))))
    spanning = _Nearest(pieces, [index for index, piece in enumerate(pieces) if not piece.is_upright])
    floors = _Nearest(pieces, [index for index, piece in enumerate(pieces) if piece.is_deck])
    placed, strays, found = [], [], []
    for member in members:
        is_unfitted = member.bears and not member.pieces
        if member.surface is None or not (member.role is Role.LOAD or is_unfitted):
            continue
        if is_unfitted:
            found.append(findings.no_fit(member))
        weight, use = load_weight(member), _use(member, member.surface)
        points, shares = _samples(member.surface)
        points, gaps, parts = _carriers(points, use, anything, spanning, ground_level)
        heights = points[:, 2] - ground_level
        is_grounded = member.surface.points[:, 2].min() < ground_level + NEAR_GROUND
        on_ground = (gaps > NEAR) & (np.maximum(heights, 0) < gaps + NEAR_GROUND) & is_grounded
        if is_grounded and gaps.min() > NEAR:
            on_ground[:] = True
        if on_ground.all() and member.hinted("paving") and member.is_open_to_change:
            member.become(Role.IGNORED, reasons.PAVING)
        if on_ground.all() or not weight:
            continue
        if gaps.min() > FURTHEST:
            strays += [member] if weight > NOTABLE else []
            continue
        area = 0.0
        if use in ("roof", "floor", "stair"):
            # A covering over a structural floor or roof adds no area of its own.
            is_bare = floors.query(points)[0] > NEAR
            bare = shares[is_bare & ~on_ground].sum() if use != "stair" else 1.0
            area = bare * _plan_area(member.surface)
            use = use if bare > 0.3 else "finish"
        if use in ("roof", "floor") and member.element.kind is not Kind.COVERING and gaps[~on_ground].max() > UNFRAMED:
            found.append(findings.unframed(member))
        placed.append((member, points[~on_ground], weight * shares[~on_ground], parts[~on_ground], use, area))
    if strays:
        found.append(findings.stray(strays))
    return Carried(_on_parts(placed, pieces), found)


def _use(member: Member, surface: Surface) -> LoadUse:
    kind, upwards = member.element.kind, np.abs(surface.normals[:, 2])
    if kind is Kind.STAIR or (is_stair_part(member) and kind is Kind.SLAB):
        return "stair"
    if upwards @ surface.areas < 0.4 * surface.areas.sum():
        is_wall = kind is Kind.WALL or any(piece.is_wall for piece in member.pieces)
        return "wall" if is_wall and kind not in (Kind.COVERING, Kind.PLATE) else "other"
    is_sloping = upwards**2 @ surface.areas < 0.99 * (upwards @ surface.areas)
    if kind is Kind.ROOF or member.element.predefined_type == "ROOFING" or (kind is Kind.SLAB and is_sloping):
        return "roof"
    if kind is Kind.SLAB and not member.hinted("ceiling"):
        return "floor"
    return "finish" if kind in (Kind.SLAB, Kind.COVERING) else "other"


def _samples(surface: Surface) -> tuple[Floats, Floats]:
    """Points of a finely drawn surface are merged, cell by cell."""
    area_each = max(SAMPLE_AREA, surface.areas.sum() / MAX_SAMPLES)
    points, shares = surface.samples(area_each)
    cells = np.floor((points - surface.centre) / np.sqrt(area_each) + 0.5).astype(np.int64)
    cell = np.unique(cells @ [1, 1 << 20, 1 << 40], return_inverse=True)[1]
    totals = np.bincount(cell, shares)
    sums = np.column_stack([np.bincount(cell, shares * points[:, axis]) for axis in range(3)])
    return sums[totals > 0] / totals[totals > 0, None], totals[totals > 0]


def _carriers(
    points: Floats, use: LoadUse, anything: _Nearest, spanning: _Nearest, ground_level: float
) -> tuple[Floats, Floats, Ints]:
    """Where each point bears, how far that is from the structure, and on which part."""
    gaps, parts = anything.query(points)
    if use == "other":
        return points, gaps, parts
    feet = points
    if use == "wall":
        feet = np.column_stack([points[:, :2], np.full(len(points), points[:, 2].min())])
        foot_gaps, foot_parts = anything.query(feet)
        # A wall with nothing under it hangs from what is beside it, unless it is on the ground.
        stands = (foot_gaps < NEAR) | (feet[:, 2] < ground_level + 2 * NEAR_GROUND)
        feet = np.where(stands[:, None], feet, points)
        gaps, parts = np.where(stands, foot_gaps, gaps), np.where(stands, foot_parts, parts)
    level_gaps, level_parts = spanning.query(feet)
    is_level = level_gaps < np.maximum(gaps, 0) + (0.15 if use == "wall" else 0.3)
    return feet, np.where(is_level, level_gaps, gaps), np.where(is_level, level_parts, parts)


def _plan_area(surface: Surface) -> float:
    upwards = surface.vector_areas[:, 2]
    return float(max(upwards[upwards > 0].sum(), -upwards[upwards < 0].sum()))


def _on_parts(placed: list[tuple[Member, Floats, Floats, Ints, LoadUse, float]], pieces: list[Piece]) -> list[DeadLoad]:
    if not placed:
        return []
    points, parts = np.concatenate([each[1] for each in placed]), np.concatenate([each[3] for each in placed])
    order = np.argsort(parts, kind="stable")
    used, starts = np.unique(parts[order], return_index=True)
    for part, chosen in zip(used, np.split(order, starts[1:]), strict=True):
        points[chosen] = pieces[part].shape.nearest(points[chosen])
    moved = np.split(points, np.cumsum([len(each[1]) for each in placed])[:-1])
    return [
        DeadLoad(member.guid, own, weights, tuple(carriers.tolist()), use, area if use != "finish" else 0.0)
        for (member, _, weights, carriers, use, area), own in zip(placed, moved, strict=True)
    ]
