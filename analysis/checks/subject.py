"""The solved model under verification, indexed by part."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from analysis.fem.assembly import summing_matrix
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.structure import Joint, Part, Structure, Support


class Contact(NamedTuple):
    """A joint as one of its two parts sees it."""

    number: int
    """Index into `Structure.joints`."""
    joint: Joint
    seat: Polygon | tuple[float, float]
    """What the other part covers of this one."""
    other: int
    neighbour: Part


@dataclass(frozen=True, eq=False)
class Subject:
    structure: Structure
    mesh: Mesh
    analysis: Analysis

    @cached_property
    def parts_of(self) -> dict[str, list[int]]:
        """By guid."""
        parts = defaultdict(list)
        for index, part in enumerate(self.structure.parts):
            parts[part.guid].append(index)
        return dict(parts)

    @cached_property
    def shells_of(self) -> list[Ints]:
        """By part."""
        return _members(self.mesh.shells.part, len(self.structure.parts))

    @cached_property
    def beams_of(self) -> list[Ints]:
        """By part, in order along it."""
        return _members(self.mesh.beams.part, len(self.structure.parts))

    @cached_property
    def contacts_of(self) -> list[list[Contact]]:
        """By part."""
        parts = self.structure.parts
        contacts: list[list[Contact]] = [[] for _ in parts]
        for number, joint in enumerate(self.structure.joints):
            for part, other, seat in zip(joint.parts, joint.parts[::-1], joint.seats, strict=True):
                contacts[part].append(Contact(number, joint, seat, other, parts[other]))
        return contacts

    @cached_property
    def supports_of(self) -> list[list[Support]]:
        """By part."""
        supports: list[list[Support]] = [[] for _ in self.structure.parts]
        for support in self.structure.supports:
            supports[support.part].append(support)
        return supports

    def joint_forces(self, contact: Contact) -> Floats:
        """(rows of the response, 6): what the neighbour applies, in global axes, with moments about its own ties."""
        sign = -1.0 if contact.joint.parts[0] == contact.other else 1.0
        return sign * self.analysis.response.tie_forces[:, self.ties_of[contact.number]].sum(axis=1)

    def tie_loads(self, part: int, contacts: Sequence[Contact]) -> tuple[Ints, Floats]:
        """The nodes of a part, and (rows of the response, nodes, 6): what these contacts apply to them."""
        mesh, ties = self.mesh, self.mesh.ties
        nodes = np.union1d(mesh.shells.nodes[self.shells_of[part]], mesh.beams.nodes[self.beams_of[part]])
        terms = np.concatenate([np.zeros(0, dtype=np.int64), *(self._terms_of[each.number] for each in contacts)])
        terms = terms[np.isin(ties.term_node[terms], nodes)]
        forces = self.analysis.response.tie_forces[:, ties.term_tie[terms]] * ties.term_weight[terms, None]
        forces[..., 3:] += np.cross(ties.term_arm[terms], forces[..., :3])
        summing = summing_matrix(np.searchsorted(nodes, ties.term_node[terms]), len(nodes))
        loads = summing @ forces.transpose(1, 0, 2).reshape(len(terms), 6 * len(forces))
        return nodes, loads.reshape(len(nodes), len(forces), 6).transpose(1, 0, 2)

    @cached_property
    def _terms_of(self) -> list[Ints]:
        return _members(self.mesh.ties.joint[self.mesh.ties.term_tie], len(self.structure.joints))

    @cached_property
    def ties_of(self) -> list[Ints]:
        """By joint."""
        return _members(self.mesh.ties.joint, len(self.structure.joints))


def _members(owners: Ints, count: int) -> list[Ints]:
    order = np.argsort(owners, kind="stable")
    return np.split(order, np.searchsorted(owners[order], np.arange(count + 1)))[1:-1]
