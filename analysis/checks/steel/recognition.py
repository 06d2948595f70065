"""Which profile a bar is: from its name where the solid bears that out, else from the outline alone."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon, affinity

from analysis.checks.frames.outlines import in_axes
from analysis.checks.steel.profiles import Profile, measured_profile, profile_of
from analysis.checks.steel.shapes import Form, Shape, catalogue, named
from analysis.model.arrays import MM

_QUARTERS = np.pi / 2 * np.arange(4)
_MISFIT = 0.06
"""The share of the area by which an outline may differ from the form that it is taken for."""
_NAMED_MISFIT = 0.25
"""Exporters leave out fillets and tapers."""


@dataclass(frozen=True, eq=False)
class Recognised:
    profile: Profile
    placing: float = 0.0
    """From the bar's y to the y of the shape."""
    overruled: Shape | None = None
    """What its name says, when its solid is something else."""
    is_sketch: bool = False
    """The solid is only the named profile's bounding box."""

    @property
    def label(self) -> str:
        y0, z0, y1, z1 = np.divide(self.profile.outline.bounds, MM)
        return self.profile.shape.label if self.profile.shape else f"{z1 - z0:.0f}×{y1 - y0:.0f}"


@lru_cache(maxsize=1024)
def recognise(section: Polygon, name: str, torsion_constant: float) -> Recognised:
    views = [_boxed(in_axes(section, angle)) for angle in _QUARTERS]
    listed = named(name)
    if listed and (match := _as_named(listed, views)):
        return match
    fits = [(_misfit(shape, view), turn, shape) for turn, view in enumerate(views) for shape in _guesses(view)]
    misfit, turn, shape = min(fits, key=lambda fit: (round(fit[0], 3), fit[2].b > fit[2].h), default=(1.0, 0, None))
    if shape is None or misfit > _MISFIT:
        return Recognised(measured_profile(section, torsion_constant), overruled=listed)
    return Recognised(profile_of(_with_series(shape)), _QUARTERS[turn], listed)


def _as_named(listed: Shape, views: list[Polygon]) -> Recognised | None:
    shapes = [listed, replace(listed, h=listed.b, b=listed.h)] if listed.form is Form.ANGLE else [listed]
    fits = [
        (round(_misfit(shape, view), 3), turn, shape)
        for shape in shapes
        for turn, view in enumerate(views)
        if np.allclose(np.multiply(view.bounds[2:], 2), (shape.b, shape.h), rtol=0.02, atol=MM)
    ]
    if not fits:
        return None
    misfit, turn, shape = min(fits, key=lambda fit: fit[:2])
    view, drawn = views[turn], shape.outline()
    is_sketch = view.area > 0.97 * view.convex_hull.area and shape.form in (Form.BOX, Form.TUBE, Form.I)
    # A thin ring drawn with few facets overlaps the true one poorly, but has its area.
    is_alike = misfit < _NAMED_MISFIT or (shape.form is Form.TUBE and bool(view.interiors))
    if is_sketch or (is_alike and 0.9 < view.area / drawn.area < 1.15):
        return Recognised(profile_of(shape), _QUARTERS[turn], is_sketch=is_sketch)
    return None


def _guesses(view: Polygon) -> list[Shape]:
    """Each form with the sizes that the outline has, if it is of that form."""
    b, h = (round(2 * half, 5) for half in view.bounds[2:])
    if (radius := _radius(view.exterior)) is not None:
        inner = _radius(view.interiors[0]) if view.interiors else None
        wall = 0.0 if inner is None else round(radius - inner, 5)
        return [Shape(Form.TUBE if wall else Form.ROUND, round(2 * radius, 5), round(2 * radius, 5), wall, wall)]
    web = _chord(view, (-b, -h / 20), (b, -h / 20))
    if view.interiors:
        flanges = _chord(view, (0, -h), (0, h))
        radius = np.sqrt(max(b * h - Polygon(view.exterior).area, 0) / (4 - np.pi)) / 1.5
        is_possible = 0 < web < b - 3 * radius and 0 < flanges < h - 3 * radius
        return [Shape(Form.BOX, h, b, web / 2, flanges / 2, round(float(radius), 4))] if is_possible else []
    shapes = [Shape(Form.FLAT, h, b)]
    for form, flanges in ((Form.I, 2), (Form.CHANNEL, 2), (Form.TEE, 1), (Form.ANGLE, 1)):
        flange = _chord(view, (0.3 * b, -h), (0.3 * b, h)) / flanges
        if 0 < web < 0.5 * b and 0 < flange < 0.4 * h:
            fillets = flanges * (2 if form in (Form.I, Form.TEE) else 1)
            spare = view.area - flanges * b * flange - (h - flanges * flange) * web
            radius = np.sqrt(max(spare, 0) / fillets / (1 - np.pi / 4))
            shapes.append(Shape(form, h, b, web, flange, round(float(radius), 4) if radius > 2 * MM else 0.0))
    return shapes


def _with_series(shape: Shape) -> Shape:
    """An unnamed solid keeps its own sizes, with or without fillets, but is known for the rolled profile that it is."""
    for other in catalogue():
        own, listed = [(one.h, one.b, one.tw, one.tf) for one in (shape, other)]
        if other.form is shape.form and other.series not in ("UPN", "IPN") and np.allclose(own, listed, atol=0.3 * MM):
            return replace(shape, name=other.name, series=other.series)
    return shape


def _radius(ring: shapely.LinearRing) -> float | None:
    """Of the circle that a ring of eight or more even facets stands for."""
    points = shapely.get_coordinates(ring.simplify(1e-5))[:-1]
    radii = np.linalg.norm(points - shapely.get_coordinates(Polygon(ring).centroid), axis=1)
    is_round = len(points) >= 8 and np.ptp(radii) < 0.05 * radii.max()
    return float(radii.max()) if is_round and Polygon(ring).area > 0.89 * np.pi * radii.max() ** 2 else None


def _chord(view: Polygon, start: tuple[float, float], end: tuple[float, float]) -> float:
    return round(view.intersection(shapely.LineString([start, end])).length, 5)


def _misfit(shape: Shape, view: Polygon) -> float:
    if shape.form in (Form.TUBE, Form.ROUND):
        return abs(shape.outline().area / view.area - 1) / 2
    return float(shape.outline().symmetric_difference(view).area / view.area)


def _boxed(outline: Polygon) -> Polygon:
    y0, z0, y1, z1 = outline.bounds
    return affinity.translate(outline, -(y0 + y1) / 2, -(z0 + z1) / 2)
