"""An element's solid as a body that can be intersected, whatever state its mesh is in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from manifold3d import Manifold, OpType

from analysis.model.arrays import Floats
from analysis.model.building import Element, Solid
from analysis.model.structure import Frame
from ifc_bridge.solids import as_manifold, face_normal, is_closed

ORIGIN = np.zeros(3)
_NO_VOLUME = 1e-12
_SHEET = 1e-4
"""The thickness given to a surface that encloses nothing."""


@dataclass(frozen=True, eq=False)
class Body:
    element: Element
    solid: Solid

    @cached_property
    def manifold(self) -> Manifold:
        body = as_manifold(self.solid, ORIGIN) if is_closed(self.solid) else Manifold()
        if body.volume() > _NO_VOLUME:
            return body
        from ifc_bridge.shells import repaired, shells_of

        return Manifold.batch_boolean([_enclosed(repaired(shell)) for shell in shells_of(self.solid)], OpType.Add)

    @cached_property
    def thickness(self) -> float:
        return mean_thickness(self.manifold)

    @cached_property
    def frame(self) -> Frame:
        """At the centre of its tightest box, with the longest side along x and the shortest along z."""
        normal = face_normal(self.solid)
        plane = np.linalg.svd(normal[None])[2][1:]
        flat = (self.solid.vertices - self.solid.vertices[0]) @ plane.T
        corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(flat)))
        side = (corners[1] - corners[0]) @ plane
        side /= np.linalg.norm(side)
        axes = np.array([side, np.cross(normal, side), normal])
        axes = axes[np.argsort(-np.ptp(self.solid.vertices @ axes.T, axis=0), kind="stable")]
        axes[2] = np.cross(axes[0], axes[1])
        local = self.solid.vertices @ axes.T
        return Frame((local.min(axis=0) + local.max(axis=0)) / 2 @ axes, axes)

    @cached_property
    def size(self) -> Floats:
        return np.ptp(self.frame.to_local(self.solid.vertices), axis=0)

    @property
    def is_bar(self) -> bool:
        length, width, thickness = self.size
        return bool(length * thickness > width**2)

    @property
    def direction(self) -> Floats:
        """The axis of a bar, or the normal of a plate."""
        return self.frame.axes[0 if self.is_bar else 2]


def mean_thickness(body: Manifold) -> float:
    return float(2 * body.volume() / body.surface_area()) if not body.is_empty() else 0.0


def corners_of(body: Manifold) -> Floats:
    return np.asarray(body.to_mesh64().vert_properties)[:, :3]


def in_frame(body: Manifold, frame: Frame) -> Manifold:
    return body.transform(np.column_stack([frame.axes, -frame.axes @ frame.origin]))


def _enclosed(shell: Solid) -> Manifold:
    """What cannot be closed is taken as its convex hull, which may show a clash too many but hides none."""
    body = as_manifold(shell, ORIGIN)
    if body.volume() > _NO_VOLUME:
        return body
    return Manifold.hull_points(np.vstack([shell.vertices + step for step in (ORIGIN, *_SHEET * np.eye(3))]))
