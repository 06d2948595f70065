"""Runs one check in a process of its own, within its time and memory."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO, Any

import psutil

from analysis.model.notes import Text
from portante.server.cluster import child
from portante.server.cluster.task import LOST, NO_ROOM, Allowance, Outcome, Task

_POLL_SECONDS = 0.1
_LOG_LINES, _LONGEST_LINE = 40, 65_536
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
_SECRET_VARIABLES = ("PORTANTE_TOKEN", "PORTANTE_WEBHOOK", "DASK_")


@dataclass(frozen=True)
class Host:
    """What a check needs of the worker that it runs on."""

    scratch: str
    threads: int
    on_stage: Callable[[str], None]
    is_wanted: Callable[[], bool]


def run_task(task: Task, host: Host) -> Outcome:
    try:
        with tempfile.TemporaryDirectory(prefix="check-", dir=host.scratch, ignore_cleanup_errors=True) as scratch:
            for name in task.order.files:
                Path(scratch, name).write_bytes(task.files[name])
            return _run_in(Path(scratch), task, host)
    except OSError as error:
        return Outcome("no room", NO_ROOM, log=str(error))


@dataclass
class _Listener:
    """Libraries print too, so a report is told by a mark that no model can guess."""

    on_stage: Callable[[str], None]
    mark: str = field(default_factory=secrets.token_hex)
    log: deque[str] = field(default_factory=lambda: deque(maxlen=_LOG_LINES))
    last: dict[str, Any] | None = None

    def listen(self, stream: IO[bytes]) -> None:
        while line := stream.readline(_LONGEST_LINE).decode(errors="replace"):
            if not line.startswith(self.mark):
                self.log.extend([line] if line.strip() else [])
            elif "stage" in (event := json.loads(line.removeprefix(self.mark))):
                self.on_stage(event["stage"])
            else:
                self.last = event


def _run_in(folder: Path, task: Task, host: Host) -> Outcome:
    listener = _Listener(host.on_stage)
    with subprocess.Popen(
        [sys.executable, "-P", "-m", child.__name__],
        cwd=folder,
        env=_environment(host.threads),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        bufsize=0,
    ) as process:
        assert process.stdin is not None
        reader = threading.Thread(target=listener.listen, args=[process.stdout], daemon=True)
        reader.start()
        try:
            with suppress(BrokenPipeError):
                process.stdin.write(json.dumps(asdict(task.order) | {"mark": listener.mark}).encode() + b"\n")
            excess = _watch(process.pid, reader, task.allowance, host)
        finally:
            for member in _family(process.pid):
                with suppress(psutil.Error):
                    member.kill()
        reader.join()
    log, last = "".join(listener.log), listener.last
    if excess:
        return Outcome("error", excess, log=log)
    if last is None:
        return Outcome("lost", LOST, log=f"{log}exit status {process.returncode}")
    if last["state"] != "done":
        return Outcome(last["state"], Text(**last["message"]) if last["message"] else NO_ROOM, log=log)
    files = {path.name: path.read_bytes() for path in (folder / child.OUTPUT).iterdir()}
    return Outcome("done", summary=last["summary"], files=files)


def _environment(threads: int) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_SECRET_VARIABLES)}
    return dict.fromkeys(_THREAD_VARIABLES, str(threads)) | inherited | {"PYTHONFAULTHANDLER": "1"}


def _watch(pid: int, reader: threading.Thread, allowance: Allowance, host: Host) -> Text | None:
    """Until the process ends or is no longer wanted; or else, the limit that it went over."""
    deadline, family = time.monotonic() + allowance.seconds, None
    while reader.is_alive() and host.is_wanted():
        reader.join(_POLL_SECONDS)
        # On Windows a virtual environment's python is a launcher, and the work is done by its child.
        family = _family(pid) if os.name == "nt" or family is None else family
        if time.monotonic() > deadline:
            return _over(Text("time", "tempo"), f"{allowance.seconds:g} s", "--time-limit")
        with suppress(psutil.Error):
            if sum(member.memory_info().rss for member in family) > allowance.memory_bytes:
                return _over(Text("memory", "memoria"), f"{allowance.memory_bytes / 1e6:g} MB", "--memory-limit")
    return None


def _family(pid: int) -> list[psutil.Process]:
    try:
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    except psutil.Error:
        return []


def _over(what: Text, limit: str, option: str) -> Text:
    return Text(
        f"The check went over its {what.en} limit of {limit}: give a larger [mesh] size in the job file, or have "
        f"{option} raised.",
        f"La verifica ha superato il limite di {what.it} di {limit}: aumentare [mesh] size nel file di lavoro, o far "
        f"aumentare {option}.",
    )
