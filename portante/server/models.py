"""Which files in a folder are models to check."""

from pathlib import Path

from portante.folder import CHECKED


def is_model(path: Path) -> bool:
    """Not our own output, and not the hidden or temporary file of another program."""
    name = path.name.casefold()
    ours_or_hidden = name.endswith(CHECKED) or name.startswith((".", "~"))
    return name.endswith((".ifc", ".ifczip")) and not ours_or_hidden and path.is_file()
