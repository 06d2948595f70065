"""The Segrate tank as a whole box

Città metropolitana di Milano, S.P. 103 Tratta B, "Relazione di calcolo vasche 03-04" (2015, NTC 2008), which analyses
a frame one metre long. Ours is samples/tank.ifc with its job file and shells of 1 m; forces are the ultimate envelope
over the bay of 4 m at mid-length.
"""

import tomllib

import numpy as np
import pytest

from analysis.checks.cuts import MX, MY, VX, VY, PlateField, as_cuts
from analysis.checks.subject import Subject
from analysis.model.combinations import LimitState
from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check, solve
from samples import tank
from tests.ground.sites import checks, verdict
from tests.support import ROOT

MODEL = ROOT / "samples/tank.ifc"
JOB = tomllib.loads(MODEL.with_suffix(".portante.toml").read_text(encoding="utf-8")) | {"mesh": {"size": 1.0}}
PLAN = 28.76 * 36.5
CONCRETE = PLAN * (0.45 + 0.8) + 2 * (36.5 + 27.56) * 0.6 * 5 + 5 * 35.3 * 0.5 * 0.6 + 45 * 0.5 * 2 * 4.4
UPLIFT, WEIGHT = 1.1 * 52.5 * PLAN, 0.9 * 25 * CONCRETE + 0.8 * (0.4 * 20 + 2.0) * PLAN


@pytest.fixture(scope="module")
def done():
    return run_check(gather(MODEL, JOB), Clock())


def test_it_floats(done, compare):
    """By hand: 1.1 × 52.5 kPa under the raft, against 0.9 of the concrete and 0.8 of the fill and the screed."""
    uplift = checks(done)["uplift"]
    assert done.verdict == "fail"
    assert uplift.utilisation == max(check.utilisation for check in done.analysis.global_checks) > 1
    compare("Weight over uplift, by hand", 1 / uplift.utilisation, WEIGHT / UPLIFT, rel=0.005)
    compare("Anchor force needed, by hand", uplift.inputs["R_d,needed"][0], UPLIFT - WEIGHT, rel=0.005, unit="kN")
    compare("Uplift per metre", uplift.demand / 36.5, 1661, rel=0.005, unit="kN/m")
    # The report's metre has no end walls, and each row of piers with its beam as a wall half as thick.
    unlike = 25 * (2 * 27.56 * 0.6 * 5 + 5 * 35.3 * 0.5 * 0.6 + 45 * 0.5 * 2 * 4.4 - 5 * 0.25 * 5 * 36.5)
    structure, fill = (uplift.inputs["G_1"][0] - unlike) / 36.5, uplift.inputs["G_2"][0] / 36.5 - 2.0 * 28.76
    compare("Structure per metre, counted as the report does", structure, 1205, rel=0.005, unit="kN/m")
    compare("Fill per metre", fill, 230, rel=0.005, unit="kN/m")
    compare("The report's ratio, with its factors", 0.9 * (structure + fill) * 36.5 / uplift.demand, 0.78, rel=0.005)


def test_anchors_hold_it_down(compare):
    anchors = [{"select": "IfcWall, Name=/Parete.*/", "resistance_per_metre": 1246}]
    found = checks(solve(gather(MODEL, JOB | {"anchors": anchors}), Clock()))
    compare(
        "Uplift over resistance, anchored, by hand",
        found["uplift"].utilisation,
        UPLIFT / (WEIGHT + 73 * 1246),
        rel=0.005,
    )
    assert max(found["uplift"].utilisation, found["anchors"].utilisation) < 1


def at_mid_length(done, name):
    """The envelope of M and V from one end of the frame's member to the other, between the faces of its supports."""
    subject = Subject(done.structure, done.mesh, done.analysis)
    field = PlateField(subject, subject.parts_of[verdict(done, name).guid][0])
    frame = field.plate.frame
    if name == "Parete ovest":
        points = np.array([(0.3, 18.25, z) for z in np.linspace(0.01, 4.99, 21)])
    else:
        starts = [tank.WALL, *(x + 0.25 for x in tank.ROWS)]
        xs = np.concatenate(
            [start + np.linspace(0, span, 11) for start, span in zip(starts, tank.CLEAR_SPANS, strict=True)]
        )
        points = np.array([(x, 18.25, 0) for x in xs])
    local = frame.to_local(points)[:, :2]
    axis = int(np.ptp(local, axis=0).argmax())
    cuts = as_cuts(1 - axis, local[:, axis], local[:, [1 - axis]] + [-2, 2])
    forces = field.means(cuts)[..., [(MX, MY)[axis], (VX, VY)[axis]]]
    combined = done.analysis.combinations.of(LimitState.ULS, LimitState.SLV).combine(forces)
    # Positive moments stretch the inside of the box.
    inwards = -np.sign(frame.to_local(np.array([14.0, 18.0, 2.5]))[2])
    moments = inwards * combined[..., 0]
    return moments.max(), moments.min(), np.abs(combined[..., 1]).max()


ROOF, WALL, RAFT = "Soletta di copertura", "Parete ovest", "Platea"
AT_FACES = "Ours is at the face of the support, the report's on its axis."
FORCES = {
    ROOF: (
        (200, "A slab spreads the tandem along the tank; the frame has it on every metre."),
        (-230, f"{AT_FACES} The 0.25 m between them is worth 60 kNm/m."),
        (240, "The same loads, at the same place."),
    ),
    WALL: (
        (193, "The report's tandem on the backfill pushes with 33.7 kPa down the whole wall; ours spreads with depth."),
        (
            -595,
            f"{AT_FACES} That is worth about 100 kNm/m, and so is the tandem. The rest cannot be traced from "
            "what the report prints.",
        ),
        (444, "The tandem is worth about 95 kN/m, and the 0.4 m from axis to face 40."),
    ),
    RAFT: (
        (278, "The raft also spans along the tank, from pier to pier and to the end walls."),
        (-595, "The moment of the wall's base, above. Under the piers the report has −389 on their axis."),
        (316, "A tandem beside a pier reaches the raft through its neighbours too."),
    ),
}


@pytest.mark.parametrize("name", FORCES)
def test_forces_at_mid_length(done, compare, name):
    """Positive moments stretch the inside."""
    member = {ROOF: "Roof", WALL: "Wall", RAFT: "Raft"}[name]
    quantities = (("greatest M", "kNm/m"), ("least M", "kNm/m"), ("V", "kN/m"))
    for (quantity, unit), ours, (theirs, note) in zip(quantities, at_mid_length(done, name), FORCES[name], strict=True):
        compare(f"{member}, {quantity}", ours, theirs, unit=unit, note=note)
        assert 0.35 < ours / theirs < 1.15


@pytest.mark.parametrize(
    ("name", "label", "layer", "theirs", "note"),
    [
        (ROOF, "Roof, below", "bottom", 2545, "Ø18/100 throughout; ours is the heaviest in the bay."),
        (ROOF, "Roof, above", "top", 2545, "Ø18/100, as below."),
        (WALL, "Wall, outside", "bottom", 4524, "Ø24/100, for 595 kNm/m."),
        (WALL, "Wall, inside", "top", 1272, "Ø18/200."),
        (RAFT, "Raft, below", "bottom", 3142, "Ø20/100, for 595 kNm/m."),
        (RAFT, "Raft, above", "top", 1571, "Ø20/200."),
    ],
)
def test_bars_at_mid_length(done, compare, name, label, layer, theirs, note):
    index, plate = next(
        (index, part) for index, part in enumerate(done.structure.parts) if part.guid == verdict(done, name).guid
    )
    across = "xy"[int(abs(plate.frame.axes[0, 1]) > 0.5)]
    if name == WALL and plate.normal[0] < 0:
        layer = {"top": "bottom", "bottom": "top"}[layer]
    band = (done.mesh.shells.part == index) & (np.abs(done.mesh.shell_centres[:, 1] - 18.25) < 2)
    ours = done.verification.shell_maps[f"{layer}_{across}"][band].max()
    compare(f"{label}, bars across the tank", ours, theirs, unit="mm²/m", note=note)
    assert 0.25 < ours / theirs < 1.5
