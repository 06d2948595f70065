"""What the add-ins ask of the engine: a check, its own installation, and changes to a job file."""

from __future__ import annotations

import atexit
import json
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any, Iterator, Sequence

from .locating import PACKAGE, find_engine, module_command, own_folder, remember_engine
from .process import Task, last_line, launch_options
from .results import Results
from .words import Problem, language, say

_VERDICTS = (0, 1, 3)
_EXPLAINED = (2, 4)
_PATIENCE = 120
# The engine's libraries have wheels for the older ones first.
_PYTHON_VERSIONS = ("3.13", "3.12", "3.11", "3.14")


class Work:
    """Something long. The host shows `title` and `done` (a share, or None) until `task.finished`."""

    def __init__(self, commands: Sequence[Sequence[str]], title: str) -> None:
        self.title = title
        self.done: float | None = None
        self.task = Task(commands, self._read)
        atexit.register(self.close)

    def _read(self, line: str) -> None:
        self.title = line[:80] or self.title

    def close(self) -> None:
        """Stops it if it still runs, and tidies up."""
        atexit.unregister(self.close)
        self.task.cancel()


class Checking(Work):
    """It writes only in `scratch`, which goes when it is closed."""

    def __init__(
        self, engine: list[str], models: Sequence[Path], job: Path | None, scratch: Path, others: Sequence[str] = ()
    ) -> None:
        self._scratch = scratch
        command = [*engine, "check", *(str(model.absolute()) for model in models), "-o", str(scratch / "results")]
        command += ["--events", "--draw-bars", "--lang", language(), *(["--job", str(job)] if job else [])]
        command += [f"--clash-with={other}" for other in others]
        super().__init__([command], say("Starting the engine", "Avvio del motore"))

    def _read(self, line: str) -> None:
        with suppress(ValueError, TypeError, KeyError):
            event = json.loads(line)
            self.title, self.done = str(event["title"]), max(float(event["done"] or 0), self.done or 0)

    def results(self) -> Results:
        # Python also ends with status 1 when it crashes, and then there are no results.
        if self.task.status not in _VERDICTS or not (self._scratch / "results/results.json").exists():
            raise _failure(self.task.status, self.task.errors)
        return Results.open(self._scratch / "results")

    def close(self) -> None:
        super().close()
        shutil.rmtree(self._scratch, ignore_errors=True)


class Installing(Work):
    """Installs the engine that came with this add-in. Its libraries are downloaded."""

    def __init__(self) -> None:
        wheel = next(PACKAGE.glob("portante-*.whl"), None)
        if wheel is None:
            raise Problem(
                say("This add-in is incomplete: install it again.", "Il componente è incompleto: reinstallarlo.")
            )
        environment = own_folder() / "engine"
        python = environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        self._engine = module_command(python)
        commands = [
            [*_suitable_python(), "-m", "venv", "--clear", str(environment)],
            [str(python), "-m", "pip", "install", "--disable-pip-version-check", "--no-input", str(wheel)],
            [*self._engine, "--version"],
        ]
        super().__init__(commands, say("Installing the engine", "Installazione del motore"))

    def finish(self) -> None:
        if self.task.status != 0:
            cause = last_line(self.task.errors) or self.title
            raise Problem(
                say(
                    f"The engine could not be installed ({cause}). It needs a network and 1 GB of disk.",
                    f"Il motore non è stato installato ({cause}). Servono la rete e 1 GB su disco.",
                )
            )
        remember_engine(self._engine)


def new_scratch() -> Path:
    return Path(tempfile.mkdtemp(prefix="portante-"))


def job_file(path: Path, edits: Sequence[dict[str, Any]] = ()) -> dict[str, Any]:
    """The job at `path`, or that of the model at `path`, after these edits: as `portante job` prints it."""
    command = [*find_engine(), "job", str(path), "--lang", language(), *(["--edit"] if edits else [])]
    try:
        done = subprocess.run(
            command, input=json.dumps(edits).encode(), capture_output=True, timeout=_PATIENCE, **launch_options()
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _failure(None, str(error)) from None
    with suppress(ValueError):
        if done.returncode == 0:
            return dict(json.loads(done.stdout))
    raise _failure(done.returncode, done.stderr.decode(errors="replace"))


def _failure(status: int | None, errors: str) -> Problem:
    sentence = last_line(errors)
    if status in _EXPLAINED and sentence:
        return Problem(sentence)
    cause = sentence[:300] or say(f"exit status {status}", f"codice di uscita {status}")
    return Problem(
        say(
            f"The engine stopped unexpectedly ({cause}). Nothing was changed.",
            f"Il motore si è fermato in modo imprevisto ({cause}). Nulla è stato modificato.",
        )
    )


def _suitable_python() -> list[str]:
    test = "import sys, ensurepip, ssl, venv; sys.exit(sys.version_info < (3, 11))"
    for command in _pythons():
        with suppress(OSError, subprocess.SubprocessError):
            subprocess.run([*command, "-c", test], capture_output=True, check=True, timeout=20, **launch_options())
            return command
    raise Problem(
        say(
            "The engine needs Python 3.11 or later: install it from python.org (on Debian or Ubuntu, the package "
            "python3-venv), then try again.",
            "Il motore richiede Python 3.11 o successivo: installarlo da python.org (su Debian o Ubuntu, il pacchetto "
            "python3-venv) e riprovare.",
        )
    )


def _pythons() -> Iterator[list[str]]:
    """The system's, then the host's own, which is not always `sys.executable`."""
    for version in _PYTHON_VERSIONS:
        yield ["py", f"-{version}"] if sys.platform == "win32" else [f"python{version}"]
    yield from (["python3"], ["python"])
    for folder in (Path(sys.executable).parent, Path(sys.prefix) / "bin"):
        for name in ("python.exe", "python", f"python3.{sys.version_info.minor}"):
            yield [str(folder / name)]
