"""Beams and trusses against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from tests.fem.meshes import beam_section, fix, frame, point_loads, solve, straight_beam

SECTION = beam_section()
EA, GA = 30e6 * SECTION.area, 12.5e6 * SECTION.shear_area_z
EIY, EIZ, GJ = 30e6 * SECTION.inertia_y, 30e6 * SECTION.inertia_z, 12.5e6 * SECTION.torsion_constant
SLENDER = beam_section(shear_area_y=np.inf, shear_area_z=np.inf)


def uniform(mesh, load):
    return np.tile([0, 0, -load], (len(mesh.beams), 1))


@pytest.mark.parametrize("count", [1, 5])
def test_cantilever(count):
    mesh = fix(straight_beam(2, count), 0)
    response = solve(mesh, nodal=point_loads(mesh, count, [1, 2, 3, 4]))
    sway = [2 * (8 / (3 * EIZ) + 2 / GA), 3 * (8 / (3 * EIY) + 2 / GA)]
    assert response.displacements[-1] == pytest.approx([2 / EA, *sway, 8 / GJ, -6 / EIY, 4 / EIZ])
    assert response.beam_forces[0, 0] == pytest.approx([1, 2, 3, 4, -6, 4])
    assert response.reactions[0] == pytest.approx([-1, -2, -3, -4, 6, -4])


def test_a_released_end_makes_a_propped_cantilever():
    releases = np.zeros((2, 2, 6), dtype=bool)
    releases[1, 1, 4] = True
    mesh = fix(straight_beam(8, 2, SLENDER, releases=releases), [0, 2])
    forces = solve(mesh, beam_load=uniform(mesh, 10)).beam_forces
    assert [forces[0, 0, 4], forces[0, 1, 4], forces[1, 1, 4]] == pytest.approx([80, -40, 0], abs=1e-9)
    assert [forces[0, 0, 2], forces[1, 1, 2]] == pytest.approx([-50, 30])


def test_an_offset_beam_is_bent_by_a_pull_at_its_node():
    mesh = fix(straight_beam(2, 1, offsets=np.tile([0, 0, -0.25], (1, 2, 1))), 0)
    response = solve(mesh, nodal=point_loads(mesh, 1, [100]))
    assert response.beam_forces[0, 0] == pytest.approx([100, 0, 0, 0, 25, 0], abs=1e-9)
    assert response.displacements[1, 0] == pytest.approx(200 / EA + 200 * 0.25**2 / EIY)


def test_a_product_of_inertia_is_a_turned_section():
    cos, sin, iy, iz = np.cos(0.5), np.sin(0.5), SLENDER.inertia_y, SLENDER.inertia_z
    turned = replace(
        SLENDER,
        inertia_y=iy * cos**2 + iz * sin**2,
        inertia_z=iz * cos**2 + iy * sin**2,
        inertia_yz=(iz - iy) * sin * cos,
    )
    meshes = fix(straight_beam(3, 2, turned), 0), fix(straight_beam(3, 2, SLENDER, y_axis=(0, cos, sin)), 0)
    first, second = (solve(mesh, beam_load=uniform(mesh, 5)).displacements for mesh in meshes)
    assert first == pytest.approx(second, abs=1e-12)


def test_a_plane_truss_needs_no_support_out_of_its_plane():
    releases = np.tile([False] * 4 + [True] * 2, (2, 2, 1))
    mesh = fix(frame([(0, 0, 0), (4, 0, 3), (8, 0, 0)], [(0, 1), (1, 2)], releases=releases), [0, 2], range(3))
    response = solve(mesh, nodal=point_loads(mesh, 1, [0, 0, -12]))
    assert response.beam_forces[..., 0] == pytest.approx(-10)
    assert response.displacements[1, 2] == pytest.approx(-10 * 5 / EA / 0.6)


def test_free_strains():
    strain = np.tile([1e-4, 2e-4, 3e-4], (2, 1))
    free = solve(fix(straight_beam(4, 2), 0), beam_strain=strain)
    assert free.displacements[2, :3] == pytest.approx([4e-4, -16e-4, -24e-4])
    assert np.abs(free.beam_forces).max() < 1e-8
    held = solve(fix(straight_beam(4, 2), [0, 2]), beam_strain=strain)
    assert held.beam_forces[0, 0] == pytest.approx([-1e-4 * EA, 0, 0, 0, -3e-4 * EIY, 2e-4 * EIZ], abs=1e-8)


def test_a_settlement_bends_a_clamped_beam():
    mesh = fix(straight_beam(5, 3, SLENDER), [0, 3])
    response = solve(mesh, settlement=point_loads(mesh, 3, [0, 0, -0.01]))
    assert response.beam_forces[0, 0, 4] == pytest.approx(6 * EIY * 0.01 / 25)
