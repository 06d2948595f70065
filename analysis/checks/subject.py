"""The solved model under verification, indexed by part."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from shapely import Polygon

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
        return sign * self.analysis.response.tie_forces[:, self._ties_of[contact.number]].sum(axis=1)

    @cached_property
    def _ties_of(self) -> list[Ints]:
        return _members(self.mesh.ties.joint, len(self.structure.joints))


def _members(owners: Ints, count: int) -> list[Ints]:
    order = np.argsort(owners, kind="stable")
    return np.split(order, np.searchsorted(owners[order], np.arange(count + 1)))[1:-1]
