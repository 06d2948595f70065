import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.checks.concrete import catalogue
from analysis.checks.concrete.basis import basis_of
from analysis.checks.concrete.plates.bending import Bending
from analysis.checks.concrete.plates.mats import Mats, _near
from analysis.checks.concrete.plates.patches import patches
from analysis.checks.concrete.plates.review import loaded_plate
from analysis.checks.concrete.plates.walls import Walls
from analysis.checks.concrete.settings import Choices, ConcreteSettings
from analysis.checks.extremes import outermost, refined
from analysis.checks.subject import Subject
from analysis.model.rebar import StoredBars
from samples.builder import Builder, box
from tests.concrete import models
from tests.support import ROOT


def assert_design_passes_verification(model):
    designed = model.verdicts()
    verified = model.verdicts({name: verdict.reinforcement.notation for name, verdict in designed.items()})
    for name, verdict in designed.items():
        assert (verdict.reinforcement.mode, verified[name].reinforcement.mode) == ("designed", "verified")
        assert verified[name].status == verdict.status, name
        assert verified[name].utilisation == pytest.approx(verdict.utilisation, rel=1e-4), name
        assert verified[name].reinforcement.steel_kg == pytest.approx(verdict.reinforcement.steel_kg), name
    return designed


def steps(low, high, step):
    return st.integers(round(low / step), round(high / step)).map(lambda count: count * step)


@settings(max_examples=10)
@given(
    steps(3, 6, 0.5),
    steps(3, 6, 0.5),
    steps(0.2, 0.3, 0.02),
    steps(0.3, 0.5, 0.05),
    steps(2, 12, 1),
    steps(0, 60, 10),
    st.booleans(),
)
def test_whatever_design_chooses_passes_verification(length, width, slab, column, pressure, push, has_beam):
    model = Builder()
    model.wall((0, -0.2), (0, width + 0.2), 0, 3, 0.2, openings=[(1.0, 0, 0.9, 2.1)], name="Wall")
    for y in (0, width):
        model.column((length, y), 0, 3, (column, 0.3), name=f"Column {y}")
    if has_beam:
        model.beam((length, 0.15, 2.85), (length, width - 0.15, 2.85), (0.3, 0.3), name="Beam")
    model.slab(box(-0.1, -0.2, length + 0.5, width + 0.2), 3 + slab, slab, name="Slab")
    loads = [
        models.load("IfcSlab", pressure=pressure),
        models.load("IfcSlab", pressure=push / 10 + 0.01, direction=(0.3, 1, 0)),
    ]
    assert_design_passes_verification(
        models.solve(model, loads=loads, elements=[{"select": "IfcSlab", "floor": "solid"}])
    )


def test_a_seismic_design_passes_verification():
    designed = assert_design_passes_verification(models.frame(wall=True))
    assert sum(verdict.status == "pass" for verdict in designed.values()) > 0.9 * len(designed)


def test_stored_bars_are_verified_unless_the_job_asks_for_a_new_design():
    model = models.simple_beam()
    stored = {model.guids["Beam"]: StoredBars("designed", "bottom 2Ø12; top 2Ø12; links Ø8/150", 0.04, "XC2", "B450C")}
    kept = model.verdicts(stored=stored)["Beam"]
    assert (kept.status, kept.reinforcement.mode, kept.reinforcement.cover) == ("fail", "verified", 0.04)
    assert model.verdicts(stored=stored, redesign=True)["Beam"].status == "pass"


@pytest.mark.parametrize(
    "stored",
    [
        StoredBars("verified", "a few bars"),
        StoredBars("verified", "Ø14/200"),
        StoredBars("verified", "4Ø20", cover=35.0),
        StoredBars("verified", "4Ø20 part 2"),
    ],
)
def test_unusable_stored_bars_leave_the_element_unchecked(stored):
    model = models.simple_beam()
    verdict = model.verdicts(stored={model.guids["Beam"]: stored})["Beam"]
    assert verdict.status == "unchecked"
    assert verdict.unchecked.en != verdict.unchecked.it


@given(st.integers(0, 1000))
def test_patches_cover_every_need_and_never_overlap(seed):
    random = np.random.default_rng(seed)
    corners, rungs = random.uniform(0, 12, (40, 2)), random.integers(0, 4, 40)
    boxes = np.hstack([corners, corners + np.array([0.5, 1.0])])
    found = patches(boxes, rungs, np.array([4e-4, 6e-4, 1e-3, 2e-3]), np.array([1.2, 0]), 6e-4)
    zones, levels = np.array([zone for zone, _ in found]), np.array([rung for _, rung in found])
    points = corners + random.uniform(0.01, 0.99, (40, 2)) * [0.5, 1.0]
    inside = ((points[:, None] > zones[:, :2]) & (points[:, None] < zones[:, 2:])).all(axis=-1)
    assert (inside.sum(axis=1) == 1).all()
    assert (levels[inside.argmax(axis=1)] >= rungs).all()


@given(st.integers(0, 1000), st.integers(0, 3))
def test_pruning_keeps_the_worst(seed, rank):
    random = np.random.default_rng(seed)
    points, direction = random.normal(size=(300, rank)) @ random.normal(size=(rank, 3)), random.normal(size=3)
    assert (points[outermost(points)] @ direction).max() == pytest.approx((points @ direction).max())
    exact = random.uniform(size=500)
    assert refined(exact * random.uniform(1, 1.5, 500), lambda index: exact[index])[0] == exact.argmax()


def test_the_manual_lists_every_check_with_its_clause():
    lines = (ROOT / "docs" / "checks.md").read_text(encoding="utf-8").splitlines()
    for name, (_, _, clause, *_) in (catalogue.CHECKS | catalogue.RULES).items():
        assert any(line.startswith(f"| `{name}` |") and clause in line for line in lines), name


def test_pruned_strips_give_what_trying_every_combination_gives():
    model = models.frame(wall=True)
    subject = Subject(model.solved.structure, model.solved.mesh, model.solved.analysis)
    verdicts = model.verdicts()
    for name in ("Slab 0", "Wall 0"):
        part, groups = subject.parts_of[model.guids[name]][0], verdicts[name].reinforcement.groups
        basis = basis_of(subject.structure.parts[part], Choices(), ConcreteSettings(), subject.analysis)
        loaded = loaded_plate(subject, part, basis, Walls(subject))
        bending = Bending(loaded.demands, Mats(loaded.plate, basis, groups))
        for criterion in bending.criteria:
            everywhere = bending.exact(criterion, np.arange(len(bending.strips)))[0].max()
            assert models.checks(verdicts[name])[criterion.name].utilisation == pytest.approx(everywhere, rel=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_search_for_the_zones_over_each_strip_misses_none(seed):
    random = np.random.default_rng(seed)
    corners = (random.uniform(-20, 20, (60, 2)) * 2).round() / 2
    zones = np.vstack([np.hstack([corners, corners + random.integers(1, 9, (60, 2))]), [-np.inf] * 2 + [np.inf] * 2])
    stations, starts = (random.uniform(-15, 15, (2, 500)) * 2).round() / 2
    windows = np.column_stack([starts, starts + random.uniform(0, 2, 500)])
    x0, y0, x1, y1 = zones.T[..., None]
    touching = (stations >= x0) & (stations <= x1) & (windows[:, 1] >= y0) & (windows[:, 0] <= y1)
    found = np.zeros(touching.shape, dtype=int)
    np.add.at(found, _near(zones, stations, windows), 1)
    assert (found[touching] == 1).all()
    assert found.sum() < found.size / 10
