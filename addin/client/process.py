"""Other programs, run so that the host's window stays alive and they can be stopped."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import Any, Callable, Sequence

# A host points these at its own Python and libraries, which would break any other Python.
_HOST_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "PYTHONSTARTUP", "PYTHONEXECUTABLE")
_BUNDLE_VARIABLES = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "LD_PRELOAD")
_IS_BUNDLED = ("APPDIR", "APPIMAGE", "SNAP")


def launch_options() -> dict[str, Any]:
    is_bundled = sys.platform == "darwin" or any(name in os.environ for name in _IS_BUNDLED)
    dropped = _HOST_VARIABLES + _BUNDLE_VARIABLES if is_bundled else _HOST_VARIABLES
    environment = {name: value for name, value in os.environ.items() if name not in dropped}
    options: dict[str, Any] = {"env": {**environment, "PYTHONIOENCODING": "utf-8"}}
    if sys.platform == "win32":
        return {**options, "creationflags": subprocess.CREATE_NO_WINDOW}
    return {**options, "start_new_session": True}


class Task:
    """Commands run in turn on a thread, until one fails. The host polls it from a timer."""

    def __init__(self, commands: Sequence[Sequence[str]], on_line: Callable[[str], None]) -> None:
        self.status: int | None = None
        self.errors = ""
        self.cancelled = False
        self.process: subprocess.Popen[bytes] | None = None
        self._on_line = on_line
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._run_all, args=(commands,), daemon=True)
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def cancel(self) -> None:
        """Stops the program and those that it started."""
        with self._lock:
            self.cancelled = True
            if self.process is not None and self.process.poll() is None:
                _kill_tree(self.process.pid)
        self._thread.join(timeout=5)

    def _run_all(self, commands: Sequence[Sequence[str]]) -> None:
        try:
            for command in commands:
                self.status = self._run(command)
                if self.status != 0:
                    return
        except OSError as error:
            self.status, self.errors = None, str(error)

    def _run(self, command: Sequence[str]) -> int | None:
        with tempfile.TemporaryFile() as errors:
            with self._lock:
                if self.cancelled:
                    return None
                self.process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, **launch_options()
                )
            with self.process:
                for line in self.process.stdout or ():
                    self._on_line(line.decode(errors="replace").strip())
            errors.seek(0)
            self.errors = errors.read().decode(errors="replace")
            return self.process.returncode


def last_line(text: str) -> str:
    return next(reversed(text.strip().splitlines()), "")


def _kill_tree(pid: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(pid)], capture_output=True, **launch_options())
        else:
            os.killpg(pid, signal.SIGKILL)
