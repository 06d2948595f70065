"""All the checks of a member for one cage."""

from copy import copy

from analysis.checks.concrete.bars.bending import Bending
from analysis.checks.concrete.bars.cage import Cage
from analysis.checks.concrete.bars.capacity import Capacity, nodes_of
from analysis.checks.concrete.bars.detailing import Detailing
from analysis.checks.concrete.bars.joints import Joint
from analysis.checks.concrete.bars.loaded import LoadedBar
from analysis.checks.concrete.bars.surroundings import Surroundings
from analysis.checks.concrete.bars.transverse import Transverse
from analysis.checks.concrete.basis import IN_GROUND
from analysis.model.verdicts import Check, governing_checks


class Reviewer:
    def __init__(self, loaded: LoadedBar, surroundings: Surroundings) -> None:
        self.loaded, self.surroundings = loaded, surroundings
        self.nodes = [] if loaded.member.bar.use in IN_GROUND else nodes_of(loaded, surroundings)
        self.joints = [Joint(loaded, node) for node in self.nodes if node.is_below and node.beams]

    def thinned(self) -> "Reviewer":
        other = copy(self)
        other.loaded = self.loaded.thinned()
        return other


class Review:
    def __init__(self, reviewer: Reviewer, cage: Cage) -> None:
        self.loaded, self.cage, self.joints = reviewer.loaded, cage, reviewer.joints
        loaded = self.loaded
        sections, links = list(cage.arrangements(loaded.stations)), cage.links(loaded.stations)
        self.transverse = Transverse(loaded, sections, links)
        self.bending = Bending(loaded, sections, self.transverse.pull)
        self.detailing = Detailing(loaded, sections, links)
        self.deflections = self.bending.deflections()
        self.capacity = Capacity(loaded, cage, sections, reviewer.surroundings)
        if loaded.dissipates and loaded.member.is_upright:
            self.capacity.column(reviewer.nodes, self.transverse)
        elif loaded.dissipates:
            self.capacity.beam(self.transverse)

    def checks(self) -> tuple[Check, ...]:
        return governing_checks(
            [
                *self.bending.checks(),
                *self.transverse.checks,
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
