"""Which faces of a structure the ground touches."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.actions.carriers import Carriers
from analysis.actions.floors import is_floor
from analysis.actions.plan import corners, footprint
from analysis.actions.rays import pierce
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.structure import Bar, Part, Plate, Use

_GAP = 0.35
"""Half the widest gap in a ring of walls, such as a column leaves."""
_BEYOND, _HEEL = 0.1, 2.5
_SEMI_BASEMENT = 1.5
"""How far above the ground the floor over a basement may be."""
_STEPS = np.column_stack([np.arange(0.1, 1, 0.2), np.arange(0.9, 0, -0.2)])
_SAMPLES = np.kron(_STEPS, _STEPS)[:, [0, 1, 3, 2]]
"""The weights of a shell's corners at a grid of points on it."""
_ON_GROUND = (Use.FOUNDATION, Use.GROUND_SLAB)


@dataclass(frozen=True, eq=False)
class Faces:
    carriers: Ints
    points: Floats
    normals: Floats
    """Away from the structure."""
    areas: Floats

    def where(self, chosen: Bools) -> "Faces":
        return Faces(*(getattr(self, item.name)[chosen] for item in fields(self)))

    def __add__(self, other: "Faces") -> "Faces":
        return Faces(*(np.concatenate([getattr(one, item.name) for one in (self, other)]) for item in fields(self)))

    def forces(self, pressures: Floats | float, count: int) -> Floats:
        """(carriers, 3)."""
        forces = np.zeros((count, 3))
        np.add.at(forces, self.carriers, -self.normals * (self.areas * pressures)[:, None])
        return forces


@dataclass(frozen=True, eq=False)
class Buried:
    carriers: Carriers
    behind: tuple[float, float] | None = None
    """A point in the ground that a free wall retains."""

    @property
    def level(self) -> float:
        return self.carriers.structure.ground_level

    @cached_property
    def thicknesses(self) -> Floats:
        return self.carriers.of_parts([_thickness(part) for part in self.carriers.structure.parts])

    @cached_property
    def is_deck(self) -> Bools:
        return self.carriers.used_as(Use.FLOOR, Use.ROOF) & self.carriers.is_shell

    @cached_property
    def wall_sides(self) -> tuple[Faces, Faces]:
        carriers = self.carriers
        walls = np.flatnonzero(carriers.used_as(Use.WALL) & carriers.is_shell)
        points, normals, half = carriers.points[walls], carriers.normals[walls], self.thicknesses[walls, None] / 2
        front, back = (Faces(walls, points + k * half * normals, k * normals, carriers.size[walls]) for k in (1, -1))
        return front, back

    @cached_property
    def retaining(self) -> Faces:
        """Faces of walls with earth on one side only, and the edges of the slabs that lie flush with them."""
        front, back = self.wall_sides
        in_front, at_back = (self.in_earth(side.points + _BEYOND * side.normals) for side in (front, back))
        walls = front.where(in_front & ~at_back) + back.where(at_back & ~in_front)
        if not len(walls.areas):
            return walls
        edges = self._slab_edges()
        distances, nearest = KDTree(walls.points).query(edges.points)
        wall, slab = walls.carriers[nearest], edges.carriers
        beyond = ((edges.points - self.carriers.points[wall]) * edges.normals).sum(axis=1)
        # A tall wall has a heel in proportion.
        is_near = distances < np.maximum(_HEEL, 1.5 * (self.level - edges.points[:, 2]))
        is_flush = is_near & ((edges.normals * walls.normals[nearest]).sum(axis=1) > 0.9) & (beyond > -0.05)
        # Where a wall runs past the slab, it has taken the pressure already.
        spans = np.array([np.sort(corners(part)[:, 2])[[0, -1]] for part in self.carriers.structure.parts])
        own = edges.points[:, 2:] + np.outer(self.thicknesses[slab], [-0.5, 0.5])
        hidden = np.ptp(own.clip(*spans[self.carriers.part[wall]].T[..., None]), axis=1) / self.thicknesses[slab]
        exposed = replace(edges, areas=edges.areas * (1 - hidden))
        return walls + exposed.where(is_flush & (edges.points[:, 2] < self.level) & (hidden < 0.99))

    @cached_property
    def tops(self) -> Faces:
        """Of what lies flat, as plan areas."""
        carriers = self.carriers
        widths = [np.ptp(p.section.bounds[::2]) if isinstance(p, Bar) else 0.0 for p in carriers.structure.parts]
        strips = carriers.of_parts(widths) * carriers.size * carriers.used_as(Use.FOUNDATION)
        areas = strips + carriers.plan_areas * (carriers.is_shell & ~carriers.used_as(Use.WALL, Use.STAIR))
        flat = np.flatnonzero(areas > 0)
        normals = carriers.normals[flat] / carriers.normals[flat, 2:]
        return Faces(
            flat, carriers.points[flat] + np.outer(self.thicknesses[flat] / 2, [0, 0, 1]), normals, areas[flat]
        )

    @cached_property
    def covered(self) -> Faces:
        """The tops that carry fill."""
        carriers = self.carriers
        tops = self.tops.where(self.tops.points[:, 2] < self.level - 0.02)
        tops = tops.where(~carriers.used_as(Use.GROUND_SLAB)[tops.carriers])
        is_indoors = self._floors[tops.carriers] & self.has_plate(tops.points, self.is_deck, 1)
        tops = tops.where(~is_indoors)
        # A wall may stand on only some of a shell.
        samples = np.repeat(tops.points[:, None] + np.array([0, 0, 0.01]), len(_SAMPLES), axis=1)
        shells = carriers.is_shell[tops.carriers]
        samples[shells, :, :2] = _SAMPLES @ carriers.mesh.nodes[carriers.mesh.shells.nodes[tops.carriers[shells]], :2]
        shares = self.in_earth(samples.reshape(-1, 3)).reshape(-1, len(_SAMPLES)).mean(axis=1)
        return replace(tops, areas=tops.areas * shares).where(shares > 0)

    @cached_property
    def undersides(self) -> Faces:
        tops, carriers = self.tops, self.carriers
        points = tops.points - np.outer(self.thicknesses[tops.carriers], [0, 0, 1])
        faces = Faces(tops.carriers, points, -tops.normals, tops.areas).where(points[:, 2] < self.level)
        is_lowest = ~self.has_plate(faces.points, carriers.is_shell & ~carriers.used_as(Use.WALL), -1)
        return faces.where(is_lowest | carriers.used_as(*_ON_GROUND)[faces.carriers])

    def in_earth(self, points: Floats) -> Bools:
        """Under the ground, and in no room: inside a ring of walls, or between a floor and the slab over it."""
        found = points[:, 2] < self.level
        points, carriers = points[found], self.carriers
        is_room = np.zeros(len(points), dtype=bool)
        heights, rank = np.unique(np.searchsorted(self._wall_levels, points[:, 2]), return_inverse=True)
        for index in range(len(heights)):
            here = rank == index
            walled = shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(self.walls_at(points[here][0, 2]))))
            outline = shapely.union_all(walled).buffer(-_GAP, join_style="mitre")
            is_room[here] = shapely.contains_xy(outline, *points[here, :2].T) | self._in_front(points[here])
        low_decks = self.is_deck & (carriers.points[:, 2] < self.level + _SEMI_BASEMENT)
        is_room |= self.has_plate(points, low_decks, 1) & self.has_plate(points, self._floors, -1)
        found[found] = ~is_room | self.has_plate(points, carriers.used_as(*_ON_GROUND) & self._floors, 1)
        return found

    def walls_at(self, level: float) -> shapely.Geometry:
        """In plan, grown to close their gaps."""
        shapes, spans = self._uprights
        return shapely.union_all(shapes[(spans[:, 0] <= level) & (level <= spans[:, 1])])

    def cells_at(self, level: float) -> list[shapely.Polygon]:
        """The spaces that walls enclose, out to a little within those walls."""
        rings = [ring for piece in shapely.get_parts(self.walls_at(level)) for ring in piece.interiors]
        return [shapely.Polygon(ring).buffer(_GAP + 0.02, join_style="mitre") for ring in rings]

    def has_plate(self, points: Floats, plates: Bools, side: int) -> Bools:
        """Whether one of these shells is over (1) or under (-1) each point."""
        mesh, found = self.carriers.mesh, np.zeros(len(points), dtype=bool)
        quads = mesh.nodes[mesh.shells.nodes[plates[self.carriers.shells]]]
        if len(points) and len(quads):
            hits = pierce(np.concatenate([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]]), points[:, :2])
            found[hits.ray[side * (hits.depth - points[hits.ray, 2]) > 0]] = True
        return found

    @cached_property
    def _floors(self) -> Bools:
        return self.carriers.of_parts([is_floor(part) for part in self.carriers.structure.parts]) > 0

    @cached_property
    def _walls(self) -> Sequence[Plate]:
        return [part for part in self.carriers.structure.parts if isinstance(part, Plate) and part.use is Use.WALL]

    @cached_property
    def _uprights(self) -> tuple[np.ndarray, Floats]:
        shapes = [footprint(w, np.eye(3)).buffer(w.thickness / 2 + _GAP, cap_style="square") for w in self._walls]
        spans = [np.sort(corners(wall)[:, 2])[[0, -1]] for wall in self._walls]
        return np.array(shapes, dtype=object), np.array(spans).reshape(-1, 2)

    @cached_property
    def _wall_levels(self) -> Floats:
        return np.unique(self._uprights[1])

    def _in_front(self, points: Floats) -> Bools:
        """On the far side of the nearest wall from the retained ground."""
        if self.behind is None or not self._walls:
            return np.zeros(len(points), dtype=bool)
        lines = [footprint(wall, np.eye(3)) for wall in self._walls]
        nearest = shapely.STRtree(lines).query_nearest(shapely.points(points[:, :2]), all_matches=False)[1]
        origins, normals = np.array([(wall.frame.origin[:2], wall.normal[:2]) for wall in self._walls])[
            nearest
        ].swapaxes(0, 1)
        return ((points[:, :2] - origins) * normals).sum(axis=1) * ((self.behind - origins) * normals).sum(axis=1) < 0

    def _slab_edges(self) -> Faces:
        carriers, mesh = self.carriers, self.carriers.mesh
        slabs = self.tops.carriers[carriers.is_shell[self.tops.carriers]]
        pairs = np.stack([mesh.shells.nodes[slabs], np.roll(mesh.shells.nodes[slabs], -1, axis=1)], axis=2).reshape(
            -1, 2
        )
        _, first, counts = np.unique(np.sort(pairs) @ [len(mesh.nodes), 1], return_index=True, return_counts=True)
        free = first[(counts == 1) & (pairs[first, 0] != pairs[first, 1])]
        owners, ends = slabs[free // 4], mesh.nodes[pairs[free]]
        outwards = np.cross(ends[:, 1] - ends[:, 0], carriers.normals[owners])
        lengths = np.linalg.norm(outwards, axis=1)
        return Faces(owners, ends.mean(axis=1), outwards / lengths[:, None], lengths * self.thicknesses[owners])


def _thickness(part: Part) -> float:
    return part.thickness if isinstance(part, Plate) else float(np.ptp(part.section.bounds[1::2]))
