"""Wind from four directions, with the global coefficients of the Circolare (C3.3.8).

Each direction has two cases. One has the least pressure on roofs and the greatest inside; the other, the opposite.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from analysis.actions.action import Action, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import BuildingChoices
from analysis.actions.massing import Massing
from analysis.actions.rays import area_vectors, triangles_of
from analysis.actions.site.climate import Wind
from analysis.actions.sky import FLAT, Sky
from analysis.actions.tables import NTC, psi, symbols
from analysis.model.analysis import Table
from analysis.model.arrays import Floats
from analysis.model.building import Building
from analysis.model.combinations import Duration
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Bar, Use

DIRECTIONS = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1)}
_ACROSS = np.sqrt(0.5)
_WALL_REACH = 1.5
"""From the envelope to the wall that takes its wind: eaves and balconies stand off it, and windows pierce it."""
_PANEL, _LONE_BAR = 1.4, 2.0
"""Net coefficients of a solid panel and of a bar in the open, [C3.3.8]."""

_CLOSED = Assumption(
    "building.envelope",
    Text(
        "Walls and a roof close the building, modelled or not, and no opening is dominant.",
        "Pareti e copertura chiudono l'edificio, modellate o no, e nessuna apertura è dominante.",
    ),
)


def wind_loads(
    building: Building, carriers: Carriers, sky: Sky, massing: Massing, wind: Wind, chosen: BuildingChoices
) -> Loading:
    if not massing.height or not wind.speed:
        return Loading()
    exposed = _Exposed(building, carriers, sky, massing, wind)
    inside = chosen.internal_pressure or NTC["internal_pressure"]["porous"]
    cases = []
    rows: list[tuple[float | str, ...]] = []
    for (label, (axis, sense)), lifts in product(DIRECTIONS.items(), (True, False)):
        if chosen.envelope == "open":
            forces = exposed.on_open_structure(axis, sense, lifts)
        else:
            forces = exposed.on_closed_building(axis, sense, lifts, max(inside) if lifts else min(inside))
        cases.append(carriers.case(f"wind {label} {'up' if lifts else 'down'}", "wind", forces))
        rows.append((cases[-1].name, round(exposed.peak, 3), *map(float, (massing.axes @ forces.sum(axis=0)).round(1))))
    arrangements = tuple({case.name: 1.0} for case in cases)
    factors = {case.name: psi("wind") for case in cases}
    action = Action("Q", arrangements, factors, gravity=False, group="wind", duration=Duration.INSTANTANEOUS)
    columns = (Text("Case", "Caso"), *symbols("qr·ce(h) [kPa]", "Fx [kN]", "Fy [kN]", "Fz [kN]"))
    table = Table("wind", Text("Wind (§3.3)", "Vento (§3.3)"), columns, tuple(rows))
    return Loading(tuple(cases), (action,), () if chosen.envelope else (_CLOSED,), tables=(table,))


def coefficient(name: str, abscissae: ArrayLike) -> Floats:
    return np.interp(np.asarray(abscissae), *NTC["wind_pressure"][name])


@dataclass(frozen=True, eq=False)
class _Exposed:
    building: Building
    carriers: Carriers
    sky: Sky
    massing: Massing
    wind: Wind

    @cached_property
    def peak(self) -> float:
        return float(self.wind.peak_pressure(self.massing.height))

    def on_closed_building(self, axis: int, sense: int, lifts: bool, inside: float) -> Floats:
        massing, (points, areas, normals, targets) = self.massing, self._patches
        depth, breadth = np.ptp(massing.bounds, axis=0)[[axis, 1 - axis]]
        facing, ratio = normals @ (sense * massing.axes[axis]), massing.height / depth
        reference = np.where(points[:, 2] - massing.ground < breadth, min(breadth, massing.height), massing.height)
        outside = np.select(
            [facing < -_ACROSS, facing > _ACROSS],
            [
                coefficient("windward_wall", ratio) * self.wind.peak_pressure(reference),
                coefficient("leeward_wall", ratio) * self.peak,
            ],
            coefficient("side_wall", ratio) * self.peak,
        )
        forces = self._on_roofs(self._roof_coefficients(axis, sense, lifts) - inside)
        np.add.at(forces, targets, -normals * (areas * (outside - inside * self.peak))[:, None])
        return forces

    def on_open_structure(self, axis: int, sense: int, lifts: bool) -> Floats:
        """Roofs are canopies (C3.3.8.2), and nothing shelters anything else."""
        carriers, along = self.carriers, sense * self.massing.axes[axis]
        forces = self._on_roofs(coefficient("canopy_suction" if lifts else "canopy_pressure", self.sky.slopes))
        solids = {element.guid: element.solid for element in self.building.elements if element.solid}
        shadows = [
            np.abs(area_vectors(triangles_of([solids[load.guid]])) @ along).sum() / 2
            if load.use == "wall" and load.guid in solids
            else 0.0
            for load in carriers.structure.dead_loads
        ]
        widths = [_width(part, along) if isinstance(part, Bar) else 0.0 for part in carriers.structure.parts]
        drag = _LONE_BAR * carriers.of_parts(widths) * carriers.size
        drag += _PANEL * carriers.of_dead_loads(shadows) * carriers.share
        panels = _PANEL * carriers.size * carriers.used_as(Use.WALL) * carriers.is_shell * (carriers.normals @ along)
        above = carriers.points[:, 2] > self.massing.ground
        return forces + self.peak * above[:, None] * (np.outer(drag, along) + panels[:, None] * carriers.normals)

    def _on_roofs(self, coefficients: Floats) -> Floats:
        areas = self.sky.areas / self.sky.normals[:, 2].clip(0.1) * (self.carriers.points[:, 2] > self.massing.ground)
        return -self.sky.normals * (self.peak * coefficients * areas)[:, None]

    def _roof_coefficients(self, axis: int, sense: int, lifts: bool) -> Floats:
        massing, sky, slopes = self.massing, self.sky, self.sky.slopes
        behind = sense * (self.carriers.points @ massing.axes[axis] - massing.bounds[int(sense < 0), axis])
        in_front = behind < min(np.ptp(massing.bounds[:, 1 - axis]) / 2, massing.height)
        falls = sense * (sky.normals @ massing.axes[:2].T) / np.sin(np.radians(slopes.clip(FLAT)))[:, None]
        is_flat, downwind, sideways = slopes <= FLAT, falls[:, axis], falls[:, 1 - axis]

        def shape(fall: Floats) -> str:
            both = [sky.areas[~is_flat & (side * fall > _ACROSS)].sum() for side in (1, -1)]
            return "double" if min(both) > 0.1 * max(both) else "single"

        choices = [
            np.where(in_front, coefficient("flat_front", 0), coefficient(f"flat_{_SIGNS[lifts]}", 0)),
            coefficient(f"windward_{_SIGNS[lifts]}", slopes),
            coefficient(f"leeward_{shape(downwind)}", slopes),
            coefficient("along_front", slopes),
        ]
        zones = [is_flat, downwind < -_ACROSS, downwind > _ACROSS, in_front]
        along = coefficient(f"along_{shape(sideways)}", slopes)
        if (~is_flat & (sky.areas > 0) & (downwind < -_ACROSS)).any():
            # A slope faces the wind too, so those along it may be the sides of a hipped roof.
            along = np.minimum(along, coefficient("along_hipped", slopes))
        return np.select(zones, choices, along)

    @cached_property
    def _patches(self) -> tuple[Floats, Floats, Floats, np.ndarray]:
        """Pieces of the upright envelope: their centres, areas and normals, and the carrier that takes each."""
        carriers, faces = self.carriers, self.massing.faces(self.massing.clad)
        counts = np.ceil(faces.heights / self.massing.cell.min()).astype(int)
        face = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(face)) - np.repeat(counts.cumsum() - counts, counts)
        points, normals, tall = faces.feet[face], faces.normals[face], (faces.heights / counts)[face]
        points[:, 2] += (rank + 0.5) * tall
        # Cladding hangs on whatever is nearest, unless a structural wall faces the same way.
        members = np.flatnonzero(carriers.is_member & (carriers.size > 0) & ~carriers.used_as(Use.BRACE, Use.STAIR))
        members = members if len(members) else np.flatnonzero(carriers.size > 0)
        targets = members[KDTree(carriers.points[members]).query(points)[1]]
        for axis in self.massing.axes[:2]:
            walls = np.flatnonzero(carriers.used_as(Use.WALL) & (np.abs(carriers.normals @ axis) > 0.3))
            alike = np.flatnonzero(np.abs(normals @ axis) > _ACROSS)
            if len(walls) and len(alike):
                distances, nearest = KDTree(carriers.points[walls]).query(
                    points[alike], distance_upper_bound=_WALL_REACH
                )
                reached = np.isfinite(distances)
                targets[alike[reached]] = walls[nearest[reached]]
        return points, tall * faces.widths[face], normals, targets


_SIGNS = {True: "suction", False: "pressure"}


def _width(bar: Bar, along: Floats) -> float:
    """The area of a metre of the bar's shadow."""
    across = np.cross(bar.axis, along) @ bar.frame.axes[1:].T
    return float(np.ptp(np.array(bar.section.exterior.coords) @ across))
