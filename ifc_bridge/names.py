"""What names say, in several languages: the material, and what kind of thing an element is."""

import re
import tomllib
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files

from analysis.model.arrays import MPA
from analysis.model.grades import default_material, find_grade, material_of_strength
from analysis.model.materials import Family, Material

_IDEOGRAPHS = re.compile("[\u3040-\u30ff\u3400-\u9fff]+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
_ADDITION = re.compile(r"\s(?:with|w/|con|mit|avec|met|med|с)\s|\+", re.IGNORECASE)
# In "concrete, formwork finish" these describe the surface, not the element.
_SURFACE_HINTS = {"finish", "formwork", "furniture", "glazing", "insulation", "terrain"}
# Bolt classes, reinforcing steel and concrete by its bare strength name a family with no word.
_DESIGNATIONS = {
    Family.STEEL: re.compile(r"(?:[4568]\.[68]|1[02]\.9|b ?(?:450|500) ?[abc]?|feb ?\d\d ?k)", re.IGNORECASE),
    Family.CONCRETE: re.compile(r"(?:\d{4} ?psi|[cm] ?[1-8][05](?:-\d)?)", re.IGNORECASE),
}


class _Terms:
    """A term's pattern is compiled only when a name holds its letters: there are thousands, and few are ever met."""

    def __init__(self, listing: str) -> None:
        terms = [words for term in re.split("[,\n]", listing) if (words := _words(term, keep="*"))]
        self._terms = [(max(term.split("*"), key=len), term) for term in terms]

    def are_in(self, words: str) -> bool:
        return any(_pattern(term).search(words) for letters, term in self._terms if letters in words)


@dataclass(frozen=True)
class _Entry:
    words: _Terms
    unless: _Terms
    family: Family
    weight: float | None
    strength: float | None
    hints: frozenset[str]
    coating: bool

    def matches(self, words: str) -> bool:
        return self.words.are_in(words) and not self.unless.are_in(words)


@lru_cache(maxsize=4096)
def material_named(name: str) -> Material:
    """The material that a name describes, of the unknown family when it says nothing."""
    entry = _material_entry(name)
    family = entry.family if entry else _designated_family(name)
    return _material(name, entry, family, find_grade(name, family))


@lru_cache(maxsize=4096)
def material_of_element_named(name: str) -> Material | None:
    """Such names list coatings beside the core, and hold marks such as C24 or B25 that are no grades."""
    entry = _material_entry(name)
    if entry and entry.coating:
        core = _material_entry(name, coatings=False)
        entry = core if core and core.family in (Family.CONCRETE, Family.MASONRY) else entry
    graded = find_grade(name, Family.TIMBER if entry and entry.family is Family.TIMBER else None)
    if entry is None:
        return (
            None if graded is None or re.fullmatch(r"[CD]\d\d", graded.grade) else _material(name, None, None, graded)
        )
    return _material(name, entry, entry.family, graded if graded and graded.family is entry.family else None)


def _material(name: str, entry: _Entry | None, family: Family | None, material: Material | None) -> Material:
    if material is None and entry and entry.strength:
        material = replace(material_of_strength(entry.family, entry.strength * MPA, name), strength_assumed=True)
    material = material or default_material(family or Family.UNKNOWN, name)
    if entry and entry.weight is not None:
        material = with_weight(material, entry.weight)
    return replace(material, precast=material.family is Family.CONCRETE and "precast" in hints_in(name))


@lru_cache(maxsize=4096)
def hints_in(name: str) -> frozenset[str]:
    """What an element's name says it is. In "wall with insulation" only the wall counts."""
    hints = frozenset(_matching("hints", _words(_ADDITION.split(name)[0])))
    core = _material_entry(name, coatings=False) if "insulation" in hints else None
    return hints - {"insulation"} if core and core.family in (Family.CONCRETE, Family.MASONRY) else hints


def material_hints(name: str) -> frozenset[str]:
    """What an element made of this material alone is."""
    entry = _material_entry(name)
    if entry and entry.family.bears:
        return hints_in(name) - _SURFACE_HINTS
    return hints_in(name) | (entry.hints if entry else frozenset())


def as_in_a_wall(material: Material) -> Material:
    """A wall of lightweight concrete with no class is blockwork: that is the usual reading, and the safe one."""
    is_light = _material_entry(material.name) is _table("materials")["light_concrete"]
    is_reinforced = re.search(r"reinforced|armat|\barme\b|armado|stahl|bewehrt|\bgewapend", _words(material.name))
    if is_light and material.strength_assumed and not is_reinforced:
        return _material(material.name, _table("materials")["light_block"], Family.MASONRY, None)
    return material


def with_weight(material: Material, weight: float) -> Material:
    # Lightweight concrete is softer by (ρ/2200)², EN 1992-1-1 [11.2].
    factor = min(weight / 22, 1.0) ** 2 if material.family is Family.CONCRETE else 1.0
    moduli = material.elastic_modulus * factor, material.shear_modulus * factor
    return replace(material, unit_weight=weight, elastic_modulus=moduli[0], shear_modulus=moduli[1])


@lru_cache(maxsize=4096)
def _material_entry(name: str, *, coatings: bool = True) -> _Entry | None:
    for reading in dict.fromkeys((_ADDITION.split(name)[0], name, *_repairs(name))):
        entries = (_table("materials")[key] for key in _matching("materials", _words(reading)))
        if entry := next((entry for entry in entries if coatings or not entry.coating), None):
            return entry
    return None


@lru_cache(maxsize=4096)
def _matching(table: str, words: str) -> tuple[str, ...]:
    """Names that differ in their numbers alone, as those of one type do, have the same words."""
    return tuple(key for key, entry in _table(table).items() if entry.matches(words))


def _designated_family(name: str) -> Family | None:
    return next((family for family, form in _DESIGNATIONS.items() if form.fullmatch(name.strip())), None)


def _repairs(name: str) -> list[str]:
    """Some exporters write the bytes of a local encoding as if they were Latin-1."""
    readings = []
    for encoding in ("utf-8", "cp932", "gbk", "cp1251"):
        with suppress(UnicodeError):
            readings.append(name.encode("latin-1").decode(encoding))
    return [reading for reading in readings if reading != name]


def _words(name: str, keep: str = "") -> str:
    """Lower-case words without accents, digits or punctuation, with CamelCase taken apart."""
    plain = _HUMP.sub(" ", name).casefold()
    if not plain.isascii():
        plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", plain.replace("ø", "o")))
        plain = _IDEOGRAPHS.sub(r" \g<0> ", unicodedata.normalize("NFC", plain))
    return " ".join("".join([c if c.isalpha() or c in keep else " " for c in plain]).split())


@cache
def _pattern(term: str) -> re.Pattern[str]:
    if _IDEOGRAPHS.search(term):
        return re.compile(term)
    start, end = ("" if edge == "*" else r"\b" for edge in (term[0], term[-1]))
    return re.compile(start + term.strip("*").replace("*", r"\w*") + end)


@cache
def _table(name: str) -> dict[str, _Entry]:
    rows = tomllib.loads((files("ifc_bridge") / "data" / f"{name}.toml").read_text(encoding="utf-8"))
    return {
        key: _Entry(
            words=_Terms(row["words"]),
            unless=_Terms(row.get("unless", "")),
            family=Family(row.get("family", Family.UNKNOWN)),
            weight=row.get("weight"),
            strength=row.get("strength"),
            hints=frozenset(row.get("hints", ())),
            coating=row.get("coating", False),
        )
        for key, row in rows.items()
    }
