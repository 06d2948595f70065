"""Parallel rays through triangles."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.model.arrays import Floats, Ints
from analysis.model.building import Solid

_CHUNK = 20_000


@dataclass(frozen=True, eq=False)
class Hits:
    ray: Ints
    triangle: Ints
    depth: Floats

    def nearest(self, distances: Floats) -> "Hits":
        """For each ray, its hit at the least of these distances."""
        order = np.lexsort((distances, self.ray))
        first = order[np.unique(self.ray[order], return_index=True)[1]]
        return Hits(self.ray[first], self.triangle[first], self.depth[first])


def triangles_of(solids: Iterable[Solid]) -> Floats:
    return np.concatenate([np.zeros((0, 3, 3)), *(solid.vertices[solid.triangles] for solid in solids)])


def area_vectors(triangles: Floats) -> Floats:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def pierce(triangles: Floats, rays: Floats) -> Hits:
    """Where rays along the third coordinate, through points (rays, 2), meet triangles (triangles, 3, 3)."""
    tree = shapely.STRtree(shapely.points(rays))
    areas = area_vectors(triangles)[:, 2]
    facing = np.flatnonzero(np.abs(areas) > 1e-9)
    found = [(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))]
    for start in range(0, len(facing), _CHUNK):
        chunk = facing[start : start + _CHUNK]
        flat = triangles[chunk, :, :2]
        index, ray = tree.query(shapely.box(*flat.min(axis=1).T, *flat.max(axis=1).T))
        arms = flat[index] - rays[ray, None]
        after, last = arms[:, [1, 2, 0]], arms[:, [2, 0, 1]]
        shares = (after[..., 0] * last[..., 1] - after[..., 1] * last[..., 0]) / (2 * areas[chunk[index], None])
        inside = (shares > -1e-9).all(axis=1)
        triangle = chunk[index[inside]]
        found.append((ray[inside], triangle, (shares[inside] * triangles[triangle, :, 2]).sum(axis=1)))
    return Hits(*(np.concatenate(column) for column in zip(*found, strict=True)))


def cell_centres(low: Floats, high: Floats, size: float) -> list[Floats]:
    """Along each axis, the centres of equal cells of at most this size that fill the range exactly."""
    counts = np.maximum(np.ceil((high - low) / size - 1e-6), 1).astype(int)
    return [a + (np.arange(count) + 0.5) * (b - a) / count for a, b, count in zip(low, high, counts, strict=True)]


def grid(first: Floats, second: Floats) -> Floats:
    return np.stack(np.meshgrid(first, second, indexing="ij"), axis=-1).reshape(-1, 2)
