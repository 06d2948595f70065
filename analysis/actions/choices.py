"""What the user may say about the site, the use and the loads. None leaves the choice to a listed default."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.arrays import Point
from analysis.model.combinations import LimitState
from analysis.model.soil import Stratum

Category = Literal[
    "A", "B", "B1", "B2", "C", "C1", "C2", "C3", "C4", "C5", "D", "D1", "D2", "E", "E1", "F", "G", "H"
]  # fmt: skip
UseClass = Literal["I", "II", "III", "IV"]
Soil = Literal["A", "B", "C", "D", "E"]
Topography = Literal["T1", "T2", "T3", "T4"]
Interpolation = Literal["inverse-distance", "bilinear"]
SnowZone = Literal["I-A", "I-M", "II", "III"]
WindZone = Literal[1, 2, 3, 4, 5, 6, 7, 8, 9]
Exposure = Literal["I", "II", "III", "IV", "V"]
Ductility = Literal["non-dissipative", "B", "A"]
Infill = Literal["brittle", "ductile", "separated"]
StructuralType = Literal[
    "frame",
    "walls",
    "coupled-walls",
    "torsionally-flexible",
    "inverted-pendulum",
    "single-storey-pendulum",
    "steel-frame",
    "steel-x-braced",
    "steel-v-braced",
    "timber-panels",
    "timber-other",
    "masonry",
    "reinforced-masonry",
    "confined-masonry",
]
LoadKind = Literal["G1", "G2", "Q", "snow", "wind", "temperature", "shrinkage", "settlement", "accidental"]
Direction = Literal["down", "up", "x", "y", "inward", "outward"]


@dataclass(frozen=True)
class Hazard:
    """On rock, with ag in g. A site study may also give the soil's factors."""

    ag: float
    F0: float
    Tc_star: float
    Ss: float | None = None
    Cc: float | None = None


@dataclass(frozen=True)
class SiteChoices:
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    soil: Soil | None = None
    topography: Topography | None = None
    interpolation: Interpolation = "inverse-distance"
    province: str | None = None
    snow_zone: SnowZone | None = None
    snow_load: float | None = None
    snow_exposure: float | None = None
    wind_zone: WindZone | None = None
    wind_speed: float | None = None
    exposure_category: Exposure | None = None
    hazard: Mapping[LimitState, Hazard] = field(default_factory=dict)


@dataclass(frozen=True)
class BuildingChoices:
    use_class: UseClass | None = None
    nominal_life: float | None = None
    category: Category | None = None
    finishes: float | None = None
    partitions: float | None = None
    partition_weight: float | None = None
    pattern_loading: bool = True
    all_combinations: bool = False
    envelope: Literal["closed", "open"] | None = None
    internal_pressure: tuple[float, float] | None = None
    temperature: float | None = None
    behaviour_factor: float | None = None
    stiffness_factor: float | None = None
    ductility: Ductility | None = None
    structural_type: StructuralType | None = None
    regular_in_plan: bool | None = None
    regular_in_height: bool | None = None
    seismic_method: Literal["modal", "static"] = "modal"
    vertical_seismic: bool | None = None
    infill: Infill | None = None

    @property
    def cracked_stiffness(self) -> float:
        return self.stiffness_factor or 0.5


@dataclass(frozen=True)
class FloorChoices:
    """For a floor, or for the floor under a space."""

    category: Category | None = None
    imposed: float | None = None
    finishes: float | None = None
    partitions: float | None = None


@dataclass(frozen=True)
class Load:
    """Positions are in the model's coordinates. With no selection, a load falls on what its position meets."""

    name: str
    kind: LoadKind
    select: str | None = None
    category: Category | None = None
    psi: tuple[float, float, float] | None = None
    group: str | None = None
    direction: Direction | Point = "down"
    pressure: float | None = None
    pressure_end: float | None = None
    projected: bool = False
    area: tuple[tuple[float, float], ...] | None = None
    line: float | None = None
    line_end: float | None = None
    start: Point | None = None
    end: Point | None = None
    force: float | None = None
    moment: Point | None = None
    at: Point | None = None
    temperature: float | None = None
    gradient: float | None = None
    humidity: float | None = None
    settlement: float | None = None


@dataclass(frozen=True)
class OwnCombination:
    name: str
    state: LimitState
    factors: Mapping[str, float]


@dataclass(frozen=True)
class Liquid:
    name: str
    level: float
    unit_weight: float
    at: tuple[float, float] | None = None
    """A point in its cell. With none, it fills every cell."""


@dataclass(frozen=True)
class EarthChoices:
    """Positions are in the model's coordinates."""

    strata: tuple[Stratum, ...] = ()
    water_level: float | None = None
    pressure: Literal["at-rest", "active"] | None = None
    surcharge: float | None = None
    behind: tuple[float, float] | None = None
    liquids: tuple[Liquid, ...] = ()
    traffic: Literal["x", "y"] | None = None


@dataclass(frozen=True)
class ActionChoices:
    site: SiteChoices = field(default_factory=SiteChoices)
    building: BuildingChoices = field(default_factory=BuildingChoices)
    floors: Mapping[str, FloorChoices] = field(default_factory=dict)
    """By the guid of an element or a space."""
    floor_selectors: tuple[str, ...] = ()
    """Those that `floors` came from."""
    loads: tuple[Load, ...] = ()
    combinations: tuple[OwnCombination, ...] = ()
    earth: EarthChoices = field(default_factory=EarthChoices)
    weights_only: bool = False
    """For a method that brings its own earthquake: of the site, only snow is applied."""
