"""What the job says about masonry."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.existing import Method

MasonryType = Literal[
    "rubble",
    "rough-stone",
    "split-stone",
    "irregular-tuff",
    "tuff",
    "squared-stone",
    "solid-brick",
    "perforated-brick",
    "hollow-brick",
    "concrete-block",
    "aerated-concrete",
]
Feature = Literal["poor-mortar", "good-mortar", "courses", "headers", "grout", "jacket", "repointing"]
Knowledge = Literal["LC1", "LC2", "LC3"]


@dataclass(frozen=True)
class MasonryChoices:
    """None leaves a value to the type's row, or else to a listed default."""

    type: MasonryType | None = None
    strength: float | None = None
    shear_strength: float | None = None
    unit_strength: float | None = None
    elastic_modulus: float | None = None
    shear_modulus: float | None = None
    unit_weight: float | None = None
    partial_factor: float | None = None
    bearing_depth: float | None = None
    features: tuple[Feature, ...] = ()


@dataclass(frozen=True, eq=False)
class MasonrySettings:
    defaults: MasonryChoices = field(default_factory=MasonryChoices)
    elements: Mapping[str, MasonryChoices] = field(default_factory=dict)
    """By guid, with the defaults already merged in."""
    existing: Method | None = None
    """How the building is assessed, or None if it is new."""
    knowledge: Knowledge = "LC1"
    tie_forces: Mapping[str, float] = field(default_factory=dict)
    """By guid, the tension that ties or a ring beam carry along an existing wall."""

    def of(self, guid: str) -> MasonryChoices:
        return self.elements.get(guid, self.defaults)
