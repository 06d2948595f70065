"""How safe an existing building is: the earthquake at which each of its mechanisms is reached."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from analysis.model.arrays import Point
from analysis.model.notes import Assumption, Finding, Table, Text
from analysis.model.verdicts import Check

Method = Literal["ntc-2018", "umbria-marche-1998"]
DECREE = "D.G.R. Umbria 5180/98"
MAX_LEVEL = 10.0
"""Stands for a mechanism that no earthquake reaches."""
_OUTCOMES = {
    (True, True): ("The repair is accepted for the earthquake", "L'intervento è accettabile per il sisma"),
    (True, False): ("The repair is not accepted", "L'intervento non è accettabile"),
    (False, True): ("The building reaches it", "L'edificio lo raggiunge"),
    (False, False): ("The building does not reach it", "L'edificio non lo raggiunge"),
}


@dataclass(frozen=True)
class Mechanism:
    id: str
    title: Text
    clause: str
    level: float
    """The earthquake that reaches it: the coefficient C of the 1998 method, or the index ζE of NTC 2018."""
    case: str
    """Storey, direction, gravity or combination."""
    guids: tuple[str, ...]
    location: Point | None = None
    inputs: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    formula: str = ""
    counts: bool = True
    """False for another rule's figure, which is given only for comparison."""

    def against(self, required: float) -> Check:
        return Check(
            self.id,
            self.title,
            self.clause,
            self.case,
            required,
            self.level,
            "",
            self.location,
            self.inputs,
            self.formula,
        )


@dataclass(frozen=True)
class StoreyPier:
    storey: int
    guids: tuple[str, ...]
    ends: tuple[Point, Point]
    thickness: float
    height: float
    axial: float
    """At mid-height, under the least gravity load."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """Of the building in one state: as built, or as repaired."""

    mechanisms: tuple[Mechanism, ...] = ()
    piers: tuple[StoreyPier, ...] = ()
    tables: tuple[Table, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    static: tuple[tuple[str, Check], ...] = ()
    """Checks of concrete without the earthquake, each with its element's guid."""
    in_part: tuple[tuple[str, Text], ...] = ()
    """Elements that their mechanisms do not wholly verify, each with the reason."""

    def __add__(self, other: "Assessment") -> "Assessment":
        return Assessment(
            self.mechanisms + other.mechanisms,
            self.piers + other.piers,
            self.tables + other.tables,
            self.assumptions + other.assumptions,
            self.findings + other.findings,
            self.static + other.static,
            self.in_part + other.in_part,
        )

    @property
    def weakest(self) -> dict[str, Mechanism]:
        """Of each id that counts, the weakest first."""
        return {one.id: one for one in _weakest(self.mechanisms) if one.counts}

    @property
    def alternatives(self) -> list[Mechanism]:
        return [one for one in _weakest(self.mechanisms) if not one.counts]

    @property
    def level(self) -> float:
        return min((one.level for one in self.mechanisms if one.counts), default=0.0)


@dataclass(frozen=True, eq=False)
class Safety:
    method: Method
    reference: float
    """Crif, or the ag·S of a new building in g."""
    required: float
    """The level that every mechanism must reach."""
    as_built: Assessment
    repaired: Assessment | None = None

    @property
    def current(self) -> Assessment:
        return self.repaired or self.as_built

    @property
    def is_accepted(self) -> bool:
        has_gained = self.repaired is None or self.method == "ntc-2018" or self.repaired.level > self.as_built.level
        return self.current.level >= self.required and has_gained

    @property
    def conclusion(self) -> Text:
        if not self.current.weakest:
            return Text("No mechanism could be assessed.", "Non è stato possibile valutare alcun meccanismo.")
        before, after, weakest = self.as_built.level, self.current.level, next(iter(self.current.weakest.values()))
        is_ntc = self.method == "ntc-2018"
        limit = f"{self.required:.3f}" if is_ntc else f"0.65·Crif = {self.required:.4f}"
        if not self.as_built.weakest:
            figures = f"ζE = {after:.3f}" if is_ntc else f"Cfin = {after:.4f}"
        elif is_ntc:
            figures = f"ζE = {before:.3f}" + (f" → {after:.3f}, {after - before:+.3f}" if self.repaired else "")
        else:
            figures = f"C0 = {before:.4f}" + (f", Cfin = {after:.4f}" if self.repaired else "")
        en, it = _OUTCOMES[self.repaired is not None, self.is_accepted]
        return Text(
            f"{figures} ({weakest.title.en.lower()}); required: {limit}. {en}.",
            f"{figures} ({weakest.title.it.lower()}); richiesto: {limit}. {it}.",
        )

    def coefficient(self, level: float) -> float:
        """C, or the ground acceleration ag·S in g."""
        return level * self.reference if self.method == "ntc-2018" else level

    def index(self, level: float) -> float:
        """C/Crif, or ζE."""
        return self.coefficient(level) / self.reference


def _weakest(mechanisms: Iterable[Mechanism]) -> list[Mechanism]:
    found: dict[tuple[str, str], Mechanism] = {}
    for one in sorted(mechanisms, key=lambda one: one.level):
        found.setdefault((one.id, "" if one.counts else one.clause), one)
    return list(found.values())
