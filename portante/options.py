"""The arguments that several commands share."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

# Files are not probed here: the readers refuse them, in the user's language.
ModelsArgument = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL.ifc", readable=False, help="Several models are parts of one building."),
]
JobOption = Annotated[
    Path | None,
    typer.Option("--job", metavar="FILE", readable=False, help="Default: MODEL.portante.toml beside the model."),
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", readable=False, help="Default: MODEL-results, in this folder."),
]


class _Report(StrEnum):
    PDF = "pdf"
    DOCX = "docx"
    XLSX = "xlsx"


ReportOption = Annotated[
    list[_Report] | None,
    typer.Option("--report", metavar="pdf|docx|xlsx", case_sensitive=False, help="Also write this. May be repeated."),
]


def default_folder(models: Sequence[Path]) -> Path:
    return Path(f"{models[0].stem}-results")
