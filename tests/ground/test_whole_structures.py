"""Retaining walls, anchors and piled rafts. Expected values are hand calculations."""

import numpy as np
import pytest

from analysis.actions.ground import pressures
from analysis.model.combinations import LimitState
from analysis.model.soil import WATER
from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check
from samples.builder import Builder, box
from samples.sections import circle
from tests.ground.sites import CLAY, SAND, checks, pad, push, run, verdict
from tests.support import ROOT


@pytest.mark.parametrize(("heel", "stands"), [(2.5, True), (0.0, False)])
def test_a_cantilever_wall(heel, stands):
    """It is 3 m high on a base 0.4 m thick, with a toe of 0.5 m. Rankine's Ka is 0.3073."""
    model, width = Builder(), 0.8 + heel
    model.footing(box(0, 0, width, 8), 0.0, 0.4, name="Base")
    model.wall((0.65, 0), (0.65, 8), 0.0, 3.0, 0.3)
    job = {"backfill": {"pressure": "active", "behind": [5, 4]}, "soil": {"layers": [SAND], "base_friction": 1}}
    found = checks(run(model, ground={"level": 3}, building={"finishes": 0}, **job))
    thrust, concrete, fill = 0.3073 * 19 * 3.4**2 / 2, (25 * 0.4 * width, 25 * 0.3 * 3), 19 * 3 * heel
    resistance = (sum(concrete) + 0.8 * fill) * np.tan(np.radians(32)) / 1.1
    assert found["sliding"].utilisation == pytest.approx(1.3 * thrust / resistance, rel=0.01)
    moment = concrete[0] * width / 2 + concrete[1] * 0.65 + 0.8 * fill * (width - heel / 2)
    assert found["overturning"].utilisation == pytest.approx(1.3 * thrust * 3.4 / 3 / (moment / 1.15), rel=0.02)
    assert [found[name].utilisation <= 1 for name in ("sliding", "overturning")] == [stands] * 2


def retaining(water=None, **job):
    model = Builder()
    model.footing(box(0, 0, 3.3, 8), 0.0, 0.4, name="Base")
    model.wall((0.65, 0), (0.65, 8), 0.0, 3.0, 0.3)
    ground = {"level": 3} | ({} if water is None else {"water_level": water})
    soil = {"backfill": {"pressure": "active", "behind": [5, 4]}, "soil": {"layers": [SAND], "base_friction": 1}}
    return run(model, ground=ground, building={"finishes": 0}, mesh={"size": 0.8}, **soil, **job)


def test_a_shaken_wall_overturns_no_later_than_by_the_pseudo_static_method():
    """§7.11.6.2.1: βm is 1.5 × 0.38, and kv lightens the wall."""
    done = retaining(site={"latitude": 42.3499, "longitude": 13.3995, "altitude": 714, "soil": "C"})
    kh = 0.57 * float(done.analysis.seismic.spectra[LimitState.SLV].elastic(0.0))
    weights, arms, heights = np.array([(33, 1.65, 0.2), (22.5, 0.65, 1.9), (142.5, 2.05, 1.9)]).T
    thrust = pressures.active(np.radians(32), kh, -kh / 2) * 19 * 3.4**2 / 2
    by_hand = (thrust * 3.4 / 3 + kh * weights @ heights) / ((1 - kh / 2) * weights @ arms)
    assert checks(done)["overturning"].combination.startswith("SLV")
    assert checks(done)["overturning"].utilisation >= by_hand


def test_water_behind_a_wall_overturns_it_in_full():
    """The moment of the weights, with the fill submerged, is all that γR divides."""
    found = checks(retaining(water=3))["overturning"]
    weights = 33 * 1.65 + 22.5 * 0.65 + 0.8 * (19 - WATER) * 3 * 2.5 * 2.05
    assert found.capacity == pytest.approx(8 * weights / 1.15, rel=0.02)


def test_a_basin_that_barely_stays_down_is_checked_for_sliding_when_it_is_lightest():
    """It weighs 873 kN against 636 of uplift. With 1.3 on both, friction would hold 109 kN."""
    job = {"ground": {"level": -1.55, "water_level": -1.6}, "soil": {"layers": [SAND]}, "building": {"finishes": 0}}
    found = checks(run(basin(piles=False), loads=[push([3, 0.15, -1], 50, "x", "wind")], mesh={"size": 1}, **job))
    assert found["uplift"].utilisation < 1 < found["sliding"].utilisation
    assert "γ_w" in found["sliding"].combination


@pytest.mark.parametrize(("resistance", "holds"), [(60, True), (45, False)])
def test_anchors_take_what_the_soil_lets_go(resistance, holds):
    """A pull of 1.5 × 200 kN on a pad that weighs 88 leaves 53 kN to each of four anchors."""
    anchors = [{"at": [[x, y] for x in (-1, 1) for y in (-1, 1)], "resistance": resistance}]
    done = run(pad(), ground={"level": 0}, anchors=anchors, loads=[push([0, 0, 2], 200, "up", "wind")])
    assert checks(done)["anchors"].demand == pytest.approx(53, rel=0.01)
    assert (checks(done)["anchors"].utilisation <= 1) is holds
    response = done.analysis.response
    assert response.reactions[..., :3].sum(axis=1) + response.applied == pytest.approx(0, abs=1e-3)


def basin(piles=True):
    """Open, 6 m square and 3 m deep, on four piles."""
    model = Builder()
    model.slab(box(0, 0, 6, 6), -3.0, 0.4, name="Raft")
    for start, end in (
        ((0, 0.15), (6, 0.15)),
        ((0, 5.85), (6, 5.85)),
        ((0.15, 0.3), (0.15, 5.7)),
        ((5.85, 0.3), (5.85, 5.7)),
    ):
        model.wall(start, end, -3.0, 3.0, 0.3)
    for x, y in box(0.6, 0.6, 5.4, 5.4) if piles else ():
        model.beam((x, y, -13.4), (x, y, -3.4), circle(0.6), ifc_class="IfcPile", name="Pile")
    return model


def test_piles_hold_down_a_basin():
    done = run(basin(), ground={"level": 0, "water_level": 0}, soil={"layers": [CLAY]}, building={"finishes": 0})
    uplift, piles = checks(done)["uplift"], 4 * np.pi * 0.09 * 10
    assert uplift.demand == pytest.approx(1.1 * (34 * 36 + 10 * piles), rel=0.02)
    shaft = (0.7 - 0.35 * 35 / 45) * 60 * np.pi * 0.6 * 10
    assert uplift.capacity == pytest.approx(0.9 * 25 * (14.4 + 22.8 * 0.9 + piles) + 4 * shaft / 1.25 / 1.7, rel=0.01)
    assert "pile_tension" in checks(done, "Pile")
    assert "bearing_undrained" not in checks(done, "Raft")


def test_piles_take_what_a_raft_cannot_hold_by_friction():
    job = {"ground": {"level": -3, "subgrade_modulus": 3000, "horizontal_modulus": 50_000}, "soil": {"layers": [SAND]}}
    raft = [{"select": "IfcSlab", "support": "winkler"}]
    done = run(basin(), **job, elements=raft, loads=[push([3, 3, -3], 400, "x", "wind")])
    raft_nodes = np.unique(done.mesh.shells.nodes[done.mesh.shells.bedding.any(axis=1)])
    held = done.analysis.response.reactions[0, raft_nodes, 2].sum() * np.tan(np.radians(32 * 2 / 3)) / 1.1
    # The springs give the raft most of the 600 kN, which is far more than it can hold.
    assert held < 100
    assert checks(done, "Pile")["pile_lateral"].demand == pytest.approx((600 - held) / 4, rel=0.05)
    assert checks(done, "Raft")["bearing"].utilisation < 1


def test_the_shelter_has_nothing_unchecked_and_nothing_assumed():
    done = run_check(gather(ROOT / "samples/shelter.ifc", None), Clock())
    assert (done.verdict, done.assumptions) == ("pass", ())
    assert {"punching", "bearing", "bearing_undrained", "settlement"} <= checks(done, "Platea").keys()
    for number in range(1, 13):
        assert {"pile_compression", "pile_lateral", "settlement"} <= checks(done, f"Palo {number}").keys()
        assert "17Ø20" in verdict(done, f"Palo {number}").reinforcement.notation
    assert len(next(table for table in done.verification.tables if table.id == "piles").rows) == 12
    assert len(done.analysis.combinations.of(LimitState.SLV))
