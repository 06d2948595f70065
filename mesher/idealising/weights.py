"""Weights: overlapping structure counts once, and light fittings are not taken as solid."""

from collections.abc import Hashable

import manifold3d
import numpy as np

from analysis.model.building import Kind
from analysis.model.grades import default_material
from analysis.model.materials import Family
from analysis.model.memory import remembered
from mesher.idealising import reasons
from mesher.idealising.layout import Layout
from mesher.idealising.members import Member, Piece
from mesher.likeness import arrangement
from mesher.prisms import Shape

HEAVIEST_FACE = {Kind.FILLING: 0.5, Kind.CURTAIN_WALL: 0.8, Kind.RAILING: 0.5}
"""kPa of one face. Frames and glazing are hollow, but are drawn solid."""
HEAVIEST_SHEET = 0.8
_PANELS = (Kind.WALL, Kind.SLAB, Kind.ROOF, Kind.COVERING)
UNKNOWN_DECK = 1.0
"""kPa of boards, insulation and tiles, for a deck on joists that has no material."""
OPEN_SURFACE = 0.3
"""kPa of a surface that encloses no volume."""


def net_shares(layout: Layout) -> dict[Piece, float]:
    """For each piece, the share of its core that no structural piece before it has already weighed."""
    structure = sorted((piece for piece in layout.pieces if piece.member.bears), key=lambda p: _precedence(p, layout))
    order = {piece: place for place, piece in enumerate(structure)}
    shares = {}
    remains: dict[Hashable, float] = {}
    for piece in layout.pieces:
        place = order.get(piece, len(order))
        before = (o for o in layout.near(piece) if order.get(o, len(order)) < place and o.member is not piece.member)
        overlaps = [(other, volume) for other in before if (volume := layout.overlap(piece, other)) > 1e-6]
        whole = layout.core_volume(piece) if overlaps else 1.0
        left = whole - sum(volume for _, volume in overlaps)
        if len(overlaps) > 1:
            key = frozenset(arrangement(piece.shape, other.shape) for other, _ in overlaps)
            if key not in remains:
                remains[key] = _volume_outside(piece.shape, [other.shape for other, _ in overlaps])
            left = remains[key]
        shares[piece] = min(max(left / whole, 0.0), 1.0)
    return shares


@remembered
def _volume_outside(shape: Shape, others: list[Shape]) -> float:
    bodies = [each.body for each in (shape, *others)]
    return float(manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Subtract).volume())


def _precedence(piece: Piece, layout: Layout) -> tuple[float, int, float, str]:
    kind = [piece.is_deck, piece.is_beam, piece.is_column, True].index(True)
    density = piece.weight / layout.core_volume(piece) if piece.ribs else piece.material.unit_weight
    return -round(density, 2), kind, -round(piece.shape.volume, 4), piece.member.guid


def load_weight(member: Member, shares: dict[Piece, float]) -> float:
    """The whole weight of an element that is not structure."""
    surface, element = member.surface, member.element
    if surface is None:
        return 0.0
    face = float(surface.areas.sum()) / 2
    if not member.volume:
        return OPEN_SURFACE * face
    layers = [layer for layer in element.layers if layer.thickness > 0]
    material = member.material or default_material(Family.UNKNOWN)
    if member.pieces and not member.is_material_guessed:
        weight = sum(piece.weight + piece.finish_weight for piece in member.pieces)
    elif layers and not member.choices.material:
        densities = [layer.material.unit_weight for layer in layers]
        weight = member.volume * float(np.average(densities, weights=[layer.thickness for layer in layers]))
    else:
        is_cast = material.family is Family.UNKNOWN and element.kind is Kind.STAIR
        weight = member.volume * (default_material(Family.CONCRETE) if is_cast else material).unit_weight
    if fitted := [(shares[piece], piece.shape.volume) for piece in member.pieces if piece in shares]:
        weight *= float(np.average([share for share, _ in fitted], weights=[volume for _, volume in fitted]))
    if member.reason is reasons.ON_JOISTS and material.family is Family.UNKNOWN:
        return min(weight, UNKNOWN_DECK * face)
    if element.kind in HEAVIEST_FACE and material.family not in (Family.CONCRETE, Family.MASONRY):
        return min(weight, HEAVIEST_FACE[element.kind] * face)
    # Stud partitions, trapezoidal sheets and suspended ceilings are drawn as solid slabs of their metal or board.
    is_hollow = material.unit_weight > 26.5 and member.volume / face > 0.02 and element.kind in _PANELS
    if is_hollow or (member.hinted("ceiling") and element.kind is Kind.COVERING):
        return min(weight, HEAVIEST_SHEET * face)
    return weight
