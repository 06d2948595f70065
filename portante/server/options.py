"""The options that the server's commands share."""

import os
from pathlib import Path
from typing import Annotated

import typer

from portante.server.cluster.task import Allowance
from portante.server.intake import MB

DATA = Path("portante-data")
TIME_LIMIT, MEMORY_LIMIT = 1800.0, 8000

DataOption = Annotated[Path, typer.Option("--data", metavar="DIR", help="The database, the uploads and the results.")]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="A Dask scheduler. Default: a local cluster.")
]
WorkersOption = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", min=1, help="Checks at once on the local cluster. Default: what fits."),
]
TimeLimitOption = Annotated[float, typer.Option("--time-limit", metavar="SECONDS", min=0.1, help="For each check.")]
MemoryLimitOption = Annotated[int, typer.Option("--memory-limit", metavar="MB", min=1, help="For each check.")]


def allowance(seconds: float, megabytes: int) -> Allowance:
    return Allowance(seconds, megabytes * MB)


def workers_that_fit(megabytes: int) -> int:
    """One for each core, as long as all of them could use their memory limit at once."""
    import psutil

    return int(max(min(os.cpu_count() or 1, psutil.virtual_memory().total // (megabytes * MB)), 1))
