"""Real servers, schedulers and workers, each a process of ours on loopback."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx

TOKEN = "the-first-token"
FINISHED = ("done", "refused", "error")


def until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return found


def environment(**variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PORTANTE_")}
    paths = {"PYTHONPATH": str(Path(__file__).with_name("stand_in"))}
    return inherited | paths | {"PORTANTE_LANG": "en", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"} | variables


def portante(*arguments, cwd, **variables):
    command = [sys.executable, "-m", "portante", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=environment(**variables), capture_output=True, text=True, timeout=300)
    assert "LEFT LOOPBACK" not in done.stderr
    assert "Traceback" not in done.stdout
    return done


@contextmanager
def started(log, *arguments, **variables):
    with log.open("w") as output:
        command = [sys.executable, "-m", *map(str, arguments)]
        process = subprocess.Popen(command, cwd=log.parent, env=environment(**variables), stdout=output, stderr=output)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        finally:
            process.kill()
    assert "LEFT LOOPBACK" not in log.read_text()


class Server:
    def __init__(self, folder, process, log):
        self.folder, self.process, self.log, self.data = folder, process, log, folder / "portante-data"

        def address():
            assert process.poll() is None, log.read_text()
            return re.search(r"http://127\.0\.0\.1:\d+/", log.read_text())

        self.address = until(address)[0]
        self.client = httpx.Client(base_url=self.address, headers=bearer(TOKEN), timeout=120, trust_env=False)

    def post(self, content="pass", name="model.ifc", *, headers=None, files=(), **fields):
        return self.client.post("api/checks", files=[("model", (name, content)), *files], data=fields, headers=headers)

    def upload(self, *arguments, **fields):
        response = self.post(*arguments, **fields)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def status(self, key):
        return self.client.get(f"api/checks/{key}").json()

    def finished(self, key):
        return until(lambda: (status := self.status(key))["state"] in FINISHED and status)

    def file(self, key, name):
        return self.client.get(f"api/checks/{key}/files/{name}")

    def history(self, project):
        return self.client.get("api/checks", params={"project": project}).json()["checks"]


@contextmanager
def serving(folder, *options, **variables):
    log = folder / "server.log"
    with started(log, "portante", "serve", "--port", 0, *options, **{"PORTANTE_TOKEN": TOKEN, **variables}) as process:
        server = Server(folder, process, log)
        with server.client:
            yield server


class Cluster(ExitStack):
    """A scheduler and its workers, each with a folder of its own."""

    def __init__(self, folder, protocol="tcp", **variables):
        super().__init__()
        self._folder, self._variables, self.workers = folder, variables, []
        self._local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        self._local += ("--protocol", protocol)
        self.start_scheduler(0)

    def start_scheduler(self, port):
        contact = self._folder / f"scheduler-{port}.json"
        self.scheduler = self._start(contact.stem, "scheduler", "--port", port, "--scheduler-file", contact)
        self.address = json.loads(until(lambda: contact.exists() and contact.read_text()))["address"]

    def add_worker(self):
        name = f"worker-{len(self.workers)}"
        options = ("--no-nanny", "--nthreads", 1, "--local-directory", self._folder / name)
        self.workers.append(self._start(name, "worker", self.address, *options))
        until(lambda: "Registered to" in (self._folder / f"{name}.log").read_text())

    def _start(self, name, *arguments):
        log = self._folder / f"{name}.log"
        return self.enter_context(started(log, "dask", *arguments, *self._local, **self._variables))


class Gate:
    """A model whose check waits until the gate is opened."""

    def __init__(self, path):
        self._path, self.model = path, f"wait {path}"

    def process(self, attempt=1):
        """The id of the process that is waiting, on that attempt."""
        pids = self._path.with_name(f"{self._path.name}.pids")
        return int(until(lambda: pids.exists() and pids.read_text().split()[attempt - 1 :])[0])

    def open(self):
        self._path.touch()


def bearer(token):
    return {"Authorization": f"Bearer {token}"}
