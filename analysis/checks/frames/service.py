"""How far a member deflects and sways in service."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.frames.demands import Loads
from analysis.checks.frames.ledger import Ledger, Rule
from analysis.checks.frames.member import Member
from analysis.checks.frames.restraints import Bay
from analysis.model.arrays import MM, UP, Floats
from analysis.model.combinations import Combinations, LimitState
from analysis.model.notes import Text
from analysis.model.structure import Use

_VARIABLE = ("Q", "snow", "wind", "temperature", "traffic", "liquid")
_ENDS = np.array([0.0, 1.0])
_STUB = 0.5
"""A shorter bay only turns with its neighbours."""
_SWAY = Rule("sway", Text("Sway of a storey", "Spostamento di piano"), "NTC 4.2.4.2.2", "mm", "δ ≤ h/n")
_TOTAL_SWAY = Rule("total_sway", Text("Sway of the building", "Spostamento totale"), "NTC 4.2.4.2.2", "mm", "Δ ≤ H/500")
STOREY_SWAY_LIMIT, _TOTAL_SWAY_LIMIT = 300.0, 500.0


@dataclass(frozen=True, eq=False)
class Sag:
    """(combinations, places) in mm, downwards, and the span of each place in mm."""

    total: Floats
    variable: Floats
    lasting: Floats
    """The greatest quasi-permanent one."""
    span: Floats


@dataclass(frozen=True, eq=False)
class Service:
    loads: Loads

    @cached_property
    def rare(self) -> Combinations:
        return self.loads.combinations.of(LimitState.RARE)

    @cached_property
    def _lasting(self) -> Combinations:
        return self.loads.combinations.of(LimitState.QUASI_PERMANENT)

    def sag(self, deflections: Floats, spans: Floats) -> Sag:
        """From (rows of the response, places) in metres."""
        variable = np.pad(self.loads.of_kinds(*_VARIABLE), (0, len(deflections) - self.rare.factors.shape[1]))
        total, live = (self.rare.combine(rows) / MM for rows in (deflections, deflections * variable[:, None]))
        lasting = self._lasting.combine(deflections).max(axis=0, initial=0) / MM
        return Sag(total, live, lasting, spans / MM)

    def sags(self, member: Member, softening: float = 1.0) -> list[Sag]:
        """Between its supports; and from end to end, for the chord of a truss, which every web member holds."""
        if member.bar.use is not Use.BEAM:
            return []
        upright = int(abs(member.axes[2] @ UP) >= abs(member.axes[1] @ UP))
        stretches = member.bays([hold for hold in member.holds if (hold.y, hold.z)[upright]])
        spans = [bay for bay in stretches if bay.root is None]
        down = (UP @ member.axes[0]) * member.axes[0] - UP
        motions = softening * member.motions @ down / np.linalg.norm(down)
        layouts = [stretches, [Bay(spans[0].start, spans[-1].end)]] if len(spans) > 1 else [stretches]
        return [self.sag(*_from_chords(member, motions, layout)) for layout in layouts]

    def add_sway(self, ledger: Ledger, member: Member, softening: float = 1.0) -> None:
        """Tab. 4.2.XIII."""
        if member.bar.use is not Use.COLUMN:
            return
        limit = member.choices.sway_limit or STOREY_SWAY_LIMIT
        for stretches, direction in zip(member.buckling_bays, member.axes[:0:-1], strict=True):
            motions = softening * self.rare.combine(member.motions @ direction) / MM
            drifts, heights = np.zeros(motions.shape), np.full(len(member.x), np.inf)
            for bay in (bay for bay in stretches if bay.length > 2 * _STUB):
                drifts[:, member.within(bay)] = np.abs(np.diff(member.sampled(motions, bay, _ENDS)))
                heights[member.within(bay)] = bay.length
            ledger.add(_SWAY, self.rare.names, drifts, heights / limit / MM, {"h": (heights, "m"), "n": (limit, "")})
            height = member.points[:, 2].max() - self.loads.subject.structure.ground_level
            if height > 1.5 * member.bar.length + 2 and member.choices.sway_limit is None:
                allowed = height / _TOTAL_SWAY_LIMIT / MM
                ledger.add(_TOTAL_SWAY, self.rare.names, np.abs(motions), allowed, {"H": (height, "m")})


def _from_chords(member: Member, motions: Floats, stretches: list[Bay]) -> tuple[Floats, Floats]:
    deflections, spans = np.zeros(motions.shape), np.full(len(member.x), np.inf)
    for bay in (bay for bay in stretches if bay.length > _STUB):
        stations, ends = member.within(bay), member.sampled(motions, bay, _ENDS)
        share = (member.x[stations] - bay.start) / bay.length
        if bay.root is not None:
            share = np.full(len(share), float(bay.root == bay.end))
        deflections[:, stations] = motions[:, stations] - ends @ [1 - share, share]
        spans[stations] = bay.free_length
    return deflections, spans
