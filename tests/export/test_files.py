"""The command, and SAF and VTK files as other libraries read them."""

import meshio
import numpy as np
import openpyxl
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from typer.testing import CliRunner

from portante.cli import build_app
from portante.export import saf, vtk
from tests.export.conftest import AWKWARD


def run(*arguments):
    return CliRunner().invoke(build_app(), ["export", *map(str, arguments), "--lang", "en"])


@pytest.mark.parametrize(
    ("to", "suffixes"),
    [("calculix", ["inp"]), ("opensees", ["opensees.json", "opensees.py"]), ("saf", ["saf.xlsx"]), ("VTK", ["vtu"])],
)
def test_the_command_writes_its_files_and_names_them(porch, tmp_path, to, suffixes):
    result = run(porch, "--to", to, "-o", tmp_path)
    assert result.exit_code == 0, result.output
    assert sorted(path.name for path in tmp_path.iterdir()) == [f"porch.{suffix}" for suffix in suffixes]
    assert all(f"porch.{suffix}" in result.output for suffix in suffixes)


def test_bad_input_is_refused_and_leaves_nothing(porch, tmp_path):
    assert run(tmp_path / "absent.ifc", "--to", "vtk", "-o", tmp_path / "out").exit_code == 2
    assert run(porch, "--to", "nastran", "-o", tmp_path / "out").exit_code == 2
    assert not list(tmp_path.iterdir())


def test_meshio_reads_the_results(solved_porch, tmp_path):
    vtk.export(solved_porch, tmp_path / "porch.vtu")
    grid, mesh, response = meshio.read(tmp_path / "porch.vtu"), solved_porch.mesh, solved_porch.analysis.response
    assert (grid.points == mesh.nodes).all()
    assert (grid.cells_dict["line"] == mesh.beams.nodes).all()
    assert sum(map(len, grid.cells)) == len(mesh.shells) + len(mesh.beams)
    row = [case.name for case in solved_porch.analysis.cases].index(AWKWARD)
    assert (grid.point_data[f"{AWKWARD}: displacement"] == response.displacements[row, :, :3]).all()
    assert grid.cell_data_dict["G1: beam forces"]["line"] == pytest.approx(response.beam_forces[0].mean(axis=1))


@pytest.fixture(scope="module")
def sheets(solved_porch, tmp_path_factory):
    path = tmp_path_factory.mktemp("saf") / "porch.saf.xlsx"
    assert any("orthotropic" in omission.en for omission in saf.export(solved_porch, path))
    book = openpyxl.load_workbook(path)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    tables = {sheet.title: list(sheet.values) for sheet in book}
    return {name: [dict(zip(head, row, strict=True)) for row in rows] for name, (head, *rows) in tables.items()}


def names(cell):
    return cell.split("; ") if cell else []


def area_of(row, sheets):
    nodes = {node["Name"]: [node[f"Coordinate {a} [m]"] for a in "XYZ"] for node in sheets["StructuralPointConnection"]}
    points = np.array([nodes[name] for name in names(row["Nodes"])])
    return shapely.Polygon(points @ np.linalg.svd(points - points[0])[2][:2].T).area


def test_saf_loads_add_up_to_ours(sheets, solved_porch):
    areas = {row["Name"]: area_of(row, sheets) for row in sheets["StructuralSurfaceMember"]}
    for hole in sheets["StructuralSurfaceMemberOpening"]:
        areas[hole["2D Member"]] -= area_of(hole, sheets)
    resultants = {
        "StructuralSurfaceAction": lambda row: row["Value [kN/m2]"] * areas[row["2D Member"]],
        "StructuralCurveAction": lambda row: row["Value 1 [kN/m]"] * (row["End point [m]"] - row["Start point [m]"]),
        "StructuralPointAction": lambda row: row["Value [kN]"],
        "StructuralPointActionFree": lambda row: row["Value [kN]"],
    }
    totals = {row["Name"]: np.zeros(3) for row in sheets["StructuralLoadCase"]}
    for sheet, resultant in resultants.items():
        for row in sheets.get(sheet, []):
            totals[row["Load case"]]["XYZ".index(row["Direction"])] += resultant(row)
    analysis = solved_porch.analysis
    applied = dict(zip((case.name for case in analysis.cases), analysis.response.applied, strict=False))
    assert {"G1", AWKWARD} <= totals.keys()
    for name, total in totals.items():
        assert total == pytest.approx(applied[name], rel=1e-3, abs=1e-6)
    used = {v for row in sheets["StructuralLoadCombination"] for k, v in row.items() if v and "Load case name" in k}
    assert {"G1", AWKWARD} <= used <= totals.keys()


def test_saf_members_are_joined_and_supported(sheets, solved_porch):
    members = sheets["StructuralSurfaceMember"] + sheets["StructuralCurveMember"]
    assert len(members) == len(solved_porch.structure.parts)
    groups = [[row["Name"], *names(row["Nodes"]), *names(row["Internal nodes"])] for row in members]
    groups += [[row["Name"], row["2D member"]] for row in sheets.get("StructuralCurveEdge", [])]
    groups += [names(row["Nodes"]) for row in sheets["RelConnectsRigidLink"]]
    for row in sheets["RelConnectsRigidMember"]:
        groups.append([name for key in ("2D Members", "Internal edge", "1D Members") for name in names(row[key])])
        assert len(groups[-1]) == 2
    labels, pairs = np.unique([(group[0], name) for group in groups for name in group], return_inverse=True)
    graph = coo_array((np.ones(pairs.size // 2), pairs.reshape(-1, 2).T), shape=(len(labels),) * 2)
    assert connected_components(graph, directed=False)[0] == 1
    (wall,), (pad,), (column,) = (
        sheets[f"Structural{kind}"] for kind in ("EdgeConnection", "SurfaceConnection", "PointSupport")
    )
    assert (wall["uz"], wall["fix"], wall["End point [m]"] - wall["Start point [m]"]) == ("Rigid", "Free", 4)
    assert (pad["C1z [MN/m3]"], column["fiy"]) == (50, "Rigid")


def test_saf_sections_keep_their_outlines(sheets):
    profile = sheets["CompositeShapeDef"][0]
    ring = shapely.LinearRing([[*map(float, names(point))] for point in profile["Polygon contour 1"].split("|")])
    assert ring.is_ccw
    assert shapely.Polygon(ring).area == pytest.approx(7810, rel=0.02), "the catalogue's area of HE 200 B, in mm²"
    assert "300; 300" in [row["Parameters [mm]"] for row in sheets["StructuralCrossSection"]]
