"""Steel and timber from IFC files, with their job keys."""

import pytest

from analysis.model.combinations import LimitState
from analysis.model.materials import Family
from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check
from samples.builder import Builder
from samples.sections import HEB200, IPE200
from tests.ground.sites import checks, run, verdict
from tests.support import ROOT


def frame(**job):
    model = Builder()
    for x in (0, 6):
        model.column((x, 0), 0, 3.1, HEB200, material="S275", name="Column")
    model.beam((0.1, 0, 3), (5.9, 0, 3), IPE200, material="S275", name="Beam")
    return run(model, loads=[{"name": "floor", "kind": "G2", "select": "IfcBeam", "line": 9}], **job)


def test_a_frame_is_read_with_its_profiles_and_the_job_can_hold_its_beam():
    free = frame()
    assert {row[0] for row in free.verification.tables[0].rows} == {"HEB 200", "IPE 200"}
    assert checks(free, "Beam")["steel_lateral_buckling"].utilisation > 1
    assert verdict(free, "Beam").cure.en.startswith("IPE 2")
    assert [case.kind for case in free.analysis.cases].count("imperfection") == 2
    held = frame(elements=[{"select": "IfcBeam", "lateral_buckling_length": 0, "buckling_length_z": 0}])
    assert verdict(held, "Beam").status == "pass"


def test_steel_in_a_concrete_building_takes_its_temperature_whole():
    """The force of the load case times 1.5, or times the job's own factor: §4.1.1.1 halves it only for concrete."""
    model = Builder()
    for x in (0, 3):
        model.column((x, 0), 0, 1.5, (1.0, 1.0), name="Pier")
    model.beam((0.5, 0, 1.2), (2.5, 0, 1.2), HEB200, material="S275", name="Strut")
    for own, factor in ((0.1, 1.5), (2.0, 2.0)):
        warm = {"name": "warm", "state": "ULS", "factors": {"temperature": own}}
        done = run(model, building={"temperature": 40}, combinations=[warm])
        row = [case.name for case in done.analysis.cases].index("temperature")
        steel = [part.material.family is Family.STEEL for part in done.structure.parts].index(True)
        force = -done.analysis.response.beam_forces[row, done.mesh.beams.part == steel, :, 0].mean()
        assert done.analysis.combinations.of(LimitState.ULS).factors[:-1, row].max() == 0.75
        assert checks(done, "Strut")["steel_compression"].demand == pytest.approx(factor * force, rel=0.01)


def members(done, family):
    structural = (one for one in done.structure.assignments if one.role == "structural")
    return [done.verification.elements[one.guid] for one in structural if one.material.family is family]


def test_the_schools_roof_has_verdicts():
    done = run_check(gather(ROOT / "samples/school.ifc", None), Clock())
    roof = members(done, Family.STEEL)
    assert len(roof) == 25
    assert all(one.checks and one.unchecked is None for one in roof)
    # An IPE 200 that is free over 9.5 m has an Euler load of 33 kN, and the roof has no ties.
    hip = checks(done, "Displuvio 1")["steel_buckling"]
    assert hip.capacity < 33 < hip.demand


@pytest.mark.parametrize(("name", "family", "least"), [("fzk_haus", Family.TIMBER, 45), ("duplex", Family.STEEL, 8)])
def test_public_models_have_verdicts(shared, name, family, least):
    found = members(run_check(gather(shared / "ifc" / f"{name}.ifc", {"mesh": {"size": 1.0}}), Clock()), family)
    assert sum(one.status != "unchecked" for one in found) >= least
