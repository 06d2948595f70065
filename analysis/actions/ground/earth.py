"""Earth on buried walls and roofs, groundwater, a surcharge, and what an earthquake adds."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from analysis.actions.action import Action, Arrangement, Loading
from analysis.actions.choices import EarthChoices
from analysis.actions.ground import pressures
from analysis.actions.ground.buried import Buried, Faces
from analysis.actions.tables import NTC, psi
from analysis.model.analysis import Table
from analysis.model.arrays import UP, Floats
from analysis.model.loading import LoadCase
from analysis.model.notes import Assumption, Finding, Text
from analysis.model.soil import Soil

_LEAST_RETAINED = 1.0
"""A wall or a roof with less earth than a kerb's, against it or on it, is not worth a warning."""
_LEAST_COVER = 0.2
SIDES = {f"{'+' if sense > 0 else '-'}{'xy'[axis]}": (axis, sense) for axis, sense in product((0, 1), (1, -1))}

_AT_REST = Assumption(
    "backfill.pressure",
    Text(
        "Buried walls do not yield: the earth is at rest, with Wood's seismic increment.",
        "Le pareti interrate non cedono: la spinta è a riposo, con l'incremento sismico di Wood.",
    ),
)
_NO_SURCHARGE = Assumption(
    "backfill.surcharge",
    Text("Nothing stands on the ground beside buried walls.", "Nessun sovraccarico sul terreno presso i muri."),
)


@dataclass(frozen=True, eq=False)
class Earth:
    buried: Buried
    chosen: EarthChoices
    axes: Floats

    @cached_property
    def soil(self) -> Soil:
        return Soil(self.buried.level, self.chosen.strata, self.chosen.water_level)

    def coefficients(self, faces: Faces, weakening: float = 1.0) -> Floats:
        """K. Cohesion is left out, and a soil with no friction presses as a fluid."""
        angles = np.arctan(np.tan(self._angles(faces)) / weakening)
        return pressures.active(angles) if self.chosen.pressure == "active" else pressures.at_rest(angles)

    def facing(self, axis: int, sense: int) -> Floats:
        """How squarely each retaining face is pushed by ground that moves this way."""
        return np.maximum(-sense * self.buried.retaining.normals @ self.axes[axis], 0)

    def on_walls(self, vertical: Floats | float) -> Floats:
        walls = self.buried.retaining
        return walls.forces(self.coefficients(walls) * vertical, len(self.buried.carriers))

    def loads(self, pga: float | None, has_own_thrust: bool) -> Loading:
        buried, carriers = self.buried, self.buried.carriers
        water = self._case("water", "water", self._water())
        if not self.chosen.strata:
            action = Action("G1", ({"water": 1.0}, {}), gravity=False)
            wet = Loading(water, (action,)) if water else Loading()
            return wet + Loading(findings=self._unloaded(decisive=not has_own_thrust))
        dry = replace(self.soil, water_level=None)
        (walls, tops), (dry_walls, dry_tops) = self._effective(self.soil), self._effective(dry)
        fill, earth = self._case("fill", "fill", tops), self._case("earth", "earth", walls)
        drained = self._case("earth, drained", "earth", dry_walls + dry_tops - walls - tops)
        loading = Loading(fill, tuple(Action("G2", ({"fill": 1.0},)) for _ in fill))
        if earth or water:
            high, low = ({case.name: 1.0 for case in cases} for cases in (earth + water, earth + drained))
            ratios = self.coefficients(buried.retaining, NTC["retaining_wall"]["gamma_phi"])
            weakened = {"earth": float(np.max(ratios / self.coefficients(buried.retaining), initial=1.0))}
            action = Action("G1", (high, low) if water else (high,), gravity=False, weakened=weakened)
            loading += Loading(earth + water + drained, (action,))
        surcharge = self.chosen.surcharge or 0.0
        forces = self.on_walls(surcharge) + buried.covered.forces(surcharge, len(carriers))
        for case in self._case("surcharge", "Q", forces):
            action = Action("Q", ({case.name: 1.0},), {case.name: psi("F")}, gravity=False, group="surface")
            loading += Loading((case,), (action,))
        if earth:
            notes = [_AT_REST] * (self.chosen.pressure is None)
            notes += [_NO_SURCHARGE] * (self.chosen.surcharge is None and self.chosen.traffic is None)
            loading += Loading(assumptions=tuple(notes), tables=(self._table(pga),))
        return loading + (self._shaken(pga) if earth and pga else Loading())

    def _effective(self, soil: Soil) -> tuple[Floats, Floats]:
        walls, tops = self.buried.retaining, self.buried.covered
        weights = np.bincount(
            tops.carriers, tops.areas * soil.effective_stress(tops.points[:, 2]), len(self.buried.carriers)
        )
        return self.on_walls(soil.effective_stress(walls.points[:, 2])), np.outer(weights, -UP)

    def _water(self) -> Floats:
        buried, count = self.buried, len(self.buried.carriers)
        if self.chosen.water_level is None:
            return np.zeros((count, 3))
        faces = buried.retaining + buried.covered + buried.undersides
        return faces.forces(self.soil.pore_pressure(faces.points[:, 2]), count)

    @cached_property
    def _height(self) -> float:
        """Retained: from the ground to the underside of the lowest slab, or the foot of the lowest wall."""
        walls, carriers, mesh = self.buried.retaining, self.buried.carriers, self.buried.carriers.mesh
        is_edge = np.abs(carriers.normals[walls.carriers, 2]) > 0.5
        lowest = mesh.nodes[mesh.shells.nodes[walls.carriers], 2].min(axis=1)
        lowest -= is_edge * self.buried.thicknesses[walls.carriers] / 2
        return float(self.buried.level - lowest.min(initial=self.buried.level))

    def _increment(self, pga: float) -> float:
        """Per metre of wall. The water in the pores moves with the soil."""
        foot = self.buried.level - self._height
        weight = float(self.soil.effective_stress(foot) + self.soil.pore_pressure(foot)) / self._height
        if self.chosen.pressure != "active":
            return pressures.wood_increment(pga, weight, self._height)
        return pressures.mononobe_okabe_increment(pga, weight, self._height, self._angles(self.buried.retaining).min())

    def _shaken(self, pga: float) -> Loading:
        """Uniform over the height, on the side that the ground moves in from."""
        pressure, count = self._increment(pga) / self._height, len(self.buried.carriers)
        cases: tuple[LoadCase, ...] = ()
        thrusts: dict[tuple[int, int], Arrangement] = {}
        for label, way in SIDES.items():
            forces = self.buried.retaining.forces(pressure * self.facing(*way), count)
            found = self._case(f"earth, E {label}", "seismic", forces)
            cases, thrusts[way] = cases + found, {case.name: 1.0 for case in found}
        return Loading(cases, (Action("seismic", (), gravity=False, thrusts=thrusts),))

    def _angles(self, faces: Faces) -> Floats:
        angles = np.array([stratum.friction_angle or 0.0 for stratum in self.soil.strata])
        return angles[self.soil.index_at(faces.points[:, 2])]

    def _case(self, name: str, kind: str, forces: Floats) -> tuple[LoadCase, ...]:
        return (self.buried.carriers.case(name, kind, forces),) if np.abs(forces).max() > 1e-6 else ()

    def _unloaded(self, decisive: bool) -> tuple[Finding, ...]:
        buried, carriers = self.buried, self.buried.carriers
        walls = buried.retaining.where(buried.retaining.points[:, 2] < buried.level - _LEAST_RETAINED)
        roofs = buried.covered.where(buried.covered.points[:, 2] < buried.level - _LEAST_COVER)
        found = np.concatenate([walls.carriers, roofs.carriers[buried.is_deck[roofs.carriers]]])
        guids = tuple(dict.fromkeys(carriers.guids[owner] for owner in np.unique(carriers.owner[found])))
        text = Text(
            f"{len(guids)} elements hold back or carry earth, but no soil is given, so it is not applied: give "
            "unit_weight and friction_angle under [backfill], or correct level under [ground].",
            f"{len(guids)} elementi sostengono o portano terreno, ma il terreno non è indicato e non è applicato: "
            "indicare unit_weight e friction_angle sotto [backfill], o correggere level sotto [ground].",
        )
        return (Finding("no_backfill", text, guids, decisive=decisive),) if guids else ()

    def _table(self, pga: float | None) -> Table:
        foot, K = self.buried.level - self._height, float(self.coefficients(self.buried.retaining).max())
        rows: list[tuple[Text, float | Floats]] = [
            (Text("Height retained [m]", "Altezza sostenuta [m]"), self._height),
            (Text("Coefficient of earth pressure K", "Coefficiente di spinta K"), K),
            (Text("Earth at the foot [kPa]", "Terreno al piede [kPa]"), K * self.soil.effective_stress(foot)),
            (Text("Water at the foot [kPa]", "Acqua al piede [kPa]"), self.soil.pore_pressure(foot)),
        ]
        if pga:
            rows.append((Text("Seismic increment, SLV [kN/m]", "Incremento sismico, SLV [kN/m]"), self._increment(pga)))
        columns = (Text("Quantity", "Grandezza"), Text("Value", "Valore"))
        rounded = tuple((name, round(float(value), 3)) for name, value in rows)
        return Table("earth", Text("Earth pressure", "Spinta delle terre"), columns, rounded)
