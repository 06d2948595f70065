"""Overlaps between two building members that are meant: the same member twice, or a joint."""

import numpy as np
from manifold3d import Manifold

from analysis.model.arrays import Floats
from analysis.model.building import Kind
from ifc_bridge.clash.bodies import Body, corners_of
from ifc_bridge.clash.scope import MEMBER_KINDS

_PARALLEL = 0.98
_NEARLY_ALL = 0.9


def is_duplicate(overlap: Manifold, host: Body, other: Body) -> bool:
    """One model may draw a wall with its finishes and the other without."""
    smaller, larger = sorted((host.manifold.volume(), other.manifold.volume()))
    if other.element.kind in MEMBER_KINDS:
        return bool(overlap.volume() >= max(_NEARLY_ALL * smaller, larger / 2))
    is_alike = other.element.kind is Kind.PROXY or other.element.ifc_class == host.element.ifc_class
    return is_alike and overlap.volume() >= _NEARLY_ALL * larger


def is_joint(piece: Manifold, host: Body, other: Body) -> bool:
    if other.element.kind not in MEMBER_KINDS:
        return False
    corners, pair = corners_of(piece), (host, other)
    if host.is_bar == other.is_bar and any(piece.volume() >= _NEARLY_ALL * body.manifold.volume() for body in pair):
        return False
    if host.is_bar == other.is_bar and abs(host.direction @ other.direction) > _PARALLEL:
        lap = np.ptp(host.frame.to_local(corners), axis=0)[: _spans(host)].min()
        return bool(lap <= max(map(_breadth, pair)) + 1e-6) and any(_reaches_rim(corners, body) for body in pair)
    runs_through_floor = any(_is_upright(first) and _is_level(second) for first, second in (pair, pair[::-1]))
    return runs_through_floor or any(_reaches_rim(corners, body) for body in pair)


def _spans(body: Body) -> int:
    """Along how many of its axes it spans."""
    return 1 if body.is_bar else 2


def _breadth(body: Body) -> float:
    return float(body.size[_spans(body)])


def _reaches_rim(corners: Floats, body: Body) -> bool:
    """The end of a bar, or the edge of a plate."""
    to_rim = body.size / 2 - np.abs(body.frame.to_local(corners)).max(axis=0)
    return bool(to_rim[: _spans(body)].min() <= _breadth(body) / 2)


def _is_upright(body: Body) -> bool:
    return body.is_bar and abs(body.direction[2]) > _PARALLEL


def _is_level(body: Body) -> bool:
    return body.is_bar != (abs(body.direction[2]) > 0.5)
