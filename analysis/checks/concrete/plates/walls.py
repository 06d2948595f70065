"""What holds each wall against buckling, and which walls stand on one another."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from analysis.checks.concrete.plates.demands import Buckling
from analysis.checks.concrete.plates.strips import Strips
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Ints
from analysis.model.structure import Bar, Plate, Use

_REACH = 3.0
"""How far along a wall a floor holds it beyond where they touch."""
_TOLERANCE = 0.15


@dataclass(frozen=True)
class Base:
    """A pier of a dissipative wall where it yields."""

    part: int
    ends: tuple[tuple[float, ...], tuple[float, ...]]
    moment: float
    shear: float
    overstrength: float


@dataclass(eq=False)
class Walls:
    subject: Subject
    bases: dict[int, list[Base]] = field(default_factory=dict)
    """Filled from the ground up, as the walls are checked."""

    def stack(self, part: int) -> Ints:
        """The walls in its plane that are above it or below it, and itself."""
        parts, normals, corners = self._shapes
        plate = self.subject.structure.parts[part]
        local, own = plate.frame.to_local(corners), plate.frame.to_local(corners[parts == part])[0]
        shared = np.minimum(local[..., 0].max(axis=1), own[:, 0].max()) - np.maximum(
            local[..., 0].min(axis=1), own[:, 0].min()
        )
        is_in_plane = (np.abs(normals @ plate.frame.axes[2]) > 0.99) & (np.abs(local[..., 2]).max(axis=1) < _TOLERANCE)
        return parts[is_in_plane & (shared > _TOLERANCE) | (parts == part)]

    def heights(self, part: int) -> tuple[float, float]:
        """Of the foot and the top of its stack."""
        parts, _, corners = self._shapes
        heights = corners[np.isin(parts, self.stack(part))][..., 2]
        return float(heights.min()), float(heights.max())

    def buckling(self, part: int, strips: Strips) -> Buckling:
        """Pinned at floors, free where there is none, and shortened by cross walls (EN 1992-1-1 Table 12.1)."""
        floors, crossing, (foot, top) = self._restraints(part)
        x, y = strips.centres.T
        shares = ((x[:, None] - floors[:, 0, 0]) / np.maximum(floors[:, 1, 0] - floors[:, 0, 0], 1e-9)).clip(0, 1)
        levels = floors[:, 0, 1] + shares * (floors[:, 1, 1] - floors[:, 0, 1])
        holds = (x[:, None] > floors[:, 0, 0] - _REACH) & (x[:, None] < floors[:, 1, 0] + _REACH)
        below, above = _neighbours(y, levels, holds)
        is_braced = np.isfinite(below) & np.isfinite(above)
        height = np.where(np.isfinite(above), above, top) - np.where(np.isfinite(below), below, foot)
        height = np.maximum(height, _TOLERANCE)
        shape = np.where(is_braced, np.sin(np.pi * (y - np.where(is_braced, below, y)) / height), 1.0)
        length = np.where(is_braced, height, 2 * height)
        beside = (y[:, None] > crossing[:, 0, 1] - _TOLERANCE) & (y[:, None] < crossing[:, 1, 1] + _TOLERANCE)
        left, right = _neighbours(x, crossing[:, 0, 0] + 0 * x[:, None], beside)
        x0, _, x1, _ = self._plate(part).outline.bounds
        width = np.maximum(np.where(np.isfinite(right), right, x1) - np.where(np.isfinite(left), left, x0), _TOLERANCE)
        both = np.where(width >= length, 1 / (1 + (length / width) ** 2), width / (2 * length))
        one = 1 / (1 + (length / (3 * width)) ** 2)
        factor = np.choose(np.isfinite(left).astype(int) + np.isfinite(right), [1.0, one, both])
        return Buckling(length * np.maximum(factor, 0.3) * (strips.axis == 1), np.abs(shape))

    def _restraints(self, part: int) -> tuple[Floats, Floats, tuple[float, float]]:
        """In the wall's x and y: lines along floors and along cross walls, and the range of y that buckles."""
        subject, plate = self.subject, self._plate(part)
        stack, panel, floors, crossing = set(self.stack(part).tolist()), [part], [], []
        for member in panel:
            floors += [support.line for support in subject.supports_of[member] if support.line is not None]
            for contact in subject.contacts_of[member]:
                other = contact.neighbour
                if contact.other in stack:
                    panel += [contact.other] if contact.other not in panel else []
                elif other.use is Use.WALL:
                    crossing += [contact.joint.line] if abs(other.frame.axes[2] @ plate.normal) < 0.9 else []
                elif not (
                    isinstance(other, Bar) and (other.use is Use.COLUMN or len(subject.contacts_of[contact.other]) < 2)
                ):
                    floors.append(contact.joint.line)
        lines = []
        for found, axis in ((floors, 0), (crossing, 1)):
            local = plate.frame.to_local(np.reshape(found, (-1, 2, 3)))[..., :2]
            local = local[np.ptp(local[..., axis], axis=1) >= 0.5 * np.ptp(local[..., 1 - axis], axis=1)]
            lines.append(np.where((local[:, 0, axis] > local[:, 1, axis])[:, None, None], local[:, ::-1], local))
        parts, _, corners = self._shapes
        heights = plate.frame.to_local(corners[np.isin(parts, panel)])[..., 1]
        return lines[0], lines[1], (heights.min(), heights.max())

    def _plate(self, part: int) -> Plate:
        plate = self.subject.structure.parts[part]
        assert isinstance(plate, Plate)
        return plate

    @cached_property
    def _shapes(self) -> tuple[Ints, Floats, Floats]:
        parts = self.subject.structure.parts
        walls = {index: part for index, part in enumerate(parts) if isinstance(part, Plate) and part.use is Use.WALL}
        boxes = [wall.frame.to_world(shapely.get_coordinates(wall.outline.envelope)[:4]) for wall in walls.values()]
        return np.array([*walls]), np.array([wall.normal for wall in walls.values()]), np.array(boxes)


def _neighbours(values: Floats, levels: Floats, counts: np.ndarray) -> tuple[Floats, Floats]:
    """The nearest level that counts on each side of each value; infinite where there is none."""
    is_below = levels <= values[:, None]
    below = np.where(counts & is_below, levels, -np.inf).max(axis=1, initial=-np.inf)
    return below, np.where(counts & ~is_below, levels, np.inf).min(axis=1, initial=np.inf)
