"""A concrete frame with infill, by the 1998 method."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from analysis.checks.concrete import parameters as ntc
from analysis.checks.existing import notes, panels
from analysis.checks.existing.bays import Infill, columns_of, in_storey
from analysis.checks.existing.gravity import Floors, Gravity, nodal_weights
from analysis.checks.existing.members import JACKET_SHARE, PLAIN_BARS, Bars, Stations, concrete_bars
from analysis.checks.existing.sections import Limits, allowable_stress, modulus_1992
from analysis.checks.existing.struts import Sway, storey_beams, sway
from analysis.checks.existing.titles import heads, mechanism
from analysis.checks.members import Member
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, MPA, Floats, Ints
from analysis.model.existing import DECREE, Assessment, Mechanism
from analysis.model.materials import Family
from analysis.model.notes import Table, Text
from analysis.model.repairs import ExistingSettings
from analysis.model.structure import Bar, Use

STRUCTURE_FACTOR = 1.2
_BRACING = (Use.COLUMN, Use.BRACE, Use.WALL)
_OUT_OF_PLANE_FACTOR = 2.0
_ALLOWABLE_STEEL = {"": 115 * MPA, "FeB38k": 215 * MPA}
_ALLOWABLE_RIBBED = 255 * MPA
"""D.M. 14/02/1992."""


class InfilledFrame:
    def __init__(
        self,
        subject: Subject,
        floors: Floors,
        gravity: Gravity,
        infills: Sequence[Infill],
        settings: ExistingSettings,
        bars: Bars,
    ) -> None:
        self._subject, self._infills, self._settings, self._bars = subject, infills, settings, bars
        self._options = options = settings.options
        self._struts = [one for one in infills if one.is_strut and options.struts]
        self._columns = columns_of(subject.structure)
        self._shares: dict[int, dict[int, Floats]] = {}
        self._in_part: dict[str, Text] = {}
        self.floors = floors
        self._is_allowable = options.criterion == "allowable-stresses"
        self._states = {"G + Q": gravity.local_mass} if self._is_allowable else gravity.states
        self._weights = [nodal_weights(subject, factors) for factors in self._states.values()]
        concrete = next(iter(concrete_bars(subject).values()), None)
        self._stiffening = (
            concrete.material.elastic_modulus / modulus_1992(concrete.material.strength) if concrete else 1.0
        )

    def assess(self, axes: Floats) -> Assessment:
        options, sways, mechanisms = self._options, {}, []
        factor = options.site_factor * (options.structure_factor or STRUCTURE_FACTOR)
        for name, sign in ((name, sign) for name in options.directions for sign in (1, -1)):
            case, direction = f"{'+' if sign > 0 else '−'}{name}", sign * axes["xy".index(name)]
            pinned = options.columns == "pinned"
            found = sway(
                self._subject, self.floors, self._struts, direction, factor, stiffening=self._stiffening, pinned=pinned
            )
            if found:
                sways[case] = found
            else:
                guids = tuple(bar.guid for bar in self._columns.values())
                mechanisms.append(mechanism("storey_shear", DECREE, 0.0, case, guids, None, {"T_u": (0.0, "kN")}))
        if sways:
            mechanisms += [*self._members(sways), *self._panels(sways)]
        for one in self._infills:
            k = options.site_factor * _OUT_OF_PLANE_FACTOR * self.floors.distribution[one.bay.storey]
            mechanisms += panels.out_of_plane(one, self._columns, self._settings, DECREE, "C", k)
        level = Assessment(tuple(mechanisms)).level
        both = (self._column_table(sways, level), self._infill_table(sways, level)) if sways else ()
        assumptions = tuple(panels.assumptions(self._infills, self._settings))
        tables = tuple(table for table in both if table.rows)
        return Assessment(tuple(mechanisms), (), tables, assumptions, in_part=tuple(self._in_part.items()))

    def _members(self, sways: dict[str, Sway]) -> Iterator[Mechanism]:
        for part, bar in concrete_bars(self._subject).items():
            if part not in self._bars:
                continue
            pieces = {0: self._subject.beams_of[part]}
            if bar.use is Use.COLUMN:
                storeys = enumerate(pairwise(self.floors.levels), 1)
                pieces = {
                    k: storey_beams(self._subject, part, *ends) for k, ends in storeys if in_storey({0: bar}, *ends)
                }
            member = Member(self._subject, part)
            starts, ends = member.ends.T
            is_clear = np.any(
                [(ends > span.start + 0.01) & (starts < span.end - 0.01) for span in member.spans], axis=0
            )
            for storey, beams in pieces.items():
                # Within a joint the forces are the joint's. Only a column's moment is taken there, as the method does.
                clear = np.intersect1d(beams, member.beams[is_clear])
                for kind, own in (("bending", beams if storey else clear), ("shear", clear)):
                    if len(own) and (found := self._member(kind, member, storey, own, sways)):
                        yield found

    def _member(self, kind: str, member: Member, storey: int, beams: Ints, sways: dict[str, Sway]) -> Mechanism | None:
        part, bar = member.part, member.bar
        mesh = self._subject.mesh
        positions = bar.frame.to_local(mesh.nodes[mesh.beams.nodes[beams]])[..., 0].ravel()
        stations = Stations.of(bar, positions, self._bars[part], self._limits(part, bar))
        if stations is None:
            self._in_part[bar.guid] = notes.BARS_STOP_SHORT
            return None
        static = self._gravity_forces(part, storey, beams)[:, None]
        shaking = np.array([one.beam_forces[beams].reshape(-1, 6) for one in sways.values()])
        extra = np.array([self._from_struts(part, bar, storey, one) for one in sways.values()])[:, None]
        cases = [f"{name}, {state}" for state in self._states for name in sways]

        def demand(levels: Floats) -> Floats:
            scale = levels.reshape(-1, 1, 1, 1, 1)
            forces = static + scale * shaking
            return (forces + np.copysign(scale * extra, forces)).reshape(len(levels), len(cases), -1, 6)

        return stations.mechanism(kind, DECREE, demand, cases, 1.0)

    def _limits(self, part: int, bar: Bar) -> Limits:
        is_jacketed = self._settings.jacket(bar.guid) is not None
        grade, given = self._bars[part].steel_grade, None if is_jacketed else self._options.steel_stress
        share = JACKET_SHARE if is_jacketed else 1.0
        if self._is_allowable:
            steel = given or _ALLOWABLE_STEEL.get(grade, _ALLOWABLE_RIBBED)
            return Limits(allowable_stress(bar.material.strength), steel, is_allowable=True, share=share)
        steel = given or (ntc.STEEL_GRADES[grade][0] if grade else PLAIN_BARS)
        return Limits(ntc.ALPHA_CC * bar.material.strength / ntc.GAMMA_C, steel / ntc.GAMMA_S, share=share)

    def _gravity_forces(self, part: int, storey: int, beams: Ints) -> Floats:
        """(states, stations, 6), on the bare frame."""
        rows = self._subject.analysis.response.beam_forces[:, beams].reshape(-1, 2 * len(beams), 6)
        forces = np.tensordot(np.array(list(self._states.values())), rows, 1)
        if storey and self._options.gravity == "tributary":
            forces[:] = 0
            forces[..., 0] = -(np.array(self._weights) @ self._tributary(storey)[part])[:, None]
        return forces

    def _tributary(self, storey: int) -> dict[int, Floats]:
        """For each column of a storey, its share of each node above. A node half way is split."""
        if storey not in self._shares:
            columns = in_storey(self._columns, *self.floors.levels[storey - 1 : storey + 1])
            feet = KDTree([bar.frame.origin[:2] for bar in columns.values()])
            gaps, nearest = feet.query(self._subject.mesh.nodes[:, :2], k=4)
            shares = (gaps < gaps[:, :1] + 0.01) * (self.floors.of_node >= storey)[:, None]
            shares = shares / np.maximum(shares.sum(axis=1, keepdims=True), 1)
            self._shares = {storey: {part: (shares * (nearest == n)).sum(axis=1) for n, part in enumerate(columns)}}
        return self._shares[storey]

    def _from_struts(self, part: int, bar: Bar, storey: int, shaken: Sway) -> Floats:
        extra = np.zeros(6)
        for one, force in zip(self._struts, shaken.struts, strict=True):
            if one.bay.storey == storey and part in one.bay.columns:
                extra = np.maximum(extra, _horizontal(one, force) * panels.on_column(one, bar))
        return extra

    def _strengths(self, one: Infill) -> dict[str, float]:
        return panels.strengths(one, self._columns, 2.0 if self._is_allowable else 1.0, self._stiffening)

    def _panels(self, sways: dict[str, Sway]) -> Iterator[Mechanism]:
        for index, one in enumerate(self._struts):
            case = max(sways, key=lambda case: sways[case].struts[index])
            force = max(_horizontal(one, sways[case].struts[index]), 1e-9)
            for name, strength in self._strengths(one).items():
                inputs = {"H_u": (strength, "kN"), "H(C=1)": (force, "kN"), "r": (one.panel.reduction, "")}
                where, guids = f"{one.bay.storey}, {case}", panels.guids_of(one, self._columns)
                yield mechanism(name, DECREE, strength / force, where, guids, one.bay.centre, inputs, "C = H_u/H(C=1)")

    def _column_table(self, sways: dict[str, Sway], level: float) -> Table:
        rows = []
        for storey, ends in enumerate(pairwise(self.floors.levels), 1):
            for part, bar in in_storey(self._columns, *ends).items():
                beams = storey_beams(self._subject, part, *ends)
                forces = level * np.array([one.beam_forces[beams].reshape(-1, 6) for one in sways.values()])
                peaks = [np.linalg.norm(forces[..., columns], axis=-1).max() for columns in ([0], [1, 2], [4, 5])]
                weight = -self._gravity_forces(part, storey, beams)[..., 0].min()
                rows.append(
                    (storey, *(bar.frame.origin[:2].round(2) + 0.0).tolist(), *np.round([weight, *peaks], 2).tolist())
                )
        return Table(
            "frame_columns",
            Text("Forces in the columns", "Sollecitazioni nei pilastri"),
            heads(("Storey", "Piano"), "x [m]", "y [m]", "N G+Q [kN]", "N [kN]", "V [kN]", "M [kNm]"),
            tuple(sorted(rows)),
            chapter="seismic",
            note=Text(
                f"The earthquake's share, at C = {level:.4f} and before the struts' local forces.",
                f"Quota sismica, per C = {level:.4f} e prima delle azioni locali dei puntoni.",
            ),
        )

    def _infill_table(self, sways: dict[str, Sway], level: float) -> Table:
        rows = []
        for index, one in enumerate(self._struts):
            force = level * max(shaken.struts[index] for shaken in sways.values())
            figures = (
                *one.bay.centre[:2],
                one.panel.thickness / MM,
                one.panel.reduction,
                force,
                _horizontal(one, force),
            )
            rows.append((one.bay.storey, *(np.round([*figures, *self._strengths(one).values()], 2) + 0.0).tolist()))
        limits = (
            ("Sliding [kN]", "Scorrimento [kN]"),
            ("Tension [kN]", "Trazione [kN]"),
            ("Corner [kN]", "Spigolo [kN]"),
        )
        return Table(
            "frame_struts",
            Text("Struts of infill", "Puntoni delle tamponature"),
            heads(("Storey", "Piano"), "x [m]", "y [m]", "t [mm]", "r", "N [kN]", "H [kN]", *limits),
            tuple(sorted(rows)),
            chapter="seismic",
            note=Text(
                f"Forces at C = {level:.4f}, and the three limits of H.",
                f"Forze per C = {level:.4f}, e i tre limiti di H.",
            ),
        )


def not_shaken(subject: Subject) -> Iterator[str]:
    """Steel and timber that are part of the frame: their own checks see no earthquake under this method."""
    for part, contacts in zip(subject.structure.parts, subject.contacts_of, strict=True):
        is_framed = part.use is Use.BEAM and any(one.neighbour.use is Use.COLUMN for one in contacts)
        if part.material.family in (Family.STEEL, Family.TIMBER) and (is_framed or part.use in _BRACING):
            yield part.guid


def _horizontal(one: Infill, force: float) -> float:
    return float(force * one.bay.axes.width / np.hypot(one.bay.axes.width, one.bay.axes.height))
