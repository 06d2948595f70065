"""Designs the concrete of some models, and prints verdicts and steel by kind of member.

python -m benchmarks.concrete [MODEL.ifc ...]
"""

import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from analysis.checks import CheckSettings
from analysis.checks.concrete.verify import verify
from analysis.checks.subject import Subject
from analysis.model.materials import Family
from analysis.model.structure import Plate, Use
from analysis.model.verdicts import ElementVerdict, Status
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather

MODELS = [
    Path(__file__).parents[2] / "shared" / "ifc" / f"{name}.ifc" for name in ("rc_10storey", "rc_school", "hhs_office")
]


def rows(path: Path) -> None:
    solved = pipeline.solve(gather(path), Clock())
    subject, parts = Subject(solved.structure, solved.mesh, solved.analysis), solved.structure.parts
    concrete = [
        each for each in solved.structure.assignments if each.material and each.material.family is Family.CONCRETE
    ]
    left_out = sum(bool(each.unsolved or each.approximate) for each in concrete)
    guids = [each.guid for each in concrete if each.guid in subject.parts_of and not each.approximate]
    start = time.process_time()
    found = verify(subject, guids, CheckSettings()).elements
    seconds = time.process_time() - start
    kinds: defaultdict[str, list[tuple[ElementVerdict, float]]] = defaultdict(list)
    for guid, verdict in found.items():
        own = [parts[part] for part in subject.parts_of[guid]]
        is_slab = isinstance(own[0], Plate) and own[0].use not in (Use.WALL, Use.FOUNDATION)
        kinds["slab" if is_slab else own[0].use].append((verdict, sum(part.volume for part in own)))
    for kind, members in sorted(kinds.items()):
        counts = Counter(verdict.status for verdict, _ in members)
        steel = [
            each.reinforcement.steel_kg / volume
            for each, volume in members
            if each.reinforcement and each.status is Status.PASS
        ]
        spread = " / ".join(f"{value:.0f}" for value in np.percentile(steel, [10, 50, 90])) if steel else "–"
        causes = Counter(each.governing.id for each, _ in members if each.governing and each.status is Status.FAIL)
        failing = ", ".join(f"`{name}` {count}" for name, count in causes.most_common())
        print(
            f"| {path.stem} | {kind} | {' | '.join(str(counts[status]) for status in Status)} | {spread} | {failing} |"
        )
    size = f"{len(solved.mesh.shells)} shells, {len(solved.analysis.combinations)} combinations"
    print(f"{path.stem}: {size}, {left_out} left out of the analysis, {seconds:.0f} CPU-s", file=sys.stderr, flush=True)


if __name__ == "__main__":
    print("| Model | Members | Pass | Fail | Unchecked | kg/m³ | Failures governed by |\n|---|---|---|---|---|---|---|")
    for model in map(Path, sys.argv[1:] or MODELS):
        rows(model)
