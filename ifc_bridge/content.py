"""What a product's solid depends on, as text that does not change when an exporter numbers its entities anew."""

import re
from collections.abc import Sequence

import ifcopenshell
from ifcopenshell import entity_instance

_REFERENCE = re.compile(r"#\d+")


def project_content(model: ifcopenshell.file) -> str:
    roots = [project.UnitsInContext for project in model.by_type("IfcProject")]
    contexts = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    return model.schema_identifier + _renumbered(model, [*roots, *contexts])


def shape_content(products: Sequence[entity_instance]) -> str | None:
    """Of a product and its openings. None if one hangs on a grid or an alignment, which lie outside its references."""
    roots = [root for product in products for root in (product.ObjectPlacement, product.Representation)]
    text = _renumbered(products[0].file, roots)
    return None if re.search("=Ifc(Grid|Linear)Placement", text) else " ".join(p.is_a() for p in products) + text


def _renumbered(model: ifcopenshell.file, roots: Sequence[entity_instance | None]) -> str:
    text = "\n\n".join("\n".join(map(str, model.traverse(root))) if root else "" for root in roots)
    numbers: dict[str, str] = {}
    return _REFERENCE.sub(lambda found: numbers.setdefault(found[0], f"#{len(numbers)}"), text)
