"""Supports, as fixed freedoms, springs and bedding."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.structure import Bar, Part, Structure, Support

_ON_LINE = 0.03


def supported(mesh: Mesh, structure: Structure, starts: Ints) -> Mesh:
    """`starts` gives the first node of each part."""
    fixed, springs = mesh.fixed.copy(), np.zeros(mesh.fixed.shape)
    shell_bedding, beam_bedding = np.zeros((len(mesh.shells), 3)), np.zeros((len(mesh.beams), 4))
    centres = mesh.shell_centres
    for support in structure.supports:
        part, own = structure.parts[support.part], np.arange(starts[support.part], starts[support.part + 1])
        vertical, horizontal = support.moduli
        if support.kind != "winkler":
            fixed[own[_held(support, part, mesh.nodes[own])], : 6 if support.kind == "fixed" else 3] = True
        elif support.line is not None:
            held = own[_held(support, part, mesh.nodes[own])]
            springs[held] += _springs(support.line, part, mesh.nodes[held]) * _by_freedom(vertical, horizontal)
        elif isinstance(part, Bar):
            width = part.section.bounds[2] - part.section.bounds[0]
            beams = (mesh.beams.part == support.part) & ~np.asarray(mesh.beams.in_joint)
            beam_bedding[beams] = width * np.array([horizontal, horizontal, vertical, vertical * width**2 / 12])
        else:
            shells = np.flatnonzero(mesh.shells.part == support.part)
            shell_bedding[shells[_held(support, part, centres[shells])]] = horizontal, horizontal, vertical
    return replace(
        mesh,
        fixed=fixed,
        springs=springs if springs.any() else None,
        shells=replace(mesh.shells, bedding=shell_bedding if shell_bedding.any() else None),
        beams=replace(mesh.beams, bedding=beam_bedding if beam_bedding.any() else None),
    )


def _held(support: Support, part: Part, points: Floats) -> Ints:
    """Which of a part's points are on a support: never none."""
    if support.line is not None:
        start, step = support.line[0], support.line[1] - support.line[0]
        along = ((points - start) @ step / max(step @ step, 1e-30)).clip(0, 1)
        distances = np.linalg.norm(points - start - np.outer(along, step), axis=1)
    elif support.region is not None:
        distances = shapely.distance(support.region, shapely.points(part.frame.to_local(points)[:, :2]))
    else:
        distances = np.zeros(len(points))
    return np.flatnonzero(distances <= distances.min() + _ON_LINE)


def _by_freedom(vertical: float, horizontal: float) -> Floats:
    return np.array([horizontal, horizontal, vertical, vertical, vertical, horizontal])


def _springs(line: Floats, part: Part, points: Floats) -> Floats:
    """(points, 6): the area and second moments of the foot that each point stands for."""
    if isinstance(part, Bar):
        areas, gyration = np.full(len(points), part.section.area / len(points)), np.full(3, part.section.area / 12)
    else:
        length = float(np.linalg.norm(line[1] - line[0]))
        direction = (line[1] - line[0]) / length
        along = (points - line[0]) @ direction
        ordered = np.sort(along)
        bounds = np.concatenate([[0], (ordered[1:] + ordered[:-1]) / 2, [length]])
        areas = np.diff(bounds)[along.argsort().argsort()].clip(1e-3) * part.thickness
        # Springs act along the global axes, so the rocking stiffness is given about both level ones.
        gyration = np.array([1, 1, 0]) * part.thickness**2 / 12
    return np.outer(areas, np.concatenate([np.ones(3), gyration]))
