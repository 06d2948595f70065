"""What an element is made of, from its material associations or its type's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import ifcopenshell
import ifcopenshell.util.placement
import numpy as np
from ifcopenshell import entity_instance

from analysis.model.arrays import Point
from analysis.model.materials import Family, Layer, Material
from ifc_bridge.material_values import MaterialValues
from ifc_bridge.names import material_named
from ifc_bridge.properties import definitions_of
from ifc_bridge.relations import attribute
from ifc_bridge.units import project_scale

_MAIN_FIRST = (Family.CONCRETE, Family.MASONRY, Family.STEEL, Family.TIMBER, Family.UNKNOWN, Family.NON_STRUCTURAL)
# Thinner layers of these are facings.
_THINNEST_CORE = {Family.CONCRETE: 0.03, Family.MASONRY: 0.05, Family.UNKNOWN: 0.05}
_CLAIM_TO_BE_CORE = {Family.CONCRETE: 2.0, Family.UNKNOWN: 0.5, Family.NON_STRUCTURAL: 0.0}


@dataclass(frozen=True)
class Makeup:
    material: Material | None = None
    layers: tuple[Layer, ...] = ()
    direction: Point | None = None
    set_name: str = ""
    profile_name: str = ""


class MaterialReader:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._metres = project_scale(model)
        self._values = MaterialValues(model)
        self._layer_sets: dict[int, Makeup] = {}

    def makeup(self, element: entity_instance, element_type: entity_instance | None) -> Makeup:
        definition = _association(element) or _association(element_type)
        if definition is None:
            return Makeup()
        if definition.is_a("IfcMaterialLayerSetUsage") and definition.ForLayerSet:
            return replace(self._layered(definition.ForLayerSet), direction=_layer_direction(element, definition))
        if definition.is_a("IfcMaterialLayerSet"):
            return self._layered(definition)
        if definition.is_a("IfcMaterialConstituentSet") and (layers := self._constituent_layers(element, definition)):
            return Makeup(main_material(layers), layers, set_name=definition.Name or "")
        members = _members(attribute(definition, "ForProfileSet", definition))
        materials = [self._material(member) for member in members]
        profiles = (member.Profile.ProfileName for member in members if attribute(member, "Profile", None))
        main = min(materials, key=lambda material: _MAIN_FIRST.index(material.family), default=None)
        return Makeup(main, profile_name=next(profiles, None) or "")

    def _layered(self, layer_set: entity_instance) -> Makeup:
        if layer_set.id() not in self._layer_sets:
            entities = layer_set.MaterialLayers or ()
            layers = tuple(Layer(self._material(e), abs(e.LayerThickness or 0.0) * self._metres) for e in entities)
            marked = [layer for layer, e in zip(layers, entities, strict=True) if _is_marked_bearing(e, layer)]
            name = layer_set.LayerSetName or ""
            self._layer_sets[layer_set.id()] = Makeup(main_material(marked or layers), layers, set_name=name)
        return self._layer_sets[layer_set.id()]

    def _constituent_layers(self, element: entity_instance, constituents: entity_instance) -> tuple[Layer, ...]:
        """Reference-view exports give layers as constituents, each with its width among the element's quantities."""
        widths = {
            quantity.Name: part.LengthValue
            for definition in definitions_of(element)
            for quantity in attribute(definition, "Quantities", None) or ()
            for part in attribute(quantity, "HasQuantities", None) or ()
            if part.is_a("IfcQuantityLength")
        }
        members = _members(constituents)
        if not all(widths.get(member.Name) for member in members):
            return ()
        return tuple(Layer(self._material(member), widths[member.Name] * self._metres) for member in members)

    def _material(self, member: entity_instance) -> Material:
        """Of a material, or of a layer, profile or constituent, whose own name may say more than its material's."""
        entity = member if member.is_a("IfcMaterial") else attribute(member, "Material", None)
        if entity is None and attribute(member, "IsVentilated", None) in (True, "UNKNOWN"):
            return material_named("Air")
        material = self._values.material(entity) if entity else material_named("")
        by_name = material_named(attribute(member, "Name", None) or "")
        return by_name if material.family is Family.UNKNOWN and by_name.family is not Family.UNKNOWN else material


def main_material(layers: Sequence[Layer]) -> Material | None:
    def claim(layer: Layer) -> tuple[float, float]:
        family = layer.material.family
        is_facing = layer.thickness < _THINNEST_CORE.get(family, 0.0)
        as_core = 0.0 if is_facing else layer.thickness * _CLAIM_TO_BE_CORE.get(family, 1.0)
        return as_core, layer.thickness * bool(layer.material.unit_weight)

    return max(layers, key=claim).material if layers else None


def _association(definition: entity_instance | None) -> entity_instance | None:
    relations = attribute(definition, "HasAssociations", ())
    return next((r.RelatingMaterial for r in relations if r.is_a("IfcRelAssociatesMaterial")), None)


def _members(definition: entity_instance | None) -> list[entity_instance]:
    for name in ("Materials", "MaterialProfiles", "MaterialConstituents"):
        if (members := attribute(definition, name, False)) is not False:
            return list(members or ())
    return [definition] if definition else []


def _is_marked_bearing(entity: entity_instance, layer: Layer) -> bool:
    return layer.material.family.bears and (attribute(entity, "Category", None) or "").lower() == "loadbearing"


def _layer_direction(element: entity_instance, usage: entity_instance) -> Point | None:
    if not usage.LayerSetDirection or not (
        element.ObjectPlacement and element.ObjectPlacement.is_a("IfcLocalPlacement")
    ):
        return None
    matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement)
    axis = matrix[:3, int(usage.LayerSetDirection[-1]) - 1] * (-1 if usage.DirectionSense == "NEGATIVE" else 1)
    x, y, z = (axis / np.linalg.norm(axis)).tolist()
    return x, y, z
