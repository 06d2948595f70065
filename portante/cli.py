"""The command line: finds the commands, and turns whatever goes wrong into a sentence and an exit status."""

import functools
import importlib
import pkgutil
import tempfile
import traceback
from collections.abc import Callable
from typing import Annotated, Any

import typer

from analysis.model.notes import InputError, Text
from portante import commands
from portante.system import SetupError
from portante.terminal import Terminal, tolerate_legacy_encodings

REFUSED = 2
INTERNAL_ERROR = 4
INTERRUPTED = 130


def main() -> None:
    tolerate_legacy_encodings()
    try:
        app = build_app()
    except Exception as error:
        # A broken installation must not end with status 1 either.
        Terminal(stderr=True).say(_internal_error(error), "red")
        raise SystemExit(INTERNAL_ERROR) from None
    app(prog_name="portante")


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    )
    app.callback()(_program)
    for module in pkgutil.iter_modules(commands.__path__):
        app.command(module.name)(_guarded(importlib.import_module(f"{commands.__name__}.{module.name}").command))
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"Portante {version('portante')}")
        raise typer.Exit


def _program(
    _: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")] = False,
) -> None:
    """Check an architect's IFC to the Italian building code (NTC 2018).

    Exit status: 0 pass, 1 fail, 2 input refused, 3 incomplete, 4 internal error.
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except typer.Exit:
            raise
        except BaseException as error:
            # Not only Exception: a panic in a Rust library must not end with status 1, which means "fail".
            status, text = _outcome(error)
            Terminal(arguments.get("lang"), stderr=True).say(text, "red")
            raise typer.Exit(status) from None

    return run


def _outcome(error: BaseException) -> tuple[int, Text]:
    if isinstance(error, InputError):
        return REFUSED, error.text
    if isinstance(error, SetupError):
        return INTERNAL_ERROR, error.text
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, Text("Interrupted.", "Interrotto.")
    if isinstance(error, MemoryError):
        return INTERNAL_ERROR, Text(
            "Out of memory: give a larger [mesh] size in the job file, or use a machine with more.",
            "Memoria esaurita: aumentare [mesh] size nel file di lavoro, o usare una macchina con più memoria.",
        )
    return INTERNAL_ERROR, _internal_error(error)


def _internal_error(error: BaseException) -> Text:
    cause = f"{type(error).__name__}: {error}".splitlines()[0][:200]
    en, it = f"Internal error in Portante ({cause}).", f"Errore interno di Portante ({cause})."
    try:
        with tempfile.NamedTemporaryFile("wb", prefix="portante-", suffix=".log", delete=False) as log:
            log.write("".join(traceback.format_exception(error)).encode(errors="replace"))
    except OSError:
        return Text(en, it)
    return Text(f"{en} Please report it with {log.name}", f"{it} Si prega di segnalarlo allegando {log.name}")
