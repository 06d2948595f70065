"""Vibration of square plates

NAFEMS free-vibration benchmarks, as quoted by the verification manuals of Altair OptiStruct and CATIA and by the
examples of FinEtoolsFlexStructures.jl. Side 10 m, E 200 GPa, ν 0.3, 8000 kg/m³, lumped masses, 32 × 32 elements.
"""

from dataclasses import replace

import numpy as np

from analysis.fem import factorise
from analysis.model.mesh import ShellSection
from tests.fem.meshes import at, fix, node_areas, rectangle, supported_plate


def plate(thickness):
    mesh = rectangle(10, 10, 32, 32, ShellSection.isotropic(200e6, 0.3, thickness))
    return fix(mesh, np.arange(len(mesh.nodes)), [0, 1, 5])


def compare_frequencies(compare, name, mesh, published, rigid=0):
    thickness = mesh.shells.sections[0].thickness
    masses = np.outer(8 * thickness * node_areas(mesh), [1, 1, 1, thickness**2 / 12, thickness**2 / 12, 0])
    periods = factorise(mesh).modes(masses, rigid + len(published)).periods
    for mode, (period, frequency) in enumerate(zip(periods[rigid:], published, strict=True), start=rigid + 1):
        compare(f"{name}: mode {mode}", 1 / period, frequency, rel=0.02, unit="Hz")


def test_free(compare):
    # The solver refuses a free body, so it hangs at 0.01 Hz, which raises the first frequency by 0.002 %.
    mesh = plate(0.05)
    springs = np.outer(8 * 0.05 * node_areas(mesh) * (2 * np.pi * 0.01) ** 2, [0, 0, 1, 0, 0, 0])
    published = [1.622, 2.360, 2.922, 4.233, 4.233, 7.416]
    compare_frequencies(compare, "FV12, free", replace(mesh, springs=springs), published, rigid=3)


def test_simply_supported(compare):
    published = [2.377, 5.942, 5.942, 9.507, 11.884, 11.884, 15.449, 15.449]
    compare_frequencies(compare, "Thin, simply supported", supported_plate(plate(0.05), clamped=False), published)


def test_cantilever(compare):
    mesh = plate(0.05)
    published = [0.421, 1.029, 2.582, 3.306, 3.753, 6.555]
    compare_frequencies(compare, "FV16, cantilever", fix(mesh, at(mesh, x=0)), published)


def test_thick(compare):
    published = [45.897, 109.44, 109.44, 167.89]
    compare_frequencies(compare, "FV52, thick", supported_plate(plate(1.0), clamped=False), published)
