"""The forces of a plate along straight cuts, whatever its mesh: means over a width, and resultants.

All results have the rows of the response as their first axis, ready for `Combinations.combine`.
"""

from functools import cached_property, lru_cache

import numpy as np
import shapely
from scipy.sparse import csr_array
from shapely.geometry.base import BaseGeometry

from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Ints
from analysis.model.structure import Plate

NX, NY, NXY, MX, MY, MXY, VX, VY = range(8)
_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2
_SLACK = 1e-6


class PlateField:
    """Points and cuts are in the plate's x and y. A cut is (2 ends, 2), and lies within the outline."""

    def __init__(self, subject: Subject, part: int) -> None:
        plate = subject.structure.parts[part]
        assert isinstance(plate, Plate)
        self.plate, self.shells = plate, subject.shells_of[part]
        self._response, self._nodes = subject.analysis.response, subject.mesh.shells.nodes[self.shells]
        self._corners = plate.frame.to_local(subject.mesh.nodes[self._nodes])[..., :2]
        self.centres = self._corners.mean(axis=1)
        offsets = self._corners - self.centres[:, None]
        self._slopes = offsets @ np.linalg.inv(offsets.mT @ offsets)
        self._tree = shapely.STRtree(shapely.polygons(self._corners))

    def means(self, cuts: Floats) -> Floats:
        """(rows, cuts, 8): the shell forces per unit width, in the plate's axes."""
        return self.read(self.averaging(cuts))

    def resultants(self, cuts: Floats) -> Floats:
        """(rows, cuts, 5): N, V and M in the plane, then M and V out of it.

        Walking along a cut, they act on the face that looks to the left. Tension is positive, V points along the cut,
        and M, about its middle, stretches its far end. The last two have the signs of Mx and Vx.
        """
        steps = cuts[:, 1] - cuts[:, 0]
        lengths = np.linalg.norm(steps, axis=1)
        c, s = steps.T / lengths
        # A shell's in-plane moment is right at its middle: the cut is moved there, and the shear carries it back.
        left = np.column_stack([-s, c])
        shifts = np.einsum("ci,ci->c", self.averaging(cuts) @ self.centres.repeat(4, axis=0) - cuts[:, 0], left)
        moved = cuts + (shifts[:, None] * left)[:, None]
        normal, shear = np.stack([s * s, c * c, -2 * c * s], axis=-1), np.stack([-c * s, c * s, c * c - s * s], axis=-1)
        mean, middle, first_moment = self.means(cuts), self.means(moved), self.read(self.averaging(moved, 1))
        sliding = (middle[..., :3] * shear).sum(axis=-1)
        per_length = [
            (middle[..., :3] * normal).sum(axis=-1),
            sliding,
            (first_moment[..., :3] * normal).sum(axis=-1) * lengths - sliding * shifts,
            (mean[..., 3:6] * normal).sum(axis=-1),
            c * mean[..., VY] - s * mean[..., VX],
        ]
        return np.stack(per_length, axis=-1) * lengths[:, None]

    def displacements(self, points: Floats) -> Floats:
        """(rows, points, 3), in global axes."""
        weights = self._weights(np.arange(len(points)), self._nearest(points), points, np.ones(len(points)))
        nodes, columns = np.unique(self._nodes.ravel()[weights.indices], return_inverse=True)
        motion = self._response.displacements[:, nodes, :3].transpose(1, 0, 2).reshape(len(nodes), -1)
        moved = csr_array((weights.data, columns, weights.indptr), shape=(len(points), len(nodes))) @ motion
        return moved.reshape(len(points), -1, 3).transpose(1, 0, 2)

    def averaging(self, cuts: Floats, power: int = 0) -> csr_array:
        """From values at the shells' corners to their means along cuts, times (share of the way − ½) ** power."""
        cut, shell = self._tree.query(shapely.box(*(cuts.min(axis=1) - _SLACK).T, *(cuts.max(axis=1) + _SLACK).T))
        enter, leave = _clipped(cuts[cut], self._corners[shell])
        crossed = leave - enter > 1e-9
        missed = np.setdiff1d(np.arange(len(cuts)), cut[crossed])
        cut, shell = np.r_[cut[crossed], missed], np.r_[shell[crossed], self._nearest(cuts[missed].mean(axis=1))]
        enter, leave = np.r_[enter[crossed], np.zeros(len(missed))], np.r_[leave[crossed], np.ones(len(missed))]
        # A cut along the edges of shells lies in those on both sides.
        shares = (leave - enter) / np.bincount(cut, leave - enter)[cut]
        stations = _GAUSS if power else np.array([0.5])
        along = (enter[:, None] + (leave - enter)[:, None] * stations).ravel()
        cut, shell, shares = (np.repeat(values, len(stations)) for values in (cut, shell, shares / len(stations)))
        points = cuts[cut, 0] + along[:, None] * (cuts[cut, 1] - cuts[cut, 0])
        return self._weights(cut, shell, points, shares * (along - 0.5) ** power, len(cuts))

    def read(self, operator: csr_array) -> Floats:
        """(rows, cuts, 8) for some or all rows of an averaging."""
        return (operator @ self._forces).reshape(operator.shape[0], 8, -1).transpose(2, 0, 1)

    @cached_property
    def _forces(self) -> Floats:
        return self._response.shell_forces.transpose(1, 2, 3, 0)[self.shells].reshape(4 * len(self.shells), -1)

    def _nearest(self, points: Floats) -> Ints:
        return self._tree.nearest(shapely.points(points)) if len(points) else np.zeros(0, dtype=np.int64)

    def _weights(self, row: Ints, shell: Ints, points: Floats, shares: Floats, count: int | None = None) -> csr_array:
        """Within a shell, a field is the plane that best fits its corners."""
        weights = (0.25 + np.einsum("pci,pi->pc", self._slopes[shell], points - self.centres[shell])) * shares[:, None]
        places = np.repeat(row, 4), (4 * shell[:, None] + np.arange(4)).ravel()
        return csr_array((weights.ravel(), places), shape=(len(row) if count is None else count, 4 * len(self.shells)))


def chords(region: BaseGeometry, axis: int, levels: Floats) -> tuple[Ints, Floats]:
    """Where the lines that run along an axis at each level lie in a region: the level's index, and (chords, 2) ends."""
    start, end = _edges(region)
    level, edge = np.nonzero((start[:, 1 - axis] > levels[:, None]) != (end[:, 1 - axis] > levels[:, None]))
    step = (end - start)[edge]
    along = start[edge, axis] + (levels[level] - start[edge, 1 - axis]) * step[:, axis] / step[:, 1 - axis]
    order = np.lexsort([along, level])
    return level[order][::2], along[order].reshape(-1, 2)


@lru_cache(maxsize=256)
def _edges(region: BaseGeometry) -> tuple[Floats, Floats]:
    points, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(region)), return_index=True)
    return points[:-1][ring[1:] == ring[:-1]], points[1:][ring[1:] == ring[:-1]]


def as_cuts(axis: int, levels: Floats, ends: Floats) -> Floats:
    """Cuts that run along an axis."""
    cuts = np.empty((len(ends), 2, 2))
    cuts[:, :, axis], cuts[:, :, 1 - axis] = ends, levels[:, None]
    return cuts


def _clipped(cuts: Floats, corners: Floats) -> tuple[Floats, Floats]:
    """The shares of the way along each cut at which it enters and leaves its convex, anticlockwise shell."""
    edges = np.roll(corners, -1, axis=1) - corners
    inwards = edges[..., ::-1] * [-1, 1]
    depth = np.einsum("pci,pci->pc", cuts[:, :1] - corners, inwards) + _SLACK**2
    rate = np.einsum("pi,pci->pc", cuts[:, 1] - cuts[:, 0], inwards)
    is_parallel = np.abs(rate) < _SLACK**2
    crossing = -depth / np.where(is_parallel, 1.0, rate)
    enter = np.where(~is_parallel & (rate > 0), crossing, 0).max(axis=1).clip(0)
    leave = np.where(~is_parallel & (rate < 0), crossing, 1).min(axis=1).clip(max=1)
    return enter, np.where((is_parallel & (depth < -(_SLACK**2))).any(axis=1), enter, leave)
