"""Steel members: Eurocode 3 worked examples

"Design of steel buildings with worked examples" (Brussels, 2014), examples 1 and 2, and SDC Verifier's benchmark 6.7,
as quoted by the tests of XC (github.com/xcfem/xc). Each member is meshed, solved and verified as in a building. The
examples have γM1 = 1, so our resistances are multiplied by NTC's 1.05.
"""

from analysis.checks.frames.settings import FrameSettings
from analysis.checks.steel.profiles import profile_of
from analysis.checks.steel.shapes import named
from tests.frames.rigs import bent, strut


def test_column(compare):
    check = strut("HE 340 B", 4.335, 3000, "S355").checks()["steel_buckling"]
    compare("HE 340 B, χ about z", check.inputs["χ"][0], 0.69, rel=0.01)
    compare("HE 340 B, N_b,Rd", 1.05 * check.capacity, 4186.2, rel=0.01, unit="kN")


def test_tube_column(compare):
    checks = strut("CHS 244.5x10", 4.0, 2000, "S355").checks(settings=FrameSettings(hot_finished=True))
    compare("CHS 244.5 × 10, A", 100 * checks["steel_compression"].inputs["A_eff"][0], 7367, rel=0.01, unit="mm²")
    compare("CHS 244.5 × 10, class", checks["steel_interaction"].inputs["class"][0], 1, within=0.01)
    compare("CHS 244.5 × 10, χ", checks["steel_buckling"].inputs["χ"][0], 0.8779, rel=0.01)


def test_critical_moment(compare):
    check = bent("IPE 400", 3.0, -93.7, 114.3, "S355").checks()["steel_lateral_buckling"]
    compare("IPE 400, M_cr", check.inputs["M_cr"][0], 1778, rel=0.05, unit="kNm")


def test_catalogue_inertias(compare):
    """The inertias are those of the rolling mills' tables; ours are integrated over the outline."""
    for name, inertia in (("IPE 160", 869), ("IPE 200", 1943)):
        compare(f"{name}, I_y", profile_of(named(name)).inertia[0] * 1e8, inertia, rel=0.01, unit="cm⁴")
