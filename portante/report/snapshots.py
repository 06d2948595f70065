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
_CLOSEST, _SAVED = 50, 120
"""Sizes of pictures, in multiples of their shape."""
_MARGIN = 1.5
_HIDDEN = np.uint8(153)


class View(Protocol):
    @property
    def direction(self) -> Point: ...


@dataclass(frozen=True, eq=False)
class _Backdrop:
    camera: Camera
    surface: Surface
    """Without the faces that are turned away."""
    faces: Ints
    image: Image.Image


class Snapshots:
    """The building is drawn once from each side, so that a topic costs only its own elements."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._rows: dict[str, list[int]] = {}
        for row, element in enumerate(building.elements):
            self._rows.setdefault(element.guid, []).append(row)
        self._backdrops: dict[Point, _Backdrop] = {}

    def __call__(self, guids: Collection[str], view: View | None = None) -> bytes:
        """A PNG with the elements in colour, even behind others; with none, of the whole building."""
        backdrop = self._backdrop(view.direction if view else FROM_SOUTH_EAST)
        wanted = np.zeros(len(self._building.elements), dtype=bool)
        wanted[[row for guid in guids for row in self._rows.get(guid, ())]] = True
        chosen = wanted[backdrop.surface.element]
        image = _highlighted(backdrop, chosen) if chosen.any() else backdrop.image
        if image.size == backdrop.image.size:
            image = image.reduce(OVERSAMPLING)
        else:
            image = image.resize(tuple(_SAVED * _SHAPE), Image.Resampling.BILINEAR)
        return to_png(image)

    @cached_property
    def _surface(self) -> Surface:
        return solids_surface(self._building, range(len(self._building.elements)))

    @cached_property
    def _outward_normals(self) -> Floats:
        """Zero on a face that may be seen from behind."""
        return self._surface.normals() * self._surface.in_closed_elements()[:, None]

    def _backdrop(self, direction: Point) -> _Backdrop:
        if direction not in self._backdrops:
            camera = Camera.framing(self._surface.vertices, direction, tuple((_SAVED * _SHAPE).tolist()))
            surface = self._surface.only(self._outward_normals @ direction <= 0)
            picture = Picture(surface, camera)
            image = Image.merge("RGB", _bands(picture, palette.NO_VALUE))
            image.paste("white", mask=Image.fromarray((picture.faces < 0) & (picture.light == 1)))
            self._backdrops[direction] = _Backdrop(camera, surface, picture.faces, image)
        return self._backdrops[direction]


def _highlighted(backdrop: _Backdrop, chosen: Bools) -> Image.Image:
    used, faces = np.unique(backdrop.surface.faces[chosen], return_inverse=True)
    alone = replace(backdrop.surface.only(chosen), vertices=backdrop.surface.vertices[used], faces=faces.reshape(-1, 4))
    seen = backdrop.camera.project(alone.vertices)[:, :2]
    low, high = seen.min(axis=0), seen.max(axis=0)
    size = _SHAPE * int(np.clip(_MARGIN * ((high - low) / _SHAPE).max(), _CLOSEST, _SAVED))
    corner = np.clip((low + high - size) / 2, 0, backdrop.camera.size - size).astype(int)
    image = backdrop.image.crop(_box(corner, corner + size))
    start, end = np.maximum(low - 1, corner).astype(int), np.minimum(high + 2, corner + size).astype(int)
    subject = _subject(backdrop, alone, chosen, start, end)
    image.paste(subject, _box(start - corner, end - corner), subject)
    return image


def _subject(backdrop: _Backdrop, alone: Surface, chosen: Bools, start: Ints, end: Ints) -> Image.Image:
    """The chosen faces between two corners of the backdrop, fainter where something hides them."""
    camera = backdrop.camera
    shift = (start + end - camera.size) / 2 * [1, -1] / camera.pixels_per_metre
    picture = Picture(alone, replace(camera, centre=camera.centre + shift @ camera.axes[:2], size=tuple(end - start)))
    left, top, right, bottom = _box(start, end)
    in_front = np.append(chosen, False).take(backdrop.faces[top:bottom, left:right])
    opacity = np.where(in_front, np.uint8(255), _HIDDEN) * (picture.faces >= 0)
    return Image.merge("RGBA", [*_bands(picture, palette.SELECTED), Image.fromarray(opacity)])


def _bands(picture: Picture, colour: str) -> list[Image.Image]:
    """Red, green and blue, with every face in one colour."""
    return [Image.fromarray((picture.light * level).astype(np.uint8)) for level in palette.rgb(colour).tolist()]


def _box(start: Ints, end: Ints) -> tuple[int, int, int, int]:
    left, top, right, bottom = (OVERSAMPLING * np.concatenate([start, end])).tolist()
    return left, top, right, bottom
