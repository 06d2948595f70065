"""The mesh and its results as a VTK unstructured grid, for ParaView."""

import base64
import zlib
from pathlib import Path

import numpy as np
from lxml import etree

from analysis.model.arrays import Floats, Ints
from analysis.model.notes import Text
from portante.pipeline import Solved

_LINE, _TRIANGLE, _QUAD = 3, 5, 9
_SHELL_FORCES = ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Vx", "Vy")
_BEAM_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")


def export(solved: Solved, path: Path) -> list[Text]:
    mesh, analysis = solved.mesh, solved.analysis
    shells, beams, response = mesh.shells, mesh.beams, analysis.response
    root = etree.Element(
        "VTKFile", type="UnstructuredGrid", version="0.1", byte_order="LittleEndian", compressor="vtkZLibDataCompressor"
    )
    sizes = {"NumberOfPoints": str(len(mesh.nodes)), "NumberOfCells": str(len(shells) + len(beams))}
    piece = etree.SubElement(etree.SubElement(root, "UnstructuredGrid"), "Piece", sizes)
    points, cells, point_data, cell_data = (
        etree.SubElement(piece, tag) for tag in ("Points", "Cells", "PointData", "CellData")
    )
    _add(points, "Points", mesh.nodes)
    is_corner = np.diff(shells.nodes, axis=1, prepend=-1) != 0
    counts = np.concatenate([is_corner.sum(axis=1), np.full(len(beams), 2)])
    _add(cells, "connectivity", np.concatenate([shells.nodes[is_corner], beams.nodes.ravel()]))
    _add(cells, "offsets", np.cumsum(counts))
    _add(cells, "types", np.array([_LINE, _TRIANGLE, _QUAD])[counts - 2])
    _add(cell_data, "part", np.concatenate([shells.part, beams.part]))
    _add(point_data, "fixed freedoms", mesh.fixed.sum(axis=1))
    weights = is_corner / is_corner.sum(axis=1, keepdims=True)
    for row, case in enumerate(analysis.cases):
        name = "".join(character if character.isprintable() else " " for character in case.name)
        _add(point_data, f"{name}: displacement", response.displacements[row, :, :3])
        _add(point_data, f"{name}: reaction", response.reactions[row, :, :3])
        if len(shells):
            means = np.einsum("sc,sck->sk", weights, response.shell_forces[row])
            _add(cell_data, f"{name}: shell forces", np.pad(means, ((0, len(beams)), (0, 0))), _SHELL_FORCES)
        if len(beams):
            means = response.beam_forces[row].mean(axis=1)
            _add(cell_data, f"{name}: beam forces", np.pad(means, ((len(shells), 0), (0, 0))), _BEAM_FORCES)
    if (modes := analysis.modes) is not None:
        for number, (period, shape) in enumerate(zip(modes.periods, modes.shapes, strict=True), 1):
            _add(point_data, f"mode {number} ({period:.3f} s)", shape[:, :3])
    path.write_bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))
    return []


def _add(parent: etree._Element, name: str, values: Floats | Ints, components: tuple[str, ...] = ()) -> None:
    kind, layout = ("Float64", "<f8") if values.dtype.kind == "f" else ("Int64", "<i8")
    labels = {f"ComponentName{index}": label for index, label in enumerate(components)}
    array = etree.SubElement(parent, "DataArray", labels, type=kind, Name=name, format="binary")
    if values.ndim > 1:
        array.set("NumberOfComponents", str(values.shape[1]))
    raw = values.astype(layout).tobytes()
    packed = zlib.compress(raw, 1)
    header = np.array([1, len(raw), len(raw), len(packed)], dtype="<u4").tobytes()
    array.text = base64.b64encode(header) + base64.b64encode(packed)
