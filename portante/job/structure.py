"""The tables and keys that steer the structural model."""

import math
from typing import Annotated, Literal

from pydantic import AfterValidator

from analysis.model.choices import ElementChoices, FloorType, Ground, MeshOptions, Role
from portante.job.quantities import Degrees, ForcePerVolume, Length, between
from portante.job.table import Table


def _known_grade(text: str) -> str:
    from analysis.model.grades import material_from_grade

    material_from_grade(text)
    return text


_Modulus = Annotated[ForcePerVolume, between(100, 1e8, "kN/m3")]
_Level = Annotated[Length, between(-1000, 9000, "m")]


class GroundTable(Table):
    support: Literal["fixed", "winkler"] | None = None
    subgrade_modulus: _Modulus | None = None
    horizontal_modulus: _Modulus | None = None
    level: _Level | None = None
    water_level: _Level | None = None

    def choices(self) -> Ground:
        return Ground(**dict(self))


class MeshTable(Table):
    size: Annotated[Length, between(0.02, 10, "m")] | None = None
    rigid_diaphragms: bool = False

    def choices(self) -> MeshOptions:
        return MeshOptions(**dict(self))


class StructureKeys(Table):
    role: Role | None = None
    material: Annotated[str, AfterValidator(_known_grade)] | None = None
    floor: FloorType | None = None
    span: Annotated[Degrees, between(-360, 360, "°")] | None = None
    joints: Literal["hinged", "continuous"] | None = None
    support: Literal["fixed", "pinned", "winkler", "none"] | None = None

    def choices(self) -> ElementChoices:
        from analysis.model.grades import material_from_grade

        return ElementChoices(
            role=self.role,
            material=None if self.material is None else material_from_grade(self.material),
            floor=self.floor,
            span=None if self.span is None else math.radians(self.span),
            joints=self.joints,
            support=self.support,
        )
