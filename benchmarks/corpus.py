"""Runs `portante check` on every model of a folder, each in a process of its own, and prints a table.

    python -m benchmarks.corpus [FOLDER or MODEL ...] [--job FILE] [--keep DIR]

Exits with 1 when a model crashes or hangs, or when an element has no role or no reason.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

_CORPUS = Path(__file__).parents[2] / "shared" / "ifc"
_PATIENCE = 1800
_REFUSED = 2
_COLUMNS = (
    *("Model", "Verdict", "Structural", "Load", "Ignored", "Weight solved"),
    *("Imbalance", "Deflection (mm)", "Freedoms", "Processor (s)", "Memory (MB)"),
)


@dataclass(frozen=True)
class Process:
    status: int
    errors: str
    seconds: float
    megabytes: float


def run_measured(command: list[str]) -> Process:
    """Windows gives the time on the clock, and no memory."""
    started = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        watchdog = threading.Timer(_PATIENCE, child.kill)
        watchdog.start()
        if sys.platform == "win32":
            status, seconds, megabytes = child.wait(), time.perf_counter() - started, float("nan")
        else:
            _, code, usage = os.wait4(child.pid, 0)
            status = child.returncode = os.waitstatus_to_exitcode(code)
            seconds = usage.ru_utime + usage.ru_stime
            megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        watchdog.cancel()
        errors.seek(0)
        return Process(status, errors.read().decode(errors="replace"), seconds, megabytes)


def figures(results: dict[str, Any]) -> list[str]:
    elements, cases = results["elements"], results["load_cases"]
    roles = Counter(element["role"] for element in elements)
    weight = sum(element["weight_kN"] for element in elements if element["role"] == "structural")
    own = next(case for case in cases if case["name"] == "G1")
    applied, reactions = (np.array([case[key] for case in cases]) for key in ("applied_kN", "reaction_kN"))
    # Temperature and settlements apply no force, so theirs is measured against the building's weight.
    loads = np.linalg.norm(applied, axis=1)
    imbalance = np.linalg.norm(applied + reactions, axis=1) / np.where(loads > 1e-3, loads, weight)
    return [
        results["verdict"],
        *(str(roles[role]) for role in ("structural", "load", "ignored")),
        f"{-own['applied_kN'][2] / weight:.1%}",
        f"{imbalance.max():.0e}",
        f"{own['max_displacement_mm']:.1f}",
        f"{results['model']['dofs']:,}",
    ]


def row(model: Path, job: Path | None, folder: Path) -> tuple[list[str], bool]:
    """The model's line of the table, and whether it is sound."""
    command = [sys.executable, "-m", "portante", "check", str(model), "-o", str(folder), "--no-cache"]
    process = run_measured([*command, *(("--job", str(job)) if job else ())])
    cost = [f"{process.seconds:.0f}", f"{process.megabytes:.0f}"]
    if process.status not in (0, 1, 3) or "Traceback" in process.errors:
        is_refused = process.status == _REFUSED and "Traceback" not in process.errors
        if not is_refused:
            print(process.errors, file=sys.stderr)
        return [model.stem, "refused" if is_refused else "CRASHED", *[""] * 7, *cost], is_refused
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    return [model.stem, *figures(results), *cost], all(each["role"] and each["reason"] for each in results["elements"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[_CORPUS])
    parser.add_argument("--job", type=Path, help="one job file for all the models")
    parser.add_argument("--keep", type=Path, help="keep each model's outputs in a folder under this one")
    arguments = parser.parse_args()
    models = [model for path in arguments.paths for model in (sorted(path.glob("*.ifc*")) if path.is_dir() else [path])]
    print("| " + " | ".join(_COLUMNS) + " |\n|---|---|" + "--:|" * (len(_COLUMNS) - 2))
    all_sound = bool(models)
    with tempfile.TemporaryDirectory() as scratch:
        for model in models:
            cells, is_sound = row(model, arguments.job, (arguments.keep or Path(scratch)) / model.stem)
            print("| " + " | ".join(cells) + " |", flush=True)
            all_sound &= is_sound
    return 0 if all_sound else 1


if __name__ == "__main__":
    sys.exit(main())
