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
_FRAGMENTS_AT_ONCE = 300_000
"""Of the triangles' boxes: few enough to stay in the cache."""
_DEPTH_STEPS = 2**30
_NOTHING = np.iinfo(np.int64).max
_NO_FACE = 2**31 - 1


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
        self.light = np.append(light, 1.0).astype(np.float32).take(self.faces)
        """What each pixel keeps of its face's colour."""
        self._ink(surface, normals, mesh_lines)

    def paint(self, colours: Floats, hatched: Bools | None = None) -> Floats:
        """From a colour for each face to (rows, columns, 3), on white."""
        pixels: Any = np.vstack([colours, [255, 255, 255]]).astype(np.float32).take(self.faces, axis=0)
        pixels *= self.light[..., None]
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
            rows, columns = np.divmod(np.flatnonzero(here != there), here.shape[1])
            a, b = here[rows, columns], there[rows, columns]
            normal, apart = normals.take(a, axis=0), anchors.take(b, axis=0) - anchors.take(a, axis=0)
            step, reach = np.abs(np.einsum("ij,ij->i", normal, apart)), np.sqrt(np.einsum("ij,ij->i", apart, apart))
            bent = np.einsum("ij,ij->i", normal, normals.take(b, axis=0)) < 0.9
            outline = (a < 0) | (b < 0) | (surface.element[a] != surface.element[b]) | bent
            outline |= step > 0.02 + np.where(surface.cell[a] < 0, 0.0, 0.2) * reach
            between_cells = mesh_lines & (surface.cell[a] != surface.cell[b])
            self.light[rows, columns] *= np.where(outline, 0.25, np.where(between_cells, 0.65, 1.0))


def to_image(pixels: Floats) -> Image.Image:
    return Image.fromarray(pixels.astype(np.uint8)).reduce(OVERSAMPLING)


def to_png(image: Image.Image) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "png", compress_level=3)
    return stream.getvalue()


def _nearest_faces(points: Floats, faces: Ints, width: int, height: int) -> Ints:
    """-1 where there is none. Depth and face share one integer, so that a plain minimum finds both."""
    quads = np.flatnonzero(faces[:, 2] != faces[:, 3])
    owners = np.concatenate([np.arange(len(faces)), quads])
    x, y, z = points.T.take(np.concatenate([faces[:, :3], faces[quads][:, [0, 2, 3]]]).T, axis=1)
    wide, tall = (np.ptp(np.clip(each, 0, limit), axis=0) for each, limit in ((x, width), (y, height)))
    twice_area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    kept = np.flatnonzero((np.abs(twice_area) > 1e-6) & (wide * tall > 0))
    buffer = np.full(width * height, _NOTHING)
    if len(kept):
        z = (z - points[:, 2].min()) / max(np.ptp(points[:, 2]), 1.0) * _DEPTH_STEPS
        corners = np.take_along_axis(np.stack([x, y, z])[..., kept], np.argsort(y[:, kept], axis=0)[None], axis=1)
        ends = np.flatnonzero(np.diff(np.cumsum(((wide + 1) * tall)[kept]) // _FRAGMENTS_AT_ONCE)) + 1
        for some, face in zip(np.split(corners, ends, axis=2), np.split(owners[kept], ends), strict=True):
            _draw(buffer, some, face, width, height)
    buffer &= _NO_FACE
    buffer[buffer == _NO_FACE] = -1
    return buffer.reshape(height, width)


def _draw(buffer: Ints, corners: Floats, face: Ints, width: int, height: int) -> None:
    """At every pixel centre that the triangles cover. `corners` is (3 coordinates, 3 from the top, triangles)."""
    first, rows = _runs(corners[1, 0], corners[1, 2], height)
    row = np.arange(rows.sum()) + (first - np.cumsum(rows) + rows).repeat(rows)
    top, middle, bottom = corners.repeat(rows, axis=2).swapaxes(0, 1)
    upper = row + 0.5 < middle[1]
    one = _crossing(top, bottom, row)
    other = _crossing(np.where(upper, top, middle), np.where(upper, middle, bottom), row)
    left, count = _runs(np.minimum(one[0], other[0]), np.maximum(one[0], other[0]), width)
    across = other[0] - one[0]
    slope = (other[2] - one[2]) / np.where(np.abs(across) > 1e-9, across, np.inf)
    along = np.arange(count.sum()) - (np.cumsum(count) - count).repeat(count)
    depth = slope.repeat(count) * along + (one[2] + slope * (left + 0.5 - one[0])).repeat(count)
    marks = depth.astype(np.int64) << 31 | face.repeat(rows).repeat(count)
    np.minimum.at(buffer, (row * width + left).repeat(count) + along, marks)


def _crossing(start: Floats, end: Floats, row: Ints) -> Floats:
    step = end - start
    return start + (row + 0.5 - start[1]) / np.maximum(step[1], 1e-12) * step


def _runs(low: Floats, high: Floats, limit: int) -> tuple[Ints, Ints]:
    """Of the pixels whose centres are in each interval, the first, and how many."""
    first, last = (np.ceil(end - 0.5).clip(0, limit).astype(np.int64) for end in (low, high))
    return first, last - first
