"""The connection to Dask: a cluster inside this process, or a scheduler elsewhere."""

import logging
import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import dask
from distributed import Client, Future, LocalCluster, Status, get_worker

from analysis.model.notes import InputError
from portante.server.cluster.supervise import Host, run_task
from portante.server.cluster.task import Outcome, Task

_CONNECT_SECONDS = 10
_SETTINGS = {
    # A model is meant to travel inside its task.
    "distributed.admin.large-graph-warning-threshold": "1 TB",
    # A check that was on a worker when it died comes back at once: the dispatcher decides whether to try again.
    "distributed.scheduler.allowed-failures": 0,
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}


class Pool:
    def __init__(self, scheduler: str | None, workers: int) -> None:
        self._scheduler, self._workers = scheduler, workers
        self._topic = f"portante-{secrets.token_hex(8)}"
        self._cluster: LocalCluster | None = None
        self._client: Client | None = None
        self.stages: dict[str, str] = {}
        """Of the checks that are running, by their key."""

    def __enter__(self) -> "Pool":
        dask.config.set(_SETTINGS)
        logging.getLogger("distributed").setLevel(logging.ERROR)
        # It prints tracebacks when a scheduler goes away, which the dispatcher reports in a line.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        if self._scheduler is None:
            self._cluster = _local_cluster(self._workers)
        try:
            self._connect()
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(
                f"No Dask scheduler answers at {self._scheduler} ({error}): start it, or check the address.",
                f"Nessuno scheduler Dask risponde a {self._scheduler} ({error}): avviarlo, o controllare l'indirizzo.",
            ) from None
        return self

    def __exit__(self, *_: object) -> None:
        self._disconnect()
        if self._cluster:
            self._cluster.close()

    def slots(self) -> int:
        """How many checks can run at once. It connects again to a scheduler that was lost."""
        client = self._client if self._client and self._client.status == "running" else self._connect()
        return sum(client.sync(client.scheduler.ncores_running, callback_timeout=_CONNECT_SECONDS).values())

    def submit(self, key: str, task: Task, on_done: Callable[[], None]) -> Future:
        assert self._client is not None
        future: Future = self._client.submit(on_worker, task, self._topic, key, key=f"check-{secrets.token_hex(8)}")
        future.add_done_callback(lambda _: on_done())
        return future

    def _disconnect(self) -> None:
        if self._client:
            with suppress(OSError):
                self._client.close(timeout=_CONNECT_SECONDS)
        self._client = None

    def _connect(self) -> Client:
        self._disconnect()
        self._client = Client(self._cluster or self._scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        self._client.subscribe_topic(self._topic, self._note_stage)
        return self._client

    def _note_stage(self, event: tuple[float, Any]) -> None:
        if event[1]["key"] in self.stages:
            self.stages[event[1]["key"]] = event[1]["stage"]


def _local_cluster(workers: int) -> LocalCluster:
    """Its threads only watch processes. Whoever can reach a scheduler can run code, so it has throwaway TLS keys."""
    return LocalCluster(
        n_workers=1,
        threads_per_worker=workers,
        processes=False,
        protocol="tls://",
        host="127.0.0.1",
        security=True,
        memory_limit=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    )


def on_worker(task: Task, topic: str, key: str) -> Outcome:
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    host = Host(
        scratch=worker.local_directory,
        threads=max((os.cpu_count() or 1) // worker.state.nthreads, 1),
        on_stage=lambda stage: worker.log_event(topic, {"key": key, "stage": stage}),
        is_wanted=lambda: state.state != "cancelled" and worker.status not in (Status.closing, Status.closed),
    )
    return run_task(task, host)
