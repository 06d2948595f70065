"""The masonry walls of some models under gravity, and how far halving the mesh moves each pier.

Run `python -m benchmarks.masonry SIZE MODEL.ifc [MORE.ifc ...]`, with the size of the coarser mesh in m. Each model is
checked alone, with no job file.
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.verify import pier_utilisations, verify
from analysis.checks.subject import Subject
from analysis.model.materials import Family
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather
from portante.job.checks import check_settings


def measure(model: Path, coarser: float) -> None:
    building, utilisations = pipeline.read(gather(model, {}), Clock()), []
    for size in (coarser, coarser / 2):
        job = gather(model, {"mesh": {"size": size}}).job
        solved, settings = pipeline.solve_building(building, job, Clock()), check_settings(job, building)
        subject = Subject(solved.structure, solved.mesh, solved.analysis)
        utilisations.append(np.array(pier_utilisations(MasonryModel(subject, settings.masonry))))
        guids = dict.fromkeys(part.guid for part in solved.structure.parts if part.material.family is Family.MASONRY)
        verdicts = verify(subject, list(guids), settings).elements.values()
        causes = Counter(one.governing.id for one in verdicts if one.governing and one.status == "fail")
        print(f"{model.stem}, mesh {size} m: {dict(Counter(one.status.value for one in verdicts))}, {dict(causes)}")
    coarse, fine = utilisations
    moves = 100 * np.abs(coarse - fine) / fine
    print(
        f"  {len(fine)} piers, {(fine <= 1).sum()} pass; they move by {np.median(moves):.1f} % (median), "
        f"{moves.max():.1f} % at most, and {(moves >= 10).sum()} by 10 % or more"
    )
    for pier in np.flatnonzero(moves >= 10):
        print(f"  pier {pier}: {coarse[pier]:.2f} and {fine[pier]:.2f}")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        measure(Path(name), float(sys.argv[1]))
