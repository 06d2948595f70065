"""What the user may decide about the structural model, in place of a guess."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from analysis.model.materials import Material


class Role(StrEnum):
    STRUCTURAL = "structural"
    LOAD = "load"
    IGNORED = "ignored"


class FloorType(StrEnum):
    SOLID = "solid"
    LATERO_CEMENTO = "latero-cemento"
    HOLLOW_CORE = "hollow-core"
    TIMBER_JOISTS = "timber-joists"
    STEEL_JOISTS = "steel-joists"


@dataclass(frozen=True)
class ElementChoices:
    """None leaves the choice to the idealiser."""

    role: Role | None = None
    material: Material | None = None
    floor: FloorType | None = None
    span: float | None = None
    """Span direction of a floor in plan, anticlockwise from the model's x axis."""
    joints: Literal["hinged", "continuous"] | None = None
    support: Literal["fixed", "pinned", "winkler", "none"] | None = None


@dataclass(frozen=True)
class Ground:
    support: Literal["fixed", "winkler"] | None = None
    subgrade_modulus: float | None = None
    horizontal_modulus: float | None = None
    level: float | None = None
    water_level: float | None = None


@dataclass(frozen=True)
class MeshOptions:
    size: float | None = None
    rigid_diaphragms: bool = False
