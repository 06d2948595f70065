"""The limits on a section's axial force and moment, in the same form for strength and for service."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.catalogue import Inputs, bending_record, record
from analysis.checks.concrete.materials import Concrete
from analysis.checks.concrete.placed import Placed
from analysis.checks.concrete.reinforced import Reinforced
from analysis.checks.concrete.section import Limit
from analysis.model.arrays import Floats, Point
from analysis.model.combinations import Combinations, LimitState
from analysis.model.verdicts import Check

TARGET = 0.99
"""Design adds steel until no utilisation is above this."""


@dataclass(frozen=True, eq=False)
class Criterion:
    name: str
    combinations: Combinations
    measure: Callable[[Placed, Floats, Floats], Floats]
    allowed: float = 1.0
    limit: Limit | None = None
    """None in service."""

    @property
    def is_crack(self) -> bool:
        return self.name.startswith("crack")

    @property
    def is_concrete(self) -> bool:
        return self.name.startswith("concrete")

    def utilisation(self, sections: Placed, axial: Floats, moment: Floats) -> Floats:
        return self.measure(sections, axial, moment) / self.allowed

    def uncracked(self, tension: float, concrete: Concrete, location: Point) -> Check:
        """The record of a crack width where the rare combinations crack nothing."""
        inputs = {"σ_t": (max(tension, 0), "MPa"), "f_ctm/1.2": (concrete.cracking_stress, "MPa")}
        return record(self.name, 0.0, self.allowed, "", location, inputs)

    def record(
        self, used: float, forces: tuple[float, float], section: Reinforced, row: int, location: Point, per: str = ""
    ) -> Check:
        name, (bottom, top) = self.combinations.names[row], section.faces
        inputs: Inputs = {
            "h": (section.depth, "mm"),
            "A_s,inf": (bottom.area, f"mm²{per}"),
            "A_s,sup": (top.area, f"mm²{per}"),
        }
        if self.limit is None:
            shown = {"N": (forces[0], f"kN{per}"), "M": (forces[1], f"kNm{per}"), **inputs}
            return record(self.name, used * self.allowed, self.allowed, name, location, shown)
        strengths = {"f_cd": (section.section.concrete.fcd, "MPa"), "f_yd": (section.section.steel.fyd, "MPa")}
        return bending_record(self.name, used, forces, section.depth, name, location, {**inputs, **strengths}, per)


def limit_of(name: str) -> Limit:
    return "first yield" if name == "first_yield" else "ultimate"


def criteria_of(basis: Basis) -> list[Criterion]:
    fck, environment = basis.concrete.fck, basis.environment
    found = [
        Criterion(name, rows, partial(Placed.utilisation, limit=limit_of(name)), limit=limit_of(name))
        for name, rows in basis.loadings.ultimate.items()
    ]
    rare, frequent, permanent = LimitState.RARE, LimitState.FREQUENT, LimitState.QUASI_PERMANENT
    for name, state, measure, allowed in (
        ("concrete_stress_rare", rare, Placed.concrete_stress, ntc.RARE_CONCRETE_STRESS * fck),
        ("steel_stress", rare, Placed.steel_stress, ntc.RARE_STEEL_STRESS * basis.steel.fyk),
        ("crack_frequent", frequent, Placed.crack_width, environment.frequent_crack),
        ("concrete_stress_permanent", permanent, Placed.concrete_stress, ntc.PERMANENT_CONCRETE_STRESS * fck),
        ("crack_permanent", permanent, Placed.crack_width, environment.permanent_crack),
    ):
        if state in basis.loadings.service:
            found.append(Criterion(name, basis.loadings.service[state], measure, allowed))
    return found
