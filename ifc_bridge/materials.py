"""What an element is made of, from its material associations and their property sets."""

from dataclasses import dataclass, replace

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
from ifcopenshell import entity_instance

from analysis.model.arrays import Point
from analysis.model.materials import Family, Layer, Material
from ifc_bridge.names import material_named

_STRONGEST_FIRST = (Family.CONCRETE, Family.MASONRY, Family.STEEL, Family.TIMBER, Family.UNKNOWN, Family.NON_STRUCTURAL)


@dataclass(frozen=True)
class Makeup:
    material: Material | None = None
    layers: tuple[Layer, ...] = ()
    direction: Point | None = None
    set_name: str = ""
    profile_name: str = ""


class MaterialReader:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._metres = ifcopenshell.util.unit.calculate_unit_scale(model)

    def makeup(self, element: entity_instance) -> Makeup:
        definition = ifcopenshell.util.element.get_material(element)
        if definition is None:
            return Makeup()
        if definition.is_a("IfcMaterialLayerSetUsage"):
            return replace(self._layered(definition.ForLayerSet), direction=_layer_direction(element, definition))
        if definition.is_a("IfcMaterialLayerSet"):
            return self._layered(definition)
        materials = [self._material(material) for material in ifcopenshell.util.element.get_materials(element)]
        return Makeup(min(materials, key=lambda m: _STRONGEST_FIRST.index(m.family), default=None))

    def _layered(self, layer_set: entity_instance) -> Makeup:
        layers = tuple(
            Layer(self._material(layer.Material), (layer.LayerThickness or 0.0) * self._metres)
            for layer in layer_set.MaterialLayers or ()
        )
        return Makeup(main_material(layers), layers, set_name=layer_set.LayerSetName or "")

    def _material(self, material: entity_instance | None) -> Material:
        return material_named((material.Name or "") if material else "")


def main_material(layers: tuple[Layer, ...]) -> Material | None:
    main = max(layers, key=lambda layer: (layer.material.family.bears, layer.thickness), default=None)
    return main.material if main else None


def _layer_direction(element: entity_instance, usage: entity_instance) -> Point:
    matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement)
    axis = matrix[:3, int(usage.LayerSetDirection[-1]) - 1] * (-1 if usage.DirectionSense == "NEGATIVE" else 1)
    x, y, z = (axis / np.linalg.norm(axis)).tolist()
    return x, y, z
