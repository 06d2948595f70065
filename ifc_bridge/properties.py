"""Single values of property sets, read leniently: exporters leave out and mistype much."""

from collections.abc import Iterable

import ifcopenshell.util.element
from ifcopenshell import entity_instance


def single_values(properties: Iterable[entity_instance] | None) -> dict[str, entity_instance]:
    return {p.Name: p for p in properties or () if p.is_a("IfcPropertySingleValue") and p.NominalValue is not None}


def definitions_of(element: entity_instance) -> list[entity_instance]:
    """The property and quantity sets on the element itself."""
    found: list[entity_instance] = []
    for relation in element.IsDefinedBy:
        definition = getattr(relation, "RelatingPropertyDefinition", None)
        if definition is not None:
            found += definition.wrappedValue if definition.is_a("IfcPropertySetDefinitionSet") else [definition]
    return found


def value_of(holder: entity_instance) -> object:
    return getattr(holder.NominalValue, "wrappedValue", None)


class PropertyReader:
    """Reads each set once, however many elements share it."""

    def __init__(self) -> None:
        self._sets: dict[int, dict[str, entity_instance]] = {}

    def values(self, element: entity_instance, names: Iterable[str]) -> dict[str, object]:
        """From the standard sets first, and from the element before its type."""
        element_type = ifcopenshell.util.element.get_type(element)
        sets = [*definitions_of(element), *(getattr(element_type, "HasPropertySets", None) or ())]
        sets.sort(key=lambda definition: not (definition.Name or "").startswith("Pset_"))
        found: dict[str, object] = {}
        for definition in sets:
            if definition.id() not in self._sets:
                self._sets[definition.id()] = single_values(getattr(definition, "HasProperties", None))
            properties = self._sets[definition.id()]
            found = {name: value_of(properties[name]) for name in names if name in properties} | found
        return found


def flag(value: object) -> bool | None:
    """Some exporters write a boolean as a label."""
    text = str(value).strip(". ").casefold()
    if text in ("true", "t", "1", "yes", "si", "sì", "ja", "oui", "vero", "wahr"):
        return True
    return False if text in ("false", "f", "0", "no", "nein", "non", "nee", "falso", "falsch") else None
