"""A first role for each element, from itself alone: class, names, material and shape."""

from collections.abc import Mapping

import numpy as np

from analysis.model.building import Building, Element, Kind
from analysis.model.choices import ElementChoices, Role
from analysis.model.grades import default_material
from analysis.model.materials import Family
from analysis.model.notes import Text
from mesher.fitting import FAIR, Fit
from mesher.fitting.repeats import Fitter
from mesher.fitting.surface import Surface
from mesher.idealising import reasons
from mesher.idealising.makeup import guessed_family, make_piece, stated_material
from mesher.idealising.members import Member, Piece
from mesher.prisms import PlateShape

THINNEST_MASONRY = 0.1495
"""NTC 2018 §4.5.4 admits no thinner bearing wall."""
THINNEST_PLATE = {Family.CONCRETE: 0.0495, Family.MASONRY: 0.0495, Family.TIMBER: 0.0595, Family.STEEL: 0.005}
SMALLEST_MEMBER = 0.2
THINNEST_STONE = 0.03
"""Twice the volume over the surface: that of a 30 mm plate, or of a bar 60 mm square."""
THINNEST_SHEET = 0.0012
MAX_PROXY_TRIANGLES = 2000
STRUCTURAL_KINDS = (Kind.WALL, Kind.SLAB, Kind.ROOF, Kind.BEAM, Kind.COLUMN, Kind.MEMBER, Kind.FOOTING, Kind.PILE)
_LOAD_KINDS = {
    Kind.FILLING: reasons.FITTING,
    Kind.RAILING: reasons.FITTING,
    Kind.CURTAIN_WALL: reasons.FITTING,
    Kind.COVERING: reasons.FINISH,
    Kind.STAIR: reasons.STAIR,
}
_FINISH_HINTS = ("screed", "finish", "ceiling", "paving", "cladding", "glazing", "insulation")


def first_roles(building: Building, choices: Mapping[str, ElementChoices]) -> list[Member]:
    # Most exporters write false for whatever the architect left alone.
    flagging = {(element.source, element.kind) for element in building.elements if element.load_bearing}
    fitter, members = Fitter(), {}
    # Which of several like solids is the one that is fitted must not depend on the order of the file.
    for element in sorted(building.elements, key=lambda element: element.guid):
        own = choices.get(element.guid, ElementChoices())
        members[element] = _member(element, own, fitter, (element.source, element.kind) in flagging)
    return [members[element] for element in building.elements]


def _member(element: Element, choices: ElementChoices, fitter: Fitter, trusts_flag: bool) -> Member:
    member = Member(element, choices, Role.IGNORED, reasons.NOT_BUILDING)
    member.material = choices.material or stated_material(element)
    if element.solid is not None and len(element.solid.triangles):
        member.surface = fitter.surface(element.solid)
    if choices.role is Role.IGNORED:
        member.reason = reasons.CHOSEN
    elif member.surface is None or not member.surface.areas.sum() > 0:
        member.surface = None
        _without_solid(member)
    elif choices.role is None and member.hinted("terrain", "furniture", "formwork"):
        member.reason = reasons.SITE
    else:
        _with_solid(member, member.surface, fitter, trusts_flag)
    return member


def _without_solid(member: Member) -> None:
    element = member.element
    if element.geometry_error and (member.choices.role or element.kind in STRUCTURAL_KINDS):
        member.become(member.choices.role or Role.STRUCTURAL, reasons.STRUCTURAL_CLASS)
        member.unsolved = element.geometry_error if member.bears else None
    elif element.kind in (Kind.FILLING, Kind.RAILING):
        member.reason = reasons.LIGHT_FITTING
    elif element.kind is not Kind.OTHER:
        member.reason = element.geometry_error or reasons.NO_BODY


def _with_solid(member: Member, surface: Surface, fitter: Fitter, trusts_flag: bool) -> None:
    kind, chosen = member.element.kind, member.choices.role
    member.volume = surface.volume if surface.is_closed else 0.0
    is_ornate = kind is Kind.PROXY and len(surface.triangles) > MAX_PROXY_TRIANGLES
    is_insert = _is_insert(member, surface)
    if chosen is Role.STRUCTURAL or not (kind in _LOAD_KINDS or is_ornate or is_insert):
        _make_pieces(member, fitter.fit(surface, kind))
    if chosen:
        member.become(chosen, reasons.CHOSEN)
    elif kind in _LOAD_KINDS:
        member.become(Role.LOAD, _LOAD_KINDS[kind])
    elif is_insert:
        member.become(Role.LOAD, reasons.SMALL_PART)
    elif kind is Kind.PROXY and not _is_building_shaped(member):
        member.become(Role.LOAD if _family(member).bears else Role.IGNORED, reasons.UNKNOWN_OBJECT)
    elif reason := _never_bears(member):
        member.become(Role.LOAD, reason)
    elif reason := _should_not_bear(member, trusts_flag):
        member.become(Role.LOAD, reason, is_reserve=bool(member.pieces))
    else:
        member.become(Role.STRUCTURAL, _bearing_reason(member))
    if member.bears and not member.pieces:
        member.unsolved = reasons.NO_FIT


def _is_insert(member: Member, surface: Surface) -> bool:
    """Fabrication models draw sleeves, starter bars, cleats and packers as beams of their host's material."""
    if 2 * surface.radius < SMALLEST_MEMBER:
        return True
    thinnest = THINNEST_STONE if _family(member) in (Family.CONCRETE, Family.MASONRY) else THINNEST_SHEET
    return surface.is_closed and 2 * surface.volume / surface.areas.sum() < thinnest


def _make_pieces(member: Member, fitted: Fit) -> None:
    kind = member.element.kind
    if not fitted.shapes:
        return
    member.volume, member.fit_error = fitted.volume, fitted.error
    material = member.material
    if material is None or not material.family.bears:
        family = guessed_family(max(fitted.shapes, key=lambda shape: shape.volume))
        is_foundation = kind in (Kind.FOOTING, Kind.PILE) or member.hinted("footing", "pile")
        family = Family.CONCRETE if is_foundation and family is not Family.STEEL else family
        material = default_material(family, material.name if material else "")
        member.is_material_guessed = True
    member.pieces = [make_piece(member, shape, material, fitted) for shape in fitted.shapes]
    if fitted.flange:
        member.approximate = reasons.RIBBED_UNIT


def _family(member: Member) -> Family:
    return member.material.family if member.material else Family.UNKNOWN


def _main(member: Member) -> Piece:
    return max(member.pieces, key=lambda piece: piece.shape.volume)


def _size(member: Member) -> float:
    return max(float(np.linalg.norm(np.ptp(piece.shape.corners, axis=0))) for piece in member.pieces)


def _is_building_shaped(member: Member) -> bool:
    if not (_family(member).bears or (member.surface and member.surface.is_closed)):
        return False
    return bool(member.pieces) and member.fit_error <= FAIR and len(member.pieces) <= 8 and _size(member) >= 1


def _never_bears(member: Member) -> Text | None:
    if member.hinted("stair") and not member.hinted("landing") and member.element.kind in (Kind.PROXY, Kind.MEMBER):
        return reasons.STAIR
    if not member.pieces:
        return reasons.WEAK_MATERIAL if _family(member) is Family.NON_STRUCTURAL else None
    main = _main(member)
    is_finish = not _family(member).bears or main.thickness < 0.12
    if is_finish and member.hinted(*_FINISH_HINTS) and (main.is_deck or main.thickness < 0.12):
        return reasons.FINISH
    if _family(member) is Family.NON_STRUCTURAL and not main.ribs and not (main.is_wall and main.thickness > 0.07):
        return reasons.WEAK_MATERIAL
    if isinstance(main.shape, PlateShape):
        is_sheet = main.family is Family.STEEL and (member.is_material_guessed or _size(member) < 1 or main.is_deck)
        if main.thickness < THINNEST_PLATE[main.family] or (is_sheet and not main.ribs and main.thickness < 0.03):
            return reasons.SMALL_PART
    return None


def _should_not_bear(member: Member, trusts_flag: bool) -> Text | None:
    if not member.pieces:
        return None
    main, element = _main(member), member.element
    if element.kind in (Kind.PROXY, Kind.PLATE) and member.is_material_guessed:
        return reasons.UNCLASSED
    if not main.is_wall or (main.family is Family.CONCRETE and main.thickness > 0.095):
        return None
    if _family(member) is Family.NON_STRUCTURAL:
        return reasons.WEAK_MATERIAL
    if element.load_bearing and main.family is not Family.STEEL:
        return None
    is_thin = main.thickness < (0.095 if main.family is Family.TIMBER else THINNEST_MASONRY)
    # A wall of solid steel is a stud partition, named after its studs.
    if is_thin or member.hinted("partition") or main.family is Family.STEEL:
        return reasons.PARTITION
    return reasons.FLAGGED if trusts_flag and element.load_bearing is False else None


def _bearing_reason(member: Member) -> Text:
    if not member.pieces:
        return reasons.STRUCTURAL_CLASS
    main = _main(member)
    if isinstance(main.shape, PlateShape):
        return reasons.WALL if main.is_upright else reasons.FLOOR
    return reasons.COLUMN if main.is_upright else reasons.BEAM
