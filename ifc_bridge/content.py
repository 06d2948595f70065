"""What a solid depends on, in a form that does not change when an exporter numbers its entities anew."""

import hashlib
import re
from collections.abc import Sequence

import ifcopenshell
from ifcopenshell import entity_instance

_REFERENCE = re.compile(r"#\d+")


class Contents:
    def __init__(self, model: ifcopenshell.file) -> None:
        self._model = model
        self._digests: dict[int, bytes] = {}

    def of_project(self) -> str:
        roots = [project.UnitsInContext for project in self._model.by_type("IfcProject")]
        contexts = self._model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        return self._model.schema_identifier + self._renumbered([*roots, *contexts])

    def of_body(self, body: entity_instance) -> bytes:
        """The same for bodies that are drawn alike, whether or not they share their entities."""
        if body.id() not in self._digests:
            roots = [body.ContextOfItems]
            for item in body.Items:
                roots += [item.MappingSource, item.MappingTarget] if item.is_a("IfcMappedItem") else [item]
            self._digests[body.id()] = b"".join(map(self._digest, roots))
        return self._digests[body.id()]

    def of_placement(self, product: entity_instance) -> str | None:
        """None if it hangs on a grid or an alignment, which lie outside its references."""
        text = self._renumbered([product.ObjectPlacement])
        return None if re.search("=Ifc(Grid|Linear)Placement", text) else text

    def _digest(self, root: entity_instance | None) -> bytes:
        key = root.id() if root else 0
        if key not in self._digests:
            self._digests[key] = hashlib.sha256(ascii(self._renumbered([root])).encode()).digest()
        return self._digests[key]

    def _renumbered(self, roots: Sequence[entity_instance | None]) -> str:
        text = "\n\n".join("\n".join(map(str, self._model.traverse(root))) if root else "" for root in roots)
        numbers: dict[str, str] = {}
        return _REFERENCE.sub(lambda found: numbers.setdefault(found[0], f"#{len(numbers)}"), text)
