"""Wholes and their parts: what parts inherit, and which of the two has the body."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.building import Element, Kind, Solid
from analysis.model.materials import Family, Layer
from ifc_bridge.materials import main_material
from ifc_bridge.names import material_hints, material_named
from ifc_bridge.solids import area_vectors, face_normal, lies_within, merge, volume

LAYER_CLASS = "IfcBuildingElementPart"
_LAYERED_KINDS = (Kind.WALL, Kind.SLAB, Kind.ROOF, Kind.COVERING, Kind.PLATE)
_NEVER_INHERIT = (Kind.OTHER, Kind.FILLING, Kind.RAILING)
_FLOOR_HINTS = {"hollow-core", "latero-cemento", "timber-joists", "steel-joists"}
_THINNEST_FLOOR_BLOCK = 0.08


def inherit(elements: Sequence[Element]) -> list[Element]:
    done = {element.guid: element for element in elements}
    for whole, parts in _wholes(elements):
        for part in parts:
            done[part] = _as_part_of(done[part], done[whole])
    return list(done.values())


def count_bodies_once(elements: Sequence[Element]) -> list[Element]:
    done = {element.guid: element for element in elements}
    wholes = dict(_wholes(elements))
    for guid, parts in reversed(wholes.items()):
        whole = done[guid]
        layers = [done[part] for part in parts if done[part].ifc_class == LAYER_CLASS and done[part].solid]
        if layers and whole.kind in _LAYERED_KINDS:
            done[guid] = _from_layers(whole, layers)
            done |= {layer.guid: replace(layer, solid=None) for layer in layers}
        elif _is_repeated_by(whole, list(_solids_below(guid, wholes, done))):
            done[guid] = replace(whole, solid=None, geometry_error=None)
    return list(done.values())


def with_floor_hints(element: Element) -> Element:
    """The kind of floor shows in any of its layers. Concrete over clay blocks is a latero-cemento floor."""
    if element.kind not in (Kind.SLAB, Kind.ROOF):
        return element
    hints = element.name_hints.union(*(material_hints(layer.material.name) & _FLOOR_HINTS for layer in element.layers))
    concrete = [layer for layer in element.layers if layer.material.family is Family.CONCRETE]
    blocks = sum(layer.thickness for layer in element.layers if layer.material.family is Family.MASONRY)
    if concrete and blocks >= max(_THINNEST_FLOOR_BLOCK, sum(layer.thickness for layer in concrete)):
        return replace(element, name_hints=hints | {"latero-cemento"}, material=main_material(concrete))
    return replace(element, name_hints=hints)


def _wholes(elements: Sequence[Element]) -> Iterator[tuple[str, list[str]]]:
    """Each whole with its parts, the outermost first. Elements that are parts of themselves are never reached."""
    parts = defaultdict(list)
    for element in elements:
        parts[element.parent].append(element.guid)
    queue = list(parts[""])
    for guid in queue:
        if guid in parts:
            yield guid, parts[guid]
            queue += parts[guid]


def _as_part_of(part: Element, whole: Element) -> Element:
    if part.kind in _NEVER_INHERIT:
        return part
    if part.material is None:
        layers = whole.layers if part.kind in _LAYERED_KINDS else ()
        part = replace(part, material=whole.material, layers=layers)
    return replace(
        part,
        kind=_kind_as_part(part, whole),
        named_material=part.named_material or whole.named_material,
        name_hints=part.name_hints | whole.name_hints,
        load_bearing=whole.load_bearing if part.load_bearing is None else part.load_bearing,
        is_external=whole.is_external if part.is_external is None else part.is_external,
    )


def _kind_as_part(part: Element, whole: Element) -> Kind:
    if whole.kind is Kind.CURTAIN_WALL or (whole.kind is Kind.STAIR and part.kind is not Kind.SLAB):
        return whole.kind
    if whole.kind in _NEVER_INHERIT and part.kind in (Kind.PROXY, Kind.MEMBER, Kind.PLATE):
        return whole.kind
    return whole.kind if part.ifc_class == LAYER_CLASS else part.kind


def _solids_below(guid: str, parts: Mapping[str, list[str]], elements: Mapping[str, Element]) -> Iterator[Solid]:
    for part in parts.get(guid, ()):
        if solid := elements[part].solid:
            yield solid
        yield from _solids_below(part, parts, elements)


def _is_repeated_by(whole: Element, parts: Sequence[Solid]) -> bool:
    """Whether the parts are the whole over again, and not small things attached to it."""
    if whole.solid is None:
        return bool(parts) and whole.geometry_error is None
    inside = [part for part in parts if lies_within(part, whole.solid)]
    return bool(inside) and sum(map(volume, inside)) >= volume(whole.solid) / 2


def _from_layers(whole: Element, parts: Sequence[Element]) -> Element:
    solids = [part.solid for part in parts if part.solid]
    if whole.solid:
        solids = [whole.solid, *(solid for solid in solids if not lies_within(solid, whole.solid))]
    whole = replace(whole, solid=merge(solids), geometry_error=None)
    if len(whole.layers) > 1 or all(part.material in (None, whole.material) for part in parts):
        return whole
    layers, direction = _measure_layers(parts)
    main = main_material(layers)
    hints = whole.name_hints | (material_hints(main.name) if main else frozenset())
    x, y, z = direction.tolist()
    return replace(whole, material=main, layers=layers, layer_direction=(x, y, z), name_hints=hints)


def _measure_layers(parts: Sequence[Element]) -> tuple[tuple[Layer, ...], Floats]:
    """One layer for each material at each depth, however many pieces it is cut into."""
    pieces = [(part.material or material_named(part.name), part.solid) for part in parts if part.solid]
    direction = face_normal(max((solid for _, solid in pieces), key=volume))
    found = {}
    for material, solid in sorted(pieces, key=lambda piece: volume(piece[1])):
        depths = solid.vertices @ direction
        middle = float(depths.min() + depths.max()) / 2
        found[round(middle, 3), material.name] = Layer(material, _thickness(solid))
    return tuple(found[key] for key in sorted(found)), direction


def _thickness(solid: Solid) -> float:
    """Across its faces when it is flat. A curved or bent layer is far thinner than that, as its surface shows."""
    across = float(np.ptp(solid.vertices @ face_normal(solid)))
    by_surface = 2 * volume(solid) / float(np.linalg.norm(area_vectors(solid), axis=1).sum())
    return by_surface if 0 < 3 * by_surface < across else across
