"""Gives a problem to a peer solver, if it is installed."""

import shutil
from importlib.util import find_spec

import numpy as np

from benchmarks.peers import run_calculix, run_opensees
from portante.export import calculix, opensees
from tests.support import require

PEERS = ("CalculiX", "OpenSees")


def require_opensees():
    require(find_spec("openseespy"), "openseespy is not installed")


def answer_of(peer, problem, folder):
    if peer == "CalculiX":
        require(shutil.which("ccx"), "CalculiX (ccx) is not installed")
        calculix.write(problem, folder / "model.inp")
        return run_calculix(folder / "model.inp")
    require_opensees()
    opensees.write(problem, folder / "model.opensees.py")
    return run_opensees(folder / "model.opensees.py")


def peak(displacements):
    return np.linalg.norm(displacements[..., :3], axis=-1).max(axis=-1)
