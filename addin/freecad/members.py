"""Which objects of a document make up the building. Nothing here changes the document."""

from __future__ import annotations

import hashlib
import re
import uuid
from typing import Any, Iterator, NamedTuple

import Part

_GUID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_NOT_ELEMENTS = re.compile(
    "Annotation|Building|BuildingStorey|DistributionPort|.*Spatial.*|FeatureElement.*|Grid|Opening.*|Port|Project|"
    "ProjectionElement|Site|Structural.*|SurfaceFeature|VirtualElement|VoidingFeature"
)
_UNSPECIFIC = ("Undefined", "Proxy", "Element", "BuildingElement", "ElementComponent", "ReinforcingElement")
_OPERANDS = ("Base", "Tool", "Shapes", "Subtractions", "Links", "Objects")
_GROUPS = ("App::DocumentObjectGroup", "App::Part", "App::Origin", "App::OriginFeature")


class Member(NamedTuple):
    guid: str
    name: str
    shape: Any
    """In the document's coordinates."""
    owner: Any
    """The object that shows it."""
    original: Any
    """The object with its class, material and properties: another one, where the owner is a copy."""


def members(document: Any) -> list[Member]:
    """Every BIM object, shown or not, and every other solid that is shown or is a copy of BIM objects."""
    found: list[Member] = []
    for candidate in document.Objects:
        shape = _shape(candidate)
        if shape is None or any(_links(parent, "Additions", candidate) for parent in _shaped_parents(candidate)):
            continue
        is_shown = candidate.Visibility
        is_operand = any(_links(parent, name, candidate) for parent in _shaped_parents(candidate) for name in _OPERANDS)
        if is_operand and not is_shown:
            continue
        if _is_bim(candidate):
            found.append(Member(_own_guid(candidate), candidate.Label, shape, candidate, candidate))
        elif shape.Solids:
            originals = [each for each in candidate.OutListRecursive if _is_bim(each) and each.Shape.Solids]
            if originals or is_shown:
                found += _copies(candidate, shape, originals)
    return list(_with_unique_guids(found))


def ifc_class(original: Any) -> str:
    name = _type_name(original) if _is_bim(original) else "Undefined"
    return "IfcBuildingElementProxy" if name in _UNSPECIFIC else f"Ifc{name}"


def containers(owner: Any, ifc_type: str) -> list[Any]:
    return [parent for parent in owner.InListRecursive if hasattr(parent, "Group") and _type_name(parent) == ifc_type]


def native_projects(document: Any) -> list[Any]:
    """From FreeCAD 1.0, an IFC file may be edited in place, and stands behind an object or the document itself."""
    return [each for each in (document, *document.Objects) if hasattr(each, "IfcFilePath")]


def fingerprint(found: list[Member]) -> str:
    """It changes when the building does, and not when the document is merely recomputed or reopened."""
    digest = hashlib.sha256()
    for member in sorted(found, key=lambda member: member.guid):
        corners = sorted(tuple(round(value, 1) + 0.0 for value in vertex.Point) for vertex in member.shape.Vertexes)
        properties = sorted((getattr(member.original, "IfcProperties", None) or {}).items())
        facts = (member.guid, member.name, ifc_class(member.original), layers(member.original), properties, corners)
        digest.update(repr(facts).encode())
    return digest.hexdigest()


def layers(original: Any) -> list[tuple[str, float | None]]:
    """Material names with their thickness in millimetres, which a single material does not have."""
    material: Any = getattr(original, "Material", None)
    if not hasattr(material, "Label"):
        return []
    if not hasattr(material, "Thicknesses"):
        return [(material.Label, None)]
    # A thickness of zero takes what the others leave.
    given = [abs(thickness) for thickness in material.Thicknesses]
    whole = float(getattr(original, "Width" if "Wall" in _type_name(original) else "Thickness", 0))
    rest = max(whole - sum(given), 0) / max(given.count(0), 1)
    return [(each.Label, thickness or rest) for each, thickness in zip(material.Materials, given) if thickness or rest]


def guid_of(key: str) -> str:
    number = uuid.uuid5(uuid.NAMESPACE_OID, key).int
    return "".join(_GUID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))


def _type_name(candidate: Any) -> str:
    name = str(getattr(candidate, "IfcType", "")).replace(" ", "")
    return "BuildingStorey" if name == "Undefined" and hasattr(candidate, "LevelOffset") else name


def _is_bim(candidate: Any) -> bool:
    # A link shows the properties of what it links to.
    is_own = candidate.isDerivedFrom("Part::Feature") and not hasattr(candidate, "StepId")
    name = _type_name(candidate)
    return bool(is_own and name and not _NOT_ELEMENTS.fullmatch(name) and not hasattr(candidate, "Group"))


def _shape(candidate: Any) -> Any:
    if hasattr(candidate, "StepId") or any(map(candidate.isDerivedFrom, (*_GROUPS, "App::LinkElement"))):
        return None
    is_copy = candidate.isDerivedFrom("App::Link") or getattr(candidate, "CloneOf", None)
    is_container = hasattr(candidate, "Group") and not candidate.isDerivedFrom("PartDesign::Body")
    if not is_copy and (is_container or _NOT_ELEMENTS.fullmatch(_type_name(candidate))):
        return None
    parent = candidate.getParentGeoFeatureGroup()
    if parent is not None and parent.isDerivedFrom("PartDesign::Body"):
        return None
    shape = Part.getShape(candidate)
    if shape.isNull() or not shape.Faces:
        return None
    if parent is not None:
        shape = shape.copy()
        shape.Placement = parent.getGlobalPlacement().multiply(shape.Placement)
    return shape


def _shaped_parents(candidate: Any) -> list[Any]:
    """Those whose own shape may take this one in: a site or a space has additions too, but only for its areas."""
    return [
        parent for parent in candidate.InList if parent.isDerivedFrom("Part::Feature") and not hasattr(parent, "Group")
    ]


def _links(parent: Any, name: str, child: Any) -> bool:
    linked = getattr(parent, name, None)
    return child in linked if isinstance(linked, list) else linked is child


def _copies(owner: Any, shape: Any, originals: list[Any]) -> Iterator[Member]:
    """An array, a link or a clone of a storey: each solid is told from its volume and area."""
    solids, number = shape.Solids, 0
    sizes = [(each, each.Shape.Solids[0].Volume, each.Shape.Solids[0].Area) for each in originals]
    while solids:
        volume, area = solids[0].Volume, solids[0].Area
        alike = (each for each, v, a in sizes if abs(v - volume) <= 1e-6 * abs(v) and abs(a - area) <= 1e-6 * a)
        original = next(alike, originals[0] if len(originals) == 1 else None)
        count = len(original.Shape.Solids) if original else 1 if originals else len(solids)
        number += 1
        name = f"{owner.Label}: {original.Label}" if original else owner.Label
        guid = guid_of(f"{owner.Document.Uid}/{owner.Name}/{number}")
        yield Member(guid, name, Part.makeCompound(solids[:count]), owner, original or owner)
        solids = solids[count:]


def _own_guid(owner: Any) -> str:
    given = getattr(owner, "GlobalId", "") or getattr(owner, "IfcData", {}).get("IfcUID", "")
    return given if re.fullmatch(r"[0-3][\w$]{21}", given, re.ASCII) else guid_of(f"{owner.Document.Uid}/{owner.Name}")


def _with_unique_guids(found: list[Member]) -> Iterator[Member]:
    """A copied object keeps the GlobalId of its original."""
    taken: set[str] = set()
    for member in found:
        guid = guid_of(f"{member.guid}/{member.owner.Name}") if member.guid in taken else member.guid
        taken.add(guid)
        yield member._replace(guid=guid)
