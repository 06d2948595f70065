"""Interaction domains, tabulated once for a section and then read for any number of forces."""

from functools import lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from analysis.checks.concrete.section import UNIFORM_COMPRESSION, UNIFORM_TENSION, Limit, Outline, Section
from analysis.model.arrays import Floats

_BLOCK = 64
"""Rays at a time: their products with every facet stay in the processor's cache."""


def _phases(depths: Floats) -> Floats:
    return np.arctan(2 * depths - 1)


# Depths of the neutral axis, closest where lightly reinforced sections have theirs.
_FINE = _phases(np.r_[-8, -3, -1.5, -0.7, -0.3, -0.1, np.linspace(0, 1, 61) ** 1.6, 1.05, 1.12, 1.25, 1.5, 2, 4])
_COARSE = _phases(np.r_[-2, -0.4, 0, 0.07, 0.13, np.linspace(0.18, 0.74, 11), 0.82, 0.9, 1, 1.15, 1.5, 3])
_DIRECTIONS = np.linspace(0, 2 * np.pi, 24, endpoint=False)


class Domain:
    """Values known at forces all round the origin, and taken as linear in the wedges between them.

    With the value 1 on a failure surface, what is read is the utilisation under forces that grow together. The surface
    need not be convex.
    """

    def __init__(self, forces: Floats, values: Floats) -> None:
        self._scale = 1 / np.maximum(np.abs(forces).max(axis=0), 1e-12)
        scaled = forces * self._scale
        if forces.shape[1] == 2:
            self._angles, order = np.unique(np.arctan2(scaled[:, 1], scaled[:, 0]).round(9), return_index=True)
            wedges = np.column_stack([np.roll(order, 1), order])
            wedges = np.vstack([wedges, wedges[:1]])
        else:
            hull = ConvexHull(scaled / np.linalg.norm(scaled, axis=1, keepdims=True))
            wedges = hull.simplices
            self._facets = (hull.equations[:, :3] / np.maximum(-hull.equations[:, 3:], 1e-12)).T
        gradients = _solved(scaled[wedges] + 1e-13 * np.eye(forces.shape[1]), values[wedges])
        self._slopes = np.ascontiguousarray((gradients * self._scale[:, None]).T)
        """(values, forces, wedges)."""

    def read(self, *forces: Floats, count: int | None = None) -> list[Floats]:
        """One array for each of the first `count` values."""
        if len(forces) == 2:
            first, second = forces
            wedge = self._angles.searchsorted(np.arctan2(second * self._scale[1], first * self._scale[0]))
            return [first * one.take(wedge) + second * other.take(wedge) for one, other in self._slopes[:count]]
        rays = np.stack(forces, axis=-1).reshape(-1, 3) * self._scale
        blocks = [(rays[row : row + _BLOCK] @ self._facets).argmax(axis=1) for row in range(0, len(rays), _BLOCK)]
        wedge = np.concatenate(blocks).reshape(forces[0].shape)
        return [np.einsum("f...,f...->...", slopes[:, wedge], forces) for slopes in self._slopes[:count]]


def _solved(matrices: Floats, values: Floats) -> Floats:
    if matrices.shape[1] > 2:
        return np.asarray(np.linalg.solve(matrices, values), dtype=float)
    (a, b), (c, d) = matrices.transpose(1, 2, 0)[..., None]
    first, second = values.swapaxes(0, 1)
    return np.stack([d * first - b * second, a * second - c * first], axis=1) / (a * d - b * c)[:, None]


@lru_cache(maxsize=4096)
def strength(section: Section, limit: Limit) -> Domain:
    """From (N, Sz): the utilisation, then ε0 and κz at the limit, each times the utilisation."""
    planes = section.at_limit(_uniaxial_planes(section.shape), limit)
    return Domain(section.resultants(planes)[:, ::2], np.column_stack([np.ones(len(planes)), planes[:, ::2]]))


@lru_cache(maxsize=4096)
def stresses(section: Section) -> Domain:
    """From (N, Sz): the cracked plane of concrete stress, as its value at the origin and its slope along z."""
    planes = _uniaxial_planes(section.shape)
    return Domain(section.cracked_resultants(planes)[:, ::2], planes[:, ::2])


@lru_cache(maxsize=512)
def biaxial_strength(section: Section, limit: Limit) -> Domain:
    """From (N, Sy, Sz): the utilisation."""
    planes = section.at_limit(_biaxial_planes(section.shape), limit)
    return Domain(section.resultants(planes), np.ones((len(planes), 1)))


@lru_cache(maxsize=512)
def biaxial_stresses(section: Section) -> Domain:
    """From (N, Sy, Sz): the cracked plane of concrete stress."""
    planes = _biaxial_planes(section.shape)
    return Domain(section.cracked_resultants(planes), planes)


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
