"""portante check"""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from portante.options import JobOption, ModelsArgument, OutputOption, ReportOption, default_folder
from portante.terminal import LanguageOption, Terminal

_EXIT_STATUS = {"pass": 0, "fail": 1, "incomplete": 3}


class _IfcExtra(StrEnum):
    COLOURS = "colours"
    BARS = "bars"
    ANALYSIS_MODEL = "analysis-model"


def command(
    models: ModelsArgument,
    job: JobOption = None,
    output: OutputOption = None,
    clash_with: Annotated[
        list[Path] | None,
        typer.Option(metavar="OTHER.ifc", readable=False, help="Test for clashes with this model. May be repeated."),
    ] = None,
    cut_penetrations: Annotated[
        bool, typer.Option("--cut-penetrations", help="Also give the utilisations with the clashes cut out as holes.")
    ] = False,
    report: ReportOption = None,
    ifc: Annotated[
        list[_IfcExtra] | None,
        typer.Option(
            metavar="colours|bars|analysis-model",
            case_sensitive=False,
            help="Also put this in the checked IFC. May be repeated.",
        ),
    ] = None,
    bcf: Annotated[Literal["2.1", "3.0"], typer.Option(help="The version of issues.bcf.")] = "2.1",
    draw_bars: Annotated[
        bool, typer.Option("--draw-bars", help="Also put the reinforcement in results.bin, for FreeCAD to show.")
    ] = False,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Reuse nothing from earlier checks, and keep nothing.")
    ] = False,
    lang: LanguageOption = None,
    events: Annotated[
        bool, typer.Option("--events", help="For programs: print each stage as a line of JSON, and no summary.")
    ] = False,
) -> None:
    """Check a model, and write the results, the checked IFC and the report."""
    from portante.api import check
    from portante.cache import usual_folder
    from portante.progress import stage_announcer, stage_reporter
    from portante.summary import show_summary
    from portante.system import reuse_freed_memory

    reuse_freed_memory()
    terminal = Terminal(lang)
    folder = output or default_folder(models)
    result = check(
        models,
        job,
        folder,
        clash_with=clash_with or (),
        cut_penetrations=cut_penetrations,
        language=terminal.language,
        reports=_values(report),
        ifc_extras=_values(ifc),
        bcf_version=bcf,
        draw_bars=draw_bars,
        cache=None if no_cache else usual_folder(),
        on_stage=stage_reporter(terminal.language) if events else stage_announcer(lang),
    )
    if not events:
        show_summary(result, folder, terminal)
    raise typer.Exit(_EXIT_STATUS[result.verdict])


def _values(members: Sequence[StrEnum] | None) -> list[Any]:
    return [member.value for member in members or ()]
