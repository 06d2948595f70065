"""The records of results.json. Its JSON Schema is generated from them: names may be added, but never changed."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Vector = tuple[float, float, float]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Assumption(_Record):
    """A default that was used, and the job key that replaces it. A decisive one keeps the model from passing."""

    key: str
    text: str
    decisive: bool


class Finding(_Record):
    """A warning or a fault of the model. A decisive one keeps the model from passing."""

    kind: str
    text: str
    guids: list[str]
    position_m: Vector | None
    decisive: bool


class ModelSize(_Record):
    """The finite-element model, with six degrees of freedom to a node."""

    nodes: int
    shells: int
    beams: int
    dofs: int


class LoadCase(_Record):
    """Resultants in the model's axes, which sum to zero. Self-weight is named G1."""

    name: str
    kind: str
    applied_kN: Vector
    reaction_kN: Vector
    max_displacement_mm: float


class Mode(_Record):
    """A natural mode, and the share of the mass that it moves along x, y and z."""

    period_s: float
    mass_ratio: Vector
    natural: bool = Field(default=True, description="False for a group of local modes, taken as one.")


class Quantity(_Record):
    value: float | None
    unit: str


class Check(_Record):
    """The governing record of one kind of check. It fails when its utilisation is over 1; 999 means no capacity."""

    id: str
    title: str
    clause: str
    combination: str
    demand: float
    capacity: float
    unit: str
    utilisation: float
    location_m: Vector | None
    formula: str
    inputs: dict[str, Quantity]


class Material(_Record):
    name: str
    family: Literal["concrete", "masonry", "steel", "timber", "other"]
    grade: str
    strength_assumed: bool


class BarGroup(_Record):
    """A row of the bar schedule."""

    position: str
    label: str
    diameter_mm: float
    spacing_mm: float | None
    count: int | None
    legs: int | None
    additional: bool
    length_m: float
    kg: float


class Reinforcement(_Record):
    """Bars that Portante chose (designed), or that were given to it (verified)."""

    mode: Literal["designed", "verified"]
    steel_kg: float
    steel_grade: str
    cover_mm: float
    exposure: str
    groups: list[BarGroup]


class Element(_Record):
    """A physical element. Only a structural one has a status; its weight is then its share of G1, solved or not."""

    guid: str
    ifc_class: str
    name: str
    storey: str
    source: int = Field(description="Index into inputs.")
    position_m: Vector | None = Field(description="The centre of its bounding box.")
    role: Literal["structural", "load", "ignored"]
    reason: str = Field(description="Why it has this role.")
    material: Material
    volume_m3: float
    weight_kN: float
    solved: bool = Field(description="Whether all of it is in the finite-element model.")
    status: Literal["pass", "fail", "unchecked"] | None
    utilisation: float | None
    not_checked_reason: str | None
    cure: str | None = Field(description="What would make a failing element pass.")
    checks: list[Check]
    reinforcement: Reinforcement | None


class Mechanism(_Record):
    """The weakest case of one way to fail. C is the 1998 method's coefficient, or under NTC 2018 the ag·S in g."""

    id: str
    C: float = Field(description="The earthquake that reaches it, after the repairs if there are any.")
    C0: float | None = Field(default=None, description="The same, as built.")
    index: float | None = Field(default=None, description="C over the reference: C/Crif, or ζE.")
    title: str = ""
    clause: str = ""
    case: str = ""
    guids: list[str] = []
    location_m: Vector | None = None
    inputs: dict[str, Quantity] = {}


class Pier(_Record):
    """A masonry pier of one storey, with its compression at mid-height under the least gravity load."""

    storey: int
    guids: list[str]
    ends_m: list[Vector]
    thickness_m: float
    height_m: float
    axial_kN: float


class Existing(_Record):
    """The assessment of an existing building. Of a new one it holds nothing."""

    mechanisms: list[Mechanism] = Field(description="One for each id, the weakest first.")
    method: Literal["ntc-2018", "umbria-marche-1998"] | None = None
    repaired: bool = False
    C_reference: float | None = Field(default=None, description="Crif, or the ag·S of a new building.")
    C_required: float | None = None
    C0: float | None = Field(default=None, description="The least C as built.")
    C: float | None = Field(default=None, description="The least C after the repairs, if there are any: Cfin.")
    index_as_built: float | None = None
    index: float | None = Field(default=None, description="C/Crif, or ζE.")
    governing: str | None = None
    accepted: bool | None = Field(default=None, description="For the mechanisms that could be assessed.")
    conclusion: str | None = None
    alternatives: list[Mechanism] = Field(default=[], description="By the rules that the job did not choose.")
    piers: list[Pier] = []


class Clash(_Record):
    """An element of the building and one of another model. A hard clash fails the building."""

    id: str = Field(description="The same for the same two GlobalIds in every run.")
    kind: str = Field(description="hard, clearance or duplicate.")
    guids: tuple[str, str] = Field(description="The building's element, then the other.")
    depth_mm: float = Field(description="The least thickness of the overlap, or how much of the clearance is missing.")
    rank: int = Field(description="1 matters most to the structure.")
    group: str = Field(description="Shared by the clashes of one kind with one element of the building.")
    text: str
    position_m: Vector
    hits: str = Field(description="punching, bar, plate or non-structural.")
    utilisation: float | None = Field(description="Of the building's element, as it is modelled.")
    utilisation_cut: float | None = Field(description="The same with the penetrations cut, when that was asked for.")
    other_class: str
    other_name: str
    other_source: int = Field(description="Index into clash_inputs.")


class Table(_Record):
    """Figures for people to read: the site, the spectra, the storeys."""

    id: str
    title: str
    columns: list[str]
    rows: list[list[float | str | None]]


class File(_Record):
    name: str
    sha256: str


class Array(_Record):
    """A little-endian array in row order, which starts this many bytes into the file."""

    dtype: Literal["float64", "float32", "int32"]
    shape: list[int]
    offset: int


class Fields(_Record):
    """The index of the binary file that holds the mesh and the contours."""

    file: str
    arrays: dict[str, Array]


class Result(_Record):
    """What one check found. Positions are in the model's coordinates, in metres."""

    format: Literal[1]
    program: str
    language: Literal["en", "it"]
    verdict: Literal["pass", "fail", "incomplete"]
    inputs: list[File] = Field(description="The models that were checked.")
    job: File | None
    assumptions: list[Assumption]
    warnings: list[Finding]
    not_covered: list[str] = Field(description="What no check looked at.")
    model: ModelSize
    load_cases: list[LoadCase]
    combinations: dict[str, int] = Field(description="How many there are of each limit state.")
    modes: list[Mode] = Field(description="From the slowest, which may be local and move next to no mass.")
    fundamental_periods_s: list[float] = Field(
        default=[], description="Of the modes that sway the building most, along its own x and y."
    )
    elements: list[Element]
    global_checks: list[Check]
    existing: Existing
    clashes: list[Clash]
    clash_inputs: list[File] = Field(default=[], description="The models that it was tested against for clashes.")
    tables: list[Table]
    fields: Fields | None = Field(description="Null when no files were written.")
    files: list[File] = Field(description="What this run wrote beside results.json.")
    timings_s: dict[str, float]

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}, {len(self.elements)} elements>"

    __str__ = __repr__
