"""Elements that were exported twice, or drawn inside another."""

import numpy as np
from scipy.spatial import KDTree

from analysis.model.choices import Role
from analysis.model.notes import Finding
from mesher.idealising import findings, reasons
from mesher.idealising.layout import Layout
from mesher.idealising.members import Member, Piece
from mesher.prisms import BarShape, PlateShape

INSIDE = 0.85
SAME_PLACE = 0.005


def drop_duplicates(members: list[Member], layout: Layout) -> list[Finding]:
    found = []
    # The smaller goes first, and of two alike the one that says less about itself.
    for member in sorted((member for member in members if _may_go(member)), key=_worth):
        if member.pieces and (host := _host(member, layout)):
            member.become(Role.IGNORED, reasons.DUPLICATE)
            found.append(findings.duplicate(member, host))
    for member, host in _coincident([member for member in members if _may_go(member) and not member.pieces]):
        member.become(Role.IGNORED, reasons.DUPLICATE)
        member.unsolved = None
        found.append(findings.duplicate(member, host))
    return found


def _may_go(member: Member) -> bool:
    return member.role is not Role.IGNORED and member.surface is not None and member.is_open_to_change


def _worth(member: Member) -> tuple[bool, float, bool, str]:
    return member.bears, round(member.volume, 4), not member.is_material_guessed, member.guid


def _host(member: Member, layout: Layout) -> Member | None:
    hosts = []
    for piece in member.pieces:
        alike = (other for other in layout.near(piece) if other.member is not member and _is_alike(piece, other))
        needed = INSIDE * layout.core_volume(piece)
        hosts.append(next((other for other in alike if layout.overlap(piece, other, needed) > needed), None))
        if hosts[-1] is None:
            return None
    return hosts[0].member if hosts[0] else None


def _is_alike(piece: Piece, other: Piece) -> bool:
    """A ring beam in a wall, or a steel profile in a concrete column, is no duplicate."""
    is_same_stuff = piece.family is other.family or piece.member.is_material_guessed or not piece.member.bears
    if not is_same_stuff or (piece.member.bears and not other.member.bears):
        return False
    first, second = piece.shape, other.shape
    if isinstance(first, PlateShape) and isinstance(second, PlateShape):
        return bool(abs(first.normal @ second.normal) > 0.999)
    return isinstance(first, BarShape) and isinstance(second, BarShape) and bool(abs(first.axis @ second.axis) > 0.999)


def _coincident(members: list[Member]) -> list[tuple[Member, Member]]:
    """Pairs with the same class, centre, size and area."""
    if len(members) < 2:
        return []
    members = sorted(members, key=lambda member: member.guid)
    surfaces = [member.surface for member in members if member.surface]
    keys = [(*surface.centre, *np.ptp(surface.points, axis=0), np.sqrt(surface.areas.sum())) for surface in surfaces]
    pairs = sorted(KDTree(keys).query_pairs(SAME_PLACE), reverse=True)
    hosts = {second: first for first, second in pairs if members[first].element.kind is members[second].element.kind}
    return [(members[second], members[first]) for second, first in hosts.items()]
