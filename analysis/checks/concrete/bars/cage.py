"""The bars and links of a member: what each station has, and the sections that they make."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np
import shapely
from scipy.spatial.distance import pdist

from analysis.checks.concrete.bars.shapes import Shape, Y, Z
from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.materials import Concrete, Steel, anchorage_length, bar_area, bar_kg
from analysis.checks.concrete.placed import Placed
from analysis.checks.concrete.reinforced import NO_STEEL, Face, Reinforced
from analysis.checks.concrete.schedule import HOOKS, LAP, LEAST_GAP, with_laps
from analysis.checks.concrete.section import Section
from analysis.checks.cuts import chords
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.verdicts import BarGroup

LONGITUDINAL = ("bottom", "top", "side", "longitudinal")
NO_LINKS = 10.0
"""The spacing where there are none."""
_EDGE = 1e-3
SHIFT = 1.125
"""Of the depth: al of [4.1.30] at the flattest struts."""

Bars = tuple[tuple[float, ...], ...]
"""y, z and diameter."""


@dataclass(frozen=True, eq=False)
class Arrangement:
    shape: Shape
    bars: Bars
    concrete: Concrete
    steel: Steel

    @cached_property
    def points(self) -> Floats:
        return np.reshape(self.bars, (-1, 3))[:, :2]

    @cached_property
    def diameters(self) -> Floats:
        return np.reshape(self.bars, (-1, 3))[:, 2]

    @cached_property
    def area(self) -> float:
        return float(np.pi / 4 * self.diameters @ self.diameters)

    @cached_property
    def bending(self) -> tuple[Reinforced, Reinforced]:
        """With the lever along y, and along z."""
        return self._bending(Y), self._bending(Z)

    @property
    def section(self) -> Section:
        return self.bending[Z].section

    @cached_property
    def depths(self) -> tuple[float, float]:
        """d for shear along y, and along z."""
        if self.shape.is_round and self.bars:
            depth = self.shape.sizes[Z] / 2 + 2 / math.pi * float(np.linalg.norm(self.points, axis=1).mean())
            return depth, depth
        y, z = (
            each.depth - max(face.distance for face in each.faces if face.area > 0 or not self.bars)
            if any(face.area for face in each.faces)
            else each.depth / 2
            for each in self.bending
        )
        return y, z

    @cached_property
    def gaps(self) -> Floats:
        """Between neighbouring bars, round the section."""
        ring = self.shape.outline.exterior
        points = self.points[np.argsort(shapely.line_locate_point(ring, shapely.points(self.points)))]
        return (
            np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) if len(points) > 1 else np.array([ring.length])
        )

    @cached_property
    def closest(self) -> float:
        """From centre to centre."""
        return float(pdist(self.points).min(initial=np.inf)) if len(self.bars) > 1 else np.inf

    def _bending(self, axis: int) -> Reinforced:
        outline, points, areas = self.shape.outline, self.points, np.pi / 4 * self.diameters**2
        if axis == Y:
            outline, points = self.shape.turned, points[:, ::-1]
        bars = tuple(zip(*points.T.tolist(), areas.tolist(), strict=True)) or ((0.0, 0.0, NO_STEEL),)
        depth, faces = self.shape.sizes[axis], []
        for side, sign in enumerate((1, -1)):
            distances = depth / 2 + sign * points[:, 1]
            band = min(max(min(depth / 4, 0.2), distances.min(initial=depth) + 0.06), 0.45 * depth)
            own, width = distances < band, self.shape.face_width(axis, side, min(band, 0.12))
            if not own.any():
                faces.append(Face(0.0, 0.0, 0.1 * depth, NO_LINKS, width))
                continue
            sizes, across = self.diameters[own], np.sort(points[own, 0])
            distance = float(np.average(distances[own], weights=areas[own]))
            spacing = float(np.diff(across).max(initial=0.0)) or width
            faces.append(Face(float(areas[own].sum()), float(sizes @ sizes / sizes.sum()), distance, spacing, width))
        return Reinforced(Section(outline, bars, self.concrete, self.steel), (faces[0], faces[1]))


@dataclass(frozen=True, eq=False)
class Layout:
    """The different sections of a member."""

    arrangements: list[Arrangement]
    which: Ints
    """The one at each station."""

    @cached_property
    def sections(self) -> list[tuple[Arrangement, Ints]]:
        """Each with its stations."""
        return [(bars, (self.which == number).nonzero()[0]) for number, bars in enumerate(self.arrangements)]

    @cached_property
    def bending(self) -> tuple[Placed, Placed]:
        """With the lever along y, and along z."""
        along_y, along_z = zip(*(bars.bending for bars in self.arrangements), strict=True)
        return Placed(along_y, self.which), Placed(along_z, self.which)

    @cached_property
    def depths(self) -> Floats:
        """(2, stations)."""
        return np.array([bars.depths for bars in self.arrangements])[self.which].T


@dataclass(frozen=True, eq=False)
class Links:
    """At each station."""

    diameter: Floats
    spacing: Floats
    legs: Floats
    """(2, stations): those that run along y, and along z."""

    @property
    def leg(self) -> Floats:
        """The area of one leg per length."""
        return np.pi / 4 * self.diameter**2 / self.spacing


@dataclass(frozen=True, eq=False)
class Cage:
    shape: Shape
    basis: Basis
    groups: tuple[BarGroup, ...]
    is_tied_both_ways: bool
    """A column's legs are spread alike across both sides; a beam's are all upright."""
    placed: tuple[tuple[float, ...], ...] = ()

    def of(self, *positions: str) -> list[BarGroup]:
        return [group for group in self.groups if group.position in positions]

    @property
    def inset(self) -> float:
        """From a face to the outside of the longitudinal bars."""
        return self.basis.cover + max((group.diameter for group in self.of("links")), default=0.0)

    def layout(self, stations: Floats) -> Layout:
        groups, inset = self.of(*LONGITUDINAL), round(self.inset, 5)
        ranges: list[tuple[float, ...]] = [bar[3:] for bar in self.placed] or [
            group.zone[:2] or (-np.inf, np.inf) for group in groups
        ]
        start, end = np.array(ranges).reshape(-1, 2).T
        is_present = (stations[:, None] > start - _EDGE) & (stations[:, None] < end + _EDGE)
        numbers: dict[tuple[bool, ...], int] = {}
        which = [numbers.setdefault(tuple(row), len(numbers)) for row in is_present.tolist()]
        found = []
        for present in numbers:
            if self.placed:
                bars = tuple(bar[:3] for bar in compress(self.placed, present))
            else:
                rows = sorted((each.position, each.count or 0, each.diameter) for each in compress(groups, present))
                bars = laid_out(self.shape, inset, tuple(rows))
            found.append(arrangement(self.shape, bars, self.basis.concrete, self.basis.steel))
        return Layout(found, np.array(which))

    def links(self, stations: Floats, position: str = "links") -> Links:
        """Where groups overlap, the one with the most steel counts."""
        diameter, spacing, legs = (
            np.zeros(len(stations)),
            np.full(len(stations), NO_LINKS),
            np.full((2, len(stations)), 2.0),
        )
        for group in sorted(
            self.of(position), key=lambda each: (each.legs or 2) * each.diameter**2 / (each.spacing or 1)
        ):
            start, end = group.zone[:2] or (-np.inf, np.inf)
            own = (stations > start - _EDGE) & (stations < end + _EDGE)
            diameter[own], spacing[own], legs[:, own] = (
                group.diameter,
                group.spacing,
                np.array(self.legs(group))[:, None],
            )
        return Links(diameter, spacing, legs)

    def legs(self, group: BarGroup) -> tuple[int, int]:
        """Along y, and along z."""
        count = group.legs or 2
        if self.shape.is_round:
            return 2, 2
        if not self.is_tied_both_ways:
            return min(count, 2), count
        short, long = sorted(size - 2 * self.basis.cover for size in self.shape.sizes)
        fewer = min(max(math.floor((count - 1) * short / max(long, 1e-3) + 0.5) + 1, 2), count)
        return (fewer, count) if self.shape.sizes[Y] > self.shape.sizes[Z] else (count, fewer)

    def link_length(self, group: BarGroup) -> float:
        """Of one set, without its hooks."""
        inner = [
            max(count - 2, 0) * (size - 2 * self.basis.cover)
            for count, size in zip(self.legs(group), self.shape.sizes, strict=True)
        ]
        return self.shape.core(self.basis.cover + group.diameter / 2).length + sum(inner)

    def scheduled(self, length: float, is_spliced: bool) -> tuple[BarGroup, ...]:
        """A column's bars are spliced once to the next; a beam's are anchored at both ends."""
        lengths = [self._length(group, length, is_spliced) for group in self.groups]
        return tuple(
            replace(group, length=total, kg=bar_kg(group.diameter, total))
            for group, total in zip(self.groups, lengths, strict=True)
        )

    def _length(self, group: BarGroup, length: float, is_spliced: bool) -> float:
        anchorage = anchorage_length(group.diameter, self.basis.concrete, self.basis.steel)
        start, end = group.zone[:2] or (0.0, length)
        if group.position in ("links", "hoops"):
            zoned = [other.zone for other in self.of("links") if other.zone and not group.zone]
            run = max(end - start - sum(min(zone[1], length) - max(zone[0], 0) for zone in zoned), 0)
            hooks = HOOKS * group.diameter * (1 + max(sum(self.legs(group)) - 4, 0))
            return math.ceil(run / (group.spacing or NO_LINKS) - 1e-6) * (self.link_length(group) + hooks)
        if group.position == "diagonal":
            return 2 * (group.count or 0) * (math.sqrt(2) * self.shape.sizes[Z] + 2 * anchorage)
        if group.zone:
            shift = SHIFT * self.shape.sizes[Z]
            run = min(end + shift, length) - max(start - shift, 0) + 2 * anchorage
        else:
            run = length + (LAP if is_spliced else 2) * anchorage
        return (group.count or 0) * with_laps(max(run, 0), anchorage)


arrangement = lru_cache(maxsize=8192)(Arrangement)


@lru_cache(maxsize=8192)
def laid_out(shape: Shape, inset: float, groups: tuple[tuple[str, int, float], ...]) -> Bars:
    """From the position, count and diameter of each group. Bars that do not fit a row go in the next."""
    sizes = {
        name: sorted((size for own, count, size in groups if own == name for _ in range(count)), reverse=True)
        for name in LONGITUDINAL
    }
    bars: list[tuple[float, float, float]] = []
    for side, name in enumerate(("bottom", "top")):
        left, number = sizes[name], 0
        while left:
            z, ends, room = shape.row(inset, sizes[name][0], side, number)
            row, left, number = left[:room], left[room:], number + 1
            # The largest bars go to the corners.
            row = row[::2] + row[1::2][::-1]
            bars += [(y, z, size) for y, size in zip(spread(ends, len(row)), row, strict=True)]
    if side_bars := sizes["side"]:
        core = shape.core(inset + side_bars[0] / 2)
        levels = np.linspace(core.bounds[1], core.bounds[3], math.ceil(len(side_bars) / 2) + 2)[1:-1]
        level, ends = chords(core, Y, levels)
        places = [
            (y, z)
            for number, z in enumerate(levels)
            for y in (ends[level == number].min(), ends[level == number].max())
        ]
        bars += [(y, z, size) for (y, z), size in zip(places, side_bars, strict=False)]
    if ring := sizes["longitudinal"]:
        # Bars of several sizes may lie anywhere round the section, so each is given their mean area.
        size = math.sqrt(4 / math.pi * sum(map(bar_area, ring)) / len(ring))
        bars += [(y, z, size) for y, z in shape.around(inset + ring[0] / 2, len(ring))]
    return tuple((round(float(y), 5), round(float(z), 5), round(size, 6)) for y, z, size in bars)


def least_pitch(diameter: float) -> float:
    return diameter + max(diameter, LEAST_GAP) - 1 * MM


def spread(ends: Floats, count: int) -> Floats:
    """Evenly along some stretches, from the start of the first to the end of the last."""
    lengths = ends[:, 1] - ends[:, 0]
    along = np.linspace(0, lengths.sum(), count) if count > 1 else np.array([lengths[0] / 2])
    stretch = np.searchsorted(np.cumsum(lengths), along - 1e-9).clip(max=len(ends) - 1)
    return ends[stretch, 1] - (np.cumsum(lengths)[stretch] - along)
