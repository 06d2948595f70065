"""A pile and a footing that lifts: closed forms

Hetényi's semi-infinite beam on springs, and the statics of a rigid footing on soil that takes no tension. Each is run
from an IFC file, as a building is.
"""

import numpy as np
import pytest

from analysis.model.combinations import LimitState
from tests.ground.sites import CLAY, on_pad, pile, push, run


def test_laterally_loaded_pile(compare):
    """A free head under 50 kN. The pile's shear deformation, which Hetényi leaves out, is in our figures."""
    layer = CLAY | {"lateral_modulus": 20_000}
    done = run(pile(), ground={"level": 0}, soil={"layers": [layer]}, loads=[push([0, 0, 0], 50, "x", name="H")])
    row, response = [case.name for case in done.analysis.cases].index("H"), done.analysis.response
    bedding, rigidity = 20_000 * 0.6, 31_476e3 * np.pi * 0.6**4 / 64
    beta = (bedding / (4 * rigidity)) ** 0.25
    head = response.displacements[row, done.mesh.nodes[:, 2].argmax()]
    compare("Head displacement", 1e3 * head[0], 2e3 * 50 * beta / bedding, rel=0.03, unit="mm")
    compare("Head rotation", 1e3 * head[4], 2e3 * 50 * beta**2 / bedding, rel=0.03, unit="mrad")
    moment = np.linalg.norm(response.beam_forces[row, ..., 4:], axis=-1).max()
    compare("Greatest moment", moment, 0.3224 * 50 / beta, rel=0.03, unit="kNm")


@pytest.mark.parametrize(("eccentricity", "size"), [(0.5, 0.5), (0.667, 0.5), (0.667, 0.1)])
def test_footing_that_lifts(compare, eccentricity, size):
    """A pad 2 m square and 0.8 m thick presses over 3·(B/2 − e), with a triangle."""
    weight = 25 * (2 * 2 * 0.8 + 0.4 * 0.4 * 2) + 500
    done = on_pad(push([0, 0, 2], 500), push([0, 0, 2], weight * eccentricity / 2.4, "x"), size=size)
    lasting, response = done.analysis.combinations.of(LimitState.QUASI_PERMANENT), done.analysis.response
    nodes = np.unique(done.mesh.shells.nodes)
    x, settlement = done.mesh.nodes[nodes, 0], -lasting.combine(response.displacements[:, nodes, 2])[0]
    slope, middle = np.polyfit(x, settlement, 1)
    contact = 3 * (1 - eccentricity)
    peak = 2 * weight / (2 * contact)
    case = f"e = {eccentricity} m, {len(np.unique(x.round(3))) - 1} shells across"
    compare(f"{case}: length in contact", 1 + middle / slope, contact, rel=0.03, unit="m")
    compare(f"{case}: greatest pressure", 20_000 * (middle + slope), peak, rel=0.03, unit="kPa")
    compare(f"{case}: rotation", 1e3 * slope, 1e3 * peak / 20_000 / contact, rel=0.03, unit="mrad")
    assert lasting.combine(response.reactions[:, nodes, 2]).min() > -0.002 * weight
