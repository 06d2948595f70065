"""The physical elements of one file, each with its own body and what the file says about it."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import ifcopenshell
from ifcopenshell import entity_instance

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
from ifc_bridge.relations import attribute, parent_of, predefined_type_of, type_of, whole_of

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
    bodies = {entity.id(): body_of(entity) for entity in entities}
    reader = _Reader(model, guids, source)
    elements = inherit([reader.describe(entity, bodies[entity.id()]) for entity in entities])
    pairs = list(zip(entities, elements, strict=True))
    shaped = {e.id(): e for e, element in pairs if needs_solid(element) and bodies[e.id()]}
    solids = tessellate(list(shaped.values()))
    elements = [
        replace(element, solid=solids.get(e.id()), geometry_error=None if e.id() in solids else _failure(e))
        if e.id() in shaped
        else element
        for e, element in pairs
    ]
    return [with_floor_hints(element) for element in count_bodies_once(elements)]


class _Reader:
    def __init__(self, model: ifcopenshell.file, guids: Mapping[int, str], source: int) -> None:
        self._guids, self._source = guids, source
        self._materials = MaterialReader(model)
        self._properties = PropertyReader(("LoadBearing", "IsExternal", "StrengthClass"))
        self._containers: dict[int, list[str]] = {}

    def describe(self, entity: entity_instance, body: entity_instance | None) -> Element:
        element_type, whole = type_of(entity), whole_of(entity)
        name, object_type = entity.Name or "", entity.ObjectType or ""
        type_name = (element_type.Name if element_type else None) or object_type
        predefined_type = predefined_type_of(entity, element_type)
        makeup = self._materials.makeup(entity, element_type)
        values = self._properties.values(entity, element_type)
        names = [name, type_name, object_type, makeup.set_name]
        named = next(filter(None, map(material_of_element_named, names)), None)
        stated = find_grade(str(values["StrengthClass"])) if "StrengthClass" in values else None
        hints = frozenset().union(
            *map(hints_in, names), material_hints(makeup.material.name) if makeup.material else ()
        )
        storey, building = self._storey_and_building(entity)

        def graded(material: Material) -> Material:
            by_name = with_grade(material, named) if material.family.bears else material
            found = with_grade(by_name, stated) if material == makeup.material or material.family.bears else material
            return as_in_a_wall(found) if entity.is_a("IfcWall") else found

        return Element(
            guid=self._guids[entity.id()],
            ifc_class=entity.is_a(),
            kind=_kind(entity, predefined_type),
            name=name,
            type_name=type_name,
            predefined_type=predefined_type,
            material=graded(makeup.material) if makeup.material else stated,
            layers=tuple(replace(layer, material=graded(layer.material)) for layer in makeup.layers),
            layer_direction=makeup.direction,
            named_material=named,
            name_hints=hints,
            profile_name=makeup.profile_name or _swept_profile_name(body),
            load_bearing=flag(values.get("LoadBearing")),
            is_external=flag(values.get("IsExternal")),
            storey=storey,
            building=building,
            parent=self._guids.get(whole.id(), "") if whole else "",
            source=self._source,
        )

    def _storey_and_building(self, entity: entity_instance) -> list[str]:
        parent = parent_of(entity)
        key = parent.id() if parent else 0
        if key not in self._containers:
            self._containers[key] = [_name_from(parent, kind) for kind in ("IfcBuildingStorey", "IfcBuilding")]
        return self._containers[key]


def _kind(entity: entity_instance, predefined_type: str) -> Kind:
    unlisted = Kind.PROXY if entity.is_a() in _GENERIC_CLASSES else Kind.OTHER
    kind = next((kind for name, kind in _KINDS.items() if entity.is_a(name)), unlisted)
    return _KINDS_BY_TYPE.get(predefined_type, kind) if kind in (Kind.MEMBER, Kind.PLATE, Kind.PROXY) else kind


def _name_from(entity: entity_instance | None, ifc_class: str) -> str:
    """Of the first of a class, from this entity outwards."""
    for _ in range(_DEEPEST_NESTING):
        if entity is None or entity.is_a(ifc_class):
            break
        entity = parent_of(entity)
    return (entity.Name or "") if entity and entity.is_a(ifc_class) else ""


def _swept_profile_name(body: entity_instance | None) -> str:
    for item in leaf_items(body) if body else ():
        for _ in range(_DEEPEST_NESTING):
            if not (item and item.is_a("IfcBooleanResult")):
                break
            item = item.FirstOperand
        if name := attribute(attribute(item, "SweptArea", None), "ProfileName", None):
            return str(name)
    return ""


def _failure(entity: entity_instance) -> Text:
    body = body_of(entity)
    classes = ", ".join(sorted({item.is_a() for item in leaf_items(body)})) if body else ""
    return Text(
        f"Its body ({classes}) gives no solid: it is empty, invalid or wholly cut away.",
        f"Il suo corpo ({classes}) non dà alcun solido: è vuoto, non valido o del tutto asportato.",
    )
