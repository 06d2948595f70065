"""From the idealised structure to finite elements."""

from dataclasses import replace

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.choices import MeshOptions
from analysis.model.mesh import Beams, Mesh, Shells
from analysis.model.notes import Assumption, InputError, Text
from analysis.model.structure import Bar, Plate, Structure
from mesher.meshing.diaphragms import diaphragm_ties
from mesher.meshing.line_ties import line_ties
from mesher.meshing.links import joined
from mesher.meshing.locate import Locator
from mesher.meshing.parts import PartMesh, mesh_parts, plate_size
from mesher.meshing.point_ties import point_ties
from mesher.meshing.sections import beam_section, shell_section
from mesher.meshing.supports import supported

USUAL_SIZE = 0.5
USUAL_SHELLS = 40_000
"""A building that would have more at the usual size gets larger ones, unless the job says otherwise."""
MAX_FREEDOMS = 3_000_000


def default_size(structure: Structure) -> float:
    area = sum(part.outline.area for part in structure.parts if isinstance(part, Plate))
    return float(np.clip(np.ceil(20 * np.sqrt(area / USUAL_SHELLS)) / 20, USUAL_SIZE, 2 * USUAL_SIZE))


def size_assumptions(structure: Structure, options: MeshOptions) -> tuple[Assumption, ...]:
    size = default_size(structure)
    text = Text(
        f"The finite elements are up to {size:g} m in size.", f"Gli elementi finiti misurano fino a {size:g} m."
    )
    return () if options.size else (Assumption("mesh.size", text),)


def build_mesh(structure: Structure, options: MeshOptions = MeshOptions()) -> Mesh:  # noqa: B008
    size = options.size or default_size(structure)
    _refuse_too_many_freedoms(structure, size)
    meshes = mesh_parts(structure, size)
    starts = np.cumsum([0, *(len(part.nodes) for part in meshes)])
    nodes = np.concatenate([part.nodes for part in meshes])
    mesh = Mesh(nodes, np.zeros((len(nodes), 6), dtype=bool), *_elements(structure, meshes, starts))
    mesh = supported(mesh, structure, starts)
    locator = Locator(mesh)
    ties = [*line_ties(structure, mesh, meshes, locator), *point_ties(structure, mesh, meshes, locator)]
    if options.rigid_diaphragms:
        ties += diaphragm_ties(structure, mesh, starts)
    return replace(mesh, ties=joined(ties))


def _refuse_too_many_freedoms(structure: Structure, size: float) -> None:
    freedoms = 6 * sum(
        part.outline.area / plate_size(part, size) ** 2 if isinstance(part, Plate) else part.length / size
        for part in structure.parts
    )
    if freedoms > MAX_FREEDOMS:
        raise InputError(
            f"A mesh of {size:g} m would have about {freedoms / 1e6:.1f} million degrees of freedom, and the limit is "
            f"{MAX_FREEDOMS / 1e6:g} million: set a larger mesh.size, or check the building in parts.",
            f"Una mesh di {size:g} m avrebbe circa {freedoms / 1e6:.1f} milioni di gradi di libertà e il limite è "
            f"{MAX_FREEDOMS / 1e6:g} milioni: aumentare mesh.size o verificare l'edificio per parti.",
        )


def _elements(structure: Structure, meshes: list[PartMesh], starts: Ints) -> tuple[Shells, Beams]:
    def gather(indices: list[int], axis: int) -> tuple[Ints, Floats, Ints, Ints]:
        section = np.repeat(np.arange(len(indices)), [len(meshes[index].cells) for index in indices])
        cells = np.concatenate([meshes[index].cells + starts[index] for index in indices])
        axes = np.array([structure.parts[index].frame.axes[axis] for index in indices])
        return cells, axes[section], section, np.array(indices)[section]

    plates = {index: part for index, part in enumerate(structure.parts) if isinstance(part, Plate)}
    bars = {index: part for index, part in enumerate(structure.parts) if isinstance(part, Bar)}
    shells, beams = Shells(), Beams()
    if plates:
        shells = Shells(*gather([*plates], 0), tuple(map(shell_section, plates.values())))
    if bars:
        in_joint = np.concatenate([mesh.in_joint for mesh in meshes if mesh.in_joint is not None])
        beams = Beams(*gather([*bars], 1), tuple(map(beam_section, bars.values())), in_joint=in_joint)
    return shells, beams
