"""How many cores a run uses, and independent work shared among them."""

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import IO, TypeVar

_MOST_CORES = 8
_Item = TypeVar("_Item")
_Value = TypeVar("_Value")


def core_count() -> int:
    limit = os.environ.get("OMP_NUM_THREADS", "")
    if limit.isdecimal() and int(limit) > 0:
        return int(limit)
    return min(len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1, _MOST_CORES)


def shared_out(work: Callable[[_Item], _Value], items: Sequence[_Item], least: int = 1) -> list[_Value]:
    """`work` on each item, with at least `least` items to a core. What it changes besides its value may be lost.

    Forked processes see the solved model with no copy. Forking is safe only on Linux and with no other thread, so
    elsewhere one core does it all. A share that a process fails to deliver is done here, where its error shows.
    """
    count = min(core_count(), len(items) // least)
    if count < 2 or sys.platform != "linux" or threading.active_count() > 1:
        return [work(item) for item in items]
    shares = [items[start::count] for start in range(count)]
    with ExitStack() as cleanup:
        pipes = [None, *(_started(work, share, cleanup) for share in shares[1:])]
        done = [_received(pipe) or [work(item) for item in share] for pipe, share in zip(pipes, shares, strict=True)]
    return [done[index % count][index // count] for index in range(len(items))]


def _started(work: Callable[[_Item], _Value], share: Sequence[_Item], cleanup: ExitStack) -> IO[bytes] | None:
    try:
        reading, writing = os.pipe()
        pipe = cleanup.enter_context(os.fdopen(reading, "rb"))
        with os.fdopen(writing, "wb") as sink, warnings.catch_warnings():
            # Python counts the idle threads of BLAS, which has its own handler for a fork.
            warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
            parent, child = os.getpid(), os.fork()
            if not child:
                try:
                    pipe.close()
                    pickle.dump([work(item) for item in share if os.getppid() == parent], sink)
                    sink.flush()
                finally:
                    os._exit(0)
    except OSError:
        return None
    cleanup.callback(_end, child)
    return pipe


def _received(pipe: IO[bytes] | None) -> list | None:
    with suppress(EOFError, pickle.UnpicklingError):
        return pickle.load(pipe) if pipe else None
    return None


def _end(child: int) -> None:
    with suppress(OSError):
        if not os.waitpid(child, os.WNOHANG)[0]:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
