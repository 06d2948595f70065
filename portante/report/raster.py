"""Parallel projection with a depth buffer, in numpy: pictures on a machine with no graphics driver."""

import io
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image

from analysis.model.arrays import UP, Bools, Floats, Ints, Point
from portante.report.surface import Surface

FROM_SOUTH_EAST: Point = (-0.5, 0.7, -0.5)
OVERSAMPLING = 2
_FRAGMENTS_AT_ONCE = 2_000_000
_DEPTH_STEPS = 2**30
_NOTHING = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class Camera:
    axes: Floats
    """Rows point right, up and into the picture."""
    centre: Floats
    pixels_per_metre: float
    size: tuple[int, int]

    @classmethod
    def framing(cls, points: Floats, direction: Point, size: tuple[int, int], margin: float = 1.06) -> "Camera":
        forward = np.array(direction) / np.linalg.norm(direction)
        right = np.cross(forward, UP) if abs(forward[2]) < 0.999 else np.array([1.0, 0.0, 0.0])
        right /= np.linalg.norm(right)
        axes = np.array([right, np.cross(right, forward), forward])
        seen = points @ axes.T if len(points) else np.zeros((1, 3))
        extent = np.maximum(np.ptp(seen, axis=0)[:2], 1e-3) * margin
        return cls(axes, (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes, float(min(size / extent)), size)

    def project(self, points: Floats) -> Floats:
        """Column, row from the top, and depth, all in pixels."""
        seen = (points - self.centre) @ self.axes.T * self.pixels_per_metre
        return seen * [1, -1, 1] + [self.size[0] / 2, self.size[1] / 2, 0]


class Picture:
    """Which face shows at each pixel. Finding that is the cost; one picture can then be painted in many ways."""

    def __init__(self, surface: Surface, camera: Camera, *, mesh_lines: bool = False) -> None:
        self.camera = camera
        width, height = (OVERSAMPLING * side for side in camera.size)
        points = OVERSAMPLING * camera.project(surface.vertices)
        self.faces = _nearest_faces(points, surface.faces, width, height)
        normals = surface.normals() @ camera.axes.T
        normals *= np.where(normals[:, 2:] > 0, -1, 1)
        # A face that is seen square on has the colour of its legend.
        light = np.maximum(0.76 + 0.24 * np.clip(normals @ [-0.35, 0.75, -0.56], 0, 1), normals[:, 2] ** 8)
        self._light = np.append(light, 1.0).astype(np.float32)[self.faces]
        self._ink(surface, normals, mesh_lines)

    def paint(self, colours: Floats, hatched: Bools | None = None) -> Floats:
        """From a colour for each face to (rows, columns, 3), on white."""
        pixels: Any = np.vstack([colours, [255, 255, 255]]).astype(np.float32)[self.faces] * self._light[..., None]
        if hatched is not None and hatched.any():
            rows, columns = np.ogrid[: self.faces.shape[0], : self.faces.shape[1]]
            pixels[np.append(hatched, False)[self.faces] & ((rows + columns) % 20 < 5)] *= 0.6
        return pixels

    def _ink(self, surface: Surface, normals: Floats, mesh_lines: bool) -> None:
        """Darkens the pixels between faces that differ in element, plane or cell."""
        anchors = surface.vertices[surface.faces[:, 0]] @ self.camera.axes.T
        for shift in ((1, 0), (0, 1)):
            here = self.faces[shift[0] :, shift[1] :]
            there = self.faces[: here.shape[0], : here.shape[1]]
            rows, columns = np.nonzero(here != there)
            a, b = here[rows, columns], there[rows, columns]
            step = np.abs(np.einsum("ij,ij->i", normals[a], anchors[b] - anchors[a]))
            reach = np.linalg.norm(anchors[b] - anchors[a], axis=1)
            bent = np.einsum("ij,ij->i", normals[a], normals[b]) < 0.9
            outline = (a < 0) | (b < 0) | (surface.element[a] != surface.element[b]) | bent
            outline |= step > 0.02 + np.where(surface.cell[a] < 0, 0.0, 0.2) * reach
            between_cells = mesh_lines & (surface.cell[a] != surface.cell[b])
            self._light[rows, columns] *= np.where(outline, 0.25, np.where(between_cells, 0.65, 1.0))


def to_image(pixels: Floats) -> Image.Image:
    return Image.fromarray(pixels.astype(np.uint8)).reduce(OVERSAMPLING)


def to_png(image: Image.Image) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "png", compress_level=3)
    return stream.getvalue()


def _nearest_faces(points: Floats, faces: Ints, width: int, height: int) -> Ints:
    """-1 where there is none. Depth and face share one integer, so that a plain minimum finds both."""
    corners = points[np.concatenate([faces[:, :3], faces[:, [0, 2, 3]]])]
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    low, high = (np.clip(ends[:, :2], 0, [width, height]) for ends in (corners.min(axis=1), corners.max(axis=1)))
    box = (high - low).prod(axis=1)
    kept = np.flatnonzero((np.abs(normal[:, 2]) > 1e-6) & (box > 0))
    buffer = np.full(width * height, _NOTHING)
    if len(kept):
        corners[..., 2] = (corners[..., 2] - points[:, 2].min()) / max(np.ptp(points[:, 2]), 1.0) * _DEPTH_STEPS
        batch = np.cumsum(box[kept] + high[kept, 1] - low[kept, 1]) // _FRAGMENTS_AT_ONCE
        for chunk in np.split(kept, np.flatnonzero(np.diff(batch)) + 1):
            pixel, depth, triangle = _fragments(corners[chunk], width, height)
            np.minimum.at(buffer, pixel, depth.astype(np.int64) << 31 | (chunk % len(faces))[triangle])
    return np.where(buffer == _NOTHING, -1, buffer & (2**31 - 1)).reshape(height, width)


def _fragments(corners: Floats, width: int, height: int) -> tuple[Ints, Floats, Ints]:
    """Pixel, depth and triangle of every pixel centre that the triangles cover."""
    corners = np.take_along_axis(corners, np.argsort(corners[..., 1], axis=1)[..., None], axis=1)
    triangle, row = _runs(corners[:, 0, 1], corners[:, 2, 1], height)
    top, middle, bottom = corners[triangle].transpose(1, 0, 2)
    upper = (row + 0.5 < middle[:, 1])[:, None]
    one = _crossing(top, bottom, row)
    other = _crossing(np.where(upper, top, middle), np.where(upper, middle, bottom), row)
    span, column = _runs(np.minimum(one[:, 0], other[:, 0]), np.maximum(one[:, 0], other[:, 0]), width)
    across = other[:, 0] - one[:, 0]
    slope = (other[:, 2] - one[:, 2]) / np.where(np.abs(across) > 1e-9, across, np.inf)
    depth = one[span, 2] + slope[span] * (column + 0.5 - one[span, 0])
    return row[span] * width + column, depth, triangle[span]


def _crossing(start: Floats, end: Floats, row: Ints) -> Floats:
    share = (row + 0.5 - start[:, 1]) / np.maximum(end[:, 1] - start[:, 1], 1e-12)
    return start + share[:, None] * (end - start)


def _runs(low: Floats, high: Floats, limit: int) -> tuple[Ints, Ints]:
    """Each pixel whose centre is in one of the intervals: which interval, and which pixel."""
    first, last = (np.clip(np.ceil(end - 0.5), 0, limit).astype(np.int64) for end in (low, high))
    count = last - first
    run = np.repeat(np.arange(len(count)), count)
    return run, np.arange(len(run)) - (np.cumsum(count) - count - first)[run]
