"""Give every piece a path to the ground, or say that it has none."""

from collections import defaultdict

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Building, Kind
from analysis.model.choices import Ground, Role
from analysis.model.materials import Family
from analysis.model.notes import Finding
from analysis.model.structure import Use
from mesher.contacts import Touch, touches
from mesher.idealising import findings, reasons
from mesher.idealising.footing import Footing, find_footings
from mesher.idealising.holding import Span, holds, points_along
from mesher.idealising.layout import WIDEST_GAP, Layout
from mesher.idealising.levels import NEAR_GROUND, TALL, find_terrains
from mesher.idealising.members import Member, Piece
from mesher.prisms import BarShape, bottom, centre, top

MAX_ROUNDS = 40


class LoadPath:
    def __init__(self, building: Building, members: list[Member], layout: Layout, ground: Ground) -> None:
        self._layout, self._ground = layout, ground
        self.terrains = find_terrains(building, layout, ground)
        self.findings: list[Finding] = []
        self._fillers = _Fillers(members)
        self.footings: list[Footing] = []
        self._overhangs: list[tuple[list[Piece], Floats]] = []
        self._settled: set[Piece] = set()
        """Uprights whose foot, and spans whose supports, have been seen to."""

    def complete(self) -> None:
        self._drop_thresholds()
        for _ in range(MAX_ROUNDS):
            self.footings = find_footings(self._layout, self.terrains, self._ground)
            grounded = {footing.piece for footing in self.footings}
            if not (self._stand_uprights(grounded) or self._hold_spans(grounded) or self._catch_floating(grounded)):
                break
        grounded = {footing.piece for footing in self.footings}
        for group in self._floating(grounded):
            self._leave_out(group)
        self.findings += [
            findings.on_nothing(piece) for piece in self._layout.bearing() if self._hangs(piece, grounded)
        ]
        self.findings += [findings.overhang(group, place) for group, place in self._overhangs if group[0].bears]
        self._free_ground_slabs(grounded)

    def _drop_thresholds(self) -> None:
        """Sills and kerbs of steel or timber, set in the ground with no floor on them."""
        for piece in self._layout.bearing():
            is_light = piece.is_beam and piece.family in (Family.STEEL, Family.TIMBER) and len(piece.member.pieces) == 1
            level = top(piece.shape)
            is_sunk = self.terrains[piece].lowest + NEAR_GROUND < level < self.terrains[piece].surface + 0.005
            if is_light and is_sunk and piece.thickness < 0.125 and piece.member.is_open_to_change:
                others = (other for other in self._layout.near(piece) if not other.is_wall)
                if not any(other.is_deck or bottom(other.shape) > level - 0.01 for other in others):
                    piece.member.become(Role.LOAD, reasons.THRESHOLD)

    def _free_ground_slabs(self, grounded: set[Piece]) -> None:
        """A slab on the ground is cast around the walls and columns that go deeper, and does not settle with them."""
        for slab in [footing.piece for footing in self.footings if footing.use is Use.GROUND_SLAB]:
            joined = list(dict.fromkeys(other for other, _ in self._layout.touching(slab)))
            deeper = [other for other in joined if bottom(other.shape) < bottom(slab.shape) - 0.105]
            standing = (other for other in joined if other not in deeper and other not in grounded)
            if all(self._has_foothold(other, but=slab) for other in standing):
                for other in deeper:
                    self._layout.part(slab, other)
                if self._floating(grounded):
                    for other in deeper:
                        self._layout.join(slab, other, touches(slab.shape, other.shape))

    def _stand_uprights(self, grounded: set[Piece]) -> bool:
        """Under a wall or column with a free foot: a reserve that touches it, or whatever is just below."""
        changed = False
        for piece in self._layout.bearing():
            if not piece.is_upright or piece in grounded or piece in self._settled:
                continue
            self._settled.add(piece)
            if self._has_foothold(piece):
                continue
            below = [other for other in self._layout.near(piece) if _is_below(other, piece)]
            reserves = [other for other in below if other.member.is_reserve and self._layout.between(piece, other)]
            for other in reserves:
                other.member.become(Role.STRUCTURAL, reasons.NEEDED)
            is_lintel = piece.is_wall and top(piece.shape) - bottom(piece.shape) < TALL and self._is_joined(piece)
            changed |= bool(reserves) or (not is_lintel and self._bridge([(piece, other) for other in below]))
        return changed

    def _has_foothold(self, piece: Piece, but: Piece | None = None) -> bool:
        level = bottom(piece.shape)
        return any(
            (touch.line[:, 2].min() < level + NEAR_GROUND + other.shape.depth and not other.is_upright)
            or _is_below(other, piece)
            or (piece.is_column and other.is_wall and touch.length > 0)
            for other, touch in self._layout.touching(piece)
            if other is not but
        )

    def _is_joined(self, piece: Piece) -> bool:
        return any(True for _ in self._layout.touching(piece))

    def _hangs(self, piece: Piece, grounded: set[Piece]) -> bool:
        is_tall = top(piece.shape) - bottom(piece.shape) > (TALL if piece.is_wall else TALL / 2)
        return piece.is_upright and is_tall and piece not in grounded and not self._has_foothold(piece)

    def _hold_spans(self, grounded: set[Piece]) -> bool:
        changed = False
        for is_kind in (lambda piece: piece.is_deck, lambda piece: piece.is_beam):
            pieces = [piece for piece in self._layout.bearing() if is_kind(piece) and piece not in grounded]
            for group in self._layout.groups(pieces) if pieces and pieces[0].is_deck else [[piece] for piece in pieces]:
                if not self._settled.issuperset(group):
                    self._settled.update(group)
                    changed |= self._hold(group)
        return changed

    def _hold(self, group: list[Piece]) -> bool:
        """The stoutest reserves that help; then what bears and is a gap away; then reserves that are."""
        layout = self._layout
        held = [touch for piece in group for other, touch in layout.touching(piece) if _is_prop(other, piece, touch)]
        span = Span(group, points_along(held))
        if span.is_held:
            return False
        if _is_landing(group):
            # It hangs from its flights, which are loads.
            for piece in group:
                piece.member.become(Role.LOAD, reasons.STAIR)
            return True
        pairs = [(piece, other) for piece in group for other in layout.near(piece) if other.member is not piece.member]
        changed = False
        for is_touching, bears in ((True, False), (False, True), (False, False)):
            if not is_touching and group[0].is_beam:
                span.allow_any_span()
            offers: dict[float, list[tuple[Piece, Piece, float, list[Touch]]]] = defaultdict(list)
            for piece, other in pairs:
                is_candidate = other.bears if bears else other.member.is_reserve
                if span.is_held or not is_candidate or bool(layout.between(piece, other)) != is_touching:
                    continue
                width, found = (0.0, layout.between(piece, other)) if is_touching else layout.across_gap(piece, other)
                is_under = is_touching or centre(other.shape)[2] < centre(piece.shape)[2]
                if is_under and (found := [touch for touch in found if holds(other, piece, touch)]):
                    offers[round(width - other.thickness, 2)].append((piece, other, width, found))
            for rank in sorted(offers):
                changed |= self._accept(span, offers[rank])
        if group[0].is_deck and held and (place := span.worst_overhang()) is not None:
            self._overhangs.append((group, place))
        return changed

    def _accept(self, span: Span, offers: list[tuple[Piece, Piece, float, list[Touch]]]) -> bool:
        """Of like offers, all that would help on their own, so that their order does not matter."""
        useful = [offer for offer in offers if span.is_helped_by(points_along(offer[3]))]
        span.add(points_along([touch for offer in useful for touch in offer[3]]))
        for piece, other, width, found in useful:
            if not other.bears:
                other.member.become(Role.STRUCTURAL, reasons.NEEDED)
            if width:
                self._join(piece, other, width, found)
        return bool(useful)

    def _floating(self, grounded: set[Piece]) -> list[list[Piece]]:
        return [group for group in self._layout.groups(self._layout.bearing()) if grounded.isdisjoint(group)]

    def _catch_floating(self, grounded: set[Piece]) -> bool:
        changed = False
        for group in self._floating(grounded):
            if _is_landing(group):
                continue
            own = set(group)
            pairs = [(piece, other) for piece in group for other in self._layout.near(piece) if other not in own]
            pairs = [(piece, other) for piece, other in pairs if bottom(other.shape) < bottom(piece.shape) + 0.05]
            reserves = [
                other for piece, other in pairs if other.member.is_reserve and self._layout.between(piece, other)
            ]
            for other in reserves:
                other.member.become(Role.STRUCTURAL, reasons.NEEDED)
            changed |= bool(reserves) or self._bridge(pairs)
        return changed

    def _bridge(self, pairs: list[tuple[Piece, Piece]]) -> bool:
        """Joins the pairs that are nearest."""
        pairs = [(upper, lower) for upper, lower in pairs if lower.bears and not self._layout.between(upper, lower)]
        gaps = [(upper, lower, *self._layout.across_gap(upper, lower)) for upper, lower in pairs]
        least = min((width for _, _, width, _ in gaps), default=np.inf)
        for upper, lower, width, found in gaps:
            if found and width == least:
                self._join(upper, lower, width, found)
        return least <= WIDEST_GAP

    def _join(self, upper: Piece, lower: Piece, width: float, found: list[Touch]) -> None:
        self._layout.join(upper, lower, found)
        position = found[0].middle
        between = (upper.shape.nearest(position[None]) + lower.shape.nearest(position[None]))[0] / 2
        if not self._fillers.fill(upper, lower, between):
            self.findings.append(findings.gap(upper, lower, width - 0.005, between))
            upper.member.approximate = reasons.ACROSS_GAP

    def _leave_out(self, group: list[Piece]) -> None:
        if _is_landing(group):
            for piece in group:
                piece.member.become(Role.LOAD, reasons.STAIR)
            return
        for piece in group:
            piece.is_left_out = True
            piece.member.unsolved = reasons.NO_PATH
        self.findings.append(findings.no_path(group))


class _Fillers:
    """Screeds and other level layers, which fill the gap between a floor and what stands on it."""

    def __init__(self, members: list[Member]) -> None:
        kinds = (Kind.COVERING, Kind.SLAB)
        surfaces = [m.surface for m in members if m.role is Role.LOAD and m.element.kind in kinds and m.surface]
        self._boxes = np.array([(s.points.min(axis=0), s.points.max(axis=0)) for s in surfaces]).reshape(-1, 2, 3)

    def fill(self, upper: Piece, lower: Piece, place: Floats) -> bool:
        low, high = self._boxes[:, 0], self._boxes[:, 1]
        is_around = np.all((low[:, :2] < place[:2] + 0.3) & (high[:, :2] > place[:2] - 0.3), axis=1)
        is_between = (np.abs(high[:, 2] - bottom(upper.shape)) < 0.035) & (low[:, 2] > top(lower.shape) - 0.035)
        return bool(np.any(is_around & is_between))


def _is_below(lower: Piece, upper: Piece) -> bool:
    level = bottom(upper.shape)
    return bottom(lower.shape) < level - 0.01 and (top(lower.shape) < level + NEAR_GROUND or not lower.is_upright)


def _is_prop(holder: Piece, held: Piece, touch: Touch) -> bool:
    """A beam is also held by a slab that it is cast with, and by whatever its ends are joined to."""
    if holds(holder, held, touch):
        return True
    if not isinstance(held.shape, BarShape):
        return False
    is_end = np.linalg.norm(held.shape.ends - touch.middle, axis=1).min() < 0.15 + held.shape.depth
    return bool(is_end or (holder.is_deck and holder.is_cast and touch.length > 0))


def _is_landing(group: list[Piece]) -> bool:
    return all(piece.member.is_open_to_change and is_stair_part(piece.member) for piece in group)


def is_stair_part(member: Member) -> bool:
    return member.hinted("landing", "stair") or member.element.predefined_type == "LANDING"
