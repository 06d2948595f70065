"""portante export"""

from typing import Annotated, Literal

import typer

from portante.options import JobOption, ModelsArgument, OutputOption, default_folder
from portante.terminal import LanguageOption, Terminal


def command(
    models: ModelsArgument,
    to: Annotated[
        Literal["calculix", "opensees", "saf", "vtk"], typer.Option(case_sensitive=False, help="The format.")
    ],
    job: JobOption = None,
    output: OutputOption = None,
    lang: LanguageOption = None,
) -> None:
    """Write the analysis model for another program, to get a second opinion."""
    from portante.clock import Clock
    from portante.export import export
    from portante.inputs import gather
    from portante.progress import stage_announcer

    exported = export(gather(models, job), to, output or default_folder(models), Clock(stage_announcer(lang)))
    terminal = Terminal(lang)
    for omission in exported.omissions:
        terminal.say(omission, "yellow")
    for path in exported.files:
        terminal.say(str(path))
