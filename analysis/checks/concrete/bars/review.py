"""All the checks of a member for one cage."""

from copy import copy

from analysis.checks.concrete.bars.bending import Bending
from analysis.checks.concrete.bars.cage import Cage
from analysis.checks.concrete.bars.capacity import Capacity, nodes_of
from analysis.checks.concrete.bars.deflection import deflections, sags_of
from analysis.checks.concrete.bars.detailing import Detailing
from analysis.checks.concrete.bars.joints import ColumnForces, Joint
from analysis.checks.concrete.bars.loaded import LoadedBar
from analysis.checks.concrete.bars.shapes import Z
from analysis.checks.concrete.bars.surroundings import Surroundings
from analysis.checks.concrete.bars.transverse import Transverse
from analysis.checks.concrete.basis import IN_GROUND
from analysis.model.verdicts import Check, governing_checks


class Reviewer:
    def __init__(self, loaded: LoadedBar, surroundings: Surroundings) -> None:
        self.loaded, self.surroundings = loaded, surroundings
        self.bent = loaded
        """As bending sees it. A column is read at its corners, so it gains nothing by being thinned."""
        self.sags = sags_of(loaded)
        self._meet({})

    def resized(self, scales: tuple[float, float]) -> "Reviewer":
        """Another size under the same forces."""
        other = copy(self)
        other.loaded = other.bent = self.loaded.resized(scales)
        other._meet({joint.node.station: joint.column_forces for joint in self.joints})
        return other

    def _meet(self, known: dict[int, dict[int, ColumnForces]]) -> None:
        loaded = self.loaded
        self.nodes = [] if loaded.member.bar.use in IN_GROUND else nodes_of(loaded, self.surroundings)
        self.joints = [
            Joint(loaded, node, known.get(node.station, {})) for node in self.nodes if node.is_below and node.beams
        ]

    def thinned(self) -> "Reviewer":
        other = copy(self)
        other.loaded = self.loaded.thinned()
        other.bent = self.loaded if self.loaded.is_column else other.loaded
        return other


class Review:
    def __init__(self, reviewer: Reviewer, cage: Cage) -> None:
        self.loaded, self.cage, self.joints = reviewer.loaded, cage, reviewer.joints
        loaded = self.loaded
        layout, links = cage.layout(loaded.stations), cage.links(loaded.stations)
        self.transverse = Transverse(loaded, layout, links)
        self.bending = Bending(reviewer.bent, layout, self.transverse.pull)
        self.detailing = Detailing(loaded, layout, links)
        self.deflections = deflections(loaded, reviewer.sags, layout.bending[Z])
        self.capacity = Capacity(loaded, cage, layout, reviewer.surroundings)
        if loaded.dissipates and loaded.member.is_upright:
            self.capacity.column(reviewer.nodes, self.transverse)
        elif loaded.dissipates:
            self.capacity.beam(self.transverse)

    def checks(self) -> tuple[Check, ...]:
        return governing_checks(
            [
                *self.bending.checks(),
                *self.transverse.checks(),
                *(check for check, _ in self.deflections),
                *self.capacity.checks,
                *(check for joint in self.joints for check in joint.checks(self.cage)),
                *(
                    rule
                    for joint in self.joints
                    for rule in joint.broken_rules(self.cage, self.detailing.widest_links.min())
                ),
                *self.detailing.checks(),
                *self.loaded.basis.broken_rules(),
            ]
        )
