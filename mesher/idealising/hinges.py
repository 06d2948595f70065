"""Joints follow the material: what is cast or welded is continuous, what is laid or bolted on is hinged."""

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.materials import Family
from analysis.model.structure import Use
from mesher.contacts import Touch
from mesher.idealising.layout import Layout
from mesher.idealising.members import Piece
from mesher.planar import unit
from mesher.prisms import BarShape

ONE_BEARING = 0.45
RIGID = np.zeros((0, 3))


def released_axes(first: Piece, second: Piece, touch: Touch) -> Floats:
    if not _is_hinged(first, second, touch):
        return RIGID
    if touch.length:
        return unit(touch.line[1] - touch.line[0])[None]
    return _carried(first, second, touch).shape.frame.axes[1:]


def joint_line(first: Piece, second: Piece, touch: Touch) -> Floats:
    """A beam is pinned at its own axis, above the beam that it lies on: pins beneath it would make it an arch."""
    if touch.length or not (first.is_beam and second.is_beam and _is_hinged(first, second, touch)):
        return touch.line
    bar = _carried(first, second, touch).shape
    assert isinstance(bar, BarShape)
    run = bar.axis[:2]
    station = (touch.middle - bar.frame.origin)[:2] @ run / (run @ run)
    point = np.append(touch.middle[:2], bar.frame.origin[2] + np.clip(station, 0, bar.length) * bar.axis[2])
    return np.array([point, point]) if abs(bar.axis[2]) < 0.8 and first.use is second.use else touch.line


def slides(first: Piece, second: Piece, touch: Touch) -> bool:
    """No connectors are in a model, so a beam of steel or timber is not composite with what lies on it."""
    is_loose = _is_light_beam(first) or _is_light_beam(second)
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
    is_wall_plate = any(_is_light_beam(piece) and other.is_wall for piece, other in (pair, pair[::-1]))
    if is_wall_plate and touch.length:
        # It lies flat on the wall, and what bears on it is hinged there.
        return False
    is_built_in = all(piece.is_cast or piece.family is Family.MASONRY for piece in pair)
    return not (is_built_in and first.is_wall and second.is_wall)


def _is_light_beam(piece: Piece) -> bool:
    return piece.is_beam and piece.family in (Family.STEEL, Family.TIMBER)


def _is_stub(piece: Piece) -> bool:
    """A shoe or a bracket: pinned at both ends it would be a link that carries nothing."""
    return (
        isinstance(piece.shape, BarShape) and piece.family is Family.STEEL and piece.shape.length < 2 * piece.thickness
    )


def _carried(first: Piece, second: Piece, touch: Touch) -> Piece:
    """The bar that the hinge belongs to: a chosen one, a brace, one that lies on the other, or one that ends there."""
    bars = [piece for piece in (first, second) if isinstance(piece.shape, BarShape)]
    heights = {piece: float(piece.shape.nearest(touch.line[:1])[0, 2]) for piece in bars}

    def rank(piece: Piece) -> tuple[bool, bool, bool, bool, bool, float]:
        is_laid = all(bar.is_beam for bar in bars) and heights[piece] > min(heights.values()) + 0.4 * piece.thickness
        is_chosen, is_brace = piece.member.choices.joints == "hinged", piece.use is Use.BRACE
        return is_chosen, is_brace, is_laid, _ends_at(piece, touch), piece.is_beam, -round(piece.shape.volume, 5)

    return max(bars, key=rank)


def _ends_at(piece: Piece, touch: Touch) -> bool:
    assert isinstance(piece.shape, BarShape)
    station = piece.shape.frame.to_local(touch.middle)[0]
    return bool(min(station, piece.shape.length - station) < 1.01 * piece.shape.depth)


def thin_out_hinges(layout: Layout) -> None:
    """A rafter that touches both a wall plate and its wall has one bearing: two pins so close would clamp it."""
    for bar in layout.bearing():
        if not isinstance(bar.shape, BarShape):
            continue
        pins = [
            (other, touch)
            for other, touch in layout.touching(bar)
            if not touch.length and len(layout.between(bar, other)) == 1 and _is_hinged(bar, other, touch)
        ]
        pins = [(other, touch) for other, touch in pins if _carried(bar, other, touch) is bar]
        kept: list[tuple[Piece, Touch]] = []
        for other, touch in sorted(pins, key=lambda pin: _as_bearing(*pin), reverse=True):
            if any(_is_same_bearing(layout, other, touch, *pin) for pin in kept):
                layout.part(bar, other)
            else:
                kept.append((other, touch))


def _as_bearing(holder: Piece, touch: Touch) -> tuple[bool, bool, bool, float]:
    is_through = holder.is_beam and not _ends_at(holder, touch)
    return holder.use is not Use.BRACE, is_through, not holder.is_beam, round(holder.shape.volume, 5)


def _is_same_bearing(layout: Layout, holder: Piece, touch: Touch, keeper: Piece, kept: Touch) -> bool:
    """Whether the two pins are close, and the two holders are joined to each other there."""
    if np.linalg.norm(touch.middle - kept.middle) > ONE_BEARING:
        return False
    for link in layout.between(holder, keeper):
        step = link.line[1] - link.line[0]
        share = np.clip((touch.middle - link.line[0]) @ step / max(step @ step, 1e-12), 0, 1)
        if np.linalg.norm(link.line[0] + share * step - touch.middle) < ONE_BEARING:
            return True
    return False
