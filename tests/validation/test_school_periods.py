"""A concrete frame on Winkler beams

Comune di Soveria Mannelli, Scuola dell'infanzia, C1.02 relazione di calcolo strutturale (2019, FaTA-e). Portante runs
samples/school.ifc with its job file: uncracked, with a rigid floor and the report's springs and seismic weights.
"""

import numpy as np

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import solve
from tests.actions.models import table_of
from tests.support import ROOT


def test_periods(compare):
    """The periods are those of the first modes that move the floor. Slower ones, in which single steel bars of the
    roof sway, are not in the report. Shear deformation lengthens Portante's by 1.5 %.
    """
    solved = solve(gather(ROOT / "samples/school.ifc"), Clock())
    modes, storeys = solved.analysis.modes, table_of(solved.analysis, "storey_shears")
    weights, upper = 9.81 * solved.analysis.seismic.masses, np.clip((solved.mesh.nodes[:, 2] - 2.25) / 0.5 + 0.5, 0, 1)
    compare("Weight above mid-height", weights @ upper, 839.7 + 17.8, rel=0.005, unit="kN")
    compare("Weight below it", weights @ (1 - upper), 1165.3, rel=0.005, unit="kN")
    for axis, name, period, stiffness in ((1, "y", 0.170, 119.7), (0, "x", 0.161, 132.2)):
        main = np.argmax(modes.mass_ratios[:, axis] > 0.2)
        assert solved.analysis.seismic.periods[axis] == modes.periods[main]
        compare(f"Period along {name}", modes.periods[main], period, rel=0.05, unit="s")
        note = "Nearly half of it is shear deformation."
        compare(f"Storey stiffness along {name}", storeys[f"K{name} [kN/mm]"][0], stiffness, unit="kN/mm", note=note)
