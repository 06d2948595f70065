"""The physical elements of one file, each with its own body and what the file says about it."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_aggregate, get_parent, get_predefined_type, get_type

from analysis.model.building import Element, Kind
from analysis.model.grades import find_grade
from analysis.model.materials import Material
from analysis.model.notes import Text
from ifc_bridge.aggregates import count_bodies_once, inherit, with_floor_hints
from ifc_bridge.geometry import body_of, leaf_items, tessellate
from ifc_bridge.material_values import with_grade
from ifc_bridge.materials import MaterialReader
from ifc_bridge.names import as_in_a_wall, hints_in, material_hints, material_of_element_named
from ifc_bridge.properties import PropertyReader, flag

_KINDS = {
    "IfcWall": Kind.WALL,
    "IfcSlab": Kind.SLAB,
    "IfcRoof": Kind.ROOF,
    "IfcBeam": Kind.BEAM,
    "IfcColumn": Kind.COLUMN,
    "IfcMember": Kind.MEMBER,
    "IfcPlate": Kind.PLATE,
    "IfcFooting": Kind.FOOTING,
    "IfcPile": Kind.PILE,
    "IfcDeepFoundation": Kind.PILE,
    "IfcStair": Kind.STAIR,
    "IfcStairFlight": Kind.STAIR,
    "IfcRamp": Kind.STAIR,
    "IfcRampFlight": Kind.STAIR,
    "IfcCovering": Kind.COVERING,
    "IfcCurtainWall": Kind.CURTAIN_WALL,
    "IfcDoor": Kind.FILLING,
    "IfcWindow": Kind.FILLING,
    "IfcRailing": Kind.RAILING,
    "IfcBuildingElementProxy": Kind.PROXY,
    "IfcBuildingElementPart": Kind.PROXY,
    "IfcChimney": Kind.PROXY,
    "IfcElementAssembly": Kind.PROXY,
    "IfcShadingDevice": Kind.PROXY,
    "IfcBearing": Kind.PROXY,
}
_GENERIC_CLASSES = ("IfcBuiltElement", "IfcCivilElement")
_KINDS_BY_TYPE = {
    "MULLION": Kind.CURTAIN_WALL,
    "CURTAIN_PANEL": Kind.CURTAIN_WALL,
    "PROVISIONFORVOID": Kind.OTHER,
    "PROVISIONFORSPACE": Kind.OTHER,
}
_WITHOUT_GEOMETRY = (Kind.OTHER, Kind.FILLING, Kind.RAILING)
_DEEPEST_NESTING = 32


def physical_elements(model: ifcopenshell.file) -> list[entity_instance]:
    found = sorted(model.by_type("IfcElement"), key=lambda entity: entity.id())
    return [entity for entity in found if not entity.is_a("IfcFeatureElement") and not entity.is_a("IfcVirtualElement")]


def may_be_structure(element: Element) -> bool:
    return element.kind not in _WITHOUT_GEOMETRY


def read_elements(
    model: ifcopenshell.file,
    guids: Mapping[int, str],
    source: int,
    needs_solid: Callable[[Element], bool] = may_be_structure,
) -> list[Element]:
    entities = physical_elements(model)
    materials, properties = MaterialReader(model), PropertyReader()
    elements = inherit([_describe(entity, materials, properties, guids, source) for entity in entities])
    pairs = list(zip(entities, elements, strict=True))
    shaped = {e.id(): e for e, element in pairs if needs_solid(element) and body_of(e)}
    solids = tessellate(list(shaped.values()))
    elements = [
        replace(element, solid=solids.get(e.id()), geometry_error=None if e.id() in solids else _failure(e))
        if e.id() in shaped
        else element
        for e, element in pairs
    ]
    return [with_floor_hints(element) for element in count_bodies_once(elements)]


def _describe(
    entity: entity_instance,
    materials: MaterialReader,
    properties: PropertyReader,
    guids: Mapping[int, str],
    source: int,
) -> Element:
    element_type, parent = get_type(entity), get_aggregate(entity)
    type_name = (element_type.Name if element_type else None) or entity.ObjectType or ""
    predefined_type = get_predefined_type(entity) or ""
    makeup = materials.makeup(entity)
    values = properties.values(entity, ("LoadBearing", "IsExternal", "StrengthClass"))
    names = [entity.Name or "", type_name, entity.ObjectType or "", makeup.set_name]
    named = next(filter(None, map(material_of_element_named, names)), None)
    stated = find_grade(str(values.get("StrengthClass", "")))
    hints = frozenset().union(*map(hints_in, names), material_hints(makeup.material.name) if makeup.material else ())

    def graded(material: Material) -> Material:
        by_name = with_grade(material, named) if material.family.bears else material
        found = with_grade(by_name, stated) if material == makeup.material or material.family.bears else material
        return as_in_a_wall(found) if entity.is_a("IfcWall") else found

    return Element(
        guid=guids[entity.id()],
        ifc_class=entity.is_a(),
        kind=_kind(entity, predefined_type),
        name=entity.Name or "",
        type_name=type_name,
        predefined_type=predefined_type,
        material=graded(makeup.material) if makeup.material else stated,
        layers=tuple(replace(layer, material=graded(layer.material)) for layer in makeup.layers),
        layer_direction=makeup.direction,
        named_material=named,
        name_hints=hints,
        profile_name=makeup.profile_name or _swept_profile_name(entity),
        load_bearing=flag(values.get("LoadBearing")),
        is_external=flag(values.get("IsExternal")),
        storey=_name_of_container(entity, "IfcBuildingStorey"),
        building=_name_of_container(entity, "IfcBuilding"),
        parent=guids.get(parent.id(), "") if parent else "",
        source=source,
    )


def _kind(entity: entity_instance, predefined_type: str) -> Kind:
    unlisted = Kind.PROXY if entity.is_a() in _GENERIC_CLASSES else Kind.OTHER
    kind = next((kind for name, kind in _KINDS.items() if entity.is_a(name)), unlisted)
    return _KINDS_BY_TYPE.get(predefined_type, kind) if kind in (Kind.MEMBER, Kind.PLATE, Kind.PROXY) else kind


def _name_of_container(entity: entity_instance, ifc_class: str) -> str:
    for _ in range(_DEEPEST_NESTING):
        entity = get_parent(entity)
        if entity is None or entity.is_a(ifc_class):
            break
    return (entity.Name or "") if entity and entity.is_a(ifc_class) else ""


def _swept_profile_name(entity: entity_instance) -> str:
    body = body_of(entity)
    for item in leaf_items(body) if body else ():
        for _ in range(_DEEPEST_NESTING):
            if not (item and item.is_a("IfcBooleanResult")):
                break
            item = item.FirstOperand
        if name := getattr(getattr(item, "SweptArea", None), "ProfileName", None):
            return str(name)
    return ""


def _failure(entity: entity_instance) -> Text:
    body = body_of(entity)
    classes = ", ".join(sorted({item.is_a() for item in leaf_items(body)})) if body else ""
    return Text(
        f"Its body ({classes}) gives no solid: it is empty, invalid or wholly cut away.",
        f"Il suo corpo ({classes}) non dà alcun solido: è vuoto, non valido o del tutto asportato.",
    )
