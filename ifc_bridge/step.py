"""The records of a STEP file as text, so that what the parser would drop or reformat can be kept as it is."""

import re
from collections.abc import Iterator, Set
from dataclasses import dataclass

# In \S\' the apostrophe closes nothing: that is how § is written.
STRING = r"'(?:[^'\\]++|\\(?:\\|S\\.|X[024]?\\|P[A-I]\\)?)*+'"
STRING_OR_COMMENT = rf"{STRING}|/\*.*?\*/"
_RECORD = re.compile(
    rf"{STRING_OR_COMMENT}|#(\d+)\s*=\s*(\w*)((?:[^;'/]++|{STRING_OR_COMMENT}|/)*+);[ \t]*\n?",
    re.DOTALL,
)
_REFERENCE = re.compile(rf"{STRING_OR_COMMENT}|#(\d+)", re.DOTALL)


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


def highest_id(text: str) -> int:
    """Also of those that are only referred to, which a new record must not answer for."""
    return max(references(text), default=0)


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
    closings = re.finditer(rf"{STRING_OR_COMMENT}|(ENDSEC\s*;)", text, re.DOTALL)
    end = [match.start() for match in closings if match[1]][-1]
    return text[:end] + "".join(f"{line};\n" for line in lines) + text[end:]


def escape(text: str) -> str:
    """Characters outside ASCII in the form that STEP strings hold them."""
    return re.sub(r"[^\x00-\x7f]+", lambda run: _escape_run(run[0]), text)


def _escape_run(run: str) -> str:
    if max(run) > "\uffff":
        return f"\\X4\\{run.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{run.encode('utf-16-be').hex().upper()}\\X0\\"
