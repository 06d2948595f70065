"""The flat walls of any thin-walled outline: what may buckle locally."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from analysis.checks.frames.outlines import edges
from analysis.model.arrays import Bools, Floats

_STOCKY = 3.0
"""Below this ratio of width to thickness a face is a tip, a step or a piece of a fillet."""
_HAIRLINE = 5e-4


@dataclass(frozen=True, eq=False)
class Walls:
    ends: Floats
    """(walls, 2, 2): of the flat width c, on the mid-line. An outstand runs from its root to its tip."""
    thickness: Floats
    is_outstand: Bools

    @property
    def widths(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @property
    def directions(self) -> Floats:
        return (self.ends[:, 1] - self.ends[:, 0]) / self.widths[:, None]


NO_WALLS = Walls(np.zeros((0, 2, 2)), np.zeros(0), np.zeros(0, dtype=bool))


def find_walls(outline: Polygon) -> Walls:
    """A wall is known by a face that ends in a re-entrant corner, which gives c as Tab. 4.2.III to V define it."""
    outline = outline.simplify(2e-5)
    sides = edges(outline)
    starts, steps = sides[:, :2], sides[:, 2:] - sides[:, :2]
    lengths = np.linalg.norm(steps, axis=1)
    along = steps / lengths[:, None]
    inward = along[:, ::-1] * [-1, 1]
    following = np.linalg.norm(sides[:, None, 2:] - starts, axis=2).argmin(axis=1)
    ends_inside = np.einsum("ij,ij->i", inward, along[following]) < 0
    starts_inside = ends_inside[following.argsort()]
    depths = np.median([_depths(sides, starts + share * steps, inward) for share in (0.3, 0.5, 0.7)], axis=0)
    found: list[tuple[Floats, float, bool]] = []
    for face in np.flatnonzero((lengths > _STOCKY * depths) & (depths > _HAIRLINE) & (starts_inside | ends_inside)):
        line = sides[face].reshape(2, 2) + inward[face] * depths[face] / 2
        if not starts_inside[face]:
            line = line[::-1]
        is_outstand = not (starts_inside[face] and ends_inside[face]) and _is_tip(outline, line, depths[face])
        if is_outstand:
            # A rounded toe is part of the outstand.
            step = (line[1] - line[0]) / lengths[face]
            line[1] += step * (min(_depths(sides, line[1:] - 1e-4 * step, step[None])[0] - 1e-4, depths[face]))
        if not any(np.linalg.norm(line.mean(axis=0) - other.mean(axis=0)) < depths[face] / 2 for other, *_ in found):
            found.append((line, depths[face], is_outstand))
    return Walls(*map(np.array, zip(*found, strict=True))) if found else NO_WALLS


def _depths(sides: Floats, origins: Floats, directions: Floats) -> Floats:
    """How far each ray runs through the material."""
    steps, gaps = sides[:, 2:] - sides[:, :2], sides[:, :2] - origins[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = _cross(directions[:, None], steps)
        reach, share = _cross(gaps, steps) / crossing, _cross(gaps, directions[:, None]) / crossing
    return np.where((reach > 1e-7) & (share > -1e-9) & (share < 1 + 1e-9), reach, np.inf).min(axis=1)


def _cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _is_tip(outline: Polygon, line: Floats, thickness: float) -> bool:
    """Whether nothing turns off from the line's second end."""
    step = (line[1] - line[0]) / np.linalg.norm(line[1] - line[0])
    strip = shapely.LineString([line[0], line[1] + 2 * thickness * step]).buffer(thickness)
    return bool(((outline & shapely.Point(line[1]).buffer(2.5 * thickness)) - strip).area < 0.3 * thickness**2)
