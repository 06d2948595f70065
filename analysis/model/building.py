"""A building as it was read: solids and hints, with no structural judgement yet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from analysis.model.arrays import Floats, Ints, Point
from analysis.model.materials import Layer, Material
from analysis.model.notes import Finding, Text
from analysis.model.rebar import ModelledBar, StoredBars


class Kind(StrEnum):
    """What the class says an element is, the same in every schema. Only a hint."""

    WALL = "wall"
    SLAB = "slab"
    ROOF = "roof"
    BEAM = "beam"
    COLUMN = "column"
    MEMBER = "member"
    PLATE = "plate"
    FOOTING = "footing"
    PILE = "pile"
    STAIR = "stair"
    """Stairs, ramps, their flights and their other parts, landings excepted."""
    COVERING = "covering"
    CURTAIN_WALL = "curtain wall"
    """A curtain wall, or one of its mullions and panels."""
    FILLING = "filling"
    """Doors and windows."""
    RAILING = "railing"
    PROXY = "proxy"
    """Proxies, chimneys and building element parts with no telling parent."""
    OTHER = "other"
    """Furniture, services, fasteners, bars, terrain: never structure. Their geometry is not read."""


@dataclass(frozen=True, eq=False)
class Solid:
    """Triangles over welded vertices. It may hold several shells, and they may be open or inside out."""

    vertices: Floats
    triangles: Ints


@dataclass(frozen=True, eq=False)
class Element:
    guid: str
    """Unique in the building, even where the files repeat a GlobalId."""
    ifc_class: str
    kind: Kind
    name: str = ""
    type_name: str = ""
    predefined_type: str = ""
    solid: Solid | None = None
    """With openings cut, relative to `Building.origin`."""
    geometry_error: Text | None = None
    """Why an element that has a body has no solid."""
    material: Material | None = None
    """The only material, or the main one of a layered or composite element. None when the model gives none."""
    layers: tuple[Layer, ...] = ()
    layer_direction: Point | None = None
    """From the first layer towards the last, where the model says."""
    named_material: Material | None = None
    """What the element's or its type's name says it is made of."""
    name_hints: frozenset[str] = frozenset()
    """What its names and its materials' names say it is, in the words of the names table: screed, paving, pile ..."""
    profile_name: str = ""
    load_bearing: bool | None = None
    is_external: bool | None = None
    storey: str = ""
    building: str = ""
    parent: str = ""
    """The guid of the element that it is a part of."""
    source: int = 0
    """Which of the input files it comes from."""


@dataclass(frozen=True)
class Storey:
    name: str
    elevation: float
    """Absolute, in the frame of the solids."""
    stated_elevation: float | None = None
    """Its own Elevation attribute: relative to its building, so it stays the same when the model is moved."""


@dataclass(frozen=True, eq=False)
class Space:
    guid: str
    name: str
    solid: Solid


@dataclass(frozen=True, eq=False)
class Building:
    elements: tuple[Element, ...]
    """Every physical element, with or without a solid."""
    name: str = ""
    origin: Point = (0.0, 0.0, 0.0)
    """Added to a position here, it gives the model's coordinates. Its z is always zero."""
    storeys: tuple[Storey, ...] = ()
    spaces: tuple[Space, ...] = ()
    """Those that a selector matched."""
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    selections: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For each selector asked for, the guids that it matches, with the parts of matched aggregates."""
    findings: tuple[Finding, ...] = ()
    bars: tuple[ModelledBar, ...] = ()
    stored_bars: Mapping[str, StoredBars] = field(default_factory=dict)
    """By the guid of their element."""
    hashes: tuple[str, ...] = ()
    """The SHA-256 of each input file, as it was when read."""

    def without_bars(self, selectors: Iterable[str | None] = ()) -> "Building":
        """Also without the hashes of its files, and with only these selections."""
        selections = {selector: self.selections[selector] for selector in selectors if selector}
        return replace(self, selections=selections, bars=(), stored_bars={}, hashes=())
