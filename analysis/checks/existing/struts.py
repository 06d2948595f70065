"""A frame with its infill as struts that take only compression, under the storey forces of the 1998 method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.checks.existing.bays import Bay, Infill, columns_of, in_storey
from analysis.checks.existing.gravity import Floors
from analysis.checks.subject import Subject
from analysis.fem import MechanismError, factorise
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.loading import LoadCase
from analysis.model.mesh import BeamSection, Mesh

_FLOOR_DEPTH = 0.4
_TRIALS = 5
_NEGLIGIBLE = 1e-3
"""Of the base shear."""


@dataclass(frozen=True, eq=False)
class Sway:
    """At C = 1."""

    beam_forces: Floats
    """(beams, 2, 6)."""
    struts: Floats
    """The compression in each."""


def storey_beams(subject: Subject, part: int, bottom: float, top: float) -> Ints:
    beams = subject.beams_of[part]
    middles = subject.mesh.nodes[subject.mesh.beams.nodes[beams], 2].mean(axis=1)
    return beams[(middles > bottom) & (middles < top)]


def sway(
    subject: Subject, floors: Floors, infills: Sequence[Infill], direction: Floats, factor: float, *,
    stiffening: float, pinned: bool,
) -> Sway | None:  # fmt: skip
    """None if the frame is a mechanism. Struts are `stiffening` times as stiff, as the model's concrete is."""
    mesh = _pinned(subject, floors, direction) if pinned else subject.mesh
    # The frames of this method bend and stretch, but do not shear.
    slender = tuple(replace(one, shear_area_y=np.inf, shear_area_z=np.inf) for one in mesh.beams.sections)
    mesh = replace(mesh, beams=replace(mesh.beams, sections=slender))
    forces = _floor_forces(subject, floors) * factor
    case = LoadCase("sway", "seismic", np.pad(np.outer(forces, direction), ((0, 0), (0, 3))))
    leans_right = np.array([one.bay.frame.axes[0] @ direction >= 0 for one in infills], dtype=bool)
    count = len(mesh.beams)
    for _ in range(_TRIALS):
        try:
            response = factorise(_with_struts(subject, mesh, infills, leans_right, stiffening)).solve([case])
        except MechanismError:
            return None
        compression = -response.beam_forces[0, count:, 0, 0]
        pulls = compression < -_NEGLIGIBLE * forces.sum()
        if not pulls.any():
            break
        # A panel that leans the other way bears on its other diagonal.
        leans_right ^= pulls
    return Sway(response.beam_forces[0, :count], np.abs(compression))


def _floor_forces(subject: Subject, floors: Floors) -> Floats:
    """Each floor's force goes to the nodes in its plane, by their weights."""
    gaps = np.abs(subject.mesh.nodes[:, 2] - floors.levels[floors.of_node])
    weights = floors.weights * (gaps < _FLOOR_DEPTH)
    totals = np.maximum(np.bincount(floors.of_node, weights, len(floors.levels)), 1e-12)
    return weights * (floors.distribution * floors.totals / totals)[floors.of_node]


def _pinned(subject: Subject, floors: Floors, direction: Floats) -> Mesh:
    beams = subject.mesh.beams
    releases = np.zeros((len(beams), 2, 6), dtype=bool) if beams.releases is None else beams.releases.copy()
    for bottom, top in pairwise(floors.levels):
        for part, bar in in_storey(columns_of(subject.structure), bottom, top).items():
            own = storey_beams(subject, part, bottom, top)
            moment = 5 if abs(bar.frame.axes[1] @ direction) > abs(bar.frame.axes[2] @ direction) else 4
            releases[own[0], 0, moment] = releases[own[-1], 1, moment] = True
    return replace(subject.mesh, beams=replace(beams, releases=releases))


def _with_struts(
    subject: Subject, mesh: Mesh, infills: Sequence[Infill], leans_right: Bools, stiffening: float
) -> Mesh:
    if not infills:
        return mesh
    ends = [diagonal(subject, one.bay, right) for one, right in zip(infills, leans_right.tolist(), strict=True)]
    nodes, points = (np.array(side) for side in zip(*ends, strict=True))
    beams, count = mesh.beams, len(infills)
    sections = tuple(
        BeamSection(stiffening * one.panel.modulus, 1.0, one.panel.strut_area, 1e-12, 1e-12, 1e-12, np.inf, np.inf)
        for one in infills
    )

    def padded(values: np.ndarray | None) -> np.ndarray | None:
        return None if values is None else np.concatenate([values, np.zeros((count, *values.shape[1:]), values.dtype)])

    offsets = np.zeros((len(beams), 2, 3)) if beams.offsets is None else beams.offsets
    struts = replace(
        beams,
        nodes=np.vstack([beams.nodes, nodes]),
        y_axis=np.vstack([beams.y_axis, [one.bay.frame.axes[2] for one in infills]]),
        section=np.concatenate([beams.section, len(beams.sections) + np.arange(count)]),
        part=np.concatenate([beams.part, [one.bay.columns[0] for one in infills]]),
        sections=beams.sections + sections,
        bedding=padded(beams.bedding),
        releases=padded(beams.releases),
        offsets=np.concatenate([offsets, points - mesh.nodes[nodes]]),
        in_joint=padded(beams.in_joint),
    )
    return replace(mesh, beams=struts)


def diagonal(subject: Subject, bay: Bay, leans_right: bool) -> tuple[list[int], Floats]:
    """From the head of one column to the foot of the other, where their axes meet those of the floors."""
    levels = (bay.axes.top, bay.axes.bottom) if leans_right else (bay.axes.bottom, bay.axes.top)
    points = bay.frame.to_world(np.column_stack([(bay.axes.left, bay.axes.right), levels]))
    nodes = []
    for column, point in zip(bay.columns, points, strict=True):
        own = np.unique(subject.mesh.beams.nodes[subject.beams_of[column]])
        nodes.append(int(own[np.argmin(np.linalg.norm(subject.mesh.nodes[own] - point, axis=1))]))
    return nodes, points
