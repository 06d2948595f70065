"""Builds the model that Portante exported in OpenSees, solves it, and prints the two programs' displacements.

    pip install openseespy
    python MODEL.opensees.py

The tables are in the JSON file of the same name, in kN, m and t. Displacements and periods go to *.results.json, and
the messages of OpenSees to *.log. Tags count the rows of the tables from 1.
"""

import itertools
import json
import math
from pathlib import Path
from typing import Any

import openseespy.opensees as ops

Model = dict[str, Any]
SHEAR_FACTOR = 5 / 6


def build(model: Model) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in enumerate(model["nodes"], 1):
        ops.node(tag, *point)
    tags = itertools.count(len(model["nodes"]) + 1)
    for node, point in model["arms"]:
        ops.node(tag := next(tags), *point)
        ops.rigidLink("beam", node, tag)
    for point in model["anchors"]:
        ops.node(tag := next(tags), *point)
        ops.fix(tag, 1, 1, 1, 1, 1, 1)
    for node, freedoms in model["fixed"]:
        ops.fix(node, *freedoms)
    for node, mass in model["masses"]:
        ops.mass(node, mass, mass, mass, 0.0, 0.0, 0.0)
    for tag, (nodes, section, z_axis) in enumerate(model["beams"], 1):
        ops.geomTransf("Linear", tag, *z_axis)
        ops.element("ElasticTimoshenkoBeam", tag, *nodes, *model["beam_sections"][section], tag)
    tags = itertools.count(len(model["beams"]) + 1)
    add_shells(model, tags)
    add_springs(model, tags)


def add_shells(model: Model, tags: "itertools.count[int]") -> None:
    """A ribbed floor is two shells on the same nodes."""
    sections = [[add_section(next(tags), *layer) for layer in layers] for layers in model["shell_sections"]]
    for nodes, section, x_axis in model["shells"]:
        for layer in sections[section]:
            if nodes[2] == nodes[3]:
                ops.element("ASDShellT3", next(tags), *nodes[:3], layer, "-local", *x_axis)
            else:
                # Rigid arms in the plane of a wall turn with its nodes, which the default of 0.01 leaves loose.
                ops.element("ASDShellQ4", next(tags), *nodes, layer, "-drillingStab", 1.0, "-local", *x_axis)


def add_section(tag: int, thickness: float, ex: float, ey: float, nu: float, gxy: float, gxz: float, gyz: float) -> int:
    gxz, gyz = gxz / SHEAR_FACTOR, gyz / SHEAR_FACTOR
    if math.isclose(ex, ey) and all(math.isclose(modulus, ex / (2 + 2 * nu)) for modulus in (gxy, gxz, gyz)):
        ops.section("ElasticMembranePlateSection", tag, ex, nu, thickness, 0.0)
    else:
        ops.nDMaterial("ElasticOrthotropic", tag, ex, ey, ex, nu, 0.0, 0.0, gxy, gyz, gxz, 0.0)
        ops.section("PlateFiber", tag, tag, thickness)
    return tag


def add_springs(model: Model, tags: "itertools.count[int]") -> None:
    """The ground, and the ties between parts. Those of one tie are positive as a whole, though not one by one."""
    materials: dict[float, int] = {}
    for nodes, axes, values in model["springs"]:
        stiff = {direction: value for direction, value in enumerate(values, 1) if value}
        for value in stiff.values():
            if value not in materials:
                materials[value] = len(materials) + 1
                ops.uniaxialMaterial("Elastic", materials[value], value)
        chosen = [materials[value] for value in stiff.values()]
        ops.element("zeroLength", next(tags), *nodes, "-mat", *chosen, "-dir", *stiff, "-orient", *axes)


def prepare() -> None:
    ops.constraints("Transformation")
    ops.numberer("Plain")
    try:
        ops.system("Mumps")
    except ops.OpenSeesError:
        # Some builds lack MUMPS, which is the fastest by far.
        ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    ops.timeSeries("Constant", 1)


def solve(model: Model, case: dict[str, Any]) -> list[list[float]]:
    """The structure is linear, so each case starts from where the last one left it."""
    ops.pattern("Plain", 1, 1)
    for node, load in case["nodal"]:
        ops.load(node, *load)
    for beam, (along, wy, wz) in case["beams"]:
        ops.eleLoad("-ele", beam, "-type", "-beamUniform", wy, wz, along)
    if ops.analyze(1) != 0:
        raise SystemExit("OpenSees found no solution: see the log.")
    displacements = [ops.nodeDisp(node) for node in range(1, len(model["nodes"]) + 1)]
    ops.remove("loadPattern", 1)
    return displacements


def periods(model: Model) -> list[float]:
    return [2 * math.pi / math.sqrt(value) for value in ops.eigen(model["modes"])] if model["modes"] > 0 else []


def main(script: Path) -> None:
    model = json.loads(script.with_suffix(".json").read_bytes())
    # OpenSees warns of every spring whose nodes are apart, which is meant here.
    ops.logFile(str(script.with_suffix(".log")), "-noEcho")
    build(model)
    prepare()
    displacements = {}
    print(f"{'Largest displacement, mm':<40}{'OpenSees':>12}{'Portante':>12}")
    for case in model["cases"]:
        displacements[case["name"]] = solve(model, case)
        peak = max(math.hypot(*motion[:3]) for motion in displacements[case["name"]])
        print(f"{case['name']!a:<40}{1000 * peak:12.4f}{1000 * case['portante_max_displacement']:12.4f}")
    found = periods(model)
    if found:
        print("Periods, s:", *(f"{period:.4f}" for period in found))
    script.with_suffix(".results.json").write_text(json.dumps({"displacements": displacements, "periods": found}))


if __name__ == "__main__":
    main(Path(__file__))
