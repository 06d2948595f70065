"""The exported samples in CalculiX and OpenSees

CalculiX 2.20 with solid C3D8I bricks, and OpenSeesPy 3.7 with ASDShellQ4 shells and Timoshenko beams, solve what
`portante export` writes for the two samples. The elements and solvers are theirs. The mesh, the ties and the loads are
ours, so this says nothing of the idealisation. No node may differ by more than 3 % of the largest displacement.
"""

from dataclasses import replace
from functools import cache

import pytest

from analysis.fem import factorise
from portante import pipeline
from portante.clock import Clock
from portante.export.problem import problem_of
from portante.inputs import gather
from tests.export.peers import PEERS, answer_of, peak
from tests.support import ROOT


@cache
def sample(name):
    """The first case of a few kinds: CalculiX factorises again for each."""
    solved = pipeline.solve(gather(ROOT / "samples" / f"{name}.ifc"), Clock())
    problem, _ = problem_of(solved)
    kinds = [case.kind for case in problem.cases]
    rows = [kinds.index(kind) for kind in ("G1", "wind", "temperature") if kind in kinds]
    cases, peaks = ([values[row] for row in rows] for values in (problem.cases, problem.peaks))
    periods = factorise(solved.mesh).modes(problem.masses, 3).periods
    return replace(problem, cases=cases, peaks=peaks, modes=3), solved.analysis.response.displacements[rows], periods


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize("name", ["shelter", "school"])
def test_sample(compare, name, peer, tmp_path):
    problem, displacements, periods = sample(name)
    answer = answer_of(peer, problem, tmp_path)
    label = f"{name.capitalize()}, {peer}"
    for case, ours, theirs in zip(problem.cases, displacements, answer.displacements, strict=True):
        quantity = f"{label}: largest displacement, {case.name}"
        compare(quantity, 1000 * peak(ours), 1000 * peak(theirs), rel=0.03, unit="mm")
        assert peak(ours[:, :3] - theirs) < 0.03 * peak(theirs), case.name
    for mode, (ours, theirs) in enumerate(zip(periods, answer.periods, strict=True), 1):
        compare(f"{label}: period {mode}", ours, theirs, rel=0.02, unit="s")
