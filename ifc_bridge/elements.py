"""The physical elements of one file, each body counted once."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
from ifcopenshell import entity_instance

from analysis.model.building import Element, Kind, Solid
from analysis.model.materials import Family
from analysis.model.notes import Text
from ifc_bridge.geometry import body_of, merge, tessellate
from ifc_bridge.materials import MaterialReader
from ifc_bridge.names import hints_in, material_hints, material_named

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
}
_WITHOUT_GEOMETRY = (Kind.OTHER, Kind.FILLING, Kind.RAILING)


def physical_elements(model: ifcopenshell.file) -> list[entity_instance]:
    found = model.by_type("IfcElement")
    return sorted(
        (e for e in found if not e.is_a("IfcFeatureElement") and not e.is_a("IfcVirtualElement")), key=lambda e: e.id()
    )


def read_elements(model: ifcopenshell.file, guids: dict[int, str], source: int) -> list[Element]:
    entities = physical_elements(model)
    materials = MaterialReader(model)
    elements = {e.id(): _describe(e, materials, guids, source) for e in entities}
    wanted = [e for e in entities if elements[e.id()].kind not in _WITHOUT_GEOMETRY and body_of(e)]
    solids: dict[int, Solid] = tessellate(model, wanted)
    for e in wanted:
        if e.id() not in solids:
            error = Text("Its shape could not be built.", "Non è stato possibile costruirne la forma.")
            elements[e.id()] = replace(elements[e.id()], geometry_error=error)
    for e in entities:
        parts = [p for p in ifcopenshell.util.element.get_parts(e) if p.id() in solids]
        layers = [p for p in parts if p.is_a("IfcBuildingElementPart")]
        if layers and elements[e.id()].kind in (Kind.WALL, Kind.SLAB):
            merged = merge([solids.pop(p.id()) for p in layers])
            solids.setdefault(e.id(), merged)
        elif parts:
            solids.pop(e.id(), None)
    return [replace(element, solid=solids.get(key)) for key, element in elements.items()]


def _describe(entity: entity_instance, materials: MaterialReader, guids: dict[int, str], source: int) -> Element:
    util = ifcopenshell.util.element
    parent = util.get_aggregate(entity)
    kind = next((kind for name, kind in _KINDS.items() if entity.is_a(name)), Kind.OTHER)
    if parent and parent.is_a("IfcCurtainWall") and kind not in _WITHOUT_GEOMETRY:
        kind = Kind.CURTAIN_WALL
    element_type = util.get_type(entity)
    type_name = (element_type.Name if element_type else entity.ObjectType) or ""
    makeup = materials.makeup(entity)
    named = next((m for n in (entity.Name, type_name) if (m := material_named(n or "")).family != Family.UNKNOWN), None)
    hints = hints_in(entity.Name or "") | hints_in(type_name)
    if makeup.material:
        hints |= material_hints(makeup.material.name)
    flags = {k: v for values in util.get_psets(entity, psets_only=True).values() for k, v in values.items()}
    storey = util.get_container(entity, ifc_class="IfcBuildingStorey")
    building = util.get_container(entity, ifc_class="IfcBuilding")
    return Element(
        guid=guids[entity.id()],
        ifc_class=entity.is_a(),
        kind=kind,
        name=entity.Name or "",
        type_name=type_name,
        predefined_type=util.get_predefined_type(entity) or "",
        material=makeup.material,
        layers=makeup.layers,
        layer_direction=makeup.direction,
        named_material=named,
        name_hints=hints,
        load_bearing=_flag(flags.get("LoadBearing")),
        is_external=_flag(flags.get("IsExternal")),
        storey=(storey.Name or "") if storey else "",
        building=(building.Name or "") if building else "",
        parent=guids.get(parent.id(), "") if parent else "",
        source=source,
    )


def _flag(value: object) -> bool | None:
    return {"true": True, "false": False}.get(str(value).lower())
