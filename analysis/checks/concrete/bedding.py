"""Foundations that the analysis holds rigidly have no forces in it. Here each is laid on soil and loaded again."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.checks.subject import Subject
from analysis.fem import factorise
from analysis.model.loading import LoadCase
from analysis.model.mesh import Beams, Mesh, Shells
from analysis.model.structure import Use

SUBGRADE_MODULUS = 20_000.0
"""Soft enough for a pad to press evenly, which is what bends it most."""


def is_held_rigidly(subject: Subject, part: int) -> bool:
    supports = subject.supports_of[part]
    is_fixed = any(each.kind != "winkler" and each.line is None and each.region is None for each in supports)
    return is_fixed and subject.structure.parts[part].use is Use.FOUNDATION


def on_soil(subject: Subject, parts: Sequence[int]) -> Subject:
    """A subject that has the shells and beams of these parts only, under what their joints apply to them."""
    mesh, response = subject.mesh, subject.analysis.response
    shell, beam = (np.concatenate([of[part] for part in parts]) for of in (subject.shells_of, subject.beams_of))
    shells = Shells(*(getattr(mesh.shells, name)[shell] for name in ("nodes", "x_axis", "section", "part")))
    shells = replace(shells, sections=mesh.shells.sections)
    beams = Beams(*(getattr(mesh.beams, name)[beam] for name in ("nodes", "y_axis", "section", "part")))
    beams = replace(beams, sections=mesh.beams.sections)
    found = [subject.tie_loads(part, subject.contacts_of[part]) for part in parts]
    nodes, loads = np.concatenate([each for each, _ in found]), np.concatenate([each for _, each in found], axis=1)
    number = np.zeros(len(mesh.nodes), dtype=np.int64)
    number[nodes] = np.arange(len(nodes))
    widths = np.sqrt([beams.sections[section].area for section in beams.section]).reshape(-1, 1)
    bedded = Mesh(
        mesh.nodes[nodes],
        np.zeros((len(nodes), 6), dtype=bool),
        replace(shells, nodes=number[shells.nodes], bedding=np.full((len(shell), 3), SUBGRADE_MODULUS)),
        replace(beams, nodes=number[beams.nodes], bedding=SUBGRADE_MODULUS * widths ** [1, 1, 1, 3] / [1, 1, 1, 12]),
    )
    solved = factorise(bedded).solve([LoadCase(str(row), "", nodal=nodal) for row, nodal in enumerate(loads)])
    response = replace(response, shell_forces=solved.shell_forces, beam_forces=solved.beam_forces)
    return Subject(
        subject.structure, replace(mesh, shells=shells, beams=beams), replace(subject.analysis, response=response)
    )
