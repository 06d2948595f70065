"""The stiffness of concrete and masonry in an earthquake (§7.2.6)."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.fem import Solver
from analysis.model.arrays import Floats, Ints
from analysis.model.loading import LoadCase, Modes, Response
from analysis.model.materials import Family
from analysis.model.mesh import Mesh
from analysis.model.structure import Structure

_MOST_MODES = 24
_RIGID_PERIOD = 0.2
_SHARES = (0.85, 0.97)
"""The second if the first leaves out mass that is not rigid: as one lump it would count for too much."""


def cracked(structure: Structure, mesh: Mesh, factor: float) -> Mesh:
    """With the moduli of concrete and masonry multiplied by the factor."""
    by_part = np.where(_cracks(structure), factor, 1.0)

    def by_section(sections: Ints, parts: Ints, count: int) -> Floats:
        factors = np.ones(count)
        factors[sections] = by_part[parts]
        return factors

    shells, beams = mesh.shells, mesh.beams
    plates = [
        replace(one, membrane=k * one.membrane, bending=k * one.bending, shear=k * one.shear)
        for one, k in zip(shells.sections, by_section(shells.section, shells.part, len(shells.sections)), strict=True)
    ]
    bars = [
        replace(one, elastic_modulus=k * one.elastic_modulus, shear_modulus=k * one.shear_modulus)
        for one, k in zip(beams.sections, by_section(beams.section, beams.part, len(beams.sections)), strict=True)
    ]
    return replace(mesh, shells=replace(shells, sections=tuple(plates)), beams=replace(beams, sections=tuple(bars)))


def uniform_softening(structure: Structure, mesh: Mesh, factor: float) -> float | None:
    """If cracking multiplies all flexibility by one number, that number: the static factorisation then serves."""
    cracks = _cracks(structure)
    if factor == 1 or not cracks.any():
        return 1.0
    on_springs = any(array is not None for array in (mesh.springs, mesh.shells.bedding, mesh.beams.bedding))
    return 1 / factor if cracks.all() and not on_springs else None


@dataclass(frozen=True, eq=False)
class CrackedSolver:
    solver: Solver
    softening: float = 1.0

    def modes(self, masses: Floats, directions: int) -> Modes:
        rigid_period = _RIGID_PERIOD / np.sqrt(self.softening)
        modes = self.solver.seismic_modes(masses, range(directions), _SHARES, _MOST_MODES, rigid_period)
        return replace(modes, periods=modes.periods * np.sqrt(self.softening))

    def solve(self, cases: list[LoadCase]) -> Response:
        response = self.solver.solve(cases)
        np.multiply(response.displacements, self.softening, out=response.displacements)
        return response


def _cracks(structure: Structure) -> np.ndarray:
    return np.array([part.material.family in (Family.CONCRETE, Family.MASONRY) for part in structure.parts])
