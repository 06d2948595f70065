"""The bars of a plate: what crosses each strip, and the sections that they make."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely

from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.materials import Concrete, Steel, anchorage_length, bar_area, bar_kg
from analysis.checks.concrete.notation import LAYERS
from analysis.checks.concrete.placed import Placed
from analysis.checks.concrete.reinforced import NO_STEEL, Face, Reinforced
from analysis.checks.concrete.schedule import HOOKS, with_laps
from analysis.checks.concrete.section import Section, rectangle
from analysis.model.arrays import Floats, Ints
from analysis.model.structure import Plate, Ribs, Use
from analysis.model.verdicts import BarGroup

_EDGE = 1e-3
_STEP = 2 ** (1 / 5)
_SPACING_STEP = 0.05
_BAND, _FEW_PAIRS = 2.0, 2000
NO_BARS = 10.0
"""The spacing where there are none."""


@dataclass(frozen=True, eq=False)
class Provided:
    """Each is (strips, 2): for the bottom and the top."""

    area: Floats
    diameter: Floats
    spacing: Floats
    distance: Floats


@dataclass(frozen=True, eq=False)
class Mats:
    plate: Plate
    basis: Basis
    groups: tuple[BarGroup, ...]
    depths: Mapping[str, float] = field(default_factory=dict)
    _tables: dict[str, Floats] = field(default_factory=dict, init=False)

    def of(self, *positions: str) -> list[BarGroup]:
        return [group for group in self.groups if group.position in positions]

    @cached_property
    def studs(self) -> list[BarGroup]:
        return self.of("studs")

    def crossing(self, axis: Ints, stations: Floats, windows: Floats) -> Provided:
        area, diameter, count, distance = np.zeros((4, len(axis), 2))
        for number, layer in enumerate(LAYERS):
            along, face = divmod(number, 2)
            if len(rows := np.flatnonzero(axis == along)):
                found = self._layer(layer, along, stations[rows], windows[rows])
                area[rows, face], diameter[rows, face], count[rows, face] = found
                distance[rows, face] = self.depths.get(layer) or self._covers[layer] + found[1] / 2
        spacing = 1 / np.maximum(count, 1 / NO_BARS)
        return Provided(area, diameter, spacing, distance.clip(max=self.plate.thickness / 2))

    def sections(self, axes: Ints, *faces: Floats) -> list[Reinforced]:
        """From the (sections, 2) areas, diameters, spacings and distances of both faces."""
        plate, basis = self.plate, self.basis
        return [
            _strip(plate.thickness, plate.ribs, basis.concrete, basis.steel, axis, *key)
            for axis, key in zip(axes.tolist(), np.hstack(faces).round(9).tolist(), strict=True)
        ]

    def screening(self, axis: Ints, provided: Provided, index: Ints) -> Placed:
        """Few sections for some strips, each of which is at least as strong as its own."""
        bases = np.reshape([self.base_area(layer) for layer in LAYERS], (2, 2))[axis[index]]
        areas = on_ladder(provided.area[index], bases, np.floor)
        deepest = np.array([provided.distance[axis == own].max(axis=0, initial=0) for own in (0, 1)])
        keys = np.where(axis[index], 1, -1) * (1 + areas[:, 0]) + 1j * areas[:, 1]
        _, first, which, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        strips, starts, axes = index[np.argsort(which, kind="stable")], np.cumsum(counts) - counts, axis[index[first]]
        diameter, spacing, distance = (
            np.maximum.reduceat(each[strips], starts)
            for each in (provided.diameter, provided.spacing, provided.distance)
        )
        spacing = np.ceil(spacing / _SPACING_STEP - 1e-6) * _SPACING_STEP
        distance = np.where(areas[first] > bases[first] * 1.01, deepest[axes], distance)
        return Placed(self.sections(axes, areas[first], diameter, spacing, distance), which)

    def base_area(self, layer: str) -> float:
        return sum(bar_area(group.diameter) / (group.spacing or 1) for group in self.of(layer) if not group.zone)

    def ties(self, points: Floats) -> tuple[Floats, Floats]:
        """The area of links through the plate per unit of its area, and their spacing."""
        ratio, spacing = np.zeros(len(points)), np.full(len(points), NO_BARS)
        zones, diameters, counts = self._table("ties")
        group, point = _near(zones, points[:, 0], points[:, [1, 1]])
        inside = ((points[point] > zones[group, :2] - _EDGE) & (points[point] < zones[group, 2:] + _EDGE)).all(axis=1)
        group, point = group[inside], point[inside]
        np.maximum.at(ratio, point, (np.pi / 4 * (diameters * counts) ** 2)[group])
        np.minimum.at(spacing, point, 1 / counts[group])
        return ratio, spacing

    def scheduled(self) -> tuple[BarGroup, ...]:
        lengths = [self._length(group) for group in self.groups]
        return tuple(
            replace(group, length=length, kg=bar_kg(group.diameter, length))
            for group, length in zip(self.groups, lengths, strict=True)
        )

    @cached_property
    def _covers(self) -> dict[str, float]:
        """The bars along x are the outer ones."""
        covers = dict.fromkeys(LAYERS, self.basis.cover)
        for outer, inner in zip(LAYERS[:2], LAYERS[2:], strict=True):
            groups = [group for group in self.of(outer) if not group.zone] or self.of(outer)
            covers[inner] += max((group.diameter for group in groups), default=0.0)
        return covers

    def _layer(self, layer: str, axis: int, stations: Floats, windows: Floats) -> Floats:
        """The area, the greatest diameter and the number of bars per width."""
        zones, diameters, counts = self._table(layer)
        group, strip = _near(zones[:, [1, 0, 3, 2]] if axis else zones, stations, windows)
        # A strip on the border between two zones has the bars of one.
        (start, end), at = zones[group, axis::2].T - _EDGE, stations[strip]
        (first, last), (low, high) = windows[strip].T, zones[group, 1 - axis :: 2].T
        share = (np.minimum(last, high) - np.maximum(first, low)) / (last - first) * ((at >= start) & (at < end))
        group, strip, share = (each[share > _EDGE] for each in (group, strip, share))
        bars, largest = np.where(share > 1 - _EDGE, 1.0, share) * counts[group], np.zeros(len(stations))
        np.maximum.at(largest, strip, diameters[group])
        area = np.bincount(strip, bars * np.pi / 4 * diameters[group] ** 2, len(stations))
        return np.array([area, largest, np.bincount(strip, bars, len(stations))])

    def _table(self, position: str) -> tuple[Floats, Floats, Floats]:
        """The zone, the diameter and the bars per width of each group."""
        if position not in self._tables:
            everywhere = -np.inf, -np.inf, np.inf, np.inf
            rows = [
                (*(group.zone or everywhere), group.diameter, 1 / (group.spacing or NO_BARS))
                for group in self.of(position)
            ]
            self._tables[position] = np.array(rows).reshape(-1, 6)
        table = self._tables[position]
        return table[:, :4], table[:, 4], table[:, 5]

    def _length(self, group: BarGroup) -> float:
        outline, through = self.plate.outline, self.plate.thickness - 2 * self.basis.cover
        region = outline & shapely.box(*group.zone) if group.zone else outline
        x0, y0, x1, y1 = group.zone or outline.bounds
        hook, spacing = HOOKS * group.diameter, group.spacing or 1.0
        anchorage = anchorage_length(group.diameter, self.basis.concrete, self.basis.steel)
        if group.position == "studs":
            return (group.count or 0) * max(through, 0)
        if group.position == "ties":
            return region.area / spacing**2 * (max(through, 0) + hook)
        if group.position == "hoops":
            return (y1 - y0) / spacing * (2 * (x1 - x0) + (group.legs or 2) * (max(through, 0) + hook))
        if group.position == "diagonal":
            return 2 * (group.count or 0) * (float(np.hypot(min(x1 - x0, 3 * (y1 - y0)), y1 - y0)) + 3 * anchorage)
        if region.is_empty or not region.area:
            return 0.0
        axis = int(group.position.endswith("_y"))
        rings = shapely.get_rings(shapely.get_parts(region))
        ends = sum(np.abs(np.diff(shapely.get_coordinates(ring)[:, 1 - axis])).sum() for ring in rings) / spacing
        run = region.area / spacing / max(ends / 2, 1e-9)
        # Local bars run on by the shift of the moment diagram. At the edge of a slab all end in a bend.
        beyond = anchorage + (self.plate.thickness if group.zone else 0.0)
        bend = anchorage if self.plate.use is Use.WALL else min(max(through, hook / 2), anchorage)
        low, high = outline.bounds[axis::2]
        rooms = (group.zone[axis] - low, high - group.zone[2 + axis]) if group.zone else (0.0, 0.0)
        return ends / 2 * with_laps(run + sum(min(beyond, max(room, 0) + bend) for room in rooms), anchorage)


def _near(zones: Floats, stations: Floats, windows: Floats) -> tuple[Ints, Ints]:
    """Pairs of a zone (x0, y0, x1, y1) and a cut at x over a range of y, among which are all that touch.

    Cuts are sorted by band of y and then by x, so that a zone finds a run of them in each band that it reaches.
    """
    if len(zones) * len(stations) <= _FEW_PAIRS:
        return np.divmod(np.arange(len(zones) * len(stations)), len(stations))
    x, y, length = stations.min(), windows[:, 0].min(), np.ptp(stations) + 1
    bands = (windows[:, 0] - y) // _BAND
    keys = bands * length + (stations - x)
    order, slack = np.argsort(keys), 2 * _EDGE
    reach = zones[:, 1::2] - y + [-(windows[:, 1] - windows[:, 0]).max() - slack, slack]
    first, last = (reach / _BAND).clip(0, bands.max()).astype(np.int64).T
    zone, band = _runs(first, last + 1)
    ends = (zones[zone, ::2] - x + [-slack, slack]).clip(-0.25, length - 0.5)
    run, place = _runs(*np.searchsorted(keys[order], ends.T + band * length))
    return zone[run], order[place]


def _runs(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Each number of some ranges, after the index of its range."""
    counts = np.maximum(stops - starts, 0)
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) + (starts + counts - np.cumsum(counts))[run]


def covers(group: BarGroup, points: Floats) -> np.ndarray:
    if not group.zone:
        return np.ones(len(points), dtype=bool)
    low, high = np.reshape(group.zone, (2, 2))
    return ((points > low - _EDGE) & (points < high + _EDGE)).all(axis=-1)


def on_ladder(areas: Floats, base: Floats | float, rounding: np.ufunc) -> Floats:
    """Rounded up or down to the base mesh times a power of a fixed step."""
    start = np.maximum(base, 1e-6)
    steps = np.log(np.maximum(areas / start, 1)) / np.log(_STEP)
    return np.where(areas < start * (1 - 1e-9), 0.0, start * _STEP ** rounding(steps.round(6)))


def web_share(plate: Plate) -> float:
    return plate.ribs.width / plate.ribs.spacing if plate.ribs else 1.0


@lru_cache(maxsize=8192)
def _strip(thickness: float, ribs: Ribs | None, concrete: Concrete, steel: Steel, axis: int, *key: float) -> Reinforced:
    outline, widths = rectangle(1.0, thickness), (1.0, 1.0)
    faces = [key[side::2] for side in (0, 1)]
    if ribs and axis:
        # Across the ribs there is only the topping, with its bars in the middle.
        area, thickness = faces[0][0] + faces[1][0], ribs.topping
        outline, faces = rectangle(1.0, thickness), [(area / 2, *faces[1][1:3], 0.49 * thickness)] * 2
    elif ribs:
        widths = (ribs.width / ribs.spacing, 1.0)
        outline = rectangle(widths[0], thickness) | shapely.box(-0.5, thickness / 2 - ribs.topping, 0.5, thickness / 2)
    bottom, top = (
        Face(area, diameter, distance, spacing, width)
        for (area, diameter, spacing, distance), width in zip(faces, widths, strict=True)
    )
    heights = bottom.distance - thickness / 2, thickness / 2 - top.distance
    bars = [(0.0, z, face.area) for z, face in zip(heights, (bottom, top), strict=True) if face.area > 0]
    bars = bars or [(0.0, z, NO_STEEL) for z in heights]
    return Reinforced(Section(outline, tuple(bars), concrete, steel), (bottom, top))
