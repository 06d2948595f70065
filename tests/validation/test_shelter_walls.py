"""Walls and roof of a trailer shelter, with the bars of its report

Comune di Fermo, "Box carri bombolai, relazione di calcolo", rev. 02, 2025 (PRO_SAP). The model is samples/shelter.ifc
with the spectra of the report's site study, and Ø14/200 on each face and each way. The report adds a few local bars,
whose sizes and places are not known here; nor are its drawings, so the layout is inferred from its bar schedule.
"""

import tomllib

import numpy as np
import pytest

from analysis.checks.concrete.basis import basis_of
from analysis.checks.concrete.plates.demands import BOTTOM, TOP
from analysis.checks.concrete.plates.mats import Mats
from analysis.checks.concrete.plates.review import loaded_plate
from analysis.checks.concrete.plates.walls import Walls
from analysis.checks.concrete.settings import Choices, ConcreteSettings
from analysis.checks.subject import Subject
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather
from tests.concrete.models import Model, checks
from tests.support import ROOT

ROOF, BACK, MIDDLE = "Soletta di copertura", "Parete di fondo", "Parete centrale"
PLATES = (ROOF, BACK, MIDDLE, "Parete sinistra", "Parete destra")
DURABILITY = Choices(cover=0.05, exposure="XC4")
STUDY = {"SLO": (0.097, 2.502, 0.472), "SLD": (0.126, 2.658, 0.435), "SLV": (0.280, 2.314, 0.463)}


@pytest.fixture(scope="module")
def model():
    job = tomllib.loads((ROOT / "samples" / "shelter.portante.toml").read_text(encoding="utf-8"))
    job["site"] |= {state: dict(zip(("ag", "F0", "Tc_star"), values, strict=True)) for state, values in STUDY.items()}
    return Model(pipeline.solve(gather(ROOT / "samples" / "shelter.ifc", job), Clock()))


@pytest.fixture(scope="module")
def verified(model):
    return model.verdicts(dict.fromkeys(PLATES, "Ø14/200"), DURABILITY)


def without_shear_at_failure(model, name, groups):
    """N and M of each strip at SLV, on the ultimate domain, with nothing for the in-plane shear or the twist."""
    subject = Subject(model.solved.structure, model.solved.mesh, model.solved.analysis)
    part = subject.parts_of[model.guids[name]][0]
    basis = basis_of(subject.structure.parts[part], DURABILITY, ConcreteSettings(), subject.analysis)
    demands = loaded_plate(subject, part, basis, Walls(subject)).demands
    mats, strips = Mats(demands.field.plate, basis, groups), demands.strips
    provided, index = mats.crossing(strips.axis, strips.stations, strips.windows), np.flatnonzero(strips.bends)
    forces = demands.combined(basis.loadings.seismic, index)
    sections = mats.screening(strips.axis, provided, index)
    return sections.utilisation(*demands.resultants(forces[BOTTOM], forces[TOP])).max()


def test_the_back_wall_and_the_neutral_axis(compare, model, verified):
    """Portante asks more of the back wall for two reasons that can be taken out: it stops at first yield, and its
    strips also carry the in-plane shear and the twist."""
    compare(
        "Roof: x/d",
        checks(verified[ROOF])["neutral_axis"].demand,
        0.15,
        note="Ours is of the inner layer, 14 mm deeper.",
    )
    compare("Back wall: utilisation", verified[BACK].utilisation, 0.37, note="At first yield, with shear and twist.")
    plain = without_shear_at_failure(model, BACK, verified[BACK].reinforcement.groups)
    compare("Back wall: N and M alone, at failure", plain, 0.37, note="Closer than an inferred layout warrants.")
    assert verified[BACK].status == "pass"


def test_the_mesh_needs_local_additions(compare, model, verified):
    """Across the open front the long walls and the roof are portal frames. With the mesh alone they fail at SLV along
    their joints, towards the front, and pass every other check. Left to design, Portante puts additions there."""
    for label, name in (("Middle wall", MIDDLE), ("Roof", ROOF)):
        compare(
            f"{label}: utilisation of the mesh alone",
            verified[name].utilisation,
            1,
            note="The report passes, with its additions.",
        )
    assert {check.id for name in PLATES for check in verified[name].checks if check.utilisation > 1} == {"first_yield"}
    designed = model.verdicts(defaults=DURABILITY)
    assert {designed[name].status for name in PLATES} == {"pass"}
    ours, theirs = (sum(each[name].reinforcement.steel_kg for name in PLATES) for each in (designed, verified))
    compare(
        "Walls and roof: steel",
        ours,
        theirs,
        unit="kg",
        note="Our design, Ø12/200 with additions, beside Ø14/200 alone.",
    )
