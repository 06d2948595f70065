"""The walls of each storey in their own planes, by the 1998 method."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from analysis.checks.existing import bending, por
from analysis.checks.existing.gravity import Floors, Gravity
from analysis.checks.existing.storeys import Storey
from analysis.checks.existing.titles import heads, mechanism
from analysis.checks.masonry.model import MasonryModel
from analysis.model.arrays import MM, Bools, Floats
from analysis.model.existing import DECREE, Assessment, Mechanism
from analysis.model.notes import InputError, Table, Text
from analysis.model.repairs import Options

_PARALLEL = 0.7
_POR = f"{DECREE}, Circ. 21745/81"
_RULE_1987 = f"{DECREE}, D.M. 20/11/87"
_TURNSEK = "T_u = A·τ_k·√(1 + σ_0/(1.5·τ_k))"


class Loading(NamedTuple):
    floors: Floors
    gravity: Gravity
    axes: Floats
    factor: float
    """R·ε·β·I."""


class StoreyShear:
    """Forces are those at C = 1."""

    def __init__(self, model: MasonryModel, storey: Storey, loading: Loading, options: Options, is_rigid: bool) -> None:
        self._model, self._storey, self._loading, self._options = model, storey, loading, options
        self._is_rigid = is_rigid
        rows = [
            (pier.length, panel.thickness, pier.span.height, panel.masonry.elastic_modulus, panel.masonry.shear_modulus)
            for panel, pier in storey.members
        ]
        lengths, thicknesses, *others = np.array(rows).T
        self._areas = lengths * thicknesses
        self._tau = np.array([panel.masonry.shear for panel, _ in storey.members])
        self._places = [panel.point(*pier.box.centre) for panel, pier in storey.members]
        self.springs = por.Springs(
            np.array(self._places)[:, :2],
            np.array([panel.frame.axes[0, :2] for panel, _ in storey.members]),
            por.pier_stiffness(lengths, thicknesses, *others),
        )
        above = loading.floors.of_node >= storey.number
        self._forces = loading.factor * loading.floors.forces[above]
        self._points = model.subject.mesh.nodes[above, :2]
        self.shear = float(self._forces.sum())
        self.point = self._forces @ self._points / self.shear
        self.curves: dict[str, por.CapacityCurve] = {}
        """Under the least gravity, by direction."""

    def mechanisms(self) -> Iterator[Mechanism]:
        for name in self._options.directions:
            direction = self._loading.axes["xy".index(name), :2]
            shears = self._elastic_shears(direction)
            is_along = np.abs(self.springs.directions @ direction) > _PARALLEL
            guids = self._guids(is_along if is_along.any() else ~is_along)
            for state, factors in self._loading.gravity.states.items():
                case = f"{self._storey.number}, {name}, G {state}"
                if shears is None:
                    yield mechanism("storey_shear", _POR, 0.0, case, guids, self._places[0], {"T_u": (0.0, "kN")})
                    continue
                yield from self._by_por(name, direction, shears, factors, case, guids)
                yield self._by_1987(shears, factors, case, guids)
                if len(self._loading.floors.levels) <= 3:
                    yield self._by_vet(is_along, factors, case, guids)
                yield from self._bending(shears, factors, case)

    def _elastic_shears(self, direction: Floats) -> Floats | None:
        if self._is_rigid:
            shares = self.springs.shares(self.point, direction)
            return None if shares is None else self.shear * np.abs(shares)
        # Each mass goes to the nearest wall along the earthquake, whose piers share it by stiffness.
        cosines = np.abs(self.springs.directions @ direction)
        along = np.flatnonzero(cosines > _PARALLEL)
        if not len(along):
            return None
        panels = [self._storey.members[index][0] for index in along]
        walls = shapely.linestrings([[p.point(p.box.left, 0)[:2], p.point(p.box.right, 0)[:2]] for p in panels])
        nearest = shapely.STRtree(walls).query_nearest(shapely.points(self._points), all_matches=False)[1]
        lines = np.array([panel.line for panel in panels])
        forces = np.bincount(lines[nearest], self._forces, lines.max() + 1)
        stiffness = self.springs.stiffness[along]
        shears = np.zeros(len(cosines))
        shears[along] = forces[lines] * stiffness / np.bincount(lines, stiffness)[lines] / cosines[along]
        return shears

    def _by_por(
        self, name: str, direction: Floats, shears: Floats, factors: Floats, case: str, guids: tuple[str, ...]
    ) -> Iterator[Mechanism]:
        stresses = self._storey.axial(self._model, factors, 1) / self._areas
        strengths = por.pier_strength(self._areas, stresses, self._tau)
        counts = self._options.shear_rule == "por"
        if not self._is_rigid:
            yield self._first_pier(_POR, strengths, shears, case, guids, _TURNSEK, counts)
            return
        curve = por.push(self.springs, strengths, self.point, direction, self._options.pier_ductility)
        self.curves.setdefault(name, curve)
        inputs = {"H_u": (curve.ultimate, "kN"), "H_e": (curve.elastic_limit, "kN"), "V(C=1)": (self.shear, "kN")}
        place, formula = self._places[curve.critical], f"C = H_u/V(C=1); {_TURNSEK}"
        yield mechanism(
            "storey_shear", _POR, curve.ultimate / self.shear, case, guids, place, inputs, formula, counts=counts
        )
        yield self._first_pier(f"{_POR}, H_e", strengths, shears, case, guids, _TURNSEK, counts=False)

    def _by_1987(self, shears: Floats, factors: Floats, case: str, guids: tuple[str, ...]) -> Mechanism:
        strengths = self._tau * self._areas + 0.4 * self._storey.axial(self._model, factors, 0)
        counts = self._options.shear_rule == "1987"
        return self._first_pier(_RULE_1987, strengths, shears, case, guids, "T_u = (τ_k + 0.4·σ_0)·A", counts)

    def _by_vet(self, is_along: Bools, factors: Floats, case: str, guids: tuple[str, ...]) -> Mechanism:
        floors, number = self._loading.floors, self._storey.number
        stress = self._storey.axial(self._model, factors, 1).sum() / self._areas.sum()
        strength = por.pier_strength(self._areas, np.full(len(self._areas), stress), self._tau) @ is_along
        weight, count = floors.totals[number:].sum(), len(floors.levels) - 1
        delta = (count + number) / (count + 1)
        return mechanism(
            "storey_shear",
            f"{DECREE}, VeT",
            strength / (self._loading.factor * weight * delta),
            case,
            guids,
            self._places[int(np.argmax(is_along))],
            {"ΣA·τ_u": (float(strength), "kN"), "W": (weight, "kN"), "δ": (delta, "")},
            "C = ΣA·τ_u/(ε·β·I·W·δ)",
            counts=self._options.shear_rule == "vet",
        )

    def _first_pier(
        self, clause: str, strengths: Floats, shears: Floats, case: str, guids: tuple[str, ...], rule: str, counts: bool
    ) -> Mechanism:
        levels = np.divide(strengths, shears, out=np.full(len(shears), np.inf), where=shears > 1e-9 * self.shear)
        pier = int(np.argmin(levels))
        inputs = {"T_u": (strengths[pier], "kN"), "T(C=1)": (shears[pier], "kN")}
        formula = f"C = T_u/T(C=1); {rule}"
        return mechanism(
            "storey_shear", clause, levels[pier], case, guids, self._places[pier], inputs, formula, counts=counts
        )

    def _bending(self, shears: Floats, factors: Floats, case: str) -> Iterator[Mechanism]:
        axials = self._storey.axial(self._model, factors, 0)
        for index in np.flatnonzero(shears > 1e-6 * self.shear):
            (panel, pier), axial = self._storey.members[index], axials[index]
            masonry, moment = panel.masonry, shears[index] * pier.span.height / 2
            sizes = pier.length, panel.thickness
            capacities = {
                "1981": bending.moment_1981(axial, *sizes, masonry.shear, masonry.compression),
                "1987": axial * bending.seismic_eccentricity(axial, *sizes, pier.span.height, masonry.compression),
            }
            guids = self._model.guids(panel, panel.parts_in(pier.box))
            for rule, capacity in capacities.items():
                yield mechanism(
                    "in_plane_bending",
                    bending_clause(rule),
                    capacity / moment,
                    case,
                    guids,
                    self._places[index],
                    {"M_u": (capacity, "kNm"), "M(C=1)": (moment, "kNm"), "N": (axial, "kN"), "l": (pier.length, "m")},
                    "C = M_u/M(C=1); M = T·h/2",
                    counts=rule == self._options.bending_rule,
                )

    def _guids(self, chosen: Bools) -> tuple[str, ...]:
        panels = dict.fromkeys(self._storey.members[index][0] for index in np.flatnonzero(chosen))
        return tuple(dict.fromkeys(guid for panel in panels for guid in self._model.guids(panel)))


def bending_clause(rule: str) -> str:
    return _POR if rule == "1981" else _RULE_1987


def storey_shear(
    model: MasonryModel, storeys: list[Storey], loading: Loading, options: Options, rigid: list[bool]
) -> Assessment:
    if options.shear_rule == "vet" and len(storeys) > 2:
        raise InputError(
            f'VeT is for buildings of one or two storeys, and this has {len(storeys)}: set shear_rule = "por".',
            f'VeT vale per uno o due piani, e questo edificio ne ha {len(storeys)}: porre shear_rule = "por".',
        )
    shears = [StoreyShear(model, storey, loading, options, own) for storey, own in zip(storeys, rigid, strict=True)]
    mechanisms = tuple(found for shear in shears for found in shear.mechanisms())
    curves = tuple(_curve_table(storey, shear) for storey, shear in zip(storeys, shears, strict=True) if shear.curves)
    return Assessment(mechanisms, tables=(_storey_table(storeys, shears, loading, options), *curves))


def _storey_table(storeys: list[Storey], shears: list[StoreyShear], loading: Loading, options: Options) -> Table:
    floors, rows = loading.floors, []
    for storey, shear in zip(storeys, shears, strict=True):
        weight = floors.totals[storey.number]
        force = options.reference * loading.factor * floors.distribution[storey.number] * weight
        limits = [
            round(getattr(shear.curves[name], limit), 1) if name in shear.curves else np.nan
            for limit in ("elastic_limit", "ultimate")
            for name in "xy"
        ]
        offset = np.linalg.norm(shear.point - shear.springs.centre)
        figures = (weight, force, options.reference * shear.shear)
        rows.append(
            (storey.number, len(storey.members), *np.round(figures, 1).tolist(), round(float(offset), 2), *limits)
        )
    forces = (f"{symbol} [kN]" for symbol in ("He x", "He y", "Hu x", "Hu y"))
    return Table(
        "existing_storeys",
        Text("Storeys", "Piani"),
        heads(("Storey", "Piano"), ("Piers", "Maschi"), "W [kN]", "F [kN]", "V [kN]", "e [m]", *forces),
        tuple(rows),
        chapter="seismic",
        note=Text(
            "Forces are at Crif; e is from the storey shear to the centre of stiffness. He and Hu are the elastic and "
            "ultimate limits by POR under permanent loads, where floors are rigid.",
            "Forze a Crif; e è la distanza tra il taglio di piano e il centro delle rigidezze. He e Hu sono i limiti "
            "elastico e ultimo del metodo POR sotto i carichi permanenti, con solai rigidi.",
        ),
    )


def _curve_table(storey: Storey, shear: StoreyShear) -> Table:
    shifts = np.unique(np.concatenate([curve.displacements for curve in shear.curves.values()]).round(6))
    forces = [np.interp(shifts, one.displacements.round(6), one.forces, right=np.nan) for one in shear.curves.values()]
    return Table(
        f"capacity_curve_{storey.number}",
        Text(f"Capacity curve of storey {storey.number}", f"Curva di capacità del piano {storey.number}"),
        heads("δ [mm]", *(f"H {name}" for name in shear.curves)),
        tuple(map(tuple, np.column_stack([shifts / MM, *forces]).round(3).tolist())),
        chapter="seismic",
        curves="kN",
    )
