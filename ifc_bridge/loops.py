"""Entities that are defined through themselves, on which the geometry kernels crash or never return."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import ifcopenshell
from ifcopenshell import entity_instance

_NESTING_CLASSES = (
    "IfcObjectPlacement", "IfcBooleanResult", "IfcCsgSolid", "IfcMappedItem", "IfcRepresentationMap",
    "IfcShapeRepresentation", "IfcRepresentationContext", "IfcCompositeCurve", "IfcCompositeCurveSegment",
    "IfcTrimmedCurve", "IfcDerivedProfileDef", "IfcCompositeProfileDef", "IfcConversionBasedUnit", "IfcMeasureWithUnit",
)  # fmt: skip
_RELATIONS = {
    "IfcRelAggregates": ("RelatingObject", "RelatedObjects"),
    "IfcRelNests": ("RelatingObject", "RelatedObjects"),
    "IfcRelVoidsElement": ("RelatingBuildingElement", "RelatedOpeningElement"),
}


def entity_in_a_loop(model: ifcopenshell.file) -> entity_instance | None:
    needs: defaultdict[int, list[int]] = defaultdict(list)
    for entity in (entity for ifc_class in _NESTING_CLASSES for entity in model.by_type(ifc_class)):
        needs[entity.id()] = [key for value in entity for key in _ids(value)]
    for ifc_class, (whole, parts) in _RELATIONS.items():
        for relation in model.by_type(ifc_class):
            for key in _ids(getattr(relation, whole)):
                needs[key] += _ids(getattr(relation, parts))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return model.by_id(error.args[1][0])
    return None


def _ids(value: object) -> list[int]:
    return [
        item.id() for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, entity_instance)
    ]
