"""The mesh and its contours as plain arrays, one after another: any language reads them with no library."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from analysis.model.bar_layout import lay_out
from analysis.model.mesh import Mesh
from portante.results.records import Array, Fields
from portante.run import Run

_Type = Literal["float64", "float32", "int32"]
_ALIGNMENT = 8


def write_fields(run: Run, target: Path, *, with_bars: bool = False) -> Fields:
    index = {}
    with target.open("wb") as file:
        for name, dtype, values in chain(_arrays(run), _bars(run) if with_bars else ()):
            file.write(bytes(-file.tell() % _ALIGNMENT))
            index[name] = Array(dtype=dtype, shape=list(values.shape), offset=file.tell())
            file.write(np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<")).ravel().data)
    return Fields(file=target.name, arrays=index)


def _supports(mesh: Mesh) -> NDArray:
    """0 is free, 1 on springs, 2 held, 3 held against turning too."""
    sprung = np.zeros(len(mesh.nodes), dtype=bool)
    if mesh.springs is not None:
        sprung |= mesh.springs.any(axis=1)
    for cells in (mesh.shells, mesh.beams):
        if cells.bedding is not None:
            sprung[cells.nodes[cells.bedding.any(axis=1)]] = True
    return np.select([mesh.fixed.all(axis=1), mesh.fixed.any(axis=1), sprung], [3, 2, 1])


def _bars(run: Run) -> Iterator[tuple[str, _Type, NDArray]]:
    segments, owners = [np.zeros((0, 2, 3))], [np.zeros(0)]
    for row, element in enumerate(run.building.elements):
        verdict = run.verification.elements.get(element.guid)
        if verdict and verdict.reinforcement:
            for _, lines in lay_out(run.structure.parts, verdict.reinforcement):
                if lines:
                    ends = [np.concatenate([line[span] for line in lines]) for span in (slice(-1), slice(1, None))]
                    segments.append(np.stack(ends, axis=1))
                    owners.append(np.full(len(ends[0]), row))
    if len(segments) > 1:
        yield "rebar_segments", "float64", np.concatenate(segments) + run.building.origin
        yield "rebar_element", "int32", np.concatenate(owners)


def _arrays(run: Run) -> Iterator[tuple[str, _Type, NDArray]]:
    mesh, response, cases = run.mesh, run.analysis.response, len(run.analysis.cases)
    rows = {element.guid: row for row, element in enumerate(run.building.elements)}
    element_of_part = np.array([rows[part.guid] for part in run.structure.parts])
    yield "nodes", "float64", mesh.nodes + run.building.origin
    yield "node_support", "int32", _supports(mesh)
    yield "shell_nodes", "int32", mesh.shells.nodes
    yield "shell_element", "int32", element_of_part[mesh.shells.part]
    yield "shell_x_axis", "float32", mesh.shells.x_axis
    yield "beam_nodes", "int32", mesh.beams.nodes
    yield "beam_element", "int32", element_of_part[mesh.beams.part]
    yield "beam_y_axis", "float32", mesh.beams.y_axis
    yield "displacements", "float32", response.displacements[:cases, :, :3]
    yield "shell_forces", "float32", np.full(4, 0.25) @ response.shell_forces[:cases]
    yield "beam_forces", "float32", response.beam_forces[:cases]
    if run.analysis.modes is not None:
        yield "mode_shapes", "float32", run.analysis.modes.shapes[:, :, :3]
    for prefix, maps in (("shell", run.verification.shell_maps), ("beam", run.verification.beam_maps)):
        for name, values in maps.items():
            yield f"{prefix}_{name}", "float32", values
