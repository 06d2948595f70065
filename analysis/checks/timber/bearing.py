"""Compression across the grain, where a bar rests on something or something rests on it."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.checks.frames.ledger import Ledger
from analysis.checks.subject import Contact, Subject
from analysis.checks.timber import rules
from analysis.checks.timber.bars import TimberBar, add_stress
from analysis.model.arrays import MM, Floats
from analysis.model.structure import Bar, Plate, Use

_SPREAD = 0.03
"""How far past each edge of a bearing the fibres help (EN 1995-1-1 §6.1.5)."""
_LEAST_SEAT = 0.03


@dataclass
class _Seat:
    """All that meets one face of the bar at one place: their forces on each other cancel."""

    side: float
    start: float
    end: float
    contacts: list[Contact]


def add_bearing(ledger: Ledger, timber: TimberBar, subject: Subject) -> None:
    """An end that only abuts, and a brace, have a connection instead."""
    member, bar, grade = timber.member, timber.member.bar, timber.grade
    axis = int(abs(member.axes[2, 2]) > abs(member.axes[1, 2]))
    upright, across = member.axes[1 + axis], member.axes[2 - axis]
    if abs(upright[2]) < 0.5:
        return
    k_c90 = 1.0 if grade.name.startswith("D") else 1.5 if grade.is_glulam else 1.25
    combinations = timber.demands.combinations
    for seat in _seats(bar, subject.contacts_of[member.part], upright):
        widths = [_width(bar, one.neighbour, across) for one in seat.contacts if one.neighbour.use is not Use.BRACE]
        if not widths or seat.end - seat.start < _LEAST_SEAT:
            continue
        rows = -seat.side * sum(subject.joint_forces(contact)[:, :3] for contact in seat.contacts) @ upright
        force, width = combinations.combine(rows)[:, None], max(widths)
        length = min(seat.end + _SPREAD, bar.length) - max(seat.start - _SPREAD, 0)
        nearest = np.where(member.own, np.abs(member.x - (seat.start + seat.end) / 2), np.inf).argmin()
        stress = force / (width * length) * (np.arange(len(member.x)) == nearest)
        inputs = {"F_Ed": (force, "kN"), "b": (width / MM, "mm"), "l_ef": (length / MM, "mm"), "k_c,90": (k_c90, "")}
        strength = k_c90 * timber.factors * grade.fc90
        add_stress(ledger, rules.BEARING, combinations.names, timber.factors, stress, strength, inputs)


def _seats(bar: Bar, contacts: list[Contact], upright: Floats) -> list[_Seat]:
    single = []
    for contact in contacts:
        start, end = np.clip(np.sort(contact.seat), 0, bar.length).tolist()
        single.append(_Seat(_side(bar, contact, upright), start, end, [contact]))
    seats: list[_Seat] = []
    for seat in sorted((seat for seat in single if seat.side), key=lambda seat: (seat.side, seat.start)):
        if seats and seats[-1].side == seat.side and seat.start < seats[-1].end + 0.005:
            seats[-1].end = max(seats[-1].end, seat.end)
            seats[-1].contacts += seat.contacts
        else:
            seats.append(seat)
    return seats


def _side(bar: Bar, contact: Contact, upright: Floats) -> float:
    """Whether the other lies over the bar or under it; zero if beside it."""
    other = contact.neighbour
    here = bar.frame.to_world(bar.frame.to_local(contact.joint.line.mean(axis=0))[:1])
    if isinstance(other, Plate):
        is_flat = abs(other.normal @ upright) > 0.7
        middle = other.frame.to_local(here)[None, :2] if is_flat else shapely.get_coordinates(other.outline.centroid)
        there = other.frame.to_world(middle)[0]
    elif abs(other.axis @ upright) > 0.7:
        there = other.ends.mean(axis=0)
    else:
        there = other.frame.to_world(other.frame.to_local(here)[:1])
    gap = float((there - here) @ upright)
    return float(np.sign(gap)) if abs(gap) > _extent(bar, upright) / 2 else 0.0


def _width(bar: Bar, other: Bar | Plate, across: Floats) -> float:
    if isinstance(other, Bar) and abs(other.axis @ across) < 0.5:
        return min(_extent(bar, across), _extent(other, across))
    return _extent(bar, across)


def _extent(bar: Bar, direction: Floats) -> float:
    return float(np.ptp(shapely.get_coordinates(bar.section) @ bar.frame.axes[1:] @ direction))
