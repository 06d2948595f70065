"""Materials by strength class, and the class that is assumed for each family when the model names none."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace

from analysis.model.arrays import MPA
from analysis.model.materials import Family, Material
from analysis.model.notes import InputError

# fck: Rck in MPa. NTC 2018 Tab. 4.1.I, with C28/35 and C32/40, which §4.1 also admits.
_CONCRETE_CLASSES = {8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60}
_CONCRETE_CLASSES |= {55: 67, 60: 75, 70: 85, 80: 95, 90: 105}
# fm,k: (E0,mean and Gmean in MPa, unit weight). EN 338:2016 and EN 14080:2013, to which NTC 2018 §11.7 refers.
_SOLID_TIMBER = {14: 7000, 16: 8000, 18: 9000, 20: 9500, 22: 10000, 24: 11000, 27: 11500, 30: 12000, 35: 13000}
_SOLID_TIMBER |= {40: 14000, 45: 15000, 50: 16000}
_HARDWOOD = {18: 9500, 24: 10000, 27: 10500, 30: 11000, 35: 12000, 40: 13000, 45: 13500, 50: 14000, 55: 15500}
_HARDWOOD |= {60: 17000, 65: 18500, 70: 20000, 75: 22000, 80: 24000}
_GLULAM = {
    "h": {20: 8400, 22: 10500, 24: 11500, 26: 12100, 28: 12600, 30: 13600, 32: 14200},
    "c": {20: 10400, 22: 10400, 24: 11000, 26: 12000, 28: 12500, 30: 13000, 32: 13500},
}
_STEEL_GRADES = {"fe360": 235, "fe430": 275, "fe510": 355, "st37": 235, "st44": 275, "st52": 355, "a36": 250}
_STEEL_GRADES |= {"a992": 345, "ss400": 235, "sn400": 235, "q235": 235, "q345": 345, "q355": 355}
_MPA_PER_UNIT = {"mpa": 1.0, "n/mm2": 1.0, "psi": 0.00689476, "ksi": 6.89476}

PLAUSIBLE_STRENGTH = {
    Family.CONCRETE: (8 * MPA, 90 * MPA),
    Family.MASONRY: (0.5 * MPA, 15 * MPA),
    Family.STEEL: (185 * MPA, 700 * MPA),
    Family.TIMBER: (14 * MPA, 80 * MPA),
}
_ASSUMED_STRENGTH = {
    Family.CONCRETE: 25 * MPA,
    Family.MASONRY: 3 * MPA,
    Family.STEEL: 235 * MPA,
    Family.TIMBER: 24 * MPA,
}
_UNIT_WEIGHT_OF_THE_REST = 18.0
_FAMILY_WORDS = {
    Family.CONCRETE: (
        "concrete",
        "reinforced concrete",
        "calcestruzzo",
        "calcestruzzo armato",
        "cemento armato",
        "cls",
    ),
    Family.MASONRY: ("masonry", "muratura"),
    Family.STEEL: ("steel", "acciaio"),
    Family.TIMBER: ("timber", "wood", "legno"),
}
_NUMBER = r"(\d+(?:[.,]\d+)?)"


def material_from_grade(text: str) -> Material:
    """The material that a user means by C25/30, Rck 30, S275, GL24h, C24, "masonry 5 MPa" or a bare family word."""
    words = " ".join(text.casefold().split())
    named = (family for family, names in _FAMILY_WORDS.items() if any(re.search(rf"\b{n}\b", words) for n in names))
    family = next(named, None)
    if material := find_grade(text, family):
        return material
    if family and words in _FAMILY_WORDS[family]:
        return default_material(family, text)
    raise InputError(
        f'"{text}" is not a known material: give a class such as C25/30, Rck 30, S275, GL24h or C24, a strength such '
        'as "masonry 5 MPa", or one of concrete, masonry, steel, timber.',
        f'"{text}" non è un materiale noto: indicare una classe come C25/30, Rck 30, S275, GL24h o C24, una resistenza '
        'come "muratura 5 MPa", oppure calcestruzzo, muratura, acciaio o legno.',
    )


def default_material(family: Family, name: str = "") -> Material:
    """The family's usual lowest structural class, marked as assumed."""
    if not family.bears:
        return Material(name or family.value, family, _UNIT_WEIGHT_OF_THE_REST)
    material = material_of_strength(family, _ASSUMED_STRENGTH[family])
    return replace(material, name=name or material.grade, strength_assumed=True)


def material_of_strength(family: Family, strength: float, name: str = "") -> Material:
    """The family's material with this characteristic strength."""
    build: dict[Family, Callable[[float], Material]]
    build = {Family.CONCRETE: _concrete, Family.MASONRY: _masonry, Family.STEEL: _steel, Family.TIMBER: _softwood}
    material = build[family](strength / MPA)
    return replace(material, name=name or material.grade)


def find_grade(name: str, family: Family | None = None) -> Material | None:
    """The class or the strength that a name holds. Without a family, only designations that tell theirs count."""
    text = unicodedata.normalize("NFKC", name).casefold().replace("_", " ")
    finders = {Family.CONCRETE: _concrete_class, Family.STEEL: _steel_class, Family.TIMBER: _timber_class}
    found = [find(text, family is own) for own, find in finders.items() if family in (None, own)]
    for material in (*found, _stated_strength(text, family) if family and family.bears else None):
        if material and _is_plausible(material):
            return replace(material, name=name)
    return None


def _is_plausible(material: Material) -> bool:
    low, high = PLAUSIBLE_STRENGTH[material.family]
    return low <= material.strength <= high


def _find(pattern: str, text: str) -> re.Match[str] | None:
    return re.search(rf"(?<![a-z0-9]){pattern}(?![0-9]|[.,]\d)", text)


def _number(digits: str) -> float:
    return float(digits.replace(",", "."))


def _concrete_class(text: str, is_concrete: bool) -> Material | None:
    if (match := _find(r"[cс] ?(\d\d?) ?[/\\-] ?(\d{2,3})", text)) and 1.1 < int(match[2]) / max(
        int(match[1]), 1
    ) < 1.4:
        return _concrete(int(match[1]), f"C{match[1]}/{match[2]}")
    if match := _find(rf"rck ?=? ?{_NUMBER}", text):
        cube = _number(match[1])
        # Older drawings give it in kg/cm². fck = 0.83 Rck is NTC 2018 [11.2.1].
        cube = cube / 10 if cube >= 150 else cube
        return _concrete(0.83 * cube, f"Rck {cube:g}")
    if match := _find(r"h[ap]-(\d\d)" if not is_concrete else r"(?:h[amp]-?|fc ?=?|fck ?=? ?)(\d\d)", text):
        return _concrete(int(match[1]))
    if is_concrete and (match := _find(r"[cbсв] ?(\d\d)(?! ?[x×/a-z])", text)):
        # One figure is a cube strength in China, Russia and old German codes: the lower reading is the safe one.
        return _concrete(0.8 * int(match[1]))
    return None


def _steel_class(text: str, is_steel: bool) -> Material | None:
    if match := _find(r"s ?(235|275|355|420|450|460)", text):
        return _steel(int(match[1]))
    for grade, strength in _STEEL_GRADES.items():
        if (is_steel or len(grade) > 3) and _find(re.sub(r"(?<=[a-z]{2})(?=\d)", " ?", grade), text):
            return _steel(strength, grade.capitalize())
    return None


def _timber_class(text: str, is_timber: bool) -> Material | None:
    if (match := _find(r"gl ?(\d\d) ?([hc](?![a-z]))?", text)) and int(match[1]) in _GLULAM["h"]:
        strength = int(match[1])
        layup = match[2] or min(_GLULAM, key=lambda kind: _GLULAM[kind][strength])
        return _timber(strength, f"GL{strength}{layup}", _GLULAM[layup][strength], 650, 5.0)
    match = _find(r"([cd]) ?(\d\d)(?! ?[/\\-] ?\d)", text)
    if not match:
        return None
    strength = int(match[2])
    # Alone, C20 to C50 in fives are as likely to be concrete.
    if match[1] == "c" and strength in _SOLID_TIMBER and (is_timber or strength % 5):
        return _softwood(strength)
    if match[1] == "d" and strength in _HARDWOOD and (is_timber or match[0] == text.strip()):
        return _timber(strength, f"D{strength}", _HARDWOOD[strength], _HARDWOOD[strength] / 16, 8.0)
    return None


def _stated_strength(text: str, family: Family) -> Material | None:
    if match := re.search(rf"(?<![\d.,]){_NUMBER} ?(mpa|n/mm2|psi|ksi)", text):
        return material_of_strength(family, _number(match[1]) * _MPA_PER_UNIT[match[2]] * MPA)
    if family is Family.MASONRY and (match := _find(rf"fk ?=? ?{_NUMBER}", text)):
        return _masonry(_number(match[1]))
    return None


def _concrete(fck: float, grade: str = "") -> Material:
    """NTC 2018 [11.2.2] and [11.2.5] for Ecm, §11.2.10.4, §11.2.10.5 and Tab. 3.1.I."""
    modulus = 22000 * ((fck + 8) / 10) ** 0.3
    cube = _CONCRETE_CLASSES.get(round(fck)) if abs(fck - round(fck)) < 1e-6 else None
    grade = grade or (f"C{round(fck)}/{cube}" if cube else f"fck {fck:.3g} MPa")
    return _material(Family.CONCRETE, grade, fck, 25.0, (modulus, modulus / 2.4, 0.2), 10e-6)


def _steel(fyk: float, grade: str = "") -> Material:
    """NTC 2018 §11.3.4.1 and Tab. 3.1.I."""
    return _material(Family.STEEL, grade or f"S{fyk:.0f}", fyk, 78.5, (210000, 210000 / 2.6, 0.3), 12e-6)


def _masonry(fk: float) -> Material:
    """NTC 2018 §11.10.3.4: E = 1000 fk and G = 0.4 E. The weight is that of solid brickwork."""
    return _material(Family.MASONRY, f"fk {fk:.3g} MPa", fk, 18.0, (1000 * fk, 400 * fk, 0.25), 6e-6)


def _softwood(fmk: float) -> Material:
    rank = max((rank for rank in _SOLID_TIMBER if rank <= fmk + 1e-6), default=min(_SOLID_TIMBER))
    return _timber(fmk, f"C{rank}", _SOLID_TIMBER[rank], _SOLID_TIMBER[rank] / 16, 5.0)


def _timber(fmk: float, grade: str, modulus: float, shear_modulus: float, unit_weight: float) -> Material:
    """Along the grain. Weights are within the ranges of NTC 2018 Tab. 3.1.I."""
    return _material(Family.TIMBER, grade, fmk, unit_weight, (modulus, shear_modulus, 0.3), 5e-6)


def _material(
    family: Family, grade: str, strength: float, weight: float, elasticity: tuple[float, float, float], expansion: float
) -> Material:
    modulus, shear_modulus, poisson = elasticity
    return Material(
        name=grade,
        family=family,
        unit_weight=weight,
        elastic_modulus=modulus * MPA,
        shear_modulus=shear_modulus * MPA,
        poisson=poisson,
        strength=strength * MPA,
        grade=grade,
        strength_assumed=False,
        thermal_expansion=expansion,
    )
