"""An entity's attributes and relatives, whatever its class and schema.

Asked for an attribute that an entity does not have, ifcopenshell loads and searches all the schema's rules. Its own
utilities do that for nearly every element.
"""

from typing import Any

from ifcopenshell import entity_instance

# Inverse attribute, and the attribute of the relationship that names the parent. The first that is set counts.
_PARENTS = (
    ("ContainedInStructure", "RelatingStructure"),
    ("Decomposes", "RelatingObject"),
    ("Nests", "RelatingObject"),
    ("FillsVoids", "RelatingOpeningElement"),
    ("VoidsElements", "RelatingBuildingElement"),
    ("AdheresToElement", "RelatingElement"),
)


def attribute(entity: object, name: str, default: Any = None) -> Any:
    """As `getattr`."""
    if isinstance(entity, entity_instance) and not entity.get_attribute_category(name):
        return default
    return getattr(entity, name, default)


def type_of(element: entity_instance) -> entity_instance | None:
    relations = attribute(element, "IsTypedBy")
    if relations is None:
        relations = (each for each in attribute(element, "IsDefinedBy", ()) if each.is_a("IfcRelDefinesByType"))
    return next((relation.RelatingType for relation in relations), None)


def whole_of(part: entity_instance) -> entity_instance | None:
    relations = attribute(part, "Decomposes")
    return relations[0].RelatingObject if relations and relations[0].is_a("IfcRelAggregates") else None


def parent_of(entity: entity_instance) -> entity_instance | None:
    """What holds it, or what it is a part of, fills or voids."""
    for inverse, name in _PARENTS:
        if (relations := attribute(entity, inverse)) and (parent := getattr(relations[0], name)):
            return parent
    return None


def predefined_type_of(element: entity_instance, element_type: entity_instance | None) -> str:
    """Its type's, or else its own."""
    for entity, own_words in ((element_type, "ElementType"), (element, "ObjectType")):
        found = attribute(entity, "PredefinedType")
        if not found or found == "USERDEFINED":
            found = attribute(entity, own_words)
        if found and (found != "NOTDEFINED" or entity is element):
            return str(found)
    return ""
