"""Strips under axial force and bending, at strength and in service."""

from functools import cached_property

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.criteria import TARGET, Criterion, criteria_of
from analysis.checks.concrete.materials import least_tension_ratio
from analysis.checks.concrete.placed import Placed
from analysis.checks.concrete.plates.demands import BOTTOM_SHEAR, TOP_SHEAR, Demands
from analysis.checks.concrete.plates.mats import Mats, web_share
from analysis.checks.concrete.reinforced import Reinforced
from analysis.checks.concrete.schedule import LEAST_GAP
from analysis.checks.extremes import outermost, refined
from analysis.model.arrays import MM, Bools, Floats, Ints, Point
from analysis.model.combinations import Combinations, LimitState
from analysis.model.notes import Text
from analysis.model.structure import Use
from analysis.model.verdicts import Check, Interaction

_WORKING = 0.25
"""A face is a tension face where its moment exceeds this share of the cracking moment."""
_NEAR_YIELD = 0.3


class Bending:
    is_short: Bools
    _senses: Bools

    def __init__(self, demands: Demands, mats: Mats, earlier: "Bending | None" = None) -> None:
        """With an earlier layout, only strips that may now fail are looked at: enough for design, not for checks."""
        self.demands, self.mats, self.strips, self.basis = demands, mats, demands.strips, mats.basis
        self.provided = mats.crossing(self.strips.axis, self.strips.stations, self.strips.windows)
        self.criteria = criteria_of(self.basis)
        self.bounds = np.zeros((len(self.criteria), len(self.strips)))
        self.areas = np.zeros((len(self.strips), 2))
        """Those of the screening sections, which the growth multiplies."""
        self.growth = np.zeros((len(self.strips), 2))
        """Above TARGET where a face needs more steel."""
        self.gross = [each.gross for each in mats.sections(np.arange(2), *np.zeros((4, 2, 2)))]
        self._tension: Floats = earlier._tension if earlier else self._tensions()
        self._cracked = self._tension > self.basis.concrete.cracking_stress
        self._senses = earlier._senses if earlier else np.zeros((len(self.strips), 2), dtype=bool)
        is_doubtful, self.is_stuck = self.strips.bends, False
        if earlier:
            change = self.provided.area - earlier.provided.area
            self.is_short = earlier.is_short & ~change.any(axis=1)
            self.is_stuck = bool(self.is_short.any())
            is_doubtful = is_doubtful & ((change < 0).any(axis=1) | (earlier.is_short & ~self.is_short))
        if len(index := np.flatnonzero(is_doubtful)):
            self._bound(mats.screening(self.strips.axis, self.provided, index), index)
        self._neutral_axis = self._neutral_axis_ratios()
        self.is_short = (self.growth.max(axis=1) > TARGET) | (self.is_short if earlier else False)

    def place(self, strip: int) -> Point:
        x, y, z = self.mats.plate.frame.to_world(self.strips.centres[strip])
        return float(x), float(y), float(z)

    def checks(self) -> tuple[list[Check], Floats, Interaction | None]:
        """The governing records, the utilisation of each strip, and the domain of the strip that is most used."""
        checks, used, interaction, worst = [], np.zeros(len(self.strips)), None, -1.0
        for criterion, bounds in zip(self.criteria, self.bounds, strict=True):
            if criterion.is_crack and not self._cracked.any():
                place = self.place(int(self._tension.argmax()))
                checks.append(criterion.uncracked(self._tension.max(), self.basis.concrete, place))
                continue
            strip, values = refined(bounds, lambda index, own=criterion: self.exact(own, index)[0].max(axis=0))  # type: ignore[misc]
            exact, axial, moment = (each[:, 0] for each in self.exact(criterion, np.array([strip])))
            row, section = int(exact.argmax()), self._sections(np.array([strip]))[0]
            forces, place = (axial[row], moment[row]), self.place(strip)
            checks.append(criterion.record(exact[row], forces, section, row % len(criterion.combinations), place, "/m"))
            used = np.maximum(used, values)
            if criterion.limit and exact[row] > worst:
                pairs = np.column_stack([axial, moment])
                pairs, worst = pairs[np.r_[row, outermost(pairs)]], exact[row]
                interaction = Interaction(self._title(strip), section.boundary(criterion.limit), pairs, per_metre=True)
        for rows in self.basis.loadings.ultimate.values():
            check, values = self._struts(rows)
            checks.append(check)
            used = np.maximum(used, values)
        if self._neutral_axis.any():
            strip, limit = int(self._neutral_axis.max(axis=1).argmax()), self.basis.concrete.neutral_axis_limit
            checks.append(record("neutral_axis", self._neutral_axis.max(), limit, "", self.place(strip)))
        return [*checks, *self._broken_rules()], used, interaction

    def _bound(self, sections: Placed, index: Ints) -> None:
        self.areas[index] = sections.areas[:, 0].T
        cracked = np.flatnonzero(self._cracked[index])
        opened = sections.take(cracked) if len(cracked) else None
        for criterion, highest in zip(self.criteria, self.bounds, strict=True):
            placed, own = (opened, index[cracked]) if criterion.is_crack else (sections, index)
            if placed is None:
                continue
            bounds = self.demands.bounds[criterion.combinations]
            axial, moment = bounds.axial.take(own, axis=1), bounds.moment.take(own, axis=1)
            used, moment = self._measured(criterion, placed, axial, moment, own)
            highest[own] = used.max(axis=0)
            if len(short := np.flatnonzero(highest[own] > TARGET)):
                forces = axial[:, short], moment[:, short], used[:, short]
                growth = placed.take(short).growth(*forces, criterion.is_concrete)
                self.growth[own[short]] = np.maximum(self.growth[own[short]], growth.max(axis=1).T)
            if criterion.name == "bending" and self.mats.plate.use is not Use.WALL:
                senses = [((used > _NEAR_YIELD) & (sign * moment > 0)).any(axis=0) for sign in (1, -1)]
                self._senses[own] = np.transpose(senses) & self._bends_fully[own, None]

    def _tensions(self) -> Floats:
        """In the uncracked concrete, under the rare combinations."""
        rare = self.basis.loadings.service.get(LimitState.RARE)
        if rare is None:
            return np.full(len(self.strips), np.inf)
        bounds = self.demands.bounds[rare]
        tensions = [each.tension(bounds.axial, bounds.moment).max(axis=0) for each in self.gross]
        return np.choose(self.strips.axis, tensions) * self.strips.bends

    def _neutral_axis_ratios(self) -> Floats:
        """Only bars on the compressed face raise the neutral axis, so those are asked to grow."""
        ratios, own, provided = np.zeros((len(self.strips), 2)), self._senses.any(axis=1), self.provided
        ratios[own] = self._senses[own] * self.gross[0].neutral_axis_ratios(provided.area[own], provided.distance[own])
        is_deep = ratios[:, ::-1] > TARGET * self.basis.concrete.neutral_axis_limit
        self.areas[is_deep], self.growth[is_deep] = provided.area[is_deep], np.maximum(self.growth[is_deep], 1.4)
        return ratios

    def _sections(self, index: Ints) -> list[Reinforced]:
        provided = self.provided
        faces = provided.area, provided.diameter, provided.spacing, provided.distance
        return self.mats.sections(self.strips.axis[index], *(each[index] for each in faces))

    @cached_property
    def _keys(self) -> Floats:
        """Equal for strips of the same section."""
        provided = self.provided
        return np.column_stack([self.strips.axis, provided.area, provided.diameter, provided.spacing]).round(9)

    def _measured(
        self, criterion: Criterion, sections: Placed, axial: Floats, moment: Floats, index: Ints
    ) -> tuple[Floats, Floats]:
        if criterion.limit:
            moment = self.demands.with_second_order(axial, moment, index)
        return criterion.utilisation(sections, axial, moment), moment

    def exact(self, criterion: Criterion, index: Ints) -> tuple[Floats, Floats, Floats]:
        """The utilisation, N and M, each (4 · combinations, strips)."""
        axial, moment = self.demands.variants(criterion.combinations, index)
        keys = self._keys[index]
        _, first, which = np.unique(keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True)
        used, moment = self._measured(criterion, Placed(self._sections(index[first]), which), axial, moment, index)
        return used * (self.strips.bends[index] & (self._cracked[index] | (not criterion.is_crack))), axial, moment

    def _struts(self, rows: Combinations) -> tuple[Check, Floats]:
        plate, demands = self.mats.plate, self.demands
        thickness = plate.ribs.topping if plate.ribs else plate.thickness
        strength = ntc.STRUT_EFFICIENCY * self.basis.concrete.fcd

        def stress(index: Ints) -> Floats:
            bottom, top = demands.combined(rows, index)[[BOTTOM_SHEAR, TOP_SHEAR]]
            found = 2 * np.abs(bottom + top) / thickness + np.abs(bottom - top) / demands.layer_thickness
            return found * self.strips.bends[index]

        bounds = demands.bounds[rows].layer_shear * max(4 / thickness, 2 / demands.layer_thickness) * self.strips.bends
        strip, values = refined(bounds, lambda index: stress(index).max(axis=0))
        name = rows.names[int(stress(np.array([strip])).argmax())]
        inputs = {"h": (thickness, "mm"), "t": (demands.layer_thickness, "mm"), "z": (demands.lever, "mm")}
        return record("struts", values[strip], strength, name, self.place(strip), inputs), values / strength

    @cached_property
    def _bends_fully(self) -> Bools:
        return self.strips.bends & ((self.strips.axis == 0) | (self.mats.plate.ribs is None))

    def _broken_rules(self) -> list[Check]:
        plate, provided = self.mats.plate, self.provided
        least, needs_bars = self.least_steel()
        widest = 300 * MM if plate.use is Use.WALL and self.basis.ductility else min(3 * plate.thickness, 400 * MM)
        widest = max(widest, plate.ribs.spacing) if plate.ribs else widest
        total = provided.area.sum(axis=1, keepdims=True)
        # A wall that does not dissipate may have one mesh: its least steel is that of both faces.
        is_shared = plate.use is Use.WALL and self.basis.ductility is None
        area = np.broadcast_to(total / 2, least.shape) if is_shared else provided.area
        spacing = provided.spacing.min(axis=1, keepdims=True) if is_shared else provided.spacing
        found = []
        for name, demand, capacity, unit in (
            ("least_steel", least, area, "mm²/m"),
            (
                "most_steel",
                provided.area,
                ntc.MAX_STEEL_RATIO * plate.thickness / (1 + (plate.use is Use.WALL)),
                "mm²/m",
            ),
            ("bar_spacing", spacing * needs_bars, widest, "mm"),
            ("bar_clearance", provided.diameter + np.maximum(provided.diameter, LEAST_GAP), provided.spacing, "mm"),
        ):
            demand, capacity = np.broadcast_arrays(demand * self.strips.bends[:, None], capacity)
            worst = np.unravel_index(np.argmax(demand / np.maximum(capacity, 1e-12)), demand.shape)
            found += broken(name, demand[worst], capacity[worst], self.place(int(worst[0])), unit)
        return found + broken("geometry", 2 * self.basis.cover + 2 * provided.diameter.min(), plate.thickness)

    def least_steel(self) -> tuple[Floats, Bools]:
        """(strips, 2): the area that the rules ask for, and where they ask for any."""
        plate, basis, axis = self.mats.plate, self.basis, self.strips.axis[:, None]
        least = np.zeros((len(self.strips), 2))
        if plate.use is Use.WALL:
            # EN 1992-1-1 9.6.2 and 9.6.3, and §7.4.6.2.4.
            least += np.where((axis == 1) | (basis.ductility is not None), 0.002, 0.001) * plate.thickness / 2
        else:
            working = _WORKING * basis.concrete.fctm * plate.thickness**2 / 6 * web_share(plate)
            for rows in basis.loadings.ultimate.values():
                moment = self.demands.bounds[rows].moment
                least[np.column_stack([moment.max(axis=0), -moment.min(axis=0)]) > working] = 1
            least *= least_tension_ratio(basis.concrete, basis.steel) * web_share(plate)
            least *= (plate.thickness - self.provided.distance) * self._bends_fully[:, None]
        if plate.use is Use.FOUNDATION and basis.loadings.seismic:
            least = np.maximum(least, 0.001 * plate.thickness)
        return least, least > 0

    def _title(self, strip: int) -> Text:
        bottom, top = self.provided.area[strip] / MM**2
        size, axis = f"1000 × {self.mats.plate.thickness / MM:.0f} mm", "xy"[self.strips.axis[strip]]
        steel = f"{bottom:.0f} + {top:.0f} mm²/m"
        return Text(f"Strip {size} along {axis}, {steel}", f"Striscia {size} in direzione {axis}, {steel}")
