"""Printed pictures of the model: one or more views side by side, with a legend under them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from analysis.model.arrays import Floats, Point
from portante.report import palette
from portante.report.colourings import Colouring, Swatch
from portante.report.raster import Camera, Picture, to_image, to_png
from portante.report.surface import Surface
from portante.report.voice import Voice

WIDTH = 1200
FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_TALLEST = 620
_TEXT, _ROW = 18, 28
_SWAY = 0.05
"""The largest displacement is drawn as this share of the model's diagonal."""


class Drawing:
    """The views of one surface, to be coloured in any number of ways."""

    def __init__(
        self,
        surface: Surface,
        directions: Sequence[Point],
        *,
        mesh_lines: bool = False,
        width: int = WIDTH,
        local_axes: Sequence[Floats] = (),
    ) -> None:
        """Each of `local_axes` is (2, 3): a point, and the direction of a local x to mark there."""
        self._surface, self._width, self._local_axes = surface, width, local_axes
        points, width = surface.vertices[np.unique(surface.faces)], width // len(directions)
        tallest = min(_TALLEST, int(0.75 * width))
        trials = [Camera.framing(points, direction, (width, tallest)) for direction in directions]
        height = max(np.ptp(camera.project(points)[:, 1]) if len(points) else 0 for camera in trials)
        self._size = (width, min(int(1.06 * height) + 40, tallest))
        cameras = [Camera.framing(points, direction, self._size) for direction in directions]
        self._pictures = [Picture(surface, camera, mesh_lines=mesh_lines) for camera in cameras]

    def png(self, colouring: Colouring, say: Voice) -> bytes:
        classes = colouring.of_faces(self._surface)
        colours = np.array([palette.rgb(swatch.colour) for swatch in colouring.legend])[classes]
        hatched = np.array([swatch.hatched for swatch in colouring.legend])[classes]
        legend = _legend(colouring.swatches_for(classes), colouring.field.unit, say, self._width)
        width, height = self._size
        sheet = Image.new("RGB", (self._width, height + legend.height), "white")
        for column, picture in enumerate(self._pictures):
            image = to_image(picture.paint(colours, hatched))
            _mark_axes(image, picture.camera, self._local_axes)
            sheet.paste(image, (column * width, 0))
        sheet.paste(legend, (0, height))
        return to_png(sheet)


def deformed(surface: Surface, shape: Floats) -> tuple[Surface, float]:
    """The surface moved by (nodes, 3) translations, magnified so as to show, and the factor on them."""
    diagonal = np.linalg.norm(np.ptp(surface.vertices, axis=0)) if len(surface.vertices) else 0.0
    factor = float(f"{_SWAY * diagonal / max(np.linalg.norm(shape, axis=1).max(initial=0), 1e-30):.2g}")
    moves = np.vstack([shape, np.zeros(3)])[surface.node]
    return replace(surface, vertices=surface.vertices + factor * moves), factor


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONTS / "DejaVuSans.ttf", _TEXT)


def _mark_axes(image: Image.Image, camera: Camera, local_axes: Sequence[Floats]) -> None:
    pen, corner = ImageDraw.Draw(image), np.array([48, image.height - 44])
    marks = [(name, corner, axis) for name, axis in zip("XYZ", np.eye(3), strict=True)]
    marks += [("x", camera.project(point)[:2], direction) for point, direction in local_axes]
    for name, origin, direction in marks:
        seen = camera.axes[:2] @ direction * [1, -1]
        if np.linalg.norm(seen) > 0.1:
            pen.line([*origin, *(origin + 28 * seen)], fill=palette.INK, width=2)
            label = origin + 28 * seen + 11 * seen / np.linalg.norm(seen)
            pen.text(tuple(label), name, palette.INK, _font(), "mm", stroke_width=1, stroke_fill="white")


def _legend(swatches: Sequence[Swatch], unit: str, say: Voice, width: int) -> Image.Image:
    """Rows of swatches, each row centred."""
    labels = [say(swatch.label) for swatch in swatches]
    items: list[tuple[Swatch | None, str]] = [*zip(swatches, labels, strict=True)]
    rows: list[list[tuple[Swatch | None, str, float]]] = [[]]
    for swatch, label in [(None, f"[{unit}]"), *items] if unit else items:
        length = _font().getlength(label) + (50 if swatch else 16)
        if sum(taken for *_, taken in rows[-1]) + length > width:
            rows.append([])
        rows[-1].append((swatch, label, length))
    image = Image.new("RGB", (width, _ROW * len(rows) + 8), "white")
    pen = ImageDraw.Draw(image)
    for index, row in enumerate(rows):
        x, y = (width - sum(length for *_, length in row)) / 2 + 8, 8 + _ROW * index
        for swatch, label, length in row:
            if swatch:
                pen.rectangle([x, y, x + 26, y + 20], fill=swatch.colour, outline=palette.INK)
                for start in (0, 8, 16) if swatch.hatched else ():
                    pen.line([x + start, y + 20, x + start + 10, y], fill=palette.INK, width=2)
            pen.text((x + (32 if swatch else 0), y + 10), label, fill=palette.INK, font=_font(), anchor="lm")
            x += length
    return image
