"""Timber members: Eurocode 5 worked examples

Benoit, Legrand and Tastet, "Calcul des structures en bois", examples 2.3.1 and 2.3.2, as quoted by the tests of XC
(github.com/xcfem/xc), and structville.com, "Structural design of timber beams" (2020). Each member is meshed, solved
and verified as in a building. The examples have γM = 1.3 where NTC has 1.5: we convert our strengths by that ratio.
"""

from tests.frames.rigs import rectangle, span

TO_EUROCODE = 1.5 / 1.3


def test_joist(compare):
    """The joist also has a system factor of 1.1, which Portante does not claim."""
    load = 0.5 * (1.35 * 0.5 + 1.5 * 1.5)
    bending = span(rectangle(0.075, 0.2), 4.5, "C24").load(0, (0, 0, -load)).checks()["timber_bending"]
    compare("Joist, σ_m,d", bending.demand, 7.404, rel=0.01, unit="MPa")
    compare("Joist, utilisation", bending.utilisation / TO_EUROCODE / 1.1, 0.4557, rel=0.01)
    checks = span(rectangle(0.075, 0.2), 4.5, "C24").load(0, (0, 0, -0.75), kind="Q").checks()
    compare("Joist, deflection with shear", checks["timber_live_deflection"].demand, 7.501, rel=0.01, unit="mm")


def test_lateral_buckling(compare):
    check = span(rectangle(0.05, 0.2), 5.0, "C24").load(0, (0, 0, -1)).checks()["timber_lateral_buckling"]
    compare("Lateral buckling, λ_rel,m", check.inputs["λ_rel,m"][0], 1.277, rel=0.01)
    compare("Lateral buckling, k_crit", check.inputs["k_crit,m"][0], 0.602, rel=0.01)


def test_beam(compare):
    """The example has no crack factor, so ours is taken out of the shear stress."""
    rig = span(rectangle(0.075, 0.2), 2.85, "C24").load(0, (0, 0, -4.1))
    checks = rig.load(0, (0, 0, -1.35, 0, 0, 0), at=(1.425, 0, 0)).checks()
    bending, shear = checks["timber_bending"], checks["timber_shear"]
    compare("Beam, M", abs(bending.inputs["M_Ed"][0]), 5.122, rel=0.01, unit="kNm")
    compare("Beam, σ_m,d", bending.demand, 10.244, rel=0.01, unit="MPa")
    compare("Beam, f_m,d", bending.capacity * TO_EUROCODE, 14.77, rel=0.01, unit="MPa")
    compare("Beam, utilisation", bending.utilisation / TO_EUROCODE, 0.694, rel=0.01)
    compare("Beam, V", shear.inputs["V_Ed"][0], 6.52, rel=0.01, unit="kN")
    compare("Beam, τ", shear.demand * shear.inputs["k_cr"][0], 0.652, rel=0.01, unit="MPa")
