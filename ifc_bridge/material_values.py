"""A material from its name and its property sets. A value outside plausible limits is a wrong unit, and is ignored."""

from collections import defaultdict
from dataclasses import replace

import ifcopenshell
from ifcopenshell import entity_instance

from analysis.model.arrays import GRAVITY
from analysis.model.grades import PLAUSIBLE_STRENGTH, find_grade, material_of_strength
from analysis.model.materials import Family, Material
from ifc_bridge.names import material_named, with_weight
from ifc_bridge.properties import single_values, value_of
from ifc_bridge.relations import attribute
from ifc_bridge.units import project_scale, scale

# Property: its unit type, and what turns SI into kN/m³ or kPa.
_MEASURES = {
    "MassDensity": ("MASSDENSITYUNIT", GRAVITY / 1000),
    "YoungModulus": ("MODULUSOFELASTICITYUNIT", 1e-3),
    "CompressiveStrength": ("PRESSUREUNIT", 1e-3),
    "YieldStress": ("PRESSUREUNIT", 1e-3),
}
_GRADES = ("StrengthClass", "StrengthGrade", "StructuralGrade", "Grade")
_STRENGTHS = {Family.CONCRETE: "CompressiveStrength", Family.STEEL: "YieldStress"}
_PLAUSIBLE_WEIGHT = {
    Family.CONCRETE: (8.0, 50.0),
    Family.MASONRY: (3.0, 28.0),
    Family.STEEL: (76.0, 81.0),
    Family.TIMBER: (3.0, 11.0),
    Family.NON_STRUCTURAL: (0.05, 115.0),
    Family.UNKNOWN: (0.05, 115.0),
}
_ORDINARY_CONCRETE = (20.0, 25.0)
_PLAUSIBLE_MODULUS_RATIO = (0.5, 1.5)

Values = dict[str, float | str]


class MaterialValues:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._scales = {name: project_scale(model, unit_type) for name, (unit_type, _) in _MEASURES.items()}
        self._values: dict[int, Values] = defaultdict(dict)
        self._materials: dict[int, Material] = {}
        for properties in model.by_type("IfcMaterialProperties"):
            if properties.Material:
                self._values[properties.Material.id()] |= self._read(properties)

    def material(self, entity: entity_instance) -> Material:
        if entity.id() not in self._materials:
            self._materials[entity.id()] = _with_values(_named(entity), self._values[entity.id()])
        return self._materials[entity.id()]

    def _read(self, properties: entity_instance) -> Values:
        # IFC2X3 has an attribute for each value; later schemas have named properties.
        given = {name: (attribute(properties, name, None), None) for name in _MEASURES}
        listed = attribute(properties, "Properties", None) or attribute(properties, "ExtendedProperties", None)
        given |= {name: (value_of(holder), holder.Unit) for name, holder in single_values(listed).items()}
        values: Values = {}
        for name, (value, unit) in given.items():
            if name in _MEASURES and isinstance(value, int | float):
                values[name] = value * (scale(unit) if unit else self._scales[name]) * _MEASURES[name][1]
            elif name in _GRADES and isinstance(value, str):
                values[name] = value
        return values


def with_grade(material: Material, graded: Material | None) -> Material:
    """The material with a strength that is stated elsewhere. Of two stated strengths the lower holds."""
    if graded is None or graded.strength_assumed or material.family not in (graded.family, Family.UNKNOWN):
        return material
    if not material.strength_assumed and material.strength <= graded.strength:
        return material
    graded = replace(graded, name=material.name, precast=material.precast)
    return with_weight(graded, material.unit_weight) if material.family.bears else graded


def _named(entity: entity_instance) -> Material:
    name = entity.Name or ""
    readings = (material_named(attribute(entity, key, None) or "") for key in ("Name", "Category", "Description"))
    return replace(next((m for m in readings if m.family is not Family.UNKNOWN), material_named(name)), name=name)


def _with_values(material: Material, values: Values) -> Material:
    for name in _GRADES:
        family = material.family if material.family.bears else None
        material = with_grade(material, find_grade(str(values.get(name, "")), family))
    if material.family in _STRENGTHS:
        strength = float(values.get(_STRENGTHS[material.family], 0.0))
        if _within(strength, PLAUSIBLE_STRENGTH[material.family]):
            material = with_grade(material, material_of_strength(material.family, strength))
    weight = float(values.get("MassDensity", 0.0))
    # Models give the density of plain concrete, and NTC 2018 Tab. 3.1.I adds the bars.
    if material.family is Family.CONCRETE and _within(weight, _ORDINARY_CONCRETE):
        weight = max(weight, material.unit_weight)
    if _within(weight, _PLAUSIBLE_WEIGHT[material.family]):
        material = with_weight(material, weight)
    ratio = float(values.get("YoungModulus", 0.0)) / material.elastic_modulus if material.family.bears else 0.0
    if _within(ratio, _PLAUSIBLE_MODULUS_RATIO):
        moduli = material.elastic_modulus * ratio, material.shear_modulus * ratio
        material = replace(material, elastic_modulus=moduli[0], shear_modulus=moduli[1])
    return material


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
