"""Faults of the model, each with its elements and a position."""

import numpy as np

from analysis.model.arrays import Floats, Point
from analysis.model.notes import Finding, Text
from mesher.idealising.members import Member, Piece
from mesher.prisms import bottom, centre


def duplicate(member: Member, host: Member) -> Finding:
    text = Text(
        f"{_label(member)} lies within {_label(host)} and is counted once: delete one of them.",
        f"{_label(member)} è contenuto in {_label(host)} ed è contato una volta: eliminarne uno.",
    )
    return Finding("duplicate", text, (member.guid, host.guid), _middle(member))


def no_path(group: list[Piece]) -> Finding:
    lowest = min(group, key=lambda piece: bottom(piece.shape))
    guids = tuple(dict.fromkeys(piece.member.guid for piece in (lowest, *group)))
    others = len(guids) - 1
    text = Text(
        f"{_label(lowest.member)}{f' and {others} more joined to it have' if others else ' has'} no path to the "
        "ground: model what holds it, or give it a support or another role in the job file.",
        f"{_label(lowest.member)}{f' e altri {others} collegati non hanno' if others else ' non ha'} un percorso fino "
        "al terreno: modellare ciò che lo regge, o assegnargli un vincolo o un altro ruolo nel file di lavoro.",
    )
    return Finding("no_path_to_ground", text, guids, _foot(lowest), decisive=True)


def gap(upper: Piece, lower: Piece, width: float, position: Floats) -> Finding:
    text = Text(
        f"There is a gap of up to {width * 1000:.0f} mm between {_label(upper.member)} and {_label(lower.member)}, "
        "which was taken to carry it: close the gap in the model.",
        f"C'è un vuoto fino a {width * 1000:.0f} mm tra {_label(upper.member)} e {_label(lower.member)}, che si è "
        "supposto reggerlo: chiudere il vuoto nel modello.",
    )
    kind = "gap_under_wall" if upper.is_wall else "gap"
    return Finding(kind, text, (upper.member.guid, lower.member.guid), _point(position), decisive=True)


def on_nothing(piece: Piece) -> Finding:
    text = Text(
        f"{_label(piece.member)} stands on nothing and hangs from its neighbours: model what is under it.",
        f"{_label(piece.member)} non poggia su nulla ed è appeso agli elementi vicini: modellare ciò che sta sotto.",
    )
    kind = "column_on_nothing" if piece.is_column else "wall_on_nothing"
    return Finding(kind, text, (piece.member.guid,), _foot(piece), decisive=piece.is_column)


def overhang(group: list[Piece], position: Floats) -> Finding:
    piece = min(group, key=lambda piece: np.linalg.norm(piece.shape.nearest(position[None]) - position))
    text = Text(
        f"{_label(piece.member)} reaches far beyond its last support: see whether a column or a wall is missing.",
        f"{_label(piece.member)} sporge molto oltre l'ultimo appoggio: controllare se manca un pilastro o una parete.",
    )
    return Finding("long_overhang", text, (piece.member.guid,), _point(position))


def no_fit(member: Member) -> Finding:
    text = Text(
        f"No plates or bars fit {_label(member)}, so only its weight is carried: split it into simpler solids.",
        f"Nessuna piastra o asta approssima {_label(member)}, di cui si considera solo il peso: dividerlo in solidi "
        "più semplici.",
    )
    return Finding("unfitted_shape", text, (member.guid,), _middle(member), decisive=True)


def unframed(members: list[Member]) -> Finding:
    text = Text(
        f"{len(members)} roof(s) or deck(s), such as {_label(members[0])}, span with no structure under them, and "
        "their weight went to the nearest members: model their beams, or give them a structural role and material.",
        f"{len(members)} coperture o impalcati, come {_label(members[0])}, non hanno una struttura sotto di sé e il "
        "loro peso è andato agli elementi più vicini: modellarne le travi, o assegnare ruolo e materiale strutturali.",
    )
    guids = tuple(member.guid for member in members)
    return Finding("no_structure_under", text, guids, _middle(members[0]), decisive=True)


def stray(members: list[Member]) -> Finding:
    text = Text(
        f"Nothing carries {len(members)} non-structural element(s), such as {_label(members[0])}, whose weight is "
        "left out: model what holds them, or give them the role ignored.",
        f"Nulla regge {len(members)} elementi non strutturali, come {_label(members[0])}, il cui peso è escluso: "
        "modellare ciò che li regge, o assegnare loro il ruolo ignored.",
    )
    return Finding("stray_load", text, tuple(member.guid for member in members), _middle(members[0]), decisive=True)


def mechanism(members: list[Member]) -> Finding:
    text = Text(
        f"With the hinges of the job file, {_label(members[0])} moves freely, so its joints were kept rigid: brace it, "
        "or remove the hinges.",
        f"Con le cerniere del file di lavoro {_label(members[0])} è labile, e i suoi nodi sono rimasti rigidi: "
        "controventarlo o togliere le cerniere.",
    )
    return Finding("mechanism", text, tuple(member.guid for member in members), _middle(members[0]), decisive=True)


def _label(member: Member) -> str:
    element = member.element
    return f'{element.ifc_class} "{element.name}"' if element.name else f"{element.ifc_class} {element.guid}"


def _point(position: Floats) -> Point:
    return float(position[0]), float(position[1]), float(position[2])


def _middle(member: Member) -> Point | None:
    return _point(member.surface.centre) if member.surface else None


def _foot(piece: Piece) -> Point:
    return _point(np.append(centre(piece.shape)[:2], bottom(piece.shape)))
