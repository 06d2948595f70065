"""The service under load, on loopback: `python -m benchmarks.service [burst] [scaling]`.

burst: 50 uploads at the same moment, while a client asks for a status ten times a second.
scaling: the same uploads on an external scheduler with one worker process, and then with two.
"""

import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from samples.builder import Builder, box
from tests.server.harness import FINISHED, Cluster, Server, serving

UPLOADS, SCALING_UPLOADS = 50, 10
LONGEST_SECONDS = 1800


def small_building(folder: Path) -> bytes:
    model = Builder("Garage")
    model.storey("Ground", 0.0)
    for x in (0.15, 5.85):
        model.wall((x, 0), (x, 6), 0.0, 3.0, 0.3, load_bearing=True)
    model.slab(box(0, 0, 6, 6), 3.25, 0.25, load_bearing=True)
    model.write(folder / "garage.ifc")
    return (folder / "garage.ifc").read_bytes()


def timed_status(server: Server, key: str) -> tuple[str, float]:
    started = time.perf_counter()
    return server.status(key)["state"], time.perf_counter() - started


def under_load(server: Server, model: bytes, count: int) -> tuple[float, list[float]]:
    """Seconds until all are done, and those that each status request took meanwhile."""
    probe, waits, started = server.finished(server.upload(model))["id"], [], time.perf_counter()
    with ThreadPoolExecutor(count) as clients:
        uploads = [clients.submit(server.upload, model) for _ in range(count)]
        while not all(upload.done() for upload in uploads):
            waits.append(timed_status(server, probe)[1])
            time.sleep(0.1)
    for upload in uploads:
        state = "queued"
        while state not in FINISHED and time.perf_counter() - started < LONGEST_SECONDS:
            state, seconds = timed_status(server, upload.result())
            waits.append(seconds)
            time.sleep(0 if state in FINISHED else 0.1)
        if state != "done":
            raise SystemExit(f"A check is {state}: {server.status(upload.result())['message']}")
    return time.perf_counter() - started, waits


def burst(folder: Path, model: bytes) -> None:
    with serving(folder) as server:
        seconds, waits = under_load(server, model, UPLOADS)
    median, high, worst = 1e3 * np.percentile(waits, [50, 99, 100])
    print(f"burst: {UPLOADS} of {UPLOADS} done in {seconds:.0f} s")
    print(f"  {len(waits)} status requests: median {median:.0f} ms, 99 % within {high:.0f} ms, worst {worst:.0f} ms")


def scaling(folder: Path, model: bytes) -> None:
    rates = []
    with Cluster(folder) as cluster, serving(folder, "--scheduler", cluster.address) as server:
        for workers in (1, 2):
            cluster.add_worker()
            rates.append(60 * SCALING_UPLOADS / under_load(server, model, SCALING_UPLOADS)[0])
            print(f"scaling: {workers} worker processes, {rates[-1]:.1f} checks a minute")
    print(f"  two over one: {rates[1] / rates[0]:.2f}")


def main(names: list[str]) -> None:
    load = f", load average {os.getloadavg()[0]:.1f} at the start" if hasattr(os, "getloadavg") else ""
    print(f"{os.cpu_count()} cores{load}")
    for benchmark in (scaling, burst):
        if not names or benchmark.__name__ in names:
            with tempfile.TemporaryDirectory() as scratch:
                benchmark(Path(scratch), small_building(Path(scratch)))


if __name__ == "__main__":
    main(sys.argv[1:])
