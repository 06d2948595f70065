"""The foundation check of the 1998 method: a rigid footprint on ground that takes no tension."""

import numpy as np
import shapely

from analysis.checks.existing.gravity import Floors, Gravity, nodal_weights
from analysis.checks.existing.titles import mechanism
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.existing import DECREE, Assessment, Mechanism
from analysis.model.notes import Assumption, Text
from analysis.model.repairs import ACCEPTED_SHARE, Options
from analysis.model.roots import root_between
from analysis.model.structure import Bar, Part, Use

_BETA = 2.0
_CELLS = 20_000
_TIPPED = 1e9


class Footprint:
    def __init__(self, outline: shapely.Geometry) -> None:
        """Each triangle of the outline is cut into equal ones, whose centres stand for them."""
        pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(outline))
        corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
        steps = int(np.clip(np.sqrt(_CELLS / len(pieces)), 2, 60))
        row, column = np.indices((steps, steps)).reshape(2, -1)
        upright, inverted = (
            np.column_stack([row, column])[row + column < steps - turn] + (1 + turn) / 3 for turn in (0, 1)
        )
        shares = np.vstack([upright, inverted]) / steps
        points = corners[:, None, 0] + shares @ (corners[:, 1:] - corners[:, :1])
        self.centre = np.array(outline.centroid.coords[0])
        self._areas = np.repeat(shapely.area(pieces) / steps**2, steps**2)
        self._levers, self._edges = (self._basis(where.reshape(-1, 2)) for where in (points, corners))
        self._hull = outline.convex_hull

    def peak_pressure(self, axial: float, point: Floats) -> float:
        """Under a vertical force at a point."""
        if not shapely.contains_xy(self._hull, *point):
            return _TIPPED
        load, contact = axial * self._basis(point[None])[0], self._areas
        for _ in range(50):
            plane = np.linalg.lstsq(self._levers.T * contact @ self._levers, load)[0]
            previous, contact = contact, self._areas * (self._levers @ plane > 0)
            if np.array_equal(previous, contact):
                return float((self._edges @ plane).max())
        return _TIPPED

    def _basis(self, points: Floats) -> Floats:
        return np.column_stack([np.ones(len(points)), points - self.centre])


def foundation(subject: Subject, floors: Floors, gravity: Gravity, axes: Floats, options: Options) -> Assessment:
    parts = subject.structure.parts
    standing = [parts[support.part] for support in subject.structure.supports]
    standing = [part for part in standing if part.use in (Use.FOUNDATION, Use.WALL, Use.COLUMN)]
    if options.soil_pressure is None or not standing:
        text = Text(
            "The pressure on the ground is not checked: its limit is not known.",
            "La pressione sul terreno non è verificata: il suo limite non è noto.",
        )
        return Assessment(assumptions=(Assumption("existing.soil_pressure", text, decisive=True),))
    footprint = Footprint(shapely.union_all([_plan(part, options.footing_width) for part in standing], grid_size=1e-4))
    weights = nodal_weights(subject, gravity.local_mass)
    axial, limit = float(weights.sum()), options.soil_pressure
    point = weights @ subject.mesh.nodes[:, :2] / axial
    heights = floors.levels - floors.levels[0]
    moment = _BETA * options.site_factor * float(floors.distribution * floors.totals @ heights)

    def towards(name: str, sign: int) -> Mechanism:
        def pressure(level: float) -> float:
            return footprint.peak_pressure(axial, point + sign * level * moment / axial * axes["xy".index(name), :2])

        level = 0.0 if pressure(0) > limit else 1.0
        if pressure(0) <= limit < pressure(1):
            level = root_between(lambda level: pressure(level) - limit, 0, 1, 1e-5)
        inputs = {
            "N": (axial, "kN"),
            "M(C=1)": (moment, "kNm"),
            "σ(0.65·C_rif)": (pressure(ACCEPTED_SHARE * options.reference), "kPa"),
            "σ_lim": (limit, "kPa"),
        }
        guids, place = tuple(dict.fromkeys(part.guid for part in standing)), (*footprint.centre, floors.levels[0])
        return mechanism(
            "foundation", DECREE, level, f"{'+' if sign > 0 else '−'}{name}", guids, place, inputs, "σ ≤ σ_lim"
        )

    return Assessment(tuple(towards(name, sign) for name in options.directions for sign in (1, -1)))


def _plan(part: Part, footing: float | None) -> shapely.Geometry:
    """A wall or a column with no footing in the model stands on its own section, or on the width that the job gives."""
    if isinstance(part, Bar):
        section = np.pad(shapely.get_coordinates(part.section), ((0, 0), (1, 0)))
        points, width = np.vstack([section, np.add(section, [part.length, 0, 0])]), np.sqrt(part.section.area)
    elif abs(part.normal[2]) > 0.5:
        return shapely.transform(part.outline, lambda corners: part.frame.to_world(corners)[:, :2])
    else:
        middle = np.pad(shapely.get_coordinates(part.outline), ((0, 0), (0, 1)))
        points = np.vstack([np.add(middle, [0, 0, side * part.thickness / 2]) for side in (-1, 1)])
        width = part.thickness
    outline = shapely.MultiPoint(part.frame.to_world(points)[:, :2]).convex_hull
    growth = max((footing or 0.0) - width, 0.0) / 2 * (part.use is not Use.FOUNDATION)
    return outline.buffer(growth, join_style="mitre")
