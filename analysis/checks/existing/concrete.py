"""ζE of the concrete beams, columns, joints and walls of an existing building, with the bars that they have."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.existing import panels, wall_sections
from analysis.checks.existing.bays import Infill
from analysis.checks.existing.members import JACKET_SHARE, PLAIN_BARS, Demand, Stations, concrete_bars
from analysis.checks.existing.search import first_failure
from analysis.checks.existing.sections import Limits, joint_stresses
from analysis.checks.existing.titles import TITLES, mechanism
from analysis.checks.masonry.properties import TABLES
from analysis.checks.members import Member
from analysis.checks.subject import Subject
from analysis.model.analysis import SeismicDesign
from analysis.model.arrays import MPA, UP, Floats
from analysis.model.combinations import LimitState
from analysis.model.existing import MAX_LEVEL, Assessment, Mechanism
from analysis.model.repairs import ExistingSettings
from analysis.model.structure import Bar, Use
from analysis.model.verdicts import Check, Reinforcement

_BRITTLE_FACTOR = 1.5
"""q of §C8.7.2.2.1."""
_DUCTILE, _BRITTLE = "NTC 2018 §8.7.2", "Circolare 2019 §C8.7.2.3.5"
_JACKET_STRENGTH = ntc.ALPHA_CC * 25 * MPA / ntc.GAMMA_C
"""fcd of C25/30."""


def covers(beam: Bar, column: Bar) -> bool:
    """A beam confines a joint only if it has three quarters of the width of the face that it meets (§7.4.4.3)."""
    face = np.array(column.section.exterior.coords) @ column.frame.axes[1:] @ beam.frame.axes[1]
    return bool(np.ptp(beam.section.bounds[::2]) >= 0.75 * np.ptp(face) - 1e-3)


class ConcreteMembers:
    """The strengths in the model or the job are the mean ones of the tests."""

    def __init__(
        self,
        subject: Subject,
        seismic: SeismicDesign,
        bars: Mapping[str, Reinforcement],
        settings: ExistingSettings,
        thrusts: Mapping[Infill, Floats],
    ) -> None:
        """`thrusts` are the horizontal forces of the struts, in each combination of the SLV."""
        self._subject, self._bars, self._settings, self._thrusts = subject, bars, settings, thrusts
        self._factor = seismic.behaviour_factor
        self.confidence = TABLES["confidence"][settings.options.knowledge or "LC1"]
        self.brittle = max(self._factor / _BRITTLE_FACTOR, 1.0)
        """Of the earthquake, in a brittle mechanism."""
        self._shaken = subject.analysis.combinations.of(LimitState.SLV)
        self._ultimate = subject.analysis.combinations.of(LimitState.ULS)
        self._members = {part: Member(subject, part) for part in concrete_bars(subject)}

    def assess(self) -> Assessment:
        found = [one for member in self._members.values() if member.bar.guid in self._bars for one in self._bar(member)]
        walls, notes = wall_sections.find(self._subject, self._bars, self._ultimate)
        for wall in walls:
            limits = self._limits(wall.bar)
            ductile, brittle = (wall.stations(one) for one in limits)
            own = self._section(ductile, brittle, wall.rows, 2 * wall.height, static=wall.static)
            mechanisms = tuple(replace(one, guids=wall.guids) for one in own.mechanisms)
            found.append(
                Assessment(mechanisms, static=tuple((g, check) for g in wall.guids for _, check in own.static))
            )
        return sum(found, notes)

    def _bar(self, member: Member) -> Iterator[Assessment]:
        bar = member.bar
        for span in member.spans:
            positions = member.stations(span, divisions=4)
            rows = member.forces(positions)
            ductile, brittle = (Stations.of(bar, positions, self._bars[bar.guid], one) for one in self._limits(bar))
            if ductile and brittle:
                extra = self._from_struts(member, member.point((span.start + span.end) / 2)[2])
                yield self._section(ductile, brittle, rows, span.length * (1 + span.is_cantilever), extra)
        if bar.use is Use.COLUMN:
            yield Assessment(tuple(self._joints(member)), static=tuple(self._core_check(member)))

    def _section(
        self,
        ductile: Stations,
        brittle: Stations,
        rows: Floats,
        span: float,
        extra: Floats | float = 0.0,
        static: Floats | None = None,
    ) -> Assessment:
        """`span` is twice the shear span."""
        names, cyclic = self._shaken.names, (span, self._factor)
        mechanisms = (
            ductile.mechanism("bending", _DUCTILE, self._demand(rows, 1.0, extra), names, MAX_LEVEL),
            brittle.mechanism("shear", _BRITTLE, self._demand(rows, self.brittle, extra), names, MAX_LEVEL, cyclic),
        )
        static = self._ultimate.combine(rows) if static is None else static
        checks = (brittle.check(kind, "NTC 2018 §8.3", static, self._ultimate.names) for kind in ("bending", "shear"))
        return Assessment(mechanisms, static=tuple((brittle.bar.guid, check) for check in checks))

    def _from_struts(self, member: Member, level: float) -> Floats:
        """(combinations, 1, 6)."""
        extra = np.zeros((len(self._shaken), 6))
        for one, thrust in self._thrusts.items():
            if member.part in one.bay.columns and one.bay.axes.bottom < level < one.bay.axes.top:
                extra = np.maximum(extra, np.outer(thrust, panels.on_column(one, member.bar)))
        return extra[:, None]

    def _limits(self, bar: Bar) -> tuple[Limits, Limits]:
        """For ductile and for brittle mechanisms. A jacket counts its own bars, and the weaker of the two concretes."""
        grade, concrete = self._bars[bar.guid].steel_grade, bar.material.strength / self.confidence
        steel = ntc.STEEL_GRADES[grade][0] if grade else PLAIN_BARS
        if bar.use is Use.COLUMN and self._settings.jacket(bar.guid):
            ductile = Limits(min(concrete, _JACKET_STRENGTH), steel / ntc.GAMMA_S, share=JACKET_SHARE)
            return ductile, replace(ductile, concrete=min(concrete / ntc.GAMMA_C, _JACKET_STRENGTH))
        steel = (self._settings.options.steel_stress or steel) / self.confidence
        return Limits(concrete, steel), Limits(concrete / ntc.GAMMA_C, steel / ntc.GAMMA_S)

    def _demand(self, rows: Floats, growth: float, extra: Floats | float = 0.0) -> Demand:
        static = self._shaken.amplified(0).combine(rows)
        shaking = self._shaken.combine(rows) - static

        def demand(levels: Floats) -> Floats:
            scale = growth * np.reshape(levels, (-1, 1, 1, 1))
            forces = static + scale * shaking
            return forces + np.copysign(scale * extra, forces)

        return demand

    def _core(self, bar: Bar) -> Bar:
        """A column without its jacket."""
        jacket = self._settings.jacket(bar.guid)
        return replace(bar, section=bar.section.buffer(-(jacket.thickness or 0), join_style="mitre")) if jacket else bar

    def _core_check(self, column: Member) -> Iterator[tuple[str, Check]]:
        """§C8.7.4.2.1: the permanent axial load stays on what was there before the jacket."""
        bar = column.bar
        if not self._settings.jacket(bar.guid):
            return
        is_permanent = [case.kind in ("G1", "G2") for case in self._subject.analysis.cases]
        permanent = replace(self._ultimate, factors=self._ultimate.factors * is_permanent)
        axial = -permanent.combine(column.forces(np.array([0.0])))[:, 0, 0]
        area, strength = self._core(bar).section.area, bar.material.strength / self.confidence / ntc.GAMMA_C
        inputs = {"A_c": (area, "m²"), "f_c": (strength / MPA, "MPa")}
        figures = permanent.names[int(axial.argmax())], float(axial.max()), area * strength, "kN", column.point(0.0)
        clause = "Circolare 2019 §C8.7.4.2.1"
        yield bar.guid, Check("column_core", TITLES["column_core"], clause, *figures, inputs, "N_G ≤ A_c·f_c")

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
        bar, level = self._core(column.bar), float(np.mean([beam.frame.origin[2] for beam in beams]))
        centre = np.array([*bar.frame.origin[:2], level])
        rows = np.stack([self._at_centre(column, centre, side) for side in (-1, 1)], axis=1)
        lever = 0.9 * (max(np.ptp(beam.section.bounds[1::2]) for beam in beams) - 0.04)
        sides = np.ptp(np.reshape(bar.section.bounds, (2, 2)), axis=0)
        area = bar.section.area * (1 - 2 * (self._bars[bar.guid].cover + 0.015) / sides.min())
        strength, demand = bar.material.strength / self.confidence / ntc.GAMMA_C, self._demand(rows, self.brittle)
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
