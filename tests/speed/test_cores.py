"""Work that is shared among cores gives what one core gives."""

import os
import sys
import threading

import pytest

from analysis.checks import verify
from analysis.model.cores import shared_out
from analysis.model.memory import fingerprint
from benchmarks.buildings import wall_and_frame
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares work among processes")


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    # The test runner's own threads are idle.
    monkeypatch.setattr(threading, "active_count", lambda: 1)


def test_values_come_back_in_order():
    found = shared_out(lambda item: (item**2, os.getpid()), range(10))
    assert [square for square, _ in found] == [item**2 for item in range(10)]
    assert len({process for _, process in found}) == 3


def test_the_share_of_a_process_that_dies_is_done_again():
    parent = os.getpid()
    assert shared_out(lambda item: item if os.getpid() == parent else os._exit(1), range(7)) == list(range(7))


def test_an_error_in_any_share_is_raised():
    with pytest.raises(ZeroDivisionError):
        shared_out(lambda item: 1 / (item - 5), range(7))


def test_capacity_design_is_the_same_on_one_core(tmp_path, monkeypatch):
    monkeypatch.setattr("analysis.checks.concrete.verify._LEAST_BARS", 1)
    monkeypatch.setattr("analysis.checks.concrete.verify._LEAST_PLATES", 1)
    job = {"building": {"ductility": "B"}, "mesh": {"size": 1.2}}
    solved = pipeline.solve(gather(wall_and_frame(2, 2, 1).write(tmp_path / "model.ifc"), job), Clock())
    shared = verify(solved.structure, solved.mesh, solved.analysis)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert fingerprint(shared) == fingerprint(verify(solved.structure, solved.mesh, solved.analysis))
