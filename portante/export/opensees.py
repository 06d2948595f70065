"""A model for OpenSeesPy: the tables in a JSON file, and beside it the script that builds and solves them."""

import json
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from analysis.fem.assembly import summing_matrix
from analysis.fem.beams import beam_axes
from analysis.fem.facets import shell_axes
from analysis.fem.loads import tributary_areas
from analysis.fem.stiffness import node_springs
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import BeamSection, Mesh
from analysis.model.notes import Text
from portante.export.problem import Problem, layers, problem_of
from portante.pipeline import Solved

_NEGLIGIBLE = 1e-10


def export(solved: Solved, path: Path) -> list[Text]:
    problem, omissions = problem_of(solved)
    write(problem, path)
    return omissions


def write(problem: Problem, script: Path) -> None:
    script.write_bytes(resources.files(__package__).joinpath("opensees_script.py").read_bytes())
    script.with_suffix(".json").write_text(json.dumps(_tables(problem), allow_nan=False), "ascii")


def _tables(problem: Problem) -> dict[str, Any]:
    mesh = problem.mesh
    shells, beams = mesh.shells, mesh.beams
    if beams.releases is not None or beams.offsets is not None:
        raise ValueError("Only hinges and offsets that are made of ties can be exported.")
    beam_sections = [_principal(section) for section in beams.sections]
    angles = np.array([angle for angle, _ in beam_sections])[beams.section, None]
    axes = beam_axes(mesh)
    z_axes = np.cos(angles) * axes[:, 2] - np.sin(angles) * axes[:, 1]
    axes = np.stack([axes[:, 0], np.cross(z_axes, axes[:, 0]), z_axes], axis=1)
    arm_nodes, arms, pairs, stiffness = _tie_pairs(mesh)
    ground = _ground(mesh)
    grounded = np.flatnonzero(ground.any(axis=(1, 2, 3)))
    anchors = len(mesh.nodes) + len(arms) + np.arange(len(grounded))
    fixed = np.flatnonzero(mesh.fixed.any(axis=1))
    return {
        "format": 1,
        "nodes": mesh.nodes.tolist(),
        "arms": _rows(arm_nodes + 1, mesh.nodes[arm_nodes] + arms),
        "anchors": mesh.nodes[grounded].tolist(),
        "fixed": _rows(fixed + 1, mesh.fixed[fixed].astype(int)),
        "shell_sections": [
            [[layer.thickness, *layer.constants, *layer.shear_moduli] for layer in layers(section)]
            for section in shells.sections
        ],
        "shells": _rows(shells.nodes + 1, shells.section, shell_axes(mesh)[:, 0]),
        "beam_sections": [properties for _, properties in beam_sections],
        "beams": _rows(beams.nodes + 1, beams.section, z_axes),
        "springs": _springs(
            np.vstack([pairs, np.column_stack([anchors, grounded])]), np.concatenate([stiffness, ground[grounded]])
        ),
        "cases": [
            {
                "name": case.name,
                "portante_max_displacement": peak,
                "nodal": _nonzero_rows(case.nodal),
                "beams": _nonzero_rows(None if case.beam_load is None else _in(axes, case.beam_load)),
            }
            for case, peak in zip(problem.cases, problem.peaks, strict=True)
        ],
        "masses": _nonzero_rows(problem.masses),
        "modes": problem.mode_count,
    }


def _principal(section: BeamSection) -> tuple[float, list[float]]:
    """The angle from local y to the nearest principal axis, and E, G, A, J, Iy, Iz, Avy and Avz about those axes."""
    spread, product = section.inertia_z - section.inertia_y, section.inertia_yz
    angle = 0.0
    if abs(product) > _NEGLIGIBLE * section.inertia_y:
        angle = float(np.arctan(2 * product / spread) / 2) if spread else np.pi / 4
    shift = product * np.sin(2 * angle) - spread * np.sin(angle) ** 2
    shear_areas = np.minimum([section.shear_area_y, section.shear_area_z], 1e6 * section.area)
    moduli = section.elastic_modulus, section.shear_modulus
    inertias = section.inertia_y - shift, section.inertia_z + shift
    return angle, [*moduli, section.area, section.torsion_constant, *inertias, *shear_areas]


def _tie_pairs(mesh: Mesh) -> tuple[Ints, Floats, Ints, Floats]:
    """Ties as two-node springs between the ends of rigid arms: the arms' nodes and vectors, the pairs, their stiffness.

    As a tie's weights add up to zero, (Σ wᵢ·vᵢ)² = −Σ wᵢ·wⱼ·(vᵢ − vⱼ)² over its pairs of terms. So this is exact.
    """
    ties, count = mesh.ties, len(mesh.nodes)
    keys = np.column_stack([ties.term_node, ties.term_arm.round(9) + 0.0])
    has_arm = keys[:, 1:].any(axis=1)
    distinct, which = np.unique(keys[has_arm], axis=0, return_inverse=True)
    ends = ties.term_node.copy()
    ends[has_arm] = count + which.ravel()
    by_tie = summing_matrix(ties.term_tie, len(ties))
    one, other = sparse.triu(by_tie.T @ by_tie, k=1).nonzero()
    apart = ends[one] != ends[other]
    one, other = one[apart], other[apart]
    pairs, pair = np.unique(np.sort(np.column_stack([ends[one], ends[other]])), axis=0, return_inverse=True)
    products = -ties.term_weight[one] * ties.term_weight[other]
    shares = sparse.csr_array((products, (pair.ravel(), ties.term_tie[one])), shape=(len(pairs), len(ties)))
    stiffness = (shares @ ties.stiffness.reshape(-1, 18)).reshape(-1, 2, 3, 3)
    return distinct[:, 0].astype(np.int64), distinct[:, 1:], pairs, stiffness


def _ground(mesh: Mesh) -> Floats:
    """(nodes, 2, 3, 3): springs, and the bedding of shells and beams lumped at their nodes."""
    blocks = node_springs(mesh, tributary_areas(mesh))
    ground = np.stack([blocks[:, :3, :3], blocks[:, 3:, 3:]], axis=1)
    if mesh.beams.bedding is not None:
        halves = np.pad(mesh.beams.bedding, ((0, 0), (0, 2))) * mesh.beam_lengths[:, None] / 2
        axes = beam_axes(mesh)[:, None]
        np.add.at(ground, mesh.beams.nodes, (axes.mT @ (halves.reshape(-1, 2, 3, 1) * axes))[:, None])
    return ground


def _springs(pairs: Ints, stiffness: Floats) -> list[list[Any]]:
    """Nodes, x and y axes, and six uncoupled stiffnesses. Slip and turn with different axes make two springs."""
    axes, local = _diagonalised(stiffness)
    askew = np.abs(local * (1 - np.eye(3))).max(axis=(1, 2, 3)) > _NEGLIGIBLE * np.abs(local).max(axis=(1, 2, 3))
    halves = [stiffness[askew] * chosen[:, None, None] for chosen in np.eye(2)]
    axes, local = _diagonalised(np.concatenate([stiffness[~askew], *halves]))
    values = np.einsum("skii->ski", local)
    values = values * (np.abs(values) > _NEGLIGIBLE * np.abs(values).max(axis=2, keepdims=True))
    pairs, kept = np.concatenate([pairs[~askew], pairs[askew], pairs[askew]]), values.any(axis=(1, 2))
    return _rows(pairs[kept] + 1, axes[kept, :2].reshape(-1, 6), values[kept].reshape(-1, 6))


def _diagonalised(stiffness: Floats) -> tuple[Floats, Floats]:
    sizes = np.linalg.norm(stiffness, axis=(2, 3), keepdims=True)
    scaled = stiffness / np.where(sizes > 0, sizes, 1)
    # Matrices that share their axes give them to almost any blend of the two.
    axes = np.linalg.eigh(scaled[:, 0] + scaled[:, 1] / np.pi)[1].mT
    return axes, axes[:, None] @ stiffness @ axes[:, None].mT


def _rows(*columns: Floats | Ints) -> list[list[Any]]:
    return [list(row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _nonzero_rows(values: Floats | None) -> list[list[Any]]:
    if values is None or not values.any():
        return []
    chosen = np.flatnonzero(values.reshape(len(values), -1).any(axis=1))
    return _rows(chosen + 1, values[chosen])


def _in(axes: Floats, vectors: Floats) -> Floats:
    return np.einsum("bij,bj->bi", axes, vectors)
