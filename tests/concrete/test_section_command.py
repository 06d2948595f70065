import json

import pytest
from typer.testing import CliRunner

from portante.cli import build_app

SLAB = "--width 1000 --height 450 --concrete Rck40 --bars 10x18@49 --bars 10x18@401"


def section(words, *more):
    return CliRunner().invoke(build_app(), ["section", *words.split(), *more, "--lang", "en"])


def figures(words, *more):
    return json.loads(section(words, *more, "--json").stdout)


def test_the_tank_roof_in_the_code_s_own_limits():
    """Published with a 1 % strain limit, which gives up to 2.5 % less."""
    found = figures(f"{SLAB} --axial 0 --moment 181.13")
    assert 370.11 < found["M_Rd_kNm"] < 1.025 * 370.11
    assert (found["x_mm"], found["sigma_c_MPa"], found["sigma_s_MPa"]) == pytest.approx(
        (124.1, 5.949, 199.07), rel=1e-3
    )
    assert found["M_yd_kNm"] < found["M_Rd_kNm"]


@pytest.mark.parametrize(
    ("forces", "status"),
    [
        ("--moment 300", 0),
        ("--moment 400", 1),
        ("--moment -400", 1),
        ("--axial 20000", 1),
        ("--axial -2500 --moment 1", 1),
        ("--shear 400", 1),
        ("--moment 300 --lateral-moment 600", 1),
        ("--axial 5000 --moment 0", 0),
        ("", 0),
    ],
)
def test_the_exit_status_is_the_verdict(forces, status):
    assert section(f"{SLAB} {forces}").exit_code == status


def test_other_outlines():
    tee = "0,0 1000,0 1000,150 650,150 650,500 350,500 350,150 0,150"
    common = "--concrete C25/30 --bars 4x20@450"
    # The neutral axis lies in the flange.
    assert figures(common, "--outline", tee)["M_Rd_kNm"] == pytest.approx(
        figures(f"{common} --width 1000 --height 500")["M_Rd_kNm"]
    )
    pile = "--diameter 600 --concrete C25/30 --ring 16x20@70 --axial 500"
    upright, diagonal = figures(f"{pile} --moment 300"), figures(f"{pile} --moment 212.13 --lateral-moment 212.13")
    assert diagonal["sigma_c_MPa"] == pytest.approx(upright["sigma_c_MPa"], rel=0.02)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--width 1 --height 0.45 --concrete C25/30 --bars 4x16@400", "lengths are in mm"),
        ("--width 300 --height 450 --concrete C25/30 --bars 4x16@500", "outside"),
        ("--width 300 --height 450 --concrete C25/30 --bars 40x16@400", "do not fit"),
        ("--width 300 --height 450 --concrete C25/30 --bars 4-16", "10x18@49"),
        ("--width 300 --height 450 --concrete C25/30", "--bars"),
        ("--width 300 --concrete C25/30 --bars 4x16@400", "--height"),
        ("--width 300 --height 450 --concrete S275 --bars 4x16@400", "C25/30"),
        (f"{SLAB} --moment nan", "--moment"),
        (f"{SLAB} --steel iron", "B450C"),
    ],
)
def test_bad_input_is_refused_with_its_cause(words, cause):
    result = section(words)
    assert result.exit_code == 2
    assert cause in " ".join(result.stderr.split())
