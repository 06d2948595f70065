"""How two bodies overlap, or how near they come."""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold

from analysis.model.arrays import Floats
from analysis.model.structure import Frame
from ifc_bridge.clash.bodies import ORIGIN, Body, corners_of, in_frame, mean_thickness
from ifc_bridge.solids import area_vectors, as_solid

NOISE = 1e-5
_CRUMB = 1e-10
_BURIED = 0.25
"""Of a piece's surface, this much more lies within a body than on its faces."""
_COMPACT = 0.5


@dataclass(frozen=True, eq=False)
class Piece:
    body: Manifold
    """What the host loses."""
    depth: float


def pieces_of(overlap: Manifold, host: Body, other: Body) -> list[Piece]:
    return [_measured(piece, host, other) for piece in overlap.decompose() if piece.volume() > _CRUMB]


def _measured(piece: Manifold, host: Body, other: Body) -> Piece:
    """A hollow duct through a wall and a film around a duct in its opening are both thin tubes: only one is buried."""
    hull = piece.hull()
    if piece.volume() >= _COMPACT * hull.volume():
        return Piece(piece, _least_width(hull))
    if _is_buried(piece, host, other):
        return Piece(hull ^ host.manifold, _least_width(hull))
    return Piece(piece, _least_width(hull) if _is_buried(piece, other, host) else mean_thickness(piece))


def past_tolerance(piece: Piece, host: Body, other: Body, tolerance: float) -> Piece | None:
    """None when it is only contact. A sheet or a wire is thinner than any tolerance, however deep it goes."""
    # No tolerance excuses going right through a thin web.
    limit = min(tolerance, host.thickness / 2) + NOISE
    if piece.depth > limit:
        return piece
    if not _is_buried(piece.body, host, other):
        return None
    steps = np.vstack([host.frame.axes, other.frame.axes]) * limit
    if any((piece.body.translate(step) ^ host.manifold).volume() <= _CRUMB for step in (*steps, *-steps)):
        return None
    low, high = np.reshape(in_frame(piece.body, host.frame).bounding_box(), (2, 3))
    return Piece(piece.body, float((host.size / 2 + np.minimum(high, -low)).min()))


def _is_buried(piece: Manifold, body: Body, cutter: Body) -> bool:
    near = body.manifold ^ _box(np.reshape(piece.bounding_box(), (2, 3)) + np.array([[-0.01], [0.01]]))
    return bool((near - cutter.manifold).surface_area() - near.surface_area() > _BURIED * piece.surface_area())


def _least_width(hull: Manifold) -> float:
    solid = as_solid(hull, ORIGIN)
    areas = area_vectors(solid)
    sizes = np.linalg.norm(areas, axis=1)
    largest = np.argsort(-sizes)[: min(np.count_nonzero(sizes), 256)]
    normals = areas[largest] / sizes[largest, None]
    return float(np.ptp(solid.vertices @ normals.T, axis=0).min()) if len(normals) else 0.0


def _box(bounds: Floats) -> Manifold:
    return Manifold.cube(bounds[1] - bounds[0]).translate(bounds[0])


def centre_of(body: Manifold) -> Floats:
    return np.reshape(body.bounding_box(), (2, 3)).mean(axis=0)


def passes_through(host: Body, other: Body) -> bool:
    """Whether it comes out again: it then adds a hole to the host, or falls in two without it."""
    if (host.manifold - other.manifold).genus() > host.manifold.genus():
        return True
    return len((other.manifold - host.manifold).decompose()) > len(other.manifold.decompose())


def is_in_opening(host: Body, other: Body) -> bool:
    """Whether, seen along one of the host's axes, the other lies in a hole of it."""
    for turn in range(3):
        frame = Frame(host.frame.origin, np.roll(host.frame.axes, turn, axis=0))
        local = in_frame(host.manifold, frame)
        shadow = local.project()
        rings = shadow.to_polygons()
        if len(rings) > len(shadow.decompose()):
            within = (in_frame(other.manifold, frame) ^ _box(np.reshape(local.bounding_box(), (2, 3)))).project()
            holes = CrossSection([ring[::-1] for ring in rings if _signed_area(ring) < 0])
            if (within ^ holes).area() > within.area() / 2:
                return True
    return False


def _signed_area(ring: Floats) -> float:
    return float(np.sum(ring[:, 0] * np.roll(ring[:, 1], -1) - ring[:, 1] * np.roll(ring[:, 0], -1))) / 2


def nearest_place(host: Body, other: Body, gap: float) -> Floats:
    """On the other, where it comes nearest to the host."""
    reach = host.size / 2 + gap + 0.001
    near = in_frame(other.manifold, host.frame) ^ _box(np.array([-reach, reach]))
    return corners_of(other.manifold).mean(axis=0) if near.is_empty() else host.frame.to_world(centre_of(near))
