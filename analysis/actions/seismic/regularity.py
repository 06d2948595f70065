"""Regularity in plan and in height (§7.2.1). Condition f), on the overstrength of storeys, is not looked at."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.actions.plan import corners, footprint
from analysis.actions.seismic.blocks import DECK, UPRIGHT, Block, deck_level
from analysis.actions.seismic.storeys import Storeys
from analysis.model.analysis import Table
from analysis.model.arrays import Floats
from analysis.model.materials import Family
from analysis.model.notes import Text
from analysis.model.structure import Part, Plate

_SEAM = 0.5
"""Plates this far apart are one floor."""
_STANDS_WITHIN = 0.6

# Each condition: its letter, its measure and its limit. The code has no figure for symmetry and for a rigid floor:
# the first is that of EN 1998-1 §4.2.3.2, and the second follows its §4.3.1.
_IN_PLAN = {
    "eccentricity": ("a", Text("Eccentricity / torsional radius", "Eccentricità / raggio torsionale"), 0.3),
    "recess": ("a", Text("Largest recess / floor area", "Rientranza maggiore / area di piano"), 0.05),
    "aspect": ("b", Text("Length / width", "Lunghezza / larghezza"), 4.0),
    "distortion": ("c", Text("Floor distortion / displacement", "Distorsione di piano / spostamento"), 0.1),
}
_IN_HEIGHT = {
    "planted": ("d", Text("Walls and columns that start on a floor", "Pareti e pilastri in falso"), 0.0),
    "mass": ("e", Text("Change of mass between floors", "Variazione di massa tra piani"), 0.25),
    "softer": ("e", Text("Loss of stiffness upwards", "Riduzione di rigidezza verso l'alto"), 0.3),
    "stiffer": ("e", Text("Gain of stiffness upwards", "Aumento di rigidezza verso l'alto"), 0.1),
    "setback": ("g", Text("Setback / floor below", "Rientro / piano sottostante"), 0.1),
    "narrowing": ("g", Text("Setbacks / first floor", "Rientri / primo piano"), 0.3),
}


@dataclass(frozen=True)
class Regularity:
    measures: dict[str, float]

    @property
    def in_plan(self) -> bool:
        return all(self.measures[key] <= limit for key, (_, _, limit) in _IN_PLAN.items())

    @property
    def in_height(self) -> bool:
        return all(self.measures[key] <= limit for key, (_, _, limit) in _IN_HEIGHT.items())

    def table(self) -> Table:
        answers = {True: Text("yes", "sì"), False: Text("no", "no")}
        rows = tuple(
            (kind, f"{letter})", what, round(self.measures[key], 3), limit, answers[self.measures[key] <= limit])
            for kind, rules in ((Text("in plan", "in pianta"), _IN_PLAN), (Text("in height", "in altezza"), _IN_HEIGHT))
            for key, (letter, what, limit) in rules.items()
        )
        words = [("Regularity", "Regolarità"), ("§7.2.1",) * 2, ("Measure", "Misura"), ("Value", "Valore")]
        columns = tuple(Text(*pair) for pair in [*words, ("Limit", "Limite"), ("Met", "Rispettato")])
        return Table("regularity", Text("Regularity (§7.2.1)", "Regolarità (§7.2.1)"), columns, rows, "seismic")


def assess(storeys: Storeys, axes: Floats, wall_shares: Floats) -> Regularity:
    block = storeys.block
    outlines = [_outline(block, level, axes) for level in range(1, len(block.levels))]
    bounds = shapely.bounds(outlines).reshape(-1, 2, 2)
    sizes = np.ptp(bounds, axis=1).clip(0.1)
    counted = slice(None, -1 if block.floors >= 4 else None)
    setbacks = np.diff(bounds[counted], axis=0) * [[1], [-1]] / sizes[counted][:-1, None]
    # Walls that take half the base shear make up for changes of stiffness along that axis.
    gains = (storeys.stiffness[1:] / storeys.stiffness[:-1] - 1) * (wall_shares < 0.5)
    eccentricities = np.abs(storeys.mass_centres - storeys.stiffness_centres).max(axis=1)
    measures = {
        "eccentricity": eccentricities / storeys.torsional_radii.clip(0.1),
        "recess": [_largest_recess(outline) for outline in outlines],
        "aspect": sizes.max(axis=1) / sizes.min(axis=1),
        "distortion": storeys.distortion,
        "planted": [len(planted(block))],
        "mass": np.abs(storeys.weights[1:] / storeys.weights[:-1] - 1).clip(max=999),
        "softer": -gains,
        "stiffer": gains.clip(max=999),
        "setback": setbacks,
        "narrowing": 1 - sizes[counted] / sizes[0],
    }
    return Regularity({key: float(np.max(values, initial=0.0)) + 0.0 for key, values in measures.items()})


def planted(block: Block) -> list[Part]:
    """Walls and columns of a storey's height that have none beneath them. Timber props of a roof are not counted."""
    uprights = [part for part in block.parts if part.use in UPRIGHT]
    spans = np.array([np.sort(corners(part)[:, 2])[[0, -1]] for part in uprights]).reshape(-1, 2)
    shapes = np.array([footprint(part, np.eye(3)) for part in uprights], dtype=object)
    found = []
    for part, shape, (foot, head) in zip(uprights, shapes, spans, strict=True):
        if foot > block.levels[1] - 1 and head - foot > 2 and part.material.family is not Family.TIMBER:
            beneath = shapes[(spans[:, 0] < foot - 1) & (spans[:, 1] > foot - 1.5)]
            if not shapely.dwithin(beneath, shape, _STANDS_WITHIN).any():
                found.append(part)
    return found


def _outline(block: Block, level: int, axes: Floats) -> shapely.Geometry:
    decks = [part for part in block.parts if part.use in DECK and abs(deck_level(part) - block.levels[level]) < 0.9]
    plates = [footprint(part, axes).buffer(_SEAM, join_style="mitre") for part in decks if isinstance(part, Plate)]
    beams = [footprint(part, axes).buffer(_SEAM, cap_style="square") for part in decks if not isinstance(part, Plate)]
    pieces = shapely.get_parts(shapely.union_all(plates + beams))
    outline = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(pieces))).buffer(-_SEAM, join_style="mitre")
    if outline.area > 1:
        return outline
    return shapely.MultiPoint(block.points[block.level_of >= level, :2]).convex_hull.buffer(0.05)


def _largest_recess(outline: shapely.Geometry) -> float:
    return float(shapely.area(shapely.get_parts(outline.convex_hull - outline)).max(initial=0.0) / outline.area)
