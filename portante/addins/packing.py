"""Each add-in as the files that its host unpacks, with the engine as a wheel for it to install."""

import base64
import csv
import hashlib
import io
import zipfile
from collections.abc import Mapping
from importlib import metadata, resources
from pathlib import Path
from typing import Literal

Host = Literal["freecad", "blender"]
Files = dict[str, bytes]

FOLDERS: Mapping[Host, str] = {"freecad": "Portante", "blender": "portante_blender"}
CLIENTS: Mapping[Host, str] = {"freecad": "freecad/portante/client", "blender": "client"}
_PACKAGES = ("addin", "analysis", "ifc_bridge", "mesher", "portante")
_SCRIPTS = b"[console_scripts]\nportante = portante.cli:main\n"
_WHEEL = b"Wheel-Version: 1.0\nGenerator: portante\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def addin_files(host: Host) -> Files:
    """By their path within the add-in's folder."""
    sources, version = _folder_of("addin"), metadata.version("portante")
    entry = {name: _versioned(data, version) for name, data in _tree(sources / "packaging" / host).items()}
    if host == "freecad":
        package = {"__init__.py": b"", "init_gui.py": entry.pop("init_gui.py")}
        entry |= _under("freecad/portante", package | _under("workbench", _tree(sources / host)))
    else:
        entry |= _under("addon", _tree(sources / host))
    client = _tree(sources / "client") | {f"portante-{version}-py3-none-any.whl": _wheel(version)}
    return entry | _under(CLIENTS[host], client) | {"LICENSE": _licence()}


def addin_zip(host: Host) -> bytes:
    return _zipped(_under(FOLDERS[host], addin_files(host)))


def _wheel(version: str) -> bytes:
    """Of the very code that runs now, however it was installed: so the add-in never asks an index for Portante."""
    info = f"portante-{version}.dist-info"
    files = {name: data for each in _PACKAGES for name, data in _under(each, _tree(_folder_of(each))).items()}
    described = (metadata.distribution("portante").read_text("METADATA") or "").encode()
    facts = {"METADATA": described, "WHEEL": _WHEEL, "entry_points.txt": _SCRIPTS, "licenses/LICENSE": _licence()}
    files |= _under(info, facts)
    record = io.StringIO()
    rows = [(name, f"sha256={_digest(data)}", len(data)) for name, data in files.items()]
    csv.writer(record, lineterminator="\n").writerows([*rows, (f"{info}/RECORD", "", "")])
    return _zipped(files | {f"{info}/RECORD": record.getvalue().encode()})


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()


def _licence() -> bytes:
    return (metadata.distribution("portante").read_text("licenses/LICENSE") or "GPL-3.0-or-later\n").encode()


def _versioned(data: bytes, version: str) -> bytes:
    numbers = ", ".join(version.split(".")[:3])
    return data.replace(b"@VERSION@", version.encode()).replace(
        b'"version": (0, 0, 0)', f'"version": ({numbers})'.encode()
    )


def _folder_of(package: str) -> Path:
    return Path(str(resources.files(package)))


def _tree(folder: Path) -> Files:
    paths = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    kept = (path for path in paths if not any(part == "__pycache__" or part[0] == "." for part in path.parts))
    return {path.as_posix(): (folder / path).read_bytes() for path in kept}


def _under(prefix: str, files: Files) -> Files:
    return {f"{prefix}/{name}": data for name, data in files.items()}


def _zipped(files: Files) -> bytes:
    """The same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
