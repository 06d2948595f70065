"""Feeds waiting checks to free workers. A check leaves its queue only when its outcome has been stored."""

import logging
import sqlite3
import threading
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from typing import Protocol

from distributed import Future, KilledWorker

from analysis.model.notes import Text
from portante.server.cluster.pool import Pool
from portante.server.cluster.task import LOST, NO_ROOM, Outcome, Task

ATTEMPTS = 3
_IDLE_SECONDS, _LONGEST_PAUSE = 1.0, 60.0
_UNREADABLE = Text("Its files could not be read.", "Non è stato possibile leggerne i file.")
_UNFIT_WORKER = Text(
    "A worker could not run it: every worker needs the same release of portante[server].",
    "Un worker non ha potuto eseguirla: ogni worker richiede la stessa versione di portante[server].",
)

log = logging.getLogger("portante")


class Queue(Protocol):
    def waiting(self) -> Sequence[str]:
        """The keys of the checks that have no outcome yet, running or not, first come first."""

    def task(self, key: str) -> Task: ...

    def settle(self, key: str, outcome: Outcome) -> None: ...


@dataclass(frozen=True)
class _Pause:
    until: float
    seconds: float


class Dispatcher:
    def __init__(self, pool: Pool, queue: Queue, *, waits_for_room: bool) -> None:
        self._pool, self._queue, self._waits_for_room = pool, queue, waits_for_room
        self._running: dict[str, Future] = {}
        self._losses: Counter[str] = Counter()
        self._paused: dict[str, _Pause] = {}
        self._woken = threading.Event()

    def wake(self) -> None:
        self._woken.set()

    def stage(self, key: str) -> str | None:
        """None unless it is running; empty until its first stage starts."""
        return self._pool.stages.get(key)

    def hindrance(self, key: str) -> Text | None:
        return NO_ROOM if key in self._paused else None

    def step(self) -> None:
        """Waits a moment for news, stores what has finished and starts what can start."""
        self._woken.wait(_IDLE_SECONDS)
        self._woken.clear()
        for key in [key for key, future in self._running.items() if future.done()]:
            try:
                self._conclude(key, _outcome(self._running.pop(key)))
            finally:
                del self._pool.stages[key]
        now = time.monotonic()
        ready = [key for key in self._queue.waiting() if key not in self._running]
        ready = [key for key in ready if key not in self._paused or self._paused[key].until <= now]
        if ready:
            for key in ready[: max(self._pool.slots() - len(self._running), 0)]:
                self._start(key)

    def _start(self, key: str) -> None:
        try:
            task = self._queue.task(key)
        except OSError as error:
            self._conclude(key, Outcome("error", _UNREADABLE, log=str(error)))
            return
        self._running[key] = self._pool.submit(key, task, self.wake)
        self._pool.stages[key] = ""

    def _conclude(self, key: str, outcome: Outcome | None) -> None:
        if outcome is None:
            return
        if outcome.log and outcome.state != "refused":
            log.warning("Check %s, %s: %s", key, outcome.state, outcome.log)
        if outcome.state == "no room" and self._waits_for_room:
            self._pause(key)
            return
        if outcome.state in ("lost", "no room"):
            self._losses[key] += 1
            if self._losses[key] < ATTEMPTS:
                return
            outcome = replace(outcome, state="error")
        try:
            self._queue.settle(key, outcome)
        except (OSError, sqlite3.OperationalError) as error:
            log.warning("Check %s cannot be stored, and will run again: %s", key, error)
            self._pause(key)
        else:
            self._paused.pop(key, None)
            self._losses.pop(key, None)

    def _pause(self, key: str) -> None:
        seconds = min(2 * self._paused[key].seconds, _LONGEST_PAUSE) if key in self._paused else _IDLE_SECONDS
        self._paused[key] = _Pause(time.monotonic() + seconds, seconds)


def _outcome(future: Future) -> Outcome | None:
    """None when the scheduler went away, which is no fault of the check's."""
    try:
        outcome: Outcome = future.result(timeout=_LONGEST_PAUSE * 5)
    except (CancelledError, OSError):
        return None
    except KilledWorker as error:
        return Outcome("lost", LOST, log=str(error))
    except Exception as error:
        return Outcome("lost", _UNFIT_WORKER, log=repr(error))
    finally:
        future.release()
    return outcome
