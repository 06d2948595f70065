"""The safety index ζE of each mechanism under NTC 2018 chapter 8.

It is the multiple of the SLV spectrum of a new building, with its shape unchanged, at which the mechanism is reached.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.existing import kinematics
from analysis.checks.existing.kinematics import Activation
from analysis.checks.existing.local import Judge
from analysis.checks.existing.members import PLAIN_BARS, Stations, concrete_bars
from analysis.checks.existing.search import first_failure
from analysis.checks.existing.sections import Limits, joint_stresses
from analysis.checks.existing.titles import mechanism
from analysis.checks.masonry import rules, sharing, spandrels
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import TABLES
from analysis.checks.masonry.walls import Panel, Pier
from analysis.checks.members import Member
from analysis.checks.subject import Subject
from analysis.model.analysis import SeismicDesign
from analysis.model.arrays import MPA, UP, Floats, Point
from analysis.model.combinations import Combinations, LimitState
from analysis.model.existing import MAX_LEVEL, Assessment, Mechanism
from analysis.model.repairs import Options
from analysis.model.structure import Bar, Use
from analysis.model.verdicts import Check, Reinforcement

_LOCAL_FACTOR = 2.0
"""q of §C8.7.1.2.1.7."""
_BRITTLE_FACTOR = 1.5
"""q of §C8.7.2.2.1."""
_NAMES = {
    rules.BENDING.id: "in_plane_bending",
    rules.SLIDING.id: "pier_sliding",
    rules.DIAGONAL.id: "pier_diagonal_shear",
    rules.SPANDREL_SHEAR.id: "spandrel_shear",
    rules.SPANDREL_BENDING.id: "spandrel_bending",
}
_DUCTILE, _BRITTLE = "NTC 2018 §8.7.2", "Circolare 2019 §C8.7.2.3.5"


def local_judge(model: MasonryModel, seismic: SeismicDesign, storeys: int, options: Options) -> Judge:
    spectrum = seismic.spectra[LimitState.SLV]
    base = min(panel.box.bottom for panel in model.panels)
    height = max(panel.box.top for panel in model.panels) - base

    def level(
        activation: Activation, panel: Panel, hinge: float, free: float
    ) -> tuple[float, dict[str, tuple[float, str]]]:
        masonry = panel.masonry
        confidence = masonry.confidence if options.crushing else TABLES["confidence"]["LC1"]
        capacity = activation.multiplier / (activation.mass_share * confidence)
        period = kinematics.free_period(free, panel.thickness, masonry.unit_weight, masonry.elastic_modulus)
        demand = kinematics.demand(spectrum, seismic.period, max(storeys, 1), (hinge - base) / height, period)
        inputs = {"e*": activation.mass_share, "FC": confidence, "q": _LOCAL_FACTOR}
        return _LOCAL_FACTOR * capacity / demand, {name: (value, "") for name, value in inputs.items()} | {
            "a_Z": (demand, "g")
        }

    return Judge("Circolare 2019 §C8.7.1.2.1.7", "ζ_E = q·α_0/(e*·FC·a_Z)", level, 1.0)


def masonry_in_plane(model: MasonryModel) -> Iterator[Mechanism]:
    shaken = model.subject.analysis.combinations.of(LimitState.SLV)
    for panel in model.panels:
        couplings = [_spandrel(model, panel, spandrel, shaken) for spandrel in panel.spandrels]
        if panel.piers:
            yield _wall(model, panel, shaken)
        if model.tie_force(panel):
            yield from couplings
        elif couplings and len(panel.piers) > 1:
            # An untied spandrel cracks early. That ends the wall only if its piers cannot go on as cantilevers.
            yield max(min(couplings, key=_level), _wall(model, panel, shaken, is_coupled=False), key=_level)


def _level(one: Mechanism) -> float:
    return one.level


def uncoupled(piers: Sequence[Pier], forces: Floats) -> Floats:
    """(piers, ..., 4): the couple of the axial forces becomes moments in the piers, in proportion to their l²."""
    lengths, places = np.array([(pier.length, pier.box.centre[0]) for pier in piers]).T
    couple = np.tensordot(places - np.average(places, weights=lengths), forces[..., 0], 1)
    freed = forces.copy()
    freed[..., 0] = np.multiply.outer(lengths / lengths.sum(), forces[..., 0].sum(axis=0))
    freed[..., 1] += np.multiply.outer(lengths**2 / (lengths @ lengths), couple)
    return freed


def _wall(model: MasonryModel, panel: Panel, shaken: Combinations, *, is_coupled: bool = True) -> Mechanism:
    split = [(pier, *model.split_forces(panel, pier, shaken)) for pier in panel.piers]
    if not is_coupled:
        freed = uncoupled(panel.piers, np.array([model.rows[pier] for pier in panel.piers]))
        pushing = model.sideways(shaken)
        split = [(pier, weights, pushing.combine(rows)) for (pier, weights, _), rows in zip(split, freed, strict=True)]
    strengths = panel.masonry.design(seismic=True)

    def compare(levels: Floats) -> list[tuple[Comparison, list[Point]]]:
        wall = [(pier, weights, np.multiply.outer(levels, shaking)) for pier, weights, shaking in split]
        by_pier = zip(panel.piers, sharing.in_plane(wall, panel.thickness, strengths), strict=True)
        return [(one, model.sections(panel, pier)) for pier, found in by_pier for one in found]

    return _searched(compare, shaken, model.guids(panel))


def _spandrel(model: MasonryModel, panel: Panel, spandrel: Box, shaken: Combinations) -> Mechanism:
    shear = model.sideways(shaken).combine(model.shells[panel].coupling_shear(spandrel)[:, None])[:, 0]
    strengths, tie = panel.masonry.design(seismic=True), model.tie_force(panel)

    def compare(levels: Floats) -> list[tuple[Comparison, list[Point]]]:
        found = spandrels.coupling(spandrel, panel.thickness, strengths, np.multiply.outer(levels, shear), tie)
        return [(one, [panel.point(*spandrel.centre)]) for one in found]

    return _searched(compare, shaken, model.guids(panel, panel.parts_in(spandrel)))


def _searched(
    compare: Callable[[Floats], list[tuple[Comparison, list[Point]]]], shaken: Combinations, guids: tuple[str, ...]
) -> Mechanism:
    """It is named after the check that fails first."""

    def utilisation(levels: Floats) -> Floats:
        return np.stack([one.utilisation.max(axis=(-2, -1)) for one, _ in compare(levels)], axis=1)

    level = first_failure(utilisation, MAX_LEVEL)
    checks = (one.worst(shaken.names, places) for one, places in compare(np.array(level)))
    check = max(checks, key=lambda check: check.utilisation)
    inputs = {"E_d": (check.demand, check.unit), "R_d": (check.capacity, check.unit), **check.inputs}
    return mechanism(
        _NAMES[check.id], check.clause, level, check.combination, guids, check.location, inputs, check.formula
    )


def covers(beam: Bar, column: Bar) -> bool:
    """A beam confines a joint only if it has three quarters of the width of the face that it meets (§7.4.4.3)."""
    face = np.array(column.section.exterior.coords) @ column.frame.axes[1:] @ beam.frame.axes[1]
    return bool(np.ptp(beam.section.bounds[::2]) >= 0.75 * np.ptp(face) - 1e-3)


class ConcreteMembers:
    """The strengths in the model or the job are the mean ones of the tests."""

    def __init__(
        self, subject: Subject, seismic: SeismicDesign, bars: Mapping[str, Reinforcement], options: Options
    ) -> None:
        self._subject, self._bars, self._options = subject, bars, options
        self._factor = seismic.behaviour_factor
        self._confidence = TABLES["confidence"][options.knowledge or "LC1"]
        self._shaken = subject.analysis.combinations.of(LimitState.SLV)
        self._members = {part: Member(subject, part) for part in concrete_bars(subject)}

    def assess(self) -> Assessment:
        mechanisms: list[Mechanism] = []
        static: list[tuple[str, Check]] = []
        ultimate = self._subject.analysis.combinations.of(LimitState.ULS)
        for member in (member for member in self._members.values() if member.bar.guid in self._bars):
            bar = member.bar
            for span in member.spans:
                positions = member.stations(span, divisions=4)
                rows = member.forces(positions)
                ductile, brittle = (Stations.of(bar, positions, self._bars[bar.guid], one) for one in self._limits(bar))
                if ductile is None or brittle is None:
                    continue
                names, cyclic = self._shaken.names, (span.length * (1 + span.is_cantilever), self._factor)
                mechanisms.append(ductile.mechanism("bending", _DUCTILE, self._demand(rows, 1.0), names, MAX_LEVEL))
                mechanisms.append(
                    brittle.mechanism("shear", _BRITTLE, self._demand(rows, self._brittle), names, MAX_LEVEL, cyclic)
                )
                for kind in ("bending", "shear"):
                    check = brittle.check(kind, "NTC 2018 §8.3", ultimate.combine(rows), ultimate.names)
                    static.append((bar.guid, check))
            if bar.use is Use.COLUMN:
                mechanisms += self._joints(member)
        return Assessment(tuple(mechanisms), static=tuple(static))

    @property
    def _brittle(self) -> float:
        return max(self._factor / _BRITTLE_FACTOR, 1.0)

    def _limits(self, bar: Bar) -> tuple[Limits, Limits]:
        """For ductile and for brittle mechanisms."""
        grade = self._bars[bar.guid].steel_grade
        steel = self._options.steel_stress or (ntc.STEEL_GRADES[grade][0] if grade else PLAIN_BARS)
        concrete, steel = bar.material.strength / self._confidence, steel / self._confidence
        return Limits(concrete, steel), Limits(concrete / ntc.GAMMA_C, steel / ntc.GAMMA_S)

    def _demand(self, rows: Floats, growth: float) -> Callable[[Floats], Floats]:
        static = self._shaken.amplified(0).combine(rows)
        shaking = growth * (self._shaken.combine(rows) - static)
        return lambda levels: static + np.multiply.outer(levels, shaking)

    def _joints(self, column: Member) -> Iterator[Mechanism]:
        """At the head of each storey of a column, unless beams confine it on all four sides."""
        beams = [member.bar for member in self._members.values() if member.bar.use is Use.BEAM]
        for span in column.spans:
            head = np.array(column.point(span.end))
            reach = max(column.bar.section.bounds)
            ends = [(beam, beam.frame.to_local(head)) for beam in beams]
            met = [
                (beam, x)
                for beam, (x, y, z) in ends
                if -reach - 0.2 < x < beam.length + reach + 0.2 and abs(y) < 0.5 and abs(z) < 0.7
            ]
            if met and sum(1 + (1 < x < beam.length - 1) for beam, x in met if covers(beam, column.bar)) < 4:
                yield self._joint(column, [beam for beam, _ in met])

    def _joint(self, column: Member, beams: list[Bar]) -> Mechanism:
        bar, level = column.bar, float(np.mean([beam.frame.origin[2] for beam in beams]))
        centre = np.array([*bar.frame.origin[:2], level])
        rows = np.stack([self._at_centre(column, centre, side) for side in (-1, 1)], axis=1)
        lever = 0.9 * (max(np.ptp(beam.section.bounds[1::2]) for beam in beams) - 0.04)
        sides = np.ptp(np.reshape(bar.section.bounds, (2, 2)), axis=0)
        area = bar.section.area * (1 - 2 * (self._bars[bar.guid].cover + 0.015) / sides.min())
        strength, demand = self._limits(bar)[1].concrete, self._demand(rows, self._brittle)
        limits = 0.3 * np.sqrt(strength * MPA), 0.5 * strength

        def utilisation(levels: Floats) -> Floats:
            below, above = np.moveaxis(demand(levels), -2, 0)
            shear = np.linalg.norm((below - above)[..., 4:], axis=-1) / lever - np.linalg.norm(above[..., 1:3], axis=-1)
            tension, compression = joint_stresses(np.maximum(-above[..., 0], 0), np.maximum(shear, 0), area)
            return np.maximum(tension / limits[0], compression / limits[1])

        found = first_failure(utilisation, MAX_LEVEL)
        case = self._shaken.names[int(np.argmax(utilisation(np.array([found]))))]
        inputs = {"A_j": (area, "m²"), "f_c": (strength / MPA, "MPa")}
        formula = "σ_jt ≤ 0.3·√f_c; σ_jc ≤ 0.5·f_c"
        return mechanism("joint", _BRITTLE, found, case, (bar.guid,), (centre[0], centre[1], level), inputs, formula)

    def _at_centre(self, column: Member, centre: Floats, side: int) -> Floats:
        """(rows, 6): the forces of the column under or over a joint, carried to its centre, in this column's axes."""
        probe = centre + 0.8 * side * UP
        for other in (column, *self._members.values()):
            x, y, z = other.bar.frame.to_local(probe)
            if other.bar.use is Use.COLUMN and 0 < x < other.bar.length and max(abs(y), abs(z)) < 0.3:
                forces = other.forces(np.array([x]))[:, 0].reshape(-1, 2, 3) @ other.bar.frame.axes
                forces[:, 1] += np.cross(probe - centre, forces[:, 0])
                return (forces @ column.bar.frame.axes.T).reshape(-1, 6)
        return np.zeros((len(self._subject.analysis.response.applied), 6))
