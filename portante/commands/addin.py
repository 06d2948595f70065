"""portante addin"""

from pathlib import Path
from typing import Annotated, Literal

import typer

from analysis.model.notes import InputError, Text
from portante.terminal import LanguageOption, Terminal

_NEXT_STEPS = {
    "freecad": Text(
        "Restart FreeCAD and choose the Portante workbench.", "Riavviare FreeCAD e scegliere l'ambiente Portante."
    ),
    "blender": Text(
        "Restart Blender and enable Portante under Preferences, Add-ons.",
        "Riavviare Blender e attivare Portante in Preferenze, Add-on.",
    ),
}


def command(
    action: Annotated[Literal["install", "build"], typer.Argument(case_sensitive=False, metavar="install|build")],
    target: Annotated[str, typer.Argument(metavar="freecad|blender|DIR")],
    to: Annotated[
        Path | None, typer.Option(metavar="DIR", help="FreeCAD's Mod or Blender's addons folder, if not the usual one.")
    ] = None,
    lang: LanguageOption = None,
) -> None:
    """Install the FreeCAD workbench or the Blender add-on, or build both as zips in a folder."""
    from portante import folder
    from portante.addins.installing import homes_of, install
    from portante.addins.packing import FOLDERS, addin_zip

    terminal = Terminal(lang)
    if action == "build":
        for each in FOLDERS:
            path = Path(target) / f"portante-{each}.zip"
            folder.write_file(path, addin_zip(each))
            terminal.say(Text(f"Wrote {path}", f"Scritto {path}"))
        return
    host = next((each for each in FOLDERS if each == target.casefold()), None)
    if host is None:
        raise InputError(f'"{target}" is not one of freecad, blender.', f'"{target}" non è tra freecad, blender.')
    for path in install(host, [to] if to else homes_of(host)):
        terminal.say(Text(f"Installed in {path}", f"Installato in {path}"))
    terminal.say(_NEXT_STEPS[host])
