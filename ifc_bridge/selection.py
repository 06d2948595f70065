"""Selectors in ifcopenshell's syntax, checked and matched."""

import re
from functools import cache

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_aggregate, get_parts
from lark.exceptions import LarkError

from analysis.model.notes import InputError
from ifc_bridge.aggregates import LAYER_CLASS

_CLASS_FACET = re.compile(r'"(?:\\.|[^"\\])*"|((?:^|[,+])\s*!?\s*)(ifc\w+)(?=\s*(?:[,+]|$))', re.IGNORECASE)


def select(model: ifcopenshell.file, selector: str) -> set[entity_instance]:
    """The products that match, with the parts of matched elements and the walls and slabs of matched layers."""
    # Imported here: its grammar is slow to compile, and many jobs have no selector.
    from ifcopenshell.util.selector import filter_elements

    query = _CLASS_FACET.sub(lambda facet: _with_known_class(facet, selector), selector.strip())
    try:
        matched = filter_elements(model, query or ",")
    except LarkError:
        example = 'IfcWall, material="Concrete"'
        raise InputError(
            f"The selector '{selector}' cannot be read: write it like {example}, with quotes around names.",
            f"Il selettore '{selector}' non è leggibile: scriverlo come {example}, con i nomi tra virgolette.",
        ) from None
    found = {entity for entity in matched if entity.is_a("IfcProduct")}
    pending = [entity for entity in found if entity.is_a("IfcElement")]
    while pending:
        parts = set(get_parts(pending.pop())) - found
        found |= parts
        pending += parts
    return found | {whole for entity in found if entity.is_a(LAYER_CLASS) and (whole := get_aggregate(entity))}


def _with_known_class(facet: re.Match[str], selector: str) -> str:
    if facet[2] is None:
        return facet[0]
    if facet[2].lower() not in _classes():
        raise InputError(
            f"The selector '{selector}' names {facet[2]}, which is no IFC class: use one such as IfcWall.",
            f"Il selettore '{selector}' indica {facet[2]}, che non è una classe IFC: usarne una come IfcWall.",
        )
    return facet[1] + _classes()[facet[2].lower()]


@cache
def _classes() -> dict[str, str]:
    """Of every schema, so that a job file survives an export in another."""
    schemas = map(ifcopenshell.schema_by_name, ("IFC2X3", "IFC4", "IFC4X3_ADD2"))
    return {entity.name().lower(): entity.name() for schema in schemas for entity in schema.entities()}
