"""Times Portante stage by stage and beside OpenSees and CalculiX, and prints the tables of docs/performance.md.

    python -m benchmarks.speed [stages] [scaling] [peers] [recheck] [--models NAME ...] [--threads N]

A name is a sample, a model of ../shared/ifc, or a size of the generated building. It runs on Linux and macOS.
"""

import argparse
import compileall
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import ifcopenshell
import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale

from benchmarks.buildings import L_AQUILA, wall_and_frame
from benchmarks.peers import calculix_answer

ROOT = Path(__file__).parents[1]
SIZES = {
    "10k": (3, 2, 1),
    "50k": (5, 3, 3),
    "100k": (5, 4, 4),
    "500k": (10, 7, 7),
    "1M": (12, 9, 9),
    "1M-wide": (5, 14, 13),
}
"""Storeys and bays, for about so many degrees of freedom."""
STAGES = (
    "read",
    "idealise",
    "mesh",
    "load",
    "assemble",
    "factorise",
    "substitute",
    "solve",
    "modes",
    "verify",
    "write",
    "total",
)
MODELS = {
    "stages": (
        "shelter",
        "school",
        "fzk_haus",
        "jp_archicad",
        "handbuch_arch",
        "rc_school",
        "rc_10storey",
        "institute",
    ),
    "scaling": tuple(SIZES),
    "peers": ("100k", "rc_10storey", "institute"),
    "recheck": ("fzk_haus", "rc_10storey", "institute"),
}
SITE = {"site": dict(zip(("latitude", "longitude", "altitude"), L_AQUILA, strict=True))}
WALL_SHIFT = 0.05
Figures = dict[str, Any]


class Bench:
    def __init__(self, scratch: Path, threads: int) -> None:
        self._scratch, self._threads = scratch, threads
        counts = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBER_OF_CPUS"), str(threads))
        self._environment = os.environ | counts
        self._checks: dict[str, Figures] = {}

    def model(self, name: str) -> tuple[Path, dict[str, Any] | None]:
        """The file and its job. A sample has its own, and the others stand in L'Aquila."""
        if name in SIZES:
            path = self._scratch / f"{name}.ifc"
            return path if path.exists() else wall_and_frame(*SIZES[name]).write(path), SITE | {"mesh": {"size": 0.5}}
        if (sample := ROOT / "samples" / f"{name}.ifc").exists():
            return sample, None
        found = sorted((ROOT.parent / "shared" / "ifc").glob(f"{name}.ifc*"))
        if not found:
            sys.exit(f"There is no model named {name}.")
        return found[0], SITE

    def measure(self, what: str, model: Path, job: dict[str, Any] | None, *more: Path) -> Figures:
        arguments = json.dumps([model, job, self._scratch, *more], default=str)
        command = [sys.executable, "-m", "benchmarks.measure", what, arguments]
        output = subprocess.run(command, cwd=ROOT, env=self._environment, stdout=subprocess.PIPE, check=True).stdout
        return dict(json.loads(output.splitlines()[-1]))

    def check(self, name: str) -> Figures:
        if name not in self._checks:
            self._checks[name] = self.measure("check", *self.model(name))
        return self._checks[name]

    def stages(self, names: Sequence[str]) -> None:
        rows = (
            [
                name,
                f"{run['dofs']:,}",
                run["combinations"],
                *_by_stage(run["seconds"]),
                f"{run['megabytes']['total']:.0f}",
            ]
            for name in names
            for run in [self.check(name)]
        )
        _table("Seconds by stage", ["Model", "Freedoms", "Combinations", *STAGES, "Peak MB"], rows)

    def scaling(self, names: Sequence[str]) -> None:
        self.stages(names)
        pairs = [
            pair
            for pair in (("10k", "100k"), ("50k", "500k"), ("100k", "1M"), ("100k", "1M-wide"))
            if set(pair) <= set(names)
        ]
        rows = []
        for small, large in pairs:
            before, after = self.check(small), self.check(large)
            for measure, label in (("seconds", "time"), ("megabytes", "peak memory")):
                ratios = {stage: after[measure][stage] / before[measure][stage] for stage in STAGES}
                rows.append([f"{small} to {large}, {label}", after["dofs"] / before["dofs"], *_by_stage(ratios)])
        _table("Growth", ["", "Freedoms", *STAGES], rows)

    def peers(self, names: Sequence[str], patience: float) -> None:
        columns = ["Model", "Freedoms", "Portante", "OpenSees", "CalculiX", "Ratio", "Periods differ by"]
        columns += ["Whole check", "Over the faster peer", "Over our factorisation and modes"]
        _table("Assembly, statics and 30 modes", columns, (self._race(name, patience) for name in names))

    def _race(self, name: str, patience: float) -> list[Any]:
        ours = self.measure("solver", *self.model(name))
        if not (find_spec("openseespy") and shutil.which("ccx")):
            sys.exit("This needs openseespy, and CalculiX as ccx.")
        seconds = {"OpenSees": self._timed([sys.executable, "model.opensees.py"])}
        periods = [json.loads((self._scratch / "model.opensees.results.json").read_bytes())["periods"]]
        print(f"{name}: Portante {ours['seconds']:.1f} s, OpenSees {seconds['OpenSees']:.1f} s", file=sys.stderr)
        limit = patience * seconds["OpenSees"]
        with suppress(TimeoutError):
            seconds["CalculiX"] = self._timed(["ccx", "-i", "model"], limit)
            periods.append(calculix_answer(self._scratch / "model.inp").periods)
        faster, whole = min(seconds.values()), self.check(name)["seconds"]
        return [
            *(name, f"{ours['dofs']:,}", ours["seconds"], seconds["OpenSees"]),
            seconds.get("CalculiX", f"over {limit:.0f}"),
            f"{ours['seconds'] / faster:.2f}",
            ", ".join(f"{100 * np.abs(np.divide(ours['periods'], theirs) - 1).max():.1f} %" for theirs in periods),
            whole["total"],
            f"{whole['total'] / faster:.2f}",
            whole["total"] / (whole["factorise"] + whole["modes"]),
        ]

    def _timed(self, command: list[str], limit: float | None = None) -> float:
        def processor() -> float:
            return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

        def limited() -> None:
            if limit:
                resource.setrlimit(resource.RLIMIT_CPU, (int(1.05 * limit * self._threads) + 2,) * 2)

        clock = processor if self._threads == 1 else time.perf_counter
        started = clock()
        run = subprocess.run(command, cwd=self._scratch, env=self._environment, capture_output=True, preexec_fn=limited)
        if limit and run.returncode < 0 and clock() - started >= 0.9 * limit:
            raise TimeoutError
        run.check_returncode()
        return clock() - started

    def recheck(self, names: Sequence[str]) -> None:
        columns = ["Model", "First run", "A wall moved", "Ratio", "Same as a cold run", "Its cover changed", "Ratio"]
        _table("Re-checks", columns, map(self._recheck, names))

    def _recheck(self, name: str) -> list[Any]:
        (source, job), cache = self.model(name), self._scratch / f"{name}.cache"
        job, path, model = job or {}, self._scratch / "revised.ifc", ifcopenshell.open(str(source))
        model.write(str(path))
        first = self.measure("check", path, job, cache)["seconds"]["total"]
        wall = _move_a_wall(model)
        model.write(str(path))
        warm, cold = self.measure("check", path, job, cache), self.measure("check", path, job)
        bars = self.measure("check", path, job | {"elements": [{"select": wall, "cover": "45 mm"}]}, cache)
        moved, covered = (run["seconds"]["total"] for run in (warm, bars))
        same = "yes" if warm["outcome"] == cold["outcome"] else "NO"
        return [name, first, moved, f"{moved / first:.2f}", same, covered, f"{covered / first:.2f}"]


def _move_a_wall(model: ifcopenshell.file) -> str:
    """The middle one of the file, sideways. Returns its GlobalId."""
    walls = model.by_type("IfcWall")
    wall = walls[len(walls) // 2]
    placement = wall.ObjectPlacement
    axes = placement.RelativePlacement
    along = np.array(axes.RefDirection.DirectionRatios if axes.RefDirection else (1.0, 0, 0))
    point = axes.Location.Coordinates + np.cross([0, 0, WALL_SHIFT / calculate_unit_scale(model)], along)
    location = model.createIfcCartesianPoint(point.tolist())
    placement.RelativePlacement = model.createIfcAxis2Placement3D(location, axes.Axis, axes.RefDirection)
    return str(wall.GlobalId)


def _by_stage(values: dict[str, float]) -> list[float]:
    return [values.get(stage, 0.0) for stage in STAGES]


def _table(title: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    def show(cells: Sequence[Any]) -> None:
        print(
            "|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True
        )

    print(f"\n{title}\n")
    show(columns)
    show(["---"] * len(columns))
    for row in rows:
        show(row)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help="Default: all four.")
    parser.add_argument("--models", nargs="+", help="Instead of each part's own.")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument(
        "--patience", type=float, default=1.0, help="CalculiX may take this many times OpenSees's time."
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - MODELS.keys():
        parser.error(f"unknown parts: {', '.join(sorted(unknown))}")
    # As in an installed copy, whatever PYTHONDONTWRITEBYTECODE says.
    for package in ("analysis", "ifc_bridge", "mesher", "portante"):
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.threads)
        for part in options.parts or MODELS:
            getattr(bench, part)(options.models or MODELS[part], *[options.patience] * (part == "peers"))


if __name__ == "__main__":
    main()
