"""Existing masonry and an infilled frame

Provincia di Perugia and Servizio Sismico Nazionale, *Terremoto in Umbria e Marche del 1997: criteri di calcolo per la
progettazione degli interventi*. Its tuff house and its frame are `samples/tuff_house.ifc` and
`samples/infilled_frame.ifc`.
"""

import tomllib

import numpy as np
import pytest

import portante
from analysis.checks.existing import bending, kinematics, por
from analysis.checks.existing.gravity import distribution
from analysis.checks.existing.infill import opening_factor
from tests.support import ROOT

SAMPLES = ROOT / "samples"
WEIGHTS, LEVELS = np.array([1334.9, 1328.1, 1014.5]), np.array([3.3, 6.6, 9.9])
FORCES = np.array([195.4, 388.8, 445.5])
MASS_CENTRES = np.array([[5.93, 5.07], [5.83, 4.93], [5.50, 4.86]])
LIMITS = {
    1: ((841.13, 877.39), (983.83, 1052.64)),
    2: ((824.25, 665.52), (929.06, 767.39)),
    3: ((730.84, 541.95), (812.01, 631.22)),
}
BETA = 4


@pytest.fixture(scope="module")
def piers(shared):
    return np.genfromtxt(shared / "reference" / "tuff_house_piers.csv", delimiter=",", names=True)


def ends_of(piers):
    return np.column_stack([piers["x1_m"], piers["y1_m"]]), np.column_stack([piers["x2_m"], piers["y2_m"]])


def job_of(name):
    return tomllib.loads((SAMPLES / name).read_text(encoding="utf-8"))


def coefficients(result):
    return {mechanism.id: mechanism.C for mechanism in result.existing.mechanisms}


def test_storey_forces(compare):
    for storey, force in enumerate(0.07 * BETA * distribution(LEVELS, WEIGHTS) * WEIGHTS):
        compare(f"Force at floor {storey + 1}", force, FORCES[storey], within=0.05, unit="kN")


@pytest.mark.parametrize("storey", [1, 2, 3])
def test_por(compare, piers, storey):
    """POR from the published table of piers, under the least gravity load."""
    own = piers[piers["storey"] == storey]
    start, end = ends_of(own)
    lengths = np.linalg.norm(end - start, axis=1)
    stiffness = por.pier_stiffness(lengths, own["thickness_m"], 3.0, 528_000, 88_000)
    springs = por.Springs((start + end) / 2, (end - start) / lengths[:, None], stiffness)
    point = np.average(MASS_CENTRES[storey - 1 :], axis=0, weights=FORCES[storey - 1 :])
    for axis, direction in enumerate(np.eye(2)):
        curve = por.push(springs, own["shear_strength_min_kN"], point, direction, 1.5)
        name = f"storey {storey}, {'xy'[axis]}"
        compare(f"Elastic limit, {name}", curve.elastic_limit, LIMITS[storey][0][axis], rel=0.005, unit="kN")
        compare(f"Ultimate force, {name}", curve.ultimate, LIMITS[storey][1][axis], rel=0.005, unit="kN")
    assert springs.centre == pytest.approx({1: (6.75, 6.62), 2: (6.27, 3.59), 3: (6.27, 3.63)}[storey], abs=0.02)


def test_strength_of_a_pier(compare):
    """Pier 17 of the ground storey, 6.9 × 0.4 m, with 176.2 kPa at its base and so 31.35 kPa less at mid-height."""
    compare("Tu", por.pier_strength(6.9 * 0.4, 176.2 - 19 * 1.65, 80.0), 327.2, rel=0.005, unit="kN")


def wall_above(storey, gravity):
    weights = 19 * 3.3 * np.array([0.4, 0.3, 0.3])[storey - 1 :]
    return [kinematics.Weight(gravity * w, w / (2 * 19 * 3.3), 3.3 * (k + 0.5), w) for k, w in enumerate(weights)]


def test_overturning(compare):
    """One metre of the wall that carries no floor, to the printed digits."""
    for name, gravity, printed in (("max", 1.4, (0.013, 0.016, 0.032)), ("min", 1.0, (0.009, 0.011, 0.023))):
        for storey, value in enumerate(printed, 1):
            found = kinematics.overturning(wall_above(storey, gravity)).multiplier / BETA
            compare(f"C, hinge at storey {storey}, gravity {name}", found, value, within=0.0005)
    ties = [kinematics.Push(-49.6, level) for level in LEVELS]
    compare("C with ties", kinematics.overturning(wall_above(1, 1.0), ties).multiplier / BETA, 0.857, within=0.0005)


def test_bending_out_of_plane(compare):
    """One metre of the top storey once it is tied. The source's static eccentricity is 1.4 mm."""
    moment = bending.span_moment(BETA * 19 * 0.3, 3.0)
    for axial, printed in ((45.53, 0.169), (9.405, 0.081)):
        compare(
            f"C by the 1981 rule, N = {axial} kN",
            bending.moment_1981(axial, 0.3, 1, 80, 2500) / moment,
            printed,
            within=0.0005,
        )
    for axial, printed in ((41.67, 0.186), (23.98, 0.107)):
        found = axial * bending.seismic_eccentricity(axial, 0.3, 1, 3.0, 2500, 0.0014) / moment
        compare(f"C by the 1987 rule, N = {axial} kN", found, printed, within=0.0005)


def test_opening_factors(compare):
    for frame, printed in (("none", 0.47), ("lintel", 0.65), ("framed", 0.80)):
        compare(f"r of an opening, frame: {frame}", opening_factor(10, 20, frame), printed, within=0.005)


def test_the_tuff_house_from_its_model(compare, piers):
    """Unlike the source, the model also weighs its spandrels and gables, and finds N in each pier from the shells."""
    result = portante.check(SAMPLES / "tuff_house.ifc")
    found = coefficients(result)
    compare("Piers", len(result.existing.piers), len(piers), within=0)
    compare("C0 in storey shear", found["storey_shear"], 0.064, rel=0.1)
    compare("C0 in overturning", found["overturning"], 0.001, within=0.002, note="printed as 0.000 to 0.002")
    assert (result.verdict, result.existing.accepted) == ("fail", False)
    ours = np.array([[pier.storey, *np.mean(pier.ends_m, axis=0)[:2]] for pier in result.existing.piers])
    published = np.column_stack([piers["storey"], sum(ends_of(piers)) / 2])
    assert np.linalg.norm(ours[:, None] - published, axis=2).min(axis=0).max() < 0.1


def test_the_tuff_house_once_repaired(compare):
    result = portante.check(SAMPLES / "tuff_house.ifc", job_of("tuff_house.repaired.toml") | {"mesh": {"size": 0.7}})
    note = "our repair jackets all three storeys and closes seven openings, for bending in the slender piers"
    compare("Cfin", result.existing.C, 0.046, note=note)
    assert result.existing.accepted
    assert result.existing.C >= 0.65 * 0.07 > result.existing.C0
    assert not any(check.utilisation > 1 for check in result.global_checks)


def test_the_tuff_house_with_the_sources_repair(compare):
    job = job_of("tuff_house.repaired.toml") | {"mesh": {"size": 0.7}}
    *floors_and_ties, jacket, door = job["repairs"][:5]
    job["repairs"] = [*floors_and_ties, jacket | {"select": 'IfcWall, location="Piano terra"'}, door]
    found = coefficients(portante.check(SAMPLES / "tuff_house.ifc", job))
    note = "jackets on the ground storey and one door closed; the source also thickens a wall"
    compare("Cfin in storey shear", found["storey_shear"], 0.068, rel=0.1, note=note)


def frame(**changes):
    job = job_of("infilled_frame.portante.toml")
    job["existing"] |= changes.pop("existing", {})
    return portante.check(SAMPLES / "infilled_frame.ifc", job | changes)


def compare_forces(compare, result, name, level, printed):
    """Our tables are at our own C, and the forces are in proportion to it."""
    tables = {table.id: table.rows for table in result.tables}
    outer, inner = (next(row for row in tables["frame_columns"] if row[:2] == [1, x]) for x in (0, 6))
    struts = [row[5] for row in tables.get("frame_struts", []) if row[:2] == [3, 9]]
    labels = ("outer N", "outer V", "outer M", "inner V", "inner M", "middle strut of storey 3")
    for label, ours, value in zip(labels, [*outer[4:], *inner[5:], *struts], printed, strict=False):
        compare(
            f"{name}: {label}", ours * level / result.existing.C, value, rel=0.03, unit="kNm" if "M" in label else "kN"
        )
    assert len(printed) == 5 + len(struts)
    assert (outer[3], inner[3]) == pytest.approx((447, 894), rel=0.03)


def test_the_bare_frame(compare):
    result = frame(existing={"struts": False})
    compare("Bare: C/Crif", result.existing.index, 0.45, within=0.02)
    compare_forces(compare, result, "Bare", 0.0315, (28.5, 6.5, 12.1, 28.1, 70.9))


def test_the_frame_with_an_open_ground_storey(compare):
    result = portante.check(SAMPLES / "infilled_frame.ifc")
    compare("As built: C/Crif", result.existing.index, 0.52, within=0.02)
    compare_forces(compare, result, "As built", 0.0364, (33.0, 7.0, 13.1, 32.9, 78.8, 8.0))
    assert "soft_storey" in {finding.kind for finding in result.warnings}


def test_the_frame_with_new_infill(compare):
    hollow = frame(repairs=[{"kind": "infill", "select": 'IfcColumn, location="Piano terra"', "thickness": 0.12}])
    solid = portante.check(SAMPLES / "infilled_frame.ifc", SAMPLES / "infilled_frame.repaired.toml")
    compare("All hollow: C/Crif", hollow.existing.index, 0.59, within=0.02)
    compare("Solid in three storeys: C/Crif", solid.existing.index, 0.78, within=0.02)
    assert (hollow.existing.accepted, solid.existing.accepted) == (False, True)
