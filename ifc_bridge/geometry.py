"""Triangles of the bodies of products, in metres and in the model's coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import entity_instance

from analysis.model.arrays import Floats
from analysis.model.building import Solid
from analysis.model.memory import key_of, recall
from ifc_bridge.content import Contents
from ifc_bridge.placements import Placements
from ifc_bridge.relations import attribute, whole_of
from ifc_bridge.solids import is_closed, merge, subtracted, transformed, welded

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
    if not products:
        return {}
    builder = _Builder(products[0].file)
    solids = {product.id(): solid for product in products if (solid := builder.solid(product))}
    ifcopenshell.get_log()
    return solids


def item_solids(product: entity_instance) -> list[Solid]:
    """The items of its body, not joined to each other."""
    pieces, matrix = _pieces(_settings(), product, body_of(product), "opencascade")
    return [transformed(piece, matrix) for piece in pieces]


@dataclass(frozen=True)
class _Shaped:
    """A product or an opening."""

    product: entity_instance
    body: entity_instance
    content: bytes
    matrix: Floats | None


class _Builder:
    """A body is built once, and moved to every plainly placed product and opening that is drawn alike."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self._contents, self._placements = Contents(model), Placements(model)
        self._cut, self._uncut = _settings(), _settings()
        self._uncut.set("disable-opening-subtractions", True)
        self._simple: dict[bytes, bool] = {}
        self._built: dict[tuple[bytes, str], Solid] = {}

    def solid(self, product: entity_instance) -> Solid | None:
        shaped = [self._shaped(each, body) for each in (product, *_openings(product)) if (body := body_of(each))]
        return recall("solid", partial(self._inputs, shaped), partial(self._solid, *shaped))

    def _shaped(self, product: entity_instance, body: entity_instance) -> _Shaped:
        return _Shaped(product, body, self._contents.of_body(body), self._placements.of(product, body))

    @cached_property
    def _project(self) -> bytes | None:
        return key_of("project", self._contents.of_project)

    def _inputs(self, shaped: list[_Shaped]) -> object:
        places = [self._contents.of_placement(one.product) if one.matrix is None else one.matrix for one in shaped]
        if any(place is None for place in places):
            return None
        return self._project, [(one.product.is_a(), one.content) for one in shaped], places

    def _solid(self, host: _Shaped, *openings: _Shaped) -> Solid | None:
        solid = self._build_fast(host, openings) if all(map(self._is_simple, (host, *openings))) else None
        if solid is None or not is_closed(solid):
            return self._build(host, "opencascade", cut=bool(openings)) or solid
        return solid

    def _is_simple(self, shaped: _Shaped) -> bool:
        """Whether the fast kernel can be trusted: it gets clippings and arcs wrong, and does not say so."""
        if shaped.content not in self._simple:
            self._simple[shaped.content] = all(map(_is_simple_item, leaf_items(shaped.body)))
        return self._simple[shaped.content]

    def _build_fast(self, host: _Shaped, openings: Sequence[_Shaped]) -> Solid | None:
        """Openings are cut here, because the fast kernel leaves their edges crooked."""
        solid, *voids = (self._build(each, "manifold") for each in (host, *openings))
        if solid is None or not all(voids):
            return None
        return subtracted(solid, list(filter(None, voids))) if voids else solid

    def _build(self, shaped: _Shaped, kernel: str, *, cut: bool = False) -> Solid | None:
        key, place = (shaped.content, kernel), None if cut else shaped.matrix
        if place is None or key not in self._built:
            pieces, matrix = _pieces(self._cut if cut else self._uncut, shaped.product, shaped.body, kernel)
            if not pieces:
                return None
            if place is None or not np.allclose(matrix, place, rtol=1e-13, atol=1e-9):
                return transformed(merge(pieces), matrix)
            self._built[key] = merge(pieces)
        return transformed(self._built[key], place)


def _settings() -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    settings.set("circle-segments", _CIRCLE_SEGMENTS)
    settings.set("mesher-angular-deflection", _ANGULAR_DEFLECTION)
    return settings


def _openings(product: entity_instance) -> list[entity_instance]:
    """Also those of the whole that it is a part of."""
    voids = [*attribute(product, "HasOpenings", ()), *attribute(whole_of(product), "HasOpenings", ())]
    return [opening for void in voids if (opening := void.RelatedOpeningElement)]


def _is_simple_item(item: entity_instance) -> bool:
    if item.is_a() != "IfcExtrudedAreaSolid" or item.SweptArea is None:
        return item.is_a() in _FACETED
    profile = item.SweptArea
    if not profile.is_a("IfcArbitraryClosedProfileDef"):
        return profile.is_a() in _PLAIN_PROFILES
    return all(_is_polygon(curve) for curve in (profile.OuterCurve, *(attribute(profile, "InnerCurves", None) or ())))


def _is_polygon(curve: entity_instance | None) -> bool:
    if curve and curve.is_a("IfcIndexedPolyCurve"):
        return not any(segment.is_a("IfcArcIndex") for segment in curve.Segments or ())
    return curve is not None and curve.is_a("IfcPolyline")


def _pieces(
    settings: ifcopenshell.geom.settings, product: entity_instance, body: entity_instance | None, kernel: str
) -> tuple[list[Solid], Floats]:
    try:
        shape = ifcopenshell.geom.create_shape(settings, product, body, geometry_library=kernel)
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
