"""A re-check reuses what has not changed, and gives what a cold run gives."""

import sqlite3
import subprocess
import sys
import threading
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest
import shapely

import portante
from analysis.checks.concrete import verify
from analysis.model.memory import fingerprint, recall, remembered
from ifc_bridge import geometry, read_building
from mesher import fitting
from portante import analyse, cache
from samples.builder import Builder, box
from tests.support import ROOT

SITE = {"site": {"latitude": 42.35, "longitude": 13.4}, "mesh": {"size": 1.0}}


def hut(folder, wall_at=3.0, window=1.0, unit="m"):
    model = Builder("Hut", unit=unit)
    model.wall((0, 0), (0, 3), 0, 2.5, 0.2, name="West", openings=[(1, 1, window, 1)])
    model.wall((wall_at, 0), (wall_at, 3), 0, 2.5, 0.2, name="East")
    model.slab([*box(-0.1, 0, 3.5, 3), (-0.6, 1.5)], 2.7, 0.2, name="Roof")
    return model.write(folder / "hut.ifc")


def outcome(result):
    return result.model_dump(exclude={"timings_s"})


@pytest.fixture
def work(monkeypatch):
    """Counts the solids built, the solids fitted, the analyses run and the plates checked."""
    counts = Counter()
    monkeypatch.setenv("OMP_NUM_THREADS", "1")

    def counted(function):
        return lambda *arguments: counts.update([function.__name__]) or function(*arguments)

    for module, name in (
        (geometry._Builder, "_solid"),
        (fitting, "_best"),
        (analyse, "load_and_solve"),
        (verify, "check_plate"),
    ):
        monkeypatch.setattr(module, name, counted(getattr(module, name)))
    return counts


def test_each_change_costs_only_its_own_work(tmp_path, work):
    def recheck(model, job):
        work.clear()
        warm = portante.check(model, job, cache=tmp_path / "cache")
        done = work["_solid"], work["_best"], work["load_and_solve"], work["check_plate"]
        assert outcome(warm) == outcome(portante.check(model, job))
        return done

    assert recheck(hut(tmp_path), SITE) == (3, 3, 1, 3)
    assert recheck(hut(tmp_path, wall_at=2.8), SITE) == (1, 1, 1, 3)
    model = hut(tmp_path, window=1.2)
    assert recheck(model, SITE) == (1, 1, 1, 3)
    loaded = SITE | {"loads": [{"name": "tiles", "kind": "G2", "select": "IfcSlab", "pressure": 2}]}
    assert recheck(model, loaded) == (0, 0, 1, 3)
    assert recheck(model, loaded | {"elements": [{"select": "Name=East", "cover": "50 mm"}]}) == (0, 0, 0, 1)


def test_a_stronger_beam_reaches_the_columns_that_must_outlast_it(tmp_path):
    model = Builder("Portal")
    for x in (0, 5):
        model.column((x, 0), 0, 3, (0.4, 0.4))
        model.column((x, 0), 3, 3, (0.4, 0.4))
    for z in (2.75, 5.75):
        model.beam((0.2, 0, z), (4.8, 0, z), (0.3, 0.5))
    path, job = model.write(tmp_path / "portal.ifc"), SITE | {"building": {"ductility": "B"}}
    stronger = job | {"elements": [{"select": "IfcBeam", "bars": "bottom 4Ø24; top 4Ø24; links Ø8/80"}]}
    before, after = (portante.check(path, each, cache=tmp_path / "cache") for each in (job, stronger))
    assert outcome(after) == outcome(portante.check(path, stronger))
    assert before.elements[0].checks != after.elements[0].checks


def test_the_same_numbers_in_another_unit_are_another_solid(tmp_path):
    model = hut(tmp_path, unit="cm")
    with cache.caching(tmp_path / "cache"):
        before = read_building([model]).elements[0].solid.vertices
        model.write_text(model.read_text().replace(".CENTI.", ".MILLI."))
        assert read_building([model]).elements[0].solid.vertices == pytest.approx(before / 10, abs=1e-4)


calls = []


@remembered
def ramp(size):
    calls.append(size)
    return np.arange(float(size))


def computes(folder, size=200_000):
    calls.clear()
    with cache.caching(folder):
        values = ramp(size)
        assert (values == np.arange(size)).all()
        values[0] = -1
    return bool(calls)


@pytest.mark.parametrize("damage", ["zeros", "cut", "empty", "flipped", "other"])
def test_a_damaged_cache_is_rebuilt(tmp_path, damage):
    assert [computes(tmp_path), computes(tmp_path)] == [True, False]
    path = tmp_path / cache.FILE
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes({"zeros": bytes(len(data)), "cut": data[:9000], "flipped": data}.get(damage, b""))
    if damage == "other":
        with closing(sqlite3.connect(path)) as database:
            database.execute("CREATE TABLE entries (colour)")
    assert computes(tmp_path)
    computes(tmp_path)
    assert not computes(tmp_path)


def test_a_cache_that_cannot_be_used_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("mine")
    assert computes(tmp_path / "file")
    assert (tmp_path / "file").read_text() == "mine"
    monkeypatch.setattr(cache, "_PATIENCE", 0.01)
    computes(tmp_path)
    with closing(sqlite3.connect(tmp_path / cache.FILE)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert computes(tmp_path)
    assert not computes(tmp_path)


@pytest.mark.skipif(sys.platform == "win32", reason="folders have no modes")
def test_a_folder_that_others_can_write_in_is_not_read(tmp_path):
    computes(tmp_path)
    tmp_path.chmod(0o777)
    assert computes(tmp_path)


@dataclass(frozen=True)
class Sleeve:
    size: int

    @cached_property
    def lock(self):
        return threading.Lock()


def test_what_cannot_be_pickled_stops_nothing(tmp_path):
    sleeve = Sleeve(3)
    with cache.caching(tmp_path):
        assert recall("lock", tuple, lambda: sleeve.lock) is sleeve.lock
        assert recall("sleeve", tuple, lambda: sleeve) == sleeve
    with cache.caching(tmp_path):
        assert recall("sleeve", tuple, lambda: None) == sleeve


def test_another_program_shares_nothing(tmp_path, monkeypatch):
    computes(tmp_path)
    monkeypatch.setattr(cache, "_program", lambda: b"next release")
    assert computes(tmp_path)


def test_what_was_used_longest_ago_goes_first(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "CAPACITY", 28_000)
    sizes = [1000, 1001, 1002, 1000, 1003, 1000, 1001]
    assert [computes(tmp_path, size) for size in sizes] == [True, True, True, False, True, False, True]


def test_fingerprints_tell_content_apart():
    values = [1, 1.0, "1", True, None, (1,), [1], ((1,), 2), (1, (2,)), {1: 2}, {1, 2}, np.zeros(2), np.zeros((1, 2))]
    values += [np.zeros(2, dtype=int), shapely.Point(0, 0), shapely.Point(0, 1e-15), ("a;", "b"), ("a", ";b")]
    assert len(set(map(fingerprint, values))) == len(values)
    assert fingerprint(np.eye(3)[::2]) == fingerprint(np.eye(3)[[0, 2]])
    with pytest.raises(TypeError):
        fingerprint(object())


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "portante", "--help"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"ifcopenshell", "scipy", "gmsh"}
