"""What lies open to the sky."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.actions.carriers import Carriers
from analysis.actions.massing import Massing
from analysis.actions.rays import area_vectors, cell_centres, grid, pierce, triangles_of
from analysis.model.arrays import Floats
from analysis.model.building import Building
from analysis.model.structure import Use

FLAT = 5.0
"""The slope in degrees up to which a roof is flat (C3.3.8.1.2)."""
_COVERING_DEPTH = 0.8
"""A covering this close above a structural plate lies on it."""
_HEADROOM, _LONGEST_SHEET, _SMALLEST_ROOF = 1.0, 12.0, 5.0
_GROUND = (Use.GROUND_SLAB, Use.FOUNDATION)


@dataclass(frozen=True, eq=False)
class Sky:
    areas: Floats
    """For each carrier, the plan area of sky whose snow it takes."""
    normals: Floats
    """Of the surface that this snow lies on, upwards."""
    bare: Floats
    """The part of `areas` that lies on bars, where the model has no covering."""

    @property
    def slopes(self) -> Floats:
        """In degrees."""
        return np.degrees(np.arccos(self.normals[:, 2].clip(0, 1)))


def find_sky(building: Building, carriers: Carriers, massing: Massing, is_closed: bool) -> Sky:
    mesh, loads = carriers.mesh, carriers.structure.dead_loads
    is_deck = carriers.is_shell & ~carriers.used_as(Use.WALL, *_GROUND) & (np.abs(carriers.normals[:, 2]) > 0.2)
    decks = np.flatnonzero(is_deck)
    quads = mesh.nodes[mesh.shells.nodes[decks]]
    solids = {element.guid: element.solid for element in building.elements if element.solid}
    coverings = [index for index, load in enumerate(loads) if load.use in ("roof", "floor") and load.guid in solids]
    pieces = [quads[:, [0, 1, 2]], quads[:, [0, 2, 3]], *(triangles_of([solids[loads[i].guid]]) for i in coverings)]
    triangles = np.concatenate(pieces)
    source = np.repeat([-1, -1, *coverings], [len(piece) for piece in pieces])

    hits = pierce(triangles, carriers.points[decks, :2])
    clearance = np.where(source[hits.triangle] < 0, 0.05, _COVERING_DEPTH)
    is_deck[decks[hits.ray[hits.depth > carriers.points[decks[hits.ray], 2] + clearance]]] = False
    bare = _on_bare_bars(carriers, massing) * is_closed
    sky = Sky(carriers.plan_areas * is_deck + bare, _upwards(carriers.normals), bare)
    if coverings:
        _add_coverings(sky, carriers, triangles, source)
    return sky


def _on_bare_bars(carriers: Carriers, massing: Massing) -> Floats:
    """A frame with no roof in the model still has one: each piece of it rests on the nearest beam at the top."""
    cells, heights = massing.cells_at(carriers.points), carriers.points[:, 2]
    is_top = (heights > massing.skeleton[cells] - 0.3) & (heights > massing.surfaces[cells] + _HEADROOM)
    beams = np.flatnonzero(carriers.used_as(Use.BEAM) & (carriers.size > 0) & ~carriers.is_shell & is_top)
    open_cells = grid(*massing.centres)[(massing.clad > massing.surfaces + _HEADROOM).ravel()]
    areas = np.zeros(len(carriers))
    if len(beams) and len(open_cells):
        distances, nearest = KDTree(carriers.points[beams] @ massing.axes[:2].T).query(open_cells)
        np.add.at(areas, beams[nearest[distances < _LONGEST_SHEET / 2]], massing.cell.prod())
    return areas * (areas.sum() > _SMALLEST_ROOF)


def _add_coverings(sky: Sky, carriers: Carriers, triangles: Floats, source: np.ndarray) -> None:
    """A covering that no plate backs passes its share of the sky to the points that it lands on."""
    vertices = triangles[source >= 0].reshape(-1, 3)[:, :2]
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    rays = grid(*cell_centres(low, high, max(0.1, np.sqrt(np.prod(high - low) / 40_000))))
    hits = pierce(triangles, rays)
    top = hits.nearest(-hits.depth)
    deck_level = np.full(len(rays), -np.inf)
    on_deck = source[hits.triangle] < 0
    np.maximum.at(deck_level, hits.ray[on_deck], hits.depth[on_deck])
    owner = np.where(top.depth > deck_level[top.ray] + _COVERING_DEPTH, source[top.triangle], -1)
    for index in np.unique(owner[owner >= 0]):
        seen, landings = owner == index, carriers.dead_load == index
        fraction = seen.sum() / len(np.unique(hits.ray[source[hits.triangle] == index]))
        sky.areas[landings] = carriers.plan_areas[landings] * fraction
        nearest = KDTree(rays[top.ray[seen]]).query(carriers.points[landings, :2])[1]
        sky.normals[landings] = _upwards(area_vectors(triangles[top.triangle[seen][nearest]]))


def _upwards(vectors: Floats) -> Floats:
    return vectors / np.copysign(np.linalg.norm(vectors, axis=1), vectors[:, 2])[:, None]
