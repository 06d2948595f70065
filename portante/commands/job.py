"""portante job"""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from analysis.model.notes import InputError
from portante.terminal import LanguageOption


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", readable=False, help="A job file, or its model.")],
    edit: Annotated[bool, typer.Option("--edit", help="First apply the JSON edits on standard input.")] = False,
    lang: LanguageOption = None,
) -> None:
    """For programs: print a job file as JSON, or change it and keep its comments."""
    from pydantic import TypeAdapter, ValidationError

    from portante import folder
    from portante.job.editing import Edit, allowed_words, as_typed, edited
    from portante.job.reading import find_job, job_beside, naming, read_text

    if file.suffix.casefold() not in (".toml", ".txt"):
        file = find_job([file]) or job_beside(file)
    with naming(file):
        content = read_text(file) if file.exists() else ""
        if edit:
            try:
                content = edited(content, TypeAdapter(list[Edit]).validate_json(sys.stdin.buffer.read()))
            except ValidationError:
                example = '[{"table": "site", "values": {"soil": "C"}}]'
                raise InputError(f"give edits like {example}", f"indicare le modifiche come {example}") from None
        tables = as_typed(content)
    if edit:
        folder.write_file(file.resolve(), content.encode())
    print(json.dumps({"path": str(file), "tables": tables, "words": allowed_words()}, default=str))
