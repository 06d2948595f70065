"""Adds the earthquake to an analysis of the static loads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.actions.action import Action
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, BuildingChoices
from analysis.actions.combinations import seismic_companions
from analysis.actions.plan import principal_axes
from analysis.actions.seismic import notes
from analysis.actions.seismic.behaviour import MOST_NON_DISSIPATIVE, Behaviour, choose_behaviour
from analysis.actions.seismic.blocks import DECK, UPRIGHT, Block, find_blocks
from analysis.actions.seismic.cracking import CrackedSolver
from analysis.actions.seismic.drift import Gauges, drift_check, drift_limit
from analysis.actions.seismic.figures import StoreyFigures, shear_comparison, storey_tables, summary_table
from analysis.actions.seismic.infill import infill_demand
from analysis.actions.seismic.lateral import base_shear, displacement_ductility
from analysis.actions.seismic.motions import COMPONENTS, TORSION, Demand, Motions
from analysis.actions.seismic.regularity import Regularity, assess, planted
from analysis.actions.seismic.shaken import Shaken, seismic_masses
from analysis.actions.seismic.storeys import Storeys
from analysis.actions.site.hazard import Seismicity
from analysis.actions.solving import joined, with_cases
from analysis.actions.spans import find_spans
from analysis.actions.tables import NTC
from analysis.model.analysis import Analysis, SeismicDesign, Table
from analysis.model.arrays import GRAVITY, Floats
from analysis.model.building import Building
from analysis.model.combinations import LimitState
from analysis.model.loading import LoadCase
from analysis.model.notes import Assumption, Finding, Text
from analysis.model.structure import Use
from analysis.model.verdicts import Check

_VERTICAL_FROM = 0.15
"""ag in g, §3.2.3.1."""
_LONG_SPAN, _LONG_OVERHANG = 20.0, 4.0
_NEGLIGIBLE, _LINEAR, _MOST_SENSITIVE = 0.1, 0.2, 0.3
"""Limits of θ, §7.3.1."""
_LONGEST_PERIOD = 4.0
_MINOR_BLOCK = 0.05
"""Of the heaviest. A lighter one, such as a porch, is shaken and its members checked, but it has no storeys."""


def with_earthquake(
    analysis: Analysis,
    actions: Sequence[Action],
    building: Building,
    carriers: Carriers,
    solver: CrackedSolver,
    seismicity: Seismicity,
    choices: ActionChoices,
) -> tuple[Analysis, Motions | None]:
    structure, chosen = carriers.structure, choices.building
    companions = seismic_companions([case.name for case in analysis.cases], actions)[0]
    masses, axes = seismic_masses(carriers, analysis.cases, companions), principal_axes(structure.parts)
    blocks = find_blocks(structure, carriers.mesh, masses, axes)
    if not blocks:
        return replace(analysis, findings=(*analysis.findings, notes.NOTHING_STANDS)), None
    vertical = chosen.vertical_seismic
    if vertical is None and seismicity.spectra[LimitState.SLV].ag >= _VERTICAL_FROM:
        vertical = _is_sensitive_to_vertical(carriers, blocks, axes)
        analysis = replace(analysis, assumptions=(*analysis.assumptions, notes.vertical(vertical)))
    shaken = Shaken(carriers, solver, axes, masses, blocks, 3 if vertical else 2)
    return _Earthquake(building, shaken, seismicity, chosen).added_to(analysis, actions)


def _is_sensitive_to_vertical(carriers: Carriers, blocks: Sequence[Block], axes: Floats) -> bool:
    decks, uprights = carriers.points[carriers.used_as(*DECK)], carriers.points[carriers.used_as(*UPRIGHT)]
    reach = KDTree(uprights).query(decks)[0].max(initial=0.0) if len(uprights) else 0.0
    # Spans know floors alone: roofs and beams may overhang too.
    core = shapely.multipoints(uprights[:, :2]).convex_hull
    rim = shapely.points(shapely.get_coordinates(shapely.multipoints(decks[:, :2]).convex_hull))
    beyond = shapely.distance(core, rim).max(initial=0.0) if len(uprights) else 0.0
    return bool(
        2 * reach > _LONG_SPAN
        or beyond > _LONG_OVERHANG
        or find_spans(carriers, axes).overhang.max() > _LONG_OVERHANG
        or any(part.use is Use.COLUMN for block in blocks for part in planted(block))
    )


@dataclass(frozen=True, eq=False)
class _Earthquake:
    building: Building
    shaken: Shaken
    seismicity: Seismicity
    chosen: BuildingChoices

    def added_to(self, analysis: Analysis, actions: Sequence[Action]) -> tuple[Analysis, Motions]:
        shaken, cases = self.shaken, self._static_cases()
        # The static method needs modes only for the vertical component.
        by_modes = self.chosen.seismic_method == "modal" or shaken.directions == 3
        modal = slice(None if by_modes else 0)
        inertia = shaken.inertia if by_modes else 0 * shaken.inertia[-2:]
        rows = [LoadCase("mode", "seismic", np.pad(forces, ((0, 0), (0, 3)))) for forces in inertia]
        response = shaken.solver.solve(cases + rows)
        analysis = with_cases(analysis, cases, response, np.zeros((len(analysis.combinations), len(cases))))
        names = [case.name for case in analysis.cases]
        thrusts: dict[tuple[int, int], dict[str, float]] = {}
        for way, shares in (item for action in actions for item in action.thrusts.items()):
            thrusts.setdefault(way, {}).update(shares)
        periods, participation = shaken.modes.periods[modal], shaken.participation[modal]
        motions = Motions(names, self._demands(), periods, participation, shaken.missing, thrusts)
        combinations = motions.generate(seismic_companions(names, actions))
        analysis = replace(analysis, combinations=joined(analysis.combinations, combinations), modes=shaken.modes)
        figures = self._figures(analysis, motions, [*(case.nodal for case in cases + rows if case.nodal is not None)])
        checks = self._checks(figures, motions)
        return replace(
            analysis,
            seismic=self._design(),
            global_checks=(*analysis.global_checks, *checks),
            tables=(*analysis.tables, *self._tables(figures, motions)),
            assumptions=(*analysis.assumptions, *self._assumptions()),
            findings=(*analysis.findings, *self._findings(checks)),
            not_covered=(*analysis.not_covered, *self._not_covered()),
        ), motions

    @cached_property
    def _storeys(self) -> list[Storeys]:
        blocks = self.shaken.blocks
        return [self.shaken.storeys(block) for block in blocks if block.weight >= _MINOR_BLOCK * blocks[0].weight]

    @cached_property
    def _assessed(self) -> tuple[Regularity, Behaviour]:
        """Of the heaviest block."""
        main = self._storeys[0]
        wall_shares = self.shaken.wall_shares(main.block)
        regularity = assess(main, self.shaken.axes, wall_shares)
        return regularity, choose_behaviour(main, regularity, wall_shares, self.chosen)

    @property
    def _factor(self) -> float:
        return self._assessed[1].factor

    def _base_shears(self, block: Block, state: LimitState, factor: float) -> Floats:
        spectrum, periods = self.seismicity.spectra[state], self.shaken.periods(block)
        return np.array([base_shear(block.weight, spectrum, period, factor, block.floors) for period in periods])

    def _static_cases(self) -> list[LoadCase]:
        """With the forces of the SLV."""
        shaken, cases = self.shaken, []
        pairs = [(block, self._base_shears(block, LimitState.SLV, self._factor)) for block in shaken.blocks]
        for axis in (0, 1) if self.chosen.seismic_method == "static" else ():
            pushes = [np.outer(block.shares, shears * np.eye(2)[axis]) for block, shears in pairs]
            cases.append(shaken.case(COMPONENTS[axis], pushes))
        twists = [[shears[axis] * block.twisting(axis) for block, shears in pairs] for axis in (0, 1)]
        return cases + [shaken.case(name, forces) for name, forces in zip(TORSION, twists, strict=True)]

    def _sensitivity(self, storeys: Storeys) -> Floats:
        corner, periods = self.seismicity.spectra[LimitState.SLV].TC, self.shaken.periods(storeys.block)
        return storeys.sensitivity(np.array([displacement_ductility(self._factor, one, corner) for one in periods]))

    def _demands(self) -> dict[LimitState, Demand]:
        worst = np.max([self._sensitivity(storeys).max(axis=0) for storeys in self._storeys], axis=0)
        second_order = np.where(worst > _NEGLIGIBLE, 1 / (1 - np.minimum(worst, _MOST_SENSITIVE)), 1.0)
        factors = {LimitState.SLO: 1.0, LimitState.SLD: min(self._factor, MOST_NON_DISSIPATIVE)}
        main, spectra, demands = self.shaken.blocks[0], self.seismicity.spectra, {}
        for state, spectrum in spectra.items():
            factor = factors.get(state, self._factor)
            lateral = self._base_shears(main, state, factor) / self._base_shears(main, LimitState.SLV, self._factor)
            amplification = np.ones(2) if state in factors else second_order
            demands[state] = Demand(
                spectrum, factor, lateral, amplification, spectrum.pga / spectra[LimitState.SLV].pga
            )
        return demands

    def _drift_state(self) -> LimitState:
        return LimitState.SLO if self.seismicity.use_class in ("III", "IV") else LimitState.SLD

    def _figures(self, analysis: Analysis, motions: Motions, loads: list[Floats]) -> list[StoreyFigures]:
        """`loads` are those of the last rows of the response."""
        shaken, state = self.shaken, self._drift_state()
        earthquake = analysis.combinations.of(state)
        assert earthquake.shaking
        earthquake = replace(earthquake, factors=earthquake.shaking.case_factors)
        alone = motions.combinations("xy", [(LimitState.SLV, along, 0) for along in np.eye(shaken.directions)[:2]])
        gauges = Gauges.on(shaken.carriers.structure, shaken.carriers.mesh, shaken.axes)
        displacements = analysis.response.displacements
        figures = []
        for storeys in self._storeys:
            block = storeys.block
            by_row = np.zeros((len(displacements), block.floors, 2))
            by_row[-len(loads) :] = [block.above(forces[block.nodes, :3] @ shaken.axes[:2].T) for forces in loads]
            shears = np.abs(np.einsum("dsd->sd", alone.combine(by_row)))
            drifts = gauges.drifts(block, displacements, earthquake, motions.demands[state].behaviour_factor)
            figures.append(StoreyFigures(storeys, shears, self._sensitivity(storeys), drifts))
        return figures

    def _checks(self, figures: Sequence[StoreyFigures], motions: Motions) -> list[Check]:
        worst = max(figures, key=lambda one: one.sensitivity.max())
        storey, axis = np.unravel_index(worst.sensitivity.argmax(), worst.sensitivity.shape)
        storeys, sensitivity = worst.storeys, float(worst.sensitivity.max())
        x, y, z = np.append(storeys.mass_centres[storey], storeys.block.levels[storey + 1]) @ self.shaken.axes
        weight, shear, height = storeys.weights[storey:].sum(), worst.shears[storey, axis], storeys.heights[storey]
        sway = 1e3 * sensitivity * shear * height / weight
        inputs = {"P": (weight, "kN"), "dEr": (sway, "mm"), "V": (shear, "kN"), "h": (height, "m")}
        checks = [
            Check(
                "second_order",
                Text("Second-order index θ", "Indice del secondo ordine θ"),
                "NTC 2018 §7.3.1",
                f"SLV: {COMPONENTS[axis]}",
                sensitivity,
                _MOST_SENSITIVE,
                "",
                (float(x), float(y), float(z)),
                {symbol: (float(value), unit) for symbol, (value, unit) in inputs.items()},
                "θ = P·dEr / (V·h) ≤ 0.3",
            )
        ]
        if drifts := [drift for one in figures for drift in one.drifts if drift]:
            limit = drift_limit(self._assessed[1].kind, self.chosen)
            factor = motions.demands[self._drift_state()].behaviour_factor
            checks.insert(0, drift_check(max(drifts, key=lambda drift: drift.ratio), limit, factor))
        return checks

    def _design(self) -> SeismicDesign:
        shaken, behaviour, spectra = self.shaken, self._assessed[1], self.seismicity.spectra
        return SeismicDesign(
            behaviour.ductility,
            behaviour.factor,
            self.seismicity.use_class,
            float(shaken.periods(shaken.blocks[0]).max()),
            spectra[LimitState.SLV].TC,
            spectra,
            self.seismicity.at,
            shaken.masses,
            shaken.axes,
            tuple(shaken.blocks[0].levels.tolist()),
            self.chosen.cracked_stiffness,
            tuple(shaken.periods(shaken.blocks[0]).tolist()),
            behaviour.kind,
        )

    def _tables(self, figures: Sequence[StoreyFigures], motions: Motions) -> list[Table]:
        shaken, (regularity, behaviour), main = self.shaken, self._assessed, self.shaken.blocks[0]
        captured = (shaken.participation**2).sum(axis=0)
        angle = float(np.degrees(np.arctan2(shaken.axes[0, 1], shaken.axes[0, 0])))
        summary = {
            Text("Stiffness of concrete and masonry", "Rigidezza di cls e muratura"): self.chosen.cracked_stiffness,
            Text("Direction x, from the model's [°]", "Direzione x, da quella del modello [°]"): angle,
            Text("Seismic weight [kN]", "Peso sismico [kN]"): round(GRAVITY * float(shaken.masses.sum())),
            Text("Period, x / y [s]", "Periodo, x / y [s]"): shaken.periods(main),
            Text("Mass in the modes [%]", "Massa nei modi [%]"): (100 * captured / (captured + shaken.missing)).round(
                1
            ),
            Text("1/(1 − θ), x / y", "1/(1 − θ), x / y"): motions.demands[LimitState.SLV].amplification,
        }
        pga, period = self.seismicity.spectra[LimitState.SLV].pga, float(shaken.periods(main).min())
        by_formula = self._base_shears(main, LimitState.SLV, self._factor) * main.above(main.shares)[0].clip(1e-9)
        infill = infill_demand(self.building, shaken.carriers.structure, main, pga, period)
        return [
            summary_table(behaviour, self.chosen.seismic_method, summary),
            *storey_tables(figures, shaken.axes, self.building.origin),
            regularity.table(),
            *([infill] if infill else []),
            *([shear_comparison(figures[0].shears[0], by_formula)] if self.chosen.seismic_method == "modal" else []),
        ]

    def _assumptions(self) -> list[Assumption]:
        behaviour = self._assessed[1]
        is_found_regular = behaviour.regular_in_height and self.chosen.regular_in_height is None
        return [
            *behaviour.assumptions,
            *([notes.EVEN_OVERSTRENGTH] if is_found_regular and self.shaken.blocks[0].floors > 1 else []),
            *([notes.CRACKED] if self.chosen.stiffness_factor is None else []),
            *([notes.BRITTLE_INFILL] if self.chosen.infill is None and behaviour.kind not in NTC["drift"] else []),
        ]

    def _not_covered(self) -> list[Text]:
        blocks = self.shaken.blocks
        return [
            notes.NON_STRUCTURAL,
            *([notes.MINOR_BLOCKS] if len(self._storeys) < len(blocks) else []),
        ]

    def _findings(self, checks: Sequence[Check]) -> list[Finding]:
        behaviour, spectrum = self._assessed[1], self.seismicity.spectra[LimitState.SLV]
        findings, period = list(behaviour.findings), self.shaken.periods(self.shaken.blocks[0]).max()
        # §7.8.1.5.2 allows the static method for masonry that is not regular.
        is_allowed = (behaviour.regular_in_height or "masonry" in behaviour.kind) and period <= min(
            2.5 * spectrum.TC, spectrum.TD
        )
        if self.chosen.seismic_method == "static" and not is_allowed:
            findings.append(notes.STATIC_NOT_ALLOWED)
        if _LINEAR < checks[-1].demand <= _MOST_SENSITIVE:
            findings.append(notes.too_sensitive(checks[-1].demand))
        if len(checks) < 2:
            findings.append(notes.NO_DRIFT)
        if period > _LONGEST_PERIOD:
            findings.append(notes.too_slow(period))
        return findings
