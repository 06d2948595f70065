"""The solver refuses what cannot stand, and agrees with another factorisation."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.linalg import splu

from analysis.fem import MechanismError, factorise, nodal_loads
from analysis.fem.stiffness import Stiffness
from analysis.model.loading import LoadCase
from analysis.model.mesh import Ties
from tests.fem.meshes import at, downwards, fix, frame, point_loads, rectangle, solve, straight_beam


def test_it_agrees_with_superlu():
    mesh = rectangle(6, 4, 12, 8, jitter=0.3, triangles=0.2)
    mesh = fix(mesh, at(mesh, x=0))
    case = LoadCase("Q", "Q", shell_pressure=downwards(mesh) + np.array([3, 2, 0]))
    free = ~mesh.fixed.ravel()
    expected = splu(Stiffness(mesh).total()[free][:, free].tocsc()).solve(nodal_loads(mesh, case).ravel()[free])
    response = factorise(mesh).solve([case])
    assert response.displacements.ravel()[free] == pytest.approx(expected, abs=1e-10)
    assert response.reactions[0, :, :3].sum(axis=0) == pytest.approx(-response.applied[0], rel=1e-9)


@pytest.mark.parametrize("held", [[], [0, 1, 2], [0, 1, 2, 3, 5], [1, 2, 3, 4, 5]])
def test_a_plate_that_can_move_is_refused(held):
    mesh = rectangle(6, 4, 12, 8, jitter=0.3)
    with pytest.raises(MechanismError):
        factorise(fix(mesh, at(mesh, x=0), held) if held else mesh)


def test_the_error_names_the_loose_part_and_survives_a_process_boundary():
    mesh = fix(frame([(0, 0, 0), (3, 0, 0), (9, 0, 5), (12, 0, 5)], [(0, 1), (2, 3)]), 0)
    with pytest.raises(MechanismError) as caught:
        factorise(replace(mesh, beams=replace(mesh.beams, part=np.array([4, 7]))))
    error = pickle.loads(pickle.dumps(caught.value))
    assert list(error.parts) == [7]
    assert error.position[2] == 5
    assert "labile" in error.text.it


def test_three_hinges_in_line_carry_no_load():
    releases = np.tile([False] * 4 + [True] * 2, (2, 2, 1))
    mesh = fix(straight_beam(4, 2, releases=releases), [0, 2])
    with pytest.raises(MechanismError):
        solve(mesh, nodal=point_loads(mesh, 1, [0, 0, -1]))


def test_a_slender_cantilever_is_no_mechanism():
    mesh = fix(straight_beam(100, 200), 0)
    assert solve(mesh, nodal=point_loads(mesh, 200, [0, 0, -1])).reactions[0, 4] == pytest.approx(-100)


def test_a_tie_carries_a_beam_through_its_arms():
    mesh = fix(frame([(0, 0, 0), (2, 0, 0), (2.5, 0, 0), (4, 0, 0)], [(0, 1), (2, 3)]), 0)
    arms = np.array([[0.25, 0, 0], [-0.25, 0, 0]])
    stiffness = np.tile(1e10 * np.eye(3), (1, 2, 1, 1))
    ties = Ties(stiffness, np.array([0]), np.array([0, 0]), np.array([1, 2]), np.array([1.0, -1]), arms)
    response = solve(replace(mesh, ties=ties), nodal=point_loads(mesh, 3, [0, 0, -10]))
    assert response.tie_forces[0] == pytest.approx([0, 0, -10, 0, 17.5, 0], abs=1e-6)
    assert response.reactions[0] == pytest.approx([0, 0, 10, 0, -40, 0], abs=1e-6)


def test_a_load_that_is_not_a_number_is_refused():
    mesh = fix(straight_beam(2, 1), 0)
    with pytest.raises(ValueError, match="finite"):
        solve(mesh, nodal=point_loads(mesh, 1, [np.nan]))
