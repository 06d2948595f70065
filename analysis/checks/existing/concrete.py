"""ζE of the concrete beams, columns, joints and walls of an existing building, with the bars that they have."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.actions.seismic.lateral import displacement_ductility
from analysis.checks.concrete import parameters as ntc
from analysis.checks.existing import joints, notes, panels, wall_sections
from analysis.checks.existing.bays import Infill
from analysis.checks.existing.members import JACKET_SHARE, PLAIN_BARS, Bars, Demand, Stations, concrete_bars
from analysis.checks.existing.search import first_failure
from analysis.checks.existing.sections import Limits, joint_stresses
from analysis.checks.existing.titles import TITLES, mechanism
from analysis.checks.masonry.properties import TABLES
from analysis.checks.members import Member, Span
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


class _Strengths(NamedTuple):
    ductile: Limits
    brittle: Limits
    static: Limits
    """With αcc, as the loads last (§4.1.2.1.1.1)."""


class ConcreteMembers:
    """The strengths in the model or the job are the mean ones of the tests."""

    def __init__(
        self,
        subject: Subject,
        seismic: SeismicDesign,
        bars: Bars,
        settings: ExistingSettings,
        thrusts: Mapping[Infill, Floats],
    ) -> None:
        """`thrusts` are the horizontal forces of the struts, in each combination of the SLV."""
        self._subject, self._bars, self._settings, self._thrusts = subject, bars, settings, thrusts
        factor = seismic.behaviour_factor
        self._ductility = displacement_ductility(factor, min(seismic.periods), seismic.corner_period)
        self.confidence = TABLES["confidence"][settings.options.knowledge or "LC1"]
        self.brittle = max(factor / _BRITTLE_FACTOR, 1.0)
        """Of the earthquake, in a brittle mechanism."""
        self._shaken = subject.analysis.combinations.of(LimitState.SLV)
        self._ultimate = subject.analysis.combinations.of(LimitState.ULS)
        self._members = {part: Member(subject, part) for part in concrete_bars(subject)}

    def assess(self) -> Assessment:
        found = [one for member in self._members.values() if member.part in self._bars for one in self._bar(member)]
        walls, left_out = wall_sections.find(self._subject, self._bars, self._ultimate)
        for wall in walls:
            stations = [wall.stations(one) for one in self._strengths(wall.bar, wall.steel_grade)]
            own = self._section(stations, wall.rows, wall.height, static=wall.static)
            mechanisms = tuple(replace(one, guids=wall.guids) for one in own.mechanisms)
            found.append(
                Assessment(mechanisms, static=tuple((g, check) for g in wall.guids for _, check in own.static))
            )
        return sum(found, left_out)

    def _bar(self, member: Member) -> Iterator[Assessment]:
        bar, bars = member.bar, self._bars[member.part]
        for span in member.spans:
            positions = _positions(member, span, bars)
            stations = [Stations.of(bar, positions, bars, one) for one in self._strengths(bar, bars.steel_grade)]
            if not all(stations):
                yield Assessment(in_part=((bar.guid, notes.BARS_STOP_SHORT),))
                continue
            extra = self._from_struts(member, member.point((span.start + span.end) / 2)[2])
            shear_span = span.length if span.is_cantilever else span.length / 2
            yield self._section(list(filter(None, stations)), member.forces(positions), shear_span, extra)
        if bar.use is Use.COLUMN:
            yield Assessment(tuple(self._joints(member)), static=tuple(self._core_check(member)))

    def _section(
        self,
        stations: list[Stations],
        rows: Floats,
        shear_span: float,
        extra: Floats | float = 0.0,
        static: Floats | None = None,
    ) -> Assessment:
        """`stations` are in the order of `_Strengths`, and `shear_span` is the least that counts."""
        (ductile, brittle, lasting), names, cyclic = stations, self._shaken.names, (shear_span, self._ductility)
        mechanisms = (
            ductile.mechanism("bending", _DUCTILE, self._demand(rows, 1.0, extra), names, MAX_LEVEL),
            brittle.mechanism("shear", _BRITTLE, self._demand(rows, self.brittle, extra), names, MAX_LEVEL, cyclic),
        )
        static = self._ultimate.combine(rows) if static is None else static
        checks = (lasting.check(kind, "NTC 2018 §8.3", static, self._ultimate.names) for kind in ("bending", "shear"))
        return Assessment(mechanisms, static=tuple((lasting.bar.guid, check) for check in checks))

    def _from_struts(self, member: Member, level: float) -> Floats:
        """(combinations, 1, 6)."""
        extra = np.zeros((len(self._shaken), 6))
        for one, thrust in self._thrusts.items():
            if member.part in one.bay.columns and one.bay.axes.bottom < level < one.bay.axes.top:
                extra = np.maximum(extra, np.outer(thrust, panels.on_column(one, member.bar)))
        return extra[:, None]

    def _strengths(self, bar: Bar, grade: str) -> _Strengths:
        """A jacket counts its own bars, and the weaker of the two concretes."""
        concrete = bar.material.strength / self.confidence * np.array([1, 1 / ntc.GAMMA_C, ntc.ALPHA_CC / ntc.GAMMA_C])
        steel = ntc.STEEL_GRADES[grade][0] if grade else PLAIN_BARS
        if bar.use is Use.COLUMN and (jacket := self._settings.jacket(bar.guid)):
            confidence = self.confidence if jacket.in_place else 1.0
            weaker = np.minimum(concrete, _JACKET_STRENGTH / confidence).tolist()
            return _Strengths(*(Limits(one, steel / ntc.GAMMA_S / confidence, share=JACKET_SHARE) for one in weaker))
        steel = (self._settings.options.steel_stress or steel) / self.confidence
        return _Strengths(*map(Limits, concrete.tolist(), (steel, steel / ntc.GAMMA_S, steel / ntc.GAMMA_S)))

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
        is_permanent = [case.kind in ("G1", "G2", "fill") for case in self._subject.analysis.cases]
        permanent = replace(self._ultimate, factors=self._ultimate.factors * is_permanent)
        axial = -permanent.combine(column.forces(np.array([0.0])))[:, 0, 0]
        area = self._core(bar).section.area
        strength = ntc.ALPHA_CC * bar.material.strength / self.confidence / ntc.GAMMA_C
        inputs = {"A_c": (area, "m²"), "f_c": (strength / MPA, "MPa")}
        figures = permanent.names[int(axial.argmax())], float(axial.max()), area * strength, "kN", column.point(0.0)
        clause = "Circolare 2019 §C8.7.4.2.1"
        yield bar.guid, Check("column_core", TITLES["column_core"], clause, *figures, inputs, "N_G ≤ A_c·f_c")

    def _joints(self, column: Member) -> Iterator[Mechanism]:
        """At the head of each storey of a column, unless beams confine it on all four sides."""
        beams = [member.bar for member in self._members.values() if member.bar.use is Use.BEAM]
        for span in column.spans:
            arms = list(joints.arms(column.bar, np.array(column.point(span.end)), beams))
            if arms and not joints.is_confined(arms):
                yield self._joint(column, arms)

    def _joint(self, column: Member, arms: list[joints.Arm]) -> Mechanism:
        bar, level = self._core(column.bar), float(np.mean([(arm.bottom, arm.top) for arm in arms]))
        centre = np.array([*bar.frame.origin[:2], level])
        rows = np.stack([self._at_centre(column, centre, side) for side in (-1, 1)], axis=1)
        areas, levers = joints.sizes(bar, self._bars[column.part].cover, arms)
        strength, demand = bar.material.strength / self.confidence / ntc.GAMMA_C, self._demand(rows, self.brittle)
        limits = 0.3 * np.sqrt(strength * MPA), 0.5 * strength

        def utilisation(levels: Floats) -> Floats:
            below, above = np.moveaxis(demand(levels), -2, 0)
            # The pull of the beams' bars, less the shear of the column above.
            shears = (above - below)[..., [5, 4]] * [1, -1] / levers - above[..., 1:3]
            stress = np.linalg.norm(shears / areas, axis=-1, keepdims=True)
            tension, compression = joint_stresses(-above[..., :1], stress * areas, areas)
            return np.maximum(tension / limits[0], compression / limits[1]).max(axis=-1)

        found = first_failure(utilisation, MAX_LEVEL)
        case = self._shaken.names[int(np.argmax(utilisation(np.array([found]))))]
        inputs = {"A_j": (areas[[arm.axis for arm in arms]].min(), "m²"), "f_c": (strength / MPA, "MPa")}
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


def _positions(member: Member, span: Span, bars: Reinforcement) -> Floats:
    """A beam's greatest moment may lie anywhere, and a section is weakest just beyond the end of some bars."""
    even = member.stations(span, divisions=4 if member.is_upright else 10)
    ends = np.ravel([(group.zone[0] - 1e-3, group.zone[1] + 1e-3) for group in bars.groups if group.zone])
    return np.union1d(even, ends[(ends > span.start) & (ends < span.end)])
