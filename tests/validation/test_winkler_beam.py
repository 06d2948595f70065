"""A long beam on Winkler springs

Closed form for an infinite Euler-Bernoulli beam under a force P: with λ = (k / 4EI)^¼, the deflection is
P·λ/2k · e^(−λx)·(cos λx + sin λx) and the moment P/4λ · e^(−λx)·(cos λx − sin λx). Elements are 0.5 m long.
"""

from dataclasses import replace

import numpy as np

from analysis.model.mesh import ShellSection
from tests.fem.meshes import at, beam_section, edge_loads, point_loads, rectangle, shell_forces_at, solve, straight_beam

FORCE, BEDDING, RIGIDITY = 100.0, 20e3, 30e6 * 0.3 * 0.5**3 / 12
DECAY = (BEDDING / (4 * RIGIDITY)) ** 0.25


def deflection(x):
    return FORCE * DECAY / (2 * BEDDING) * np.exp(-DECAY * x) * (np.cos(DECAY * x) + np.sin(DECAY * x))


def test_beams(compare):
    section = beam_section(shear_area_y=np.inf, shear_area_z=np.inf)
    mesh = straight_beam(40, 80, section, bedding=np.full((80, 4), BEDDING))
    response = solve(mesh, nodal=point_loads(mesh, 40, [0, 0, -FORCE]))
    for x in (0, 2):
        ours = -1000 * response.displacements[40 + 2 * x, 2]
        compare(f"Beams: deflection at x = {x} m", ours, 1000 * deflection(x), rel=0.01, unit="mm")
    compare("Beams: moment at x = 0", -response.beam_forces[40, 0, 4], FORCE / (4 * DECAY), rel=0.01, unit="kNm")


def test_shells(compare):
    section = ShellSection.isotropic(30e6, 0, 0.5)
    mesh = rectangle(40, 0.3, 80, 1, replace(section, shear=1e4 * section.shear))
    mesh = replace(mesh, shells=replace(mesh.shells, bedding=np.full((80, 3), BEDDING / 0.3)))
    loaded = at(mesh, x=20)
    response = solve(mesh, nodal=edge_loads(mesh, loaded, [0, 0, -FORCE]))
    ours = -1000 * response.displacements[loaded, 2].mean()
    compare("Shells: deflection at x = 0", ours, 1000 * deflection(0), rel=0.01, unit="mm")
    moment = 0.3 * shell_forces_at(mesh, response, loaded)[3]
    compare("Shells: moment at x = 0", moment, FORCE / (4 * DECAY), rel=0.015, unit="kNm")
