"""The idealised structure: plates and bars, where they join, and what they carry."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import numpy as np
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.choices import FloorType, Role
from analysis.model.materials import Material
from analysis.model.notes import Assumption, Finding, Text


@dataclass(frozen=True, eq=False)
class Frame:
    origin: Floats
    axes: Floats
    """Rows are the local x, y and z, right-handed."""

    def to_local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def to_world(self, points: Floats) -> Floats:
        """Points may leave out trailing coordinates, which are then zero."""
        return self.origin + points @ self.axes[: points.shape[-1]]


class Use(StrEnum):
    WALL = "wall"
    FLOOR = "floor"
    ROOF = "roof"
    """A flat or sloping plate that is mostly open to the sky, at the top of the building."""
    STAIR = "stair"
    GROUND_SLAB = "ground slab"
    """Lies on the ground and carries only what is put on it: walls and columns are held beneath it."""
    FOUNDATION = "foundation"
    """A raft, strip, pad or foundation beam."""
    BEAM = "beam"
    COLUMN = "column"
    BRACE = "brace"
    PILE = "pile"


@dataclass(frozen=True)
class Ribs:
    """A one-way floor. The ribs run along the plate's local x, under the topping."""

    floor: FloorType
    spacing: float
    width: float
    topping: float


@dataclass(frozen=True, eq=False, kw_only=True)
class _Part:
    guid: str
    """Its element. One element may be several parts."""
    frame: Frame
    material: Material
    use: Use
    weight: float = 0.0
    """G1, with overlaps counted once. Spread evenly over the part."""
    finish_weight: float = 0.0
    """G2 of its own non-structural layers."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Plate(_Part):
    """A mid-plane outline in local x and y. On a wall x is level and y points up; otherwise z points up."""

    outline: Polygon
    thickness: float
    ribs: Ribs | None = None
    overlay: float = 0.0
    """E·t of a topping that a repair adds. It stiffens the plate only in its plane."""

    @property
    def normal(self) -> Floats:
        return self.frame.axes[2]

    @property
    def volume(self) -> float:
        return float(self.outline.area * self.thickness)


@dataclass(frozen=True, eq=False, kw_only=True)
class Bar(_Part):
    """From the frame's origin along local x. On a beam local z is the side nearest to up; a column runs upwards."""

    length: float
    section: Polygon
    """In local y and z, with its centroid on the axis."""

    @property
    def axis(self) -> Floats:
        return self.frame.axes[0]

    @property
    def ends(self) -> Floats:
        return self.frame.origin + np.outer([0.0, self.length], self.axis)

    @property
    def volume(self) -> float:
        return float(self.section.area * self.length)


Part = Plate | Bar


@dataclass(frozen=True, eq=False)
class Joint:
    """Where two parts touch: along a line, or at a point when both ends of the line are the same."""

    parts: tuple[int, int]
    line: Floats
    """(2, 3): where the mid-planes or axes would meet."""
    seats: tuple[Polygon | tuple[float, float], Polygon | tuple[float, float]]
    """For each part, what the other covers of it: a region in a plate's x and y, or a range of a bar's x.

    Where a part stops at the other's face, its seat lies just outside it. The edge of a seat is the face of a support.
    """
    released: Floats
    """(0 to 3, 3): orthonormal axes about which the joint carries no moment."""
    slides: bool = False
    """Only the mean slip along the line is held, so a joist and its floor do not bend as one section."""

    @property
    def is_point(self) -> bool:
        return bool(np.array_equal(self.line[0], self.line[1]))


@dataclass(frozen=True, eq=False)
class Support:
    """Where a part meets the ground: all over its underside when `line` is None."""

    part: int
    kind: Literal["fixed", "pinned", "winkler"]
    line: Floats | None = None
    moduli: tuple[float, float] = (0.0, 0.0)
    """Vertical and horizontal subgrade modulus of a Winkler support."""
    region: BaseGeometry | None = None
    """In a plate's x and y, where only some of its underside is on the ground."""


@dataclass(frozen=True, eq=False)
class DeadLoad:
    """The weight of an element that is not structure (G2), as points on the parts that carry it."""

    guid: str
    points: Floats
    weights: Floats
    parts: tuple[int, ...]
    """For each point, the part that carries it."""
    use: Literal["wall", "finish", "stair", "roof", "floor", "other"] = "other"
    plan_area: float = 0.0
    """Of a stair, a roof covering or a deck: its imposed load and snow come down through the same points."""


@dataclass(frozen=True)
class Assignment:
    """What became of an element."""

    guid: str
    role: Role
    reason: Text
    material: Material | None = None
    volume: float = 0.0
    weight: float = 0.0
    """A structural element's share of G1, solved or not; the whole weight of a load."""
    unsolved: Text | None = None
    """Why a structural element, or some of it, is not in the analysis."""
    approximate: Text | None = None
    """Why its parts carry load but are too unlike its solid to be verified."""


@dataclass(frozen=True, eq=False)
class Structure:
    """Every part here has a path to the ground."""

    assignments: tuple[Assignment, ...]
    parts: tuple[Part, ...]
    joints: tuple[Joint, ...]
    supports: tuple[Support, ...]
    dead_loads: tuple[DeadLoad, ...] = ()
    ground_level: float = 0.0
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
