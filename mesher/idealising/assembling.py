"""From the settled pieces to parts, joints and supports."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.model.choices import Ground
from analysis.model.structure import Bar, Joint, Part, Plate, Support, Use
from mesher.contacts.touch import Seat
from mesher.idealising.assumptions import SUBGRADE_MODULUS
from mesher.idealising.footing import Footing
from mesher.idealising.hinges import RIGID, is_chosen_hinge, joint_line, released_axes, slides
from mesher.idealising.layout import Layout
from mesher.idealising.mechanisms import free_hinges
from mesher.idealising.members import Piece
from mesher.idealising.spans import span_frame
from mesher.planar import reframed
from mesher.prisms import BarShape


def make_part(piece: Piece, layout: Layout, share: float) -> Part:
    shape, use = piece.shape, piece.use or Use.BEAM
    guid, material, weight = piece.member.guid, piece.material, share * piece.weight
    if isinstance(shape, BarShape):
        return Bar(
            guid=guid,
            frame=shape.frame,
            material=material,
            use=use,
            weight=weight,
            length=shape.length,
            section=shape.section,
        )
    frame = span_frame(piece, layout) if piece.ribs else shape.frame
    return Plate(
        guid=guid,
        frame=frame,
        material=material,
        use=use,
        weight=weight,
        finish_weight=piece.finish_weight,
        outline=reframed(shape.outline, shape.frame, frame) if piece.ribs else shape.outline,
        thickness=shape.thickness,
        ribs=piece.ribs,
    )


def make_joints(layout: Layout, index: dict[Piece, int], parts: list[Part]) -> list[Joint]:
    def seat_on(piece: Piece, seat: Seat) -> Seat:
        is_turned = piece.ribs and not isinstance(seat, tuple) and not seat.is_empty
        return reframed(seat, piece.shape.frame, parts[index[piece]].frame) if is_turned else seat

    return [
        Joint(
            (index[first], index[second]),
            joint_line(first, second, touch),
            (seat_on(first, touch.seats[0]), seat_on(second, touch.seats[1])),
            released_axes(first, second, touch),
            slides(first, second, touch),
        )
        for first, second, touch in layout.contacts()
    ]


def make_supports(footings: list[Footing], index: dict[Piece, int], parts: list[Part], ground: Ground) -> list[Support]:
    vertical = ground.subgrade_modulus or SUBGRADE_MODULUS
    moduli = (vertical, ground.horizontal_modulus or vertical / 2)
    return [
        Support(
            index[footing.piece],
            footing.kind,
            footing.line,
            moduli if footing.kind == "winkler" else (0.0, 0.0),
            None if footing.region is None else _lifted(footing.region, parts[index[footing.piece]]),
        )
        for footing in footings
    ]


def stiffen_mechanisms(
    pieces: list[Piece], parts: list[Part], joints: list[Joint], supports: list[Support]
) -> tuple[list[Joint], list[int]]:
    """Makes rigid the hinges that would turn freely: the guessed ones first, those of the job only if need be."""
    joints, stiffened = list(joints), []
    while len(free := free_hinges(parts, joints, supports)):
        pairs = [[pieces[part] for part in joints[hinge].parts] for hinge in free]
        ranks = np.array([2 * is_chosen_hinge(*pair) + any(p.use is Use.BRACE for p in pair) for pair in pairs])
        for hinge in free[ranks == ranks.min()]:
            joints[hinge] = replace(joints[hinge], released=RIGID)
            stiffened.append(int(hinge))
    return joints, stiffened


def _lifted(region: BaseGeometry, part: Part) -> BaseGeometry:
    """A figure in plan, on a plate's own plane."""
    frame = part.frame
    inverse = np.linalg.inv(frame.axes[:2, :2])
    return shapely.transform(region, lambda points: (points - frame.origin[:2]) @ inverse)
