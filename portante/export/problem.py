"""What another solver is asked to solve: a mesh, load cases and masses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg

from analysis.fem.loads import applied_loads
from analysis.fem.stiffness import Stiffness
from analysis.model.arrays import Floats
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh, ShellSection
from analysis.model.notes import Text
from portante.pipeline import Solved

MODES = 12


@dataclass(frozen=True, eq=False)
class Problem:
    mesh: Mesh
    cases: tuple[LoadCase, ...]
    """With nodal loads and loads along beams, and no others."""
    peaks: tuple[float, ...]
    """Our largest displacement in each case."""
    masses: Floats | None = None
    modes: int = MODES

    @property
    def mode_count(self) -> int:
        """ARPACK needs twice as many freedoms with mass as it has modes to find."""
        if self.masses is None:
            return 0
        return min(self.modes, int(np.count_nonzero(self.masses[:, None] * ~self.mesh.fixed[:, :3])) // 2 - 1)


@dataclass(frozen=True, eq=False)
class Layer:
    """A homogeneous sheet, centred on the mid-plane."""

    thickness: float
    plane_stress: Floats
    shear_moduli: Floats
    """For xz and yz, with the shear factor included."""

    @property
    def constants(self) -> tuple[float, float, float, float]:
        """Ex, Ey, νxy and Gxy."""
        compliance = np.linalg.inv(self.plane_stress)
        young_x, young_y, shear = 1 / compliance.diagonal()
        return young_x, young_y, -compliance[0, 1] * young_x, shear


def problem_of(solved: Solved) -> tuple[Problem, list[Text]]:
    mesh, analysis = solved.mesh, solved.analysis
    rows = [row for row, case in enumerate(analysis.cases) if not _moves_fixed_supports(case, mesh)]
    masses = analysis.seismic.masses if analysis.seismic else None
    problem = posed(mesh, [analysis.cases[row] for row in rows], analysis.response.displacements[rows], masses)
    return problem, left_out([case.name for row, case in enumerate(analysis.cases) if row not in rows])


def posed(mesh: Mesh, cases: Sequence[LoadCase], displacements: Floats, masses: Floats | None = None) -> Problem:
    stiffness = Stiffness(mesh)
    peaks = np.linalg.norm(displacements[..., :3], axis=2).max(axis=1)
    return Problem(mesh, tuple(_at_nodes(case, mesh, stiffness) for case in cases), tuple(peaks.tolist()), masses)


def left_out(names: Sequence[str]) -> list[Text]:
    listed = ", ".join(names)
    en, it = "Load cases that this format does not carry", "Condizioni di carico escluse da questo formato"
    return [Text(f"{en}: {listed}.", f"{it}: {listed}.")] if names else []


def layers(section: ShellSection) -> list[Layer]:
    """One sheet, or for a ribbed floor a thick and a thin one whose sum is as stiff in stretching and in bending."""
    depths = np.sqrt(12 * linalg.eigvalsh(section.bending, section.membrane))
    shear = section.shear.diagonal()
    if np.isclose(depths[0], depths[-1]):
        return [Layer(depths[0], section.membrane / depths[0], shear / depths[0])]
    thick, thin = 1.05 * depths[-1], depths[0] / 2
    outer = (12 * section.bending - thin**2 * section.membrane) / (thick**2 - thin**2)
    return [
        Layer(thick, outer / thick, 0.99 * shear / thick),
        Layer(thin, (section.membrane - outer) / thin, 0.01 * shear / thin),
    ]


def _moves_fixed_supports(case: LoadCase, mesh: Mesh) -> bool:
    return case.settlement is not None and bool(case.settlement[mesh.fixed].any())


def _at_nodes(case: LoadCase, mesh: Mesh, stiffness: Stiffness) -> LoadCase:
    """Free strains and settlements become the forces that cause the same motion."""
    nodal = applied_loads(replace(case, beam_load=None), stiffness.areas, stiffness.beams)
    if case.shell_strain is not None:
        nodal += stiffness.shells.strain_loads(case.shell_strain)
    if case.beam_strain is not None:
        nodal += stiffness.beams.nodal_loads(replace(case, beam_load=None))
    if case.settlement is not None:
        nodal += (stiffness.ground @ case.settlement.ravel()).reshape(-1, 6)
    nodal[np.abs(nodal) < 1e-12 * np.abs(nodal).max()] = 0
    along = case.beam_load
    if along is not None and mesh.beams.in_joint is not None:
        along = along * ~mesh.beams.in_joint[:, None]
    return LoadCase(case.name, case.kind, nodal, beam_load=along)
