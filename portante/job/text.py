"""From the bytes of a job file, as any editor saved and any hand typed them, to TOML's values."""

import codecs
import json
import re
import tomllib
from contextlib import suppress
from typing import Any

from analysis.model.notes import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPOGRAPHY = str.maketrans("“”„‘’\u00a0\u202f", '"""\'\'  ', "\ufeff\u200b\x1a")
_LINE_END = re.compile(r"\r*\n|\r")
_BEYOND_ASCII = re.compile("[\x80-\xff]+")
_SPACING = "\u00a0«»“”„‘’–—…"
_WESTERN = re.compile(f"[{_SPACING}]*([À-ÿŒœŠšŽžªº°²³µ€£§±·•‰©®¼½¾´¨]|[öü]ß|ç[ãõ]|é[éè]|·[°µ]|µ[²³])?[{_SPACING}]*")
"""The bytes above ASCII that stand side by side in a Western text. Other code pages make longer runs, of any kind."""
_HEADER = re.compile(r"^(\s*\[\[?\s*)([A-Za-z_]+)(?=[\w. ]*\]\]?\s*(#.*)?$)")
_STRING_OR_COMMENT = r"""("(?:[^"\\]|\\.)*"|'[^']*'|#.*)"""
_UNQUOTED = re.compile(r"""(\s*[\w.-]+\s*=\s*)([^\s"'\[{#=][^"#]*?)(\s*(?:#.*)?)""")
_INLINE_COMMA = re.compile(_STRING_OR_COMMENT + r"|(=\s*)([+-]?\d+,\d+)(?=\s*[,}])")
_FLAT_LIST = re.compile(r"\[[\d\s,+-]*\]")


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        if encoding:
            return data.decode(encoding)
        # Two editors can leave UTF-8 and Windows-1252 in one file, so the choice is made for each run of bytes.
        return _BEYOND_ASCII.sub(_as_letters, data.removeprefix(codecs.BOM_UTF8).decode("latin-1"))
    except UnicodeDecodeError:
        raise InputError("it is not text: save it as UTF-8", "non è un file di testo: salvarlo come UTF-8") from None


def _as_letters(run: re.Match[str]) -> str:
    data = run[0].encode("latin-1")
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    if _WESTERN.fullmatch(letters := data.decode("cp1252")):
        return letters
    line = len(_LINE_END.split(run.string[: run.start()]))
    raise InputError(
        f"line {line} is neither UTF-8 nor Western European text, so its letters cannot be read with certainty: save "
        "the file as UTF-8",
        f"la riga {line} non è né UTF-8 né testo dell'Europa occidentale, e le sue lettere non si leggono con "
        "certezza: salvare il file come UTF-8",
    )


def parse(text: str) -> dict[str, Any]:
    return tomllib.loads(as_toml(text))


def as_toml(text: str) -> str:
    """Valid TOML means what TOML says. A line that is not valid is mended, where it can mean only one thing."""
    lines = [_HEADER.sub(lambda match: match[1] + match[2].lower(), line) for line in _LINE_END.split(text)]
    _refuse_mixed_commas(lines)
    mended: set[int] = set()
    while True:
        try:
            tomllib.loads(toml := "\n".join(lines).rstrip("\n") + "\n")
            return toml
        except RecursionError:
            raise InputError("its brackets are nested too deeply", "le parentesi sono troppo annidate") from None
        except ValueError as error:
            position = re.search(r"at line (\d+)", str(error))
            index = min(int(position[1]), len(lines)) - 1 if position else len(lines) - 1
            if index in mended or _mend(lines[index]) == lines[index]:
                raise _syntax_error(index + 1, lines[index], str(error)) from None
            mended.add(index)
            lines[index] = _mend(lines[index])


def _mend(line: str) -> str:
    line = line.translate(_TYPOGRAPHY)
    if _is_toml(line):
        return line
    if match := _UNQUOTED.fullmatch(line):
        return match[1] + json.dumps(match[2], ensure_ascii=False) + match[3]
    return _INLINE_COMMA.sub(lambda match: match[1] or f'{match[2]}"{match[3]}"', line)


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _refuse_mixed_commas(lines: list[str]) -> None:
    """TOML would read [1,5, 2] as three numbers, and its author may have meant two."""
    for number, line in enumerate(lines, 1):
        for items in _FLAT_LIST.findall(re.sub(_STRING_OR_COMMENT, "", line)):
            if re.search(r"\d,\d", items) and re.search(r",\s+[\d+-]", items):
                raise InputError(
                    f"line {number}: {items} can be read in two ways: write decimals with a point, and a space after "
                    "each comma",
                    f"riga {number}: {items} si può leggere in due modi: scrivere i decimali con il punto e uno spazio "
                    "dopo ogni virgola",
                )


def _syntax_error(number: int, line: str, message: str) -> InputError:
    shown = line.strip()[:60]
    if re.search("twice|overwrite|redefine|Duplicate|immutable", message):
        en = "repeats an earlier key or table: keep one, or open a new [[entry]] above it"
        it = "ripete una chiave o una tabella: tenerne una, o aprire sopra una nuova [[voce]]"
    elif "at end of document" in message:
        return InputError(
            "a quote or a bracket is never closed: close it", "una virgoletta o una parentesi resta aperta: chiuderla"
        )
    else:
        en = 'is not TOML: write [table] or key = "value", and close every quote and bracket'
        it = 'non è TOML: scrivere [tabella] oppure chiave = "valore", e chiudere virgolette e parentesi'
    return InputError(f"line {number} ({shown}) {en}", f"la riga {number} ({shown}) {it}")
