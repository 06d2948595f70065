"""The analysis model in other programs' formats, for a second opinion."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from analysis.model.notes import Text
from portante import folder, pipeline
from portante.clock import Clock
from portante.export import calculix, opensees, saf, vtk
from portante.inputs import Inputs

Format = Literal["calculix", "opensees", "saf", "vtk"]

_WRITERS: dict[Format, tuple[str, Callable[[pipeline.Solved, Path], list[Text]]]] = {
    "calculix": (".inp", calculix.export),
    "opensees": (".opensees.py", opensees.export),
    "saf": (".saf.xlsx", saf.export),
    "vtk": (".vtu", vtk.export),
}


@dataclass(frozen=True)
class Exported:
    files: tuple[Path, ...]
    omissions: tuple[Text, ...]
    """What the format could not carry."""


def export(inputs: Inputs, to: Format, target: Path, clock: Clock) -> Exported:
    suffix, write = _WRITERS[to]
    with folder.staging(target) as scratch:
        solved = pipeline.solve(inputs, clock)
        with folder.writing_in(target), clock.stage("write"):
            omissions = write(solved, scratch / (inputs.models[0].stem + suffix))
        files = tuple(sorted(target / path.name for path in scratch.iterdir()))
        folder.publish(scratch, target, inputs.paths)
    if unsolved := sum(assignment.unsolved is not None for assignment in solved.structure.assignments):
        omissions.append(
            Text(
                f"Structural elements left out, as they are of the analysis: {unsolved}. A check names them.",
                f"Elementi strutturali esclusi, come dall'analisi: {unsolved}. La verifica li elenca.",
            )
        )
    return Exported(files, tuple(omissions))
