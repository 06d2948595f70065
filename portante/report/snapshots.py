"""Small pictures of elements in their building, for BCF topics."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from PIL import Image

from analysis.model.arrays import Bools, Floats, Ints, Point
from analysis.model.building import Building
from portante.report import palette
from portante.report.raster import FROM_SOUTH_EAST, OVERSAMPLING, Camera, Picture, to_png
from portante.report.surface import Surface, solids_surface

_SHAPE = np.array([4, 3])
_WHOLE, _CLOSEST, _SAVED = 120, 50, 120
"""Sizes of pictures, in multiples of their shape."""
_MARGIN = 1.5


class View(Protocol):
    @property
    def direction(self) -> Point: ...


@dataclass(frozen=True, eq=False)
class _Backdrop:
    camera: Camera
    faces: Ints
    pixels: Floats


class Snapshots:
    """The building is drawn once from each side, so that a topic costs only its own elements."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._backdrops: dict[Point, _Backdrop] = {}

    def __call__(self, guids: Collection[str], view: View | None = None) -> bytes:
        """A PNG with the elements in colour, even behind others; with none, of the whole building."""
        backdrop, wanted = self._backdrop(view.direction if view else FROM_SOUTH_EAST), set(guids)
        chosen = np.array([element.guid in wanted for element in self._building.elements])[self._surface.element]
        pixels = self._highlighted(backdrop, chosen) if chosen.any() else backdrop.pixels
        return to_png(
            Image.fromarray(pixels.astype(np.uint8)).resize(tuple(_SAVED * _SHAPE), Image.Resampling.BILINEAR)
        )

    @cached_property
    def _surface(self) -> Surface:
        return solids_surface(self._building, range(len(self._building.elements)))

    def _backdrop(self, direction: Point) -> _Backdrop:
        if direction not in self._backdrops:
            camera = Camera.framing(self._surface.vertices, direction, tuple((_WHOLE * _SHAPE).tolist()))
            picture = Picture(self._surface, camera)
            pixels = picture.paint(np.tile(palette.rgb(palette.NO_VALUE), (len(self._surface.faces), 1)))
            self._backdrops[direction] = _Backdrop(camera, picture.faces, pixels)
        return self._backdrops[direction]

    def _highlighted(self, backdrop: _Backdrop, chosen: Bools) -> Floats:
        used, faces = np.unique(self._surface.faces[chosen], return_inverse=True)
        alone = replace(self._surface.only(chosen), vertices=self._surface.vertices[used], faces=faces.reshape(-1, 4))
        camera, seen = backdrop.camera, backdrop.camera.project(alone.vertices)[:, :2]
        size = _SHAPE * int(np.clip(_MARGIN * (np.ptp(seen, axis=0) / _SHAPE).max(), _CLOSEST, _WHOLE))
        corner = np.clip((seen.min(axis=0) + seen.max(axis=0) - size) / 2, 0, camera.size - size).astype(int)
        shift = (corner + (size - camera.size) / 2) * [1, -1] / camera.pixels_per_metre
        subject = Picture(alone, replace(camera, centre=camera.centre + shift @ camera.axes[:2], size=tuple(size)))
        (left, top), (right, bottom) = OVERSAMPLING * corner, OVERSAMPLING * (corner + size)
        pixels, covered = backdrop.pixels[top:bottom, left:right].copy(), subject.faces >= 0
        in_front = np.append(chosen, False)[backdrop.faces[top:bottom, left:right][covered]]
        coloured = subject.paint(np.tile(palette.rgb(palette.SELECTED), (len(alone.faces), 1)))[covered]
        pixels[covered] += np.where(in_front, 1.0, 0.6)[:, None] * (coloured - pixels[covered])
        return pixels
