"""Materials and the layers that elements are made of."""

from dataclasses import dataclass
from enum import StrEnum


class Family(StrEnum):
    CONCRETE = "concrete"
    MASONRY = "masonry"
    STEEL = "steel"
    TIMBER = "timber"
    NON_STRUCTURAL = "non-structural"
    UNKNOWN = "unknown"

    @property
    def bears(self) -> bool:
        return self not in (Family.NON_STRUCTURAL, Family.UNKNOWN)


@dataclass(frozen=True)
class Material:
    name: str
    """As the model or the job file gives it."""
    family: Family
    unit_weight: float
    elastic_modulus: float = 0.0
    shear_modulus: float = 0.0
    poisson: float = 0.0
    strength: float = 0.0
    """Characteristic: fck of concrete, fk of masonry, fyk of steel, fm,k of timber."""
    grade: str = ""
    strength_assumed: bool = True
    precast: bool = False
    thermal_expansion: float = 0.0


@dataclass(frozen=True)
class Layer:
    material: Material
    thickness: float
