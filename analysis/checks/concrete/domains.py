"""Interaction domains, tabulated once for a section and then read for any number of forces."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from analysis.checks.concrete.section import UNIFORM_COMPRESSION, UNIFORM_TENSION, Limit, Outline, Section
from analysis.model.arrays import Floats, Ints

_BLOCK = 128
"""Rays at a time: their products with every facet stay in the processor's cache."""
_TURN = 8.0
"""More than a whole one."""


def _phases(depths: Floats) -> Floats:
    return np.arctan(2 * depths - 1)


# Depths of the neutral axis, closest where lightly reinforced sections have theirs.
_FINE = _phases(np.r_[-8, -3, -1.5, -0.7, -0.3, -0.1, np.linspace(0, 1, 61) ** 1.6, 1.05, 1.12, 1.25, 1.5, 2, 4])
_COARSE = _phases(np.r_[-2, -0.4, 0, 0.07, 0.13, np.linspace(0.18, 0.74, 11), 0.82, 0.9, 1, 1.15, 1.5, 3])
_DIRECTIONS = np.linspace(0, 2 * np.pi, 24, endpoint=False)


class Domain:
    """Values known at (N, Sz) all round the origin, and taken as linear in the wedges between them.

    With the value 1 on a failure surface, what is read is the utilisation under forces that grow together. The surface
    need not be convex.
    """

    def __init__(self, forces: Floats, values: Floats) -> None:
        """Each is (kinds, points)."""
        self.scale = 1 / np.maximum(np.abs(forces).max(axis=1), 1e-12)
        scaled = forces * self.scale[:, None]
        angles = _bearings(scaled[0], scaled[1]).round(9)
        order = angles.argsort(kind="stable")
        order = order[np.concatenate([[True], angles[order[1:]] > angles[order[:-1]]])]
        self.angles = np.concatenate([angles[order], [_TURN / 2]])
        """Where each wedge ends. The last is the first again."""
        ring = np.concatenate([order[-1:], order, order[:1]])
        (axial, moment), known = scaled.take(ring, axis=1), values.take(ring, axis=1)
        a, b, c, d = axial[:-1] + 1e-13, moment[:-1], axial[1:], moment[1:] + 1e-13
        first, second = known[:, :-1], known[:, 1:]
        slopes = np.array([d * first - b * second, a * second - c * first]) / (a * d - b * c)
        self.slopes = slopes * self.scale[:, None, None]
        """(forces, values, wedges)."""

    def read(self, axial: Floats, moment: Floats, count: int | None = None) -> Floats:
        """One array for each of the first `count` values."""
        wedge = self.angles[:-1].searchsorted(_bearings(axial * self.scale[0], moment * self.scale[1]))
        return _in_wedges(self.slopes[:, :count], wedge, axial, moment)

    @cached_property
    def per_moment(self) -> Floats:
        """The first value under a unit Sz of each sign."""
        return self.read(np.zeros(2), np.array([1.0, -1.0]), count=1)[0]


class Domains:
    """One domain for each place along the last axis of the forces. Their angles are laid end to end."""

    def __init__(self, domains: Sequence[Domain], which: Ints) -> None:
        self._angles = np.concatenate([each.angles + number * _TURN for number, each in enumerate(domains)])
        self._slopes = np.concatenate([each.slopes for each in domains], axis=-1)
        self._scales, self._shifts = np.array([each.scale for each in domains]).T.take(which, axis=1), which * _TURN

    def read(self, axial: Floats, moment: Floats, count: int | None = None) -> Floats:
        angles = _bearings(axial * self._scales[0], moment * self._scales[1]) + self._shifts
        if angles.flags.c_contiguous:
            return _in_wedges(self._slopes[:, :count], self._angles.searchsorted(angles), axial, moment)
        # Searching and taking follow the rows, so the forces are turned to the order in which they are stored.
        return _in_wedges(self._slopes[:, :count], self._angles.searchsorted(angles.T), axial.T, moment.T).mT


def _bearings(x: Floats, y: Floats) -> Floats:
    """From −2 to 2, in the order of arctan2, which is several times slower."""
    return np.copysign(1 - x / (np.abs(x) + np.abs(y) + 1e-300), y)


def _in_wedges(slopes: Floats, wedge: Ints, axial: Floats, moment: Floats) -> Floats:
    by_axial, by_moment = slopes.take(wedge, axis=-1)
    return by_axial * axial + by_moment * moment


class BiaxialDomain:
    """The same from (N, Sy, Sz)."""

    def __init__(self, forces: Floats, values: Floats) -> None:
        """Each is (points, kinds)."""
        self._scale = 1 / np.maximum(np.abs(forces).max(axis=0), 1e-12)
        scaled = forces * self._scale
        hull = ConvexHull(scaled / np.linalg.norm(scaled, axis=1, keepdims=True))
        facets = hull.equations[:, :3] / np.maximum(-hull.equations[:, 3:], 1e-12)
        self._facets = np.ascontiguousarray(facets.T, dtype=np.float32)
        """Single precision finds the wedge, or a neighbour at the edge that they share."""
        gradients = np.linalg.solve(scaled[hull.simplices] + 1e-13 * np.eye(3), values[hull.simplices])
        self._slopes = np.ascontiguousarray((gradients * self._scale[:, None]).T)
        """(values, forces, wedges)."""

    def read(self, *forces: Floats) -> Floats:
        """One array for each value."""
        flat = np.array(forces).reshape(3, -1)
        rays = (flat.T * self._scale).astype(np.float32)
        blocks = [(rays[row : row + _BLOCK] @ self._facets).argmax(axis=1) for row in range(0, len(rays), _BLOCK)]
        return (self._slopes.take(np.concatenate(blocks), axis=-1) * flat).sum(axis=1).reshape(-1, *forces[0].shape)


@lru_cache(maxsize=4096)
def strength(section: Section, limit: Limit) -> Domain:
    """From (N, Sz): the utilisation, then ε0 and κz at the limit, each times the utilisation."""
    planes = section.at_limit(_uniaxial_planes(section.shape), limit)
    return Domain(section.resultants(planes).T[::2], np.array([np.ones(len(planes)), planes[:, 0], planes[:, 2]]))


@lru_cache(maxsize=4096)
def stresses(section: Section) -> Domain:
    """From (N, Sz): the cracked plane of concrete stress, as its value at the origin and its slope along z."""
    planes = _uniaxial_planes(section.shape)
    return Domain(section.cracked_resultants(planes).T[::2], planes.T[::2])


@lru_cache(maxsize=512)
def biaxial_strength(section: Section, limit: Limit) -> BiaxialDomain:
    """From (N, Sy, Sz): the utilisation."""
    planes = section.at_limit(_biaxial_planes(section.shape), limit)
    return BiaxialDomain(section.resultants(planes), np.ones((len(planes), 1)))


@lru_cache(maxsize=512)
def biaxial_stresses(section: Section) -> BiaxialDomain:
    """From (N, Sy, Sz): the cracked plane of concrete stress."""
    planes = _biaxial_planes(section.shape)
    return BiaxialDomain(section.cracked_resultants(planes), planes)


def moment_resistance(section: Section, axial: Floats, sign: float = 1.0) -> Floats:
    """The size of the ultimate Sz of one sign at each axial force; zero beyond the axial range."""
    axials, moments = _moment_curve(section, sign)
    return np.maximum(np.interp(axial, axials, moments, left=0, right=0), 0)


@lru_cache(maxsize=4096)
def _moment_curve(section: Section, sign: float) -> tuple[Floats, Floats]:
    forces = section.resultants(
        section.at_limit(_planes(section.shape, np.array([sign * np.pi / 2]), _FINE), "ultimate")
    )
    order = np.argsort(forces[:, 0])
    return forces[order, 0], sign * forces[order, 2]


@lru_cache(maxsize=1024)
def _uniaxial_planes(shape: Outline) -> Floats:
    return _planes(shape, np.array([np.pi / 2, -np.pi / 2]), _FINE)


@lru_cache(maxsize=256)
def _biaxial_planes(shape: Outline) -> Floats:
    width, depth = np.ptp(shape.corners, axis=0)
    return _planes(shape, np.arctan2(np.sin(_DIRECTIONS) / depth, np.cos(_DIRECTIONS) / width), _COARSE)


def _planes(shape: Outline, directions: Floats, phases: Floats) -> Floats:
    direction, phase = (grid.ravel() for grid in np.meshgrid(directions, phases))
    return shape.planes(np.r_[direction, 0, 0], np.r_[phase, UNIFORM_TENSION, UNIFORM_COMPRESSION])


def boundary(section: Section, limit: Limit) -> Floats:
    """(points, 2): N and Sz, in order around the domain."""
    forces = section.resultants(section.at_limit(_uniaxial_planes(section.shape), limit))[:, ::2]
    scaled = forces / np.abs(forces).max(axis=0)
    return forces[np.unique(np.arctan2(scaled[:, 1], scaled[:, 0]).round(2), return_index=True)[1]]
