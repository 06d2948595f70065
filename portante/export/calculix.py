"""An input deck for CalculiX. Node n of the deck is node n − 1 of the mesh."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse

from analysis.fem.beams import BeamElements
from analysis.fem.loads import applied_loads, tributary_areas
from analysis.fem.stiffness import node_springs
from analysis.fem.ties import tie_matrices
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from portante.export.bricks import Block, Bricks
from portante.export.problem import Problem, problem_of
from portante.pipeline import Solved

_NEGLIGIBLE = 1e-10
_PIN = 1e11
"""The spring, in kN/m, that stands for a pin: CalculiX fails on an equation that another one depends on."""
_MASS_STEPS = 2**9
"""Masses are rounded to 0.2 %, as each value costs CalculiX a material."""


def export(solved: Solved, path: Path) -> list[Text]:
    problem, omissions = problem_of(solved)
    write(problem, path)
    return omissions


def write(problem: Problem, path: Path) -> None:
    with path.open("w", encoding="ascii") as file:
        file.writelines(line + "\n" for line in _Deck(problem).lines())


class _Deck:
    """A spring on any mean of motions is an extra node, which an equation moves by that mean, on a unit spring."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._mesh = problem, problem.mesh
        self._bricks, self._beams = Bricks(problem.mesh), BeamElements(problem.mesh)
        self._areas = tributary_areas(problem.mesh)
        self._motion = self._bricks.motion()
        self._springs = _spring_forms(problem.mesh, self._bricks, self._beams) @ self._motion
        self._gauges = len(self._bricks.points) + np.arange(-(-self._springs.shape[0] // 3))
        self._elements = 0

    def lines(self) -> Iterator[str]:
        yield from ("*HEADING", "Exported by Portante. Units: kN, m, t, s.", "*NODE")
        points = np.pad(self._bricks.points, ((0, len(self._gauges)), (0, 0)))
        yield from (_line(node, *point) for node, point in enumerate(points.tolist(), 1))
        yield from ("*NSET,NSET=MESH,GENERATE", f"1,{len(self._mesh.nodes)}")
        for number, block in enumerate(self._bricks.blocks, 1):
            yield from self._block(f"P{number}", block)
        yield from self._constraints()
        yield from self._masses()
        for case, peak in zip(self._problem.cases, self._problem.peaks, strict=True):
            yield f"** Load case {json.dumps(case.name[:60])}. Portante's largest displacement is {peak:.6g} m."
            loads = self._motion.T @ applied_loads(case, self._areas, self._beams).ravel()
            loaded = np.flatnonzero(np.abs(loads) > _NEGLIGIBLE * np.abs(loads).max())
            yield from ("*STEP", "*STATIC", "*CLOAD,OP=NEW")
            yield from (_line(at // 3 + 1, at % 3 + 1, loads[at]) for at in loaded.tolist())
            yield from ("*NODE PRINT,NSET=MESH", "U", "*NODE FILE", "U", "*END STEP")
        if self._problem.mode_count > 0:
            yield from ("*STEP", "*FREQUENCY", f"{self._problem.mode_count},1e-3")
            yield from ("*NODE PRINT,NSET=MESH,FREQUENCY=0", "U", "*END STEP")

    def _element_set(self, kind: str, name: str, cells: Ints) -> Iterator[str]:
        if len(cells):
            yield f"*ELEMENT,TYPE={kind},ELSET={name}"
            yield from (_line(number, *nodes) for number, nodes in enumerate((cells + 1).tolist(), self._elements + 1))
            self._elements += len(cells)

    def _block(self, name: str, block: Block) -> Iterator[str]:
        is_wedge = block.cells[:, 2] == block.cells[:, 3]
        yield from self._element_set("C3D8I", name, block.cells[~is_wedge])
        yield from self._element_set("C3D6", name, block.cells[is_wedge][:, [0, 1, 2, 4, 5, 6]])
        yield from (f"*MATERIAL,NAME={name}", "*ELASTIC,TYPE=ENGINEERING CONSTANTS")
        yield from (_line(*block.constants[:8]), _line(block.constants[8]), "*DENSITY", "1e-9")
        yield from (f"*ORIENTATION,NAME={name}", _line(*block.axes[:2].ravel()))
        yield f"*SOLID SECTION,ELSET={name},MATERIAL={name},ORIENTATION={name}"

    def _constraints(self) -> Iterator[str]:
        mesh, bricks = self._mesh, self._bricks
        is_bare = bricks.around[:, 0] == np.arange(len(mesh.nodes))
        clamped = bricks.around[mesh.fixed.all(axis=1)]
        yield "*BOUNDARY"
        yield from (_line(point + 1, 1, 3) for point in clamped[clamped >= 0].tolist())
        yield "*EQUATION"
        node, axis = np.nonzero(np.tile(~is_bare[:, None], 3))
        yield from _equations(self._motion[6 * node + axis], 3 * node + axis)
        points, forms = bricks.followers()
        yield from _equations(forms, (3 * points[:, None] + np.arange(3)).ravel())
        count = self._springs.shape[0]
        yield from _equations(self._springs, bricks.points.size + np.arange(count))
        for direction in range(3 if count else 0):
            name = f"SPRINGS{direction + 1}"
            yield from self._element_set("SPRING1", name, self._gauges[:, None])
            yield from (f"*SPRING,ELSET={name}", str(direction + 1), "1.")

    def _masses(self) -> Iterator[str]:
        if self._problem.masses is None:
            return
        if len(bare := np.unique(self._mesh.beams.nodes[self._bricks.sprung])):
            # CalculiX leaves no room in its matrix for a mass on a node that has no other element.
            yield from self._element_set("SPRING1", "BARE", bare[:, None])
            yield from ("*SPRING,ELSET=BARE", "1", "1.e-20")
        fractions, exponents = np.frexp(self._problem.masses)
        masses = np.ldexp((fractions * _MASS_STEPS).round() / _MASS_STEPS, exponents)
        order = np.argsort(masses, kind="stable")
        for number, nodes in enumerate(np.split(order, np.flatnonzero(np.diff(masses[order])) + 1)):
            if masses[nodes[0]] > 0:
                yield from self._element_set("MASS", f"M{number}", nodes[:, None])
                yield from (f"*MASS,ELSET=M{number}", f"{masses[nodes[0]]:.9e}")


def _spring_forms(mesh: Mesh, bricks: Bricks, beams: BeamElements) -> sparse.csr_array:
    """Rows R over the freedoms of our nodes, such that Rᵀ·R is all the stiffness that bricks do not have."""
    slip, _ = tie_matrices(mesh)
    forms = [
        _roots(mesh.ties.stiffness.reshape(-1, 3, 3), np.arange(slip.shape[0]).reshape(-1, 3), slip.shape[0]) @ slip
    ]
    freedoms = np.arange(mesh.fixed.size).reshape(-1, 6)
    forms.append(_roots(node_springs(mesh, tributary_areas(mesh)), freedoms, freedoms.size))
    pinned = np.flatnonzero(mesh.fixed & ~mesh.fixed.all(axis=1, keepdims=True))
    forms.append(np.sqrt(_PIN) * sparse.eye_array(freedoms.size, format="csr")[pinned])
    ends = freedoms[mesh.beams.nodes].reshape(-1, 12)
    forms.append(_roots(beams.stiffness()[bricks.sprung], ends[bricks.sprung], freedoms.size))
    if (bedding := beams.bedding()) is not None:
        forms.append(_roots(bedding, ends, freedoms.size))
    return sparse.vstack(forms, format="csr")


def _roots(matrices: Floats, freedoms: Ints, size: int) -> sparse.csr_array:
    values, vectors = np.linalg.eigh(matrices)
    block, which = np.nonzero(values > 1e-13 * values[:, -1:])
    rows = vectors[block, :, which] * np.sqrt(values[block, which, None])
    places = np.arange(len(block)).repeat(freedoms.shape[1]), freedoms[block].ravel()
    return sparse.csr_array((rows.ravel(), places), shape=(len(block), size))


def _equations(forms: sparse.csr_array, followers: Ints) -> Iterator[str]:
    """Each form is the motion of its follower."""
    for row, (start, end) in enumerate(zip(forms.indptr[:-1], forms.indptr[1:], strict=True)):
        values = forms.data[start:end]
        kept = np.abs(values) > _NEGLIGIBLE * np.abs(values).max()
        terms = list(zip(forms.indices[start:end][kept].tolist(), values[kept].tolist(), strict=True))
        terms.insert(0, (int(followers[row]), -1.0))
        yield str(len(terms))
        yield from (_line(at // 3 + 1, at % 3 + 1, value) for at, value in terms)


def _line(*values: float) -> str:
    """CalculiX reads twenty characters of a number."""
    return ",".join(f"{value:.13g}" for value in values)
