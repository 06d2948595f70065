"""Chooses the bars of a plate: a base mesh on each face, and local additions where it is not enough.

Each round reviews a layout as verification would, and raises the need of whatever fails.
"""

import numpy as np

from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import bar_area, least_tension_ratio
from analysis.checks.concrete.notation import LAYERS
from analysis.checks.concrete.plates.mats import Mats, on_ladder, web_share
from analysis.checks.concrete.plates.needs import Needs
from analysis.checks.concrete.plates.patches import patches
from analysis.checks.concrete.plates.review import LoadedPlate, Review
from analysis.checks.concrete.plates.strips import grid_pitch
from analysis.checks.concrete.plates.transverse import LINK_SPACING, THINNEST_WITH_LINKS, Transverse
from analysis.checks.concrete.reinforced import needed_steel
from analysis.checks.concrete.schedule import DIAMETERS, LINK_DIAMETERS, rounded_down
from analysis.model.arrays import MM, MPA, Floats
from analysis.model.structure import Use
from analysis.model.verdicts import BarGroup

_ROUNDS = 14
_ROUNDS_WITH_FREE_BASE = 3
_ROUNDS_IN_VAIN = 2
_MOST_RATIO = 0.02
_USUAL_RATIO = 0.0018
"""Of the section, in each layer: against shrinkage, and to stand being walked on."""
_LOCAL_COST = 1.7
"""What local bars cost against bars of the mesh, for their anchorages and their placing."""
_TROUBLE = 6e-4
"""The steel, in m³, that is worth spending to have one group of bars fewer."""
_OVERHANG = 1.2
_MARGIN = 0.02
_CURABLE_DEFLECTION = 1.5
_CURABLE_SHEAR = 1.08


class Designer:
    def __init__(self, loaded: LoadedPlate) -> None:
        self.loaded, self.plate, self.basis, self.strips = loaded, loaded.plate, loaded.basis, loaded.demands.strips
        thickness, ribs = self.plate.thickness, self.plate.ribs
        self.spacing = ribs.spacing / 2 if ribs else 200 * MM if thickness >= 100 * MM else 100 * MM
        self.sizes = [size for size in DIAMETERS if size <= max(thickness / 10, 12 * MM) + 1e-9]
        self.areas, self.links = self._estimate(), np.zeros(len(self.strips))
        self.needs = Needs()
        self.bases: dict[str, BarGroup] = {}
        reach = np.where(np.arange(2) == self.strips.axis[:, None], grid_pitch(self.plate) / 2, 0.0)
        cuts = self.strips.cuts
        self.boxes = np.hstack([cuts[:, 0] - reach, cuts[:, 1] + reach])
        self._sheared: Transverse | None = None
        self._layers: dict[int, tuple[bytes, list[BarGroup]]] = {}

    def design(self) -> Review:
        """Where no layout can pass, it gives up early with one that comes near."""
        review, last = None, _ROUNDS_IN_VAIN if self.is_hopeless else _ROUNDS
        for number in range(_ROUNDS + 1):
            groups = self._layout(is_base_free=number < _ROUNDS_WITH_FREE_BASE)
            is_settled = review is not None and groups == review.mats.groups
            if review and is_settled and review.is_whole:
                break
            earlier = None if is_settled or number >= last else review
            review = Review(self.loaded, Mats(self.plate, self.basis, groups), self.needs, earlier)
            if number >= last:
                break
            self._raise(review, haste=1.0 + 0.1 * max(number - 5, 0))
            if review.bending.is_stuck and number >= _ROUNDS_WITH_FREE_BASE:
                last = min(last, number + _ROUNDS_IN_VAIN)
        assert review
        return review

    @property
    def is_hopeless(self) -> bool:
        """The first estimate is low, and even that does not fit."""
        return bool(
            self.areas.max() > min(_MOST_RATIO * self.plate.thickness, 3 * bar_area(self.sizes[-1]) / self.spacing)
        )

    def _estimate(self) -> Floats:
        plate, basis, demands = self.plate, self.basis, self.loaded.demands
        areas, distance = np.zeros((len(self.strips), 2)), min(basis.cover + 8 * MM, 0.4 * plate.thickness)
        for rows in basis.loadings.ultimate.values():
            bounds, widths = demands.bounds[rows], (web_share(plate), 1.0)
            found = needed_steel(
                bounds.axial, bounds.moment, plate.thickness, distance, widths, basis.concrete.fcd, basis.steel.fyd
            )
            areas = np.maximum(areas, found.max(axis=0))
        return areas * self.strips.bends[:, None]

    def _raise(self, review: Review, haste: float) -> None:
        bending, thickness = review.bending, self.plate.thickness
        area = np.maximum(bending.provided.area, 1e-5)
        growth = np.where(bending.growth > TARGET, np.clip(bending.growth / TARGET, 1.01, 2.5) * haste, 0)
        growth *= bending.areas / area
        plain, links = review.transverse.needs(self._sheared)
        self._sheared = review.transverse
        # A small shortfall in shear is made up with bars, which are cheaper to place than links.
        takes_bars = (plain > 0) & (area.max(axis=1) < 0.02 * web_share(self.plate) * review.transverse.depth)
        if thickness >= THINNEST_WITH_LINKS - 1e-6:
            takes_bars &= (plain < _CURABLE_SHEAR) & (self.links == 0) & (haste == 1)
            self.links = np.maximum(self.links, links * ~takes_bars)
        takes_bars &= plain < 1.7
        growth = np.maximum(
            growth, review.transverse.stretched * (takes_bars * np.maximum(plain / TARGET, 1.04) ** 3)[:, None]
        )
        for bay, check in zip(self.loaded.bays, review.deflections, strict=True):
            if TARGET < check.utilisation < _CURABLE_DEFLECTION:
                lasting = self.loaded.demands.lasting[:, bay.row, bay.strips]
                moment = np.column_stack([lasting[0] - lasting[1], lasting[1] - lasting[0]])
                is_worked = (moment > 0.4 * np.maximum(moment.max(axis=0), 0.3 * moment.max())) & (
                    area[bay.strips] < 0.012 * thickness
                )
                growth[bay.strips] = np.maximum(growth[bay.strips], is_worked * max(check.utilisation**2, 1.15))
        least = bending.least_steel()[0] * self.strips.bends[:, None]
        self.areas = np.maximum(self.areas, np.maximum(area * growth, least))
        for punching in review.punching:
            punching.ask(self.needs)

    def _layout(self, is_base_free: bool) -> tuple[BarGroup, ...]:
        groups: list[BarGroup] = []
        for number, layer in enumerate(LAYERS):
            axis, face = divmod(number, 2)
            if self.plate.ribs and layer == "bottom_y":
                continue
            # The two faces of a wall are alike, and across ribs there is one layer.
            is_shared = self.plate.use is Use.WALL or bool(self.plate.ribs and axis)
            faces, own = [0, 1] if is_shared else [face], self.strips.axis == axis
            asked = [need for (_, along, side), need in self.needs.areas.items() if along == axis and side in faces]
            areas = self.areas[own][:, faces].max(axis=1) * (2 if self.plate.ribs and axis else 1)
            if is_base_free:
                self.bases[layer] = self._base(layer, areas)
            boxes = np.vstack([self.boxes[own], np.reshape([box for box, _ in asked], (-1, 4))])
            groups += [self.bases[layer], *self._additions(number, boxes, np.r_[areas, [area for _, area in asked]])]
        return (*groups, *self._ties(), *self.needs.groups.values())

    def _base(self, layer: str, areas: Floats) -> BarGroup:
        plate, basis, spacing = self.plate, self.basis, self.spacing
        least = max(
            _USUAL_RATIO * plate.thickness,
            least_tension_ratio(basis.concrete, basis.steel) * (plate.thickness - basis.cover),
        )
        sizes = self.sizes[1:]
        if plate.ribs and layer.startswith("top"):
            # The topping's mesh: Circolare C4.1.9.1.3.
            least, spacing, sizes = 0.0, 200 * MM, self.sizes[:3]
        elif plate.ribs:
            least *= web_share(plate)
        options = [(size, spacing) for size in sizes] + [
            (size, spacing / 2) for size in sizes[-3:] if not plate.ribs and spacing > 100 * MM
        ]
        options = [option for option in options if bar_area(option[0]) / option[1] >= least] or options[-1:]
        provided = np.array([bar_area(size) / step for size, step in options])[:, None]
        smallest = bar_area(10 * MM) / self.spacing
        extra = np.where(areas > provided, np.maximum(areas - provided, smallest), 0)
        costs = provided[:, 0] + _LOCAL_COST * extra.sum(axis=1) / max(len(areas), 1)
        # A mesh at half the spacing leaves no room for additions.
        costs += np.array([step < spacing for _, step in options]) * (1 + extra.any(axis=1) * 10) * smallest
        size, step = options[int(costs.argmin())]
        return BarGroup(layer, size, 0.0, step)

    def _additions(self, number: int, boxes: Floats, areas: Floats) -> list[BarGroup]:
        layer, axis = LAYERS[number], number // 2
        base = self.bases[layer]
        assert base.spacing
        provided, options = bar_area(base.diameter) / base.spacing, self._options(base, axis)
        short = areas > provided * (1 + 1e-9)
        if not options or not short.any():
            return []
        ladder = np.array([bar_area(size) / step for size, step in options])
        wanted = on_ladder(areas[short], provided, np.ceil) * (1 - 1e-7) - provided
        rungs = np.searchsorted(ladder, wanted).clip(max=len(ladder) - 1)
        key = boxes[short].tobytes() + rungs.tobytes() + ladder.tobytes()
        if self._layers.get(number, (b"",))[0] != key:
            is_along = np.arange(2) == axis
            grown = self._clipped(boxes[short] + _MARGIN * np.r_[-1 * is_along, is_along])
            found = patches(grown, rungs, ladder, _OVERHANG * is_along, _TROUBLE)
            self._layers[number] = (
                key,
                [
                    BarGroup(layer, options[rung][0], 0.0, options[rung][1], additional=True, zone=box)
                    for box, rung in found
                ],
            )
        return self._layers[number][1]

    def _options(self, base: BarGroup, axis: int) -> list[tuple[float, float]]:
        """Diameters and spacings of additions, by growing area. They lie between the bars of the mesh."""
        assert base.spacing
        ribs = self.plate.ribs
        if ribs and not axis:
            steps = [ribs.spacing] if base.position == "bottom_x" else [ribs.spacing, ribs.spacing / 2]
        else:
            steps = (
                [base.spacing, base.spacing / 2]
                if base.spacing > 150 * MM
                else [base.spacing] * (base.spacing == self.spacing)
            )
        sizes = self.sizes[1 if ribs or self.plate.thickness < 150 * MM else 2 :]
        most = _MOST_RATIO * self.plate.thickness - bar_area(base.diameter) / base.spacing
        options: list[tuple[float, float]] = []
        for step in steps:
            for size in sizes:
                last = bar_area(options[-1][0]) / options[-1][1] if options else 0.0
                if last * 1.05 < bar_area(size) / step <= most:
                    options.append((size, step))
        return options

    def _ties(self) -> list[BarGroup]:
        short, plate, basis = self.links > 0, self.plate, self.basis
        if not short.any():
            return []
        depth = plate.thickness - basis.cover - 1.5 * self.sizes[-1]
        spacing = min(rounded_down(LINK_SPACING * depth), 400 * MM)
        options = [(size, spacing) for size in (6 * MM, *LINK_DIAMETERS)] + [
            (LINK_DIAMETERS[-1], rounded_down(0.7 * spacing))
        ]
        ladder = np.array([bar_area(size) / step**2 for size, step in options])
        least = 0.08 * np.sqrt(basis.concrete.fck / MPA) * MPA / basis.steel.fyk * web_share(plate)
        rungs = np.searchsorted(ladder, np.maximum(self.links[short], least)).clip(max=len(ladder) - 1)
        # Links run from the support to where they are no longer needed.
        reach = depth * (np.arange(2) == self.strips.axis[short, None])
        boxes = self._clipped(self.boxes[short] + np.hstack([-reach, reach]))
        found = patches(boxes, rungs, ladder * plate.thickness, np.zeros(2), _TROUBLE)
        return [BarGroup("ties", options[rung][0], 0.0, options[rung][1], zone=box) for box, rung in found]

    def _clipped(self, boxes: Floats) -> Floats:
        low, high = np.reshape(self.plate.outline.bounds, (2, 2))
        return boxes.clip(np.tile(low, 2), np.tile(high, 2))
