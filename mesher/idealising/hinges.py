"""Joints follow the material: what is cast or welded is continuous, what is laid or bolted on is hinged."""

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.materials import Family
from analysis.model.structure import Use
from mesher.contacts import Touch
from mesher.idealising.members import Piece
from mesher.planar import unit
from mesher.prisms import BarShape

RIGID = np.zeros((0, 3))


def released_axes(first: Piece, second: Piece, touch: Touch) -> Floats:
    if not _is_hinged(first, second, touch):
        return RIGID
    if touch.length:
        return unit(touch.line[1] - touch.line[0])[None]
    return _carried(first, second, touch).shape.frame.axes[1:]


def slides(first: Piece, second: Piece, touch: Touch) -> bool:
    """No connectors are in a model, so a beam of steel or timber is not composite with what lies on it."""
    is_loose = any(piece.is_beam and piece.family in (Family.STEEL, Family.TIMBER) for piece in (first, second))
    return touch.length > 0 and is_loose and first.member is not second.member


def is_chosen_hinge(first: Piece, second: Piece) -> bool:
    return "hinged" in (first.member.choices.joints, second.member.choices.joints)


def _is_hinged(first: Piece, second: Piece, touch: Touch) -> bool:
    pair = (first, second)
    if first.member is second.member:
        return False
    if chosen := {piece.member.choices.joints for piece in pair} - {None}:
        return "hinged" in chosen
    if Use.BRACE in (first.use, second.use) and not any(map(_is_stub, pair)):
        return True
    if first.family is second.family is Family.CONCRETE:
        return any(piece.is_dry_laid for piece in pair)
    if any(piece.use in (Use.FOUNDATION, Use.GROUND_SLAB) and other.is_upright for piece, other in (pair, pair[::-1])):
        # As on the bare ground, but for timber and for precast panels, which only stand there.
        return any(piece.family is Family.TIMBER or piece.is_dry_laid for piece in pair)
    if first.family is second.family is Family.STEEL:
        return first.is_deck or second.is_deck
    is_built_in = all(piece.is_cast or piece.family is Family.MASONRY for piece in pair)
    return not (is_built_in and first.is_wall and second.is_wall)


def _is_stub(piece: Piece) -> bool:
    """A shoe or a bracket: pinned at both ends it would be a link that carries nothing."""
    return (
        isinstance(piece.shape, BarShape) and piece.family is Family.STEEL and piece.shape.length < 2 * piece.thickness
    )


def _carried(first: Piece, second: Piece, touch: Touch) -> Piece:
    """The bar that the hinge belongs to: a chosen one, a brace, one that ends there, or the upper one."""

    def rank(piece: Piece) -> tuple[bool, bool, bool, bool, float]:
        assert isinstance(piece.shape, BarShape)
        station = piece.shape.frame.to_local(touch.middle)[0]
        is_end = min(station, piece.shape.length - station) < 1.01 * piece.shape.depth
        height = round(float(piece.shape.ends[:, 2].mean()), 3)
        return piece.member.choices.joints == "hinged", piece.use is Use.BRACE, is_end, not piece.is_upright, height

    return max((piece for piece in (first, second) if isinstance(piece.shape, BarShape)), key=rank)
