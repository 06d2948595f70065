"""Infill as struts in the seismic analysis of NTC 2018, which §C8.7.2 allows if the panels are verified too.

A modal analysis is linear, so each panel is two diagonals at half stiffness. Widths and failures are those of the 1998
method.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, replace

import numpy as np

from analysis.actions.seismic.cracking import uniform_softening
from analysis.actions.seismic.infill import floor_acceleration
from analysis.checks.existing import panels
from analysis.checks.existing.bays import Infill, columns_of
from analysis.checks.existing.struts import diagonal
from analysis.checks.existing.titles import mechanism
from analysis.checks.subject import Subject
from analysis.model.analysis import Analysis, SeismicDesign
from analysis.model.arrays import GRAVITY, Floats
from analysis.model.combinations import LimitState
from analysis.model.existing import Assessment, Mechanism
from analysis.model.loading import Response
from analysis.model.mesh import Mesh, Ties
from analysis.model.repairs import ExistingSettings

Solve = Callable[[Mesh], Analysis]
"""Loads another mesh of the same structure as the job says, and solves it."""

_CLAUSE = "Circolare 2019 §C8.7.2, D.G.R. Umbria 5180/98"
_OLD_FACTOR, _NEW_FACTOR = 2.0, 2.4
"""γM in an earthquake: of existing masonry, and 0.8 of the greatest of Tab. 4.5.II."""
_WALL_FACTOR = 2.0
"""qa of Tab. C7.2.I."""


def braced(subject: Subject, struts: Sequence[Infill], solve: Solve) -> tuple[Subject, dict[Infill, Floats]]:
    """The model with its struts, and the horizontal force of each panel in each combination of the SLV.

    All but the earthquake still acts on the bare frame.
    """
    seismic, ties = subject.analysis.seismic, subject.mesh.ties
    assert seismic
    # The width of a strut already allows for cracking, which is then applied to the whole model at once.
    softening = uniform_softening(subject.structure, subject.mesh, seismic.stiffness_factor) or 1.0
    added = _ties(subject, struts, softening)
    joined = (np.concatenate([getattr(ties, item.name), getattr(added, item.name)]) for item in fields(Ties))
    mesh = replace(subject.mesh, ties=Ties(*joined))
    analysis = _with_bare_statics(solve(mesh), subject.analysis)
    falling, rising = np.moveaxis(analysis.response.tie_forces[:, len(ties) :, :3].reshape(-1, len(struts), 2, 3), 2, 0)
    # Under a sway one diagonal is pressed and the other pulled.
    rows = np.einsum("rsi,si->rs", falling - rising, [one.bay.frame.axes[0] for one in struts])
    thrusts = np.abs(analysis.combinations.of(LimitState.SLV).combine(rows))
    return Subject(subject.structure, mesh, analysis), dict(zip(struts, thrusts.T, strict=True))


def changed_notes(bare: Analysis, strutted: Analysis) -> Assessment:
    """Struts may make a building irregular, which changes its behaviour factor and the methods that it allows."""
    kinds = {finding.kind for finding in bare.findings if finding.decisive}
    return Assessment(
        assumptions=tuple(note for note in strutted.assumptions if note not in bare.assumptions),
        findings=tuple(finding for finding in strutted.findings if finding.decisive and finding.kind not in kinds),
    )


def in_plane(subject: Subject, thrusts: Mapping[Infill, Floats], confidence: float) -> Iterator[Mechanism]:
    """`thrusts` are those of a brittle mechanism."""
    columns, names = columns_of(subject.structure), subject.analysis.combinations.of(LimitState.SLV).names
    for one, forces in thrusts.items():
        factor = _OLD_FACTOR * confidence if one.is_old else _NEW_FACTOR
        force, guids = max(float(forces.max()), 1e-9), panels.guids_of(one, columns)
        for name, strength in panels.strengths(one, columns, 1.0).items():
            inputs = {"H_u": (strength, "kN"), "H": (force, "kN"), "γ": (factor, ""), "r": (one.panel.reduction, "")}
            level, case = strength / factor / force, names[int(forces.argmax())]
            yield mechanism(name, _CLAUSE, level, case, guids, one.bay.centre, inputs, "ζ_E = H_u/(γ·H)")


def out_of_plane(
    subject: Subject, seismic: SeismicDesign, infills: Sequence[Infill], settings: ExistingSettings
) -> Iterator[Mechanism]:
    """Against the floor spectrum [C7.2.11], with the period of a strip that is hinged at both ends."""
    columns, pga = columns_of(subject.structure), seismic.spectra[LimitState.SLV].pga
    for one in infills:
        panel = one.panel
        period = (
            2 * panel.height**2 / np.pi / panel.thickness * np.sqrt(12 * panel.unit_weight / GRAVITY / panel.modulus)
        )
        share = float(np.interp(one.bay.centre[2], [seismic.levels[0], seismic.levels[-1]], [0, 1]))
        k = max(floor_acceleration(pga, share, period, own) for own in seismic.periods) / _WALL_FACTOR
        yield from panels.out_of_plane(one, columns, settings, _CLAUSE, "ζ_E", k)


def _ties(subject: Subject, struts: Sequence[Infill], softening: float) -> Ties:
    """Numbered after those of the mesh. Each runs from a panel's first column to its second."""
    ends = [diagonal(subject, one.bay, leans_right) for one in struts for leans_right in (True, False)]
    nodes, points = (np.array(side) for side in zip(*ends, strict=True))
    runs = points[:, 1] - points[:, 0]
    axial = np.repeat([softening * one.panel.modulus * one.panel.strut_area / 2 for one in struts], 2)
    stiffness = np.zeros((len(runs), 2, 3, 3))
    stiffness[:, 0] = np.einsum("s,si,sj->sij", axial / np.linalg.norm(runs, axis=1) ** 3, runs, runs)
    numbers = len(subject.mesh.ties) + np.arange(len(runs))
    arms = (points - subject.mesh.nodes[nodes]).reshape(-1, 3)
    signs = np.tile([1.0, -1.0], len(runs))
    return Ties(stiffness, np.full(len(runs), -1), numbers.repeat(2), nodes.ravel(), signs, arms)


def _with_bare_statics(analysis: Analysis, bare: Analysis) -> Analysis:
    rows = {case.name: row for row, case in enumerate(bare.cases) if case.kind != "seismic"}
    into, taken = np.array([(row, rows[case.name]) for row, case in enumerate(analysis.cases) if case.name in rows]).T

    def mixed(own: Floats, other: Floats) -> Floats:
        own = own.copy()
        own[into] = 0
        own[into, : other.shape[1]] = other[taken]
        return own

    pairs = ((getattr(analysis.response, item.name), getattr(bare.response, item.name)) for item in fields(Response))
    return replace(analysis, response=Response(*(mixed(*pair) for pair in pairs)))
