"""Expected values are hand sums of pressures on areas."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.model.building import Space
from analysis.model.notes import InputError
from analysis.model.structure import Use
from portante.analyse import action_choices, load_and_solve
from portante.clock import Clock
from portante.job.reading import job_from
from tests.actions.models import Model, analysed, applied, block, case_named, frame, house


def weights(model, **tables):
    return {name: -force[2] for name, force in applied(analysed(model, **tables)).items()}


def test_a_house_with_no_job_carries_the_listed_defaults():
    analysis = analysed(house())
    ours = {name: -force[2] for name, force in applied(analysis).items()}
    assert ours == pytest.approx({"G1": 5 * (28 * 6 + 96), "G2": 48 * (1.5 + 1.2 + 1.5), "Q": 96, "Q roof": 24})
    keys = {"site.latitude", "building.category", "building.finishes", "building.partitions"}
    assert {note.key for note in analysis.assumptions} == keys
    assert analysis.response.reactions[..., :3].sum(axis=1) == pytest.approx(-analysis.response.applied, abs=1e-6)


def test_a_selector_sets_the_use_of_one_floor():
    elements = [{"select": "floor 2", "category": "E", "finishes": 3}]
    building = {"category": "B1", "finishes": 1, "partition_weight": 2.5}
    ours = weights(house(storeys=3), elements=elements, building=building)
    assert (ours["Q B"], ours["Q E"], ours["G2"]) == pytest.approx((48 * 2, 48 * 6, 48 * (1 + 3 + 1 + 2 * 1.2)))


def test_modelled_partitions_replace_the_allowance():
    model = house().carried("p", block((4, 0, 3), (4.1, 6, 6)), [(4, 3, 3)], 30, "floor 1", use="wall")
    assert weights(model)["G2"] == pytest.approx(30 + 96 * 1.5)


def test_a_balcony_takes_the_load_of_balconies():
    plain, ours = weights(house()), weights(house().slab("balcony", (8, 10), (0, 6), 3))
    # Its first half metre is taken as part of the room.
    assert ours["Q"] - plain["Q"] == pytest.approx(6 * (0.5 * 2 + 1.5 * 4))


def test_a_deck_on_joists_takes_imposed_load():
    model = house(storeys=1)
    model.carried("deck", block((0, 0, 1), (8, 6, 1.03)), [(0, 3, 1)], 8, "west", use="floor", plan_area=48)
    assert weights(model)["Q"] == pytest.approx(96)


def test_bare_top_beams_carry_a_roof_unless_the_structure_is_open():
    model = Model()
    for x in (0, 4, 8):
        model.bar(f"a{x}", Use.COLUMN, (x, 0, 0), (x, 0, 3)).bar(f"b{x}", Use.COLUMN, (x, 6, 0), (x, 6, 3))
        model.bar(f"rafter {x}", Use.BEAM, (x, 0, 3), (x, 6, 3))
    model.bar("front", Use.BEAM, (0, 0, 3), (8, 0, 3)).bar("back", Use.BEAM, (0, 6, 3), (8, 6, 3))
    site = {"snow_load": 2}
    assert weights(model, site=site)["snow"] == pytest.approx(48 * 1.6)
    assert "snow" not in weights(model, site=site, building={"envelope": "open"})
    assert [finding.decisive for finding in analysed(model).findings] == [True]


def test_patterns_load_alternate_bays():
    model = frame(xs=(0, 5, 10, 15), ys=(0, 4))
    analysis = analysed(model)
    loaded = case_named(analysis, "Q odd x").shell_pressure[:, 2] < 0
    bays = (model.mesh.shell_centres[:, 0] // 5).astype(int)
    assert [set(loaded[bays == bay]) for bay in range(3)] in ([{True}, {False}, {True}], [{False}, {True}, {False}])
    assert "Q odd x" not in weights(model, building={"pattern_loading": False})


@pytest.mark.parametrize(
    ("load", "total", "centre"),
    [
        ({"select": "floor 1", "pressure": "190 daN/m2"}, 1.9 * 48, (4, 3)),
        ({"select": "floor 1", "pressure": 2, "area": [[1.2, 1], [3.2, 1], [3.2, 4], [1.2, 4]]}, 12, (2.2, 2.5)),
        (
            {"select": "floor 1", "pressure": 0, "pressure_end": 6, "start": [0, 0, 3], "end": [8, 0, 3]},
            144,
            (16 / 3, 3),
        ),
        ({"line": 5, "start": [1, 2, 3], "end": [7, 2, 3]}, 30, (4, 2)),
        ({"line": 0, "line_end": 5, "start": [1, 2, 3], "end": [7, 2, 3]}, 15, (5, 2)),
        ({"force": 20, "at": [2, 4, 3.1]}, 20, (2, 4)),
    ],
)
def test_a_load_of_the_job_has_its_resultant_in_its_place(load, total, centre):
    model = house()
    analysis = analysed(model, loads=[{"name": "mine", "kind": "Q", **load}])
    row = [case.name for case in analysis.cases].index("mine")
    reactions = analysis.response.reactions[row]
    moment = (np.cross(model.mesh.nodes, reactions[:, :3]) + reactions[:, 3:]).sum(axis=0)
    assert reactions[:, 2].sum() == pytest.approx(total)
    assert (-moment[1] / total, moment[0] / total) == pytest.approx(centre, abs=0.02)


def test_a_load_that_reaches_nothing_stops_a_pass():
    analysis = analysed(house(), loads=[{"name": "lost", "kind": "Q", "force": 5, "at": [40, 0, 0]}])
    assert [(one.kind, one.decisive) for one in analysis.findings] == [("lost_load", True)]


def held_beam():
    """Fixed at both ends, 0.4 m square and 4 m long."""
    model = Model(size=4)
    return model.bar("beam", Use.BEAM, (0, 0, 0), (4, 0, 0)).bar("post", Use.COLUMN, (4, 0, 0), (4, 0, 4))


@pytest.mark.parametrize(
    ("load", "component", "force"),
    [
        ({"kind": "temperature", "temperature": 10}, 0, -30e6 * 0.16 * 1e-4),
        ({"kind": "temperature", "gradient": 10}, 4, -30e6 * 0.4**4 / 12 * 1e-4 / 0.4),
        # Tab. 11.2.Va and Vb: 0.285 ‰ × 0.85, and 0.0375 ‰ autogenous.
        ({"kind": "shrinkage", "humidity": "80 %"}, 0, 30e6 * 0.16 * (0.285e-3 * 0.85 + 3.75e-5)),
    ],
)
def test_restrained_strains(load, component, force):
    analysis = analysed(held_beam(), loads=[{"name": "strain", "select": "beam", **load}])
    assert analysis.response.beam_forces[-1, 0, :, component] == pytest.approx([force] * 2)


def test_a_settlement_bends_a_portal():
    """A beam fixed at its ends by stiff columns: V = 12·E·I·δ / L³."""
    model = Model().bar("left", Use.COLUMN, (0, 0, 0), (0, 0, 1), 4).bar("right", Use.COLUMN, (6, 0, 0), (6, 0, 1), 4)
    model.bar("beam", Use.BEAM, (0, 0, 1), (6, 0, 1))
    analysis = analysed(model, loads=[{"name": "sinks", "kind": "settlement", "select": "left", "settlement": "1 cm"}])
    assert analysis.response.reactions[-1, :, 2].max() == pytest.approx(12 * 64000 * 0.01 / 216, rel=1e-3)


def test_a_combination_of_the_job_is_added_or_refused():
    analysis = analysed(house(), combinations=[{"name": "test load", "state": "rare", "factors": {"G1": 1, "Q": 2}}])
    combinations = analysis.combinations
    assert (combinations.names[-1], combinations.durations[-1]) == ("test load", "medium")
    assert combinations.combine(analysis.response.applied)[-1, 2] == pytest.approx(-1320 - 192)
    with pytest.raises(InputError, match="Q roof"):
        analysed(house(), combinations=[{"name": "slip", "factors": {"Q rof": 1}}])


def test_a_space_sets_the_load_of_the_floor_under_it():
    model = house()
    room = Space("room", "Archive", block((0, 0, 3.1), (3, 6, 5.8)))
    building = replace(model.building, spaces=(room,), selections={"archive": frozenset({"room"})})
    choices = action_choices(job_from({"elements": [{"select": "archive", "category": "E", "imposed": 8}]}), building)
    ours = applied(load_and_solve(building, model.carriers, choices, Clock()))
    assert (ours["Q A"][2], ours["Q E"][2]) == pytest.approx((-2 * 30, -8 * 18))
