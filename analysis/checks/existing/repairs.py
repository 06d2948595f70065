"""Changes a model as its repairs would: stronger masonry, jackets, toppings, infill and walled-up openings."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from analysis.checks.existing.bays import Bay, fills, find_bays, find_infill, frame_levels, masonry_walls
from analysis.checks.masonry.model import OLD_RING_BEAM
from analysis.checks.masonry.spandrels import RING_BEAM
from analysis.model.arrays import MPA, UP, Floats
from analysis.model.building import Building, Element, Solid
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.notes import InputError
from analysis.model.repairs import ExistingSettings, Repair
from analysis.model.structure import Bar, DeadLoad, Frame, Part, Structure, Use

_CONCRETE_WEIGHT, _CONCRETE_MODULUS = 25.0, 30_000 * MPA
"""C20/25."""
_USUAL_JACKET, _USUAL_TOPPING = 0.06, 0.04
"""30 mm on both faces of a wall, and the least topping of §7.2.6."""
_SHARES = (np.arange(6) + 0.5) / 6
_ON_WALLS = ("ties", "ring-beam", "jacket", "grout", "repointing")
_TAKES = {"stiffened-floor": (Use.FLOOR, Use.ROOF), "thrust-free-roof": (Use.ROOF, Use.BEAM), "infill": (Use.COLUMN,)}


def with_works(settings: MasonrySettings, repairs: Sequence[Repair]) -> MasonrySettings:
    elements, forces = dict(settings.elements), dict(settings.tie_forces)
    for repair in (repair for repair in repairs if not repair.bars):
        for guid in repair.guids:
            choices = elements.get(guid, settings.defaults)
            if repair.kind in ("jacket", "grout", "repointing"):
                elements[guid] = replace(choices, features=(*choices.features, repair.kind))
            elif repair.kind == "ring-beam":
                forces[guid] = RING_BEAM
            elif repair.kind == "ties":
                bar = repair.yield_strength / 1.15 * math.pi * (repair.diameter or 0.016) ** 2 / 4
                forces[guid] = max(forces.get(guid, 0.0), min(bar, OLD_RING_BEAM))
    return replace(settings, elements=elements, tie_forces=forces)


def with_repairs(structure: Structure, repairs: Sequence[Repair]) -> Structure:
    """It also refuses a repair that selects nothing that it could be done to."""
    parts = list(structure.parts)
    for repair in repairs:
        chosen = [index for index, part in enumerate(parts) if part.guid in repair.guids and _suits(repair, part)]
        if not chosen and repair.kind != "closed-opening":
            raise _misplaced(repair)
        if repair.bars and len(chosen) < sum(part.guid in repair.guids for part in parts):
            raise InputError(
                "A jacket with bars goes only around concrete columns: select nothing else.",
                "Una camicia con barre si applica solo a pilastri in c.a.: non selezionare altro.",
            )
        for index in chosen:
            # Of two jackets on a column, the later takes the place of the other.
            parts[index] = _repaired((structure.parts if repair.bars else parts)[index], repair)
    return replace(structure, parts=tuple(parts))


def with_new_infill(
    structure: Structure, building: Building, masonry: MasonrySettings, settings: ExistingSettings
) -> Structure:
    """With what each new panel weighs more than the old one."""
    bays = find_bays(structure, frame_levels(structure))
    if any(one.kind == "infill" and not any(fills(one, structure, bay) for bay in bays) for one in settings.repairs):
        raise InputError(
            'A repair of kind "infill" finds no bay: select two neighbouring columns that one beam joins.',
            'Un intervento di tipo "infill" non trova campate: selezionare due pilastri vicini, uniti da una trave.',
        )
    infills = find_infill(structure, masonry_walls(structure, building), bays, masonry, settings)
    loads = [_standing(structure, one.bay, one.added_weight) for one in infills if one.added_weight > 0]
    return replace(structure, dead_loads=(*structure.dead_loads, *loads))


def _suits(repair: Repair, part: Part) -> bool:
    if repair.bars:
        return isinstance(part, Bar) and part.use is Use.COLUMN and part.material.family is Family.CONCRETE
    if repair.kind in _ON_WALLS:
        return part.material.family is Family.MASONRY
    return part.use in _TAKES.get(repair.kind, ())


def _repaired(part: Part, repair: Repair) -> Part:
    if isinstance(part, Bar):
        if not (repair.bars and repair.thickness):
            return part
        section = part.section.buffer(repair.thickness, join_style="mitre")
        added = _CONCRETE_WEIGHT * (section.area - part.section.area) * part.length
        return replace(part, section=section, finish_weight=part.finish_weight + added)
    if repair.kind == "stiffened-floor":
        thickness = repair.thickness or (_USUAL_TOPPING if repair.weight is None else repair.weight / _CONCRETE_WEIGHT)
        part = replace(part, overlay=part.overlay + _CONCRETE_MODULUS * thickness)
    else:
        thickness = _USUAL_JACKET * (repair.kind == "jacket")
    pressure = _CONCRETE_WEIGHT * thickness if repair.weight is None else repair.weight
    return replace(part, finish_weight=part.finish_weight + pressure * part.outline.area)


def _standing(structure: Structure, bay: Bay, weight: float) -> DeadLoad:
    """On the beam under a bay, or else at the feet of its columns."""
    foot = np.array([(bay.clear.left + share * bay.clear.width, bay.axes.bottom) for share in _SHARES])
    points = bay.frame.to_world(foot)
    for index, part in enumerate(structure.parts):
        if isinstance(part, Bar) and part.use in (Use.BEAM, Use.FOUNDATION):
            along, across, up = part.frame.to_local(points).T
            if along.min() > 0 and along.max() < part.length and np.abs([across, up]).max() < 0.6:
                on_axis = part.frame.to_world(along[:, None])
                return DeadLoad("", on_axis, np.full(len(along), weight / len(along)), (index,) * len(along))
    feet = bay.frame.to_world(np.array([(bay.axes.left, bay.axes.bottom), (bay.axes.right, bay.axes.bottom)]))
    return DeadLoad("", feet, np.full(2, weight / 2), bay.columns)


def with_closed_openings(building: Building, repairs: Sequence[Repair]) -> Building:
    elements = list(building.elements)
    for repair in (repair for repair in repairs if repair.kind == "closed-opening"):
        closed = {index: _closed(one, repair) for index, one in enumerate(elements) if one.guid in repair.guids}
        if not any(closed.values()):
            raise InputError(
                'A repair of kind "closed-opening" finds no opening: select a straight wall that has one, and give as '
                "at a point within it, in the model's coordinates.",
                'Un intervento di tipo "closed-opening" non trova aperture: selezionare una parete rettilinea che ne '
                "abbia, e indicare in at un punto interno all'apertura, nelle coordinate del modello.",
            )
        for index, solid in closed.items():
            elements[index] = replace(elements[index], solid=solid or elements[index].solid)
    return replace(building, elements=tuple(elements))


def _closed(wall: Element, repair: Repair) -> Solid | None:
    """The wall's elevation with the opening filled, drawn out again to its whole thickness."""
    if wall.solid is None:
        return None
    frame = _plane_of(wall.solid)
    corners = frame.to_local(wall.solid.vertices)
    faces = shapely.polygons(corners[wall.solid.triangles][..., :2])
    outline = shapely.union_all(faces[shapely.area(faces) > 1e-8], grid_size=1e-5)
    voids = shapely.get_parts(outline.convex_hull.difference(outline))
    voids = voids[shapely.area(voids) > 0.05]
    low, high = corners[:, 2].min(), corners[:, 2].max()
    if repair.at:
        along, level, across = frame.to_local(np.array(repair.at))
        voids = voids[shapely.intersects_xy(voids, along, level) & (low - 0.3 < across < high + 0.3)]
    if not len(voids) or high - low > 1.5:
        return None
    return _prism(shapely.union_all([outline, *voids], grid_size=1e-5).simplify(1e-4), frame, low, high)


def _plane_of(solid: Solid) -> Frame:
    first, second, third = np.moveaxis(solid.vertices[solid.triangles], 1, 0)
    normals = np.cross(second - first, third - first)[:, :2]
    normal = np.append(normals[np.argmax(np.linalg.norm(normals, axis=1))], 0.0)
    if not normal.any():
        normal = np.array([1.0, 0.0, 0.0])
    shares = np.abs(normals @ normal[:2]).sum(), np.abs(normals @ [-normal[1], normal[0]]).sum()
    normal = (normal if shares[0] >= shares[1] else np.cross(UP, normal)) / np.linalg.norm(normal)
    return Frame(np.zeros(3), np.array([np.cross(UP, normal), UP, normal]))


def _prism(outline: shapely.Geometry, frame: Frame, low: float, high: float) -> Solid:
    def at(points: Floats, level: float) -> Floats:
        return np.concatenate([points, np.full((*points.shape[:-1], 1), level)], axis=-1)

    cap = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(outline)))
    cap = shapely.get_coordinates(cap).reshape(-1, 4, 2)[:, :3]
    triangles = [at(cap, high), at(cap[:, ::-1], low)]
    for ring in shapely.get_rings(shapely.orient_polygons(shapely.get_parts(outline))):
        points = shapely.get_coordinates(ring)
        a, b, c, d = at(points[:-1], low), at(points[1:], low), at(points[1:], high), at(points[:-1], high)
        triangles += [np.stack([a, b, c], axis=1), np.stack([a, c, d], axis=1)]
    vertices, indices = np.unique(np.concatenate(triangles).reshape(-1, 3).round(6), axis=0, return_inverse=True)
    return Solid(frame.to_world(vertices), indices.reshape(-1, 3))


def _misplaced(repair: Repair) -> InputError:
    if repair.kind == "jacket" and not repair.bars:
        return InputError(
            'A repair of kind "jacket" selects no bearing masonry wall: change its select or, for concrete columns, '
            "give thickness and bars.",
            'Un intervento di tipo "jacket" non seleziona alcun muro portante: modificarne il select o, per pilastri '
            "in c.a., indicare thickness e bars.",
        )
    en, it = {
        "stiffened-floor": ("floor or roof", "solaio o copertura"),
        "thrust-free-roof": ("roof or rafter", "tetto o puntone"),
        "infill": ("column", "pilastro"),
    }.get(repair.kind, ("concrete column", "pilastro in c.a.") if repair.bars else ("masonry wall", "muro"))
    return InputError(
        f'A repair of kind "{repair.kind}" selects no bearing {en}: change its select.',
        f'Un intervento di tipo "{repair.kind}" non seleziona alcun {it} portante: modificarne il select.',
    )
