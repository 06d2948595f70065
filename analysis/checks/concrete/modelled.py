"""From the centre lines of the bars in a model to the layers of its plates and the cages of its members."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import SHIFT
from analysis.checks.concrete.basis import Given
from analysis.checks.concrete.materials import Concrete, Steel, anchorage_length
from analysis.checks.concrete.notation import LAYERS
from analysis.checks.cuts import chords
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.rebar import ModelledBar
from analysis.model.structure import Bar, Plate, Structure
from analysis.model.verdicts import BarGroup

_STRAIGHT = 0.985
"""The cosine within which a stretch of bar runs along an axis."""
_SHORTEST = 0.2
_AT_THE_END = 0.15
"""A bar that comes this near to the end of the concrete is taken as anchored there."""
_LAP_GAP = 0.05
_WIDEST = 0.45
_LONE_BAR = 0.2
"""The width that a bar on its own is spread over."""
_FEWEST = 4
"""Fewer stretches than this, or starter bars alone, do not make an element reinforced."""
_LEAST_REACH = 0.5
_LONG = 4.0


@dataclass(frozen=True, eq=False)
class Found:
    given: Given
    cover: float | None
    steel: str | None


class Modelled:
    def __init__(self, structure: Structure, parts: Sequence[int], bars: Sequence[ModelledBar]) -> None:
        self.structure, self.bars, self._found = structure, bars, {}
        if not bars:
            return
        lines = [_without_kinks(bar.points) for bar in bars]
        self.owner = np.repeat(np.arange(len(bars)), [len(points) - 1 for points in lines])
        self.ends = np.concatenate([np.stack([points[:-1], points[1:]], axis=1) for points in lines])
        self.diameters = np.array([bar.diameter for bar in bars])[self.owner].round(4)
        runs = [np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))] for points in lines]
        self.beyond = np.concatenate([np.column_stack([run[:-1], run[-1] - run[1:]]) for run in runs])
        """How far the bar goes on before and after each stretch."""
        self._low, self._high = self.ends.min(axis=1), self.ends.max(axis=1)
        for index in parts:
            part = structure.parts[index]
            if found := self._of_plate(part) if isinstance(part, Plate) else self._of_bar(part):
                self._found[index] = found

    def __contains__(self, part: int) -> bool:
        return part in self._found

    def of(self, part: int) -> Found:
        return self._found.get(part, Found(Given(()), None, None))

    def _near(self, corners: Floats) -> Ints:
        return np.flatnonzero(
            ((self._high > corners.min(axis=0) - 0.5) & (self._low < corners.max(axis=0) + 0.5)).all(axis=1)
        )

    def _effective(self, index: Ints, local: Floats, axis: int, limits: Floats, fck: float, shift: float) -> Floats:
        """(stretches, 2): the range in which each counts, from its ends and the range that the concrete covers."""
        steel, along = Steel.of_grade(ntc.DEFAULT_STEEL), local[..., axis]
        anchorage = np.array([anchorage_length(size, Concrete(fck), steel) for size in self.diameters[index]])
        is_reversed = (along[:, 0] > along[:, 1])[:, None]
        along, beyond = (np.where(is_reversed, each[:, ::-1], each) for each in (along, self.beyond[index]))
        # A hook does the work of three tenths of the anchorage: EN 1992-1-1 Table 8.2.
        missing = np.maximum(anchorage[:, None] * np.where(beyond > 0.05, 0.7, 1) + shift - beyond, 0)
        ranges = along + missing * [1, -1]
        # Two bars that lap are one: each counts up to the middle of the lap.
        pairs = KDTree(np.delete(local.mean(axis=1), axis, axis=1)).query_pairs(_LAP_GAP, output_type="ndarray")
        first, second = np.vstack([pairs, pairs[:, ::-1]]).T
        lap, needed = along[first, 1] - along[second, 0], np.minimum(anchorage[first], anchorage[second])
        laps = (along[first] < along[second]).all(axis=1) & (lap >= needed) & (lap < 3 * needed)
        first, second = first[laps], second[laps]
        ranges[first, 1] = ranges[second, 0] = (along[first, 1] + along[second, 0]) / 2
        return np.where((along - limits) * [1, -1] < _AT_THE_END, limits, ranges)

    def _grade(self, index: Ints) -> str | None:
        known = {name.casefold(): name for name in ntc.STEEL_GRADES}
        named = {self.bars[bar].steel_grade for bar in np.unique(self.owner[index])} - {""}
        grades = [known.get("".join(name.split()).casefold(), name) for name in sorted(named)]
        return min(grades, key=lambda name: ntc.STEEL_GRADES.get(name, (0.0,))[0], default=None)

    def _of_plate(self, plate: Plate) -> Found | None:
        near = self._near(plate.frame.to_world(shapely.get_coordinates(plate.outline.envelope)))
        local = plate.frame.to_local(self.ends[near])
        steps = local[:, 1] - local[:, 0]
        lengths, half = np.linalg.norm(steps, axis=1), plate.thickness / 2
        is_within = (np.abs(local[..., 2]).max(axis=1) < half) & (lengths > _SHORTEST)
        groups, depths, covers, used, reach = [], {}, [], [], 0.0
        for axis in (0, 1):
            own = np.flatnonzero(is_within & (np.abs(steps[:, axis]) > _STRAIGHT * lengths))
            across = local[own, :, 1 - axis].mean(axis=1)
            stretch, limits = chords(plate.outline, axis, across)
            own, across = own[stretch], across[stretch]
            ranges = self._effective(
                near[own], local[own], axis, limits, plate.material.strength, plate.thickness
            ).clip(limits[:, :1], limits[:, 1:])
            heights, sizes = local[own, :, 2].mean(axis=1), self.diameters[near[own]]
            drawn = np.sort(local[own, :, axis], axis=1).clip(limits[:, :1], limits[:, 1:])
            reach = max(
                reach,
                np.sort(np.diff(drawn)[:, 0] / np.diff(limits)[:, 0].clip(max=_LONG))[::-1][
                    _FEWEST - 1 : _FEWEST
                ].sum(),
            )
            for face in (0, 1):
                layer = (np.diff(ranges)[:, 0] > 0.05) & ((heights > 0) == face)
                if layer.any():
                    name, distances = LAYERS[2 * axis + face], half - np.abs(heights[layer])
                    groups += _spaced(name, axis, plate, across[layer], ranges[layer], sizes[layer])
                    depths[name] = round(float(np.average(distances, weights=sizes[layer] ** 2)), 4)
                    covers.append(np.min(distances - sizes[layer] / 2))
                    used.append(near[own[layer]])
        if reach < _LEAST_REACH or not groups:
            return None
        return Found(
            Given(tuple(groups), depths), round(float(max(min(covers), 1 * MM)), 3), self._grade(np.concatenate(used))
        )

    def _of_bar(self, bar: Bar) -> Found | None:
        size = float(np.abs(bar.section.bounds).max())
        near = self._near(np.concatenate([bar.ends - size, bar.ends + size]))
        local = bar.frame.to_local(self.ends[near])
        steps, middles = local[:, 1] - local[:, 0], local.mean(axis=1)
        lengths = np.linalg.norm(steps, axis=1)
        # A beam's top bars may lie in the slab above it.
        y0, _, y1, z1 = bar.section.bounds
        room = bar.section if abs(bar.axis[2]) > 0.7 else bar.section | shapely.box(y0, z1 - 0.01, y1, z1 + 0.3)
        is_inside = shapely.intersects_xy(room, middles[:, 1], middles[:, 2])
        shared = np.diff(np.sort(local[..., 0], axis=1).clip(0, bar.length))[:, 0]
        links = self._links(bar, near, local, is_inside)
        top = max([z1, *(top for _, top, _ in links)])
        own = np.flatnonzero(
            is_inside & (middles[:, 2] < top) & (np.abs(steps[:, 0]) > _STRAIGHT * lengths) & (shared > _SHORTEST)
        )
        if shared[own].sum() < 2 * _LEAST_REACH * bar.length or shared[own].max() < _LEAST_REACH * min(
            bar.length, _LONG
        ):
            return None
        limits = np.tile([0.0, bar.length], (len(own), 1))
        ranges, sizes = (
            self._effective(
                near[own], local[own], 0, limits, bar.material.strength, SHIFT * (z1 - bar.section.bounds[1])
            ),
            self.diameters[near[own]],
        )
        placed = [
            (*middles[n, 1:].round(4).tolist(), float(size), *ends.round(3).tolist())
            for n, size, ends in zip(own, sizes, ranges, strict=True)
        ]
        placed = [each for each in placed if each[4] > each[3]]
        counted: defaultdict[tuple[str, float, tuple[float, ...]], int] = defaultdict(int)
        for _, z, size, start, end in placed:
            name = (
                "longitudinal"
                if abs(bar.axis[2]) > 0.7
                else "bottom"
                if z < -0.15 * z1
                else "top"
                if z > 0.15 * z1
                else "side"
            )
            counted[name, size, () if end - start > bar.length - 0.01 else (start, end)] += 1
        groups = [BarGroup(name, size, 0.0, count=count, zone=box) for (name, size, box), count in counted.items()]
        covers = shapely.distance(room.exterior, shapely.points(middles[own, 1:])) - sizes / 2
        cover = min([covers.min(), *(cover for _, _, cover in links)])
        given = Given((*groups, *(group for group, _, _ in links)), placed=tuple(placed))
        return Found(given, round(float(max(cover, 1 * MM)), 3), self._grade(near[own]))

    def _links(self, bar: Bar, near: Ints, local: Floats, is_inside: np.ndarray) -> list[tuple[BarGroup, float, float]]:
        """Groups of links, each with its highest z and its cover. Legs are counted where they cross the middle."""
        steps, middles = local[:, 1] - local[:, 0], local.mean(axis=1)
        is_across = np.abs(steps[:, 0]) < 0.35 * np.linalg.norm(steps, axis=1)
        is_own = is_inside & is_across & (middles[:, 0] > -0.5) & (middles[:, 0] < bar.length + 0.5)
        # A link lies wholly in the section: that tells it from the bars of members that cross this one.
        is_own &= ~np.isin(
            self.owner[near], self.owner[near[~shapely.intersects_xy(bar.section.buffer(0.3), *local[:, 0, 1:].T)]]
        )
        y0, z0, y1, z1 = bar.section.bounds
        axis = 1 if abs(bar.axis[2]) < 0.7 or y1 - y0 >= z1 - z0 else 0
        level = 0.013 * (z1 - z0)
        crosses = is_own & ((local[:, 0, 1 + axis] > level) != (local[:, 1, 1 + axis] > level))
        found = []
        for size in np.unique(self.diameters[near[crosses]]):
            own = crosses & (self.diameters[near] == size)
            stations = np.sort(middles[own, 0])
            sets = np.split(stations, np.flatnonzero(np.diff(stations) > 0.03) + 1)
            is_spiral = np.median([len(each) for each in sets]) < 2
            legs = 2 if is_spiral else int(np.median([len(each) for each in sets]))
            places = np.array([each.mean() for each in sets])[:: 2 if is_spiral else 1]
            whole = np.isin(self.owner[near], self.owner[near[own]]) & is_own
            cover = float(shapely.distance(bar.section.exterior, shapely.points(middles[own, 1:])).min() - size / 2)
            for start, end, spacing in _even_runs(places):
                if end > start:
                    box = (
                        -1.0 if start < spacing + 0.3 else round(start, 3),
                        bar.length + 1 if end > bar.length - spacing - 0.3 else round(end, 3),
                    )
                    box = (round(max(box[0], 0.0), 3), round(min(box[1], bar.length), 3))
                    group = BarGroup(
                        "links",
                        float(size),
                        0.0,
                        spacing,
                        legs=legs,
                        zone=() if box[1] - box[0] > bar.length - 0.01 else box,
                    )
                    found += [(group, float(local[whole, :, 2].max()), cover)] * (box[1] > box[0])
        return found


def _without_kinks(points: Floats) -> Floats:
    steps = np.diff(points, axis=0)
    points = points[np.r_[True, np.linalg.norm(steps, axis=1) > 1e-6]]
    steps = np.diff(points, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    return (
        points[np.r_[True, np.einsum("si,si->s", steps[1:], steps[:-1]) < 1 - 1e-6, True]]
        if len(points) > 1
        else points
    )


def _even_runs(places: Floats) -> Iterator[tuple[float, float, float]]:
    """The first and last place and the spacing of each run of evenly spaced places. Runs share their ends."""
    gaps, start = np.diff(places), 0
    for stop in range(1, len(gaps) + 1):
        if stop == len(gaps) or abs(gaps[stop] - gaps[start]) > 0.15 * gaps[start]:
            spacing = float(np.ceil(gaps[start:stop].mean() * 1e4 - 1e-3) / 1e4)
            yield float(places[start]), float(places[stop]), min(max(spacing, 40 * MM), 2.0)
            start = stop


def _spaced(layer: str, axis: int, plate: Plate, across: Floats, ranges: Floats, sizes: Floats) -> list[BarGroup]:
    """Bars of one size and one range, side by side, make a group whose zone holds as much steel as they do."""
    bounds, groups = np.reshape(plate.outline.bounds, (2, 2)), []
    keys = np.column_stack([sizes, np.round(ranges / 0.1)])
    for key in np.unique(keys, axis=0):
        own = (keys == key).all(axis=1)
        places, along = np.sort(across[own]), (ranges[own, 0].max(), ranges[own, 1].min())
        for run in np.split(places, np.flatnonzero(np.diff(places) > _WIDEST) + 1):
            gaps = np.diff(run)
            is_even = len(run) > 1 and np.ptp(run) / len(gaps) > 40 * MM and gaps.max() < 1.5 * np.ptp(run) / len(gaps)
            pieces = [run] if is_even else np.split(run, len(run))
            for piece in pieces:
                spacing = float(np.ptp(piece) / (len(piece) - 1)) if is_even else _LONE_BAR
                wide = np.array([piece[0] - spacing / 2, piece[-1] + spacing / 2])
                # The last bar's share of the width runs on to an edge that is near.
                stretched = np.where(np.abs(wide - bounds[:, 1 - axis]) < _AT_THE_END, bounds[:, 1 - axis], wide)
                wide = stretched if is_even else wide
                spacing = float(np.ceil(max(spacing, np.ptp(wide) / len(piece)) * 1e4 - 1e-3) / 1e4)
                box = np.array([along, wide][:: -1 if axis else 1]).T
                is_whole = (box[0] < bounds[0] + 1e-3).all() and (box[1] > bounds[1] - 1e-3).all()
                groups += [
                    BarGroup(
                        layer,
                        float(key[0]),
                        0.0,
                        spacing,
                        zone=() if is_whole else tuple(box.ravel().round(3).tolist()),
                    )
                ] * bool(along[1] > along[0])
    return groups
