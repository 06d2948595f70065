"""The finite-element model. A node has six freedoms: three translations, then three rotations, in global axes."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints


def _no_floats(*shape: int) -> Callable[[], Floats]:
    return lambda: np.zeros((0, *shape))


def _no_ints(*shape: int) -> Callable[[], Ints]:
    return lambda: np.zeros((0, *shape), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class ShellSection:
    """Stiffness per unit width in the shell's axes, with engineering shear strains."""

    thickness: float
    membrane: Floats
    """(3, 3) for xx, yy, xy."""
    bending: Floats
    """(3, 3) for xx, yy, xy."""
    shear: Floats
    """(2, 2) for xz, yz."""

    @classmethod
    def isotropic(cls, elastic_modulus: float, poisson: float, thickness: float) -> "ShellSection":
        plane_stress = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
        plane_stress *= elastic_modulus / (1 - poisson**2)
        shear = 5 / 6 * plane_stress[2, 2] * thickness * np.eye(2)
        return cls(thickness, plane_stress * thickness, plane_stress * thickness**3 / 12, shear)


@dataclass(frozen=True)
class BeamSection:
    """A shear area of infinity gives an Euler-Bernoulli beam."""

    elastic_modulus: float
    shear_modulus: float
    area: float
    inertia_y: float
    """About local y: the integral of z²."""
    inertia_z: float
    torsion_constant: float
    shear_area_y: float
    shear_area_z: float
    inertia_yz: float = 0.0
    """The integral of y·z."""


@dataclass(frozen=True, eq=False)
class Shells:
    nodes: Ints = field(default_factory=_no_ints(4))
    """Anticlockwise about local z. A triangle repeats its third node."""
    x_axis: Floats = field(default_factory=_no_floats(3))
    """Projected on the shell, it is local x: the axis of the section and of the results."""
    section: Ints = field(default_factory=_no_ints())
    part: Ints = field(default_factory=_no_ints())
    sections: tuple[ShellSection, ...] = ()
    bedding: Floats | None = None
    """(shells, 3): Winkler modulus along local x, y and z."""

    def __len__(self) -> int:
        return len(self.nodes)


@dataclass(frozen=True, eq=False)
class Beams:
    """The beams of one part are in order along it. They may run past its ends, into a joint."""

    nodes: Ints = field(default_factory=_no_ints(2))
    y_axis: Floats = field(default_factory=_no_floats(3))
    section: Ints = field(default_factory=_no_ints())
    part: Ints = field(default_factory=_no_ints())
    sections: tuple[BeamSection, ...] = ()
    bedding: Floats | None = None
    """(beams, 4): Winkler stiffness per metre along local x, y and z, and about x."""
    releases: Bools | None = None
    """(beams, 2, 6): local end forces that are zero. A truss releases bending at both ends."""
    offsets: Floats | None = None
    """(beams, 2, 3): rigid arms from the nodes to the beam's ends, in global axes."""
    in_joint: Bools | None = None
    """Beams past the ends of their part: they have stiffness, but no weight and no load."""

    def __len__(self) -> int:
        return len(self.nodes)


@dataclass(frozen=True, eq=False)
class Ties:
    """Elastic links between weighted means of nodal motions.

    The slip of a tie is the sum over its terms of weight·(u + θ × arm), and its turn is the sum of weight·θ. Weights
    add up to one on the joint's first part and to minus one on its second, and a rigid motion strains nothing.
    """

    stiffness: Floats = field(default_factory=_no_floats(2, 3, 3))
    """Against slip and against turn, in global axes."""
    joint: Ints = field(default_factory=_no_ints())
    """Index into `Structure.joints`; -1 for the ties of a rigid diaphragm."""
    term_tie: Ints = field(default_factory=_no_ints())
    term_node: Ints = field(default_factory=_no_ints())
    term_weight: Floats = field(default_factory=_no_floats())
    term_arm: Floats = field(default_factory=_no_floats(3))

    def __len__(self) -> int:
        return len(self.stiffness)


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Floats
    fixed: Bools
    """(nodes, 6)."""
    shells: Shells = field(default_factory=Shells)
    beams: Beams = field(default_factory=Beams)
    ties: Ties = field(default_factory=Ties)
    springs: Floats | None = None
    """(nodes, 6): stiffness to the ground in global axes."""

    @property
    def shell_centres(self) -> Floats:
        corners = self.nodes[self.shells.nodes]
        is_triangle = self.shells.nodes[:, 2] == self.shells.nodes[:, 3]
        return np.where(is_triangle[:, None], corners[:, :3].mean(axis=1), corners.mean(axis=1))

    @property
    def shell_areas(self) -> Floats:
        corners = self.nodes[self.shells.nodes]
        diagonals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        return np.linalg.norm(diagonals, axis=1) / 2

    @property
    def beam_ends(self) -> Floats:
        ends = self.nodes[self.beams.nodes]
        return ends if self.beams.offsets is None else ends + self.beams.offsets

    @property
    def beam_lengths(self) -> Floats:
        ends = self.beam_ends
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
