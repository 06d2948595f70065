"""A three-storey wall-and-frame building in an earthquake

OpenSeesPy 3.7 on the exported model: its own elements, 30 modes and its `responseSpectrumAnalysis`, combined by Der
Kiureghian's CQC with 5 % damping. Portante runs from the IFC, with its own choice of modes and the missing mass. The
concrete building is 10 × 5 m and 9.6 m high, with walls to one side so that it twists. It stands in L'Aquila, q = 1.5.
"""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.model.combinations import LimitState
from benchmarks.buildings import wall_and_frame
from portante import pipeline
from portante.clock import Clock
from portante.export import opensees
from portante.export.problem import problem_of
from portante.inputs import gather
from tests.export.peers import require_opensees

JOB = {
    "building": {"behaviour_factor": 1.5, "stiffness_factor": 1, "vertical_seismic": False},
    "ground": {"support": "fixed"},
}
SHARED = "How wall and column share the force in the first row above a fixed base depends on the membrane element"


def cqc(values, periods):
    ratio = np.divide.outer(periods, periods)
    correlation = (
        8 * 0.05**2 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * 0.05**2 * ratio * (1 + ratio) ** 2)
    )
    return np.sqrt(np.einsum("i...,ij,j...->...", values, correlation, values))


def ask_opensees(solved, beams, folder):
    script = folder / "model.opensees.py"
    opensees.write(replace(problem_of(solved)[0], cases=(), peaks=(), modes=30), script)
    periods = np.linspace(0, 1, 501)
    accelerations = 9.81 * solved.analysis.seismic.spectra[LimitState.SLV].design(periods, 1.5)
    question = {"periods": periods.tolist(), "accelerations": accelerations.tolist(), "beams": beams}
    driver = Path(__file__).with_name("opensees_spectrum.py")
    subprocess.run(
        [sys.executable, driver, script], input=json.dumps(question).encode(), check=True, capture_output=True
    )
    return {key: np.array(values) for key, values in json.loads((folder / "answer.json").read_bytes()).items()}


def test_response_spectrum(compare, tmp_path):
    require_opensees()
    solved = pipeline.solve(gather(wall_and_frame(3, 2, 1).write(tmp_path / "building.ifc"), JOB), Clock())
    mesh, analysis = solved.mesh, solved.analysis
    feet = [int(np.linalg.norm(mesh.beam_ends[:, 0] - at, axis=1).argmin()) for at in ((5, 5, 0), (0, 0, 0))]
    theirs = ask_opensees(solved, feet, tmp_path)
    for mode in range(3):
        compare(f"Period {mode + 1}", analysis.modes.periods[mode], theirs["periods"][mode], rel=0.03, unit="s")

    shaking, modal = analysis.combinations.of(LimitState.SLV).shaking, slice(len(analysis.cases), None)
    motions = np.flatnonzero(shaking.motion_factors.any(axis=0))
    for motion, direction in zip(motions, analysis.seismic.axes[:2], strict=True):
        axis = np.abs(direction).argmax()
        name, forces = f"Earthquake along {'xy'[axis]}", cqc(theirs["forces"][axis], theirs["periods"])
        shear = shaking.peaks(analysis.response.reactions[modal, :, axis].sum(axis=1, keepdims=True))[motion, 0]
        compare(f"{name}: base shear", abs(shear), cqc(theirs["shears"][axis], theirs["periods"]), rel=0.03, unit="kN")
        ours = np.abs(shaking.peaks(analysis.response.beam_forces[modal, feet, 0].reshape(-1, 12))[motion]).reshape(
            2, 6
        )
        bending = 4 + forces[0, 4:].argmax()
        compare(
            f"{name}: moment at the foot of the free column", ours[0, bending], forces[0, bending], rel=0.03, unit="kNm"
        )
        compare(f"{name}: axial force in that column", ours[0, 0], forces[0, 0], rel=0.03, unit="kN")
        compare(f"{name}: axial force in a column that ends a wall", ours[1, 0], forces[1, 0], unit="kN", note=SHARED)
