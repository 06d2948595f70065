"""Triangles of the bodies of products, in metres and in the model's coordinates."""

from collections.abc import Iterator, Sequence

import ifcopenshell
import ifcopenshell.geom
import manifold3d
import numpy as np
from ifcopenshell import entity_instance

from analysis.model.building import Solid

_WELD = 1e-6
_CIRCLE_SEGMENTS = 48
_NOT_BODIES = {"axis", "footprint", "box", "annotation", "profile", "clearance", "lighting", "cog", "reference", "plan"}
_FLAT_TYPES = {"curve", "curve2d", "curve3d", "point", "annotation2d", "geometriccurveset", "boundingbox"}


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


def tessellate(model: ifcopenshell.file, products: Sequence[entity_instance]) -> dict[int, Solid]:
    """The solids by entity id. A product that no kernel can build is left out."""
    solids = dict(_run_kernel(model, products, "manifold"))
    doubtful = [p for p in products if p.id() not in solids or not is_closed(solids[p.id()])]
    return solids | dict(_run_kernel(model, doubtful, "opencascade"))


def merge(solids: Sequence[Solid]) -> Solid:
    """The union, or the shells side by side when one is not closed."""
    if len(solids) == 1:
        return solids[0]
    centre = solids[0].vertices[0]
    bodies = [
        manifold3d.Manifold(manifold3d.Mesh64(solid.vertices - centre, solid.triangles.astype(np.uint64)))
        for solid in solids
    ]
    if all(body.volume() > 0 for body in bodies):
        union = manifold3d.Manifold.batch_boolean(bodies, manifold3d.OpType.Add).to_mesh64()
        return _welded(union.vert_properties + centre, np.asarray(union.tri_verts))
    starts = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
    triangles = [solid.triangles + start for solid, start in zip(solids, starts, strict=False)]
    return _welded(np.vstack([solid.vertices for solid in solids]), np.vstack(triangles))


def is_closed(solid: Solid) -> bool:
    """Every edge is run as often one way as the other."""
    starts, ends = solid.triangles.ravel(), np.roll(solid.triangles, 1, axis=1).ravel()
    count = len(solid.vertices)
    return np.array_equal(np.sort(starts * count + ends), np.sort(ends * count + starts))


def _settings() -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("apply-default-materials", False)
    settings.set("circle-segments", _CIRCLE_SEGMENTS)
    settings.set("mesher-angular-deflection", 0.3)
    return settings


def _run_kernel(
    model: ifcopenshell.file, products: Sequence[entity_instance], kernel: str
) -> Iterator[tuple[int, Solid]]:
    settings = _settings()
    for product in products:
        try:
            shape = ifcopenshell.geom.create_shape(settings, product, body_of(product), geometry_library=kernel)
        except RuntimeError:
            continue
        geometry = shape.geometry
        local = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
        triangles = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
        matrix = np.reshape(shape.transformation.matrix, (4, 4), order="F")
        if len(triangles) and np.isfinite(local).all():
            solid = _welded(local, triangles)
            yield product.id(), Solid(solid.vertices @ matrix[:3, :3].T + matrix[:3, 3], solid.triangles)


def _welded(vertices: np.ndarray, triangles: np.ndarray) -> Solid:
    corners = vertices[triangles.ravel()]
    cells = np.round((corners - corners[0]) / _WELD).astype(np.int64)
    _, first, index = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    welded = index.reshape(-1, 3).astype(np.int64)
    return Solid(corners[first], welded[(welded != np.roll(welded, 1, axis=1)).all(axis=1)])
