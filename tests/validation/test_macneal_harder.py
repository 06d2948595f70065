"""Standard shell problems

R. H. MacNeal and R. L. Harder, A proposed standard set of problems to test finite element accuracy (1985), with the
values quoted by Altair's OptiStruct verification manual and by the examples of FinEtoolsFlexStructures.jl.
"""

from dataclasses import replace

import numpy as np
import pytest

from analysis.model.mesh import ShellSection
from tests.fem.meshes import at, downwards, edge_loads, fix, point_loads, rectangle, solve


def tip_motion(mesh, tip, force):
    return solve(mesh, nodal=edge_loads(mesh, tip, force)).displacements[tip, :3].mean(axis=0) @ force


@pytest.mark.parametrize(
    ("axis", "name", "published"), [(0, "extension", 3.0e-5), (1, "in plane", 0.1081), (2, "out of plane", 0.4321)]
)
def test_straight_cantilever(compare, axis, name, published):
    mesh = rectangle(6, 0.2, 6, 1, ShellSection.isotropic(1e7, 0.3, 0.1))
    ours = tip_motion(fix(mesh, at(mesh, x=0)), at(mesh, x=6), np.eye(3)[axis])
    compare(f"Straight cantilever, 6 × 1: {name}", ours, published, rel=0.02)


@pytest.mark.parametrize(("axis", "name", "published"), [(1, "in plane", 0.08734), (2, "out of plane", 0.5022)])
def test_curved_beam(compare, axis, name, published):
    """The curved beam is only two thicknesses wide, so its torsion needs a mesh that resolves the shear at its edges:
    48 × 4 elements are 4 % too stiff out of plane."""
    flat = rectangle(0.2, np.pi / 2, 16, 192, ShellSection.isotropic(1e7, 0.25, 0.1))
    radius, angle = 4.12 + flat.nodes[:, 0], flat.nodes[:, 1]
    nodes = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 0 * angle])
    mesh = fix(replace(flat, nodes=nodes), at(flat, y=0))
    compare(
        f"Curved beam, 192 × 16: {name}", tip_motion(mesh, at(flat, y=np.pi / 2), np.eye(3)[axis]), published, rel=0.02
    )


@pytest.mark.parametrize(
    ("thickness", "axis", "published"), [(0.32, 2, 5.424e-3), (0.32, 1, 1.754e-3), (0.0032, 2, 5256), (0.0032, 1, 1294)]
)
def test_twisted_beam(compare, thickness, axis, published):
    flat = rectangle(12, 1.1, 12, 2, ShellSection.isotropic(29e6, 0.22, thickness))
    along, across = flat.nodes[:, 0], flat.nodes[:, 1] - 0.55
    twist = along / 12 * np.pi / 2
    mesh = replace(flat, nodes=np.column_stack([along, across * np.cos(twist), across * np.sin(twist)]))
    ours = tip_motion(fix(mesh, at(flat, x=0)), at(flat, x=12), np.eye(3)[axis])
    name = "in the plane of the tip" if axis == 2 else "across it"
    compare(f"Twisted beam, 12 × 2, thickness {thickness}: unit force {name}", ours, published, rel=0.02)


def cylinder(length, radius, angle, count, section):
    """A quarter of a barrel along x, between its plane of symmetry at x = 0 and a diaphragm."""
    flat = rectangle(length, angle, count, count, section)
    along, turn = flat.nodes[:, :2].T
    mesh = replace(flat, nodes=np.column_stack([along, radius * np.sin(turn), radius * np.cos(turn)]))
    mesh = fix(fix(mesh, at(flat, x=0), [0, 4, 5]), at(flat, y=0), [1, 3, 5])
    return fix(mesh, at(flat, x=length), [1, 2, 3]), flat


def test_scordelis_lo_roof(compare):
    mesh, flat = cylinder(25, 25, np.radians(40), 16, ShellSection.isotropic(4.32e8, 0, 0.25))
    response = solve(mesh, shell_pressure=downwards(mesh, 90))
    ours = -response.displacements[at(flat, 0, np.radians(40)), 2].item()
    compare("Scordelis-Lo roof, 16 × 16 on a quarter: middle of the free edge", ours, 0.3024, rel=0.02)


def test_pinched_cylinder(compare):
    mesh, flat = cylinder(300, 300, np.pi / 2, 32, ShellSection.isotropic(3e6, 0.3, 3))
    mesh, pinched = fix(mesh, at(flat, y=np.pi / 2), [2, 3, 4]), at(flat, 0, 0)
    response = solve(mesh, nodal=point_loads(mesh, pinched, [0, 0, -0.25]))
    compare("Pinched cylinder, 32 × 32 on an eighth", -response.displacements[pinched, 2].item(), 1.82488e-5, rel=0.02)


def test_pinched_hemisphere(compare):
    flat = rectangle(np.pi / 2, np.radians(72), 32, 32, ShellSection.isotropic(6.825e7, 0.3, 0.04))
    east, north = flat.nodes[:, :2].T
    nodes = 10 * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    mesh = replace(flat, nodes=nodes, shells=replace(flat.shells, x_axis=np.tile([0.0, 0, 1], (32 * 32, 1))))
    pulled, pushed = at(flat, 0, 0), at(flat, np.pi / 2, 0)
    mesh = fix(fix(fix(mesh, at(flat, x=0), [1, 3, 5]), at(flat, x=np.pi / 2), [0, 4, 5]), pulled, [2])
    response = solve(mesh, nodal=point_loads(mesh, pulled, [1]) + point_loads(mesh, pushed, [0, -1]))
    compare("Hemisphere with a hole, 32 × 32 on a quarter", response.displacements[pulled, 0].item(), 0.093, rel=0.02)
