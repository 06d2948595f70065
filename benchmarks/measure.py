"""One measurement in a process of its own, printed as JSON. `benchmarks.speed` starts these.

With one thread the clock is processor time, which other work on the machine disturbs least; with more it is the wall.
"""

import hashlib
import json
import os
import resource
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from portante.system import reuse_freed_memory

MODES = 30
now = time.process_time if os.environ.get("OMP_NUM_THREADS") == "1" else time.perf_counter


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1024)


class Stopwatch:
    """Time goes to the innermost stage that is running, so that stages add up."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self.megabytes: dict[str, float] = {}
        self._running, self._since = ["other"], now()

    @property
    def running(self) -> str:
        return self._running[-1]

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self._book()
        self._running.append(name)
        try:
            yield
        finally:
            self._book()
            self.megabytes[self._running.pop()] = peak_megabytes()

    def _book(self) -> None:
        self.seconds[self.running] += now() - self._since
        self._since = now()


def check(model: str, job: dict[str, Any] | None, folder: str, cache: str | None = None) -> dict[str, Any]:
    """The whole check with its default outputs, imports included."""
    started, watch = now(), Stopwatch()
    import portante
    from analysis.fem import Solver
    from analysis.fem.factor import Factor
    from portante.clock import Clock

    def substituted(factor: Factor, loads: Any) -> Any:
        with watch.stage("substitute" if watch.running == "solve" else watch.running):
            return substitute(factor, loads)

    def timed(solver: Solver, name: str) -> Any:
        solver.timings.setdefault(name, 0.0)
        return watch.stage(name)

    # The pipeline's stages "solve" and "modes" also hold the work of the actions round the solver's.
    Clock.stage = lambda _, name: watch.stage("load" if name in ("solve", "modes") else name)
    Solver._timed, substitute, Factor.solve = timed, Factor.solve, substituted
    result = portante.check(model, job, folder, cache=cache)
    total = now() - started
    outcome = json.dumps(result.model_dump(mode="json", exclude={"timings_s", "files"}))
    return {
        "seconds": {**watch.seconds, "total": total},
        "megabytes": {**watch.megabytes, "total": peak_megabytes()},
        "dofs": result.model.dofs,
        "combinations": sum(result.combinations.values()),
        "outcome": hashlib.sha256(outcome.encode()).hexdigest(),
    }


def solver(model: str, job: dict[str, Any] | None, folder: str) -> dict[str, Any]:
    """Assembly, self-weight and 30 modes, and the same problem written for the peers."""
    from analysis.fem import factorise
    from portante import pipeline
    from portante.clock import Clock
    from portante.export import calculix, opensees
    from portante.export.problem import posed
    from portante.inputs import gather

    solved = pipeline.solve(gather(model, job), Clock())
    assert solved.analysis.seismic and solved.analysis.seismic.masses is not None
    mesh, cases, masses = solved.mesh, solved.analysis.cases[:1], solved.analysis.seismic.masses
    del solved
    started = now()
    factorised = factorise(mesh)
    displacements = factorised.solve(cases).displacements
    periods = factorised.modes(masses, MODES).periods
    seconds = now() - started
    problem = replace(posed(mesh, cases, displacements, masses), modes=MODES)
    opensees.write(problem, Path(folder, "model.opensees.py"))
    calculix.write(problem, Path(folder, "model.inp"))
    return {"seconds": seconds, "periods": periods.tolist(), "dofs": mesh.fixed.size}


if __name__ == "__main__":
    reuse_freed_memory()
    print(json.dumps({"check": check, "solver": solver}[sys.argv[1]](*json.loads(sys.argv[2]))))
