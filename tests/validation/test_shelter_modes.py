"""A concrete wall box on a piled raft

Comune di Fermo, Box carri bombolai, relazione di calcolo (2025, PRO_SAP). Portante runs samples/shelter.ifc with its
job file, uncracked. The report gives neither the layout of the walls, which is inferred from its bar schedule, nor the
soil around the piles, which is illustrative here. So the two models differ, and nothing is tuned.
"""

import tomllib

import numpy as np
import pytest

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import solve
from tests.support import ROOT


def solved(elements=()):
    job = tomllib.loads((ROOT / "samples/shelter.portante.toml").read_text(encoding="utf-8"))
    job |= {"mesh": {"size": 1.0}, "building": job["building"] | {"vertical_seismic": True}}
    job["elements"] += elements
    return solve(gather(ROOT / "samples/shelter.ifc", job), Clock())


@pytest.fixture(scope="module")
def on_piles():
    return solved()


def test_periods(compare, on_piles):
    """The box is far stiffer than its foundation, so every period is mostly that of the piles in the soil. The
    report's lie between ours and those on a fixed base: its piles are stiffer sideways than the illustrative ones.
    """
    held = [{"select": "IfcPile", "role": "ignored"}, {"select": 'IfcSlab, Name="Platea"', "support": "fixed"}]
    modes, fixed = on_piles.analysis.modes, solved(elements=held).analysis.modes
    across, along, vertical = modes.mass_ratios.argmax(axis=0)
    nodes, masses = on_piles.mesh.nodes, on_piles.analysis.seismic.masses
    turning = np.cross([0, 0, 1], nodes - np.average(nodes, axis=0, weights=masses)) * masses[:, None]
    torsion = np.abs(np.einsum("mnk,nk->m", modes.shapes[..., :3], turning)).argmax()
    soil, foundation = "The soil is illustrative.", "Softer piles move more of the raft's mass."
    compare("Across the walls", modes.periods[across], 0.21, unit="s", note="Mostly rocking on the piles.")
    compare("Its mass", 100 * modes.mass_ratios[across, 0], 79, unit="%", note="The rest is in a second mode, of sway.")
    compare("Along the walls", modes.periods[along], 0.11, unit="s", note=soil)
    compare("Its mass, along the walls", 100 * modes.mass_ratios[along, 1], 73, unit="%", note=foundation)
    compare("Torsion", modes.periods[torsion], 0.09, unit="s", note=soil)
    compare("Vertical", modes.periods[vertical], 0.07, unit="s", note=soil)
    stiff = fixed.periods[fixed.mass_ratios.argmax(axis=0)]
    compare("Across the walls, on a fixed base", stiff[0], 0.21, unit="s", note="A lower bound.")
    compare("Along the walls, on a fixed base", stiff[1], 0.11, unit="s", note="A lower bound.")
    assert stiff[0] < 0.21 < modes.periods[across] and stiff[1] < 0.11 < modes.periods[along]


def test_counts(compare, on_piles):
    """The report's 32 are two components in 4 senses at 4 places of the mass. The sample's job has no vertical
    component and gives 16, since the two places where the eccentricities work against each other are left out.
    """
    analysis = on_piles.analysis
    compare("Load cases", len(analysis.cases), 25, note="Our earthquake is one set of modes for all states, not cases.")
    for state, count, note in (
        ("ULS", 136, "Eight cases of wind, with the inner pressure, and G1 and G2 favourable or not."),
        ("rare", 68, "The same eight cases of wind, and temperature both ways."),
        ("frequent", 10, "Each case of wind leads in turn."),
        ("quasi-permanent", 1, "With and without the imposed load."),
        *(
            (state, 32, "Three components in turn, in 8 senses, with 2 eccentricities.")
            for state in ("SLO", "SLD", "SLV")
        ),
    ):
        compare(f"Combinations: {state}", analysis.combinations.states.count(state), count, note=note)
