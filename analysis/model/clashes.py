"""Where other disciplines' elements run into the building's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from analysis.model.arrays import Point
from analysis.model.building import Element, Solid
from analysis.model.notes import Finding, Text


class ClashKind(StrEnum):
    HARD = "hard"
    CLEARANCE = "clearance"
    DUPLICATE = "duplicate"


class Hit(StrEnum):
    """What a clash is with."""

    PUNCHING = "punching"
    """A slab, where it is near enough to a column to lose punching strength."""
    BAR = "bar"
    PLATE = "plate"
    NON_STRUCTURAL = "non-structural"


@dataclass(frozen=True)
class ClashRule:
    """For the pairs of one of `hosts` and one of `others`. None is every element, or what an earlier rule said."""

    hosts: frozenset[str] | None = None
    others: frozenset[str] | None = None
    tolerance: float | None = None
    clearance: float | None = None
    ignore: bool | None = None
    cut: bool | None = None


@dataclass(frozen=True, eq=False)
class OtherModels:
    """The elements of other disciplines, in the frame of the building that they are tested against."""

    elements: tuple[Element, ...]
    selections: Mapping[str, frozenset[str]] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, eq=False)
class Clash:
    id: str
    """Made of the two GlobalIds alone, so it lasts from one revision to the next."""
    kind: ClashKind
    host: Element
    """Of the building."""
    other: Element
    depth: float
    """The least thickness of the overlap, or how much of the clearance is missing."""
    position: Point
    text: Text
    pieces: tuple[Solid, ...] = ()
    """What the host loses, with the bore of a hollow duct."""
    to_cut: bool = False
    hit: Hit = Hit.NON_STRUCTURAL
    utilisation: float | None = None
    """Of the host, as it is modelled."""
    utilisation_cut: float | None = None
    """Of the host, with every penetration cut."""

    @property
    def guids(self) -> tuple[str, str]:
        return self.host.guid, self.other.guid

    @property
    def group(self) -> str:
        """Clashes of one kind with one element of the building are settled together."""
        return f"{self.kind}:{self.host.guid}"
