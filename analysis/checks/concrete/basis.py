"""What one part is checked against: its materials, its cover, its combinations and its seismic rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.catalogue import broken
from analysis.checks.concrete.materials import Concrete, Steel, durable_cover
from analysis.checks.concrete.settings import Choices, ConcreteSettings
from analysis.model.analysis import Analysis, SeismicDesign
from analysis.model.arrays import MM
from analysis.model.combinations import Combinations, LimitState
from analysis.model.structure import Part, Plate, Use
from analysis.model.verdicts import BarGroup, Check

IN_GROUND = (Use.FOUNDATION, Use.PILE, Use.GROUND_SLAB)
_GROUND_COVER = {Use.FOUNDATION: 40 * MM, Use.PILE: 60 * MM}
_SLC_OVER_SLV = 1.2
_IRREGULAR = 0.8


@dataclass(frozen=True, eq=False)
class Loadings:
    """Combinations by the id of the check of bending that they serve, and those of service. None is empty."""

    ultimate: Mapping[str, Combinations]
    service: Mapping[LimitState, Combinations]
    seismic: Combinations | None


@dataclass(frozen=True, eq=False)
class Given:
    """The bars of one part, when they are not ours to choose."""

    groups: tuple[BarGroup, ...]
    depths: Mapping[str, float] = field(default_factory=dict)
    """Measured in a model: from a plate's face to the centre of each layer."""
    placed: tuple[tuple[float, ...], ...] = ()
    """Measured in a model: y, z, diameter, and the range of x in which it counts, of each bar along a member."""


@dataclass(frozen=True, eq=False)
class Basis:
    concrete: Concrete
    steel: Steel
    steel_grade: str
    cover: float
    least_cover: float
    exposure: str
    creep: float
    loadings: Loadings
    ductility: ntc.Ductility | None
    """Of the building, whether or not this part dissipates."""
    seismic: SeismicDesign | None

    @property
    def environment(self) -> ntc.Environment:
        return ntc.EXPOSURES[self.exposure]

    def curvature_ductility(self, overstrength: float = 1.0) -> float:
        """μφ of [7.4.3]. A wall's q0 falls with its MRd/MEd (§7.4.4.5.2).

        Only q is known here, so q0 is that of a building that is not regular in height.
        """
        assert self.seismic
        q0 = max(self.seismic.behaviour_factor / _IRREGULAR / max(overstrength, 1.0), 1.0)
        period = max(min(self.seismic.periods or (self.seismic.period,)), 1e-3)
        return _SLC_OVER_SLV * (1 + 2 * (q0 - 1) * max(self.seismic.corner_period / period, 1.0))

    def broken_rules(self) -> list[Check]:
        least = ntc.LEAST_DISSIPATIVE_STRENGTH if self.ductility else ntc.LEAST_STRENGTH
        return broken("cover", self.least_cover, self.cover) + broken("concrete_class", least, self.concrete.fck)


def basis_of(part: Part, choices: Choices, settings: ConcreteSettings, analysis: Analysis) -> Basis:
    concrete, grade = Concrete(part.material.strength), choices.steel or ntc.DEFAULT_STEEL
    exposure = choices.exposure or ("XC2" if part.use in IN_GROUND else "XC3")
    least_cover = durable_cover(exposure, concrete, settings.nominal_life, is_plate=isinstance(part, Plate))
    ductility = ntc.DUCTILITIES.get(analysis.seismic.ductility) if analysis.seismic else None
    overstrength, is_elastic = 1.0, ductility is None or part.use in IN_GROUND
    if ductility and part.use in IN_GROUND:
        overstrength = ductility.foundation
    elif ductility and isinstance(part, Plate) and part.use is not Use.WALL:
        overstrength = ntc.DIAPHRAGM_OVERSTRENGTH
    return Basis(
        concrete,
        Steel.of_grade(grade),
        grade,
        choices.cover or max(least_cover, _GROUND_COVER.get(part.use, 0.0)),
        least_cover,
        exposure,
        ntc.CREEP if settings.creep is None else settings.creep,
        _loadings(_Key(analysis), overstrength, is_elastic),
        ductility,
        analysis.seismic,
    )


class _Key:
    """Lets the cache tell analyses apart without keeping their responses alive."""

    def __init__(self, analysis: Analysis) -> None:
        self.combinations = analysis.combinations
        self.needs_sld = analysis.seismic is not None and analysis.seismic.use_class in ("III", "IV")

    def __hash__(self) -> int:
        return id(self.combinations)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and (self.combinations, self.needs_sld) == (other.combinations, other.needs_sld)


@lru_cache(maxsize=8)
def _loadings(key: _Key, overstrength: float, is_elastic: bool) -> Loadings:
    combinations = key.combinations
    seismic = combinations.of(LimitState.SLV).amplified(overstrength)
    ultimate = {
        "bending": combinations.of(LimitState.ULS, LimitState.ACCIDENTAL),
        "first_yield" if is_elastic else "bending_slv": seismic,
        "bending_sld": combinations.of(LimitState.SLD) if key.needs_sld else combinations.of(),
    }
    states = LimitState.RARE, LimitState.FREQUENT, LimitState.QUASI_PERMANENT
    return Loadings(
        {name: rows for name, rows in ultimate.items() if len(rows)},
        {state: rows for state in states if len(rows := combinations.of(state))},
        seismic if len(seismic) else None,
    )
