"""The job file that `portante init` writes. Each guess is a comment, so that none passes for a given value."""

import json
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.model.building import Building
from analysis.model.notes import Assumption, Language, Text
from analysis.model.structure import Structure
from portante.job.guesses import Guess
from portante.job.reading import FORMAT

_WIDTH = 112
_INTRODUCTION = Text(
    "Each line that starts with one # is a value that Portante would guess, or an example. To give a value, remove the "
    "# and correct it. Until then it stays an assumption. Bare numbers are m, kN and kPa; any quantity may carry its "
    'unit, as in "190 daN/m2".',
    "Ogni riga che inizia con un solo # è un valore che Portante ipotizzerebbe, o un esempio. Per assegnare un valore, "
    "togliere il # e correggerlo. Fino ad allora resta un'ipotesi. I numeri senza unità sono m, kN e kPa; ogni "
    'grandezza può avere la sua unità, come "190 daN/m2".',
)
_ELEMENTS = Text(
    "The elements, in groups. Later entries win: add your exceptions at the end. role is structural, load or ignored.",
    "Gli elementi, a gruppi. Vale l'ultima voce: aggiungere le eccezioni in fondo. role è structural, load o ignored.",
)
_EXAMPLE = Text("example", "esempio")


@dataclass(frozen=True)
class _Key:
    name: str
    value: object
    note: Text | str = ""


def starter(building: Building, structure: Structure | None, guesses: Sequence[Guess], language: Language) -> str:
    writer = _Writer(language, structure.assumptions if structure else ())
    lines = [*writer.prose(f"Portante: {building.name}"), *writer.prose(_INTRODUCTION), f"format = {FORMAT}"]
    for table, keys in _tables(building, structure).items():
        lines += ["", f"[{table}]", *writer.assumptions_of(table), *map(writer.key, keys)]
    lines += ["", *writer.prose(_SOIL), "# [[soil.layers]]", *map(writer.key, _LAYER)]
    lines += ["", *writer.prose(Text("Loads of your own, for example:", "Carichi aggiuntivi, per esempio:"))]
    lines += ["# [[loads]]", *map(writer.key, _LOAD)]
    lines += ["", *writer.prose(_ELEMENTS), *writer.assumptions_of("elements")]
    for guess in guesses:
        lines += ["", *writer.entry(guess)]
    return "\n".join(lines) + "\n"


_SOIL = Text(
    "Foundations stay unchecked without the soil. From the top, with a thickness for each layer but the last:",
    "Senza il terreno le fondazioni restano non esaminate. Dall'alto, con thickness per ogni strato tranne l'ultimo:",
)
_LAYER = (_Key("unit_weight", 19, _EXAMPLE), _Key("friction_angle", 30, _EXAMPLE), _Key("modulus", "20 MPa", _EXAMPLE))
_LOAD = (
    _Key("name", "screed"),
    _Key("kind", "G2", "G1, G2, Q ..."),
    _Key("select", "IfcSlab"),
    _Key("pressure", "190 daN/m2", Text("downwards", "verso il basso")),
)


def _tables(building: Building, structure: Structure | None) -> dict[str, tuple[_Key, ...]]:
    on_springs = structure is not None and any(support.kind == "winkler" for support in structure.supports)
    return {
        "site": (
            _from_model("latitude", building.latitude, 43.122),
            _from_model("longitude", building.longitude, 13.677),
            _from_model("altitude", building.altitude, 200),
            _Key("soil", "C", "A, B, C, D, E"),
            _Key("topography", "T1", "T1, T2, T3, T4"),
        ),
        "building": (
            _Key("use_class", "II", "I, II, III, IV"),
            _Key("nominal_life", 50, Text("years", "anni")),
            _Key("category", "A", Text("of imposed load, Tab. 3.1.II", "dei sovraccarichi, Tab. 3.1.II")),
            _Key("ductility", "non-dissipative", "non-dissipative, B, A"),
            _Key("behaviour_factor", 1.5, _EXAMPLE),
            _Key(
                "stiffness_factor", 0.5, Text("cracked stiffness in seismic analysis", "rigidezza fessurata nel sisma")
            ),
        ),
        "ground": (
            _Key("support", "winkler" if on_springs else "fixed", "fixed, winkler"),
            _Key("subgrade_modulus", "1.6 daN/cm3", _EXAMPLE),
            _Key("level", round(structure.ground_level, 3) if structure else 0.0, Text("model z", "z del modello")),
            _Key("water_level", -2.5, _EXAMPLE),
        ),
        "mesh": (_Key("size", 0.5, _EXAMPLE), _Key("rigid_diaphragms", False)),
    }


def _from_model(name: str, value: float | None, example: float) -> _Key:
    if value is None:
        return _Key(name, example, Text("example: the model gives none", "esempio: il modello non lo indica"))
    return _Key(name, round(value, 6), Text("from IfcSite: check it", "da IfcSite: da controllare"))


@dataclass(frozen=True)
class _Writer:
    language: Language
    assumptions: Sequence[Assumption]

    def entry(self, guess: Guess) -> Iterator[str]:
        yield from self.prose(guess.title)
        for reason in guess.reasons:
            yield from self.prose(reason)
        yield "[[elements]]"
        yield f"select = {_toml(guess.selector)}"
        for name, value in guess.values.items():
            is_assumed = name == "material" and guess.strength_assumed
            yield self.key(_Key(name, value, Text("strength assumed", "resistenza ipotizzata") if is_assumed else ""))

    def assumptions_of(self, table: str) -> Iterator[str]:
        for assumption in self.assumptions:
            if assumption.key.partition(".")[0] == table:
                yield from self.prose(assumption.text)

    def key(self, key: _Key) -> str:
        line = f"# {key.name} = {_toml(key.value)}"
        return f"{line:<40} # {self._said(key.note)}" if key.note else line

    def prose(self, text: Text | str) -> list[str]:
        """Names come from the model: a line break in one must not end the comment."""
        printable = "".join(character if character.isprintable() else " " for character in self._said(text))
        return [f"## {line}" for line in textwrap.wrap(printable, _WIDTH)]

    def _said(self, text: Text | str) -> str:
        return text.say(self.language) if isinstance(text, Text) else text


def _toml(value: object) -> str:
    if isinstance(value, str) and '"' in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False)
