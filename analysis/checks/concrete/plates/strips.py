"""The places where a plate is checked. They depend on its shape and its supports, never on its mesh.

A strip is a stretch of a cut, about a metre wide, and the bars that cross it. Its forces are their means over that
width. Strips lie on a grid and along the faces of supports.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.checks.cuts import as_cuts, chords
from analysis.checks.subject import Contact, Subject
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.materials import Family
from analysis.model.structure import Bar, Plate, Use

CLEARANCE = 0.005
"""Strips keep this far from edges and faces, so that they read the shells on their own side."""
_WIDEST_FACE = 0.6
"""A beam that is wider lies in the slab more than it holds it."""


@dataclass(frozen=True, eq=False)
class Strips:
    axis: Ints
    """That the bars run along."""
    centres: Floats
    windows: Floats
    """(strips, 2): the range of the other coordinate."""
    bends: Bools
    """Whether bending is checked here."""
    shears: Bools
    """Whether shear is: not within d of a face, nor where punching is checked instead."""
    crushes: Bools

    def __len__(self) -> int:
        return len(self.axis)

    @property
    def stations(self) -> Floats:
        return self.centres[np.arange(len(self)), self.axis]

    @property
    def cuts(self) -> Floats:
        cuts = as_cuts(1, self.stations, self.windows)
        return np.where(self.axis[:, None, None] == 1, cuts[..., ::-1], cuts)

    def take(self, index: Ints) -> "Strips":
        return Strips(*(getattr(self, field.name)[index] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Seat:
    """What a neighbour or the ground covers of the plate."""

    region: BaseGeometry
    face: BaseGeometry
    """Moments are taken at its edge: all of a monolithic seat, the centre line of another."""
    line: Floats
    """(2, 2)."""
    contact: Contact | None

    @property
    def direction(self) -> Floats:
        """Zero at a point."""
        step = self.line[1] - self.line[0]
        return step / max(np.linalg.norm(step), 1e-9)

    @property
    def is_point(self) -> bool:
        return not self.direction.any()


def seats_of(subject: Subject, part: int) -> list[Seat]:
    plate, seats = subject.structure.parts[part], []
    assert isinstance(plate, Plate)
    for contact in subject.contacts_of[part]:
        line, region, other = plate.frame.to_local(contact.joint.line)[:, :2], contact.seat, contact.neighbour
        if not isinstance(region, Polygon) or region.is_empty:
            continue
        is_cast = other.material.family is Family.CONCRETE and not len(contact.joint.released)
        is_wide = isinstance(other, Bar) and region.area > _WIDEST_FACE * np.linalg.norm(line[1] - line[0])
        has_face = contact.joint.is_point or (is_cast and not is_wide)
        seats.append(Seat(region, region if has_face else _thin(line), line, contact))
    for support in subject.supports_of[part]:
        if support.line is not None:
            line = plate.frame.to_local(support.line)[:, :2]
            seats.append(Seat(_thin(line), _thin(line), line, None))
    return seats


def strip_width(thickness: float) -> float:
    return float(np.clip(4 * thickness, 1.0, 2.0))


def grid_pitch(plate: Plate) -> float:
    x0, y0, x1, y1 = plate.outline.bounds
    return float(np.clip(min(x1 - x0, y1 - y0) / 6, 0.25, 0.5))


def strips_of(plate: Plate, seats: Sequence[Seat], depth: float, punched: BaseGeometry) -> Strips:
    """`depth` is the effective one. `punched` is the region that the checks of punching answer for."""
    pitch, inner = grid_pitch(plate), _grown(plate.outline, -CLEARANCE)
    inner = plate.outline if inner.is_empty else inner
    regions = [seat.region for seat in seats]
    near_support = shapely.union_all([_grown(shapely.union_all(regions), depth), punched])
    sheared = inner - near_support
    grid = _grid(inner, pitch)
    found = []
    for axis in (0, 1):
        # Along a wall or a beam the plate shares its work, so only the seats that the bars cross have a face.
        crossed = [seat.face for seat in seats if abs(seat.direction[axis]) < 0.9]
        clear = inner - _grown(shapely.union_all(crossed), CLEARANCE)
        clear = inner if clear.is_empty else clear
        points = [grid[_within(clear, grid)], _rim(clear, axis, pitch), _rim(sheared, axis, pitch, inner.boundary)]
        centres = np.concatenate(points)
        bends = np.arange(len(centres)) < len(points[0]) + len(points[1])
        shears = _within(_grown(sheared, CLEARANCE / 5), centres)
        crushes = ~_within(punched, centres) & ~_within(shapely.union_all(regions), centres)
        windows = _windows(plate, axis, centres)
        kept = np.flatnonzero(windows[:, 1] - windows[:, 0] > CLEARANCE)
        found.append(Strips(np.full(len(centres), axis), centres, windows, bends, shears, crushes).take(kept))
    return Strips(*(np.concatenate([getattr(each, field.name) for each in found]) for field in fields(Strips)))


def _thin(line: Floats) -> BaseGeometry:
    return shapely.multipoints(line).convex_hull.buffer(CLEARANCE, cap_style="square")


def _grown(region: BaseGeometry, distance: float) -> BaseGeometry:
    # GEOS raises the floating-point flag at a corner that doubles back, and bevels it.
    with np.errstate(invalid="ignore"):
        return region.buffer(distance, join_style="mitre", mitre_limit=2)


def _within(region: BaseGeometry, points: Floats) -> Bools:
    shapely.prepare(region)
    return shapely.intersects_xy(region, *points.T)


def _grid(region: BaseGeometry, pitch: float) -> Floats:
    """It has a line through the middle each way."""
    bounds = np.reshape(region.bounds, (2, 2))
    counts = 2 * np.ceil((bounds[1] - bounds[0]) / pitch / 2 - 0.05).clip(1).astype(int) + 1
    ticks = [np.linspace(low, high, count) for low, high, count in zip(*bounds, counts, strict=True)]
    # The outer lines lie just inside, so that rounding cannot lose them.
    ticks = [np.clip(line, line[0] + 1e-6, line[-1] - 1e-6) for line in ticks]
    return np.stack(np.meshgrid(*ticks), axis=-1).reshape(-1, 2)


def _rim(region: BaseGeometry, axis: int, pitch: float, except_on: BaseGeometry | None = None) -> Floats:
    """Points along the edges that the bars run into, and the corners."""
    rings = shapely.get_rings(shapely.get_parts(region.simplify(CLEARANCE / 5)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    start, step = points[:-1][ring[1:] == ring[:-1]], np.diff(points, axis=0)[ring[1:] == ring[:-1]]
    is_crossed = np.abs(step[:, 1 - axis]) > np.maximum(0.2 * np.abs(step[:, axis]), 2.5 * CLEARANCE)
    start, step = start[is_crossed], step[is_crossed]
    counts = 2 * np.ceil(np.linalg.norm(step, axis=1) / pitch / 2 - 0.05).clip(1).astype(int) + 1
    edge = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / (counts[edge] - 1)
    found = start[edge] + shares[:, None] * step[edge]
    return found if except_on is None else found[~_within(except_on.buffer(CLEARANCE / 5), found)]


def _windows(plate: Plate, axis: int, centres: Floats) -> Floats:
    """Centred on each point, but pushed to stay within the plate."""
    levels, level_of = np.unique(centres[:, axis].round(6), return_inverse=True)
    level, ends = chords(plate.outline, 1 - axis, levels)
    if not len(level):
        return np.zeros((len(centres), 2))
    across, span = centres[:, 1 - axis], np.ptp(ends) + 1
    chord = (np.searchsorted(level * span + ends[:, 0], level_of * span + across + CLEARANCE / 2) - 1).clip(0)
    low, high = ends[chord].T
    # A narrow wall is also checked as a whole section; a narrow slab needs two strips to bend in its plane.
    width = np.minimum(strip_width(plate.thickness), (high - low) / (1 if plate.use is Use.WALL else 2))
    start = np.clip(across - width / 2, low, high - width)
    return np.column_stack([start, start + width * (level[chord] == level_of)])
