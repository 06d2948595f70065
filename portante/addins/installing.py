"""Where each host keeps a user's add-ins."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from addin.client.locating import RECORD, data_home, module_command
from analysis.model.notes import InputError
from portante import folder
from portante.addins.packing import CLIENTS, FOLDERS, Host, addin_files


def install(host: Host, homes: list[Path]) -> list[Path]:
    """In place of an earlier copy. It will run the engine that installed it."""
    files = addin_files(host) | {f"{CLIENTS[host]}/{RECORD}": json.dumps(module_command(sys.executable)).encode()}
    targets = [home / FOLDERS[host] for home in homes]
    for target in targets:
        if target.exists() and not (target / CLIENTS[host] / "locating.py").exists():
            raise InputError(
                f"{target} exists and is not this add-in: move it away first.",
                f"{target} esiste e non è questo componente: spostarlo prima altrove.",
            )
    for target in targets:
        with folder.staging(target.parent) as scratch, folder.writing_in(target.parent):
            for name, data in files.items():
                (scratch / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                (scratch / "new" / name).write_bytes(data)
            if target.exists():
                target.rename(scratch / "old")
            (scratch / "new").rename(target)
    return targets


def homes_of(host: Host) -> list[Path]:
    return _freecad_homes() if host == "freecad" else _blender_homes()


def _freecad_homes() -> list[Path]:
    if own := os.environ.get("FREECAD_USER_DATA") or os.environ.get("FREECAD_USER_HOME"):
        return [Path(own) / "Mod"]
    packaged = (".var/app/org.freecad.FreeCAD/data/FreeCAD", "snap/freecad/common")
    roots = [data_home() / "FreeCAD", *(path for name in packaged if (path := Path.home() / name).is_dir())]
    # From 1.1, each version has a folder of its own.
    return [path / "Mod" for root in roots for path in (root, *sorted(root.glob("v[0-9]*-[0-9]*")))]


def _blender_homes() -> list[Path]:
    if own := os.environ.get("BLENDER_USER_SCRIPTS"):
        return [Path(own) / "addons"]
    root = {"win32": data_home() / "Blender Foundation/Blender", "darwin": data_home() / "Blender"}.get(
        sys.platform, Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "blender"
    )
    versions = {path.name for path in root.glob("*") if re.fullmatch(r"\d+\.\d+", path.name)} | _blender_on_path()
    supported = [name for name in sorted(versions) if tuple(map(int, name.split("."))) >= (3, 4)]
    if not supported:
        raise InputError(
            "Blender 3.4 or later was not found: start it once, or give its scripts/addons folder with --to.",
            "Blender 3.4 o successivo non è stato trovato: avviarlo una volta, o indicarne la cartella scripts/addons "
            "con --to.",
        )
    return [root / name / "scripts/addons" for name in supported]


def _blender_on_path() -> set[str]:
    if program := shutil.which("blender"):
        with suppress(OSError, subprocess.SubprocessError):
            told = subprocess.run([program, "--version"], capture_output=True, timeout=60).stdout
            return set(re.findall(r"Blender (\d+\.\d+)", told.decode(errors="replace")))
    return set()
