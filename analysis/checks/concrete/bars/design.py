"""Chooses the cage of a member: through bars with local additions, or bars all round, and links by zone.

Each round reviews a cage as verification would, and raises the need of whatever fails.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Arrangement, Cage, laid_out, least_pitch
from analysis.checks.concrete.bars.detailing import least_diameter, post_limits
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Z
from analysis.checks.concrete.bars.review import Review, Reviewer
from analysis.checks.concrete.bars.shapes import Shape, Y, Z
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import Concrete, Steel, bar_area, least_tension_ratio
from analysis.checks.concrete.outcome import failing
from analysis.checks.concrete.reinforced import needed_steel
from analysis.checks.concrete.schedule import LINK_DIAMETERS, rounded_down, zone
from analysis.model.arrays import MM, Bools, Floats
from analysis.model.structure import Use
from analysis.model.verdicts import BarGroup

_ROUNDS = 16
_SIZES = tuple(size * MM for size in (12, 14, 16, 18, 20, 24, 26, 30))
_SPACINGS = tuple(step * MM for step in (250, 200, 150, 120, 100, 80, 60, 50))
_CLOSE_LINKS = 80 * MM
"""Links get thicker before they get closer than this."""
_WIDEST_GAP = 300 * MM
_USUAL_COLUMN_RATIO = 0.008
_CURABLE_DEFLECTION = 1.6
_SIDE_BARS_FROM = 550 * MM


class Designer:
    def __init__(self, reviewer: Reviewer) -> None:
        self.reviewer, self.loaded = reviewer, reviewer.loaded
        self.shape, self.basis, count = self.loaded.shape, self.loaded.basis, len(self.loaded.stations)
        self.legs, self.widest = np.zeros(count), np.full(count, 250 * MM)
        """The area per length of one leg, and the spacing."""
        self.leg_count, self.link_size = self._leg_count(), LINK_DIAMETERS[0]
        self.extra: list[BarGroup] = []
        self.areas = np.zeros((count, 2)) if self.loaded.is_column else self._estimate()
        self.chosen = np.zeros((count, 2))
        self.rungs = self._rungs() if self.loaded.is_column else []
        self.rung, self.failed = 0, -1
        self.passed = len(self.rungs)
        self.inset = self.basis.cover + self.link_size
        self.widest = np.minimum(
            self.widest, 12 * self.rungs[0][1] if self.loaded.is_post else 0.68 * self.shape.sizes[Z]
        )
        self.legs += 0.0 if self.loaded.is_post else 1.5e-3 * self.shape.webs[Z] / self.leg_count

    def design(self, is_trial: bool = False) -> Review:
        """A trial asks only whether some cage passes: it takes the first that does, in the extreme combinations."""
        review, reviewer = None, self.reviewer if is_trial else self.reviewer.thinned()
        if is_trial and self.rungs and not self.loaded.dissipates:
            self.rung = len(self.rungs) - 1
        for number in range(_ROUNDS + 1):
            links = self._links()
            self.inset = self.basis.cover + max(group.diameter for group in links)
            bars = self._ring() if self.loaded.is_column else self._rows()
            groups = (*bars, *links, *self.extra)
            if review and groups == review.cage.groups:
                if reviewer is self.reviewer:
                    break
                reviewer = self.reviewer
            reviewer = self.reviewer if number >= _ROUNDS - 2 else reviewer
            review = Review(reviewer, Cage(self.shape, self.basis, groups, self.loaded.is_post))
            if is_trial and review.bending.used.max() <= 1 and not failing(review.checks()):
                break
            self._raise(review, is_late=is_trial or number > _ROUNDS // 2)
        assert review
        return review

    def _raise(self, review: Review, is_late: bool) -> None:
        detailing, stale = review.detailing, False
        growth = np.where(review.bending.growth > TARGET, np.clip(review.bending.growth / TARGET, 1.01, 2.5), 0)
        for check, index in review.deflections:
            if TARGET < check.utilisation < _CURABLE_DEFLECTION:
                moment = self.loaded.forces[self.basis.loadings.ultimate["bending"]][MOMENT_Z, 0, index, None] * [1, -1]
                is_worked = (moment > 0.3 * np.abs(moment).max()) & (detailing.areas[index] < 0.02 * self.shape.area)
                growth[index] = np.maximum(growth[index], is_worked * max(check.utilisation**2, 1.15))
        if self.loaded.is_column:
            stale = self._climb(max(growth.max(), review.capacity.growth / TARGET), is_late)
        else:
            self.areas = np.maximum(self.areas, np.maximum(self.chosen * growth, detailing.least_areas * 1.001))
            self.areas[:, 0] = np.maximum(self.areas[:, 0], review.transverse.end_ties)
        # What a trial with other bars asked of the links no longer holds.
        legs = np.maximum(review.transverse.legs, detailing.least_links / self.leg_count)
        self.legs = np.maximum(legs if stale else np.maximum(self.legs, legs), review.capacity.legs)
        self.widest = np.minimum(250 * MM if stale else self.widest, detailing.widest_links)
        self.link_size = next(
            (size for size in LINK_DIAMETERS if size >= max(detailing.least_link.max(), self.link_size) - 1e-9),
            LINK_DIAMETERS[-1],
        )
        if self.legs.max() > bar_area(12 * MM) / _CLOSE_LINKS and self.leg_count < self._most_legs():
            self.legs, self.leg_count = self.legs * self.leg_count / (self.leg_count + 1), self.leg_count + 1
        hoops = [group for joint in review.joints for group in joint.hoops(review.cage, self.widest.min())]
        self.extra = [*review.capacity.wanted, *hoops]

    def _climb(self, growth: float, is_late: bool) -> bool:
        """Closes in on the lightest rung that passes. Says whether the rung has changed."""
        before, last = self.rung, len(self.rungs) - 1
        if growth > 1:
            self.failed, self.passed = self.rung, self.passed if self.passed > self.rung else len(self.rungs)
        else:
            self.passed = self.rung
        if self.passed <= last:
            self.rung = self.passed if is_late else (self.failed + self.passed + 1) // 2
        else:
            areas = [count * bar_area(size) for count, size in self.rungs]
            self.rung = min(max(int(np.searchsorted(areas, areas[self.rung] * growth**1.7)), self.rung + 1), last)
        return self.rung != before

    def _rungs(self) -> list[tuple[int, float]]:
        loaded, limits = self.loaded, post_limits(self.loaded)
        usual = _USUAL_COLUMN_RATIO if loaded.member.is_upright and loaded.member.bar.use is not Use.PILE else 0.005
        least, widest = max(limits.least_area, usual * self.shape.area), min(limits.widest_gap, _WIDEST_GAP)
        if loaded.dissipates and self.basis.ductility and not self.shape.is_round:
            widest = self.basis.ductility.held_bar_spacing
        smallest = 16 * MM if loaded.member.bar.use is Use.PILE else least_diameter(loaded)
        ladder = _ladder(self.shape, self.basis.cover, widest, smallest, self.basis.concrete, self.basis.steel)
        return [(count, size) for count, size in ladder if count * bar_area(size) >= least] or ladder[-1:]

    def _ring(self) -> list[BarGroup]:
        count, size = self.rungs[self.rung]
        return [BarGroup("longitudinal", size, 0.0, count=count)]

    def _estimate(self) -> Floats:
        shape, basis = self.shape, self.basis
        depth, web = shape.sizes[Z], shape.webs[Z]
        distance = min(basis.cover + 16 * MM, 0.4 * depth)
        areas = np.full(
            (len(self.loaded.stations), 2), least_tension_ratio(basis.concrete, basis.steel) * web * (depth - distance)
        )
        for rows in basis.loadings.ultimate.values():
            forces = self.loaded.forces[rows]
            found = needed_steel(
                forces[AXIAL],
                forces[MOMENT_Z],
                depth,
                distance,
                (shape.sizes[Y],) * 2,
                basis.concrete.fcd,
                basis.steel.fyd,
            )
            areas = np.maximum(areas, found.max(axis=0))
        return areas

    def _rows(self) -> list[BarGroup]:
        groups, shape = [], self.shape
        for side, name in enumerate(("bottom", "top")):
            sizes = [
                size
                for size in _SIZES
                if least_diameter(self.loaded) - 1e-9 <= size <= max(min(shape.sizes) / 10, 16 * MM)
            ]
            needs, peak = self.areas[:, side], self.areas[:, side].max()
            fits = [
                size
                for size in sizes
                if math.ceil(peak / bar_area(size)) <= max(0.8 * shape.row(self.inset, size, side)[2], 2)
            ]
            size = fits[0] if fits else min(sizes[-1], 26 * MM)
            _, ends, room = shape.row(self.inset, size, side)
            rows = min(max(int(shape.sizes[Z] / 4 / (2 * size + 10 * MM)), 1), 3)
            most = max(min(rows * room, math.floor(ntc.MAX_STEEL_RATIO * shape.area / bar_area(size))), 1)
            fewest = min(max(math.ceil((ends[-1, 1] - ends[0, 0]) / _WIDEST_GAP) + 1, self.leg_count), room)
            counts = np.ceil(needs / bar_area(size) - 1e-9).clip(fewest, max(most, fewest)).astype(int)
            # A third of the greatest goes through, and one odd bar is not worth cutting short.
            through = int(max(counts.min(), math.ceil(counts.max() / 3)))
            through = int(counts.max()) if (counts > through).mean() > 0.6 and counts.max() - through < 3 else through
            groups.append(BarGroup(name, size, 0.0, count=through))
            self.chosen[:, side] = np.maximum(counts, through) * bar_area(size)
            for run, box in self._runs(counts > through):
                stations = self.loaded.stations
                self.chosen[(stations >= box[0]) & (stations <= box[1]), side] = counts[run].max() * bar_area(size)
                groups.append(
                    BarGroup(name, size, 0.0, count=int(counts[run].max()) - through, additional=True, zone=box)
                )
        if shape.sizes[Z] > _SIDE_BARS_FROM and shape.webs[Z] > 2 * self.inset + 50 * MM:
            pairs = math.ceil((shape.sizes[Z] - 2 * self.inset) / (350 * MM)) - 1
            groups += [BarGroup("side", 12 * MM, 0.0, count=2 * pairs)] * (pairs > 0)
        return groups

    def _runs(self, is_short: Bools) -> Iterator[tuple[slice, tuple[float, ...]]]:
        """Each run of stations, with a zone that reaches the stations on both sides. Zones never overlap."""
        stations, reach = self.loaded.stations, -np.inf
        padded = np.concatenate([[False], is_short, [False]])
        edges = (padded[1:] != padded[:-1]).nonzero()[0].reshape(-1, 2).tolist()
        found: list[tuple[slice, tuple[float, ...]]] = []
        for start, stop in edges:
            box = zone(stations[max(start - 1, 0)], stations[min(stop, len(stations) - 1)])
            if box[0] <= reach + 0.01:
                earlier, first = found.pop()
                start, box = earlier.start, (first[0], box[1])
            found.append((slice(start, stop), box))
            reach = box[1]
        return iter(found)

    def _leg_count(self) -> int:
        loaded, ductility = self.loaded, self.loaded.basis.ductility
        if self.shape.is_round:
            return 2
        across = (max(self.shape.sizes) if loaded.is_post else self.shape.webs[Z]) - 2 * self.basis.cover
        if not (loaded.is_post and loaded.dissipates and ductility):
            return max(math.ceil(across / (400 * MM)) + 1, 2)
        cores = np.array(self.shape.sizes)[::-1] - 2 * self.basis.cover - 8 * MM
        cage = Cage(self.shape, self.basis, (), True)
        legs = (cage.legs(BarGroup("links", 8 * MM, 0.0, legs=count)) for count in range(2, 60))
        return max(
            next((each for each in legs if (cores / np.subtract(each, 1)).max() <= ductility.held_bar_spacing), (2, 2))
        )

    def _most_legs(self) -> int:
        across = (max(self.shape.sizes) if self.loaded.is_post else self.shape.webs[Z]) - 2 * self.basis.cover
        return 2 if self.shape.is_round else math.floor(across / (75 * MM)) + 1

    def _links(self) -> list[BarGroup]:
        """A base that suits the quieter half of the stations, and closer zones for the rest."""
        loaded = self.loaded
        is_even = loaded.is_post and not loaded.dissipates and loaded.member.bar.use is not Use.PILE
        quiet = ~loaded.is_critical & (self.legs <= np.sort(self.legs)[-1 if is_even else (len(self.legs) - 1) // 2])
        quiet = quiet if quiet.any() else np.ones(len(quiet), dtype=bool)
        base = self._link(self.legs[quiet].max(), self.widest[quiet].min(), ())
        assert base.spacing
        is_short = (self.legs > bar_area(base.diameter) / base.spacing) | (self.widest < base.spacing - 1e-9)
        least = bar_area(base.diameter) / base.spacing * 1.001
        zones = [
            self._link(max(self.legs[run].max(), least), min(self.widest[run].min(), base.spacing), box)
            for run, box in self._runs(is_short)
        ]
        return [base, *(group for group in zones if (group.diameter, group.spacing) != (base.diameter, base.spacing))]

    def _link(self, leg: float, widest: float, box: tuple[float, ...]) -> BarGroup:
        options = _link_options(max(rounded_down(widest), 40 * MM), self.link_size)
        _, size, step = next((each for each in options if each[0] >= leg), options[-1])
        return BarGroup("links", size, 0.0, step, legs=self.leg_count, zone=box)


@lru_cache(maxsize=256)
def _link_options(widest: float, smallest: float) -> list[tuple[float, float, float]]:
    """The area per length of a leg, its diameter and its spacing, in the order in which they are preferred."""
    spacings = sorted({round(min(step, widest), 3) for step in _SPACINGS}, reverse=True)
    sizes = [size for size in LINK_DIAMETERS if size >= smallest]
    return [
        (bar_area(size) / step, size, step)
        for size in sizes
        for step in spacings
        if step >= min(_CLOSE_LINKS, widest) or size == sizes[-1]
    ]


@lru_cache(maxsize=512)
def _ladder(
    shape: Shape, cover: float, widest: float, smallest: float, concrete: Concrete, steel: Steel
) -> list[tuple[int, float]]:
    """Counts and diameters that fit round a section, by growing area, each with as few bars as may be."""

    def fitted(count: int, size: float, link: float) -> Arrangement:
        return Arrangement(
            shape, laid_out(shape, round(cover + link, 5), (("longitudinal", count, size),)), concrete, steel
        )

    step = 4 if not shape.is_round and abs(shape.sizes[Y] - shape.sizes[Z]) < 20 * MM else 2
    perimeter = shape.core(cover + 14 * MM).length
    fewest = max(6 if shape.is_round else 4, math.ceil(perimeter / widest / step) * step)
    fewest = next(
        (count for count in range(fewest, 3 * fewest, step) if fitted(count, 12 * MM, 8 * MM).gaps.max() <= widest),
        fewest,
    )
    counts = sorted({step * round(fewest * factor / step) for factor in (1, 1.25, 1.5, 2, 2.5, 3)} | {fewest})
    options = [
        (count, size)
        for count in counts
        for size in _SIZES
        if size >= smallest - 1e-9 and count >= fewest and count * bar_area(size) <= ntc.MAX_STEEL_RATIO * shape.area
        if size <= max(min(shape.sizes) / 11, 16 * MM) and (count == fewest or size >= 16 * MM)
    ]
    ladder: list[tuple[int, float]] = []
    for count, size in sorted(options, key=lambda option: option[0] * option[1] ** 2):
        is_new = not ladder or count * size**2 > 1.1 * ladder[-1][0] * ladder[-1][1] ** 2
        if is_new and fitted(count, size, LINK_DIAMETERS[-1]).closest >= least_pitch(size):
            ladder.append((count, size))
    return ladder or [(fewest, max(smallest, 12 * MM))]
