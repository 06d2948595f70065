"""Where a bar is held, and in which directions, as its joints and supports show."""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from analysis.checks.subject import Contact, Subject
from analysis.model.arrays import UP, Floats
from analysis.model.materials import Family
from analysis.model.structure import Bar, Plate, Use

_IN_LINE = np.cos(np.radians(25))
_AT_END = 0.1
_BRACING = 0.25
"""The least cosine between a bar and a direction that it braces."""
_BEARING = 0.25
"""A joint bears a bar if it carries this share of what the most loaded joint does."""


@dataclass(frozen=True, eq=False)
class Piece:
    """One of the bars that follow each other in a line. Its own x is at `offset + sense·x` along the line."""

    part: int
    bar: Bar
    offset: float
    sense: float
    axes: Floats
    """Those of the line, carried to this piece."""

    def along(self, points: Floats) -> Floats:
        return self.offset + self.sense * ((points - self.bar.frame.origin) @ self.bar.axis)


@dataclass(frozen=True)
class Hold:
    start: float
    end: float
    y: bool
    z: bool
    side: int = 0
    """The sign of z of the only edge that is held along y; zero if the section cannot twist either."""


@dataclass(frozen=True)
class Bay:
    """A stretch between holds, or from a hold to a free end."""

    start: float
    end: float
    root: float | None = None
    """Where a cantilever is held."""

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def free_length(self) -> float:
        return self.length if self.root is None else 2 * self.length


def line_through(subject: Subject, part: int, bar: Bar, axes: Floats) -> tuple[list[Piece], list[Hold]]:
    """The bar with those that continue it, as far as a joint that holds it both ways."""
    pieces = [Piece(part, bar, 0.0, 1.0, axes)]
    holds = _holds(subject, pieces[0])
    for outwards in (-1.0, 1.0):
        last = pieces[0]
        while True:
            x = last.offset + last.sense * last.bar.length * (last.sense == outwards)
            near = [hold for hold in holds if hold.start - 0.3 < x < hold.end + 0.3]
            is_held = any(hold.y and not hold.side for hold in near) and any(hold.z for hold in near)
            following = None if is_held else _next_piece(subject, last, outwards)
            if following is None or any(piece.part == following.part for piece in pieces):
                break
            last = following
            pieces.insert(len(pieces) if outwards > 0 else 0, last)
            holds += _holds(subject, last)
    return pieces, holds


def bays(holds: Iterable[Hold], start: float, end: float) -> list[Bay]:
    found, reached = [], None
    for hold in sorted(holds, key=lambda hold: hold.start):
        first, last = np.clip([hold.start, hold.end], start, end).tolist()
        found.append(Bay(start, first, first) if reached is None else Bay(reached, first))
        reached = last if reached is None else max(reached, last)
    found.append(Bay(start, end, start) if reached is None else Bay(reached, end, reached))
    return [bay for bay in found if bay.length > 0.02]


def _holds(subject: Subject, piece: Piece) -> list[Hold]:
    bar, (_, y, z) = piece.bar, piece.axes
    lines = [bar.ends if support.line is None else support.line for support in subject.supports_of[piece.part]]
    holds = [Hold(*_range(piece, line), True, True) for line in lines]
    contacts = [contact for contact in subject.contacts_of[piece.part] if not _continues(bar, contact)]
    forces = np.reshape([subject.joint_forces(contact)[0, :3] for contact in contacts], (-1, 3))
    lifts, sizes = forces @ UP, np.linalg.norm(forces, axis=1)
    spliced = {_end_of(bar, contact) for contact in subject.contacts_of[piece.part] if _continues(bar, contact)}
    depth = np.ptp(np.array(bar.section.exterior.coords) @ bar.frame.axes[1:] @ z)
    if bar.material.family is Family.TIMBER and (deck := _decks(subject).get(piece.part)) is not None:
        is_upright = abs(z @ UP) >= abs(y @ UP)
        holds += [Hold(*_range(piece, points), is_upright, not is_upright, int(np.sign(z @ UP))) for points in deck]
    for contact, lift, size in zip(contacts, lifts, sizes, strict=True):
        bears = lift > _BEARING * max(lifts.max(), bar.weight / 2, 1e-9)
        # A rafter leans on the ridge without being lifted by it. Whether a column is really held shows in its sway.
        leans = size > _BEARING * max(sizes.max(), bar.weight / 2, 1e-9) and lift > -size / 2
        is_tied = (leans or bar.use is not Use.BEAM) and _end_of(bar, contact) not in (None, *spliced)
        if bears or is_tied:
            holds.append(Hold(*_range(piece, contact.joint.line), True, True))
        elif _is_anchored(subject, contact, piece.part):
            along_y, along_z = _braces(contact, y), _braces(contact, z)
            offset = _offset(bar, contact) @ z
            side = int(np.sign(offset)) if abs(offset) > depth / 4 and not along_z else 0
            holds.append(Hold(*_range(piece, contact.joint.line), along_y, along_z, side))
    return holds


_DECKS: WeakKeyDictionary[Subject, dict[int, list[Floats]]] = WeakKeyDictionary()


def _decks(subject: Subject) -> dict[int, list[Floats]]:
    """By part, where each roof covering or floor that is only a load lies on it. On timber they are nailed down."""
    if subject not in _DECKS:
        decks = _DECKS[subject] = {}
        for load in (load for load in subject.structure.dead_loads if load.use in ("roof", "floor")):
            parts = np.array(load.parts)
            for part in np.unique(parts).tolist():
                decks.setdefault(part, []).append(load.points[parts == part])
    return _DECKS[subject]


def _range(piece: Piece, line: Floats) -> tuple[float, float]:
    along = piece.along(line)
    return float(along.min()), float(along.max())


def _end_of(bar: Bar, contact: Contact) -> int | None:
    if not isinstance(contact.seat, tuple) or not contact.joint.is_point:
        return None
    reach = min(_AT_END, bar.length / 4)
    is_start, is_end = min(contact.seat) < reach, max(contact.seat) > bar.length - reach
    return int(sum(contact.seat) > bar.length) if is_start or is_end else None


def _continues(bar: Bar, contact: Contact) -> bool:
    other, end = contact.neighbour, _end_of(bar, contact)
    if not isinstance(other, Bar) or end is None or other.material.family is not bar.material.family:
        return False
    gaps = np.linalg.norm(other.ends - bar.ends[end], axis=1)
    onwards = (other.ends[gaps.argmax()] - other.ends[gaps.argmin()]) @ bar.axis * (2 * end - 1) / other.length
    return bool(onwards > _IN_LINE and gaps.min() < 0.5)


def _next_piece(subject: Subject, last: Piece, outwards: float) -> Piece | None:
    end = int(last.sense == outwards)
    for contact in subject.contacts_of[last.part]:
        other = contact.neighbour
        if isinstance(other, Bar) and _continues(last.bar, contact) and _end_of(last.bar, contact) == end:
            sense = float(np.sign(other.axis @ last.axes[0]))
            x = sense * other.axis
            y = last.axes[1] - (last.axes[1] @ x) * x
            y /= np.linalg.norm(y)
            meeting = contact.joint.line[0]
            offset = float(last.along(meeting) - sense * (meeting - other.frame.origin) @ other.axis)
            return Piece(contact.other, other, offset, sense, np.array([x, y, np.cross(x, y)]))
    return None


def _is_anchored(subject: Subject, contact: Contact, part: int) -> bool:
    """A bracket or a stiffener leads nowhere else."""
    here = contact.joint.line.mean(axis=0)
    return bool(subject.supports_of[contact.other]) or any(
        further.other != part and np.linalg.norm(further.joint.line - here, axis=1).max() > 0.25
        for further in subject.contacts_of[contact.other]
    )


def _braces(contact: Contact, direction: Floats) -> bool:
    other = contact.neighbour
    if isinstance(other, Plate):
        return bool(abs(other.normal @ direction) < 0.72)
    return bool(abs(other.axis @ direction) > _BRACING)


def _offset(bar: Bar, contact: Contact) -> Floats:
    """From the bar's axis to the neighbour's axis or mid-plane."""
    other = contact.neighbour
    point = bar.frame.to_world(bar.frame.to_local(contact.joint.line.mean(axis=0))[:1])
    gap = other.frame.origin - point
    return (gap @ other.normal) * other.normal if isinstance(other, Plate) else gap - (gap @ other.axis) * other.axis
