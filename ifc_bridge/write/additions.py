"""New entities for a parsed model: numbered after every id in its text, marked as ours, in its units."""

import time
import uuid
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_container
from numpy.typing import ArrayLike

from analysis.model.arrays import Point
from ifc_bridge.earlier import MARK
from ifc_bridge.step import literal
from ifc_bridge.text import printable
from ifc_bridge.units import project_scale

_LONGEST_LABEL = 255
_UNIT_TYPES = {
    "IfcPositiveLengthMeasure": "LENGTHUNIT",
    "IfcAreaMeasure": "AREAUNIT",
    "IfcMassMeasure": "MASSUNIT",
    "IfcMassDensityMeasure": "MASSDENSITYUNIT",
}


class Additions:
    def __init__(self, model: ifcopenshell.file, first_id: int, origin: Point, version: str) -> None:
        self.model = model
        self.is_2x3: bool = model.schema == "IFC2X3"
        self._first_id, self._origin, self._version = first_id, origin, version
        self._entities: list[entity_instance | str] = []
        self._properties: dict[tuple[str, str, Any], str] = {}
        self._scales: dict[str, float] = {}
        self._taken = {entity.get_argument(0) for entity in model.by_type("IfcRoot")}

    def add(self, ifc_class: str, *values: Any, **attributes: Any) -> entity_instance:
        entity = self.model.create_entity(ifc_class, *values, id=self._first_id + len(self._entities), **attributes)
        self._entities.append(entity)
        return entity

    def rooted(self, ifc_class: str, key: str, name: str | None = None, **attributes: Any) -> entity_instance:
        guid = self._guid(ifc_class, key)
        return self.add(ifc_class, guid, self._history, name and label(name), MARK, **attributes)

    def add_set(self, element: entity_instance, name: str, values: Mapping[str, tuple[str, Any]]) -> None:
        """Written as text: there are tens of properties to an element, and making entities of them is slow."""
        key, history = f"{element.GlobalId}:{name}", f"#{self._history.id()}" if self._history else "$"

        def rooted(ifc_class: str, title: str, rest: str) -> str:
            return self._record(
                f"{ifc_class.upper()}('{self._guid(ifc_class, key)}',{history},{title},'{MARK}',{rest})"
            )

        properties = ",".join(self._record(self._property(title, *typed)) for title, typed in values.items())
        definition = rooted("IfcPropertySet", literal(label(name)), f"({properties})")
        rooted("IfcRelDefinesByProperties", "$", f"(#{element.id()}),{definition}")

    def lines(self) -> list[str]:
        return [entity if isinstance(entity, str) else entity.to_string() for entity in self._entities]

    def in_units(self, value: float, unit_type: str = "LENGTHUNIT") -> float:
        """From metres and kilograms."""
        if unit_type not in self._scales:
            self._scales[unit_type] = project_scale(self.model, unit_type)
        return float(f"{value / self._scales[unit_type]:.12g}")

    def typed(self, ifc_type: str, value: Any) -> entity_instance:
        return self.model.create_entity(ifc_type, self._fitted(ifc_type, value))

    def coordinates(self, positions: ArrayLike) -> Any:
        return (np.round(np.asarray(positions, float) / project_scale(self.model), 6) + 0.0).tolist()

    def points(self, positions: ArrayLike) -> list[entity_instance]:
        return [self.add("IfcCartesianPoint", position) for position in self.coordinates(positions)]

    def direction(self, vector: ArrayLike) -> entity_instance:
        return self.add("IfcDirection", (np.round(np.asarray(vector, float), 12) + 0.0).tolist())

    def placement(self) -> entity_instance:
        """At `Building.origin`, to which every position here is relative."""
        return self.add("IfcLocalPlacement", None, self._axes)

    def shape(self, kind: str, items: Sequence[entity_instance]) -> entity_instance:
        body = self.add("IfcShapeRepresentation", self.context, "Body", kind, items)
        return self.add("IfcProductDefinitionShape", Representations=[body])

    def attach(self, products: Sequence[entity_instance], element: entity_instance, key: str) -> None:
        """To an element and its storey. As its parts they would make viewers hide its own body."""
        self.rooted("IfcRelAssignsToProduct", key, RelatedObjects=products, RelatingProduct=element)
        if container := get_container(element):
            self.rooted("IfcRelContainedInSpatialStructure", key, RelatedElements=products, RelatingStructure=container)

    def describe(self, product: entity_instance, key: str, definition: entity_instance) -> None:
        self.rooted("IfcRelDefinesByProperties", key, RelatedObjects=[product], RelatingPropertyDefinition=definition)

    def gather(self, group: entity_instance, members: Sequence[entity_instance]) -> None:
        self.rooted("IfcRelAssignsToGroup", group.GlobalId, RelatedObjects=members, RelatingGroup=group)

    @cached_property
    def context(self) -> entity_instance:
        contexts = [c for c in self.model.by_type("IfcGeometricRepresentationContext") if c.ContextType != "Plan"]
        return min(
            contexts, key=lambda c: (c.ContextIdentifier != "Body", c.ContextType != "Model", c.id()), default=None
        )

    def _record(self, text: str) -> str:
        """Returns a reference to it."""
        reference = f"#{self._first_id + len(self._entities)}"
        self._entities.append(f"{reference}={text}")
        return reference

    def _property(self, name: str, ifc_type: str, value: Any) -> str:
        key = name, ifc_type, value
        if key not in self._properties:
            typed = f"{ifc_type.upper()}({literal(self._fitted(ifc_type, value))})"
            self._properties[key] = f"IFCPROPERTYSINGLEVALUE({literal(name)},$,{typed},$)"
        return self._properties[key]

    def _fitted(self, ifc_type: str, value: Any) -> Any:
        if ifc_type in _UNIT_TYPES:
            return self.in_units(value, _UNIT_TYPES[ifc_type])
        if isinstance(value, str):
            return printable(value) if ifc_type == "IfcText" else label(value)
        return bool(value) if ifc_type == "IfcBoolean" else value

    def _guid(self, ifc_class: str, key: str) -> str:
        """The same class and key give the same GlobalId in every run."""
        guid = f"{ifc_class}:{key}"
        while (guid := ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_URL, guid).hex)) in self._taken:
            pass
        self._taken.add(guid)
        return guid

    @cached_property
    def _axes(self) -> entity_instance:
        return self.add("IfcAxis2Placement3D", *self.points([self._origin]))

    @cached_property
    def _history(self) -> entity_instance | None:
        """Only IFC2X3 demands one."""
        if not self.is_2x3:
            return None
        office = self.add("IfcOrganization", Name="Portante")
        user = self.add("IfcPersonAndOrganization", self.add("IfcPerson", FamilyName="Portante"), office)
        program = self.add("IfcApplication", office, label(self._version), "Portante check", "Portante check")
        return self.add("IfcOwnerHistory", user, program, ChangeAction="ADDED", CreationDate=int(time.time()))


def label(text: str) -> str:
    return printable(text)[:_LONGEST_LABEL]
