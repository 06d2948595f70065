"""Utilisation as surface colours, which every viewer shows.

An item takes one style, and the model's own is never edited. So an element that is already styled, or that shares its
geometry, gets a coloured skin around it.
"""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cache

from ifcopenshell import entity_instance

from analysis.model.arrays import MM
from analysis.model.building import Building, Solid
from analysis.model.colours import UNCHECKED, UTILISATION_BOUNDS, UTILISATION_COLOURS
from analysis.model.verdicts import ElementVerdict, Status, Verification
from ifc_bridge.earlier import MARK
from ifc_bridge.geometry import body_of
from ifc_bridge.solids import inflated
from ifc_bridge.write.additions import Additions

_SKIN_OFFSET = 2 * MM
_SKIN = "Portante utilisation"


def add_colours(
    new: Additions, elements: Mapping[str, entity_instance], building: Building, verification: Verification
) -> None:
    @cache
    def style(name: str, colour: str) -> entity_instance:
        shading = new.add("IfcColourRgb", None, *(round(part / 255, 4) for part in bytes.fromhex(colour[1:])))
        rendering = new.add("IfcSurfaceStyleRendering", shading, 0.0, ReflectanceMethod="NOTDEFINED")
        surface = new.add("IfcSurfaceStyle", f"Portante {name}", "BOTH", [rendering])
        return new.add("IfcPresentationStyleAssignment", [surface]) if new.is_2x3 else surface

    solids = {element.guid: element.solid for element in building.elements}
    skins = []
    for guid, element in elements.items():
        name, colour = _class_of(verification.elements[guid])
        items = _unstyled_items(new, element)
        if not items and (solid := solids[guid]):
            # Where two elements overlap, the skin of the worse one lies on top.
            lift = UTILISATION_COLOURS.index(colour) / 4 if colour in UTILISATION_COLOURS else 0.0
            kind, items = _surface(new, inflated(solid, _SKIN_OFFSET * (1 + lift)))
            placed = {"ObjectType": _SKIN, "ObjectPlacement": new.placement(), "Representation": new.shape(kind, items)}
            skins.append(new.rooted("IfcBuildingElementProxy", guid, f"{name}: {element.Name or guid}", **placed))
            new.attach(skins[-1:], element, f"{guid}:skin")
        for item in items:
            new.add("IfcStyledItem", item, [style(name, colour)], MARK)
    if skins:
        new.gather(new.rooted("IfcGroup", skins[0].GlobalId, _SKIN), skins)


def _class_of(verdict: ElementVerdict) -> tuple[str, str]:
    if verdict.status is Status.UNCHECKED:
        return "unchecked", UNCHECKED
    index = bisect_left(UTILISATION_BOUNDS, verdict.utilisation or 0.0)
    name = "fail" if verdict.status is Status.FAIL else f"up to {UTILISATION_BOUNDS[index]:g}"
    return name, UTILISATION_COLOURS[index]


def _unstyled_items(new: Additions, element: entity_instance) -> list[entity_instance]:
    """Those of its body, when a style on them would colour all of it and nothing else."""
    body = body_of(element)
    if body is None or element.IsDecomposedBy or body.RepresentationMap:
        return []
    owners = [product for shape in body.OfProductRepresentation for product in shape.ShapeOfProduct]
    is_own = all(
        new.model.get_total_inverses(item) - len(_layers(item)) == 1
        and not item.is_a("IfcMappedItem")
        and not item.is_a("IfcBooleanResult")
        for item in body.Items
    )
    return list(body.Items) if is_own and len(owners) == 1 else []


def _layers(item: entity_instance) -> tuple[entity_instance, ...]:
    return getattr(item, "LayerAssignment", None) or getattr(item, "LayerAssignments", ())


def _surface(new: Additions, solid: Solid) -> tuple[str, list[entity_instance]]:
    if not new.is_2x3:
        points = new.add("IfcCartesianPointList3D", new.coordinates(solid.vertices))
        return "Tessellation", [new.add("IfcTriangulatedFaceSet", points, CoordIndex=(solid.triangles + 1).tolist())]
    corners = new.points(solid.vertices)
    loops = [new.add("IfcPolyLoop", [corners[index] for index in triangle]) for triangle in solid.triangles.tolist()]
    faces = [new.add("IfcFace", [new.add("IfcFaceOuterBound", loop, True)]) for loop in loops]
    return "SurfaceModel", [new.add("IfcFaceBasedSurfaceModel", [new.add("IfcConnectedFaceSet", faces)])]
