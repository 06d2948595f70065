"""Triangles of the bodies of products, in metres and in the model's coordinates."""

from collections.abc import Hashable, Sequence
from functools import partial

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util.placement import get_axis2placement, get_local_placement

from analysis.model.arrays import Floats
from analysis.model.building import Solid
from analysis.model.memory import recall
from ifc_bridge.content import project_content, shape_content
from ifc_bridge.solids import is_closed, merge, subtracted, transformed, welded
from ifc_bridge.units import project_scale

# A polygon of 48 sides has 99.7 % of its circle's area.
_CIRCLE_SEGMENTS = 48
_ANGULAR_DEFLECTION = 0.3
_NOT_BODIES = {"axis", "footprint", "box", "annotation", "profile", "clearance", "lighting", "cog", "reference", "plan"}
_FLAT_TYPES = {"curve", "curve2d", "curve3d", "point", "annotation2d", "geometriccurveset", "boundingbox"}
_FACETED = {"IfcFacetedBrep", "IfcTriangulatedFaceSet"}
_PLAIN_PROFILES = {"IfcRectangleProfileDef", "IfcCircleProfileDef", "IfcCircleHollowProfileDef"}


def body_of(product: entity_instance) -> entity_instance | None:
    shapes = product.Representation.Representations if product.Representation else ()
    bodies = [
        shape
        for shape in shapes or ()
        if shape.is_a("IfcShapeRepresentation")
        and shape.Items
        and (shape.RepresentationIdentifier or "").lower() not in _NOT_BODIES
        and (shape.RepresentationType or "").lower() not in _FLAT_TYPES
    ]
    return min(bodies, key=lambda shape: (shape.RepresentationIdentifier or "").lower() != "body", default=None)


def leaf_items(shape: entity_instance, depth: int = 8) -> list[entity_instance]:
    """A representation's items, with mapped ones replaced by what they map."""
    leaves = []
    for item in shape.Items or ():
        source = item.MappingSource if item.is_a("IfcMappedItem") and depth else None
        mapped = source.MappedRepresentation if source else None
        leaves += leaf_items(mapped, depth - 1) if mapped else [item]
    return leaves


def tessellate(products: Sequence[entity_instance]) -> dict[int, Solid]:
    """The solids by entity id. A product that no kernel can build is left out."""
    settings, uncut = _settings(), _settings()
    uncut.set("disable-opening-subtractions", True)
    solids: dict[int, Solid] = {}
    built: dict[Hashable, tuple[entity_instance, Solid]] = {}
    project = project_content(products[0].file) if products else ""
    for product in products:
        key = _shape_key(product)
        solid = _copy_of(*built[key], product) if key in built else None
        if solid is None:
            solid = recall("solid", partial(_content, product, project), partial(_solid, settings, uncut, product))
        if solid:
            solids[product.id()] = solid
            built.setdefault(key, (product, solid))
    ifcopenshell.get_log()
    return solids


def _content(product: entity_instance, project: str) -> tuple[str, str] | None:
    content = shape_content([product, *_openings(product)])
    return (project, content) if content else None


def _solid(
    settings: ifcopenshell.geom.settings, uncut: ifcopenshell.geom.settings, product: entity_instance
) -> Solid | None:
    solid = _build_fast(uncut, product) if _is_simple(product) else None
    if solid is None or not is_closed(solid):
        return _build(settings, product, "opencascade") or solid
    return solid


def item_solids(product: entity_instance) -> list[Solid]:
    """The items of its body, not joined to each other."""
    pieces, matrix = _pieces(_settings(), product, "opencascade")
    return [transformed(piece, matrix) for piece in pieces]


def _shape_key(product: entity_instance) -> Hashable:
    """The same for products that differ in their placement alone."""
    body = body_of(product)
    if body is None or _openings(product):
        return product.id()
    items = [(i.MappingSource, i.MappingTarget) if i.is_a("IfcMappedItem") else (i,) for i in body.Items]
    return tuple(entity and entity.id() for item in ([body.ContextOfItems], *items) for entity in item)


def _copy_of(original: entity_instance, solid: Solid, product: entity_instance) -> Solid | None:
    """None unless both are placed plainly: the kernel knows what to make of the rest."""
    context = getattr(body_of(product), "ContextOfItems", None)
    world = getattr(getattr(context, "ParentContext", context), "WorldCoordinateSystem", None)
    placements = [each.ObjectPlacement for each in (original, product)]
    if not (world and all(placement and placement.is_a("IfcLocalPlacement") for placement in placements)):
        return None
    try:
        source, target = map(get_local_placement, placements)
        is_plain = np.allclose(get_axis2placement(world), np.eye(4), rtol=0, atol=1e-12)
    except (AssertionError, AttributeError, TypeError, ValueError):
        return None
    if not (
        is_plain and all(np.allclose(m[:3, :3] @ m[:3, :3].T, np.eye(3), rtol=0, atol=1e-9) for m in (source, target))
    ):
        return None
    move = target @ np.linalg.inv(source)
    move[:3, 3] *= project_scale(product.file)
    return transformed(solid, move)


def _settings() -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    settings.set("circle-segments", _CIRCLE_SEGMENTS)
    settings.set("mesher-angular-deflection", _ANGULAR_DEFLECTION)
    return settings


def _is_simple(product: entity_instance) -> bool:
    """Whether the fast kernel can be trusted: it gets clippings and arcs wrong, and does not say so."""
    shaped = [product, *_openings(product)]
    return all(_is_simple_item(item) for one in shaped if (body := body_of(one)) for item in leaf_items(body))


def _openings(product: entity_instance) -> list[entity_instance]:
    """Also those of the whole that it is a part of."""
    parent = ifcopenshell.util.element.get_aggregate(product)
    voids = [*getattr(product, "HasOpenings", ()), *getattr(parent, "HasOpenings", ())]
    return [opening for void in voids if (opening := void.RelatedOpeningElement) and body_of(opening)]


def _is_simple_item(item: entity_instance) -> bool:
    if item.is_a() != "IfcExtrudedAreaSolid" or item.SweptArea is None:
        return item.is_a() in _FACETED
    profile = item.SweptArea
    if not profile.is_a("IfcArbitraryClosedProfileDef"):
        return profile.is_a() in _PLAIN_PROFILES
    return all(_is_polygon(curve) for curve in (profile.OuterCurve, *(getattr(profile, "InnerCurves", None) or ())))


def _is_polygon(curve: entity_instance | None) -> bool:
    if curve and curve.is_a("IfcIndexedPolyCurve"):
        return not any(segment.is_a("IfcArcIndex") for segment in curve.Segments or ())
    return curve is not None and curve.is_a("IfcPolyline")


def _build_fast(uncut: ifcopenshell.geom.settings, product: entity_instance) -> Solid | None:
    """Openings are cut here, because the fast kernel leaves their edges crooked."""
    solid = _build(uncut, product, "manifold")
    voids = [_build(uncut, opening, "manifold") for opening in _openings(product)]
    if solid is None or not all(voids):
        return None
    return subtracted(solid, list(filter(None, voids))) if voids else solid


def _build(settings: ifcopenshell.geom.settings, product: entity_instance, kernel: str) -> Solid | None:
    pieces, matrix = _pieces(settings, product, kernel)
    return transformed(merge(pieces), matrix) if pieces else None


def _pieces(settings: ifcopenshell.geom.settings, product: entity_instance, kernel: str) -> tuple[list[Solid], Floats]:
    try:
        shape = ifcopenshell.geom.create_shape(settings, product, body_of(product), geometry_library=kernel)
    except RuntimeError:
        return [], np.eye(4)
    geometry = shape.geometry
    vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
    triangles = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
    matrix: Floats = np.reshape(shape.transformation.matrix, (4, 4), order="F")
    if not (len(triangles) and np.isfinite(vertices).all() and np.isfinite(matrix).all()):
        return [], np.eye(4)
    items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32)
    pieces = [welded(vertices, triangles[items == item]) for item in np.unique(items)]
    return [piece for piece in pieces if len(piece.triangles)], matrix
