"""A triangulated surface, put the right way out, and what can be measured on it even when it is not closed."""

from dataclasses import dataclass
from functools import cached_property

import manifold3d
import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Solid
from analysis.model.structure import Frame
from mesher.graphs import components
from mesher.likeness import share
from mesher.planar import GRID, polygons

# Steps of the R2 sequence, which spreads any number of points evenly over a square.
_R2 = np.array([0.7548776662466927, 0.5698402909980532])


@dataclass(frozen=True, eq=False)
class Surface:
    vertices: Floats
    triangles: Ints

    @classmethod
    def of(cls, solid: Solid) -> "Surface":
        triangles = solid.triangles[(solid.triangles != np.roll(solid.triangles, 1, axis=1)).all(axis=1)]
        return cls(solid.vertices, _outwards(solid.vertices, triangles))

    def moved_to(self, vertices: Floats) -> "Surface":
        copy = Surface(vertices, self.triangles)
        share(self, copy, "vector_areas", "areas", "normals", "_used")
        if self.areas.sum() > 0:
            share(self, copy, "radius", "is_closed", *["volume"] * self.is_closed)
        return copy

    @cached_property
    def corners(self) -> Floats:
        return self.vertices[self.triangles]

    @cached_property
    def points(self) -> Floats:
        return self.vertices[self._used]

    @cached_property
    def _used(self) -> Ints:
        return np.flatnonzero(np.bincount(self.triangles.ravel()))

    @cached_property
    def vector_areas(self) -> Floats:
        return np.cross(self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0]) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.linalg.norm(self.vector_areas, axis=1)

    @cached_property
    def normals(self) -> Floats:
        return self.vector_areas / np.maximum(self.areas, 1e-30)[:, None]

    @cached_property
    def centres(self) -> Floats:
        return self.corners.mean(axis=1)

    @cached_property
    def centre(self) -> Floats:
        return self.areas @ self.centres / self.areas.sum()

    @cached_property
    def radius(self) -> float:
        return float(np.linalg.norm(self.points - self.centre, axis=1).max())

    @cached_property
    def is_closed(self) -> bool:
        """Whether it encloses a volume, though its edges need not match: each direction must measure the same one."""
        volumes = (self.centres - self.centre).T @ self.vector_areas
        spread = np.abs(volumes - np.trace(volumes) / 3 * np.eye(3)).max()
        return bool(spread < 0.01 * np.trace(volumes) and np.trace(volumes) > 1e-9)

    @cached_property
    def volume(self) -> float:
        """With overlapping shells counted once."""
        if len(self.shells) > 1:
            bodies = [shell.manifold() for shell in self.shells]
            if not any(body.is_empty() for body in bodies):
                return float(manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Add).volume())
        return abs(float(np.sum((self.centres - self.centre) * self.vector_areas))) / 3

    @cached_property
    def shells(self) -> list["Surface"]:
        labels = self.patches(np.ones(len(self.triangles), dtype=bool))
        if len(labels) == 1:
            return [self]
        return [Surface(self.vertices, self.triangles[chosen]) for chosen in labels]

    def patches(self, chosen: Bools) -> list[Ints]:
        """The chosen triangles, in groups that hang together."""
        triangles = self.triangles[chosen]
        links = np.concatenate([triangles[:, :2], triangles[:, 1:]])
        labels = components(len(self.vertices), links)[triangles[:, 0]]
        return [np.flatnonzero(chosen)[labels == label] for label in np.unique(labels)]

    def manifold(self) -> manifold3d.Manifold:
        """Empty unless every edge has exactly two faces."""
        used, triangles = np.unique(self.triangles, return_inverse=True)
        mesh = manifold3d.Mesh64(self.vertices[used], triangles.reshape(-1, 3).astype(np.uint64))
        try:
            return manifold3d.Manifold(mesh)
        except manifold3d.ManifoldError:
            return manifold3d.Manifold()

    def extent(self, direction: Floats) -> tuple[float, float]:
        along = self.points @ direction
        return float(along.min()), float(along.max())

    def projection(self, frame: Frame, chosen: Bools | Ints | None = None) -> BaseGeometry:
        if chosen is None:
            chosen = np.abs(self.normals @ frame.axes[2]) > 0.01
        faces = shapely.polygons(frame.to_local(self.corners[chosen])[..., :2])
        faces = faces[shapely.area(faces) > GRID**2]
        return shapely.union_all(polygons(shapely.union_all(faces, grid_size=GRID)))

    def slice(self, frame: Frame) -> BaseGeometry:
        """The material in the frame's x-y plane."""
        # Just off the plane, which may hold a face between two layers.
        lift = np.array([0.0, 0.0, 3.7e-5])
        local = frame.to_local(self.corners) - lift
        following = np.roll(local, -1, axis=1)
        crossing = (local[..., 2] > 0) != (following[..., 2] > 0)
        if not crossing.any():
            return shapely.Polygon()
        start, end = local[crossing], following[crossing]
        cuts = start[:, :2] + (end - start)[:, :2] * (start[:, 2:] / (start[:, 2:] - end[:, 2:]))
        lines = shapely.union_all(shapely.linestrings(cuts.reshape(-1, 2, 2)), grid_size=GRID)
        cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
        if len(cells) > 1:
            probes = shapely.get_coordinates(shapely.point_on_surface(cells))
            cells = cells[self.contains(frame.to_world(probes) + lift @ frame.axes)]
        return shapely.union_all(cells).simplify(20 * GRID)

    def contains(self, points: Floats) -> Bools:
        """By the generalised winding number, which tolerates holes in the surface."""
        inside = []
        for chunk in np.array_split(points, 1 + len(points) * len(self.triangles) // 200_000):
            rays = self.corners - chunk[:, None, None]
            rays /= np.maximum(np.linalg.norm(rays, axis=-1, keepdims=True), 1e-30)
            a, b, c = rays[:, :, 0], rays[:, :, 1], rays[:, :, 2]
            angles = np.arctan2(np.sum(a * np.cross(b, c), axis=-1), 1 + np.sum(a * b + b * c + c * a, axis=-1))
            inside.append(np.abs(angles.sum(axis=1)) > np.pi)
        return np.concatenate(inside)

    def samples(self, area_each: float) -> tuple[Floats, Floats]:
        """Points spread evenly over the surface, and the share of it that each stands for."""
        counts = np.ceil(self.areas / area_each).astype(np.int64)
        face = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(face)) - np.repeat(np.cumsum(counts) - counts, counts)
        square = (1 / 3 + rank[:, None] * _R2) % 1
        square = np.where(square.sum(axis=1, keepdims=True) > 1, 1 - square, square)
        corners = self.corners[face]
        points = corners[:, 0] + np.einsum("ni,nij->nj", square, corners[:, 1:] - corners[:, :1])
        return points, self.areas[face] / counts[face] / self.areas.sum()


def _outwards(vertices: Floats, triangles: Ints) -> Ints:
    """Make neighbours agree in their sense, and each shell face outwards."""
    count = len(triangles)
    start, end = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    keys = np.minimum(start, end) * len(vertices) + np.maximum(start, end)
    order = np.argsort(keys, kind="stable")
    _, first, uses = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[first[uses == 2]], order[first[uses == 2] + 1]
    disagree = start[one] == start[other]
    if disagree.any():
        # Each triangle appears as it is and turned over; neighbours link the versions that agree.
        rows = np.concatenate([one // 3, one // 3 + count])
        columns = np.concatenate([other // 3 + count * disagree, other // 3 + count * ~disagree])
        links = sparse.coo_matrix((np.ones(len(rows)), (rows, columns)), shape=(2 * count, 2 * count))
        labels = connected_components(links, directed=False)[1]
        triangles = np.where((labels[:count] > labels[count:])[:, None], triangles[:, ::-1], triangles)
    shell = components(len(vertices), np.column_stack([start, end]))[triangles[:, 0]]
    corners = vertices[triangles] - vertices.mean(axis=0)
    volumes = np.bincount(shell, np.sum(corners[:, 0] * np.cross(corners[:, 1], corners[:, 2]), axis=1))
    return np.where((volumes[shell] < -1e-9)[:, None], triangles[:, ::-1], triangles)
