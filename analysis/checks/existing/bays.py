"""The storeys and bays of a frame, and the walls of the model that fill them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from analysis.checks.existing.infill import InfillPanel
from analysis.checks.masonry.holds import DECKS
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import TABLES
from analysis.model.arrays import MPA, UP, Floats, Point
from analysis.model.building import Building, Element, Kind
from analysis.model.choices import Role
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.materials import Family
from analysis.model.repairs import ExistingSettings, OpeningFrame, Repair
from analysis.model.structure import Bar, Frame, Structure, Use

HOLLOW_BRICK = 1.2 * MPA, 0.05 * MPA, 330 * MPA
"""fk, fvk0 and E of the 1998 method's weakest infill."""
_HOLLOW_WEIGHT = 11.0
_MORTAR_GAP = 0.05


@dataclass(frozen=True, eq=False)
class Bay:
    storey: int
    columns: tuple[int, int]
    frame: Frame
    """x runs from the first column's axis to the second's, and y is the height in the model."""
    axes: Box
    clear: Box

    @property
    def centre(self) -> Point:
        x, y, z = self.frame.to_world(np.array(self.clear.centre)).tolist()
        return x, y, z


@dataclass(frozen=True, eq=False)
class Infill:
    bay: Bay
    panel: InfillPanel
    guids: tuple[str, ...]
    """Of its walls; none if a repair adds it."""
    reach: float
    """The share of the clear height up to which it stands against the columns."""
    is_assumed: bool
    added_weight: float = 0.0
    new: MasonryChoices | None = None
    """If a repair adds it."""
    is_old: bool = True
    """Also true of a repair that is already in place."""

    @property
    def is_strut(self) -> bool:
        return self.panel.is_strut and self.reach > 0.9


def columns_of(structure: Structure) -> dict[int, Bar]:
    bars = {index: part for index, part in enumerate(structure.parts) if isinstance(part, Bar)}
    return {
        index: bar for index, bar in bars.items() if bar.use is Use.COLUMN and bar.material.family is not Family.MASONRY
    }


def frame_levels(structure: Structure) -> list[float]:
    """The feet of the columns, then each height at which a fair number of them meet a floor or a beam."""
    columns = columns_of(structure)
    if not columns:
        return []
    base = min(float(bar.ends[0, 2]) for bar in columns.values())
    pairs = ((joint, *pair) for joint in structure.joints for pair in (joint.parts, joint.parts[::-1]))
    meetings = (joint for joint, own, other in pairs if own in columns and structure.parts[other].use in DECKS)
    heights = np.sort([joint.line[0, 2] for joint in meetings])
    heights = heights[heights > base + 1.0]
    floors = np.split(heights, np.flatnonzero(np.diff(heights) > 0.6) + 1)
    return [base, *(float(np.median(floor)) for floor in floors if len(floor) > 0.15 * max(map(len, floors)))]


def in_storey(columns: dict[int, Bar], bottom: float, top: float) -> dict[int, Bar]:
    return {index: bar for index, bar in columns.items() if bar.ends[0, 2] < (bottom + top) / 2 < bar.ends[1, 2]}


def find_bays(structure: Structure, levels: Sequence[float]) -> list[Bay]:
    """Two neighbouring columns under one beam."""
    beams = [part for part in structure.parts if isinstance(part, Bar) and part.use is Use.BEAM]
    beams = [beam for beam in beams if abs(beam.axis[2]) < 0.1]
    bays: dict[tuple[int, frozenset[int]], Bay] = {}
    for storey, (bottom, top) in enumerate(pairwise(levels), 1):
        columns = in_storey(columns_of(structure), bottom, top)
        feet = np.array([bar.frame.origin for bar in columns.values()]).reshape(-1, 3)
        sizes = np.array([max(bar.section.bounds) for bar in columns.values()])
        for beam in (beam for beam in beams if abs(beam.frame.origin[2] - top) < 0.6):
            along, across = ((feet - beam.frame.origin)[:, :2] @ beam.frame.axes[:2, :2].T).T
            is_under = np.abs(across) < sizes + beam.section.bounds[2]
            is_under &= (along > -sizes - 0.1) & (along < beam.length + sizes + 0.1)
            for pair in pairwise(np.array(list(columns))[is_under][np.argsort(along[is_under])].tolist()):
                floor = bottom + (beam.section.bounds[3] if storey > 1 else 0.0)
                clear = floor, beam.frame.origin[2] + beam.section.bounds[1]
                bay = _bay(storey, pair, [columns[index] for index in pair], (bottom, top), clear)
                if bay.clear.width > 0.5 and bay.clear.height > 0.5:
                    bays.setdefault((storey, frozenset(pair)), bay)
    return list(bays.values())


def masonry_walls(structure: Structure, building: Building) -> list[Element]:
    """Those that the idealiser took as loads, and that may be of masonry."""
    loads = {one.guid: one.material for one in structure.assignments if one.role is Role.LOAD}
    walls = (element for element in building.elements if element.kind is Kind.WALL and element.solid)
    return [
        wall
        for wall in walls
        if wall.guid in loads and ((own := loads[wall.guid]) is None or own.family in (Family.MASONRY, Family.UNKNOWN))
    ]


def find_infill(
    structure: Structure,
    walls: Sequence[Element],
    bays: Sequence[Bay],
    masonry: MasonrySettings,
    settings: ExistingSettings,
) -> Iterator[Infill]:
    corners = [wall.solid.vertices for wall in walls if wall.solid]
    plans = shapely.STRtree([shapely.MultiPoint(points[:, :2]).convex_hull for points in corners])
    for bay in bays:
        axis = shapely.LineString(bay.frame.to_world(np.array([[bay.clear.left], [bay.clear.right]]))[:, :2])
        found = _as_modelled(bay, [walls[index] for index in plans.query(axis, "dwithin", 0.2)], masonry, settings)
        repair = next((one for one in reversed(settings.repairs) if fills(one, structure, bay)), None)
        if repair and repair.thickness:
            row = TABLES["types"].get(repair.masonry.type, {}).get("existing", {})
            panel = _panel(bay, repair.thickness, repair.masonry, row.get("w", _HOLLOW_WEIGHT))
            added = _weight(panel) - (_weight(found.panel) if found else 0.0)
            guids = found.guids if found else ()
            found = Infill(bay, panel, guids, 1.0, _is_assumed(repair.masonry), added, repair.masonry, repair.in_place)
        if found:
            yield found


def fills(repair: Repair, structure: Structure, bay: Bay) -> bool:
    return repair.kind == "infill" and all(structure.parts[column].guid in repair.guids for column in bay.columns)


def extent(bar: Bar, direction: Floats) -> float:
    """Half the size of a column's section in a direction."""
    return float(np.ptp(shapely.get_coordinates(bar.section) @ bar.frame.axes[1:] @ direction)) / 2


def _bay(
    storey: int, pair: tuple[int, int], bars: list[Bar], levels: tuple[float, float], clear: tuple[float, float]
) -> Bay:
    start, end = (bar.frame.origin * [1, 1, 0] for bar in bars)
    span = max(float(np.linalg.norm(end - start)), 1e-6)
    along = (end - start) / span
    left, right = extent(bars[0], along), span - extent(bars[1], along)
    frame = Frame(start, np.array([along, UP, np.cross(along, UP)]))
    return Bay(storey, pair, frame, Box(0.0, levels[0], span, levels[1]), Box(left, clear[0], right, clear[1]))


def _as_modelled(bay: Bay, walls: list[Element], masonry: MasonrySettings, settings: ExistingSettings) -> Infill | None:
    """Of two leaves, the thicker is the strut."""
    clear = shapely.box(*bay.clear).buffer(-_MORTAR_GAP, join_style="mitre")
    leaves = []
    for wall in walls:
        assert wall.solid
        corners = bay.frame.to_local(wall.solid.vertices)
        if np.ptp(corners[:, 2]) > 0.8 or corners[:, 1].min() > bay.clear.top or corners[:, 1].max() < bay.clear.bottom:
            continue
        faces = shapely.polygons(corners[wall.solid.triangles][..., :2])
        shape = shapely.union_all(faces[shapely.area(faces) > 1e-6], grid_size=1e-4).intersection(clear)
        layers = [layer.thickness for layer in wall.layers if layer.material.family is Family.MASONRY]
        if shape.area > 0.02 * clear.area:
            leaves.append((min(max(layers, default=np.inf), float(np.ptp(corners[:, 2]))), shape, wall))
    if not leaves:
        return None
    thickness, _, main = max(leaves, key=lambda leaf: (round(leaf[0], 3), leaf[1].area))
    leaves = [leaf for leaf in leaves if leaf[0] > thickness - 0.005]
    filled = shapely.union_all([shape for _, shape, _ in leaves])
    voids = [void for void in shapely.get_parts(clear.difference(filled)) if void.area > 0.05]
    # A wall may stop a little short of the beam, or start on the floor's finish, and still be whole.
    voids = [void for void in voids if min(Box(*void.bounds).height, Box(*void.bounds).width) > 0.15]
    openings = (
        100 * sum(void.area for void in voids) / (bay.clear.width * bay.clear.height),
        100 * sum(Box(*void.bounds).width for void in voids) / bay.clear.width,
        settings.of(main.guid).opening_frame or "none",
    )
    choices = masonry.of(main.guid)
    panel = _panel(bay, thickness, choices, main.material.unit_weight if main.material else _HOLLOW_WEIGHT, *openings)
    reach = min((filled.bounds[3] + _MORTAR_GAP - bay.clear.bottom) / bay.clear.height, 1.0)
    return Infill(bay, panel, tuple(wall.guid for _, _, wall in leaves), reach, _is_assumed(choices))


def _panel(
    bay: Bay,
    thickness: float,
    choices: MasonryChoices,
    unit_weight: float,
    area: float = 0.0,
    width: float = 0.0,
    frame: OpeningFrame = "none",
) -> InfillPanel:
    given = choices.strength, choices.shear_strength, choices.elastic_modulus
    compression, shear, modulus = (own or usual for own, usual in zip(given, HOLLOW_BRICK, strict=True))
    weight = choices.unit_weight or unit_weight
    return InfillPanel(
        bay.clear.width, bay.clear.height, thickness, compression, shear, modulus, weight, area, width, frame
    )


def _is_assumed(choices: MasonryChoices) -> bool:
    return None in (choices.strength, choices.shear_strength, choices.elastic_modulus)


def _weight(panel: InfillPanel) -> float:
    return panel.length * panel.height * max(1 - panel.opening_area / 100, 0) * panel.thickness * panel.unit_weight
