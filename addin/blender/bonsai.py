"""The model that Bonsai has open, if Bonsai, or BlenderBIM before it, is running."""

from __future__ import annotations

import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, Iterable

from ..client.words import Problem, say


def _tool() -> Any:
    module = sys.modules.get("bonsai.tool") or sys.modules.get("blenderbim.tool")
    return module.Ifc if module is not None and module.Ifc.get() else None


def is_open() -> bool:
    return _tool() is not None


def write_model(folder: Path) -> tuple[Path, Path | None]:
    """A copy as it now is, saved or not, and the file that it was opened from."""
    tool = _tool()
    # Bonsai carries a move or a mesh edit over to the IFC only as it saves.
    for each in filter(None, map(tool.get_object, tool.get().by_type("IfcElement"))):
        if tool.is_moved(each) or tool.is_edited(each):
            raise Problem(
                say(
                    f"{each.name} was moved or edited: save the IFC project, then check it.",
                    f"{each.name} è stato spostato o modificato: salvare il progetto IFC, poi verificarlo.",
                )
            )
    saved = Path(tool.get_path()) if tool.get_path() else None
    copy = folder / f"{saved.stem if saved else 'model'}.ifc"
    tool.get().write(str(copy))
    return copy, saved


def objects_of(guids: Iterable[str]) -> dict[str, Any]:
    tool, found = _tool(), {}
    for guid in guids if tool else ():
        with suppress(RuntimeError):
            found[guid] = tool.get_object(tool.get().by_guid(guid))
    return {guid: each for guid, each in found.items() if each is not None}


def guid_of(candidate: Any) -> str | None:
    tool = _tool()
    return getattr(tool.get_entity(candidate), "GlobalId", None) if tool else None
