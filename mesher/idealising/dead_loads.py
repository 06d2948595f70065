"""The weight of what is not structure, put on the parts that carry it."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Kind
from analysis.model.choices import Role
from analysis.model.notes import Finding
from analysis.model.structure import DeadLoad, Frame
from mesher.fitting.surface import Surface
from mesher.idealising import findings, reasons
from mesher.idealising.carriers import NEAR, Carriers, LoadUse
from mesher.idealising.load_path import is_stair_part
from mesher.idealising.members import Member, Piece
from mesher.idealising.sky import Sky
from mesher.idealising.weights import load_weight

SAMPLE_AREA = 0.125
MAX_SAMPLES = 4000
FURTHEST = 3.0
UNFRAMED = 2.0
"""A deck that is this far from any part spans on its own."""
SMALLEST_DECK = 0.5
ONE_BUILD_UP = 0.6
NOTABLE = 1.0
"""kN."""


@dataclass(frozen=True)
class Carried:
    loads: list[DeadLoad]
    findings: list[Finding]


@dataclass(frozen=True, eq=False)
class _Placed:
    member: Member
    points: Floats
    weights: Floats
    parts: Ints
    use: LoadUse
    plan_area: float


def carry_loads(members: list[Member], carriers: Carriers, shares: dict[Piece, float], sky: Sky) -> Carried:
    placed, strays, unframed, found = [], [], [], []
    decks = _Decks()
    for member in sorted(members, key=lambda member: -round(_plan_area(member.surface), 2) if member.surface else 0):
        is_unfitted = member.bears and not member.pieces
        if member.surface is None or not (member.role is Role.LOAD or is_unfitted):
            continue
        if is_unfitted:
            found.append(findings.no_fit(member))
        weight, use = load_weight(member, shares), _use(member, member.surface, sky)
        points, portions = _samples(member.surface)
        landing = carriers.land(points, use, float(member.surface.points[:, 2].min()))
        borne = ~landing.on_ground
        if not borne.any() and member.hinted("paving") and member.is_open_to_change:
            member.become(Role.IGNORED, reasons.PAVING)
        if not borne.any() or not weight:
            continue
        if landing.gaps.min() > FURTHEST:
            strays += [member] if weight > NOTABLE else []
            continue
        if use in ("roof", "floor") and _is_unframed(member, landing.gaps[borne], portions[borne]):
            unframed.append(member)
        # A covering over a structural floor or roof adds no area of its own.
        bare = 1.0
        if use in ("roof", "floor"):
            bare = float(portions[borne & ~carriers.are_on_floors(points) & ~decks.cover(points)].sum())
            if bare > 0.3:
                decks.add(member.surface, points)
            else:
                use = "finish"
        area = bare * _plan_area(member.surface) if use in ("roof", "floor", "stair") else 0.0
        placed.append(_Placed(member, landing.points[borne], weight * portions[borne], landing.parts[borne], use, area))
    if unframed:
        found.append(findings.unframed(unframed))
    if strays:
        found.append(findings.stray(strays))
    return Carried(_on_parts(placed, carriers.pieces), found)


def _is_unframed(member: Member, gaps: Floats, portions: Floats) -> bool:
    is_deck = member.element.kind in (Kind.SLAB, Kind.ROOF) and member.is_open_to_change
    is_large = member.surface is not None and member.surface.areas.sum() > 8
    return is_deck and is_large and bool(gaps.max() > UNFRAMED or np.average(gaps < NEAR, weights=portions) < 0.25)


def _use(member: Member, surface: Surface, sky: Sky) -> LoadUse:
    kind, upwards = member.element.kind, np.abs(surface.normals[:, 2])
    if kind is Kind.STAIR or (is_stair_part(member) and kind is Kind.SLAB):
        return "stair"
    if upwards @ surface.areas < 0.4 * surface.areas.sum():
        is_wall = kind is Kind.WALL or any(piece.is_wall for piece in member.pieces)
        return "wall" if is_wall and kind not in (Kind.COVERING, Kind.PLATE) else "other"
    is_sloping = upwards**2 @ surface.areas < 0.997 * (upwards @ surface.areas)
    if kind is Kind.ROOF or member.element.predefined_type == "ROOFING" or (kind is Kind.SLAB and is_sloping):
        return "roof"
    if kind is Kind.COVERING or member.hinted("ceiling"):
        return "finish"
    # Glazing, sheeting and decks in the wrong class take snow too.
    if _plan_area(surface) < SMALLEST_DECK:
        return "other"
    footprint, level = shapely.multipoints(surface.points[:, :2]).convex_hull, float(surface.points[:, 2].max())
    is_roof = sky.is_topmost(footprint, level) if kind is Kind.SLAB else sky.is_open(footprint, level)
    return "roof" if is_roof else "floor"


class _Decks:
    """The decks that have brought their area so far: the next layer of the same roof or floor brings none."""

    def __init__(self) -> None:
        self._decks: list[tuple[BaseGeometry, KDTree]] = []
        self._boxes = np.zeros((0, 2, 3))

    def cover(self, points: Floats) -> Bools:
        covered = np.zeros(len(points), dtype=bool)
        is_near = (self._boxes[:, 0] <= points.max(axis=0)) & (self._boxes[:, 1] >= points.min(axis=0))
        for outline, own in compress(self._decks, is_near.all(axis=1)):
            inside = np.flatnonzero(shapely.contains_xy(outline, points[:, 0], points[:, 1]))
            if len(inside):
                covered[inside] |= own.query(points[inside])[0] < ONE_BUILD_UP
        return covered

    def add(self, surface: Surface, points: Floats) -> None:
        self._decks.append((surface.projection(Frame(np.zeros(3), np.eye(3))), KDTree(points)))
        box = points.min(axis=0) - ONE_BUILD_UP, points.max(axis=0) + ONE_BUILD_UP
        self._boxes = np.concatenate([self._boxes, [box]])


def _samples(surface: Surface) -> tuple[Floats, Floats]:
    """Points of a finely drawn surface are merged, cell by cell."""
    area_each = max(SAMPLE_AREA, surface.areas.sum() / MAX_SAMPLES)
    points, shares = surface.samples(area_each)
    cells = np.floor((points - surface.centre) / np.sqrt(area_each) + 0.5).astype(np.int64)
    cell = np.unique(cells @ [1, 1 << 20, 1 << 40], return_inverse=True)[1]
    totals = np.bincount(cell, shares).astype(float)
    sums = np.column_stack([np.bincount(cell, shares * points[:, axis]) for axis in range(3)])
    return sums[totals > 0] / totals[totals > 0, None], totals[totals > 0]


def _plan_area(surface: Surface) -> float:
    upwards = surface.vector_areas[:, 2]
    return float(max(upwards[upwards > 0].sum(), -upwards[upwards < 0].sum()))


def _on_parts(placed: list[_Placed], pieces: list[Piece]) -> list[DeadLoad]:
    if not placed:
        return []
    points, parts = np.concatenate([load.points for load in placed]), np.concatenate([load.parts for load in placed])
    order = np.argsort(parts, kind="stable")
    used, starts = np.unique(parts[order], return_index=True)
    for part, chosen in zip(used, np.split(order, starts[1:]), strict=True):
        points[chosen] = pieces[part].shape.nearest(points[chosen])
    moved = np.split(points, np.cumsum([len(load.points) for load in placed])[:-1])
    return [
        DeadLoad(load.member.guid, own, load.weights, tuple(load.parts.tolist()), load.use, load.plan_area)
        for load, own in zip(placed, moved, strict=True)
    ]
