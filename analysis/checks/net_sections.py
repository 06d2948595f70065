"""Bars with holes and notches, checked as whole bars under forces that stress them as much.

Each force at a hole is multiplied by the whole section's property over the net one's, and shear also bends the chords
beside the hole (Vierendeel action). The bar keeps its stiffness, so no force moves away from the hole.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from analysis.checks.members import MY, MZ, VY, VZ, Member
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.bar_layout import lay_out
from analysis.model.building import Solid
from analysis.model.loading import Response
from analysis.model.structure import Bar
from analysis.model.verdicts import MAX_UTILISATION, Reinforcement

_SLIVER = 1e-4


@dataclass(frozen=True)
class Hole:
    start: float
    end: float
    lost: BaseGeometry
    """In the bar's y and z."""


def with_holes(
    subject: Subject, cuts: Mapping[int, Sequence[Solid]], reinforcement: Mapping[str, Reinforcement]
) -> Response:
    """`cuts` holds what each part, a bar, loses."""
    forces = subject.analysis.response.beam_forces.copy()
    for part, solids in cuts.items():
        member = Member(subject, part)
        factors, levers = np.ones((len(member.beams), 6)), np.zeros((len(member.beams), 2))
        for hole in holes_in(member.bar, solids):
            at = (member.ends[:, 0] < hole.end) & (member.ends[:, 1] > hole.start)
            steel = _steel_factor(subject, part, reinforcement.get(member.bar.guid), hole)
            own = force_factors(member.bar.section, hole.lost)
            own[[MY, MZ]] = np.maximum(own[[MY, MZ]], steel)
            factors[at] = np.maximum(factors[at], own)
            levers[at] = np.maximum(levers[at], chord_levers(member.bar.section, hole))
        real = forces[:, member.beams]
        scaled = real * factors[:, None]
        # The chords' moment adds to the bar's at one edge of the hole and takes from it at the other.
        edges = levers[:, None] * np.array([[-1.0], [1.0]])
        scaled[..., MY] += edges[..., 1] * real[..., VZ]
        scaled[..., MZ] -= edges[..., 0] * real[..., VY]
        forces[:, member.beams] = scaled
    return replace(subject.analysis.response, beam_forces=forces)


def holes_in(bar: Bar, solids: Sequence[Solid]) -> list[Hole]:
    """Those that share a stretch of the bar are one."""
    holes: list[Hole] = []
    for corners in sorted((bar.frame.to_local(s.vertices)[s.triangles] for s in solids), key=lambda c: c[..., 0].min()):
        shadows = shapely.polygons(corners[..., 1:])
        lost = shapely.union_all(shapely.buffer(shadows[shapely.area(shadows) > 0], _SLIVER / 10, join_style="bevel"))
        hole = Hole(float(corners[..., 0].min()), float(corners[..., 0].max()), lost)
        if holes and hole.start <= holes[-1].end:
            last = holes.pop()
            hole = Hole(last.start, max(last.end, hole.end), last.lost | lost)
        holes.append(hole)
    return [hole for hole in holes if hole.end > 0 and hole.start < bar.length and hole.lost.intersects(bar.section)]


def force_factors(section: BaseGeometry, lost: BaseGeometry) -> Floats:
    """For N, Vy, Vz, T, My and Mz."""
    net = _net(section, lost)
    shears = [_ratio(web.area, (web & net).area) for web in (_web(section, 0), _web(section, 1))]
    bending = [_ratio(_modulus(section, axis), _modulus(net, axis)) for axis in (1, 0)]
    return np.minimum([_ratio(section.area, net.area), *shears, max(shears) ** 2, *bending], MAX_UTILISATION)


def chord_levers(section: BaseGeometry, hole: Hole) -> Floats:
    """The moment on the whole section that stresses it as a unit shear along y or z stresses the chords."""
    chords = shapely.get_parts(_net(section, hole.lost))
    levers = np.zeros(2)
    for axis in (0, 1):
        if len(chords) > 1 and np.ptp(shapely.get_coordinates(shapely.centroid(chords)), axis=0).argmax() == axis:
            # Each chord takes shear as its inertia, and the deepest is stressed most.
            inertias, reaches = np.array([_inertia(chord, axis) for chord in chords]).T
            levers[axis] = (hole.end - hole.start) / 2 * _ratio(_modulus(section, axis), inertias.sum() / reaches.max())
    return levers


def _net(section: BaseGeometry, lost: BaseGeometry) -> BaseGeometry:
    """Without the skin that is left where the fitted section is a hair larger than the solid."""
    return (section - lost).buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")


def _web(section: BaseGeometry, axis: int) -> BaseGeometry:
    """The strips along an axis that run through the centroid's level: they carry the shear."""
    ends = np.reshape(section.bounds, (2, 2))
    level = ends.copy()
    level[:, axis] = section.centroid.coords[0][axis]
    strips = np.array(
        [np.reshape(cut.bounds, (2, 2)) for cut in shapely.get_parts(section & shapely.LineString(level))]
    )
    strips[:, :, axis] = ends[:, axis]
    return section & shapely.union_all(shapely.box(*strips.reshape(-1, 4).T))


def _inertia(figure: BaseGeometry, axis: int) -> tuple[float, float]:
    """The second moment of the coordinate on this axis about the centroid, and the distance to the farthest fibre."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(figure)))
    inertia = reach = 0.0
    for ring in rings:
        points = shapely.get_coordinates(ring) - figure.centroid.coords[0]
        (a, b), cross = (points[:-1, axis], points[1:, axis]), np.linalg.det(np.stack([points[:-1], points[1:]], 1))
        inertia += float(cross @ (a * a + a * b + b * b)) / 12
        reach = max(reach, float(np.abs(a).max()))
    return inertia, reach


def _modulus(figure: BaseGeometry, axis: int) -> float:
    inertia, reach = _inertia(figure, axis)
    return inertia / reach if reach else 0.0


def _ratio(whole: float, net: float) -> float:
    return max(whole / net, 1.0) if net * MAX_UTILISATION > whole else MAX_UTILISATION


def _steel_factor(subject: Subject, part: int, bars: Reinforcement | None, hole: Hole) -> float:
    """The main bars of the half of the section that loses most, over those that are left."""
    if bars is None:
        return 1.0
    frame = subject.structure.parts[part].frame
    main = replace(bars, groups=tuple(group for group in bars.groups if group.part == part and not group.spacing))
    rows = [
        (*ends[0, 1:], group.diameter)
        for group, lines in lay_out(subject.structure.parts, main)
        for ends in map(frame.to_local, lines)
        if ends[0, 0] < hole.end and ends[1, 0] > hole.start
    ]
    y, z, diameters = np.reshape(rows, (-1, 3)).T
    is_left = shapely.distance(hole.lost, shapely.points(y, z)) > diameters / 2
    halves = [half for half in (z > 0, z < 0, y > 0, y < 0) if half.any()]
    return max((_ratio(diameters**2 @ half, diameters**2 @ (half & is_left)) for half in halves), default=1.0)
