"""The records of a STEP file as text, so that what the parser would drop or reformat can be kept as it is."""

import math
import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Ints

# In \S\' the apostrophe closes nothing: that is how § is written.
STRING = r"'(?:[^'\\]++|\\(?:\\|S\\.|X[024]?\\|P[A-I]\\)?)*+'"
STRING_OR_COMMENT = rf"{STRING}|/\*.*?\*/"
_RECORD = re.compile(
    rf"{STRING_OR_COMMENT}|#(\d+)\s*=\s*(\w*)((?:[^;'/]++|{STRING_OR_COMMENT}|/)*+);[ \t]*\n?",
    re.DOTALL,
)
# Each match runs up to the next token, which is far quicker than a match for every string on the way.
_REFERENCE = re.compile(rf"(?:[^#'/]++|{STRING_OR_COMMENT}|['/])*+#?(\d*)", re.DOTALL)
_DERIVED = re.compile(rf"((?:[^*'/]++|{STRING_OR_COMMENT}|['/])*+)(\*?)", re.DOTALL)
_MOST_DIGITS = 18
_UNPRINTED = re.compile(r"[^ -~]+")
_PLAIN_END = re.compile(r"ENDSEC\s*;\s*END-ISO-10303-21\s*;\s*")


@dataclass(frozen=True, slots=True)
class Record:
    id: int
    ifc_class: str
    """In capitals."""
    arguments: str
    span: tuple[int, int]

    @property
    def references(self) -> list[int]:
        return references(self.arguments)


def records(text: str) -> Iterator[Record]:
    for match in _RECORD.finditer(text):
        if match[1]:
            yield Record(int(match[1]), match[2].upper(), match[3], match.span())


def references(text: str) -> list[int]:
    return [int(digits) for digits in _REFERENCE.findall(text) if digits]


def ids_other_than(known: Sequence[int], text: str) -> set[int]:
    """Of records, and those that are only referred to."""
    return set() if np.isin(_after_hashes(text), known).all() else set(references(text)).difference(known)


def highest_id(text: str) -> int:
    """Also of those that are only referred to, which a new record must not answer for."""
    likely = int(_after_hashes(text).max(initial=0))
    return likely if text.rfind(f"\n#{likely}=") >= 0 else max(references(text), default=0)


def _after_hashes(text: str) -> Ints:
    """Every number after a #, also in strings and comments: far quicker to find than the ids alone."""
    characters = np.frombuffer(text.encode("ascii") + b" ", dtype=np.uint8)
    places = np.flatnonzero(characters == ord("#")) + 1
    numbers, is_read = np.zeros(len(places), dtype=np.int64), np.zeros(len(places), dtype=bool)
    for _ in range(_MOST_DIGITS):
        digits = characters[places] - ord("0")
        if not (goes_on := digits < 10).any():
            break
        numbers = np.where(goes_on, 10 * numbers + digits, numbers)
        places += goes_on
        is_read |= goes_on
    return numbers[is_read]


def without_derived(text: str) -> str:
    """With $ (unset) for every * (derived)."""
    pieces, position, last = [], 0, text.rfind("*")
    while position <= last and (run := _DERIVED.match(text, position)):
        pieces += [run[1], "$" * len(run[2])]
        position = run.end()
    return "".join([*pieces, text[position:]])


def without_references(text: str, ids: Set[int]) -> str:
    """A record with these ids taken out of its lists, and unset where they stand alone."""

    def shorten(match: re.Match[str]) -> str:
        if match[1]:
            kept = [f"#{reference}" for reference in references(match[1]) if reference not in ids]
            return f"({','.join(kept)})" if kept else "$"
        return "$" if match[2] and int(match[2]) in ids else match[0]

    return re.sub(rf"^#\d+\s*=\s*\w*\s*\(|{STRING_OR_COMMENT}|(\([\s#\d,]*#\d+\s*\))|#(\d+)", shorten, text, flags=re.S)


def append(text: str, lines: list[str]) -> str:
    """The file with more records at the end of its data."""
    end = text.rfind("ENDSEC")
    if not _PLAIN_END.fullmatch(text, end):
        closings = re.finditer(rf"{STRING_OR_COMMENT}|(ENDSEC\s*;)", text, re.DOTALL)
        end = [match.start() for match in closings if match[1]][-1]
    return text[:end] + "".join(f"{line};\n" for line in lines) + text[end:]


def literal(value: str | float | bool) -> str:
    """A text, a real number or a boolean as a record holds it."""
    if isinstance(value, str):
        return "'" + _UNPRINTED.sub(_escape_run, value.replace("\\", "\\\\").replace("'", "''")) + "'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if not math.isfinite(value):
        raise ValueError(f"STEP cannot hold {value}")
    digits, mark, exponent = repr(float(value)).upper().partition("E")
    return (digits.rstrip("0") if "." in digits else f"{digits}.") + mark + exponent


def escape(text: str) -> str:
    """Characters outside ASCII in the form that STEP strings hold them."""
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", _escape_run, text)


def _escape_run(found: re.Match[str]) -> str:
    run = found[0]
    if max(run) > "\uffff":
        return f"\\X4\\{run.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{run.encode('utf-16-be').hex().upper()}\\X0\\"
