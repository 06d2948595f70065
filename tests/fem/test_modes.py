"""The eigensolver against a dense one, on repeated modes and among many local ones."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

from analysis.fem import factorise
from analysis.fem.stiffness import Stiffness
from tests.fem.meshes import at, beam_section, fix, frame, node_areas, rectangle, straight_beam


def dense_modes(mesh, masses):
    """Periods and mass ratios of all modes."""
    free = ~mesh.fixed.ravel()
    lumped = np.outer(masses, [1, 1, 1, 0, 0, 0]).ravel()[free]
    values, shapes = linalg.eigh(np.diag(lumped), Stiffness(mesh).total().toarray()[free][:, free])
    count = np.count_nonzero(lumped)
    values, shapes = values[::-1][:count], shapes[:, ::-1][:, :count]
    inertia = lumped[:, None] * np.tile(np.eye(6)[:, :3], (len(masses), 1))[free]
    return 2 * np.pi * np.sqrt(values), (shapes.T @ inertia) ** 2 / values[:, None] / inertia.sum(axis=0)


def tower_with_whips(count):
    """A stiff tower that carries light, limp cantilevers, whose modes all come before its own."""
    lengths = np.linspace(2, 3, count)
    roots = 1 + np.arange(count) % 3
    points = [(0, 0, 3.0 * level) for level in range(4)] + [
        (0, 0, 3 * r + x) for r, x in zip(roots, lengths, strict=True)
    ]
    mesh = frame(points, [(0, 1), (1, 2), (2, 3), *((root, 4 + whip) for whip, root in enumerate(roots))])
    sections = beam_section(1.2, 1.6, torsion_constant=0.5), beam_section(0.03, 0.035)
    mesh = replace(mesh, beams=replace(mesh.beams, sections=sections, section=np.array([0] * 3 + [1] * count)))
    return fix(mesh, 0), np.array([0, 60, 60, 60] + [0.05] * count)


def test_periods_and_mass_ratios_are_those_of_a_dense_solver():
    mesh = rectangle(6, 4, 9, 6, jitter=0.3, triangles=0.2)
    mesh, masses = fix(mesh, at(mesh, x=0)), 0.5 * node_areas(mesh)
    periods, ratios = dense_modes(mesh, masses)
    modes = factorise(mesh).modes(masses, 30)
    assert modes.periods == pytest.approx(periods[:30], rel=1e-5)
    assert modes.mass_ratios == pytest.approx(ratios[:30], abs=1e-4)
    moving = modes.shapes[..., :3].reshape(30, -1)
    assert moving * masses.repeat(3) @ moving.T == pytest.approx(np.eye(30), abs=1e-6)


def test_every_copy_of_a_repeated_mode_is_found():
    points = [(x, 0, z) for x in range(20) for z in (0, 1, 2, 3)]
    members = [(4 * post + level, 4 * post + level + 1) for post in range(20) for level in range(3)]
    mesh = fix(frame(points, members), np.arange(0, 80, 4))
    periods, _ = dense_modes(mesh, np.ones(80))
    assert factorise(mesh).modes(np.ones(80), 25).periods == pytest.approx(periods[:25], rel=1e-5)


def test_asking_for_too_many_modes_gives_all_there_are():
    modes = factorise(fix(straight_beam(3, 1), 0)).modes(np.array([1.0, 2]), 10)
    assert modes.mass_ratios.sum(axis=0) == pytest.approx(1)
    assert modes.periods[2] == pytest.approx(2 * np.pi * np.sqrt(2 * 3 / (30e6 * 0.15)))


@pytest.mark.parametrize("count", [10, 150])
def test_local_modes_do_not_hide_the_building(count):
    mesh, masses = tower_with_whips(count)
    periods, ratios = dense_modes(mesh, masses)
    main = ratios[:, :2].argmax(axis=0)
    assert main.min() >= 2 * count
    modes = factorise(mesh).seismic_modes(masses)
    assert len(modes.periods) <= 30
    assert (modes.mass_ratios[:, :2].sum(axis=0) >= 0.85).all()
    ours = modes.mass_ratios[:, :2].argmax(axis=0)
    assert modes.is_natural[ours].all()
    assert modes.periods[ours] == pytest.approx(periods[main], rel=1e-5)
    assert modes.mass_ratios[ours] == pytest.approx(ratios[main], abs=1e-3)


@pytest.mark.parametrize("masses", [np.zeros(2), np.array([1, -1.0]), np.ones(3), np.array([1, np.nan])])
def test_impossible_masses_are_refused(masses):
    with pytest.raises(ValueError, match=r"[Mm]ass"):
        factorise(fix(straight_beam(3, 1), 0)).modes(masses, 1)
