"""What the samples lack, in both peers: ribbed floors, steel profiles, pins, skew sections and free strains."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from analysis.fem import factorise, nodal_loads
from analysis.model.loading import LoadCase
from portante.export.problem import layers, posed
from tests.export.peers import PEERS, answer_of, peak
from tests.fem.meshes import at, beam_section, downwards, fix, rectangle, straight_beam


def agree(peer, mesh, cases, folder, masses=None):
    solver = factorise(mesh)
    ours = solver.solve(cases).displacements
    answer = answer_of(peer, replace(posed(mesh, cases, ours, masses), modes=3), folder)
    assert (peak(answer.displacements - ours[..., :3]) < 0.03 * peak(ours)).all()
    if masses is not None:
        assert answer.periods == pytest.approx(solver.modes(masses, 3).periods, rel=0.02)


@pytest.mark.parametrize("peer", PEERS)
def test_a_mixed_structure(peer, solved_porch, tmp_path):
    mesh, cases = solved_porch.mesh, solved_porch.analysis.cases
    assert any(len(layers(section)) == 2 for section in mesh.shells.sections)
    assert mesh.shells.bedding is not None
    weight = nodal_loads(mesh, cases[0])[:, 2]
    sway = LoadCase("sway\n*END STEP", "Q", np.outer(weight, [1, 1, 0, 0, 0, 0]))
    sinking = LoadCase("sinking", "settlement", settlement=-0.01 * np.eye(6)[2] * ~mesh.fixed)
    agree(peer, mesh, [cases[0], sway, sinking], tmp_path, np.abs(weight) / 9.81)


@pytest.mark.parametrize("peer", PEERS)
def test_a_tilted_plate_under_pressure_and_free_strain(peer, tmp_path):
    flat, turn = rectangle(4, 2, 12, 6, jitter=0.1, triangles=0.05), Rotation.random(random_state=1).as_matrix()
    mesh = replace(flat, nodes=flat.nodes @ turn, shells=replace(flat.shells, x_axis=flat.shells.x_axis @ turn))
    cases = [LoadCase("pressure", "Q", shell_pressure=downwards(mesh) @ turn)]
    cases += [LoadCase(f"{s}", "Q", shell_strain=np.tile(s, (len(mesh.shells), 1))) for s in ([1e-4, 0], [0, 1e-4])]
    agree(peer, fix(mesh, at(flat, x=0)), cases, tmp_path)


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize("product", [0, 8e-4])
def test_a_cantilever_with_any_principal_axes(peer, product, tmp_path):
    mesh = straight_beam(4, 8, beam_section(inertia_yz=product))
    cases = [LoadCase(f"{axis}", "Q", beam_load=np.tile(np.eye(3)[axis], (8, 1))) for axis in range(3)]
    agree(peer, fix(mesh, 0), cases, tmp_path)


def test_layers_add_up_to_the_section(solved_porch):
    for section in solved_porch.mesh.shells.sections:
        sheets = layers(section)
        assert sum(s.plane_stress * s.thickness for s in sheets) == pytest.approx(section.membrane)
        assert sum(s.plane_stress * s.thickness**3 / 12 for s in sheets) == pytest.approx(section.bending)
        assert all(np.linalg.eigvalsh(s.plane_stress).min() > 0 for s in sheets)
