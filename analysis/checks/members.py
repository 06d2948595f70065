"""A bar between its supports: its forces at any station, the faces of its supports, its spans and its deflection.

All results have the rows of the response as their first axis, ready for `Combinations.combine`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.subject import Contact, Subject
from analysis.model.arrays import Floats, Ints, Point
from analysis.model.structure import Bar, Plate, Use

N, VY, VZ, T, MY, MZ = range(6)
UPRIGHT = 0.7
_NUDGE = 1e-6
_SAME_SUPPORT = 0.15


@dataclass(frozen=True)
class Seat:
    """A stretch of a bar that something holds."""

    start: float
    end: float
    contacts: tuple[Contact, ...]
    """Empty on the ground."""

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Span:
    """From face to face. A free end has no seat."""

    start: float
    end: float
    seats: tuple[Seat | None, Seat | None]

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def is_cantilever(self) -> bool:
        return None in self.seats


class Member:
    def __init__(self, subject: Subject, part: int) -> None:
        bar = subject.structure.parts[part]
        assert isinstance(bar, Bar)
        self.subject, self.part, self.bar, self.beams = subject, part, bar, subject.beams_of[part]
        self._nodes = subject.mesh.beams.nodes[self.beams]
        ends = subject.mesh.nodes[self._nodes]
        if subject.mesh.beams.offsets is not None:
            ends = ends + subject.mesh.beams.offsets[self.beams]
        self.ends = bar.frame.to_local(ends)[..., 0]
        """(beams, 2): the station of each beam's ends."""

    @property
    def is_upright(self) -> bool:
        return bool(abs(self.bar.axis[2]) > UPRIGHT)

    def point(self, station: float) -> Point:
        x, y, z = self.bar.frame.origin + station * self.bar.axis
        return float(x), float(y), float(z)

    def end_forces(self) -> Floats:
        """(rows, beams, 2, 6)."""
        return self.subject.analysis.response.beam_forces[:, self.beams]

    def forces(self, stations: Floats) -> Floats:
        """(rows, stations, 6): N, Vy, Vz, T, My, Mz. Between nodes the moments follow the shears."""
        beam, share, length = self._place(stations)
        first, second = self.end_forces()[:, beam].transpose(2, 0, 1, 3)
        forces = first + (second - first) * share[:, None]
        bulge = share * (1 - share) * length / 2
        forces[..., MY] += bulge * (first - second)[..., VZ]
        forces[..., MZ] -= bulge * (first - second)[..., VY]
        return forces

    def displacements(self, stations: Floats) -> Floats:
        """(rows, stations, 3), in the bar's axes."""
        beam, share, length = self._place(stations)
        motion = self.subject.analysis.response.displacements[:, self._nodes[beam]]
        moves, turns = motion[..., :3] @ self.bar.frame.axes.T, motion[..., 3:] @ self.bar.frame.axes.T
        slopes = np.cross(turns, [1.0, 0.0, 0.0])
        bulge = (slopes[:, :, 0] - slopes[:, :, 1]) * (share * (1 - share) * length / 2)[:, None]
        return moves[:, :, 0] + (moves[:, :, 1] - moves[:, :, 0]) * share[:, None] + bulge

    def sag(self, span: Span, stations: Floats) -> Floats:
        """(rows, stations, 3): from the chord between the supports, or from the root of a cantilever."""
        held = np.array([np.clip(seat.centre, self.ends[0, 0], self.ends[-1, 1]) for seat in span.seats if seat])
        moves = self.displacements(np.r_[held, stations])
        if len(held) < 2:
            return moves[:, len(held) :] - moves[:, :1]
        share = ((stations - held[0]) / (held[1] - held[0]))[:, None]
        return moves[:, 2:] - moves[:, :1] * (1 - share) - moves[:, 1:2] * share

    def stations(self, span: Span, divisions: int = 10) -> Floats:
        """Even steps from face to face, and both sides of each point where something else acts."""
        joints = [contact.joint for contact in self.subject.contacts_of[self.part] if contact.joint.is_point]
        loaded = np.array([self.bar.frame.to_local(joint.line[0])[0] for joint in joints])
        nodes = self.ends[np.abs(self.ends[:, 0] - loaded[:, None]).argmin(axis=1), 0]
        nodes = nodes[(nodes > span.start + 1e-3) & (nodes < span.end - 1e-3)]
        even = np.linspace(span.start + _NUDGE, span.end - _NUDGE, divisions + 1)
        return np.unique(np.r_[even, nodes - _NUDGE, nodes + _NUDGE])

    @cached_property
    def seats(self) -> list[Seat]:
        """In order. An upright bar is held by all that it meets at a point; another by what carries it."""
        found = [Seat(*_range(c), (c,)) for c in self.subject.contacts_of[self.part] if self._is_held_by(c)]
        for support in self.subject.supports_of[self.part]:
            if support.line is not None:
                start, end = np.sort(self.bar.frame.to_local(support.line)[:, 0])
                found += [Seat(float(start), float(end), ())] if end - start < self.bar.length / 2 else []
        seats: list[Seat] = []
        for seat in sorted(found, key=lambda seat: seat.start):
            if seats and seat.start < seats[-1].end + _SAME_SUPPORT:
                last = seats.pop()
                seat = Seat(last.start, max(last.end, seat.end), last.contacts + seat.contacts)
            seats.append(seat)
        return seats

    @cached_property
    def spans(self) -> list[Span]:
        """Never none: a bar with no seats, or all within them, is one span."""
        seats: list[Seat | None] = [None, *self.seats, None]
        length, spans = self.bar.length, []
        for before, after in zip(seats, seats[1:], strict=False):  # noqa: RUF007
            start, end = max(before.end, 0.0) if before else 0.0, min(after.start, length) if after else length
            if end - start > _SAME_SUPPORT / 2:
                spans.append(Span(start, end, (before, after)))
        return spans or [Span(0.0, length, (None, None))]

    def _is_held_by(self, contact: Contact) -> bool:
        if not contact.joint.is_point:
            return False
        other = contact.neighbour
        if (
            self.is_upright
            or other.use in (Use.COLUMN, Use.PILE)
            or (isinstance(other, Plate) and other.use is Use.WALL)
        ):
            # A post that stands on a beam is a load, unless the beam lies on the ground.
            return self.is_upright or self.bar.use is Use.FOUNDATION or self._lifts(contact) or is_below(contact)
        return self._lifts(contact)

    def _lifts(self, contact: Contact) -> bool:
        return bool(self.subject.joint_forces(contact)[0, 2] > 0)

    def _place(self, stations: Floats) -> tuple[Ints, Floats, Floats]:
        beam = np.searchsorted(self.ends[:, 1], stations).clip(max=len(self.ends) - 1)
        start, end = self.ends[beam].T
        return beam, ((stations - start) / (end - start)).clip(0, 1), end - start


def _range(contact: Contact) -> tuple[float, float]:
    assert isinstance(contact.seat, tuple)
    return float(contact.seat[0]), float(contact.seat[1])


def is_below(contact: Contact) -> bool:
    """Whether the neighbour reaches well down from the joint."""
    other = contact.neighbour
    corners = other.ends if isinstance(other, Bar) else other.frame.to_world(np.array(other.outline.exterior.coords))
    return bool(corners[:, 2].min() < contact.joint.line[0, 2] - 1.0)
