"""Shells against closed forms, on regular and distorted meshes of quadrilaterals and triangles."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from analysis.fem.assembly import rigid_arms
from analysis.fem.stiffness import Stiffness
from analysis.model.mesh import ShellSection
from tests.fem.meshes import (
    CONCRETE_SLAB,
    at,
    downwards,
    edge_loads,
    fix,
    on_outline,
    rectangle,
    shell_forces_at,
    solve,
    supported_plate,
)

SKEW = np.array([[3.0, 0.4, 0.3], [0.4, 1.0, -0.2], [0.3, -0.2, 0.7]])
ANISOTROPIC = ShellSection(0.2, 2e6 * SKEW, 7e3 * SKEW, np.array([[2e6, 1e5], [1e5, 4e5]]))
irregular = given(seed=st.integers(0, 999), triangles=st.sampled_from([0, 0.4, 1]))


@pytest.mark.parametrize("section", [CONCRETE_SLAB, ANISOTROPIC])
@irregular
def test_patch(section, seed, triangles):
    mesh = rectangle(2, 1.5, 4, 3, section, jitter=0.3, seed=seed, triangles=triangles)
    x, y = mesh.nodes[:, :2].T
    ux, uy, vx, vy, wxx, wyy, wxy = np.random.default_rng(seed).uniform(-1e-3, 1e-3, 7)
    w = wxx * x**2 / 2 + wyy * y**2 / 2 + wxy * x * y
    turns = [wyy * y + wxy * x, -wxx * x - wxy * y, 0 * x + (vx - uy) / 2]
    exact = np.column_stack([ux * x + uy * y, vx * x + vy * y, w, *turns])
    response = solve(fix(mesh, on_outline(mesh), range(5)), settlement=exact)
    assert response.displacements == pytest.approx(exact, abs=1e-11)
    forces = [*section.membrane @ [ux, vy, uy + vx], *section.bending @ [wxx, wyy, 2 * wxy], 0, 0]
    assert response.shell_forces == pytest.approx(np.broadcast_to(forces, response.shell_forces.shape), abs=1e-6)


@irregular
def test_rigid_motions_are_the_only_free_ones(seed, triangles):
    mesh = rectangle(2, 1, 2, 2, ANISOTROPIC, jitter=0.3, seed=seed, triangles=triangles)
    warped = mesh.nodes + np.random.default_rng(seed).uniform(-0.08, 0.08, mesh.nodes.shape)
    matrix = Stiffness(replace(mesh, nodes=warped)).total().toarray()
    assert np.abs(matrix @ rigid_arms(warped).reshape(-1, 6)).max() < 1e-12 * matrix.max()
    assert np.count_nonzero(np.linalg.eigvalsh(matrix) < 1e-9 * matrix.max()) == 6


@irregular
def test_turning_the_model_changes_no_force(seed, triangles):
    mesh = rectangle(3, 2, 4, 3, ANISOTROPIC, jitter=0.3, seed=seed, triangles=triangles)
    mesh, turn = fix(mesh, at(mesh, x=0)), Rotation.random(random_state=seed).as_matrix()
    turned = replace(mesh, nodes=mesh.nodes @ turn + 50, shells=replace(mesh.shells, x_axis=mesh.shells.x_axis @ turn))
    pressure = downwards(mesh) + np.array([1, 2, 0])
    expected = solve(mesh, shell_pressure=pressure).shell_forces
    assert solve(turned, shell_pressure=pressure @ turn).shell_forces == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("triangles", [0, 1])
@pytest.mark.parametrize("thickness", [1e-1, 1e-2, 1e-4])
def test_a_distorted_plate_does_not_lock(thickness, triangles):
    section = ShellSection.isotropic(30e6, 0.3, thickness)
    mesh = supported_plate(rectangle(1, 1, 16, 16, section, jitter=0.25, triangles=triangles), clamped=False)
    # Navier's series, with the shear term of a Mindlin plate.
    m, n = np.meshgrid(*[np.arange(1, 100, 2)] * 2)
    wave = np.pi**2 * (m**2 + n**2)
    flexibility = 1 / (section.bending[0, 0] * wave**2) + 1 / (section.shear[0, 0] * wave)
    exact = (16 / (np.pi**2 * m * n) * (-1) ** ((m + n) // 2 - 1) * flexibility).sum()
    assert -solve(mesh, shell_pressure=downwards(mesh)).displacements[:, 2].min() == pytest.approx(exact, rel=0.01)


def test_an_orthotropic_plate_follows_navier():
    bending = 1e4 * np.array([[10, 0.2, 0], [0.2, 1, 0], [0, 0, 0.5]])
    section = replace(CONCRETE_SLAB, bending=bending, shear=1e9 * np.eye(2))
    mesh = supported_plate(rectangle(6, 4, 24, 16, section), clamped=False)
    m, n = np.meshgrid(*[np.arange(1, 100, 2)] * 2)
    a, b = (m * np.pi / 6) ** 2, (n * np.pi / 4) ** 2
    terms = 16 / (np.pi**2 * m * n) * (-1) ** ((m + n) // 2 - 1) / (1e4 * (10 * a**2 + 2.4 * a * b + b**2))
    response, centre = solve(mesh, shell_pressure=downwards(mesh)), at(mesh, 3, 2)
    assert -response.displacements[centre, 2] == pytest.approx(terms.sum(), rel=0.01)
    assert shell_forces_at(mesh, response, centre)[3] == pytest.approx((terms * 1e4 * (10 * a + 0.2 * b)).sum(), 0.01)


@pytest.mark.parametrize(("rows", "jitter", "tolerance"), [(1, 0, 0.01), (2, 0, 0.01), (4, 0.25, 0.02)])
def test_a_lintel_bends_in_its_plane(rows, jitter, tolerance):
    mesh = rectangle(3, 0.5, 6 * rows, rows, ShellSection.isotropic(30e6, 0, 0.2), jitter=jitter)
    tip = at(mesh, x=3)
    response = solve(fix(mesh, at(mesh, x=0)), nodal=edge_loads(mesh, tip, [0, 1, 0]))
    timoshenko = 3**3 / (3 * 30e6 * 0.2 * 0.5**3 / 12) + 1.2 * 3 / (15e6 * 0.1)
    assert response.displacements[tip, 1].mean() == pytest.approx(timoshenko, rel=tolerance)


@pytest.mark.parametrize("thickness", [0.02, 0.3])
@pytest.mark.parametrize(("irregularity", "tolerance"), [({}, 0.03), ({"jitter": 0.2, "triangles": 0.1}, 0.06)])
def test_shear_at_a_supported_edge(thickness, irregularity, tolerance):
    """Timoshenko's table 8 gives 0.338·q·a in the middle of the edge of a square plate."""
    section = ShellSection.isotropic(30e6, 0.3, thickness)
    mesh = supported_plate(rectangle(6, 6, 16, 16, section, **irregularity), clamped=False)
    response = solve(mesh, shell_pressure=downwards(mesh))
    assert shell_forces_at(mesh, response, at(mesh, 0, 3))[6] == pytest.approx(0.338 * 6, rel=tolerance)
    assert shell_forces_at(mesh, response, at(mesh, 3, 6))[7] == pytest.approx(-0.338 * 6, rel=tolerance)


@irregular
def test_free_strains_stress_only_a_held_plate(seed, triangles):
    mesh = rectangle(3, 2, 4, 3, jitter=0.3, seed=seed, triangles=triangles)
    strain = np.tile([2e-4, 1e-3], (len(mesh.shells), 1))
    free = solve(fix(mesh, 0), shell_strain=strain)
    assert np.abs(free.shell_forces).max() < 1e-6
    assert free.displacements[-1, :3] == pytest.approx([6e-4, 4e-4, -1e-3 * 13 / 2])
    force, moment = -30e6 * 0.2 * 2e-4 / 0.7, 30e6 * 0.2**3 / 12 * 1e-3 / 0.7
    held = solve(fix(mesh, on_outline(mesh)), shell_strain=strain).shell_forces
    assert held == pytest.approx(np.broadcast_to([force, force, 0, moment, moment, 0, 0, 0], held.shape), abs=1e-6)


def test_a_raft_sinks_evenly_and_follows_the_ground():
    mesh = rectangle(3, 2, 4, 3, jitter=0.3, triangles=0.3)
    mesh = replace(mesh, shells=replace(mesh.shells, bedding=np.tile([5e3, 5e3, 2e4], (len(mesh.shells), 1))))
    settlement = np.tile([0, 0, -0.01, 0, 0, 0], (len(mesh.nodes), 1))
    response = solve(mesh, shell_pressure=downwards(mesh, 50), settlement=settlement)
    assert response.displacements[:, 2] == pytest.approx(-0.01 - 50 / 2e4)
    assert response.reactions[:, 2].sum() == pytest.approx(300)
