"""Concrete sections of a storm-water tank

Città metropolitana di Milano, S.P. 103 Tratta B, "Relazione di calcolo vasche 03-04", 2015. Rck 40 and B450C, with the
report's Es of 206,000 MPa and its 1 % limit on the strain of the bars. Service stresses are cracked, with n = 15.
"""

import pytest

from analysis.checks.concrete import shear, single
from analysis.checks.concrete.materials import Concrete, Steel
from analysis.checks.concrete.section import rectangle

CONCRETE, STEEL = Concrete(33.2e3), Steel(450e3, 0.01, 206e6)
ROOF = (1000, 450), [(10, 18, 49), (10, 18, 401)]


def figures(size, rows, axial, moment):
    rows = [single.Row(count, diameter / 1e3, depth / 1e3) for count, diameter, depth in rows]
    bars = single.arranged(rectangle(size[0] / 1e3, size[1] / 1e3), rows, [], CONCRETE, STEEL)
    return single.figures(bars, single.Actions(axial, moment))


@pytest.mark.parametrize(
    ("size", "rows", "axial", "resistance", "service", "stresses"),
    [
        (*ROOF, 0, 370.11, (0, 181.13), (124.1, 5.949, 199.07)),
        ((1000, 600), [(5, 18, 49), (10, 24, 548)], 195.8, 939.59, (135.55, 500.06), (213.2, 9.172, 216.01)),
        ((1000, 800), [(5, 20, 50), (10, 20, 750)], 0, 875.95, (0, 500.06), (208.7, 5.986, 232.95)),
        ((500, 1050), [(5, 24, 50), (3, 20, 940), (5, 24, 998)], 0, 1166.87, (0, 496.0), (307.5, 5.272, 177.59)),
    ],
)
def test_bending(compare, size, rows, axial, resistance, service, stresses):
    name = f"{size[0]} × {size[1]}"
    compare(f"{name}: MRd", figures(size, rows, axial, 1)["M_Rd_kNm"], resistance, rel=0.001, unit="kNm")
    found = figures(size, rows, *service)
    for label, key, value in zip(("x", "σc", "σs"), ("x_mm", "sigma_c_MPa", "sigma_s_MPa"), stresses, strict=True):
        compare(f"{name}: {label}", found[key], value, rel=0.001, unit=key.rpartition("_")[2])


@pytest.mark.parametrize(
    ("width", "depth", "bars", "plain", "links", "of_links", "of_struts"),
    [
        (1.0, 0.41, 2540, 228.95, 616, 444.73, None),
        (1.0, 0.76, 3140, 330.31, 616, 824.37, 3217.08),
        (0.5, 0.99, 2260, 213.08, 508, 885.58, 2095.34),
    ],
)
def test_shear(compare, width, depth, bars, plain, links, of_links, of_struts):
    name, web = f"b {width * 1e3:.0f}, d {depth * 1e3:.0f}", width * depth
    compare(
        f"{name}: VRd,c",
        shear.unreinforced_strength(CONCRETE, depth, bars / 1e6 / web) * web,
        plain,
        rel=0.001,
        unit="kN",
    )
    compare(
        f"{name}: VRsd", shear.link_resistance(STEEL, 0.9 * depth, links / 1e6 / 0.2), of_links, rel=0.001, unit="kN"
    )
    if of_struts:
        compare(f"{name}: VRcd", shear.strut_resistance(CONCRETE, 0.9 * depth, width), of_struts, rel=0.001, unit="kN")


def test_where_the_report_uses_another_rule(compare):
    ours = shear.unreinforced_strength(CONCRETE, 0.56, 4520e-6 / 0.56, 198.53 / 0.6) * 0.56
    compare(
        "VRd,c with N = 198.53 kN",
        ours,
        351.05,
        rel=0.01,
        unit="kN",
        note="The report divides N by b·d, the code by Ac.",
    )
    assert ours == pytest.approx(349.06, rel=0.001)
    ours = figures(*ROOF, 0, 145.73)["w_k_mm"]
    compare("Crack width of the roof", ours, 0.155, unit="mm", note="The report uses the method of 1996.")
    # EN 1992-1-1 7.3.4, worked with its Es of 200,000 MPa, gives 0.133.
    assert ours * 206 / 200 == pytest.approx(0.133, rel=0.005)
