"""Single values of property sets, read leniently: exporters leave out and mistype much."""

from collections.abc import Iterable

from ifcopenshell import entity_instance

from ifc_bridge.relations import attribute


def single_values(properties: Iterable[entity_instance] | None) -> dict[str, entity_instance]:
    return {p.Name: p for p in properties or () if p.is_a("IfcPropertySingleValue") and p.NominalValue is not None}


def definitions_of(element: entity_instance) -> list[entity_instance]:
    """The property and quantity sets on the element itself."""
    found: list[entity_instance] = []
    for relation in element.IsDefinedBy:
        definition = attribute(relation, "RelatingPropertyDefinition", None)
        if definition is not None:
            found += definition.wrappedValue if definition.is_a("IfcPropertySetDefinitionSet") else [definition]
    return found


def value_of(holder: entity_instance) -> object:
    return attribute(holder.NominalValue, "wrappedValue", None)


class PropertyReader:
    """Reads each set once, however many elements share it."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = tuple(names)
        self._sets: dict[int, tuple[bool, dict[str, object]]] = {}

    def values(self, element: entity_instance, element_type: entity_instance | None) -> dict[str, object]:
        """From the standard sets first, and from the element before its type."""
        sets = map(self._read, (*definitions_of(element), *(attribute(element_type, "HasPropertySets") or ())))
        found: dict[str, object] = {}
        for _, values in sorted(sets, key=lambda read: not read[0]):
            found = values | found
        return found

    def _read(self, definition: entity_instance) -> tuple[bool, dict[str, object]]:
        """Whether it is a standard set, and what it has of the wanted values."""
        if definition.id() not in self._sets:
            # A model holds properties by the ten thousand, and asking by position is the quickest way to a name.
            wanted = (p for p in attribute(definition, "HasProperties") or () if p.get_argument(0) in self._names)
            values = {name: value_of(holder) for name, holder in single_values(wanted).items()}
            self._sets[definition.id()] = bool(values) and (definition.Name or "").startswith("Pset_"), values
        return self._sets[definition.id()]


def flag(value: object) -> bool | None:
    """Some exporters write a boolean as a label."""
    text = str(value).strip(". ").casefold()
    if text in ("true", "t", "1", "yes", "si", "sì", "ja", "oui", "vero", "wahr"):
        return True
    return False if text in ("false", "f", "0", "no", "nein", "non", "nee", "falso", "falsch") else None
