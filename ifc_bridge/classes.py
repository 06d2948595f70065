"""IFC classes across the schemas."""

from functools import cache

import ifcopenshell


@cache
def lineage(ifc_class: str) -> frozenset[str]:
    """The class and its supertypes, in the first schema that knows it. Empty when none does."""
    for schema in ("IFC4", "IFC4X3_ADD2", "IFC2X3"):
        try:
            declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class).as_entity()
        except RuntimeError:
            continue
        names = []
        while declaration:
            names.append(declaration.name())
            declaration = declaration.supertype()
        return frozenset(names)
    return frozenset()
