"""The command line: finds the commands, and turns whatever goes wrong into a sentence and an exit status."""

import functools
import importlib
import pkgutil
from collections.abc import Callable
from typing import Any

import typer

from analysis.model.notes import InputError
from portante import commands
from portante.terminal import Terminal

REFUSED = 2


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except InputError as error:
            Terminal(arguments.get("lang"), stderr=True).say(error.text, "red")
            raise typer.Exit(REFUSED) from None

    return run


def build_app() -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)
    app.callback(help="Check an architect's IFC to the Italian building code (NTC 2018).")(lambda: None)
    for module in pkgutil.iter_modules(commands.__path__):
        app.command(module.name)(_guarded(importlib.import_module(f"{commands.__name__}.{module.name}").command))
    return app


def main() -> None:
    build_app()()
