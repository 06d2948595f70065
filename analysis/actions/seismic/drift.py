"""The drift of each storey (§7.3.6.1), where it is greatest: on a column, or in the plane of a wall."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from analysis.actions.choices import BuildingChoices
from analysis.actions.seismic.blocks import FLOOR_DEPTH, NEAR_DECK, Block
from analysis.actions.tables import NTC
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.combinations import Combinations
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from analysis.model.structure import Plate, Structure, Use
from analysis.model.verdicts import Check

_OUT_OF_PLUMB = 0.55
_OPERATIONAL = 2 / 3


@dataclass(frozen=True)
class Drift:
    displacement: float
    height: float
    combination: str
    location: tuple[float, float, float]

    @property
    def ratio(self) -> float:
        return self.displacement / self.height


def drift_limit(kind: str, chosen: BuildingChoices) -> float:
    """Of the height, at the limit state that the use class is checked for."""
    limit = NTC["drift"].get(kind) or NTC["drift"][chosen.infill or "brittle"]
    return limit * (_OPERATIONAL if chosen.use_class in ("III", "IV") else 1)


def drift_check(drift: Drift, limit: float, behaviour_factor: float) -> Check:
    return Check(
        "drift",
        Text("Interstorey drift", "Spostamento d'interpiano"),
        "NTC 2018 §7.3.6.1",
        drift.combination,
        drift.displacement / MM,
        limit * drift.height / MM,
        "mm",
        drift.location,
        {"q": (behaviour_factor, ""), "h": (drift.height, "m"), "limit": (limit, "")},
        "q·dr ≤ limit·h",
    )


@dataclass(frozen=True, eq=False)
class Gauges:
    """The nodes of walls and columns, and the level directions along which each is read."""

    mesh: Mesh
    nodes: Ints
    directions: Floats

    @classmethod
    def on(cls, structure: Structure, mesh: Mesh, axes: Floats) -> "Gauges":
        nodes, directions = [], []
        for elements, use in ((mesh.shells, Use.WALL), (mesh.beams, Use.COLUMN)):
            chosen = np.array([part.use is use for part in structure.parts])[elements.part]
            found, first = np.unique(elements.nodes[chosen], return_index=True)
            along = np.array([p.frame.axes[[0, 0]] if isinstance(p, Plate) else axes[:2] for p in structure.parts])
            nodes.append(found)
            directions.append(along[elements.part[chosen][first // elements.nodes.shape[1]]])
        return cls(mesh, np.concatenate(nodes), np.concatenate(directions))

    def drifts(self, block: Block, displacements: Floats, earthquake: Combinations, scale: float) -> list[Drift | None]:
        """For each storey, from the displacements of all the rows of the response."""
        own = np.flatnonzero(np.isin(self.nodes, block.nodes))
        points = self.mesh.nodes[self.nodes[own]]
        found: list[Drift | None] = []
        for low, high in zip(block.levels, block.levels[1:], strict=False):
            tops, feet = self._plumb_lines(points, self.mesh.nodes[block.nodes[block.on_deck]], low, high)
            if not len(tops):
                found.append(None)
                continue
            slip = displacements[:, self.nodes[own[tops]], :3] - displacements[:, self.nodes[own[feet]], :3]
            along = np.einsum("rnk,ndk->rnd", slip, self.directions[own[tops]])
            ratios = scale * np.abs(earthquake.combine(along / (points[tops] - points[feet])[:, 2:]))
            row, line, _ = np.unravel_index(ratios.argmax(), ratios.shape)
            x, y, z = map(float, points[tops[line]])
            found.append(Drift(float(ratios.max() * (high - low)), float(high - low), earthquake.names[row], (x, y, z)))
        return found

    def _plumb_lines(self, points: Floats, decks: Floats, low: float, high: float) -> tuple[Ints, Ints]:
        """Pairs of points, one over the other, at two floors."""
        tops = np.flatnonzero(np.abs(points[:, 2] - high) < FLOOR_DEPTH)
        if len(decks) and len(tops):
            tops = tops[KDTree(decks).query(points[tops])[0] < NEAR_DECK]
        if not len(tops):
            return tops, tops
        tree = KDTree(points)
        tops = np.unique(tree.query(points[tops] * [1, 1, 0] + [0, 0, high])[1])
        distances, feet = tree.query(points[tops] * [1, 1, 0] + [0, 0, low])
        is_plumb = np.hypot(*(points[tops] - points[feet])[:, :2].T) < _OUT_OF_PLUMB
        kept = is_plumb & (distances < (high - low) / 3) & (points[tops, 2] - points[feet, 2] > (high - low) / 2)
        return tops[kept], feet[kept]
