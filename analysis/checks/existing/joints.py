"""The shape of a beam-column joint (§7.4.4.3): what confines it, and the area that carries its shear."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from analysis.checks.existing.bays import extent
from analysis.model.arrays import Floats
from analysis.model.structure import Bar

_CONFINING = 0.75
_SLACK = 1e-3
_TO_BARS = 0.015
"""From the cover to the middle of the column's bars."""


class Arm(NamedTuple):
    """A beam on one face of a column. A beam that runs through is two."""

    axis: int
    """0 along the column's y, and 1 along its z."""
    side: int
    width: float
    covered: float
    """The share of the face's width that it meets."""
    bottom: float
    top: float


def arms(column: Bar, head: Floats, beams: Iterable[Bar]) -> Iterator[Arm]:
    for beam in beams:
        x, y, z = beam.frame.to_local(head)
        left, bottom, right, top = beam.section.bounds
        reach, face = extent(column, beam.axis) + 0.2, extent(column, beam.frame.axes[1])
        if not (-reach < x < beam.length + reach and abs(y) < face + right and bottom - 0.3 < z < top + 0.3):
            continue
        cosines, level = column.frame.axes[1:] @ beam.axis, head[2] - z
        axis, covered = int(np.abs(cosines).argmax()), (min(right, y + face) - max(left, y - face)) / (2 * face)
        for sign, beyond in ((1, beam.length - x), (-1, x)):
            if beyond > reach:
                yield Arm(axis, sign * int(np.sign(cosines[axis])), right - left, covered, level + bottom, level + top)


def is_confined(found: Sequence[Arm]) -> bool:
    """A beam covers three quarters of each face, and opposite ones share three quarters of their depth."""
    wide = [arm for arm in found if arm.covered > _CONFINING - _SLACK]
    held = {
        one.axis
        for one, other in product(wide, wide)
        if one.axis == other.axis
        and one.side != other.side
        and min(one.top, other.top) - max(one.bottom, other.bottom)
        > _CONFINING * max(one.top - one.bottom, other.top - other.bottom) - _SLACK
    }
    return len(held) == 2


def sizes(column: Bar, cover: float, found: Sequence[Arm]) -> tuple[Floats, Floats]:
    """For shear along y and along z: Aj = bj·hjc of §7.4.4.3.1, and the lever arm of the shallowest beam."""
    sides = np.ptp(np.reshape(column.section.bounds, (2, 2)), axis=0)
    areas, levers = np.zeros(2), np.zeros(2)
    for axis, (depth, face) in enumerate((sides, sides[::-1])):
        own = [arm for arm in found if arm.axis == axis]
        width = min((arm.width for arm in own), default=face)
        effective = min(max(face, width), min(face, width) + depth / 2)
        areas[axis] = effective * max(depth - 2 * (cover + _TO_BARS), _SLACK)
        levers[axis] = 0.9 * max(min(arm.top - arm.bottom for arm in own or found) - 0.04, _SLACK)
    return areas * column.section.area / sides.prod(), levers
