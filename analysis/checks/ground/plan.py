"""The foundations in plan: their footprints, and which of them act together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Polygon

from analysis.checks.frames.outlines import moments
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.structure import Bar, Part, Plate, Structure, Use

_STRIP = 5.0
"""A footing that is this many times as long as wide bends, and is checked stretch by stretch."""
_SHORTEST_STRETCH = 2.0
_TIE_HEIGHT = 1.0


@dataclass(frozen=True, eq=False)
class Rectangle:
    """With the area, the centroid and the proportions of a footprint."""

    centre: Floats
    axes: Floats
    """Rows run along B and along L."""
    sides: Floats

    @classmethod
    def like(cls, footprint: shapely.Geometry) -> "Rectangle":
        own = moments(footprint)
        spreads, axes = np.linalg.eigh([[own.Iz, own.Iyz], [own.Iyz, own.Iy]])
        if spreads[1] < 1.02 * spreads[0]:
            step = np.diff(shapely.get_coordinates(shapely.oriented_envelope(footprint))[:2], axis=0)[0]
            axes = np.array([step, [-step[1], step[0]]]).T / np.linalg.norm(step)
        stretch = (spreads[1] / spreads[0]) ** 0.25
        return cls(np.array(own.centroid), axes.T, np.sqrt(own.area) * np.array([1 / stretch, stretch]))


@dataclass(frozen=True, eq=False)
class Tile:
    """A pad, a raft or a stretch of a strip: what bears as one rigid footing."""

    part: int
    shape: Rectangle
    level: float
    thickness: float
    width: float
    """Of the whole footing, as is its length."""
    length: float
    nodes: Ints
    shares: Floats
    """Of each node's reaction."""

    @property
    def area(self) -> float:
        return float(self.shape.sides.prod())

    @property
    def is_strip(self) -> bool:
        return self.length > _STRIP * self.width

    @property
    def point(self) -> Floats:
        return np.append(self.shape.centre, self.level)


def footprint(part: Part) -> Polygon:
    if isinstance(part, Plate):
        return shapely.transform(part.outline, lambda points: part.frame.to_world(points)[:, :2])
    y0, _, y1, _ = part.section.bounds
    return Polygon(part.frame.to_world(np.array([[0, y0], [part.length, y0], [part.length, y1], [0, y1]]))[:, :2])


def levels(part: Part) -> tuple[float, float]:
    """Of the underside and the top of a lying part, at its middle."""
    if isinstance(part, Plate):
        middle = float(part.frame.to_world(shapely.get_coordinates(part.outline.centroid))[0, 2])
        return middle - part.thickness / 2, middle + part.thickness / 2
    middle = float(part.ends[:, 2].mean())
    return middle + part.section.bounds[1], middle + part.section.bounds[3]


def soles(structure: Structure, parts: Sequence[int]) -> dict[int, tuple[int, ...]]:
    """For each lying part, all that share its underside: a stepped pad is several parts."""
    by_element = defaultdict(list)
    for part in parts:
        by_element[structure.parts[part].guid].append(part)
    found: dict[int, tuple[int, ...]] = {}
    for own in by_element.values():
        bottoms = np.array([levels(structure.parts[part])[0] for part in own])
        outlines = np.array([footprint(structure.parts[part]) for part in own], dtype=object)
        joined = (np.abs(bottoms - bottoms[:, None]) < 0.05) & shapely.dwithin(outlines, outlines[:, None], 0.02)
        labels = connected_components(joined, directed=False)[1]
        found |= {part: tuple(np.array(own)[labels == label].tolist()) for part, label in zip(own, labels, strict=True)}
    return found


def width_and_length(outline: shapely.Geometry) -> tuple[float, float]:
    """A ring or a grid of strips has the width of its strips."""
    if outline.area > 0.6 * outline.convex_hull.area:
        width = float(Rectangle.like(outline).sides[0])
    else:
        half = outline.length / 2
        width = float(half - np.sqrt(max(half**2 - 4 * outline.area, 0))) / 2
    return width, outline.area / width


@dataclass(frozen=True, eq=False)
class Plan:
    structure: Structure
    mesh: Mesh

    @cached_property
    def footings(self) -> list[int]:
        """The foundations that bear on the soil."""
        parts = self.structure.parts
        lying = (support.part for support in self.structure.supports if support.line is None)
        return sorted(
            {part for part in lying if parts[part].use is Use.FOUNDATION and footprint(parts[part]).area > 1e-3}
        )

    @cached_property
    def piles(self) -> list[int]:
        return [
            index for index, part in enumerate(self.structure.parts) if part.use is Use.PILE and isinstance(part, Bar)
        ]

    @cached_property
    def blocks(self) -> Ints:
        """For each part, the separate structure that it belongs to."""
        return self._components(np.ones(len(self.structure.parts), dtype=bool))

    @cached_property
    def groups(self) -> Ints:
        """For each part, the set that is tied together at the foundations: by themselves, by low beams or by walls."""
        reach = self.structure.ground_level + _TIE_HEIGHT
        ties = [
            part.use in (Use.FOUNDATION, Use.PILE, Use.GROUND_SLAB)
            or (part.use in (Use.BEAM, Use.FLOOR) and levels(part)[0] < reach)
            for part in self.structure.parts
        ]
        is_upright = np.array([part.use in (Use.WALL, Use.COLUMN) for part in self.structure.parts])
        return self._components(np.array(ties) | is_upright, reach)

    @cached_property
    def node_parts(self) -> Ints:
        parts = np.zeros(len(self.mesh.nodes), dtype=np.int64)
        for cells in (self.mesh.shells, self.mesh.beams):
            parts[cells.nodes] = cells.part[:, None]
        return parts

    @cached_property
    def tiles(self) -> list[Tile]:
        return [
            tile
            for parts in dict.fromkeys(soles(self.structure, self.footings).values())
            for tile in self._tiles(parts)
        ]

    def hull(self, block: int) -> Polygon:
        own = [footprint(self.structure.parts[part]) for part in self.footings if self.blocks[part] == block]
        return shapely.orient_polygons(shapely.convex_hull(shapely.multipolygons(own)))

    def rests_on_footings(self, block: int) -> bool:
        """With nothing that could hold it down: no pile, no anchor and no fixed foot."""
        own = self.blocks[self.node_parts] == block
        is_footing = np.isin(self.node_parts, self.footings)
        is_anchored = self.mesh.springs is not None and self.mesh.springs[own].any()
        return bool((own & is_footing).any() and not self.mesh.fixed[own & ~is_footing].any() and not is_anchored)

    def _components(self, included: Bools, below: float = np.inf) -> Ints:
        pairs = [joint.parts for joint in self.structure.joints if joint.line[:, 2].min() < below]
        first, second = np.array([pair for pair in pairs if included[[*pair]].all()], dtype=int).reshape(-1, 2).T
        links = coo_array((np.ones(len(first)), (first, second)), shape=(len(included),) * 2)
        return connected_components(links, directed=False)[1]

    def _tiles(self, parts: tuple[int, ...]) -> list[Tile]:
        nodes, cells = (np.concatenate(column) for column in zip(*map(self._cells, parts), strict=True))
        whole = shapely.union_all(cells, grid_size=1e-4)
        (width, length), (bottom, top) = (
            width_and_length(whole),
            np.min([levels(self.structure.parts[part]) for part in parts], axis=0).tolist(),
        )
        stretch = np.zeros(len(cells), dtype=np.int64)
        if length > _STRIP * width:
            axes = Rectangle.like(whole).axes
            along, extent = (
                shapely.get_coordinates(shapely.centroid(cells)) @ axes.T,
                shapely.get_coordinates(whole) @ axes.T,
            )
            counts = np.maximum(np.floor(np.ptp(extent, axis=0) / max(2 * width, _SHORTEST_STRETCH)), 1)
            places = np.floor((along - extent.min(axis=0)) / np.ptp(extent, axis=0) * counts)
            stretch = np.unique(places, axis=0, return_inverse=True)[1].ravel()
        areas = np.broadcast_to(shapely.area(cells)[:, None], nodes.shape)
        own, local = np.unique(nodes, return_inverse=True)
        tiles = []
        for chosen in (stretch == number for number in range(stretch.max() + 1)):
            shares = np.bincount(local[chosen].ravel(), areas[chosen].ravel(), len(own)) / np.bincount(
                local.ravel(), areas.ravel()
            )
            shape = Rectangle.like(whole if chosen.all() else shapely.union_all(cells[chosen], grid_size=1e-4))
            tiles.append(
                Tile(parts[0], shape, bottom, top - bottom, width, length, own[shares > 0], shares[shares > 0])
            )
        return tiles

    def _cells(self, index: int) -> tuple[Ints, np.ndarray]:
        """The nodes and the plan outline of each shell or beam of a part that lies on the soil."""
        part, mesh = self.structure.parts[index], self.mesh
        if isinstance(part, Plate):
            own = mesh.shells.part == index
            if mesh.shells.bedding is not None and mesh.shells.bedding[own].any():
                own &= mesh.shells.bedding.any(axis=1)
            return mesh.shells.nodes[own], shapely.make_valid(shapely.polygons(mesh.nodes[mesh.shells.nodes[own], :2]))
        own = (mesh.beams.part == index) & (True if mesh.beams.in_joint is None else ~mesh.beams.in_joint)
        nodes, (y0, _, y1, _) = mesh.beams.nodes[own], part.section.bounds
        corners = mesh.nodes[nodes[:, [0, 1, 1, 0]]] + np.outer([y0, y0, y1, y1], part.frame.axes[1])
        return nodes[:, [0, 1, 1, 0]], shapely.polygons(corners[..., :2])


def resultant(forces: Floats, points: Floats, about: Floats) -> Floats:
    """From (rows, points, 6) to (rows, 6)."""
    total = forces.sum(axis=1)
    total[:, 3:] += np.cross(points - about, forces[..., :3]).sum(axis=1)
    return total
