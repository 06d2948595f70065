"""The strength, stiffness and weight of a masonry, from its type and the code that it is checked to."""

import math
import tomllib
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any, NamedTuple

from analysis.model.arrays import MPA
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.materials import Family, Material
from analysis.model.notes import Assumption, InputError, Text
from analysis.model.structure import Part, Plate, Structure

TABLES: dict[str, Any] = tomllib.loads(files(__package__).joinpath("data/masonry.toml").read_text(encoding="utf-8"))

_WEAKEST = "rubble"
_GREATEST_PARTIAL_FACTOR = 3.0
"""Tab. 4.5.II: units of category II, execution class 2."""
_LEAST_COHESION = 0.10 * MPA
"""Tab. 11.10.VIII."""
_POOR_MORTAR = 0.7, 0.8
"""On strengths and on moduli, §C8.5.3.1."""
_ON_THE_FACES = {"jacket", "repointing"}
_THICK_WALL = 0.7
"""Beyond it Tab. C8.5.II asks for lower factors on work to the faces. Their gain falls with their share of the wall."""


class Strengths(NamedTuple):
    """Design values."""

    compression: float
    cohesion: float
    friction: float
    sliding_limit: float
    diagonal: float
    """τ0d."""


@dataclass(frozen=True)
class Masonry:
    type: str | None
    compression: float
    """fk of new masonry, the mean f of existing masonry, or σk of the 1998 method."""
    shear: float
    """τ0, or τk."""
    cohesion: float
    """fvk0, or fv0."""
    sliding_limit: float
    elastic_modulus: float
    shear_modulus: float
    unit_weight: float
    partial_factor: float = 1.0
    seismic_factor: float = 1.0
    confidence: float = 1.0
    is_assumed: bool = False
    """Its strength comes neither from the job nor from a row of the code."""
    is_gain_reduced: bool = False
    """Its jacket or repointing does less than Tab. C8.5.II says, because the wall is thick."""

    @property
    def rules(self) -> dict[str, Any]:
        """An unknown type is held only to the limits that every type has."""
        return TABLES["types"][self.type or "aerated-concrete"]

    def design(self, *, seismic: bool) -> Strengths:
        factor = self.confidence * (self.seismic_factor if seismic else self.partial_factor)
        values = (self.compression, self.cohesion, 0.4, self.sliding_limit, self.shear)
        return Strengths(*(value / factor for value in values))


def masonry_of(guid: str, material: Material, settings: MasonrySettings, thickness: float = 0.0) -> Masonry:
    choices = settings.of(guid)
    if settings.existing is None:
        return _new(choices, material)
    if settings.existing == "ntc-2018":
        return _chapter_8(choices, material, settings, thickness)
    return _of_1998(choices, material)


def masonry_in(part: Part, settings: MasonrySettings) -> Masonry:
    return masonry_of(part.guid, part.material, settings, _thickness(part))


def _thickness(part: Part) -> float:
    return round(part.thickness, 3) if isinstance(part, Plate) else 0.0


def described(guid: str, material: Material, settings: MasonrySettings, thickness: float = 0.0) -> Material:
    """The same object, unless it is masonry that the job has something to say about."""
    if material.family is not Family.MASONRY or not (settings.existing or settings.of(guid) != MasonryChoices()):
        return material
    return _as_material(masonry_of(guid, material, settings, thickness), material)


def with_masonry(structure: Structure, settings: MasonrySettings) -> Structure:
    """The structure with the stiffness and weight that the job gives its masonry."""
    materials: dict[str, Material] = {}
    growth: dict[str, float] = {}
    parts = list(structure.parts)
    for index, part in enumerate(structure.parts):
        if (material := described(part.guid, part.material, settings, _thickness(part))) is not part.material:
            materials[part.guid] = material
            growth[part.guid] = material.unit_weight / part.material.unit_weight
            parts[index] = replace(part, material=material, weight=part.weight * growth[part.guid])
    assignments = tuple(
        replace(one, material=materials[one.guid], weight=one.weight * growth[one.guid]) if one.guid in growth else one
        for one in structure.assignments
    )
    return replace(structure, parts=tuple(parts), assignments=assignments)


def assumptions_about(masonries: set[Masonry], settings: MasonrySettings) -> list[Assumption]:
    notes = []
    if any(masonry.type is None for masonry in masonries):
        notes.append(Assumption("masonry.type", _WEAKEST_TYPE if settings.existing else _UNKNOWN_TYPE, decisive=True))
    if assumed := sorted({masonry.compression / MPA for masonry in masonries if masonry.is_assumed}):
        values = ", ".join(f"{value:.3g}" for value in assumed)
        text = Text(
            f"The compressive strength of masonry is assumed: {values} MPa.",
            f"La resistenza a compressione della muratura è ipotizzata: {values} MPa.",
        )
        notes.append(Assumption("masonry.strength", text, decisive=True))
    if any(masonry.is_gain_reduced for masonry in masonries):
        text = Text(
            f"On walls over {_THICK_WALL} m thick, the gain from a jacket or repointing is multiplied by "
            f"{_THICK_WALL} m/t: Tab. C8.5.II asks for a reduction and gives no value.",
            f"Sui muri spessi più di {_THICK_WALL} m, l'incremento da intonaco armato o ristilatura è moltiplicato per "
            f"{_THICK_WALL} m/t: la Tab. C8.5.II chiede una riduzione senza darne il valore.",
        )
        notes.append(Assumption("masonry.features", text))
    return notes


def _as_material(masonry: Masonry, material: Material) -> Material:
    return replace(
        material,
        unit_weight=masonry.unit_weight,
        elastic_modulus=masonry.elastic_modulus,
        shear_modulus=masonry.shear_modulus,
        strength=masonry.compression,
        grade=f"{masonry.type or 'masonry'} {masonry.compression / MPA:.3g} MPa",
        strength_assumed=masonry.is_assumed,
    )


def _new(choices: MasonryChoices, material: Material) -> Masonry:
    """§11.10.3. Units are at least as strong as the wall, and their mean is their characteristic value over 0.8."""
    fk = choices.strength or material.strength
    cohesion = choices.shear_strength or _LEAST_COHESION
    modulus = choices.elastic_modulus or (1000 * fk if choices.strength else material.elastic_modulus)
    factor = choices.partial_factor or _GREATEST_PARTIAL_FACTOR
    return Masonry(
        choices.type,
        compression=fk,
        shear=cohesion,
        cohesion=cohesion,
        sliding_limit=0.065 * (choices.unit_strength or fk / 0.8),
        elastic_modulus=modulus,
        shear_modulus=choices.shear_modulus or 0.4 * modulus,
        unit_weight=choices.unit_weight or material.unit_weight,
        partial_factor=factor,
        seismic_factor=max(0.8 * factor, 2.0),
        is_assumed=choices.strength is None and material.strength_assumed,
    )


def _chapter_8(choices: MasonryChoices, material: Material, settings: MasonrySettings, thickness: float) -> Masonry:
    """§C8.5.4.1: the least strengths at LC1 and the mean ones beyond; LC3 needs strengths from tests."""
    own = TABLES["types"].get(choices.type, {}).get("existing")
    row = own or TABLES["types"][_WEAKEST]["existing"]
    is_tested = bool(choices.strength and choices.shear_strength)
    knowledge = "LC2" if settings.knowledge == "LC3" and not is_tested else settings.knowledge

    def tabled(symbol: str) -> float:
        low, high = row[symbol]
        return MPA * (low if knowledge == "LC1" and symbol not in "EG" else (low + high) / 2)

    stronger, stiffer = _improvement(choices, thickness)
    compression, shear = choices.strength or tabled("f"), choices.shear_strength or tabled("tau0")
    cohesion = tabled("fv0") * min(shear / tabled("tau0"), 1) if "fv0" in row else shear
    return Masonry(
        choices.type,
        compression=stronger * compression,
        shear=stronger * shear,
        cohesion=stronger * cohesion,
        sliding_limit=stronger * 0.065 * (choices.unit_strength or compression / 0.8) / 0.7,
        elastic_modulus=stiffer * (choices.elastic_modulus or tabled("E")),
        shear_modulus=stiffer * (choices.shear_modulus or tabled("G")),
        unit_weight=choices.unit_weight or (own["w"] if own else material.unit_weight),
        partial_factor=choices.partial_factor or _GREATEST_PARTIAL_FACTOR,
        seismic_factor=2.0,
        confidence=TABLES["confidence"][knowledge],
        is_assumed=not own and not is_tested,
        is_gain_reduced=thickness > _THICK_WALL and not _ON_THE_FACES.isdisjoint(choices.features),
    )


def _improvement(choices: MasonryChoices, thickness: float) -> tuple[float, float]:
    """On strengths and on moduli, by the rules that go with Tab. C8.5.II."""
    table = TABLES["types"][choices.type or _WEAKEST].get("factors", {"most": 1.0})
    features = set(choices.features)
    for feature in sorted(features - table.keys() - {"poor-mortar"}):
        raise _no_factor(feature, choices, "Tab. C8.5.II")
    if "jacket" in features:
        features -= {"headers", "repointing"}
    given = {feature: table[feature] for feature in features & table.keys()}
    for feature in given.keys() & _ON_THE_FACES:
        given[feature] = 1 + (given[feature] - 1) * _THICK_WALL / max(thickness, _THICK_WALL)
    as_found = sorted(given.get(feature, 1.0) for feature in ("good-mortar", "courses", "headers"))
    works = given.get("grout", 1.0) * given.get("jacket", 1.0)
    repointing = given.get("repointing", 1.0)
    stronger = min(math.prod(as_found[1:]) * works * repointing, table["most"])
    stiffer = min(given.get("good-mortar", 1.0) * works * (1 + repointing) / 2, table["most"])
    weaker, softer = _POOR_MORTAR if "poor-mortar" in features else (1.0, 1.0)
    return stronger * weaker, stiffer * softer


def _of_1998(choices: MasonryChoices, material: Material) -> Masonry:
    """A jacket or grout moves a wall to another row. G = 1100 τk and E = 6 G."""
    own = TABLES["types"].get(choices.type, {}).get("row_1998")
    rows = own or TABLES["types"][_WEAKEST]["row_1998"]
    shear, compression = (MPA * value for value in TABLES["umbria_marche"][rows["bare"]])
    shear, compression = choices.shear_strength or shear, choices.strength or compression
    shear_modulus = choices.shear_modulus or 1100 * shear
    elastic_modulus = choices.elastic_modulus or 6 * shear_modulus
    for feature in choices.features:
        if feature not in rows:
            raise _no_factor(feature, choices, "umbria-marche-1998")
        new_shear, new_compression = (MPA * value for value in TABLES["umbria_marche"][rows[feature]])
        shear, compression = max(shear, new_shear), max(compression, new_compression)
        shear_modulus, elastic_modulus = max(shear_modulus, 1100 * shear), max(elastic_modulus, 6600 * shear)
    return Masonry(
        choices.type,
        compression=compression,
        shear=shear,
        cohesion=shear,
        sliding_limit=math.inf,
        elastic_modulus=elastic_modulus,
        shear_modulus=shear_modulus,
        unit_weight=choices.unit_weight or material.unit_weight,
        is_assumed=not own and not (choices.strength and choices.shear_strength),
    )


def _no_factor(feature: str, choices: MasonryChoices, source: str) -> InputError:
    kind = choices.type or _WEAKEST
    return InputError(
        f'{source} gives no value for "{feature}" in {kind} masonry: remove it, and give the improved strength '
        "and shear_strength.",
        f'{source} non dà valori per "{feature}" nella muratura {kind}: toglierlo, e indicare strength e '
        "shear_strength della muratura migliorata.",
    )


_UNKNOWN_TYPE = Text(
    "The type of masonry is not known: loads do not spread in it, and it is held only to the least thickness and the "
    "greatest slenderness that any type has.",
    "Il tipo di muratura non è noto: i carichi concentrati non vi si diffondono, e valgono solo lo spessore minimo e "
    "la snellezza massima comuni a ogni tipo.",
)
_WEAKEST_TYPE = Text(
    "The type of masonry is not known: it is taken as rubble, the weakest in the code's table.",
    "Il tipo di muratura non è noto: si assume il pietrame disordinato, il più debole della tabella di norma.",
)
