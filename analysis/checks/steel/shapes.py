"""The usual forms of steel sections, by their dimensions, and the catalogue of rolled ones."""

import csv
import re
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from importlib.resources import files

import numpy as np
import shapely
from shapely import Polygon, box

from analysis.model.arrays import MM


class Form(StrEnum):
    I = "I"  # noqa: E741
    CHANNEL = "channel"
    TEE = "tee"
    ANGLE = "angle"
    BOX = "box"
    TUBE = "tube"
    FLAT = "flat"
    ROUND = "round"


# The slope of a flange's inner face.
_TAPERS = {"IPN": 0.14, "UPN": 0.08}
_ALIASES = {"UNP": "UPN", "U": "UPN", "INP": "IPN"}
_SIZES = r"(\d+(?:\.\d+)?(?:X\d+(?:\.\d+)?)*)"


@dataclass(frozen=True)
class Shape:
    """The web, of thickness tw, runs along z. A channel opens towards +y, and a tee has its flange on top."""

    form: Form
    h: float
    b: float
    tw: float = 0.0
    tf: float = 0.0
    r: float = 0.0
    """The root radius; the inner one of a box."""
    name: str = ""
    series: str = ""

    @property
    def label(self) -> str:
        sizes = {Form.ROUND: (self.h,), Form.TUBE: (self.h, self.tw), Form.FLAT: (self.h, self.b)}
        figures = sizes.get(self.form, (self.h, self.b, self.tw, self.tf))
        return self.name or f"{self.form} " + "×".join(f"{round(size / MM, 1):g}" for size in figures)

    def outline(self) -> Polygon:
        """With the middle of its bounding box at the origin."""
        h, b = self.h / 2, self.b / 2
        match self.form:
            case Form.FLAT:
                return box(-b, -h, b, h)
            case Form.ROUND:
                return _disc(h)
            case Form.TUBE:
                return _disc(h) - _disc(h - self.tw)
            case Form.BOX:
                return _rounded(b, h, 1.5 * self.r) - _rounded(b - self.tw, h - self.tf, self.r)
        is_one_sided = self.form in (Form.CHANNEL, Form.ANGLE)
        face = -b + self.tw if is_one_sided else self.tw / 2
        voids = [self._void(face)] if is_one_sided else [self._void(face), _mirrored(self._void(face))]
        return max(shapely.get_parts(box(-b, -h, b, h) - shapely.union_all(voids)), key=shapely.area)

    def _void(self, face: float) -> Polygon:
        """The space beside the web, with its fillets."""
        far, inner = self.b + self.h, self.h / 2 - self.tf
        slope = 0.05 if self.series == "UPN" and self.h > 0.3 else _TAPERS.get(self.series, 0.0)
        measured_at = self.b / 4 if self.form is Form.I else 0.0 if self.h <= 0.3 else self.tw / 2
        root, tip = (inner + slope * (y - measured_at) for y in (face, far))
        top = (far, far) if self.form is Form.ANGLE else (root, tip)
        bottom = (-far, -far) if self.form is Form.TEE else (-root, -tip)
        void = Polygon([(face, bottom[0]), (far, bottom[1]), (far, top[1]), (face, top[0])])
        rounded = void.buffer(-self.r).buffer(self.r, quad_segs=16)
        if rounded.is_empty or not self.r:
            return void
        if not slope and self.form is not Form.ANGLE:
            return rounded
        # Angles and tapered flanges also have rounded toes.
        beyond = [box(self.b / 2, -far, far, far), *([] if slope else [box(-far, self.h / 2, far, far)])]
        return shapely.union_all([rounded, *beyond]).buffer(self.r / 2).buffer(-self.r / 2, quad_segs=16)


@cache
def catalogue() -> tuple[Shape, ...]:
    lines = (files(__package__) / "data" / "profiles.csv").read_text(encoding="utf-8").splitlines()
    return tuple(map(_listed, csv.DictReader(line for line in lines if not line.startswith("#"))))


def _listed(row: dict[str, str]) -> Shape:
    h, b, tw, tf, r = (float(row[key]) * MM for key in ("h", "b", "tw", "tf", "r"))
    return Shape(Form(row["form"]), h, b, tw, tf, r, row["name"], row["series"])


def named(text: str) -> Shape | None:
    """The profile that a name holds: IPE200, HE 340 B, UNP 120, L 60x6, RHS 120*60*4, CHS 244,5/10."""
    name = re.sub(r"(?<=\d)\s*[X×*/]\s*(?=\d)", "X", text.upper().replace(",", "."))
    name = re.sub(r"HE[ _-]?(\d+)[ _-]?([ABM])(?![A-Z])", r"HE\2\1", name)
    name = re.sub(r"HE[ _-]([ABM])(?![A-Z])", r"HE\1", name)
    # IPE 200 A and its like are other profiles, which are measured.
    for word, figures in re.findall(rf"(?<![A-Z])([A-Z]+)[ _-]?{_SIZES}(?![\d.X]| ?[AORV]{{1,2}}\b)", name):
        if shape := _designated(_ALIASES.get(word, word), [float(figure) for figure in figures.split("X")]):
            return shape
    return None


def series_of(shape: Shape) -> list[Shape]:
    """The catalogue's profiles that could take its place, lightest first."""
    alike = [other for other in catalogue() if other.form is shape.form]
    if shape.form is Form.ROUND:
        return [Shape(Form.ROUND, size * MM, size * MM, name=f"Ø{size}") for size in (*range(10, 41, 2), 45, 50, 60)]
    if not alike:
        return []
    sizes = sorted((shape.h, shape.b))
    nearest = min(alike, key=lambda other: np.abs(np.log(np.divide(sorted((other.h, other.b)), sizes))).sum())
    series = [other for other in alike if other.series == (shape.series or nearest.series)]
    if shape.b > 1.2 * shape.h:
        series = [replace(other, h=other.b, b=other.h) for other in series]
    return sorted(series, key=_area)


@cache
def _area(shape: Shape) -> float:
    return float(shape.outline().area)


def _designated(word: str, sizes: list[float]) -> Shape | None:
    if word in ("L", "SHS") and len(sizes) == 2:
        sizes = [sizes[0], *sizes]
    name = f"{word} " + "x".join(f"{size:g}" for size in sizes)
    if listed := next((shape for shape in catalogue() if shape.name == name), None):
        return listed
    *outer, wall = (size * MM for size in sizes)
    if not outer or not 0 < 4 * wall < min(outer):
        return None
    if word == "CHS" and len(outer) == 1:
        return Shape(Form.TUBE, outer[0], outer[0], wall, wall, name=name)
    if word in ("RHS", "SHS", "L") and len(outer) == 2:
        return Shape(Form.ANGLE if word == "L" else Form.BOX, max(outer), min(outer), wall, wall, wall, name)
    return None


def _disc(radius: float) -> Polygon:
    return shapely.Point(0, 0).buffer(radius, quad_segs=24)


def _rounded(half_width: float, half_depth: float, radius: float) -> Polygon:
    y, z = half_width - radius, half_depth - radius
    return box(-y, -z, y, z).buffer(radius, quad_segs=6) if radius else box(-y, -z, y, z)


def _mirrored(outline: Polygon) -> Polygon:
    return shapely.transform(outline, lambda points: points * [-1, 1])
