"""Rectangular plates under uniform load

S. Timoshenko and S. Woinowsky-Krieger, Theory of Plates and Shells, tables 8 and 35, as quoted in the examples of
Pynite. Poisson's ratio is 0.3, the short side a is 200 thicknesses, and the mesh has 16 elements across it.
"""

import pytest

from analysis.model.mesh import ShellSection
from tests.fem.meshes import at, downwards, rectangle, shell_forces_at, solve, supported_plate

THIN = ShellSection.isotropic(30e6, 0.3, 1 / 200)
TABLES = [
    (False, 1.0, {"w": 0.00406, "Mx": 0.0479, "My": 0.0479}),
    (False, 1.5, {"w": 0.00772, "Mx": 0.0812, "My": 0.0498}),
    (False, 2.0, {"w": 0.01013, "Mx": 0.1017, "My": 0.0464}),
    (False, 3.0, {"w": 0.01223, "Mx": 0.1189, "My": 0.0406}),
    (True, 1.0, {"w": 0.00126, "Mx": 0.0231, "My": 0.0231, "edge Mx": -0.0513}),
    (True, 1.5, {"w": 0.00220, "Mx": 0.0368, "edge Mx": -0.0757}),
    (True, 2.0, {"w": 0.00254, "Mx": 0.0412, "My": 0.0158, "edge Mx": -0.0829, "edge My": -0.0571}),
]


@pytest.mark.parametrize(("clamped", "ratio", "published"), TABLES)
def test_plate(compare, clamped, ratio, published):
    mesh = supported_plate(rectangle(1, ratio, 16, round(16 * ratio), THIN), clamped)
    response = solve(mesh, shell_pressure=downwards(mesh))
    centre = at(mesh, 0.5, ratio / 2)
    ours = {
        "w": -response.displacements[centre, 2].item() * THIN.bending[0, 0],
        "Mx": shell_forces_at(mesh, response, centre)[3],
        "My": shell_forces_at(mesh, response, centre)[4],
        "edge Mx": shell_forces_at(mesh, response, at(mesh, 0, ratio / 2))[3],
        "edge My": shell_forces_at(mesh, response, at(mesh, 0.5, 0))[4],
    }
    for name, value in published.items():
        label = f"{'Clamped' if clamped else 'Simply supported'}, b/a = {ratio:g}: {name}"
        compare(label, ours[name], value, rel=0.02, unit="q·a⁴/D" if name == "w" else "q·a²")
