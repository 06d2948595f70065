"""What a column meets: how its ends are held, whether walls brace it, and the beams whose strength it must exceed."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from analysis.checks.concrete.outcome import Outcome
from analysis.checks.concrete.second_order import effective_length_factor
from analysis.checks.concrete.section import inertias
from analysis.checks.members import UPRIGHT, Member, Seat, Span
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.structure import Bar, Part, Plate, Use

FREE = 1e3
_CAST_ENDS = 0.75
_NODE = 0.7
"""Joints this near to one another are one node."""
_LONGEST_SPAN = 6.0
_SLAB_WIDTH = 2.5
_BRACING = 5.0
"""Walls brace a storey when they are this many times as stiff as its columns."""
_FLANGE = 4
"""Thicknesses of slab on each side of a beam: Fig. 7.4.1."""


@dataclass(frozen=True, eq=False)
class BeamEnd:
    """At the face of a column. Pairs are for the bottom and the top in tension."""

    point: Floats
    inwards: Floats
    """Towards the column."""
    width: float
    depth: float
    lever: float
    moments: tuple[float, float]
    forces: tuple[float, float]


@dataclass(eq=False)
class Surroundings:
    subject: Subject
    plates: dict[int, Outcome] = field(default_factory=dict)
    beam_ends: dict[int, list[BeamEnd]] = field(default_factory=dict)
    """Plates are checked first, then beams, then columns."""

    def beams_at(self, point: Floats, reach: float) -> list[BeamEnd]:
        ends = [end for part in self.parts_at(point) for end in self.beam_ends.get(part, ())]
        return [
            end for end in ends if np.hypot(*(end.point - point)[:2]) < reach and abs(end.point[2] - point[2]) < 1.0
        ]

    def parts_at(self, point: Floats) -> list[int]:
        """Those that a joint near this point joins rigidly."""
        tree, parts = self._rigid_joints
        return sorted(set(parts[tree.query_ball_point(point, _NODE)].ravel().tolist()))

    def column_beyond(self, part: int, point: Floats, sense: float) -> int | None:
        """The column that goes on from this node upwards (1) or downwards (−1): it may be the same part."""
        for other in [part, *self.parts_at(point)]:
            bar = self.subject.structure.parts[other]
            if (
                isinstance(bar, Bar)
                and abs(bar.axis[2]) > UPRIGHT
                and (sense * (bar.ends[:, 2] - point[2])).max() > 1.0
            ):
                return other
        return None

    def slab_steel(self, part: int, point: Floats) -> float:
        """The area of the slab's bars that work with a beam at one of its ends."""
        subject, beam, total = self.subject, self.subject.structure.parts[part], 0.0
        for other in {contact.other for contact in subject.contacts_of[part] if not contact.joint.is_point}:
            slab, outcome = subject.structure.parts[other], self.plates.get(other)
            if not isinstance(slab, Plate) or slab.use is Use.WALL or outcome is None or "top_y" not in outcome.maps:
                continue
            along = slab.frame.axes[:2] @ beam.frame.axes[0]
            centre, reach = slab.frame.to_local(point)[:2], along[::-1] * [1, -1] * _FLANGE * slab.thickness
            width = (shapely.LineString([centre - reach, centre + reach]) & slab.outline.buffer(0.05)).length
            corners = subject.mesh.nodes[subject.mesh.shells.nodes[subject.shells_of[other], 0]]
            shell = np.linalg.norm(corners - point, axis=1).argmin()
            for share, axis in zip(along**2, "xy", strict=True):
                total += (
                    width * share * sum(outcome.maps[f"{face}_{axis}"][shell] for face in ("bottom", "top")) * MM**2
                )
        return total

    def effective_lengths(self, member: Member, span: Span, axis: int) -> tuple[float, float]:
        """For deflection along y (0) or z (1): l0 if the storey does not sway, and l0 as it is."""
        direction = member.bar.frame.axes[1 + axis]
        lies_along = any(not contact.joint.is_point for contact in self.subject.contacts_of[member.part])
        if lies_along or not member.is_upright:
            is_cast = all(seat and not any(len(each.joint.released) for each in seat.contacts) for seat in span.seats)
            is_free = span.is_cantilever and any(span.seats) and not lies_along
            length = span.length * (2.0 if is_free else _CAST_ENDS if is_cast else 1.0)
            return length, length
        own = _stiffness(member.bar, direction) / span.length
        first, second = (self._flexibility(member, seat, direction, own) for seat in span.seats)
        held = effective_length_factor(first, second, is_braced=not span.is_cantilever)
        # A column hinged at both ends leans on the others.
        if min(first, second) > FREE / 20 or self._is_braced(member, span, direction):
            return span.length * held, span.length * held
        return span.length * held, span.length * effective_length_factor(first, second, is_braced=False)

    def _flexibility(self, member: Member, seat: Seat | None, direction: Floats, own: float) -> float:
        """k of EN 1992-1-1 5.8.3.2, with the members that restrain the column taken as cracked."""
        subject = self.subject
        if seat is None:
            return FREE
        if not seat.contacts:
            return FREE if all(support.kind == "pinned" for support in subject.supports_of[member.part]) else 0.0
        if all(len(contact.joint.released) for contact in seat.contacts):
            return FREE
        point, columns, restraint = np.array(member.point(seat.centre)), own, 0.0
        columns *= 2 if 1.0 < seat.centre < member.bar.length - 1.0 else 1
        for part in set(self.parts_at(point)) | {each.other for each in seat.contacts if not len(each.joint.released)}:
            other = subject.structure.parts[part]
            if part == member.part:
                continue
            if other.use in (Use.FOUNDATION, Use.GROUND_SLAB, Use.PILE, Use.WALL):
                restraint += (
                    10 * own
                    if other.use is not Use.WALL
                    else _plate_restraint(other) + 10 * own * (other.frame.axes[0] @ direction) ** 2
                )
            elif isinstance(other, Plate):
                restraint += _plate_restraint(other)
            elif abs(other.axis[2]) > UPRIGHT:
                columns += _stiffness(other, direction) / min(other.length, max(member.bar.length, 3.0))
            else:
                station = other.frame.to_local(point)[0]
                sides = int(station > 1.0) + int(station < other.length - 1.0)
                turning = float(other.axis @ direction) ** 2 * _stiffness(other, other.frame.axes[2])
                # Half of 6·EI/l, that of a beam in a swaying frame.
                restraint += 3 * sides * turning / min(other.length, _LONGEST_SPAN)
        return min(columns / restraint, FREE) if restraint else FREE

    def _is_braced(self, member: Member, span: Span, direction: Floats) -> bool:
        heights, groups, is_wall, stiffness = self._uprights
        level = member.point((span.start + span.end) / 2)[2]
        own = (heights[:, 0] < level) & (heights[:, 1] > level) & (groups == self._components[member.part])
        along = np.einsum("i,pij,j->p", direction, stiffness[own], direction)
        return bool(along[is_wall[own]].sum() > _BRACING * along[~is_wall[own]].sum())

    @cached_property
    def _uprights(self) -> tuple[Floats, Ints, np.ndarray, Floats]:
        """Of walls and columns: their range of height, building, kind, and stiffness over a storey of 3 m."""
        rows = []
        for index, part in enumerate(self.subject.structure.parts):
            x, y, z = part.frame.axes
            if isinstance(part, Bar) and abs(x[2]) > UPRIGHT:
                stiffness = sum(12 / 27 * _stiffness(part, axis) * np.outer(axis, axis) for axis in (y, z))
                rows.append((np.sort(part.ends[:, 2]), index, False, stiffness))
            elif isinstance(part, Plate) and part.use is Use.WALL:
                _, low, _, high = part.outline.bounds
                length, material = part.outline.area / (high - low), part.material
                bending = 9 / (material.elastic_modulus * part.thickness * length**3 / 12)
                flexibility = bending + 3.6 / (material.shear_modulus * part.thickness * length)
                rows.append(
                    (part.frame.origin[2] + y[2] * np.array([low, high]), index, True, np.outer(x, x) / flexibility)
                )
        heights, parts, is_wall, stiffness = map(np.array, zip(*rows, strict=True))
        return heights, self._components[parts], is_wall, stiffness

    @cached_property
    def _components(self) -> Ints:
        structure = self.subject.structure
        pairs = np.reshape([joint.parts for joint in structure.joints], (-1, 2)).astype(int).T
        graph = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(structure.parts),) * 2)
        return connected_components(graph, directed=False)[1]

    @cached_property
    def _rigid_joints(self) -> tuple[KDTree, Ints]:
        joints = [joint for joint in self.subject.structure.joints if joint.is_point and not len(joint.released)]
        parts = np.reshape([joint.parts for joint in joints], (-1, 2)).astype(np.int64)
        return KDTree(np.reshape([joint.line[0] for joint in joints], (-1, 3))), parts


def _plate_restraint(plate: Part) -> float:
    if isinstance(plate, Bar):
        return 0.0
    share = 0.4 if plate.ribs else 1.0
    return 4 * plate.material.elastic_modulus * share * _SLAB_WIDTH * plate.thickness**3 / 12 / _LONGEST_SPAN


def _stiffness(bar: Bar, direction: Floats) -> float:
    """EI against deflection in a direction."""
    return bar.material.elastic_modulus * float(np.array(inertias(bar.section)) @ (bar.frame.axes[1:] @ direction) ** 2)
