"""An IFC file as people save it, turned into the plain STEP text that the parser reads without loss."""

import codecs
import hashlib
import io
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell

from analysis.model.notes import InputError
from ifc_bridge.earlier import without_results
from ifc_bridge.loops import entity_in_a_loop
from ifc_bridge.step import escape, without_derived

MAX_BYTES = 2 * 1024**3
"""Of a file, and of the model inside a zip."""
_SMALL = 64 * 1024**2
_TIGHTEST_PACKING = 200
"""Real models zip to a fifth or a tenth. One that is not small and unpacks to more than this is padding."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4X1": "IFC4X1", "IFC4X2": "IFC4X2", "IFC4": "IFC4"}
_EXPORT_AGAIN = (
    "export it again as IFC2X3, IFC4 or IFC4X3 (.ifc)",
    "esportarlo di nuovo come IFC2X3, IFC4 o IFC4X3 (.ifc)",
)


@dataclass(frozen=True)
class Source:
    path: Path
    sha256: str
    """Of the file's bytes."""
    text: str
    """ASCII with line feeds, every value as the file meant it, without the results of an earlier check."""
    text_with_results: str


def read_source(path: Path) -> Source:
    content = _read_bytes(path)
    text = _decode(_unzip(path, content) if content.startswith(b"PK") else content)
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip("\ufeff\x00\x1a \t\n")
    _require_whole_step_file(path, text)
    text = escape(text) + "\n"
    return Source(path, hashlib.sha256(content).hexdigest(), without_results(text), text)


def parse(source: Source) -> ifcopenshell.file:
    text = _for_parser(source)
    try:
        model = ifcopenshell.file.from_string(text)
    except (ifcopenshell.Error, RuntimeError):
        model = None
    if model is None or not model.good():
        raise _refusal(source.path, "is damaged and cannot be parsed", "è danneggiato e non può essere interpretato")
    # The parser's log is global and grows with every file; what it left out is found by comparing with the text.
    ifcopenshell.get_log()
    with refusing_damage(source.path):
        if (entity := entity_in_a_loop(model)) is not None:
            name = f"#{entity.id()} ({entity.is_a()})"
            raise _refusal(source.path, f"defines {name} through itself", f"definisce {name} tramite sé stesso")
    return model


@contextmanager
def reopened(source: Source) -> Iterator[ifcopenshell.file]:
    """A source that has been parsed before, so is sound. Only the entities that are asked for are parsed again."""
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="portante-", ignore_cleanup_errors=True))
            # The parser is lazy only with a file.
            Path(folder, "model.ifc").write_bytes(_for_parser(source).encode("ascii"))
            model = ifcopenshell.open(Path(folder, "model.ifc"), lazy=True)
        except (OSError, TypeError, ifcopenshell.Error):
            model = parse(source)
        yield model
    ifcopenshell.get_log()


def _for_parser(source: Source) -> str:
    declared = _SCHEMA.search(source.text)
    if declared is None:
        raise _refusal(source.path, "names no IFC schema", "non dichiara uno schema IFC")
    schema = next((known for start, known in _SCHEMAS.items() if declared[1].upper().startswith(start)), None)
    if schema is None:
        name = declared[1][:40]
        raise _refusal(
            source.path, f"uses the schema {name}, which is not read", f"usa lo schema {name}, non leggibile"
        )
    # Some exporters write * (derived) for $ (unset), which stops the geometry kernels. Both read as no value.
    return without_derived(source.text[: declared.start(1)] + schema + source.text[declared.end(1) :])


@contextmanager
def refusing_damage(path: Path) -> Iterator[None]:
    """The parser accepts any value in any place. Where a wrong one stops the reading, the file is at fault."""
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, AssertionError, AttributeError, IndexError, RuntimeError, TypeError, ValueError) as error:
        cause = " ".join(str(error).split())[:80]
        raise _refusal(path, f"breaks its schema ({cause})", f"non rispetta il suo schema ({cause})") from error


def _refusal(path: Path, en: str, it: str, cure: tuple[str, str] = _EXPORT_AGAIN) -> InputError:
    return InputError(f"{path.name} {en}: {cure[0]}.", f"{path.name} {it}: {cure[1]}.")


def _too_large(path: Path) -> InputError:
    size = f"{MAX_BYTES / 1024**3:g} GiB"
    cure = "export the structure alone, or in parts", "esportare la sola struttura, oppure in più parti"
    return _refusal(path, f"holds more than the limit of {size}", f"supera il limite di {size}", cure)


def _read_bytes(path: Path) -> bytes:
    cure = "check the path", "controllare il percorso"
    try:
        if not path.exists():
            raise _refusal(path, "does not exist", "non esiste", cure)
        if not path.is_file():
            raise _refusal(path, "is not a file", "non è un file", cure)
        if path.stat().st_size > MAX_BYTES:
            raise _too_large(path)
        return path.read_bytes()
    except OSError as error:
        cure = "check its permissions, and close programs that lock it", "controllare i permessi e chiudere chi lo usa"
        raise _refusal(
            path, f"cannot be read ({error.strerror})", f"non è leggibile ({error.strerror})", cure
        ) from None


def _unzip(path: Path, content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # macOS adds a shadow file, named ._NAME, for each one that it zips.
            members = [member for member in archive.infolist() if not Path(member.filename).name.startswith("._")]
            models = [member for member in members if member.filename.lower().endswith((".ifc", ".ifcxml"))]
            if len(models) != 1:
                cure = "give each .ifc file by itself", "indicare ogni file .ifc separatamente"
                count = len(models)
                raise _refusal(path, f"is a zip with {count} IFC models", f"è uno zip con {count} modelli IFC", cure)
            if models[0].file_size > MAX_BYTES:
                raise _too_large(path)
            if models[0].file_size > max(_SMALL, _TIGHTEST_PACKING * len(content)):
                times = f"{_TIGHTEST_PACKING}"
                raise _refusal(
                    path, f"unzips to over {times} times its size", f"estratto cresce di oltre {times} volte"
                )
            with archive.open(models[0]) as stream:
                return stream.read(models[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        cure = "unzip it and give the .ifc file", "estrarlo e indicare il file .ifc"
        raise _refusal(path, "is a damaged or encrypted zip", "è uno zip danneggiato o cifrato", cure) from None


def _decode(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    # A file may mix the two, so each byte that is not UTF-8 is read as Windows-1252, the superset of Latin-1.
    text = content.decode("utf-8", errors="surrogateescape")
    return text if text.isascii() else re.sub("[\udc80-\udcff]", lambda stray: _western(ord(stray[0]) & 0xFF), text)


def _western(byte: int) -> str:
    return bytes([byte]).decode("cp1252", errors="ignore") or chr(byte)


def _require_whole_step_file(path: Path, text: str) -> None:
    if not text:
        raise _refusal(path, "is empty", "è vuoto")
    if text.startswith("<") and re.search("ifcxml|iso_10303_28", text[:4000], re.IGNORECASE):
        en = "export it again as .ifc, or convert it by opening and saving it in an IFC editor"
        it = "esportarlo di nuovo come .ifc, o convertirlo aprendolo e salvandolo con un editor IFC"
        raise _refusal(path, "is ifcXML, which is not read", "è in formato ifcXML, non leggibile", (en, it))
    if not re.match(r"(?:\s|/\*.*?\*/)*+ISO-10303-21\s*;", text, re.DOTALL):
        raise _refusal(path, "is not an IFC file", "non è un file IFC")
    before, trailer, after = text.rpartition("END-ISO-10303-21")
    if not trailer or re.search(r"#\d+\s*=", after) or "ENDSEC" not in before[-2000:]:
        cure = "copy or export it again", "copiarlo o esportarlo di nuovo"
        raise _refusal(path, "is cut short (its closing line is missing)", "è troncato (manca la riga finale)", cure)
