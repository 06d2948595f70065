"""The files of one check, from its folder or from the archive that a document keeps."""

from __future__ import annotations

import hashlib
import json
import sys
import zipfile
import zlib
from array import array
from functools import cached_property
from pathlib import Path
from typing import Any, Callable

from .words import Problem, say

RESULTS, SCENE, REPORT, ISSUES = "results.json", "scene.bin", "report.html", "issues.bcf"
FORMAT = 1
_TYPE_CODES = {"float64": "d", "float32": "f", "int32": "i", "f4": "f", "i4": "i", "i2": "h", "u1": "B"}
_DAMAGE = (OSError, EOFError, ValueError, LookupError, TypeError, zlib.error, zipfile.BadZipFile)


class Results:
    """Held in memory, so that they outlive the folder."""

    def __init__(self, read: Callable[[str], bytes]) -> None:
        self.files = {RESULTS: read(RESULTS)}
        self.record: dict[str, Any] = json.loads(self.files[RESULTS])
        _refuse_newer(self.record)
        for file in self.record["files"]:
            name = Path(file["name"]).name
            if name in (SCENE, REPORT, ISSUES, self.record["fields"]["file"]) or name.endswith(".ifc"):
                self._take(name, file["sha256"], read)
        data = zlib.decompress(self.files[SCENE], wbits=31)
        length = int.from_bytes(data[:4], "little")
        self.scene: dict[str, Any] = json.loads(data[4 : 4 + length])
        _refuse_newer(self.scene)
        self._arrays = memoryview(data)[4 + length :]
        self.elements: list[dict[str, Any]] = self.scene["elements"]
        self.colourings = {colouring["id"]: colouring for colouring in self.scene["colourings"]}

    @classmethod
    def open(cls, path: Path) -> Results:
        """From a results folder, a file in it, or an archive."""
        try:
            if path.suffix == ".zip":
                with zipfile.ZipFile(path) as archive:
                    return cls(archive.read)
            folder = path if path.is_dir() else path.parent
            return cls(lambda name: (folder / name).read_bytes())
        except _DAMAGE as error:
            raise Problem(
                say(
                    f"{path} does not hold the results of a check ({error}): choose the results.json that it wrote, "
                    "or check again.",
                    f"{path} non contiene i risultati di una verifica ({error}): scegliere il results.json che ha "
                    "scritto, oppure ripeterla.",
                )
            ) from None

    def _take(self, name: str, sha256: str, read: Callable[[str], bytes]) -> None:
        """A file that is not the one this check wrote is left out, and nothing can be drawn without a .bin."""
        try:
            data = read(name)
            if hashlib.sha256(data).hexdigest() != sha256:
                raise ValueError(say(f"{name} is from another check", f"{name} viene da un'altra verifica"))
            self.files[name] = data
        except _DAMAGE:
            if name.endswith(".bin"):
                raise

    def archive(self, target: Path) -> None:
        with zipfile.ZipFile(target, "w") as archive:
            for name, data in self.files.items():
                archive.writestr(name, data)

    def save(self, name: str, target: Path) -> None:
        if name not in self.files:
            raise Problem(say(f"These results hold no {name}.", f"Questi risultati non contengono {name}."))
        partial = target.with_name(target.name + ".part")
        try:
            partial.write_bytes(self.files[name])
            partial.replace(target)
        except OSError as error:
            if partial.is_file():
                partial.unlink()
            raise Problem(
                say(f"Cannot write {target} ({error.strerror}).", f"Impossibile scrivere {target} ({error.strerror}).")
            ) from None

    @property
    def checked_models(self) -> list[str]:
        return [name for name in self.files if name.endswith(".checked.ifc")]

    @cached_property
    def rows(self) -> dict[str, int]:
        """The place of each guid among the elements."""
        return {element["guid"]: row for row, element in enumerate(self.elements)}

    def drawn(self, reference: dict[str, Any]) -> array[Any]:
        """An array of the scene."""
        return _numbers(self._arrays, reference["array"], reference["offset"], reference["length"])

    def field(self, name: str) -> array[Any]:
        """An array of results.bin, flat. It is empty if the check did not write it."""
        fields = self.record["fields"]
        if name not in fields["arrays"]:
            return array("i")
        index, count = fields["arrays"][name], 1
        for size in index["shape"]:
            count *= size
        return _numbers(memoryview(self.files[fields["file"]]), index["dtype"], index["offset"], count)


def _numbers(data: memoryview, kind: str, offset: int, count: int) -> array[Any]:
    values = array(_TYPE_CODES[kind])
    values.frombytes(data[offset : offset + count * values.itemsize])
    if sys.byteorder == "big":
        values.byteswap()
    return values


def _refuse_newer(record: dict[str, Any]) -> None:
    if record["format"] > FORMAT:
        raise Problem(
            say(
                "These results are from a later Portante: update the add-in.",
                "Questi risultati vengono da un Portante più recente: aggiornare il componente.",
            )
        )
