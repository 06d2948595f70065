"""Selectors reach the floors of a real file."""

import numpy as np
import pytest

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import solve
from samples.builder import Builder, box
from tests.actions.models import table_of


@pytest.fixture(scope="module")
def two_floors(tmp_path_factory):
    model = Builder("Two floors")
    for number in range(3):
        model.storey(f"Level {number}", 3.0 * number)
        if number:
            model.slab(box(0, 0, 6, 4), 3.0 * number, 0.2)
        for x in (0.1, 5.9):
            model.wall((x, 0), (x, 4), 3.0 * number, 2.8, 0.2, load_bearing=True)
    model.storey("Top", 9.0)
    model.slab(box(0, 0, 6, 4), 9.0, 0.2)
    path = tmp_path_factory.mktemp("floors") / "model.ifc"
    model.write(path)
    return path


def test_a_storey_has_its_own_category(two_floors):
    elements = [
        {"select": 'IfcSlab, location="Level 2"', "category": "C1"},
        {"select": 'IfcBuildingStorey, Name="Level 1"', "category": "E"},
    ]
    analysis = solve(gather(two_floors, {"elements": elements, "mesh": {"size": 1}}), Clock()).analysis
    table = table_of(analysis, "imposed")
    assert dict(zip(table["Category"], table["A [m²]"], strict=True)) == {"A": 24, "C1": 24, "H": 24}
    assert [one.decisive for one in analysis.findings if "IfcBuildingStorey" in one.text.en] == [True]


def test_a_rigid_floor_expands_with_the_temperature(two_floors):
    def stretch(is_rigid):
        job = {"building": {"temperature": 15}, "mesh": {"size": 1, "rigid_diaphragms": is_rigid}}
        solved = solve(gather(two_floors, job), Clock())
        row = [case.name for case in solved.analysis.cases].index("temperature")
        return np.ptp(solved.analysis.response.displacements[row, solved.mesh.nodes[:, 2] > 8.5, 0])

    assert [stretch(True), stretch(False)] == pytest.approx([15e-5 * 6] * 2, rel=0.02)
