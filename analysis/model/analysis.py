"""A loaded and solved model."""

from dataclasses import dataclass
from typing import Literal

from analysis.model.combinations import Combinations
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.notes import Assumption, Finding, Table
from analysis.model.verdicts import Check


@dataclass(frozen=True)
class SeismicDesign:
    """What the checks of members need to know about the seismic analysis."""

    ductility: Literal["non-dissipative", "B", "A"]
    behaviour_factor: float
    use_class: Literal["I", "II", "III", "IV"]
    period: float
    """The fundamental period."""
    corner_period: float
    """TC of the SLV spectrum."""


@dataclass(frozen=True, eq=False)
class Analysis:
    cases: tuple[LoadCase, ...]
    """The first rows of the response. Self-weight comes first, named G1."""
    response: Response
    combinations: Combinations
    modes: Modes | None = None
    seismic: SeismicDesign | None = None
    global_checks: tuple[Check, ...] = ()
    tables: tuple[Table, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
