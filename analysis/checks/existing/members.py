"""The earthquake at which a concrete beam, column or wall of an existing building fails, in bending and in shear."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.checks.existing.search import first_failure
from analysis.checks.existing.sections import Limits, Resisting, resisting
from analysis.checks.existing.titles import TITLES, mechanism
from analysis.checks.subject import Subject
from analysis.model.arrays import MPA, Floats
from analysis.model.existing import Mechanism
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Finding, Text
from analysis.model.structure import Bar, Use
from analysis.model.verdicts import Check, Reinforcement

Bars = Mapping[int, Reinforcement]
"""By part, those of the concrete whose bars are known."""
Demand = Callable[[Floats], Floats]
"""From (levels,) to the forces: (levels, cases, stations, 6)."""

PLAIN_BARS = 215 * MPA
"""The yield strength of FeB22k, the weakest bars of the old codes."""
ASSESSED = (Use.BEAM, Use.COLUMN, Use.WALL)
JACKET_SHARE = 0.9
"""[C8.7.4.1] and [C8.7.4.2]."""


@dataclass(frozen=True, eq=False)
class Stations:
    """Some sections of one bar, with what each resists."""

    bar: Bar
    positions: Floats
    sections: Sequence[Resisting]

    @classmethod
    def of(cls, bar: Bar, positions: Floats, bars: Reinforcement, limits: Limits) -> "Stations | None":
        """None if a section has no bars."""
        inside = np.clip(positions, 0, bar.length).tolist()
        sections = [resisting(bar.section, bars, x, limits, is_column=bar.use is Use.COLUMN) for x in inside]
        return cls(bar, positions, list(filter(None, sections))) if all(sections) else None

    def utilisation(self, kind: str, forces: Floats, least_span: float = 0.0, ductility: float = 0.0) -> Floats:
        """The shear span is M/V, from the greatest of each along the stations, and no less than `least_span`."""
        used, peaks = np.zeros(forces.shape[:-1]), np.abs(forces).max(axis=-2, keepdims=True)
        spans = np.maximum(peaks[..., [5, 4]] / np.maximum(peaks[..., 1:3], 1e-9), least_span)
        for section in dict.fromkeys(self.sections):
            here = [own == section for own in self.sections]
            own = forces[..., here, :]
            if kind == "bending":
                used[..., here] = section.bending(own)
            else:
                strengths = section.shear_strengths(-own[..., 0], spans, ductility)
                used[..., here] = np.linalg.norm(own[..., 1:3] / strengths, axis=-1)
        return used

    def mechanism(
        self,
        kind: str,
        clause: str,
        demand: Demand,
        cases: Sequence[str],
        greatest: float,
        cyclic: tuple[float, float] = (0, 0),
    ) -> Mechanism:
        level = first_failure(lambda levels: self.utilisation(kind, demand(levels), *cyclic), greatest)
        check = self.check(kind, clause, demand(np.array([level]))[0], cases, cyclic)
        capacity = {"M_Rd" if kind == "bending" else "V_Rd": (check.capacity, check.unit)}
        return mechanism(
            check.id, clause, level, check.combination, (self.bar.guid,), check.location, {**check.inputs, **capacity}
        )

    def check(
        self, kind: str, clause: str, forces: Floats, cases: Sequence[str], cyclic: tuple[float, float] = (0, 0)
    ) -> Check:
        used = self.utilisation(kind, forces, *cyclic)
        case, station = divmod(int(np.argmax(used)), used.shape[1])
        there, limits = forces[case, station], self.sections[station].limits
        name = f"{self.bar.use}_{kind}"
        size = float(np.linalg.norm(there[4:] if kind == "bending" else there[1:3]))
        inputs = {
            "N": (-float(there[0]), "kN"),
            "V": (float(np.linalg.norm(there[1:3])), "kN"),
            "M": (float(np.linalg.norm(there[4:])), "kNm"),
            "σ_c" if limits.is_allowable else "f_c": (limits.concrete / MPA, "MPa"),
            "σ_s" if limits.is_allowable else "f_y": (limits.steel / MPA, "MPa"),
        }
        x, y, z = (self.bar.frame.origin + self.positions[station] * self.bar.axis).tolist()
        size, unit = max(size, 1e-6), "kNm" if kind == "bending" else "kN"
        capacity = size / max(float(used[case, station]), 1e-6)
        return Check(name, TITLES[name], clause, cases[case], size, capacity, unit, (x, y, z), inputs)


def concrete_bars(subject: Subject) -> dict[int, Bar]:
    parts = enumerate(subject.structure.parts)
    bars = {index: part for index, part in parts if isinstance(part, Bar) and part.use in (Use.BEAM, Use.COLUMN)}
    return {index: bar for index, bar in bars.items() if bar.material.family is Family.CONCRETE}


def notes_on(
    subject: Subject, given: Bars, mechanisms: Sequence[Mechanism], is_steel_known: bool
) -> tuple[tuple[Assumption, ...], tuple[Finding, ...]]:
    return tuple(_assumptions(subject, given, is_steel_known)), tuple(_findings(subject, mechanisms))


def _assumptions(subject: Subject, given: Bars, is_steel_known: bool) -> Iterator[Assumption]:
    used = (bars for part, bars in given.items() if subject.structure.parts[part].use in ASSESSED)
    if not is_steel_known and any(not bars.steel_grade for bars in used):
        text = Text("Existing bars are taken as plain FeB22k.", "Le armature esistenti si assumono lisce, FeB22k.")
        yield Assumption("existing.steel_stress", text, decisive=True)


def _findings(subject: Subject, mechanisms: Sequence[Mechanism]) -> Iterator[Finding]:
    judged = {guid for one in mechanisms if one.id.endswith("_bending") for guid in one.guids}
    if guids := tuple(dict.fromkeys(bar.guid for bar in concrete_bars(subject).values() if bar.guid not in judged)):
        text = Text(
            f"{len(guids)} concrete beams and columns are not assessed, so the building may be weaker than its "
            "mechanisms say: give their bars.",
            f"{len(guids)} travi e pilastri in c.a. non sono valutati, e l'edificio può essere più debole di quanto "
            "dicono i meccanismi: indicarne le armature.",
        )
        yield Finding("unknown_bars", text, guids, decisive=True)
