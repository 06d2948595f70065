"""A loaded and solved model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.arrays import Floats
from analysis.model.combinations import Combinations, LimitState
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.spectrum import Spectrum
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
    spectra: Mapping[LimitState, Spectrum] = field(default_factory=dict)
    """Horizontal, at SLO, SLD, SLV and SLC."""
    spectrum_at: Callable[[float], Spectrum] | None = None
    """For any return period in years."""
    masses: Floats | None = None
    """(nodes,): G1 + G2 + Σψ2·Q in tonnes."""
    axes: Floats | None = None
    """Rows are the two directions of the earthquake, along most walls and beams, and up."""
    levels: tuple[float, ...] = ()
    """Heights of the base and of each floor."""
    stiffness_factor: float = 1.0
    """Of concrete and masonry, in the seismic rows of the response."""
    periods: tuple[float, ...] = ()
    """The fundamental period along each of the two directions."""
    structural_type: str = ""
    """The row of Tab. 7.3.II, as the job names it."""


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
    not_covered: tuple[Text, ...] = ()
    """Actions and checks of the whole that could apply to this structure, and are left out."""
    uncracked: Combinations | None = None
    """The same combinations for steel and timber, where those above are relieved by the cracking of concrete."""
