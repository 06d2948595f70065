"""What the job says about an existing building and its repairs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.arrays import MPA, Point
from analysis.model.existing import Method
from analysis.model.masonry import Knowledge, MasonryChoices
from analysis.model.verdicts import BarGroup

RepairKind = Literal[
    "ties",
    "ring-beam",
    "jacket",
    "grout",
    "repointing",
    "stiffened-floor",
    "thrust-free-roof",
    "closed-opening",
    "infill",
]
OpeningFrame = Literal["none", "lintel", "framed"]
ShearRule = Literal["por", "1987", "vet"]
BendingRule = Literal["1981", "1987"]
Direction = Literal["x", "y"]

ACCEPTED_SHARE = 0.65
"""Of Crif."""


@dataclass(frozen=True)
class Repair:
    kind: RepairKind
    guids: frozenset[str]
    diameter: float | None = None
    spacing: float = 2.5
    plate: float | None = None
    plate_thickness: float | None = None
    yield_strength: float = 235 * MPA
    thickness: float | None = None
    weight: float | None = None
    at: Point | None = None
    """Relative to `Building.origin`."""
    masonry: MasonryChoices = field(default_factory=MasonryChoices)
    bars: tuple[BarGroup, ...] = ()
    """Of a jacket on concrete columns."""
    in_place: bool = False
    """Earlier work, whose materials are known no better than the building's."""


@dataclass(frozen=True)
class ElementFacts:
    connected: bool | None = None
    thrust: bool | None = None
    opening_frame: OpeningFrame | None = None


@dataclass(frozen=True)
class Options:
    """None leaves the choice to a listed default."""

    method: Method = "ntc-2018"
    knowledge: Knowledge | None = None
    required_index: float | None = None
    crushing: bool = False
    reference_coefficient: float | None = None
    amplification: float | None = None
    importance: float = 1.0
    structure_factor: float | None = None
    floors: Literal["rigid", "flexible"] | None = None
    shear_rule: ShearRule = "por"
    bending_rule: BendingRule = "1981"
    pier_ductility: float = 1.5
    soil_pressure: float | None = None
    footing_width: float | None = None
    directions: tuple[Direction, ...] = ("x", "y")
    criterion: Literal["allowable-stresses", "limit-states"] = "allowable-stresses"
    steel_stress: float | None = None
    columns: Literal["continuous", "pinned"] = "continuous"
    gravity: Literal["frame", "tributary"] = "frame"
    struts: bool = True
    contact_stress: float | None = None

    @property
    def reference(self) -> float:
        """Crif."""
        return self.reference_coefficient or 0.07

    @property
    def is_retrofit(self) -> bool:
        """Whether the index that is asked is one of §8.4.3, which owes nothing to the state as built."""
        return (self.required_index or 0.0) >= 0.8

    @property
    def site_factor(self) -> float:
        """R·ε·I, with R at its greatest."""
        return (self.amplification or 1.0) * self.importance


@dataclass(frozen=True, eq=False)
class ExistingSettings:
    """Of one state of the building."""

    options: Options = field(default_factory=Options)
    facts: Mapping[str, ElementFacts] = field(default_factory=dict)
    repairs: tuple[Repair, ...] = ()
    is_regular: bool = False
    """In height, by the word of the job."""

    def of(self, guid: str) -> ElementFacts:
        return self.facts.get(guid, ElementFacts())

    def jacket(self, guid: str) -> Repair | None:
        """Of concrete, around a column."""
        return next((one for one in reversed(self.repairs) if one.bars and guid in one.guids), None)

    def repair(self, guid: str, kind: RepairKind) -> Repair | None:
        """The last of its kind on an element."""
        return next((one for one in reversed(self.repairs) if one.kind == kind and guid in one.guids), None)
