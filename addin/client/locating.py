"""Where the engine is."""

from __future__ import annotations

import json
import os
import shutil
import sys
from pathlib import Path

from .words import Problem, say

RECORD = "engine.json"
PACKAGE = Path(__file__).resolve().parent


class MissingEngine(Problem):
    def __init__(self) -> None:
        super().__init__(
            say(
                "The Portante engine was not found. Install it in an environment of its own, or choose the portante "
                "program if you have it.",
                "Il motore di Portante non è stato trovato. Installarlo in un ambiente a parte, oppure scegliere il "
                "programma portante se è già presente.",
            )
        )


def data_home() -> Path:
    """Where this system keeps a user's application data."""
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")


def own_folder() -> Path:
    """Shared by both add-ins."""
    return data_home() / "portante"


def find_engine() -> list[str]:
    """PORTANTE_ENGINE; else the one last chosen or installed, the one that installed this add-in, or one on PATH."""
    if os.environ.get("PORTANTE_ENGINE"):
        candidates = [[os.environ["PORTANTE_ENGINE"]]]
    else:
        records = [path for path in (own_folder() / RECORD, PACKAGE / RECORD) if path.is_file()]
        records.sort(key=lambda path: -path.stat().st_mtime)
        candidates = [*map(_recorded, records), ["portante"]]
    for command in candidates:
        program = shutil.which(command[0]) if command else None
        if program:
            return [program, *command[1:]]
    raise MissingEngine


def remember_engine(command: list[str]) -> None:
    if not shutil.which(command[0]):
        raise Problem(say(f"{command[0]} is not a program.", f"{command[0]} non è un programma."))
    own_folder().mkdir(parents=True, exist_ok=True)
    (own_folder() / RECORD).write_text(json.dumps(command), encoding="ascii")


def module_command(python: str | Path) -> list[str]:
    # -P keeps a folder of the user's, called "analysis" say, from hiding a package.
    return [str(python), "-P", "-m", "portante"]


def _recorded(path: Path) -> list[str]:
    try:
        return [str(word) for word in json.loads(path.read_bytes())]
    except (OSError, ValueError, TypeError):
        return []
