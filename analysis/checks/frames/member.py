"""A steel or timber bar with its forces and motions at stations: both ends and the middle of each of its beams."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.frames.restraints import Bay, Hold, Piece, bays, line_through
from analysis.checks.frames.settings import MemberChoices
from analysis.checks.subject import Subject
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.structure import Bar

_INSIDE = 1e-6


@dataclass(frozen=True, eq=False)
class Member:
    """Stations also cover the bars that continue it unbraced, since they buckle and deflect with it."""

    part: int
    bar: Bar
    axes: Floats
    """x, then the section's sides, with y the nearer to its major axis."""
    skew: float
    """From that y to the major axis: zero but for angles and their like."""
    choices: MemberChoices
    holds: list[Hold]
    x: Floats
    points: Floats
    beams: Ints
    own: Bools
    """The stations that lie in the bar itself."""
    forces: Floats
    """(rows of the response, stations, 6)."""
    motions: Floats
    """(rows of the response, stations, 3), in global axes."""

    @cached_property
    def buckling_bays(self) -> tuple[list[Bay], list[Bay]]:
        """For bending about y and about z. A skew section needs holding both ways."""
        about_y = [hold for hold in self.holds if hold.z and (hold.y or not self.skew)]
        return self.bays(about_y), self.bays(about_y if self.skew else [hold for hold in self.holds if hold.y])

    def edge_bays(self, side: int) -> list[Bay]:
        """Where the edge on one side of z is free to move sideways. Side 0 gives where the section may twist."""
        return self.bays([hold for hold in self.holds if hold.y and hold.side in (0, side)])

    def bays(self, holds: list[Hold]) -> list[Bay]:
        return [bay for bay in bays(holds, self.x[0], self.x[-1]) if self.own[self.within(bay)].any()]

    def within(self, bay: Bay) -> slice:
        return slice(*np.searchsorted(self.x, [bay.start - _INSIDE / 2, bay.end + _INSIDE / 2]))

    def sampled(self, values: Floats, bay: Bay, shares: Floats) -> Floats:
        """From (..., stations) to (..., shares of the bay's length)."""
        stations = self.within(bay)
        index = np.interp(bay.start + shares * bay.length, self.x[stations], np.arange(len(self.x))[stations])
        before = np.minimum(index.astype(int), len(self.x) - 2)
        return values[..., before] * (before + 1 - index) + values[..., before + 1] * (index - before)

    def peaks(self, values: Floats, stretches: list[Bay]) -> Floats:
        """At each station, the greatest value in its bay."""
        peaks = values.copy()
        for stations in map(self.within, stretches):
            peaks[..., stations] = values[..., stations].max(axis=-1, keepdims=True)
        return peaks

    def lengths(self, stretches: list[Bay], given: float | None = None) -> Floats:
        """At each station, its buckling length: next to nothing where it is held."""
        lengths = np.zeros(len(self.x))
        for bay in stretches:
            lengths[self.within(bay)] = bay.free_length
        return np.maximum(lengths if given is None else np.full(len(self.x), given), 1e-3)


def build_member(subject: Subject, part: int, major_axis: float, choices: MemberChoices) -> Member:
    """`major_axis` is the angle to it from the bar's y."""
    bar = subject.structure.parts[part]
    assert isinstance(bar, Bar)
    square = round(major_axis / (np.pi / 2) + 1e-6) * np.pi / 2
    axes, skew = turned(bar.frame.axes.T, square).T, round(major_axis - square, 9)
    pieces, holds = line_through(subject, part, bar, axes)
    columns = zip(*(_stations(subject, piece, part) for piece in pieces), strict=True)
    x, points, beams, own, forces, motions = (np.concatenate(column) for column in columns)
    # Where two pieces run past each other into their joint, the first one's stations stand for both.
    kept = own | ((x >= np.maximum.accumulate(x)) & ((x < x[own].min()) | (x > x[own].max())))
    by_row = (values[kept].swapaxes(0, 1) for values in (forces, motions))
    return Member(part, bar, axes, skew, choices, holds, x[kept], points[kept], beams[kept], own[kept], *by_row)


def turned(vectors: Floats, angle: float) -> Floats:
    """(..., 3): the components in axes that are turned about x."""
    cos, sin = np.cos(angle), np.sin(angle)
    return vectors @ np.array([[1, 0, 0], [0, cos, -sin], [0, sin, cos]])


def _stations(subject: Subject, piece: Piece, part: int) -> tuple[np.ndarray, ...]:
    mesh, response, beams = subject.mesh, subject.analysis.response, subject.beams_of[piece.part]
    nodes = mesh.beams.nodes[beams]
    ends = mesh.nodes[nodes]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)[:, None]
    forces = response.beam_forces[:, beams].transpose(1, 2, 0, 3)
    motions = response.displacements[:, nodes].transpose(1, 2, 0, 3)
    # Under an even load the moment is a parabola and the deflection nearly a cubic.
    middle = forces.mean(axis=1)
    middle[..., 4:] += (forces[:, 0] - forces[:, 1])[..., [2, 1]] * [1, -1] * lengths[..., None] / 8
    bow = np.cross((motions[:, 0] - motions[:, 1])[..., 3:], piece.bar.axis) * lengths[..., None] / 8
    rotation = piece.sense * piece.bar.frame.axes @ piece.axes.T
    forces = _with_middles(forces, middle)
    points = _with_middles(ends, ends.mean(axis=1))
    in_joint = np.zeros(len(beams), dtype=bool) if mesh.beams.in_joint is None else mesh.beams.in_joint[beams]
    columns = (
        piece.along(points) + piece.sense * np.tile([_INSIDE, 0, -_INSIDE], len(beams)),
        points,
        beams.repeat(3),
        (~in_joint & (piece.part == part)).repeat(3),
        (forces.reshape(-1, 3) @ rotation).reshape(forces.shape),
        _with_middles(motions[..., :3], motions[..., :3].mean(axis=1) + bow),
    )
    return tuple(column[:: int(piece.sense)] for column in columns)


def _with_middles(ends: Floats, middles: Floats) -> Floats:
    return np.stack([ends[:, 0], middles, ends[:, 1]], axis=1).reshape(-1, *middles.shape[1:])
