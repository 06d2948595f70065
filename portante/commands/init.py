"""portante init"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from analysis.model.notes import InputError, Text
from portante.options import ModelsArgument
from portante.terminal import LanguageOption, Terminal


def command(
    models: ModelsArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: MODEL.portante.toml beside the model."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a job file that exists.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Write a job file that lists every guess for a model, ready to be corrected."""
    from ifc_bridge import match_selectors
    from portante import folder, pipeline
    from portante.clock import Clock
    from portante.inputs import Inputs, model_paths
    from portante.job.guesses import guesses
    from portante.job.reading import job_beside
    from portante.job.schema import Job
    from portante.job.starter import starter
    from portante.progress import stage_announcer

    terminal, clock = Terminal(lang), Clock(stage_announcer(lang))
    inputs = Inputs(model_paths(models), Job())
    target = output or job_beside(inputs.models[0])
    if target.is_dir():
        target /= job_beside(inputs.models[0]).name
    _refuse_replacing(target, force)
    building = pipeline.read(inputs, clock)
    try:
        structure = pipeline.idealise(building, inputs.job, clock)
    except InputError as refusal:
        # A model in which no structure is found is the one that most needs a job file.
        if not any(element.solid for element in building.elements):
            raise
        terminal.say(refusal.text, "yellow")
        structure = None
    groups = guesses(building, structure, partial(match_selectors, inputs.models))
    folder.write_file(target, starter(building, structure, groups, terminal.language).encode(), inputs.models)
    terminal.say(
        Text(
            f"Wrote {target}, with {len(groups)} groups of elements. Correct it, then run portante check.",
            f"Scritto {target}, con {len(groups)} gruppi di elementi. Correggerlo, poi eseguire portante check.",
        )
    )


def _refuse_replacing(target: Path, force: bool) -> None:
    if target.exists() and not force:
        raise InputError(
            f"{target} exists already: keep it and write another with -o, or replace it with --force.",
            f"{target} esiste già: scriverne un altro con -o, oppure sostituirlo con --force.",
        )
