"""portante batch"""

from pathlib import Path
from typing import Annotated

import typer

from analysis.model.notes import Text
from portante.options import ReportOption
from portante.server import options, require_libraries
from portante.server.cluster.task import Outcome
from portante.terminal import LanguageOption, Terminal

_WORST_FIRST = {
    "error": (4, Text("error", "errore")),
    "refused": (2, Text("refused", "rifiutato")),
    "fail": (1, Text("fail", "non verificato")),
    "incomplete": (3, Text("incomplete", "incompleto")),
    "pass": (0, Text("pass", "verificato")),
}


def command(
    folder: Annotated[Path, typer.Argument(readable=False, help="Each model in it, at any depth, is one building.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: FOLDER-results, in this folder.")
    ] = None,
    report: ReportOption = None,
    scheduler: options.SchedulerOption = None,
    workers: options.WorkersOption = None,
    time_limit: options.TimeLimitOption = options.TIME_LIMIT,
    memory_limit: options.MemoryLimitOption = options.MEMORY_LIMIT,
    lang: LanguageOption = None,
) -> None:
    """Check every model in a folder, and write summary.csv. The exit status is that of the worst outcome."""
    require_libraries()
    from portante.server.batch import SUMMARY, Batch

    terminal, target = Terminal(lang), output or Path(f"{folder.resolve().name}-results")

    def show(model: str, outcome: Outcome) -> None:
        said = (text.say(terminal.language) for text in (_WORST_FIRST[_word(outcome)][1], outcome.message) if text)
        terminal.say(f"{model}: {'. '.join(said)}")

    reports = tuple(kind.value for kind in report or ())
    batch = Batch(folder, target, terminal.language, reports, options.allowance(time_limit, memory_limit), show)
    batch.run(scheduler, workers or options.workers_that_fit(memory_limit))
    terminal.say(Text(f"Summary: {target / SUMMARY}", f"Riepilogo: {target / SUMMARY}"), "bold")
    words = set(map(_word, batch.outcomes.values()))
    raise typer.Exit(next(status for word, (status, _) in _WORST_FIRST.items() if word in words))


def _word(outcome: Outcome) -> str:
    return str(outcome.summary.get("verdict", outcome.state))
