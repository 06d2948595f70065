"""Walls that leave their plane: overturning at each floor, gables and bending between floors, and their ties."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from analysis.checks.existing import bending, kinematics, ties
from analysis.checks.existing.facades import Facades
from analysis.checks.existing.gravity import Gravity
from analysis.checks.existing.kinematics import Activation
from analysis.checks.existing.storey_shear import bending_clause
from analysis.checks.existing.storeys import eaves
from analysis.checks.existing.titles import heads, mechanism
from analysis.checks.masonry.walls import Panel
from analysis.model.arrays import MM, Floats
from analysis.model.existing import Mechanism
from analysis.model.notes import Table, Text
from analysis.model.repairs import ExistingSettings, Repair

_LEAST_GABLE = 0.5


class Judge(NamedTuple):
    """How a code turns the activation of a mechanism into the earthquake that reaches it."""

    clause: str
    formula: str
    level: Callable[[Activation, Panel, float, float], tuple[float, dict[str, tuple[float, str]]]]
    """From the activation, the panel, the height that shakes it, and its length if it is free to vibrate."""
    full: float
    """The level that ties are sized for."""


class LocalMechanisms:
    def __init__(self, facades: Facades, gravity: Gravity, settings: ExistingSettings, judge: Judge) -> None:
        self._facades, self._gravity, self._settings, self._judge = facades, gravity, settings, judge
        self._model = facades.model
        self._panels = [panel for panel in self._model.panels if panel.piers]
        self._below = {upper: panel for panel in self._panels for upper in self._model.above[panel]}

    def fit_ties(self) -> Table | None:
        """Each wall gets the thinnest bars with which it stands the full earthquake, or else the thickest."""
        walls: defaultdict[tuple[int, Repair], list[Panel]] = defaultdict(list)
        for panel in self._panels:
            if (repair := self._facades.repair(panel, "ties")) and _takes_ties(panel):
                walls[panel.line, repair].append(panel)
        rows = []
        for (line, repair), panels in walls.items():
            for diameter in (repair.diameter,) if repair.diameter else ties.DIAMETERS:
                fitted = [self._tie(panel, repair, diameter) for panel in panels]
                found = (one for panel in panels for one in self._overturning(panel, panel.box.bottom, "overturning"))
                if min(one.level for one in found) >= self._judge.full:
                    break
            rows += [(line + 1, *row) for row in fitted]
        return _tie_table(rows) if rows else None

    def overturning(self) -> Iterator[Mechanism]:
        for panel in self._panels:
            is_gable = panel.box.top - eaves(panel) > _LEAST_GABLE
            if is_gable:
                yield from self._overturning(panel, eaves(panel), "gable")
            if not is_gable or eaves(panel) > panel.box.bottom + _LEAST_GABLE:
                yield from self._overturning(panel, panel.box.bottom, "overturning")

    def vertical_bending(self) -> Iterator[Mechanism]:
        for panel in filter(self._facades.is_held, self._panels):
            span = self._down_to_hold(panel)
            bottom, thickness = span[-1].box.bottom, min(one.thickness for one in span)
            for state, factors in self._gravity.states.items():
                weight = sum(float(factors @ self._facades.own[one]) * panel.box.width / one.box.width for one in span)
                load = self._facades.load_on(panel, factors)
                height, setback = panel.box.top - bottom, self._setback(panel, weight + load)
                activation = kinematics.vertical_bending(weight, load, thickness, height, setback)
                yield self._judged("vertical_bending", activation, span, bottom + height / 2, 0.0, state)

    def bending_1998(self, factor: float) -> Iterator[Mechanism]:
        """`factor` is β."""
        for panel in self._panels:
            upwards = self._model.upwards(panel)
            top = min(filter(self._facades.is_held, upwards), key=lambda one: one.box.top, default=None)
            for state, factors in self._gravity.states.items():
                cases = self._cantilever(panel, factors) if top is None else self._spanning(panel, top, factors)
                for section in cases:
                    yield from self._bent(panel, section, factor, state)

    def _overturning(self, panel: Panel, hinge: float, name: str) -> Iterator[Mechanism]:
        for state, factors in self._gravity.states.items():
            found = []
            for side in (1, -1):
                stack = self._facades.stack(panel, hinge, side, factors, self._gravity.local_mass)
                setback = self._setback(panel, sum(weight.force for weight in stack.weights))
                found.append(kinematics.overturning(stack.weights, stack.pushes, setback))
            is_free = not self._facades.is_held(panel) and (name == "gable" or not self._facades.holds(panel))
            free_length = (max(one.box.top for one in stack.panels) - hinge) * is_free
            yield self._judged(name, min(found), stack.panels[:1], hinge, free_length, state)

    def _judged(
        self, name: str, activation: Activation, panels: list[Panel], level: float, free_length: float, state: str
    ) -> Mechanism:
        panel = panels[0]
        reached, inputs = self._judge.level(activation, panel, level, free_length)
        moments = {"M_s": (activation.stabilising, "kNm"), "M_r": (activation.overturning, "kNm")}
        return mechanism(
            name,
            self._judge.clause,
            reached,
            f"z = {level:z.2f} m, {_gravity_name(state)}",
            tuple(guid for one in panels for guid in self._model.guids(one)),
            panel.point(panel.box.centre[0], level),
            {"α_0": (activation.multiplier, ""), **moments, **inputs},
            f"α_0 = M_s/M_r; {self._judge.formula}",
        )

    def _setback(self, panel: Panel, axial: float) -> float:
        if not self._settings.options.crushing:
            return 0.0
        compression = 0.85 * panel.masonry.design(seismic=True).compression
        return kinematics.crushing_setback(axial, sum(pier.length for pier in panel.piers), compression)

    def _down_to_hold(self, panel: Panel) -> list[Panel]:
        span = [panel]
        while (lower := self._below.get(span[-1])) and not self._facades.is_held(lower):
            span.append(lower)
        return span

    def _tie(self, panel: Panel, repair: Repair, diameter: float) -> tuple[float | str, ...]:
        strengths, count = panel.masonry.design(seismic=True), ties.count(repair, panel.box.width)
        tie = ties.anchored(repair, diameter, panel.thickness, strengths)
        limits = tie.limits(panel.thickness, strengths)
        self._facades.ties[panel] = count * min(limits)
        plate = f"{tie.plate / MM:.0f} × {tie.plate / MM:.0f} × {tie.plate_thickness / MM:.0f}"
        ends = (panel.point(along, 0.0) for along in (panel.box.left, panel.box.right))
        where = " – ".join(f"({x:z.1f}, {y:z.1f})" for x, y, _ in ends)
        bars = f"{count} Ø{diameter / MM:.0f}"
        return where, round(panel.box.top, 2), bars, plate, *(round(limit, 1) for limit in limits)

    def _cantilever(self, panel: Panel, factors: Floats) -> Iterator["_Section"]:
        hinge, length = panel.box.bottom, sum(pier.length for pier in panel.piers)
        stacks = [self._facades.stack(panel, hinge, side, factors, self._gravity.local_mass) for side in (1, -1)]
        weights = stacks[0].weights
        height = max(one.box.top for one in stacks[0].panels) - self._down_to_hold(panel)[-1].box.bottom
        axial, moment = sum(one.force for one in weights), sum(one.inertia * one.height for one in weights)
        thrust = max(stack.thrust_moment for stack in stacks)
        yield _Section(axial, length, 2 * height, moment, thrust, 0.0, (panel.box.centre[0], hinge))

    def _spanning(self, panel: Panel, top: Panel, factors: Floats) -> Iterator["_Section"]:
        beyond = top.box.top - panel.box.top + panel.box.bottom - self._down_to_hold(panel)[-1].box.bottom
        pressure = self._gravity.local_mass @ self._facades.own[panel] / panel.shape.area
        for pier, static in self._model.top_eccentricities(panel, lambda rows: factors[None] @ rows).items():
            height, axial = pier.span.height + beyond, float(self._model.axial(panel, pier, factors)[1])
            moment = bending.span_moment(pressure * pier.solid_width, height)
            yield _Section(axial, pier.length, height, moment, 0.0, static[0], pier.box.centre)

    def _bent(self, panel: Panel, section: "_Section", factor: float, state: str) -> Iterator[Mechanism]:
        masonry, sizes = panel.masonry, (section.axial, panel.thickness, section.length)
        eccentricity = bending.seismic_eccentricity(*sizes, section.height, masonry.compression, section.eccentricity)
        capacities = {
            "1981": bending.moment_1981(*sizes, masonry.shear, masonry.compression),
            "1987": section.axial * eccentricity,
        }
        for rule, capacity in capacities.items():
            yield mechanism(
                "out_of_plane_bending",
                bending_clause(rule),
                (capacity - section.thrust) / (factor * section.moment),
                f"z = {section.place[1]:z.2f} m, {_gravity_name(state)}",
                self._model.guids(panel),
                panel.point(*section.place),
                {
                    "M_u": (capacity, "kNm"),
                    "M_0": (section.thrust, "kNm"),
                    "M(C=1)": (factor * section.moment, "kNm"),
                    "N": (section.axial, "kN"),
                    "λ": (section.height / panel.thickness, ""),
                },
                "C = (M_u − M_0)/M(C=1)",
                counts=rule == self._settings.options.bending_rule,
            )


class _Section(NamedTuple):
    axial: float
    length: float
    height: float
    """Free to buckle."""
    moment: float
    """Under the whole weight, sideways."""
    thrust: float
    """The moment of static thrusts."""
    eccentricity: float
    place: tuple[float, float]


def _takes_ties(panel: Panel) -> bool:
    """Ties run at the floors: not up a gable, nor over a dwarf wall."""
    return eaves(panel) == panel.box.top and panel.box.height > 1.0


def _gravity_name(state: str) -> str:
    return f"G {state}" if state.islower() else state


def _tie_table(rows: list[tuple[float | str, ...]]) -> Table:
    return Table(
        "ties",
        Text("Ties and anchor plates", "Catene e capochiave"),
        heads(
            ("Wall", "Parete"),
            ("From – to [m]", "Da – a [m]"),
            "z [m]",
            ("Ties", "Catene"),
            ("Plate [mm]", "Piastra [mm]"),
            ("Bar [kN]", "Barra [kN]"),
            ("Plate [kN]", "Piastra [kN]"),
            ("Punching [kN]", "Punzonamento [kN]"),
            ("Contact [kN]", "Contatto [kN]"),
        ),
        tuple(rows),
        chapter="checks",
        note=Text(
            "Each tie holds the least of its four limits. Sizes that the job leaves open are chosen for the full "
            "earthquake.",
            "Ogni catena porta il minore dei suoi quattro limiti. Le dimensioni non assegnate sono scelte per il sisma "
            "pieno.",
        ),
    )
