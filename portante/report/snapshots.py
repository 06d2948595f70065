"""Small pictures of elements in their building, for BCF topics."""

from collections.abc import Collection
from dataclasses import replace
from typing import Protocol

import numpy as np

from analysis.model.arrays import Point
from analysis.model.building import Building
from portante.report import palette
from portante.report.raster import FROM_SOUTH_EAST, Camera, Picture, to_image, to_png
from portante.report.surface import solids_surface

_SIZE = (640, 480)
_LEAST_VIEW = 2.0
"""Metres around a small element, so that it can be placed."""


class View(Protocol):
    @property
    def direction(self) -> Point: ...


class Snapshots:
    def __init__(self, building: Building) -> None:
        self._guids = [element.guid for element in building.elements]
        self._surface = solids_surface(building, range(len(building.elements)))

    def __call__(self, guids: Collection[str], view: View | None = None) -> bytes:
        """A PNG with the elements in colour, even behind others; with none, of the whole building."""
        direction = view.direction if view else FROM_SOUTH_EAST
        surface, wanted = self._surface, set(guids)
        chosen = np.array([guid in wanted for guid in self._guids], dtype=bool)[surface.element]
        points = surface.vertices[np.unique(surface.faces[chosen])] if chosen.any() else surface.vertices
        if chosen.any():
            points = np.vstack([points, points.mean(axis=0) + _LEAST_VIEW * np.vstack([np.eye(3), -np.eye(3)])])
        camera = Camera.framing(points, direction, _SIZE, margin=1.4 if chosen.any() else 1.06)
        context = Picture(surface, camera)
        pixels = context.paint(np.tile(palette.rgb(palette.NO_VALUE), (len(chosen), 1)))
        if chosen.any():
            alone = replace(
                surface, faces=surface.faces[chosen], element=surface.element[chosen], cell=surface.cell[chosen]
            )
            subject = Picture(alone, camera)
            opacity = np.where(np.append(chosen, False)[context.faces], 1.0, 0.6)[subject.faces >= 0, None]
            coloured = subject.paint(np.tile(palette.rgb(palette.SELECTED), (len(alone.faces), 1)))
            pixels[subject.faces >= 0] += opacity * (coloured - pixels)[subject.faces >= 0]
        return to_png(to_image(pixels))
