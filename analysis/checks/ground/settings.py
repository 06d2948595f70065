"""What the job says about the ground under a building."""

from dataclasses import dataclass, field
from typing import Literal

from analysis.model.choices import Ground
from analysis.model.soil import Soil, Stratum
from analysis.model.structure import Structure

PileType = Literal["bored", "driven", "cfa"]
BearingMethod = Literal["brinch-hansen", "eurocode"]


@dataclass(frozen=True)
class Anchors:
    """Along the feet of some walls, or at points of the foundations. Resistances are design values."""

    resistance: float
    """Per metre of wall, or of each point."""
    stretch: float | None = None
    """Under that force."""
    guids: frozenset[str] = frozenset()
    points: tuple[tuple[float, float], ...] = ()
    """Relative to `Building.origin`."""


@dataclass(frozen=True)
class GroundSettings:
    """None leaves the choice to a listed default. Soil has none."""

    ground: Ground = field(default_factory=Ground)
    strata: tuple[Stratum, ...] = ()
    approach: Literal[1, 2] = 2
    bearing_method: BearingMethod = "brinch-hansen"
    embedment: float | None = None
    base_friction: float | None = None
    settlement_limit: float | None = None
    distortion_limit: float | None = None
    pile_type: PileType | None = None
    boreholes: int | None = None
    anchors: tuple[Anchors, ...] = ()
    walls_yield: bool = False
    """Their seismic thrust is then half as large again against overturning (§7.11.6.2.1)."""

    def soil(self, structure: Structure) -> Soil:
        return Soil(structure.ground_level, self.strata, self.ground.water_level)
