"""Actions: load cases with the rules by which they enter combinations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Literal

from analysis.actions.tables import Psi
from analysis.model.analysis import Table
from analysis.model.combinations import Duration
from analysis.model.loading import LoadCase
from analysis.model.notes import Assumption, Finding, Text

Arrangement = Mapping[str, float]
"""A multiple of each of some load cases, by name."""


@dataclass(frozen=True)
class Action:
    nature: Literal["G1", "G2", "deformation", "Q", "traffic", "accidental", "seismic"]
    """A deformation is permanent, but may not come about: shrinkage, settlement."""
    arrangements: tuple[Arrangement, ...]
    """They exclude each other. The first is the one that counts as seismic mass.

    A permanent action is at its most in the first, and at its least in the last.
    """
    psi: Mapping[str, Psi] = field(default_factory=dict)
    """Of each case of a variable action."""
    patterns: tuple[Arrangement, ...] = ()
    """Partial arrangements, tried when the action leads among gravity loads; or the other places of traffic."""
    gravity: bool = True
    """It only pushes down."""
    group: str | None = None
    """Variable actions of one group exclude each other."""
    restraint: bool = False
    """It strains concrete, whose cracking relieves it (§4.1.1.1)."""
    duration: Duration = Duration.MEDIUM
    """Of a variable action (§4.4.4)."""
    fair_weather: bool = False
    """It meets only gravity loads: nobody works on a roof in a gale."""
    drains: bool = False
    """It may be gone when the earthquake comes, and that may be the worse case."""
    weakened: Mapping[str, float] = field(default_factory=dict)
    """What multiplies some cases where the soil has its design strength (set M2)."""
    thrusts: Mapping[tuple[int, int], Arrangement] = field(default_factory=dict)
    """Of a seismic action: what goes with the earthquake of the SLV along an axis, in each sense."""

    def renamed(self, names: Mapping[str, str]) -> "Action":
        def rename(arrangements: tuple[Arrangement, ...]) -> tuple[Arrangement, ...]:
            return tuple({names.get(name, name): share for name, share in one.items()} for one in arrangements)

        psi = {names.get(name, name): value for name, value in self.psi.items()}
        (weakened,) = rename((self.weakened,))
        thrusts = dict(zip(self.thrusts, rename(tuple(self.thrusts.values())), strict=True))
        arrangements, patterns = rename(self.arrangements), rename(self.patterns)
        return replace(self, arrangements=arrangements, patterns=patterns, psi=psi, weakened=weakened, thrusts=thrusts)

    @property
    def is_reversible(self) -> bool:
        return all({name: -share for name, share in one.items()} in self.arrangements for one in self.arrangements)


@dataclass(frozen=True, eq=False)
class Loading:
    """Some load cases, their actions, and what the user should know about them."""

    cases: tuple[LoadCase, ...] = ()
    actions: tuple[Action, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    tables: tuple[Table, ...] = ()
    not_covered: tuple[Text, ...] = ()

    def __add__(self, other: "Loading") -> "Loading":
        return Loading(*(getattr(self, item.name) + getattr(other, item.name) for item in fields(self)))

    def avoiding(self, taken: set[str]) -> "Loading":
        """The user's names come first: a generated case gives way."""
        names = {case.name: f"{case.name} (NTC)" for case in self.cases if case.name in taken}
        cases = tuple(replace(case, name=names.get(case.name, case.name)) for case in self.cases)
        return replace(self, cases=cases, actions=tuple(action.renamed(names) for action in self.actions))
