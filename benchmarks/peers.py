"""Runs CalculiX and OpenSees on what we export, as a user would, and reads their answers."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.model.arrays import Floats

_NUMBER = r"-?\d\.\d+E[+-]\d+"


@dataclass(frozen=True, eq=False)
class Answer:
    displacements: Floats
    """(cases, nodes, 3)."""
    periods: Floats


def run_calculix(deck: Path) -> Answer:
    run = subprocess.run(["ccx", "-i", deck.stem], cwd=deck.parent, capture_output=True, text=True, check=False)
    # CalculiX ends with status 0 after some of its errors.
    if run.returncode or "*ERROR" in run.stdout:
        raise RuntimeError(f"CalculiX failed: {run.stdout[-2000:]}")
    return calculix_answer(deck)


def calculix_answer(deck: Path) -> Answer:
    statics, _, modal = deck.with_suffix(".dat").read_text().partition("E I G E N V A L U E   O U T P U T")
    tables = [table.split("\n", 1)[1] for table in statics.split("displacements (vx,vy,vz)")[1:]]
    rows = [re.findall(r"^ *\d+" + rf" +({_NUMBER})" * 3, table, re.MULTILINE) for table in tables]
    eigenvalues = re.findall(rf"^ *\d+ +({_NUMBER})", modal.partition("P A R T I C I P")[0], re.MULTILINE)
    return Answer(np.array(rows, dtype=float), 2 * np.pi / np.sqrt(np.array(eigenvalues, dtype=float)))


def run_opensees(script: Path) -> Answer:
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    if run.returncode:
        raise RuntimeError(f"OpenSees failed: {run.stderr[-2000:]}")
    results = json.loads(script.with_suffix(".results.json").read_bytes())
    return Answer(np.array(list(results["displacements"].values()))[..., :3], np.array(results["periods"]))
