"""The building as the weather sees it: the height of its top over a grid in plan, and the upright faces of that."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.actions.plan import corners
from analysis.actions.rays import cell_centres, grid, pierce, triangles_of
from analysis.model.arrays import Floats, Ints
from analysis.model.building import Building
from analysis.model.structure import Bar, Part, Structure, Use

_CELL, _MOST_CELLS = 0.25, 100_000
_STEEPEST_ROOF = 2.75
"""The tangent of 70°: anything steeper is a wall."""
_KERB = 0.4
_CLADDING = ("wall", "roof", "floor")


@dataclass(frozen=True, eq=False)
class Faces:
    """Upright strips, one cell wide."""

    feet: Floats
    heights: Floats
    widths: Floats
    normals: Floats
    """Outwards."""


@dataclass(frozen=True, eq=False)
class Massing:
    axes: Floats
    ground: float
    centres: list[Floats]
    """Of the cells, along each of the building's axes."""
    cell: Floats
    surfaces: Floats
    """The top of plates and cladding."""
    skeleton: Floats
    """The top of bars."""

    @cached_property
    def clad(self) -> Floats:
        """With a bare frame closed by walls and a roof. A hollow in a roofed building is a courtyard, and stays."""
        top = np.maximum(self.surfaces, self.skeleton)
        rims = [np.maximum.accumulate(top, axis) for axis in (0, 1)]
        rims += [np.flip(np.maximum.accumulate(np.flip(top, axis), axis), axis) for axis in (0, 1)]
        filled = np.minimum.reduce(rims)
        is_roofed = (self.surfaces > self.ground).sum() > (filled > self.ground).sum() / 2
        return np.where(is_roofed & (top <= self.ground), top, filled)

    @property
    def height(self) -> float:
        return float(self.clad.max() - self.ground)

    @property
    def bounds(self) -> Floats:
        """(2, 2): the low and the high corner of what stands above the ground, in the building's axes."""
        spans = [self.centres[axis][(self.clad > self.ground).any(axis=1 - axis)][[0, -1]] for axis in (0, 1)]
        return np.transpose(spans) + np.outer([-0.5, 0.5], self.cell)

    def cells_at(self, points: Floats) -> tuple[Ints, ...]:
        low = np.array([line[0] for line in self.centres]) - self.cell / 2
        cells = ((points @ self.axes[:2].T - low) // self.cell).clip(0, np.subtract(self.surfaces.shape, 1))
        return tuple(cells.astype(int).T)

    def faces(self, top: Floats) -> Faces:
        found = []
        for axis in (0, 1):
            padded = np.pad(top, [(1, 1) if one == axis else (0, 0) for one in (0, 1)], constant_values=self.ground)
            steps = np.diff(padded, axis=axis)
            at = np.argwhere(np.abs(steps) > _STEEPEST_ROOF * self.cell[axis])
            rises = steps[*at.T]
            plan = [line[0] for line in self.centres] + (at - np.eye(2)[axis] / 2) * self.cell
            feet = np.column_stack([plan, padded[*at.T] + np.minimum(rises, 0)]) @ self.axes
            widths = np.full(len(at), self.cell[1 - axis])
            found.append((feet, np.abs(rises), widths, np.outer(-np.sign(rises), self.axes[axis])))
        return Faces(*(np.concatenate(column) for column in zip(*found, strict=True)))


def find_massing(building: Building, structure: Structure, axes: Floats) -> Massing:
    ground = structure.ground_level
    parts = [part for part in structure.parts if part.use not in (Use.FOUNDATION, Use.GROUND_SLAB, Use.PILE)]
    guids = {part.guid for part in parts if not isinstance(part, Bar)}
    guids |= {load.guid for load in structure.dead_loads if load.use in _CLADDING}
    triangles = triangles_of(one.solid for one in building.elements if one.guid in guids and one.solid) @ axes.T
    everything = np.vstack([triangles.reshape(-1, 3), *(corners(part) @ axes.T for part in parts or structure.parts)])
    low, high = everything[:, :2].min(axis=0), everything[:, :2].max(axis=0)
    high = np.maximum(high, low + _CELL)
    centres = cell_centres(low, high, max(_CELL, np.sqrt(np.prod(high - low) / _MOST_CELLS)))
    shape = np.array([len(line) for line in centres])
    cell = (high - low) / shape
    tops = np.full((2, *shape), ground)
    hits = pierce(triangles, grid(*centres))
    np.maximum.at(tops[0].reshape(-1), hits.ray, hits.depth)
    massing = Massing(axes, ground, centres, cell, *tops)
    # Rays miss what is thinner than a cell.
    for part in parts:
        points = _along_edges(part, cell.min() / 2)
        np.maximum.at(tops[int(isinstance(part, Bar))], massing.cells_at(points), points[:, 2])
    tops[tops <= ground + _KERB] = ground
    return massing


def _along_edges(part: Part, step: float) -> Floats:
    points = corners(part)
    runs = np.concatenate([[0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])
    stations = np.union1d(runs, np.arange(0, runs[-1], step))
    return np.column_stack([np.interp(stations, runs, coordinate) for coordinate in points.T])
