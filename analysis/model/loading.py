"""Loads on a mesh, and the structure's response to them."""

from dataclasses import dataclass

from analysis.model.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class LoadCase:
    name: str
    kind: str
    """G1, G2, Q, snow, wind ..."""
    nodal: Floats | None = None
    """(nodes, 6): forces and moments in global axes."""
    shell_pressure: Floats | None = None
    """(shells, 3): force per area in global axes."""
    beam_load: Floats | None = None
    """(beams, 3): force per length in global axes."""
    shell_strain: Floats | None = None
    """(shells, 2): free strain in the plane, and its gradient along local z; the same in every direction."""
    beam_strain: Floats | None = None
    """(beams, 3): free axial strain, and its gradients along local y and z."""
    settlement: Floats | None = None
    """(nodes, 6): motion of the ground under fixed freedoms, springs and bedding."""


@dataclass(frozen=True, eq=False)
class Response:
    """Linear results. The first axis of every array runs over load cases, then over modes if there are any."""

    displacements: Floats
    """(cases, nodes, 6)."""
    reactions: Floats
    """(cases, nodes, 6): what the ground applies to the structure, through fixed freedoms, springs and bedding."""
    applied: Floats
    """(cases, 3): the resultant of the loads."""
    shell_forces: Floats
    """(cases, shells, 4, 8): Nx, Ny, Nxy, Mx, My, Mxy, Vx, Vy per unit width at the corners, in the shell's axes.

    Tension is positive. Mx is the moment of σx, positive when it stretches the -z face: a floor sags under positive
    moments. Vx = ∂Mx/∂x + ∂Mxy/∂y.
    """
    beam_forces: Floats
    """(cases, beams, 2, 6): N, Vy, Vz, T, My, Mz at both ends, in the beam's axes.

    They act on the face whose outward normal is +x, by the right-hand rule: tension is positive, and positive My
    stretches the +z side, so that a beam sags under negative My.
    """
    tie_forces: Floats
    """(cases, ties, 6): the force and moment that each tie applies to its joint's first part, in global axes."""


@dataclass(frozen=True, eq=False)
class Modes:
    periods: Floats
    shapes: Floats
    """(modes, nodes, 6), normalised to unit modal mass."""
    participation: Floats
    """(modes, 3): along global x, y and z."""
    mass_ratios: Floats
    """(modes, 3), of the mass that is free to move."""
    is_natural: Bools | None = None
    """False for a Ritz vector, which stands for a group of local modes with their mass and mean period."""
