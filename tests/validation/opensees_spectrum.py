"""Run as a process: each mode's response to a spectrum, by OpenSees, on an exported model."""

import json
import runpy
import sys
from pathlib import Path


def main(script, question):
    exported = runpy.run_path(str(script))
    ops, model = exported["ops"], json.loads(script.with_suffix(".json").read_bytes())
    exported["build"](model)
    exported["prepare"]()
    periods = exported["periods"](model)
    ops.modalProperties()
    spectrum = "-Tn", *question["periods"], "-Sa", *question["accelerations"]
    shears, forces = [[], []], [[], []]
    for axis in (0, 1):
        for mode in range(1, len(periods) + 1):
            ops.responseSpectrumAnalysis(axis + 1, *spectrum, "-mode", mode)
            ops.reactions()
            shears[axis].append(sum(ops.nodeReaction(node, axis + 1) for node, _ in model["fixed"]))
            forces[axis].append([ops.eleResponse(beam + 1, "localForce")[:6] for beam in question["beams"]])
    script.with_name("answer.json").write_text(json.dumps({"periods": periods, "shears": shears, "forces": forces}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), json.load(sys.stdin))
