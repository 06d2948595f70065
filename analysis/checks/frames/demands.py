"""The design forces of a member, with the frame's lean and its sway."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.actions.imperfections import IMPERFECTION, OUT_OF_PLUMB
from analysis.checks.frames.member import Member, turned
from analysis.checks.subject import Subject
from analysis.model.analysis import SeismicDesign
from analysis.model.arrays import Bools, Floats
from analysis.model.combinations import Combinations, LimitState
from analysis.model.structure import Bar, Use

FIRST_ORDER = 10.0
"""The α_cr above which sway adds nothing [4.2.1]."""
_NON_DISSIPATIVE_Q = 1.5
_BOWING = np.pi**2 / 12
"""[C4.2.5] leaves out the bowing of the columns; with this it gives Euler's load for a cantilever."""
_SHORTEST_STOREY = 1.0
_ULTIMATE = (LimitState.ULS, LimitState.ACCIDENTAL, LimitState.SLV)


@dataclass(frozen=True, eq=False)
class Demands:
    combinations: Combinations
    forces: Floats
    """(6, combinations, stations), in the section's principal axes."""
    alpha_cr: Floats
    """(2, stations): of the storey's sway, for bending about y and z. Infinite where it is negligible."""

    def euler_loads(self, member: Member, rigidities: tuple[float, float]) -> tuple[Floats, Floats]:
        """(combinations, stations) about y and z. In a frame that sways, a column buckles when its storey does."""
        choices, loads = member.choices, []
        for axis, given in enumerate((choices.buckling_length_y, choices.buckling_length_z)):
            stretches = member.buckling_bays[axis]
            between_holds = np.pi**2 * rigidities[axis] / member.lengths(stretches, given) ** 2
            compression = member.peaks(np.maximum(-self.forces[0], 1e-3), stretches)
            loads.append(np.minimum(between_holds, compression * (self.alpha_cr[axis] if given is None else np.inf)))
        return loads[0], loads[1]


@dataclass(frozen=True, eq=False)
class Loads:
    """What all the members of one analysis are designed for."""

    subject: Subject

    @cached_property
    def combinations(self) -> Combinations:
        analysis = self.subject.analysis
        return analysis.uncracked or analysis.combinations

    @cached_property
    def ultimate(self) -> Combinations:
        """Use classes III and IV must also resist the SLD (Tab. 7.3.III), which a high q can put above the SLV."""
        seismic = self.subject.analysis.seismic
        needs_sld = seismic and seismic.ductility != "non-dissipative" and seismic.use_class in ("III", "IV")
        return self.combinations.of(*_ULTIMATE, *([LimitState.SLD] if needs_sld else []))

    def design(self, earthquake: float) -> Combinations:
        """`earthquake` multiplies the seismic action of the SLV."""
        factors = [earthquake if state is LimitState.SLV else 1.0 for state in self.ultimate.states]
        return self.ultimate.amplified(np.array(factors)[:, None])

    @cached_property
    def elastic_factor(self) -> float:
        """Turns the design earthquake into that of a structure that does not dissipate (§7.2.2)."""
        seismic = self.subject.analysis.seismic
        return to_non_dissipative(seismic) if seismic else 1.0

    def of_kinds(self, *kinds: str) -> Bools:
        return np.array([case.kind in kinds for case in self.subject.analysis.cases])

    def on(self, member: Member, earthquake: float) -> Demands:
        combinations, swaying = self.design(earthquake), self._sway_factor(member)
        forces = turned(member.forces.reshape(-1, 3), member.skew).reshape(member.forces.shape)
        factors = combinations.factors * np.where(self.of_kinds("wind"), swaying, 1)
        design = replace(combinations, factors=factors).combine(forces)
        if len(self._leans):
            # Each force takes the lean that makes it worse.
            lean = swaying * np.linalg.norm(forces[self._leans], axis=0)
            design += np.copysign(lean, design) * self._is_persistent[:, None, None]
        design[:, self._in_joints(member), 1:4] = 0
        return Demands(combinations, np.ascontiguousarray(design.transpose(2, 0, 1)), self._alpha_cr(member))

    @cached_property
    def _leans(self) -> np.ndarray:
        return np.flatnonzero(self.of_kinds(IMPERFECTION))

    @cached_property
    def _is_persistent(self) -> Bools:
        return np.array([state is LimitState.ULS for state in self.ultimate.states], dtype=bool)

    def _in_joints(self, member: Member) -> Bools:
        """Shear and torsion count from the faces of what the bar meets: between them is the connection."""
        inside, reach = np.zeros(len(member.x), dtype=bool), np.ptp(member.bar.section.bounds)
        for contact in self.subject.contacts_of[member.part]:
            if contact.joint.is_point and isinstance(contact.seat, tuple):
                is_near = np.abs(member.x - sum(contact.seat) / 2) < reach
                inside |= is_near & (member.x > min(contact.seat)) & (member.x < max(contact.seat))
        return inside if (member.own & ~inside).any() else ~member.own

    def _alpha_cr(self, member: Member) -> Floats:
        alpha = np.full((2, len(member.x)), np.inf)
        if member.bar.use is Use.COLUMN and len(self._leans):
            for axis, direction in enumerate(member.axes[:0:-1]):
                for bay in (bay for bay in member.buckling_bays[axis] if bay.length > _SHORTEST_STOREY):
                    ends = member.sampled(member.motions[self._leans] @ direction, bay, np.array([0.0, 1.0]))
                    alpha[axis, member.within(bay)] = _critical_factor(bay.length, np.linalg.norm(np.diff(ends)))
        return alpha

    def _sway_factor(self, member: Member) -> float:
        """Beams and braces take the amplified sway moments of the columns that they join."""
        subject, least = self.subject, np.inf
        if member.bar.use is Use.COLUMN or not len(self._leans):
            return 1.0
        for contact in subject.contacts_of[member.part]:
            column = contact.neighbour
            if isinstance(column, Bar) and column.use is Use.COLUMN and column.length > _SHORTEST_STOREY:
                nodes = subject.mesh.beams.nodes[subject.beams_of[contact.other]].ravel()[[0, -1]]
                drifts = np.diff(subject.analysis.response.displacements[self._leans][:, nodes, :2], axis=1)
                least = min(least, _critical_factor(column.length, np.linalg.norm(drifts[:, 0], 2)))
        # A storey nearer to buckling than this fails in its columns.
        return float(1 / (1 - 1 / max(least, 1.5)))


def to_non_dissipative(seismic: SeismicDesign) -> float:
    """q over the q_ND of [7.3.2], which is two thirds of it, between 1 and 1.5."""
    q = seismic.behaviour_factor
    own = q if seismic.ductility == "non-dissipative" else 2 / 3 * q
    return q / min(max(own, 1.0), _NON_DISSIPATIVE_Q)


def _critical_factor(height: float, drift: float | np.floating) -> float:
    alpha = OUT_OF_PLUMB * height / max(float(drift), 1e-15)
    return _BOWING * alpha if alpha < FIRST_ORDER else np.inf
