"""An element while its role is being decided, and the pieces that it is fitted with."""

from dataclasses import dataclass, field

from analysis.model.building import Element
from analysis.model.choices import ElementChoices, Role
from analysis.model.materials import Family, Material
from analysis.model.notes import Text
from analysis.model.structure import Ribs, Use
from mesher.fitting.surface import Surface
from mesher.prisms import BarShape, PlateShape, Shape


@dataclass(eq=False)
class Member:
    element: Element
    choices: ElementChoices
    role: Role
    reason: Text
    surface: Surface | None = None
    material: Material | None = None
    is_material_guessed: bool = False
    volume: float = 0.0
    pieces: list["Piece"] = field(default_factory=list)
    fit_error: float = 0.0
    is_reserve: bool = False
    """A load that is made to bear if something has nothing else to stand on."""
    unsolved: Text | None = None
    approximate: Text | None = None

    @property
    def guid(self) -> str:
        return self.element.guid

    @property
    def bears(self) -> bool:
        return self.role is Role.STRUCTURAL

    @property
    def is_open_to_change(self) -> bool:
        return self.choices.role is None

    def hinted(self, *hints: str) -> bool:
        return not self.element.name_hints.isdisjoint(hints)

    def become(self, role: Role, reason: Text, is_reserve: bool = False) -> None:
        self.role, self.reason, self.is_reserve = role, reason, is_reserve


@dataclass(eq=False)
class Piece:
    member: Member
    shape: Shape
    material: Material
    """What it is made of if it bears."""
    weight: float
    """Of its core, before overlaps are taken off."""
    finish_weight: float = 0.0
    ribs: Ribs | None = None
    use: Use | None = None
    is_left_out: bool = False
    is_dry_laid: bool = False
    """Precast, and not cast into a floor."""

    @property
    def bears(self) -> bool:
        return self.member.role is Role.STRUCTURAL and not self.is_left_out

    @property
    def family(self) -> Family:
        return self.material.family

    @property
    def is_cast(self) -> bool:
        return self.family is Family.CONCRETE and not self.material.precast

    @property
    def is_upright(self) -> bool:
        return self.shape.is_upright

    @property
    def is_wall(self) -> bool:
        return isinstance(self.shape, PlateShape) and self.is_upright

    @property
    def is_deck(self) -> bool:
        return isinstance(self.shape, PlateShape) and not self.is_upright

    @property
    def is_column(self) -> bool:
        return isinstance(self.shape, BarShape) and self.is_upright

    @property
    def is_beam(self) -> bool:
        return isinstance(self.shape, BarShape) and not self.is_upright

    @property
    def thickness(self) -> float:
        """Of a plate's core, or the larger side of a bar."""
        return self.shape.thickness if isinstance(self.shape, PlateShape) else self.shape.depth
